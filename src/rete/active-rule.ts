import { NO_ROW, type RowId } from '../graph/triple-table.js';
import { type Atom, type EncodedRule, isAtom, isCall, type Step } from '../program/encoded-rule.js';
import type { Plan } from '../program/plan.js';
import { type Estimator, Planner } from '../program/planner.js';
import type { Dictionary } from '../terms/dictionary.js';

/** A forward rule that is installed. */
export class ActiveRule {
  readonly atoms: readonly Atom[];
  /**
   * Whether its matches are kept, as tokens. A rule with only patterns and pure builtins needs none: when a premise goes,
   * the join runs again and finds the same matches.
   */
  readonly keepsTokens: boolean;
  /** At least as many as any of its plans uses. */
  readonly registerCount: number;
  /** The part of the body that the network runs. The rest waits for the token's turn. */
  private readonly joined: readonly Step[];
  private written: Plan | undefined = undefined;

  /** @param origin For an instance of a nested rule, the row that installs it, which is a premise of every match. */
  constructor(
    readonly rule: EncodedRule,
    public origin: RowId = NO_ROW,
  ) {
    const { body, head } = rule;
    let pure = body.length;
    let registerCount = 0;
    for (let index = body.length - 1; index >= 0; index--) {
      const step = body[index];
      registerCount += isAtom(step) ? 3 : step.outputs.length;
      if (isCall(step) && !step.builtin.pure) pure = index;
    }
    this.registerCount = registerCount;
    this.atoms = body.every(isAtom) ? body : body.filter(isAtom);
    this.keepsTokens = pure < body.length || head.some(isCall);
    this.joined = this.keepsTokens
      ? body.filter((step, index) => index < pure && (isAtom(step) || step.role !== 'build'))
      : body;
  }

  /** The join that starts from a row that matches `trigger`, or without one from nothing. */
  plan(dictionary: Dictionary, estimate: Estimator, trigger?: Atom): Plan {
    const planner = new Planner(this.rule, dictionary);
    return (trigger ? planner.add(trigger) : planner).bestOrder(this.joined, estimate).finish();
  }

  /** The whole body as written, which is how a token is evaluated. */
  writtenPlan(dictionary: Dictionary): Plan {
    return (this.written ??= new Planner(this.rule, dictionary).inOrder(this.rule.body).finish());
  }
}
