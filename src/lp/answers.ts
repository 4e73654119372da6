import type { Cursor } from '../graph/cursor.js';
import type { TableCursor } from '../graph/table-cursor.js';
import type { TripleSet } from '../graph/triple-set.js';
import type { Budget } from '../program/budget.js';
import { ANY, isLiteralId, shapeOf, type TermId } from '../terms/ids.js';
import { Session } from './session.js';
import type { Solver } from './solver.js';
import { type Goal, NO_ANSWERS } from './tables.js';

/** The answers that a query works out ahead grow with those that it has given, up to this many. */
const LONGEST_BATCH = 4096;

/** A goal's facts and then its answers: from a complete table if there is one, or else from a session, as they are read. */
export class Answers implements Cursor {
  subject: TermId = ANY;
  predicate: TermId = ANY;
  object: TermId = ANY;

  /** Undefined while rows are being read. */
  private answers: TripleSet | undefined = undefined;
  private read = 0;
  /** The goals whose answers are still to come, last first. */
  private parts: Goal[] | undefined = undefined;
  private session: Session | undefined = undefined;
  private budget: Budget | undefined = undefined;
  private size = 0;
  private failure: { error: unknown } | undefined = undefined;

  /** @param nested Whether it is part of another query, whose clock is running. */
  constructor(
    private readonly solver: Solver,
    private readonly goal: Goal,
    private readonly rows: TableCursor,
    private readonly newBudget: () => Budget,
    private readonly nested: boolean,
  ) {}

  next(): boolean {
    const { answers, read } = this;
    if (answers === undefined) return this.nextRow();
    if (read === answers.end && !this.more()) return false;
    const { cells } = this.answers!;
    const at = this.read;
    this.subject = cells[at];
    this.predicate = cells[at + 1];
    this.object = cells[at + 2];
    this.read = at + 3;
    return true;
  }

  private nextRow(): boolean {
    const { rows, solver, goal } = this;
    if (rows.next()) {
      this.subject = rows.subject;
      this.predicate = rows.predicate;
      this.object = rows.object;
      if (goal.includes(ANY) || goal.some(isLiteralId)) return true;
      this.answers = NO_ANSWERS;
      this.parts = [];
      return true;
    }
    if (this.parts) return false;
    const table = solver.tables.get(goal[0], goal[1], goal[2], false);
    const general = table ? undefined : solver.subsuming(goal[0], goal[1], goal[2]);
    this.parts = table || general ? [] : this.partsOfGoal();
    if (general) rows.open(general.index(solver.facts.dictionary), goal[0], goal[1], goal[2]);
    else this.answers = table?.answers ?? NO_ANSWERS;
    return this.next();
  }

  /**
   * Everything is asked for one predicate at a time, unless order shows or a head leaves its predicate open.
   * Recursive clauses then meet their own goal again, and not a narrower one that needs a table of its own.
   */
  private partsOfGoal(): Goal[] {
    const { solver, goal } = this;
    if (shapeOf(goal[0], goal[1], goal[2]) !== 0 || solver.clauses.anyOrdered) return [goal];
    const predicates = new Set(solver.clausesFor(goal).map(({ head }) => head[1]));
    return predicates.has(ANY) ? [goal] : Array.from(predicates, (predicate): Goal => [ANY, predicate, ANY]).reverse();
  }

  /** Works until there is an answer that has not been read, and says whether there is. */
  private more(): boolean {
    if (this.failure) throw this.failure.error;
    try {
      while (this.read === this.answers!.end) {
        if (this.session) this.work(this.session);
        else if (this.parts!.length > 0) this.begin(this.parts!.pop()!);
        else return false;
      }
      return true;
    } catch (error) {
      this.failure = { error };
      throw error;
    }
  }

  private begin(goal: Goal): void {
    const { solver } = this;
    const table = solver.tables.get(goal[0], goal[1], goal[2], false);
    if (!table) this.session = new Session(solver, (this.budget ??= this.newBudget()), goal, this.size);
    this.answers = (table ?? this.session!.root).answers;
    this.read = 0;
  }

  private work(session: Session): void {
    const given = session.root.answers.size;
    if (!this.nested) session.budget.resume();
    if (session.advance(this.nested ? Infinity : given + Math.min(given + 1, LONGEST_BATCH))) this.session = undefined;
    this.size = session.size;
    if (!this.nested) session.budget.pause();
  }
}
