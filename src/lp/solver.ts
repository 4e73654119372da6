import type { Cursor } from '../graph/cursor.js';
import { TableCursor } from '../graph/table-cursor.js';
import { TripleSet } from '../graph/triple-set.js';
import type { TripleTable } from '../graph/triple-table.js';
import type { Budget } from '../program/budget.js';
import type { Host } from '../program/calls.js';
import type { EncodedRule } from '../program/encoded-rule.js';
import type { Monitor } from '../program/monitor.js';
import { type Stratum, Turns } from '../program/strata.js';
import { ANY, isLiteralId, type TermId } from '../terms/ids.js';
import { type Clause, type ClauseIndex, Procedure } from './clause-index.js';
import { ClausePlan } from './clause-plan.js';
import { Session } from './session.js';
import { type Table, TableStore } from './tables.js';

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
    const clauses = this.procedure(predicate).select(subject, object);
    const facts = new TableCursor().open(this.facts, subject, predicate, object);
    return clauses.length === 0
      ? facts
      : new Answers(this, [subject, predicate, object], clauses, facts, budget, false);
  }

  /** As `solve`, within another query's budget. It completes its tables, as it is likely to be asked again. */
  solveFully(subject: TermId, predicate: TermId, object: TermId, budget: Budget): Cursor {
    const clauses = this.procedure(predicate).select(subject, object);
    const facts = new TableCursor().open(this.facts, subject, predicate, object);
    return clauses.length === 0
      ? facts
      : new Answers(this, [subject, predicate, object], clauses, facts, () => budget, true);
  }

  procedure(predicate: TermId): Procedure {
    const procedure = this.clauses.procedure(predicate);
    const { barred, reduced } = this;
    if (!barred) return procedure;
    if (!reduced.has(procedure))
      reduced.set(procedure, new Procedure(procedure.all.filter(({ rule }) => !barred.has(rule.id))));
    return reduced.get(procedure)!;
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

  private catchUp(): void {
    if (this.changed.size === 0) return;
    this.tables.discard(this.changed);
    this.changed.clear();
    this.lower.clear();
  }
}

/** The answers that a query works out ahead grow with those that it has given, up to this many. */
const LONGEST_BATCH = 4096;

class Answers implements Cursor {
  subject: TermId = ANY;
  predicate: TermId = ANY;
  object: TermId = ANY;

  private answers: TripleSet | undefined = undefined;
  private read = 0;
  private session: Session | undefined = undefined;
  private subsumed = false;
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    private readonly solver: Solver,
    private readonly goal: readonly [TermId, TermId, TermId],
    private readonly clauses: readonly Clause[],
    private readonly rows: TableCursor,
    private readonly budget: () => Budget,
    private readonly nested: boolean,
  ) {}

  next(): boolean {
    const { answers, read } = this;
    if (answers === undefined) return this.nextRow();
    if (read === answers.end && this.session) this.work(this.session);
    if (read === answers.end) return false;
    const { cells } = answers;
    this.subject = cells[read];
    this.predicate = cells[read + 1];
    this.object = cells[read + 2];
    this.read = read + 3;
    return true;
  }

  private nextRow(): boolean {
    const { rows, solver, goal } = this;
    if (rows.next()) {
      ({ subject: this.subject, predicate: this.predicate, object: this.object } = rows);
      if (!goal.includes(ANY) && !goal.some(isLiteralId)) this.answers = new TripleSet();
      return true;
    }
    if (this.subsumed) return false;
    const table = solver.tables.get(...goal, false);
    const general = table ? undefined : solver.subsuming(...goal);
    if (general) {
      this.subsumed = true;
      rows.open(general.index(solver.facts.dictionary), ...goal);
    } else {
      if (!table) this.session = new Session(solver, this.budget(), goal, this.clauses);
      this.answers = (table ?? this.session!.root).answers;
    }
    return this.next();
  }

  private work(session: Session): void {
    if (this.failure) throw this.failure.error;
    const given = (this.read / 3) | 0;
    if (!this.nested) session.budget.resume();
    try {
      if (session.advance(this.nested ? Infinity : given + Math.min(given + 1, LONGEST_BATCH)))
        this.session = undefined;
    } catch (error) {
      this.failure = { error };
      throw error;
    }
    if (!this.nested) session.budget.pause();
  }
}
