import type { Dictionary } from '../terms/dictionary.js';
import { ANY, type TermId } from '../terms/ids.js';
import {
  type Atom,
  boundBy,
  type Call,
  type EncodedRule,
  isAtom,
  isVariable,
  type Operand,
  operandsOf,
  type Step,
} from './encoded-rule.js';
import {
  type Plan,
  type PlanStep,
  PREDICATE_IS_OBJECT,
  PUBLIC_NODES,
  PUBLIC_PREDICATE,
  SUBJECT_IS_OBJECT,
  SUBJECT_IS_PREDICATE,
} from './plan.js';
import { resourceTestFor } from './shortcuts.js';

/** Roughly how many triples match a pattern of value ids. */
export type Estimator = (subject: TermId, predicate: TermId, object: TermId) => number;

/**
 * Builds a plan step by step.
 *
 * The order never changes the result. Literals that join may be spelled differently, so each variable has one source,
 * which is its first pattern in the body, and a call waits for the sources of its inputs. An input that has no source
 * before the call stays unbound for it, whatever has run by then.
 */
export class Planner {
  private readonly steps: PlanStep[] = [];
  /** A register that holds each variable's value, in some spelling. */
  private readonly known = new Map<Operand, Operand>();
  private readonly given = new Map<Operand, Operand>();
  private readonly bases = new Map<Step, number>();

  /** @param registerCount How many registers the caller keeps for itself. */
  constructor(
    private readonly rule: EncodedRule,
    private readonly dictionary: Dictionary,
    private registerCount = 0,
  ) {}

  /** Says that a variable has a value from the start. */
  give(variable: Operand, register: Operand): void {
    this.given.set(variable, register);
    this.known.set(variable, register);
  }

  /** Adds steps in the order given. */
  inOrder(steps: readonly Step[]): this {
    for (const step of steps) {
      if (isAtom(step)) this.match(step);
      else this.call(step);
    }
    return this;
  }

  /** Adds those of the steps that are not in yet: tests as early as they can run, and the most selective atom next. */
  bestOrder(steps: readonly Step[], estimate: Estimator): this {
    const left = new Set(steps.filter((step) => !this.bases.has(step)));
    while (left.size > 0) {
      const atoms = [...left].filter(isAtom);
      const call = [...left].find((step) => !isAtom(step) && this.isReady(step) && this.isUseful(step, atoms));
      const next = call ?? this.cheapest(atoms, estimate);
      left.delete(next);
      this.inOrder([next]);
    }
    return this;
  }

  finish(): Plan {
    const { rule, steps, registerCount } = this;
    const final = (operand: Operand): Operand => this.input(operand, rule.body.length);
    const head = rule.head.map((step) => operandsOf(step).map(final));
    return { rule, steps, head, variables: rule.variables.map((_, index) => final(~index)), registerCount };
  }

  private match(atom: Atom): void {
    const { terms } = atom;
    const [subject, predicate, object] = terms.map((term) => this.lookup(term));
    let checks = (isVariable(terms[1]) ? PUBLIC_PREDICATE : 0) | (this.rule.publicOnly ? PUBLIC_NODES : 0);
    if (subject === ANY && terms[0] === terms[1]) checks |= SUBJECT_IS_PREDICATE;
    if (subject === ANY && terms[0] === terms[2]) checks |= SUBJECT_IS_OBJECT;
    if (object === ANY && terms[1] === terms[2]) checks |= PREDICATE_IS_OBJECT;
    const base = this.allot(atom, 3);
    this.steps.push({ kind: 'match', atom, subject, predicate, object, checks, base });
    terms.forEach((term, position) => this.learn(term, base + position));
  }

  private call(call: Call): void {
    const { args, outputs } = call;
    const at = this.rule.body.indexOf(call);
    const inputs = args.map((arg, position) => (outputs.includes(position) ? ANY : this.input(arg, at)));
    const base = this.allot(call, outputs.length);
    const expected = outputs.map((position, index) => {
      const value = this.lookup(args[position]);
      this.learn(args[position], base + index);
      return value;
    });
    const varying = inputs.filter(isVariable);
    const isSimple =
      call.builtin.pure && varying.length > 0 && varying.length <= 2 && expected.length <= 1 && !expected[0];
    const memoKey = isSimple ? ([varying[0], varying.at(-1)!] as const) : undefined;
    this.steps.push({
      kind: 'call',
      call,
      inputs,
      expected,
      base,
      onResources: resourceTestFor(call.builtin),
      memoKey,
    });
  }

  private allot(step: Step, count: number): number {
    this.bases.set(step, this.registerCount);
    return (this.registerCount += count) - count;
  }

  private learn(operand: Operand, register: number): void {
    if (isVariable(operand) && !this.known.has(operand)) this.known.set(operand, ~register);
  }

  private lookup(operand: Operand): Operand {
    return isVariable(operand) ? (this.known.get(operand) ?? ANY) : this.dictionary.valueId(operand);
  }

  private sourceOf(variable: Operand, before: number): Step | undefined {
    const { body } = this.rule;
    let call: Step | undefined;
    for (let index = 0; index < before; index++) {
      const step = body[index];
      if (isAtom(step) && step.terms.includes(variable)) return step;
      if (!isAtom(step) && !call && boundBy(step).includes(variable)) call = step;
    }
    return call;
  }

  private input(operand: Operand, before: number): Operand {
    if (!isVariable(operand)) return operand;
    const source = this.sourceOf(operand, before);
    if (!source) return this.given.get(operand) ?? ANY;
    const base = this.bases.get(source);
    if (base === undefined) return ANY;
    if (isAtom(source)) return ~(base + source.terms.indexOf(operand));
    return ~(base + source.outputs.findIndex((position) => source.args[position] === operand));
  }

  private isReady(call: Call): boolean {
    const at = this.rule.body.indexOf(call);
    return call.args.every((arg, position) => {
      const source = isVariable(arg) && !call.outputs.includes(position) ? this.sourceOf(arg, at) : undefined;
      return !source || this.bases.has(source);
    });
  }

  /** A call that only computes for the head waits, so that it makes no terms for matches that fail. */
  private isUseful(call: Call, atoms: readonly Atom[]): boolean {
    if (atoms.length === 0 || call.outputs.length === 0 || call.role === 'unpack') return true;
    return call.outputs.some((position) => {
      const output = call.args[position];
      return this.lookup(output) !== ANY || atoms.some(({ terms }) => terms.includes(output));
    });
  }

  private cheapest(atoms: readonly Atom[], estimate: Estimator): Atom {
    if (atoms.length === 1) return atoms[0];
    const costs = atoms.map((atom) => this.cost(atom, estimate));
    return atoms[costs.indexOf(Math.min(...costs))];
  }

  /** A guess at the rows for each visit. A joined subject has few, a joined object more, and a cross product comes last. */
  private cost({ terms }: Atom, estimate: Estimator): number {
    const [subject, predicate, object] = terms.map((term) => this.lookup(term));
    if (subject !== ANY && predicate !== ANY && object !== ANY) return 0;
    const constant = (operand: Operand): TermId => (isVariable(operand) ? ANY : operand);
    const rows = 1 + estimate(constant(subject), constant(predicate), constant(object));
    if (isVariable(subject)) return rows ** (predicate === ANY && object === ANY ? 0.3 : 0.1);
    if (isVariable(object)) return 0.1 + rows ** 0.4;
    if (isVariable(predicate)) return 0.2 + rows ** 0.8;
    return this.known.size > 0 ? 1e9 + rows : rows;
  }
}
