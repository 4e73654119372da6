import type { Cursor } from '../graph/cursor.js';
import { TableCursor } from '../graph/table-cursor.js';
import { TripleSet } from '../graph/triple-set.js';
import { NO_ROW, type TripleTable } from '../graph/triple-table.js';
import type { Budget } from '../program/budget.js';
import { Caller } from '../program/calls.js';
import type { EncodedRule } from '../program/encoded-rule.js';
import type { Monitor } from '../program/monitor.js';
import type { CallStep } from '../program/plan.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, isLiteralId, shapeOf, type TermId } from '../terms/ids.js';
import type { Clause } from './clause-index.js';
import { GOAL_REGISTERS } from './clause-plan.js';
import { Machine } from './machine.js';
import type { Solver } from './solver.js';
import { Consumer, type Goal, Table, TableMap } from './tables.js';

/** The clauses that are still to be tried on a goal. */
class Expansion {
  tried = 0;

  constructor(
    readonly owner: Table,
    readonly subject: TermId,
    readonly predicate: TermId,
    readonly object: TermId,
    readonly clauses: readonly Clause[],
  ) {}
}

type Task = Expansion | Consumer | Machine;

/**
 * So many of a predicate's goals answer their tail calls themselves. That makes one question about a long chain linear,
 * where a table for each link would be quadratic. Many such questions do better to share tables.
 */
const GOALS_WITHOUT_TAIL_TABLES = 4;

/**
 * The evaluation of one query. Its tables are its own until it has run to the end, when they are all complete and go to
 * the solver. So queries may interleave, and one that is abandoned or fails leaves nothing behind.
 */
export class Session extends Caller {
  readonly dictionary: Dictionary;
  readonly facts: TripleTable;
  readonly monitor: Monitor | undefined;
  readonly root: Table;
  /** Set when the running machine is to make way. */
  interrupted = false;

  private readonly tables = new TableMap();
  private readonly opened: Table[] = [];
  private readonly goalCounts = new Map<TermId, number>();
  private readonly stack: Task[] = [];
  /** Where order shows, the tasks that go before the rest of the running machine. */
  private readonly urgent: Task[] = [];
  private news: Table[] = [];
  private readonly idle: Machine[] = [];
  /** Whether to go depth first, as Prolog does. Otherwise answers are passed on in batches, which is faster. */
  private readonly ordered: boolean;
  private wanted = 0;
  private owner!: Table;
  private matchedSoFar: () => readonly TermId[] = () => [];

  /** @param size How many tables and answers the query has so far. */
  constructor(
    readonly solver: Solver,
    readonly budget: Budget,
    goal: Goal,
    public size: number,
  ) {
    super(solver.host);
    this.facts = solver.facts;
    this.dictionary = solver.facts.dictionary;
    this.monitor = solver.monitor;
    this.ordered = solver.clauses.anyOrdered;
    this.root = this.open(goal[0], goal[1], goal[2], false, solver.clausesFor(goal));
  }

  /** Works until the root has so many answers, or all that it will have. Says whether it has all. */
  advance(wanted: number): boolean {
    const { stack, urgent, root } = this;
    this.wanted = wanted;
    while (root.answers.size < wanted) {
      while (urgent.length > 0) stack.push(urgent.pop()!);
      this.interrupted = false;
      const task = stack.pop();
      if (task) this.perform(task);
      else if (this.news.length > 0) this.spreadNews();
      else return this.complete();
      if (root.isSettled) return this.complete();
    }
    return false;
  }

  tableFor(subject: TermId, predicate: TermId, object: TermId, edgesOnly: boolean): Table | undefined {
    return (
      this.tables.get(subject, predicate, object, edgesOnly) ??
      this.solver.tables.get(subject, predicate, object, edgesOnly)
    );
  }

  open(subject: TermId, predicate: TermId, object: TermId, edgesOnly: boolean, clauses: readonly Clause[]): Table {
    const table = new Table(subject, predicate, object, edgesOnly);
    table.factCount = this.facts.estimate(subject, predicate, object);
    const count = this.goalCounts.get(predicate) ?? 0;
    if (count < GOALS_WITHOUT_TAIL_TABLES && !isLiteralId(subject | predicate | object) && !this.monitor) {
      this.goalCounts.set(predicate, count + 1);
      table.tailCalls = new TripleSet();
    }
    this.tables.add(table);
    this.opened.push(table);
    this.monitor?.goal(subject, predicate, object);
    this.schedule(new Expansion(table, subject, predicate, object, clauses));
    this.grow();
    return table;
  }

  /** Has `owner` take a goal's answers as its own, without a table in between. */
  tailCall(owner: Table, subject: TermId, predicate: TermId, object: TermId, clauses: readonly Clause[]): void {
    if (owner.tailCalls!.add(subject, predicate, object))
      this.schedule(new Expansion(owner, subject, predicate, object, clauses));
  }

  await(consumer: Consumer): void {
    consumer.source.consumers!.push(consumer);
    if (consumer.source.answers.size > 0) this.wake(consumer);
  }

  /** Says whether the answer is new. */
  answer(table: Table, subject: TermId, predicate: TermId, object: TermId): boolean {
    if (table.factCount > 0 && this.isFact(table, subject, predicate, object)) return false;
    if (!table.answers.add(subject, predicate, object)) return false;
    this.grow();
    const ground = table.subject !== ANY && table.predicate !== ANY && table.object !== ANY;
    if (ground && !this.ordered && !isLiteralId(subject | predicate | object)) table.isSettled = true;
    if (table === this.root && table.answers.size >= this.wanted) this.interrupted = true;
    if (this.ordered) for (const consumer of table.consumers!) this.wake(consumer);
    else this.announce(table);
    return true;
  }

  /** A consumer has had its turn. */
  release(consumer: Consumer): void {
    consumer.busy = false;
    if (consumer.read < consumer.source.answers.end) this.announce(consumer.source);
  }

  callBuiltin(rule: EncodedRule, owner: Table, step: CallStep, registers: TermId[]): boolean {
    this.owner = owner;
    if (step.call.builtin.fresh) this.matchedSoFar = () => registers.slice(GOAL_REGISTERS, step.base);
    return this.test(rule, step, registers);
  }

  protected read(subject: TermId, predicate: TermId, object: TermId): Cursor {
    const solver = this.solver.below(this.rule);
    this.solver.tables.noteRead(this.owner.predicate, solver === this.solver ? predicate : ANY);
    return solver.solveFully(subject, predicate, object, this.budget);
  }

  protected identity(): readonly number[] {
    return this.matchedSoFar();
  }

  private isFact(table: Table, subject: TermId, predicate: TermId, object: TermId): boolean {
    if (table.facts !== undefined) return table.facts.has(subject, predicate, object);
    if (table.answers.size > table.factCount * 8 + 256) {
      const facts = (table.facts = new TripleSet());
      const cursor = new TableCursor().open(this.facts, table.subject, table.predicate, table.object);
      while (cursor.next()) facts.add(cursor.subject, cursor.predicate, cursor.object);
    }
    return this.facts.rowOf(subject, predicate, object) !== NO_ROW;
  }

  private perform(task: Task): void {
    const machine = task instanceof Machine ? task : (this.idle.pop() ?? new Machine(this));
    let ready = true;
    if (task instanceof Consumer) {
      machine.resume(task);
    } else if (task instanceof Expansion) {
      const { owner, subject, predicate, object, clauses } = task;
      const plan = this.solver.planOf(clauses[task.tried++], shapeOf(subject, predicate, object));
      if (task.tried < clauses.length && !owner.isSettled) this.stack.push(task);
      ready = machine.start(plan, owner, subject, predicate, object);
    }
    this.budget.tick();
    const start = this.monitor?.spent ? performance.now() : 0;
    if (!ready || machine.run()) this.idle.push(machine);
    else this.stack.push(machine);
    if (ready) this.monitor?.spent?.(machine.rule, performance.now() - start);
  }

  private schedule(task: Task): void {
    if (!this.ordered) return void this.stack.push(task);
    this.urgent.push(task);
    this.interrupted = true;
  }

  private wake(consumer: Consumer): void {
    if (consumer.busy || consumer.read === consumer.source.answers.end) return;
    consumer.busy = true;
    this.schedule(consumer);
  }

  private announce(table: Table): void {
    if (!table.hasNews) this.news.push(table);
    table.hasNews = true;
  }

  private spreadNews(): void {
    const { news } = this;
    this.news = [];
    for (let index = news.length - 1; index >= 0; index--) {
      news[index].hasNews = false;
      for (const consumer of news[index].consumers!) this.wake(consumer);
    }
  }

  private grow(): void {
    if (++this.size > this.budget.maxTriples) throw this.budget.tooManyTriples();
  }

  /** Hands over the tables that are complete: all, unless the root's one answer ended the work early. */
  private complete(): true {
    for (const table of this.opened) {
      if (this.root.isSettled && !table.isSettled) continue;
      table.consumers = table.tailCalls = table.facts = undefined;
      if (!this.solver.tables.get(table.subject, table.predicate, table.object, table.edgesOnly))
        this.solver.tables.add(table);
    }
    return true;
  }
}
