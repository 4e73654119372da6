import type { Cursor } from '../graph/cursor.js';
import { TableCursor } from '../graph/table-cursor.js';
import type { TripleTable } from '../graph/triple-table.js';
import type { Budget } from '../program/budget.js';
import type { Host } from '../program/calls.js';
import type { EncodedRule } from '../program/encoded-rule.js';
import type { Monitor } from '../program/monitor.js';
import { type Stratum, Turns } from '../program/strata.js';
import { ANY, type TermId } from '../terms/ids.js';
import { Answers } from './answers.js';
import { type Clause, type ClauseIndex, Procedure } from './clause-index.js';
import { ClausePlan } from './clause-plan.js';
import { type Goal, type Table, TableStore } from './tables.js';

/**
 * The backward engine: answers goals from facts and clauses, and tables every goal that a clause could answer.
 *
 * A builtin that reads the graph asks its question in a session of its own, which runs to the end first. On a cycle
 * through negation it asks another solver, which lacks the guarded rules whose turn has not come.
 */
export class Solver {
  tables = new TableStore();
  monitor: Monitor | undefined = undefined;
  strata: ReadonlyMap<number, Stratum> = new Map();

  private readonly plans = new Map<Clause, ClausePlan[]>();
  private readonly changed = new Set<TermId>();
  private readonly lower = new Map<number, Solver>();
  private readonly reduced = new Map<Procedure, Procedure>();

  /** @param barred The ids of rules to leave out. */
  constructor(
    readonly facts: TripleTable,
    readonly clauses: ClauseIndex,
    readonly host: Host,
    private readonly barred?: ReadonlySet<number>,
    private readonly top?: Solver,
  ) {}

  setRule(rule: EncodedRule, present: boolean): void {
    this.changed.add(this.clauses.set(rule, present));
    if (!present) this.plans.clear();
  }

  /** A fact with this predicate has come or gone. */
  touch(predicate: TermId): void {
    this.changed.add(this.facts.dictionary.valueId(predicate));
  }

  /** Takes the tables of a solver that had the same clauses and dictionary. */
  takeOver(earlier: Solver): void {
    this.tables = earlier.tables;
    this.changed.clear();
    for (const predicate of earlier.changed) this.changed.add(predicate);
  }

  /** Forgets all tables. */
  reset(): void {
    this.changed.add(ANY);
    this.catchUp();
  }

  /** The facts that match, and then the answers, worked out as they are asked for. */
  solve(subject: TermId, predicate: TermId, object: TermId, budget: () => Budget): Cursor {
    this.catchUp();
    return this.answer([subject, predicate, object], budget, false);
  }

  /** As `solve`, within another query's budget. It completes its tables, as it is likely to be asked again. */
  solveFully(subject: TermId, predicate: TermId, object: TermId, budget: Budget): Cursor {
    return this.answer([subject, predicate, object], () => budget, true);
  }

  procedure(predicate: TermId): Procedure {
    const procedure = this.clauses.procedure(predicate);
    const { barred, reduced } = this;
    if (!barred) return procedure;
    if (!reduced.has(procedure))
      reduced.set(procedure, new Procedure(procedure.all.filter(({ rule }) => !barred.has(rule.id))));
    return reduced.get(procedure)!;
  }

  clausesFor(goal: Goal): readonly Clause[] {
    return this.procedure(goal[1]).select(goal[0], goal[2]);
  }

  subsuming(subject: TermId, predicate: TermId, object: TermId): Table | undefined {
    return this.clauses.anyUsesGoal ? undefined : this.tables.subsuming(subject, predicate, object);
  }

  planOf(clause: Clause, shape: number): ClausePlan {
    let plans = this.plans.get(clause);
    if (!plans) this.plans.set(clause, (plans = []));
    return (plans[shape] ??= new ClausePlan(clause, shape, this.facts.dictionary, (subject, predicate, object) =>
      this.estimate(subject, predicate, object),
    ));
  }

  /** A guess at the number of matches. What rules may conclude is taken to be as large as the facts. */
  estimate(subject: TermId, predicate: TermId, object: TermId): number {
    const facts = this.facts.estimate(subject, predicate, object);
    if (this.procedure(predicate).select(subject, object).length === 0) return facts;
    return facts + Math.ceil(this.facts.size ** (subject === ANY && object === ANY ? 1 : 0.5));
  }

  /** The solver that answers what this rule's builtins look for. */
  below(rule: EncodedRule): Solver {
    const top = this.top ?? this;
    const stratum = top.strata.get(rule.id);
    if (!stratum?.guarded.includes(rule.id)) return this;
    let solver = top.lower.get(rule.id);
    if (!solver) {
      const { order } = new Turns(stratum, () => true);
      solver = new Solver(this.facts, this.clauses, this.host, new Set(order.slice(order.indexOf(rule.id))), top);
      top.lower.set(rule.id, solver);
    }
    solver.monitor = this.monitor;
    return solver;
  }

  private answer(goal: Goal, budget: () => Budget, nested: boolean): Cursor {
    const facts = new TableCursor().open(this.facts, goal[0], goal[1], goal[2]);
    return this.clausesFor(goal).length === 0 ? facts : new Answers(this, goal, facts, budget, nested);
  }

  private catchUp(): void {
    if (this.changed.size === 0) return;
    this.tables.discard(this.changed);
    this.changed.clear();
    this.lower.clear();
  }
}
