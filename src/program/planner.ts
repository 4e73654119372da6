import type { Dictionary } from '../terms/dictionary.js';
import { ANY, type TermId } from '../terms/ids.js';
import {
  type Atom,
  binds,
  type Call,
  constantOf,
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
import { callsStandard, resourceTestFor } from './shortcuts.js';

/** Roughly how many triples match a pattern of value ids. */
export type Estimator = (subject: TermId, predicate: TermId, object: TermId) => number;

const UNPLACED = -1;

/**
 * Builds a plan step by step.
 *
 * The order never changes the result. Literals that join may be spelled differently, so each variable has one source,
 * which is its first pattern in the body, and a call waits for the sources of its inputs. An input that has no source
 * before the call stays unbound for it, whatever has run by then.
 *
 * It runs for every pattern of every rule and instance, mostly before it is compiled, so it keeps to plain loops and arrays.
 */
export class Planner {
  private readonly steps: PlanStep[] = [];
  /** By variable, a register that holds its value in some spelling, or `ANY`. */
  private readonly known: Operand[];
  private given: Operand[] | undefined = undefined;
  private knowsAny = false;
  /** By position in the body, the step's first register. */
  private readonly bases: number[];

  /** @param registerCount How many registers the caller keeps for itself. */
  constructor(
    private readonly rule: EncodedRule,
    private readonly dictionary: Dictionary,
    private registerCount = 0,
  ) {
    this.known = filled(rule.variables.length, ANY);
    this.bases = filled(rule.body.length, UNPLACED);
  }

  /** Says that a variable has a value from the start. */
  give(variable: Operand, register: Operand): void {
    (this.given ??= filled(this.known.length, ANY))[~variable] = register;
    this.learn(variable, ~register);
  }

  add(step: Step): this {
    if (isAtom(step)) this.match(step);
    else this.call(step);
    return this;
  }

  /** Adds steps in the order given. */
  inOrder(steps: readonly Step[]): this {
    for (let index = 0; index < steps.length; index++) this.add(steps[index]);
    return this;
  }

  /** Adds those of the steps that are not in yet: tests as early as they can run, and the most selective atom next. */
  bestOrder(steps: readonly Step[], estimate: Estimator): this {
    const left: Step[] = [];
    for (let index = 0; index < steps.length; index++) {
      if (this.bases[this.rule.body.indexOf(steps[index])] === UNPLACED) left.push(steps[index]);
    }
    while (left.length > 1) this.add(left.splice(this.next(left, estimate), 1)[0]);
    return left.length > 0 ? this.add(left[0]) : this;
  }

  finish(): Plan {
    const { rule, steps, registerCount } = this;
    const variables = filled(rule.variables.length, ANY);
    for (let index = 0; index < variables.length; index++) variables[index] = this.input(~index, rule.body.length);
    const final = (operand: Operand): Operand => (isVariable(operand) ? variables[~operand] : operand);
    return { rule, steps, head: rule.head.map((step) => operandsOf(step).map(final)), variables, registerCount };
  }

  private match(atom: Atom): void {
    const { terms } = atom;
    const subject = this.lookup(terms[0]);
    const predicate = this.lookup(terms[1]);
    const object = this.lookup(terms[2]);
    let checks = (isVariable(terms[1]) ? PUBLIC_PREDICATE : 0) | (this.rule.publicOnly ? PUBLIC_NODES : 0);
    if (subject === ANY && terms[0] === terms[1]) checks |= SUBJECT_IS_PREDICATE;
    if (subject === ANY && terms[0] === terms[2]) checks |= SUBJECT_IS_OBJECT;
    if (object === ANY && terms[1] === terms[2]) checks |= PREDICATE_IS_OBJECT;
    const base = this.allot(atom, 3);
    this.steps.push({ kind: 'match', atom, subject, predicate, object, checks, base });
    for (let position = 0; position < 3; position++) this.learn(terms[position], base + position);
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
    const memoKey = isSimple ? ([varying[0], varying[varying.length - 1]] as const) : undefined;
    this.steps.push({
      kind: 'call',
      call,
      inputs,
      expected,
      base,
      onResources: resourceTestFor(call.builtin),
      testsAbsence: callsStandard(call, 'noValue'),
      memoKey,
      memo: undefined,
    });
  }

  private allot(step: Step, count: number): number {
    this.bases[this.rule.body.indexOf(step)] = this.registerCount;
    return (this.registerCount += count) - count;
  }

  private learn(operand: Operand, register: number): void {
    if (!isVariable(operand) || this.known[~operand] !== ANY) return;
    this.known[~operand] = ~register;
    this.knowsAny = true;
  }

  private lookup(operand: Operand): Operand {
    return isVariable(operand) ? this.known[~operand] : this.dictionary.valueId(operand);
  }

  /** The position in the body of the step that gives a variable its spelling, or -1. */
  private sourceOf(variable: Operand, before: number): number {
    const { body } = this.rule;
    let call = -1;
    for (let index = 0; index < before; index++) {
      const step = body[index];
      if (!binds(step, variable)) continue;
      if (isAtom(step)) return index;
      if (call < 0) call = index;
    }
    return call;
  }

  private input(operand: Operand, before: number): Operand {
    if (!isVariable(operand)) return operand;
    const at = this.sourceOf(operand, before);
    if (at < 0) return this.given?.[~operand] ?? ANY;
    const base = this.bases[at];
    if (base === UNPLACED) return ANY;
    const source = this.rule.body[at];
    if (isAtom(source)) return ~(base + source.terms.indexOf(operand));
    return ~(base + source.outputs.findIndex((position) => source.args[position] === operand));
  }

  /** Which of the steps to add next. */
  private next(left: readonly Step[], estimate: Estimator): number {
    let atoms = 0;
    let best = 0;
    for (let index = 0; index < left.length; index++) {
      const step = left[index];
      if (!isAtom(step)) {
        if (this.isReady(step) && this.isUseful(step, left)) return index;
      } else if (atoms++ === 0) {
        best = index;
      }
    }
    for (let index = best, least = Infinity; atoms > 1 && index < left.length; index++) {
      const step = left[index];
      const cost = isAtom(step) ? this.cost(step, estimate) : Infinity;
      if (cost >= least) continue;
      least = cost;
      best = index;
    }
    return best;
  }

  private isReady(call: Call): boolean {
    const at = this.rule.body.indexOf(call);
    return call.args.every((arg, position) => {
      const source = isVariable(arg) && !call.outputs.includes(position) ? this.sourceOf(arg, at) : -1;
      return source < 0 || this.bases[source] !== UNPLACED;
    });
  }

  /** A call that only computes for the head waits, so that it makes no terms for matches that fail. */
  private isUseful(call: Call, left: readonly Step[]): boolean {
    if (call.outputs.length === 0 || call.role === 'unpack' || !left.some(isAtom)) return true;
    return call.outputs.some((position) => {
      const output = call.args[position];
      return this.lookup(output) !== ANY || left.some((step) => isAtom(step) && step.terms.includes(output));
    });
  }

  /** A guess at the rows for each visit. A joined subject has few, a joined object more, and a cross product comes last. */
  private cost({ terms }: Atom, estimate: Estimator): number {
    const subject = this.lookup(terms[0]);
    const predicate = this.lookup(terms[1]);
    const object = this.lookup(terms[2]);
    if (subject !== ANY && predicate !== ANY && object !== ANY) return 0;
    const { dictionary } = this;
    const rows =
      1 + estimate(constantOf(subject, dictionary), constantOf(predicate, dictionary), constantOf(object, dictionary));
    if (isVariable(subject)) return rows ** (predicate === ANY && object === ANY ? 0.3 : 0.1);
    if (isVariable(object)) return 0.1 + rows ** 0.4;
    if (isVariable(predicate)) return 0.2 + rows ** 0.8;
    return this.knowsAny ? 1e9 + rows : rows;
  }
}

function filled(length: number, value: number): number[] {
  const array = new Array<number>(length);
  for (let index = 0; index < length; index++) array[index] = value;
  return array;
}
