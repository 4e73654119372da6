import { hashTriple, type TermId } from '../terms/ids.js';

/** Up to so many integers, a scan beats a hash table. */
const SCANNED = 24;

/** A set of id triples in the order of their arrival. It is light while small, so there can be millions. */
export class TripleSet {
  /** Subject, predicate and object of each triple in turn. */
  readonly ids: TermId[] = [];
  /** Open addressing. A slot holds a triple's number, from 1, in the bits that choose a slot, and its hash above. */
  private slots: Int32Array | undefined = undefined;
  size = 0;

  has(subject: TermId, predicate: TermId, object: TermId): boolean {
    const { ids, slots } = this;
    if (slots)
      return slots[this.slotOf(slots, hashTriple(subject, predicate, object), subject, predicate, object)] !== 0;
    for (let at = 0; at < ids.length; at += 3) {
      if (ids[at + 2] === object && ids[at] === subject && ids[at + 1] === predicate) return true;
    }
    return false;
  }

  /** Whether it was new. */
  add(subject: TermId, predicate: TermId, object: TermId): boolean {
    const { ids, slots } = this;
    if (slots) {
      const hash = hashTriple(subject, predicate, object);
      const slot = this.slotOf(slots, hash, subject, predicate, object);
      if (slots[slot] !== 0) return false;
      slots[slot] = (hash & -slots.length) | (this.size + 1);
    } else if (this.has(subject, predicate, object)) {
      return false;
    }
    ids.push(subject, predicate, object);
    this.size++;
    if (slots ? this.size * 2 > slots.length : ids.length > SCANNED) this.rehash(slots ? slots.length * 4 : 64);
    return true;
  }

  private slotOf(slots: Int32Array, hash: number, subject: TermId, predicate: TermId, object: TermId): number {
    const { ids } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry = slots[slot]; entry !== 0; entry = slots[(slot = (slot + 1) & mask)]) {
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const at = ((entry & mask) - 1) * 3;
      if (ids[at + 2] === object && ids[at] === subject && ids[at + 1] === predicate) break;
    }
    return slot;
  }

  private rehash(length: number): void {
    const { ids } = this;
    const slots = (this.slots = new Int32Array(length));
    for (let at = 0, number = 1; at < ids.length; at += 3, number++) {
      const hash = hashTriple(ids[at], ids[at + 1], ids[at + 2]);
      let slot = hash & (length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (length - 1);
      slots[slot] = (hash & -length) | number;
    }
  }
}
