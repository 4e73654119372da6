import type * as RDF from '@rdfjs/types';
import type { Arguments, BodyContext } from '../builtins/builtin.js';
import type { Cursor } from '../graph/cursor.js';
import { ruleLabel } from '../rules/rule.js';
import type { Dictionary } from '../terms/dictionary.js';
import { messageOf, PonensError } from '../terms/errors.js';
import { ANY, type TermId } from '../terms/ids.js';
import { BlankNode, Literal, NamedNode } from '../terms/term.js';
import type { Budget } from './budget.js';
import type { Call, EncodedRule, Operand } from './encoded-rule.js';
import { type CallStep, passes, PUBLIC_NODES, PUBLIC_PREDICATE, type Registers, termIn, valueIn } from './plan.js';
import { areResources, FAILED, Memo, PASSED, UNKNOWN } from './shortcuts.js';

/** What the engines need from whoever runs them. */
export interface Host {
  readonly dictionary: Dictionary;
  /** Sets the blank nodes that this graph's rules make apart from all others. */
  readonly salt: string;
  print(line: string): void;
  format(term: RDF.Term): string;
}

const RECENT_TERMS = 16;

/** Runs builtins on registers, and is the context that they see. An engine adds how to read the graph. */
export abstract class Caller implements BodyContext {
  /** The rule and the call in progress. */
  protected rule!: EncodedRule;
  protected call!: Call;
  private readonly scratch: Arguments[] = [];
  /** Terms that builtins were given or have looked for lately, and their ids. They mostly look for just those. */
  private readonly recentTerms: (RDF.Term | undefined)[] = [];
  private readonly recentIds: TermId[] = [];
  private nextRecent = 0;

  constructor(protected readonly host: Host) {}

  protected abstract get budget(): Budget;
  /** The triples that match some value ids. */
  protected abstract read(subject: TermId, predicate: TermId, object: TermId): Cursor;
  /** Integers that tell the match in progress from the rule's other matches. */
  protected abstract identity(): readonly number[];

  /** Whether the call passes. If so, its outputs are in their registers. */
  test(rule: EncodedRule, step: CallStep, registers: Registers): boolean {
    const { inputs, onResources, memoKey, base } = step;
    if (onResources !== undefined) {
      const first = termIn(registers, inputs[0]);
      const second = termIn(registers, inputs[inputs.length - 1]);
      if (areResources(first, second)) return onResources(first, second);
    }
    if (memoKey === undefined)
      return step.testsAbsence ? this.isAbsent(rule, step, registers) : this.invoke(rule, step, registers);

    // The layers over a schema share its steps.
    const { identity } = this.host.dictionary;
    const memo = step.memo?.scope === identity ? step.memo : (step.memo = new Memo(identity));
    const first = termIn(registers, memoKey[0]);
    const second = termIn(registers, memoKey[1]);
    const known = memo.get(first, second);
    if (known > 0) registers[base] = known;
    if (known !== UNKNOWN) return known !== FAILED;
    const passed = this.invoke(rule, step, registers);
    memo.set(first, second, !passed ? FAILED : step.expected.length > 0 ? registers[base] : PASSED);
    return passed;
  }

  private isAbsent(rule: EncodedRule, { call, inputs }: CallStep, registers: Registers): boolean {
    const { dictionary } = this.host;
    this.rule = rule;
    this.call = call;
    const predicate = valueIn(registers, inputs[1], dictionary);
    const object = inputs.length > 2 ? valueIn(registers, inputs[2], dictionary) : ANY;
    try {
      return !this.nextVisible(
        this.read(valueIn(registers, inputs[0], dictionary), predicate, object),
        predicate === ANY,
      );
    } catch (error) {
      throw this.failure(error);
    }
  }

  private invoke(rule: EncodedRule, step: CallStep, registers: Registers): boolean {
    const { call, expected, base } = step;
    const { dictionary } = this.host;
    const args = this.prepare(rule, call, step.inputs, registers);
    try {
      if (!call.builtin.body!(args, this)) return false;
      for (let index = 0; index < expected.length; index++) {
        const output = args[call.outputs[index]];
        if (output === undefined) {
          // Only a functor with an unbound part may stay unbound; a variable that a builtin leaves so fails the match.
          if (call.builtin.outputs) return false;
          registers[base + index] = ANY;
        } else {
          const wanted = valueIn(registers, expected[index], dictionary);
          if (wanted !== ANY && dictionary.lookupValue(output) !== wanted) return false;
          registers[base + index] = this.idOf(output);
        }
      }
      return true;
    } catch (error) {
      throw this.failure(error);
    }
  }

  *find(subject?: RDF.Term, predicate?: RDF.Term, object?: RDF.Term): Iterable<RDF.Quad> {
    const cursor = this.lookFor(subject, predicate, object);
    while (this.nextVisible(cursor, !predicate)) {
      const triple = this.host.dictionary.triple(cursor.subject, cursor.predicate, cursor.object);
      this.remember(triple.object, cursor.object);
      yield triple;
    }
  }

  contains(subject?: RDF.Term, predicate?: RDF.Term, object?: RDF.Term): boolean {
    return this.nextVisible(this.lookFor(subject, predicate, object), !predicate);
  }

  freshNode(): RDF.BlankNode {
    const { rule, call } = this;
    return new BlankNode([this.host.salt, rule.id, call.clause, ...rule.captured, ...this.identity()].join('_'));
  }

  print(line: string): void {
    this.host.print(line);
  }

  format(term: RDF.Term): string {
    return this.host.format(term);
  }

  protected prepare(rule: EncodedRule, call: Call, operands: readonly Operand[], registers: Registers): Arguments {
    const { dictionary } = this.host;
    this.rule = rule;
    this.call = call;
    const args = (this.scratch[operands.length] ??= new Array<RDF.Term | undefined>(operands.length).fill(undefined));
    for (let position = 0; position < operands.length; position++) {
      const id = termIn(registers, operands[position]);
      args[position] = id === ANY ? undefined : dictionary.term(id);
      if (call.builtin.reads !== undefined) this.remember(args[position], id);
    }
    return args;
  }

  /** The id of a term that a builtin gave. */
  protected idOf(term: RDF.Term): TermId {
    const { dictionary } = this.host;
    const { size } = dictionary;
    const ours = term instanceof Literal || term instanceof NamedNode || term instanceof BlankNode;
    const id = ours ? dictionary.adopt(term) : dictionary.intern(term);
    if (dictionary.size !== size) {
      this.budget.rule = this.rule;
      this.budget.spendTerm(term.value.length);
    }
    return id;
  }

  protected failure(error: unknown): unknown {
    const passing = ['triple-limit', 'time-limit', 'builtin-failed'];
    if (error instanceof PonensError && passing.includes(error.code)) return error;
    const { source } = this.rule;
    const { name } = this.call.builtin;
    const clause = [source.body[this.call.clause], source.head[this.call.clause]].find(
      (candidate) => candidate?.kind === 'call' && candidate.name === name,
    );
    const known = error instanceof PonensError ? error : undefined;
    const code = known?.code.endsWith('-limit') ? known.code : 'builtin-failed';
    const message = `${name} failed in ${ruleLabel(source)}: ${messageOf(error)}`;
    return new PonensError(code, message, { ...(clause ?? source).span, hint: known?.hint, cause: error });
  }

  private lookFor(subject?: RDF.Term, predicate?: RDF.Term, object?: RDF.Term): Cursor {
    if (!this.call.builtin.reads) throw new Error('a builtin that looks at the graph must declare what it reads');
    return this.read(this.valueIdOf(subject), this.valueIdOf(predicate), this.valueIdOf(object));
  }

  private valueIdOf(term: RDF.Term | undefined): TermId {
    if (!term) return ANY;
    const { dictionary } = this.host;
    const position = this.recentTerms.indexOf(term);
    return dictionary.valueId(position < 0 ? this.remember(term, dictionary.intern(term)) : this.recentIds[position]);
  }

  private remember(term: RDF.Term | undefined, id: TermId): TermId {
    const place = this.nextRecent;
    this.nextRecent = (place + 1) % RECENT_TERMS;
    this.recentTerms[place] = term;
    return (this.recentIds[place] = id);
  }

  private nextVisible(cursor: Cursor, isAnyPredicate: boolean): boolean {
    const checks = (isAnyPredicate ? PUBLIC_PREDICATE : 0) | (this.rule.publicOnly ? PUBLIC_NODES : 0);
    while (cursor.next()) {
      if (passes(checks, cursor.subject, cursor.predicate, cursor.object, this.host.dictionary)) return true;
    }
    return false;
  }
}
