import type { RowId } from '../graph/triple-table.js';
import {
  type Atom,
  boundBy,
  type Call,
  type EncodedRule,
  isAtom,
  isVariable,
  type Operand,
  type Pattern,
} from '../program/encoded-rule.js';
import { passes, PUBLIC_NODES, PUBLIC_PREDICATE } from '../program/plan.js';
import { ANY, type TermId } from '../terms/ids.js';
import type { Evidence, Reading } from './derivation-evidence.js';
import { isOpaque } from './derivation-rules.js';

/**
 * A match of a rule's body in the making. Its steps can be taken in any order, or left out, and mean what they mean to
 * the engines: a variable is spelled as at its source, and a call sees only the variables that earlier steps bind.
 */
export class Match {
  /** By variable, in some spelling. */
  readonly values: TermId[];
  /** For each step that has been taken, the triple that it matched or the call's arguments. */
  readonly terms: (readonly TermId[] | undefined)[];

  /**
   * @param given What the goal and the outer rule bind.
   * @param captured How many of the first variables an outer rule binds.
   * @param owners For a body put together from several rules, the one that each step is from.
   */
  constructor(
    private readonly evidence: Evidence,
    readonly rule: EncodedRule,
    private readonly given: readonly TermId[],
    private readonly captured: number,
    private readonly owners?: readonly EncodedRule[],
  ) {
    this.values = [...given];
    this.terms = rule.body.map(() => undefined);
  }

  ownerOf(at: number): EncodedRule {
    return this.owners?.[at] ?? this.rule;
  }

  valueOf(operand: Operand): TermId {
    return isVariable(operand) ? this.values[~operand] : operand;
  }

  pattern({ terms }: Atom): Pattern {
    return [this.valueOf(terms[0]), this.valueOf(terms[1]), this.valueOf(terms[2])];
  }

  /** The term that the step at `before`, or by default the head, sees for an operand. */
  term(operand: Operand, before: number = this.terms.length): TermId {
    if (!isVariable(operand)) return operand;
    if (~operand < this.captured) return this.given[~operand];
    const at = this.sourceOf(operand, before);
    if (at < 0) return this.ownerOf(before).direction === 'backward' ? this.given[~operand] : ANY;
    const step = this.rule.body[at];
    const position = isAtom(step)
      ? step.terms.indexOf(operand)
      : step.outputs.find((output) => step.args[output] === operand)!;
    return this.terms[at]?.[position] ?? ANY;
  }

  inputs(at: number): TermId[] {
    const { args, outputs } = this.rule.body[at] as Call;
    return args.map((arg, position) => (outputs.includes(position) ? ANY : this.term(arg, at)));
  }

  /** Whether a call has all the inputs that it will get. */
  isReady(at: number): boolean {
    const { args, outputs, builtin } = this.rule.body[at] as Call;
    if (!builtin.pure && !builtin.reads && this.terms.indexOf(undefined) < at) return false;
    return args.every(
      (arg, position) =>
        outputs.includes(position) || !isVariable(arg) || this.sourceOf(arg, at) < 0 || this.term(arg, at) !== ANY,
    );
  }

  /** Runs a call, and gives its arguments if it passes, whatever its outputs are to be. */
  evaluate(at: number, readings?: Reading[]): TermId[] | undefined {
    const owner = this.ownerOf(at);
    const call = this.rule.body[at] as Call;
    const identity = call.builtin.fresh ? this.identity(at, owner) : [];
    return this.evidence.run(owner, call, this.inputs(at), identity, readings);
  }

  /** Takes a step in each way that it can be taken, and undoes it afterwards. */
  *attempts(at: number, youngest?: RowId): Generator<void> {
    const step = this.rule.body[at];
    const { evidence } = this;
    evidence.budget.tick();
    if (!isAtom(step)) {
      const recalled = evidence.recalls && isOpaque(step.builtin) && step.args.map((arg) => this.valueOf(arg));
      const args = recalled && !recalled.includes(ANY) ? recalled : this.evaluate(at);
      if (args) yield* this.having(at, args);
      return;
    }
    const { direction, publicOnly } = this.ownerOf(at);
    const named = !isVariable(step.terms[1]) || ~step.terms[1] < this.captured;
    const free = !named && (!this.owners || this.valueOf(step.terms[1]) === ANY);
    const checks = (free ? PUBLIC_PREDICATE : 0) | (publicOnly ? PUBLIC_NODES : 0);
    const pattern = this.pattern(step);
    // The solver may not remember the premise, but the search for a proof uses none that it has not proved.
    if (evidence.recalls && evidence.isOptional && direction === 'backward' && !pattern.includes(ANY))
      yield* this.having(at, pattern);
    for (const cursor = evidence.open(direction, pattern, youngest); cursor.next();) {
      const { subject, predicate, object } = cursor;
      evidence.budget.tick();
      if (passes(checks, subject, predicate, object, evidence.dictionary))
        yield* this.having(at, [subject, predicate, object]);
    }
  }

  /** Completes the match in each way that there is, with rows up to `youngest` if that is given. */
  *completions(youngest?: RowId): Generator<void> {
    const at = this.nextStep();
    if (at < 0) return yield;
    const step = this.rule.body[at];
    if (isAtom(step) && this.evidence.isTooDear(this.pattern(step))) return;
    for (const attempts = this.attempts(at, youngest); !attempts.next().done;) yield* this.completions(youngest);
  }

  /** Takes a step with these terms for good, if they agree with what is bound. */
  take(at: number, terms: readonly TermId[]): boolean {
    const step = this.rule.body[at];
    const { dictionary } = this.evidence;
    const agrees = (operand: Operand, term: TermId): boolean => {
      const known = this.valueOf(operand);
      if (known === ANY) this.values[~operand] = term;
      return known === ANY || term === ANY || dictionary.valueId(known) === dictionary.valueId(term);
    };
    this.terms[at] = terms;
    return isAtom(step)
      ? step.terms.every((operand, position) => agrees(operand, terms[position]))
      : step.outputs.every((position) => agrees(step.args[position], terms[position]));
  }

  private *having(at: number, terms: readonly TermId[]): Generator<void> {
    const { values } = this;
    const open = boundBy(this.rule.body[at]).filter((variable) => values[~variable] === ANY);
    if (this.take(at, terms)) yield;
    for (const variable of open) values[~variable] = ANY;
    this.terms[at] = undefined;
  }

  /** A call that can run, or else the atom with the fewest rows. A goal that feeds a rule's builtins comes as written. */
  private nextStep(): number {
    const { evidence, rule, terms } = this;
    const first = terms.indexOf(undefined);
    if (first < 0 || (rule.direction === 'backward' && evidence.reasoning.solver.clauses.anyUsesGoal)) return first;
    let [best, least] = [first, Infinity];
    for (let at = first; at < terms.length; at++) {
      const step = rule.body[at];
      if (terms[at]) continue;
      if (!isAtom(step)) {
        if (this.isReady(at)) return at;
        continue;
      }
      const cost = evidence.effort(rule.direction, this.pattern(step));
      if (cost < least) [best, least] = [at, cost];
    }
    return best;
  }

  private sourceOf(variable: Operand, before: number): number {
    const { body } = this.rule;
    let call = -1;
    for (let at = 0; at < before; at++) {
      const step = body[at];
      if (isAtom(step) && step.terms.includes(variable)) return at;
      if (!isAtom(step) && call < 0 && boundBy(step).includes(variable)) call = at;
    }
    return call;
  }

  /** As the engines have it: a forward match is its premises, and a backward one all that its steps have bound. */
  private identity(before: number, { direction }: EncodedRule): TermId[] {
    return this.rule.body.slice(0, before).flatMap((step, at) => {
      const terms = this.terms[at] ?? [];
      return isAtom(step) ? terms : direction === 'forward' ? [] : step.outputs.map((position) => terms[position]);
    });
  }
}
