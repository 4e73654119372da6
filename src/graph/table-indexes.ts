import { IdMap } from '../terms/id-map.js';
import { ANY, resized, type TermId } from '../terms/ids.js';
import { ChainIndex } from './chain-index.js';
import { DELETED, OBJECT, PREDICATE, type RowId, STATE, SUBJECT, WIDTH } from './rows.js';
import type { TripleTable } from './triple-table.js';

/** The rows of one predicate, oldest first. */
export class Relation {
  rows: Int32Array = new Int32Array(16);
  length = 0;
  /** Roughly how many of `rows` are deleted. */
  dead = 0;
  bySubject: ChainIndex | undefined = undefined;
  byObject: ChainIndex | undefined = undefined;
  /** How many rows were walked for want of either index. */
  walked = 0;

  constructor(readonly predicate: TermId) {}

  append(row: RowId): void {
    if (this.length === this.rows.length) this.grow(2);
    this.rows[this.length++] = row;
  }

  grow(factor: number): void {
    this.rows = resized(this.rows, Math.ceil(this.length * Math.max(factor, 1.5)));
  }

  /** How many of its rows are no younger than `limit`. */
  countUpTo(limit: RowId): number {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.rows[middle] <= limit) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** What a walk costs before its first row, in rows. */
const WALK_OVERHEAD = 4;

/**
 * The indexes of one layer of a table, by value id. Each is built when it first pays and kept up from then on, so a table
 * spends time and memory only on the questions that it is asked.
 */
export class TableIndexes {
  private byPredicate: IdMap<Relation> | undefined = undefined;
  private readonly relations: Relation[] = [];
  private subjects: ChainIndex | undefined = undefined;
  private objects: ChainIndex | undefined = undefined;

  constructor(private readonly table: TripleTable) {}

  relation(predicate: TermId): Relation | undefined {
    return (this.byPredicate ?? this.buildRelations()).get(predicate);
  }

  /** The predicate's relation, although it may have no row yet. It is the same for as long as these indexes last. */
  lasting(predicate: TermId): Relation {
    return this.relation(predicate) ?? this.newRelation(predicate);
  }

  /** All rows by their subject or their object. */
  whole(field: number): ChainIndex {
    const count = this.table.end - this.table.offset;
    return field === SUBJECT
      ? (this.subjects ??= this.build(SUBJECT, count))
      : (this.objects ??= this.build(OBJECT, count));
  }

  /** A relation's rows by their subject or their object. */
  within(relation: Relation, field: number): ChainIndex {
    const known = field === SUBJECT ? relation.bySubject : relation.byObject;
    if (known !== undefined) return known;
    const index = this.build(field, relation.length, relation.rows);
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
    if (this.byPredicate === undefined) return;
    const relation = this.lasting(predicate);
    relation.append(row);
    relation.bySubject?.append(subject, row);
    relation.byObject?.append(object, row);
  }

  /** A row with this predicate was deleted. */
  noteDeleted(predicate: TermId): void {
    const relation = this.byPredicate?.get(predicate);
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
    for (const relation of this.relations) {
      const wanted = relation.length + (relation.length >> 6) + 64;
      if (wanted < relation.rows.length) relation.rows = resized(relation.rows, wanted);
      relation.bySubject?.trim();
      relation.byObject?.trim();
    }
  }

  private newRelation(predicate: TermId): Relation {
    const relation = new Relation(predicate);
    this.relations.push(relation);
    return this.byPredicate!.add(predicate, relation);
  }

  private buildRelations(): IdMap<Relation> {
    const byPredicate = (this.byPredicate = new IdMap());
    const { rows, offset, end, dictionary } = this.table;
    let predicate = ANY;
    let relation: Relation | undefined;
    for (let row = offset, at = 0; row < end; row++, at += WIDTH) {
      if (rows[at + STATE] & DELETED) continue;
      if (rows[at + PREDICATE] !== predicate)
        relation = this.lasting(dictionary.valueId((predicate = rows[at + PREDICATE])));
      // The share of the rows so far that a relation has tells roughly how many it will get.
      if (relation!.length === relation!.rows.length) relation!.grow(Math.min(16, (end - offset) / (row - offset + 1)));
      relation!.append(row);
    }
    return byPredicate;
  }

  /** An index over so many rows: those listed, or else the first of the layer. */
  private build(field: number, count: number, listed?: Int32Array): ChainIndex {
    const { rows, offset, dictionary } = this.table;
    const index = new ChainIndex(count);
    let keys = 0;
    let greatest = ANY;
    for (let position = 0; position < count; position++) {
      const key = rows[(listed === undefined ? position : listed[position] - offset) * WIDTH + field];
      // Terms get their ids as they are read, so this often counts most keys, and it never counts one twice.
      if (key <= greatest) continue;
      keys++;
      greatest = key;
    }
    index.expect(keys, greatest);
    for (let position = 0; position < count; position++) {
      const row = listed === undefined ? offset + position : listed[position];
      const at = (row - offset) * WIDTH;
      if (!(rows[at + STATE] & DELETED)) index.append(dictionary.valueId(rows[at + field]), row);
    }
    return index;
  }
}
