import { TripleSet } from '../graph/triple-set.js';
import { TripleTable } from '../graph/triple-table.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, hashIds, isPrivateId, shapeOf, type TermId } from '../terms/ids.js';
import type { ClausePlan } from './clause-plan.js';

/** Value ids, with `ANY` for what is asked. */
export type Goal = readonly [TermId, TermId, TermId];

/** Stands in until there is a table to read. Nothing is ever added to it. */
export const NO_ANSWERS: TripleSet = new TripleSet();

/** A clause that waits, at a subgoal, for the answers of a table that is not complete. */
export class Consumer {
  /** How many integers of the table's answers it has had. */
  read = 0;
  /** Whether it is on the stack or at work, and so will come to any new answer by itself. */
  busy = false;

  constructor(
    readonly source: Table,
    readonly owner: Table,
    readonly plan: ClausePlan,
    readonly depth: number,
    readonly registers: readonly TermId[],
  ) {}
}

/** The answers to one goal, but for those that are facts. */
export class Table {
  readonly answers = new TripleSet();
  /** Undefined once it is complete. */
  consumers: Consumer[] | undefined = [];
  /** Whether it waits in the queue of tables with news for their consumers. */
  hasNews = false;
  /** The tail calls that it answers in place of tables of their own; undefined if it does not do that. */
  tailCalls: TripleSet | undefined = undefined;
  /** Whether it has the only answer that it can have. */
  isSettled = false;
  /** At least how many facts match the goal. */
  factCount = 0;
  /** Those facts, once they are few beside the answers, where it is quicker to look here than among all. */
  facts: TripleSet | undefined = undefined;
  /** The next table with the same hash. */
  next: Table | undefined = undefined;
  private indexed: TripleTable | undefined = undefined;

  constructor(
    readonly subject: TermId,
    readonly predicate: TermId,
    readonly object: TermId,
    readonly edgesOnly: boolean,
  ) {}

  /** A complete table's answers with indexes, for the goals that it subsumes. */
  index(dictionary: Dictionary): TripleTable {
    if (this.indexed) return this.indexed;
    const indexed = (this.indexed = new TripleTable(dictionary));
    const { ids } = this.answers;
    for (let at = 0; at < ids.length; at += 3) indexed.insert(ids[at], ids[at + 1], ids[at + 2]);
    return indexed;
  }
}

/** Tables by their goals. */
export class TableMap {
  private readonly byPredicate = new Map<TermId, Map<number, Table>>();
  /** Bit n is set if a goal of shape n was ever added. */
  private shapes = 0;

  get(subject: TermId, predicate: TermId, object: TermId, edgesOnly: boolean): Table | undefined {
    let table = this.byPredicate.get(predicate)?.get(hashIds(subject, object, 0));
    while (table && (table.subject !== subject || table.object !== object || table.edgesOnly !== edgesOnly))
      table = table.next;
    return table;
  }

  add(table: Table): void {
    const { subject, predicate, object } = table;
    let tables = this.byPredicate.get(predicate);
    if (!tables) this.byPredicate.set(predicate, (tables = new Map()));
    const hash = hashIds(subject, object, 0);
    table.next = tables.get(hash);
    tables.set(hash, table);
    this.shapes |= 1 << shapeOf(subject, predicate, object);
  }

  /** A table whose goal is more general than this one. */
  subsuming(subject: TermId, predicate: TermId, object: TermId): Table | undefined {
    const shape = shapeOf(subject, predicate, object);
    for (let wider = shape - 1; wider >= 0; wider--) {
      if (wider & ~shape || !(this.shapes & (1 << wider)) || (!(wider & 2) && isPrivateId(predicate))) continue;
      const table = this.get(wider & 1 ? subject : ANY, wider & 2 ? predicate : ANY, wider & 4 ? object : ANY, false);
      if (table) return table;
    }
    return undefined;
  }

  deletePredicate(predicate: TermId): void {
    this.byPredicate.delete(predicate);
  }

  clear(): void {
    this.byPredicate.clear();
    this.shapes = 0;
  }
}

/** The complete tables, with what each predicate's tables were worked out from. */
export class TableStore extends TableMap {
  /** For each predicate, or `ANY`, the predicates of the goals that looked at it. */
  private readonly readers = new Map<TermId, Set<TermId>>();

  noteRead(reader: TermId, predicate: TermId): void {
    if (!this.readers.get(predicate)?.add(reader)) this.readers.set(predicate, new Set([reader]));
  }

  /** Discards the tables that a change to these predicates' facts or clauses can affect. */
  discard(predicates: ReadonlySet<TermId>): void {
    if (predicates.has(ANY)) return this.clear();
    const affected = new Set([...predicates, ANY]);
    for (const predicate of affected) {
      this.deletePredicate(predicate);
      for (const reader of this.readers.get(predicate) ?? []) affected.add(reader);
    }
  }
}
