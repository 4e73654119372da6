import type { Dictionary } from '../terms/dictionary.js';
import { ANY, hashIds, indexOf, isLiteralId, resized, type TermId } from '../terms/ids.js';
import { ChainIndex, LINK_NEXT, LINK_ROW } from './chain-index.js';

/** A row's number, counted through all layers from 1. Rows are only appended, so it also tells age. */
export type RowId = number;
export const NO_ROW: RowId = 0;

// A row.
export const SUBJECT = 0;
export const PREDICATE = 1;
export const OBJECT = 2;
/** `DELETED`, and above it whatever the table's owner keeps about the row. */
export const STATE = 3;
export const WIDTH = 4;

export const DELETED = 1;

// Which indexes hold a predicate's rows.
const BY_SUBJECT = 1;
const BY_OBJECT = 2;

/** The first key of the chains that hold all rows of one subject, predicate or object. Term ids are positive. */
const WHOLE = -1;

/**
 * Triples as rows of term ids. Rows hold terms as they were written; the hash and the indexes go by value id.
 *
 * An index is built when a pattern first needs it, predicate by predicate, and kept up from then on, so a table pays
 * only for the questions that it is asked. A deleted row stays where it is, flagged, until `compact`.
 *
 * A table may be a layer over a parent, whose rows must not change afterwards. `rows` and the indexes hold this layer
 * alone, at `(row - offset) * WIDTH`.
 */
export class TripleTable {
  rows: Int32Array = new Int32Array(4 * WIDTH);
  /** The first row of this layer. */
  readonly offset: RowId;
  /** The row that the next triple gets. */
  end: RowId;
  deletedRows = 0;

  /** Open addressing over the rows that are not deleted. */
  private slots: Int32Array = new Int32Array(16);
  private predicates?: ChainIndex;
  private subjects?: ChainIndex;
  private objects?: ChainIndex;
  private subjectPairs = new ChainIndex();
  private objectPairs = new ChainIndex();
  private readonly paired = new Map<TermId, number>();

  constructor(
    readonly dictionary: Dictionary,
    readonly parent?: TripleTable,
  ) {
    this.offset = this.end = parent?.end ?? 1;
  }

  /** The number of triples, in all layers. */
  get size(): number {
    return this.end - this.offset - this.deletedRows + (this.parent?.size ?? 0);
  }

  /** One field of a row in any layer. */
  get(row: RowId, field: number): number {
    return row >= this.offset ? this.rows[(row - this.offset) * WIDTH + field] : this.parent!.get(row, field);
  }

  isDeleted(row: RowId): boolean {
    return (this.get(row, STATE) & DELETED) !== 0;
  }

  /** The row with exactly these terms, in any layer, or `NO_ROW`. */
  rowOf(subject: TermId, predicate: TermId, object: TermId): RowId {
    const row = this.slots[this.slotOf(subject, predicate, object)];
    return row === NO_ROW && this.parent ? this.inheritedRow(subject, predicate, object) : row;
  }

  /** The triple's row. It is new, with a `STATE` of 0, if `end` has moved. */
  insert(subject: TermId, predicate: TermId, object: TermId): RowId {
    const slot = this.slotOf(subject, predicate, object);
    if (this.slots[slot] !== NO_ROW) return this.slots[slot];
    const inherited = this.parent ? this.inheritedRow(subject, predicate, object) : NO_ROW;
    if (inherited !== NO_ROW) return inherited;

    const row = this.end++;
    const at = (row - this.offset) * WIDTH;
    if (at === this.rows.length) this.rows = resized(this.rows, at + ((at >> 3) + 16) * WIDTH);
    const { rows } = this;
    rows[at + SUBJECT] = subject;
    rows[at + PREDICATE] = predicate;
    rows[at + OBJECT] = object;
    this.slots[slot] = row;
    if ((row - this.offset - this.deletedRows) * 2 > this.slots.length) this.rehash(this.slots.length * 2);
    this.index(row, subject, predicate, object);
    return row;
  }

  /** Takes a row of this layer out of every cursor's sight. `rowOf` finds it until `delete`, which must come before any `insert`. */
  conceal(row: RowId): void {
    this.rows[(row - this.offset) * WIDTH + STATE] |= DELETED;
  }

  /** Deletes a live or concealed row of this layer. */
  delete(row: RowId): void {
    const { slots, rows } = this;
    const mask = slots.length - 1;
    const at = (row - this.offset) * WIDTH;
    let hole = this.slotOf(rows[at + SUBJECT], rows[at + PREDICATE], rows[at + OBJECT]);
    // Close the hole with every later entry of the run that would otherwise be cut off from its home slot.
    for (let slot = (hole + 1) & mask; slots[slot] !== NO_ROW; slot = (slot + 1) & mask) {
      if (((slot - this.hashOfRow(slots[slot])) & mask) >= ((slot - hole) & mask)) {
        slots[hole] = slots[slot];
        hole = slot;
      }
    }
    slots[hole] = NO_ROW;
    rows[at + STATE] |= DELETED;
    this.deletedRows++;
  }

  /** The first row after `after`, in this layer, that has these value ids; or `NO_ROW`. */
  nextSpelling(subject: TermId, predicate: TermId, object: TermId, after: RowId): RowId {
    const { slots, rows, dictionary } = this;
    const mask = slots.length - 1;
    let found = NO_ROW;
    for (let slot = hashIds(subject, predicate, object) & mask; slots[slot] !== NO_ROW; slot = (slot + 1) & mask) {
      const row = slots[slot];
      if (row <= after || (found !== NO_ROW && row > found)) continue;
      const at = (row - this.offset) * WIDTH;
      if (
        !(rows[at + STATE] & DELETED) &&
        dictionary.valueId(rows[at + SUBJECT]) === subject &&
        dictionary.valueId(rows[at + OBJECT]) === object &&
        dictionary.valueId(rows[at + PREDICATE]) === predicate
      ) {
        if (!isLiteralId(subject | predicate | object)) return row;
        found = row;
      }
    }
    return found;
  }

  /** The index whose chain under `(predicate, subject)` holds this layer's rows with those value ids. */
  bySubject(predicate: TermId): ChainIndex {
    this.pair(predicate, BY_SUBJECT);
    return this.subjectPairs;
  }

  /** As `bySubject`, under `(predicate, object)`. */
  byObject(predicate: TermId): ChainIndex {
    this.pair(predicate, BY_OBJECT);
    return this.objectPairs;
  }

  /** The index that serves a pattern with one or two value ids. Its key is `firstKey` and `secondKey`. */
  indexFor(subject: TermId, predicate: TermId, object: TermId): ChainIndex {
    if (predicate === ANY) {
      return subject === ANY ? (this.objects ??= this.whole(OBJECT)) : (this.subjects ??= this.whole(SUBJECT));
    }
    if (subject !== ANY) return this.bySubject(predicate);
    return object !== ANY ? this.byObject(predicate) : (this.predicates ??= this.whole(PREDICATE));
  }

  /** At least the number of rows that match the value ids, in all layers. */
  estimate(subject: TermId, predicate: TermId, object: TermId): number {
    let count;
    if (subject === ANY && predicate === ANY && object === ANY) return this.size;
    if (subject !== ANY && predicate !== ANY && object !== ANY) {
      count = this.nextSpelling(subject, predicate, object, NO_ROW) === NO_ROW ? 0 : 1;
    } else {
      const index = this.indexFor(subject, predicate, object);
      count = index.count(firstKey(subject, predicate, object), secondKey(subject, predicate, object));
    }
    return count + (this.parent?.estimate(subject, predicate, object) ?? 0);
  }

  /** A table with the same rows, each with the given state. This one must be a single layer. */
  copy(state: number, dictionary: Dictionary = this.dictionary): TripleTable {
    const copy = new TripleTable(dictionary);
    const used = (this.end - this.offset) * WIDTH;
    const rows = (copy.rows = new Int32Array(used + (used >> 3) * WIDTH + 16 * WIDTH));
    rows.set(this.rows.subarray(0, used));
    for (let at = STATE; at < used; at += WIDTH) rows[at] |= state;
    copy.slots = this.slots.slice();
    copy.end = this.end;
    copy.deletedRows = this.deletedRows;
    return copy;
  }

  /** Makes room for so many more rows, which spares a bulk load the growth by steps. */
  reserve(count: number): void {
    const wanted = this.end - this.offset + count;
    if (wanted * WIDTH > this.rows.length) this.rows = resized(this.rows, wanted * WIDTH);
    if (wanted * 2 > this.slots.length) this.rehash(2 ** Math.ceil(Math.log2(wanted * 2)));
  }

  /** Whether deleted rows take up more of this layer than live ones. */
  get isSparse(): boolean {
    return this.deletedRows > 1024 && this.deletedRows * 2 > this.end - this.offset;
  }

  /** Drops the deleted rows and keeps the order. Returns each old row's new number, at `row - offset`. */
  compact(): Int32Array {
    const { rows, offset } = this;
    const moved = new Int32Array(this.end - offset);
    let kept = 0;
    for (let from = 0; from < moved.length; from++) {
      if (rows[from * WIDTH + STATE] & DELETED) continue;
      rows.copyWithin(kept * WIDTH, from * WIDTH, (from + 1) * WIDTH);
      moved[from] = offset + kept++;
    }
    this.rows = resized(rows.subarray(0, kept * WIDTH), (kept + 16) * WIDTH);
    this.end = offset + kept;
    this.deletedRows = 0;
    this.rehash(2 ** Math.ceil(Math.log2(kept * 2 + 16)));
    this.predicates = this.subjects = this.objects = undefined;
    this.subjectPairs = new ChainIndex();
    this.objectPairs = new ChainIndex();
    this.paired.clear();
    return moved;
  }

  /** Gives back the room that growth left over, but for a margin that spares small updates a copy. */
  trim(): void {
    const used = this.end - this.offset;
    if (used < 65536) return;
    const wanted = (used + (used >> 6)) * WIDTH;
    if (wanted < this.rows.length) this.rows = resized(this.rows, wanted);
    for (const index of [this.predicates, this.subjects, this.objects, this.subjectPairs, this.objectPairs]) {
      index?.trim();
    }
  }

  private inheritedRow(subject: TermId, predicate: TermId, object: TermId): RowId {
    const parent = this.parent!;
    const isKnown = indexOf(Math.max(subject, predicate, object)) < parent.dictionary.size;
    return isKnown ? parent.rowOf(subject, predicate, object) : NO_ROW;
  }

  private slotOf(subject: TermId, predicate: TermId, object: TermId): number {
    const { slots, rows, offset } = this;
    const mask = slots.length - 1;
    let slot = this.hashOf(subject, predicate, object) & mask;
    for (let row = slots[slot]; row !== NO_ROW; row = slots[(slot = (slot + 1) & mask)]) {
      const at = (row - offset) * WIDTH;
      if (rows[at + SUBJECT] === subject && rows[at + OBJECT] === object && rows[at + PREDICATE] === predicate) break;
    }
    return slot;
  }

  private hashOf(subject: TermId, predicate: TermId, object: TermId): number {
    const { dictionary } = this;
    return hashIds(dictionary.valueId(subject), dictionary.valueId(predicate), dictionary.valueId(object));
  }

  private hashOfRow(row: RowId): number {
    const at = (row - this.offset) * WIDTH;
    return this.hashOf(this.rows[at + SUBJECT], this.rows[at + PREDICATE], this.rows[at + OBJECT]);
  }

  private rehash(length: number): void {
    const slots = (this.slots = new Int32Array(length));
    const mask = length - 1;
    for (let row = this.offset; row < this.end; row++) {
      if (this.rows[(row - this.offset) * WIDTH + STATE] & DELETED) continue;
      let slot = this.hashOfRow(row) & mask;
      while (slots[slot] !== NO_ROW) slot = (slot + 1) & mask;
      slots[slot] = row;
    }
  }

  private index(row: RowId, subject: TermId, predicate: TermId, object: TermId): void {
    const { dictionary } = this;
    this.subjects?.append(WHOLE, dictionary.valueId(subject), row);
    this.objects?.append(WHOLE, dictionary.valueId(object), row);
    if (!this.predicates) return;
    const key = dictionary.valueId(predicate);
    this.predicates.append(WHOLE, key, row);
    const paired = this.paired.get(key) ?? 0;
    if (paired & BY_SUBJECT) this.subjectPairs.append(key, dictionary.valueId(subject), row);
    if (paired & BY_OBJECT) this.objectPairs.append(key, dictionary.valueId(object), row);
  }

  private whole(field: number): ChainIndex {
    const index = new ChainIndex();
    const { rows, offset, dictionary } = this;
    index.reserve(rows.length / WIDTH);
    for (let row = offset, at = 0; row < this.end; row++, at += WIDTH) {
      if (!(rows[at + STATE] & DELETED)) index.append(WHOLE, dictionary.valueId(rows[at + field]), row);
    }
    return index;
  }

  private pair(predicate: TermId, side: number): void {
    const paired = this.paired.get(predicate) ?? 0;
    if (paired & side) return;
    const predicates = (this.predicates ??= this.whole(PREDICATE));
    const count = predicates.count(WHOLE, predicate);
    // A frozen layer would otherwise remember every predicate that the layers above it ask for.
    if (count === 0) return;
    this.paired.set(predicate, paired | side);
    const [index, field] = side === BY_SUBJECT ? [this.subjectPairs, SUBJECT] : [this.objectPairs, OBJECT];
    index.reserve(count);
    const { links } = predicates;
    for (let link = predicates.first(WHOLE, predicate); link > 0; link = links[link + LINK_NEXT]) {
      const row = links[link + LINK_ROW];
      const at = (row - this.offset) * WIDTH;
      if (!(this.rows[at + STATE] & DELETED))
        index.append(predicate, this.dictionary.valueId(this.rows[at + field]), row);
    }
  }
}

/** With `secondKey`, the key of a pattern's chain in `indexFor`. */
export function firstKey(subject: TermId, predicate: TermId, object: TermId): number {
  return predicate !== ANY && (subject !== ANY || object !== ANY) ? predicate : WHOLE;
}

export function secondKey(subject: TermId, predicate: TermId, object: TermId): number {
  return subject || object || predicate;
}
