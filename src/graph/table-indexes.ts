import { indexOf, resized, type TermId } from '../terms/ids.js';
import { ChainIndex } from './chain-index.js';
import { DELETED, OBJECT, PREDICATE, type RowId, STATE, SUBJECT, WIDTH } from './rows.js';
import type { TripleTable } from './triple-table.js';

/** The rows of one predicate, oldest first. */
export class Relation {
  rows: Int32Array = new Int32Array(4);
  length = 0;
  /** Roughly how many of `rows` are deleted. */
  dead = 0;
  bySubject: ChainIndex | undefined = undefined;
  byObject: ChainIndex | undefined = undefined;
  /** How many rows were walked for want of either index. */
  walked = 0;

  constructor(readonly predicate: TermId) {}

  append(row: RowId): void {
    if (this.length === this.rows.length) this.rows = resized(this.rows, this.length * 2);
    this.rows[this.length++] = row;
  }

  /** How many of its rows are no younger than `limit`. */
  countUpTo(limit: RowId): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.rows[middle] <= limit) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const RECENT_RELATIONS = 64;
/** What a walk costs before its first row, in rows. */
const WALK_OVERHEAD = 4;

/**
 * The indexes of one layer of a table, by value id. Each is built when it first pays and kept up from then on, so a table
 * spends time and memory only on the questions that it is asked.
 */
export class TableIndexes {
  private relations: Map<TermId, Relation> | undefined = undefined;
  /** In front of `relations`, since every row and every join looks one up. */
  private readonly recent = new Array<Relation | undefined>(RECENT_RELATIONS).fill(undefined);
  private subjects: ChainIndex | undefined = undefined;
  private objects: ChainIndex | undefined = undefined;

  constructor(private readonly table: TripleTable) {}

  relation(predicate: TermId): Relation | undefined {
    const cell = indexOf(predicate) & (RECENT_RELATIONS - 1);
    const recent = this.recent[cell];
    if (recent !== undefined && recent.predicate === predicate) return recent;
    const relation = (this.relations ?? this.buildRelations()).get(predicate);
    if (relation !== undefined) this.recent[cell] = relation;
    return relation;
  }

  /** All rows by their subject or their object. */
  whole(field: number): ChainIndex {
    return field === SUBJECT
      ? (this.subjects ??= this.buildWhole(SUBJECT))
      : (this.objects ??= this.buildWhole(OBJECT));
  }

  /** A relation's rows by their subject or their object. */
  within(relation: Relation, field: number): ChainIndex {
    const known = field === SUBJECT ? relation.bySubject : relation.byObject;
    if (known !== undefined) return known;
    const { rows, offset, dictionary } = this.table;
    const index = new ChainIndex(relation.length);
    for (let position = 0; position < relation.length; position++) {
      const row = relation.rows[position];
      const at = (row - offset) * WIDTH;
      if (!(rows[at + STATE] & DELETED)) index.append(dictionary.valueId(rows[at + field]), row);
    }
    return field === SUBJECT ? (relation.bySubject = index) : (relation.byObject = index);
  }

  /** As `within`, or undefined while all walks over the relation's rows up to `limit` come to less than one over all. */
  withinIfDue(relation: Relation, field: number, limit: RowId): ChainIndex | undefined {
    const known = field === SUBJECT ? relation.bySubject : relation.byObject;
    if (known !== undefined) return known;
    const older = relation.countUpTo(limit);
    if (older === 0 || (relation.walked += older + WALK_OVERHEAD) < relation.length) return undefined;
    return this.within(relation, field);
  }

  add(row: RowId, subject: TermId, predicate: TermId, object: TermId): void {
    this.subjects?.append(subject, row);
    this.objects?.append(object, row);
    if (this.relations === undefined) return;
    const relation = this.relation(predicate) ?? this.newRelation(predicate);
    relation.append(row);
    relation.bySubject?.append(subject, row);
    relation.byObject?.append(object, row);
  }

  /** A row with this predicate was deleted. */
  noteDeleted(predicate: TermId): void {
    const relation = this.relations?.get(predicate);
    if (!relation || ++relation.dead * 2 < relation.length + 32) return;
    const live = relation.rows.subarray(0, relation.length).filter((row) => !this.table.isDeleted(row));
    // Concealed rows go too, and are still to be reported.
    relation.dead -= relation.length - live.length;
    relation.rows = resized(live, live.length + 4);
    relation.length = live.length;
  }

  trim(): void {
    this.subjects?.trim();
    this.objects?.trim();
    for (const relation of this.relations?.values() ?? []) {
      const wanted = relation.length + (relation.length >> 6) + 64;
      if (wanted < relation.rows.length) relation.rows = resized(relation.rows, wanted);
      relation.bySubject?.trim();
      relation.byObject?.trim();
    }
  }

  private newRelation(predicate: TermId): Relation {
    const relation = new Relation(predicate);
    this.relations!.set(predicate, relation);
    return relation;
  }

  private buildRelations(): Map<TermId, Relation> {
    const relations = (this.relations = new Map());
    const { rows, offset, end, dictionary } = this.table;
    for (let row = offset, at = 0; row < end; row++, at += WIDTH) {
      if (rows[at + STATE] & DELETED) continue;
      const predicate = dictionary.valueId(rows[at + PREDICATE]);
      (this.relation(predicate) ?? this.newRelation(predicate)).append(row);
    }
    return relations;
  }

  private buildWhole(field: number): ChainIndex {
    const { rows, offset, end, dictionary } = this.table;
    const index = new ChainIndex(end - offset);
    for (let row = offset, at = 0; row < end; row++, at += WIDTH) {
      if (!(rows[at + STATE] & DELETED)) index.append(dictionary.valueId(rows[at + field]), row);
    }
    return index;
  }
}
