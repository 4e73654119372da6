import { hashTriple, PROBE_STEP, resized, type TermId } from '../terms/ids.js';

/** Up to so many triples, a scan beats a hash table, and V8 keeps their ids on its heap, where they are cheap to allocate. */
const SCANNED = 5;
const NO_IDS: Int32Array = new Int32Array(0);

/** A set of id triples in the order of their arrival. It is light while small, so there can be millions. */
export class TripleSet {
  /** Subject, predicate and object of each triple in turn, up to `end`. It is replaced as it grows. */
  cells: Int32Array = NO_IDS;
  end = 0;
  size = 0;
  /** Open addressing. A slot holds a triple's number, from 1, in the bits that choose a slot, and its hash above. */
  private slots: Int32Array = NO_IDS;

  /** A copy of the part of `cells` that is in use. */
  get ids(): Int32Array {
    return this.cells.slice(0, this.end);
  }

  has(subject: TermId, predicate: TermId, object: TermId): boolean {
    if (this.size <= SCANNED) return this.scan(subject, predicate, object);
    return this.slots[this.slotOf(hashTriple(subject, predicate, object), subject, predicate, object)] !== 0;
  }

  /** Whether it was new. */
  add(subject: TermId, predicate: TermId, object: TermId): boolean {
    const { size, end } = this;
    if (size > SCANNED) {
      const { slots } = this;
      const hash = hashTriple(subject, predicate, object);
      const slot = this.slotOf(hash, subject, predicate, object);
      if (slots[slot] !== 0) return false;
      slots[slot] = (hash & -slots.length) | (size + 1);
    } else if (this.scan(subject, predicate, object)) {
      return false;
    }
    if (end === this.cells.length) this.cells = resized(this.cells, 3 * (size === 0 ? SCANNED : roomFor(size)));
    const { cells } = this;
    cells[end] = subject;
    cells[end + 1] = predicate;
    cells[end + 2] = object;
    this.end = end + 3;
    this.size = size + 1;
    if (size >= SCANNED && size * 2 >= this.slots.length) this.rehash(2 * roomFor(size));
    return true;
  }

  private scan(subject: TermId, predicate: TermId, object: TermId): boolean {
    const { cells, end } = this;
    for (let at = 0; at < end; at += 3) {
      if (cells[at + 2] === object && cells[at] === subject && cells[at + 1] === predicate) return true;
    }
    return false;
  }

  private slotOf(hash: number, subject: TermId, predicate: TermId, object: TermId): number {
    const { cells, slots } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry = slots[slot]; entry !== 0; entry = slots[(slot = (slot + PROBE_STEP) & mask)]) {
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const at = ((entry & mask) - 1) * 3;
      if (cells[at + 2] === object && cells[at] === subject && cells[at + 1] === predicate) break;
    }
    return slot;
  }

  private rehash(length: number): void {
    const { cells, end } = this;
    const slots = (this.slots = new Int32Array(length));
    for (let at = 0, number = 1; at < end; at += 3, number++) {
      const hash = hashTriple(cells[at], cells[at + 1], cells[at + 2]);
      let slot = hash & (length - 1);
      while (slots[slot] !== 0) slot = (slot + PROBE_STEP) & (length - 1);
      slots[slot] = (hash & -length) | number;
    }
  }
}

/** How many triples a full set makes room for next. */
function roomFor(size: number): number {
  return size === SCANNED ? 16 : size * (size < 2 ** 20 ? 4 : 2);
}
