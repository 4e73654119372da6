import {
  type Atom,
  boundBy,
  type EncodedRule,
  isAtom,
  isCall,
  isVariable,
  type Operand,
  type Pattern,
} from '../program/encoded-rule.js';
import { inverseOf } from '../program/functors.js';
import type { CallStep, MatchStep, Plan } from '../program/plan.js';
import { type Estimator, Planner } from '../program/planner.js';
import { linkIn } from '../program/transitive.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, type TermId } from '../terms/ids.js';
import type { Clause } from './clause-index.js';

/** The goal's value ids are in the first registers. */
export const GOAL_REGISTERS = 3;

/** A step of a clause's plan: a subgoal or a call. */
export class Instruction {
  /** The last dependency that this step recorded, to spare it recording the same again. */
  notedReader: TermId = -1;
  notedPredicate: TermId = -1;

  /**
   * @param edgesOnly Whether the subgoal leaves out transitive clauses.
   * @param isTail Whether it is the last step, and its answers become the clause's just as they are.
   */
  constructor(
    readonly match: MatchStep | undefined,
    readonly call: CallStep | undefined,
    readonly edgesOnly: boolean,
    readonly isTail: boolean,
  ) {}
}

/** How a clause answers the goals of one shape. */
export class ClausePlan {
  readonly plan: Plan;
  readonly instructions: readonly Instruction[];
  readonly head: readonly Operand[];
  /** For each position, the value id or the register that the goal must equal there, or `ANY`. */
  readonly demands: readonly Operand[];

  constructor(
    readonly clause: Clause,
    shape: number,
    dictionary: Dictionary,
    estimate: Estimator,
  ) {
    const { terms } = clause.rule.head[0] as Atom;
    const isBound = (position: number): boolean => (shape & (1 << position)) !== 0;
    const given = terms.filter((term, position) => isBound(position) && isVariable(term));
    const rule = clause.usesGoal ? withUnpacking(clause.rule, given) : clause.rule;
    const planner = new Planner(rule, dictionary, GOAL_REGISTERS);
    this.demands = terms.map((term, position) => {
      if (!isBound(position)) return ANY;
      if (!isVariable(term)) return clause.head[position];
      const first = terms.findIndex((other, at) => other === term && isBound(at));
      if (first === position) planner.give(term, ~position);
      return first === position ? ANY : ~first;
    });

    let edge: Atom | undefined;
    if (clause.transitive && !clause.usesGoal) {
      // Paths grow from the bound end, one edge at a time, so the goal needs no table but its own.
      const { first, second, guards } = clause.transitive;
      const backwards = isBound(2) && !isBound(0);
      edge = backwards ? first : second;
      planner.bestOrder(guards, estimate).inOrder([backwards ? second : first, edge]);
    } else if (clause.ordered) {
      planner.inOrder(rule.body);
    } else {
      edge = linkIn(rule);
      // The goal's own table is there anyway, where a subgoal with more bound would need one for each binding.
      const own = rule.body.find((step) => isAtom(step) && repeatsGoal(step.terms, terms, shape));
      (own ? planner.add(own) : planner).bestOrder(rule.body, estimate);
    }
    const plan = (this.plan = planner.finish());
    this.head = plan.head[0];
    this.instructions = plan.steps.map((step, index) => {
      if (step.kind === 'call') return new Instruction(undefined, step, false, false);
      const passesOn = (operand: Operand, position: number): boolean =>
        isBound(position) ? operand !== ANY : operand === ANY && this.head[position] === ~(step.base + position);
      const isTail =
        index === plan.steps.length - 1 &&
        step.checks === 0 &&
        [step.subject, step.predicate, step.object].every(passesOn);
      return new Instruction(step, undefined, step.atom === edge, isTail && step.atom !== edge);
    });
  }
}

/** Whether a pattern, asked first, is the very goal that a head is answering, and the head could give any of its answers. */
function repeatsGoal(terms: Pattern, head: Pattern, shape: number): boolean {
  return terms.every((term, position) => {
    if (shape & (1 << position)) return term === head[position];
    return isVariable(term) && isVariable(head[position]) && terms.indexOf(term) === terms.lastIndexOf(term);
  });
}

/** Where the head has a functor whose parts the body does not bind, the goal's functor value does. */
function withUnpacking(rule: EncodedRule, given: readonly Operand[]): EncodedRule {
  const bound = new Set(rule.body.filter((step) => isAtom(step) || step.role !== 'build').flatMap(boundBy));
  const packs = rule.body.filter(isCall).filter((call) => call.role === 'build' && given.includes(call.args[0]));
  const needed = packs.filter((call) => call.args.slice(1).some((part) => isVariable(part) && !bound.has(part)));
  return needed.length === 0 ? rule : { ...rule, body: [...needed.map(inverseOf), ...rule.body] };
}
