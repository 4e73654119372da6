import type { Dictionary } from '../terms/dictionary.js';
import {
  ANY,
  hashTriple,
  indexOf,
  isLiteralId,
  powerOfTwo,
  PROBE_STEP,
  PROBES_PER_SLOT,
  resized,
  type TermId,
} from '../terms/ids.js';
import { DELETED, NO_ROW, OBJECT, PREDICATE, type RowId, STATE, SUBJECT, WIDTH } from './rows.js';
import { TableIndexes } from './table-indexes.js';

export * from './rows.js';

const FREE = 0;

/**
 * Triples as rows of term ids. Rows hold terms as they were written; the hash and the indexes go by value id.
 * A deleted row stays where it is, flagged, until `compact`.
 *
 * A table may be a layer over a parent, whose rows must not change afterwards. `rows` and `indexes` hold this layer
 * alone, at `(row - offset) * WIDTH`.
 */
export class TripleTable {
  rows: Int32Array = new Int32Array(4 * WIDTH);
  /** The first row of this layer. */
  readonly offset: RowId;
  /** The row that the next triple gets. */
  end: RowId;
  deletedRows = 0;
  indexes: TableIndexes = new TableIndexes(this);

  /**
   * Open addressing over the rows that are not deleted. A slot holds the row's place in this layer, from 1, under
   * `placeMask`, and the high bits of its hash above. So a probe reads no row but the one that it is after.
   */
  private slots: Int32Array = new Int32Array(16);
  private placeMask = 63;

  /** @param newState The `STATE` that a row starts with. */
  constructor(
    readonly dictionary: Dictionary,
    readonly parent?: TripleTable,
    private readonly newState = 0,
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
    const entry = this.slots[this.slotOf(this.hashOf(subject, predicate, object), subject, predicate, object)];
    if (entry !== FREE) return this.rowIn(entry);
    return this.parent ? this.inheritedRow(subject, predicate, object) : NO_ROW;
  }

  /** The triple's row. It is new if `end` has moved. */
  insert(subject: TermId, predicate: TermId, object: TermId): RowId {
    const hash = this.hashOf(subject, predicate, object);
    const slot = this.slotOf(hash, subject, predicate, object);
    if (this.slots[slot] !== FREE) return this.rowIn(this.slots[slot]);
    const inherited = this.parent ? this.inheritedRow(subject, predicate, object) : NO_ROW;
    if (inherited !== NO_ROW) return inherited;

    const row = this.end++;
    const count = this.end - this.offset;
    const at = (count - 1) * WIDTH;
    if (at === this.rows.length)
      this.rows = resized(this.rows, (count < 2 ** 22 ? count * 2 : count + (count >> 1)) * WIDTH);
    const { rows, dictionary } = this;
    rows[at + SUBJECT] = subject;
    rows[at + PREDICATE] = predicate;
    rows[at + OBJECT] = object;
    rows[at + STATE] = this.newState;
    this.slots[slot] = (hash & ~this.placeMask) | count;
    if ((count - this.deletedRows) * 2 > this.slots.length || count === this.placeMask) {
      this.rehash(this.slots.length * (count < 2 ** 18 ? 4 : 2));
    }
    this.indexes.add(row, dictionary.valueId(subject), dictionary.valueId(predicate), dictionary.valueId(object));
    return row;
  }

  /** Takes a row of this layer out of every cursor's sight. `rowOf` finds it until `delete`, which must precede any `insert`. */
  conceal(row: RowId): void {
    this.rows[(row - this.offset) * WIDTH + STATE] |= DELETED;
  }

  /** Deletes a live or concealed row of this layer. */
  delete(row: RowId): void {
    const { slots, rows } = this;
    const mask = slots.length - 1;
    const at = (row - this.offset) * WIDTH;
    let hole = this.slotOf(this.hashOfRow(row), rows[at + SUBJECT], rows[at + PREDICATE], rows[at + OBJECT]);
    // Close the hole with every later entry of the run that would otherwise be cut off from its home slot.
    for (let slot = (hole + PROBE_STEP) & mask; slots[slot] !== FREE; slot = (slot + PROBE_STEP) & mask) {
      const home = this.hashOfRow(this.rowIn(slots[slot]));
      if ((Math.imul(slot - home, PROBES_PER_SLOT) & mask) >= (Math.imul(slot - hole, PROBES_PER_SLOT) & mask)) {
        slots[hole] = slots[slot];
        hole = slot;
      }
    }
    slots[hole] = FREE;
    this.conceal(row);
    this.deletedRows++;
    this.indexes.noteDeleted(this.dictionary.valueId(rows[at + PREDICATE]));
  }

  /** The first row after `after`, in this layer, that has these value ids; or `NO_ROW`. */
  nextSpelling(subject: TermId, predicate: TermId, object: TermId, after: RowId): RowId {
    const { slots, rows, dictionary, placeMask } = this;
    const mask = slots.length - 1;
    const hash = hashTriple(subject, predicate, object);
    let found = NO_ROW;
    for (let slot = hash & mask; slots[slot] !== FREE; slot = (slot + PROBE_STEP) & mask) {
      if (((slots[slot] ^ hash) & ~placeMask) !== 0) continue;
      const row = this.rowIn(slots[slot]);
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

  /** At least the number of rows that match the value ids, in all layers. */
  estimate(subject: TermId, predicate: TermId, object: TermId): number {
    if (subject === ANY && predicate === ANY && object === ANY) return this.size;
    return this.estimateHere(subject, predicate, object) + (this.parent?.estimate(subject, predicate, object) ?? 0);
  }

  /** A table with the same rows. This one must be a single layer. */
  copy(dictionary: Dictionary = this.dictionary): TripleTable {
    const copy = new TripleTable(dictionary);
    const used = (this.end - this.offset) * WIDTH;
    // Room that is never written costs no memory, and spares the copy its first growth.
    const rows = (copy.rows = new Int32Array(used * 2 + 16 * WIDTH));
    rows.set(this.rows.subarray(0, used));
    copy.slots = this.slots.slice();
    copy.placeMask = this.placeMask;
    copy.end = this.end;
    copy.deletedRows = this.deletedRows;
    return copy;
  }

  /** Makes room for so many more rows, which spares a bulk load the growth by steps. */
  reserve(count: number): void {
    const wanted = this.end - this.offset + count;
    if (wanted * WIDTH > this.rows.length) this.rows = resized(this.rows, wanted * WIDTH);
    if (wanted * 2 > this.slots.length) this.rehash(powerOfTwo(wanted * 2));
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
    this.rehash(powerOfTwo(kept * 2 + 16));
    this.indexes = new TableIndexes(this);
    return moved;
  }

  /** Gives back the room that growth left over, but for a margin that spares small updates a copy. */
  trim(): void {
    const used = this.end - this.offset;
    if (used < 2 ** 18) return;
    const wanted = (used + (used >> 6)) * WIDTH;
    if (wanted < this.rows.length) this.rows = resized(this.rows, wanted);
    this.indexes.trim();
  }

  private estimateHere(subject: TermId, predicate: TermId, object: TermId): number {
    const { indexes } = this;
    const field = subject !== ANY ? SUBJECT : OBJECT;
    if (predicate === ANY) return indexes.whole(field).count(subject || object);
    if (subject !== ANY && object !== ANY)
      return this.nextSpelling(subject, predicate, object, NO_ROW) === NO_ROW ? 0 : 1;
    const relation = indexes.relation(predicate);
    if (!relation) return 0;
    return subject === ANY && object === ANY
      ? relation.length
      : indexes.within(relation, field).count(subject || object);
  }

  private inheritedRow(subject: TermId, predicate: TermId, object: TermId): RowId {
    const parent = this.parent!;
    const isKnown = indexOf(Math.max(subject, predicate, object)) < parent.dictionary.size;
    return isKnown ? parent.rowOf(subject, predicate, object) : NO_ROW;
  }

  private rowIn(entry: number): RowId {
    return (entry & this.placeMask) + this.offset - 1;
  }

  private slotOf(hash: number, subject: TermId, predicate: TermId, object: TermId): number {
    const { slots, rows, placeMask } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry = slots[slot]; entry !== FREE; entry = slots[(slot = (slot + PROBE_STEP) & mask)]) {
      if (((entry ^ hash) & ~placeMask) !== 0) continue;
      const at = ((entry & placeMask) - 1) * WIDTH;
      if (rows[at + SUBJECT] === subject && rows[at + OBJECT] === object && rows[at + PREDICATE] === predicate) break;
    }
    return slot;
  }

  private hashOf(subject: TermId, predicate: TermId, object: TermId): number {
    const { dictionary } = this;
    return hashTriple(dictionary.valueId(subject), dictionary.valueId(predicate), dictionary.valueId(object));
  }

  private hashOfRow(row: RowId): number {
    const at = (row - this.offset) * WIDTH;
    return this.hashOf(this.rows[at + SUBJECT], this.rows[at + PREDICATE], this.rows[at + OBJECT]);
  }

  private rehash(length: number): void {
    const slots = (this.slots = new Int32Array(length));
    const { offset, end } = this;
    const mask = length - 1;
    const placeMask = (this.placeMask = (Math.min(length * 4, 2 ** 30) - 1) | 0);
    for (let row = offset; row < end; row++) {
      if (this.rows[(row - offset) * WIDTH + STATE] & DELETED) continue;
      const hash = this.hashOfRow(row);
      let slot = hash & mask;
      while (slots[slot] !== FREE) slot = (slot + PROBE_STEP) & mask;
      slots[slot] = (hash & ~placeMask) | (row - offset + 1);
    }
  }
}
