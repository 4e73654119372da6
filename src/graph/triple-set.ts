import { hashIds, type TermId } from '../terms/ids.js';

/** Up to so many integers, a scan beats a hash table. */
const SCANNED = 24;

/** A set of id triples in the order of their arrival. It is light while small, so there can be millions. */
export class TripleSet {
  /** Subject, predicate and object of each triple in turn. */
  readonly ids: TermId[] = [];
  /** Open addressing over positions in `ids`, plus one. */
  private slots: Int32Array | undefined = undefined;

  get size(): number {
    return this.ids.length / 3;
  }

  has(subject: TermId, predicate: TermId, object: TermId): boolean {
    const { ids, slots } = this;
    if (slots) return slots[this.slotOf(slots, subject, predicate, object)] !== 0;
    for (let at = 0; at < ids.length; at += 3) {
      if (ids[at + 2] === object && ids[at] === subject && ids[at + 1] === predicate) return true;
    }
    return false;
  }

  /** Whether it was new. */
  add(subject: TermId, predicate: TermId, object: TermId): boolean {
    const { ids, slots } = this;
    if (slots) {
      const slot = this.slotOf(slots, subject, predicate, object);
      if (slots[slot] !== 0) return false;
      slots[slot] = ids.length + 1;
    } else if (this.has(subject, predicate, object)) {
      return false;
    }
    ids.push(subject, predicate, object);
    if (slots ? ids.length * 2 > slots.length * 3 : ids.length > SCANNED) this.rehash(slots ? slots.length * 4 : 64);
    return true;
  }

  private slotOf(slots: Int32Array, subject: TermId, predicate: TermId, object: TermId): number {
    const { ids } = this;
    const mask = slots.length - 1;
    let slot = hashIds(subject, predicate, object) & mask;
    for (let at = slots[slot]; at !== 0; at = slots[(slot = (slot + 1) & mask)]) {
      if (ids[at + 1] === object && ids[at - 1] === subject && ids[at] === predicate) break;
    }
    return slot;
  }

  private rehash(length: number): void {
    const { ids } = this;
    const slots = (this.slots = new Int32Array(length));
    for (let at = 0; at < ids.length; at += 3) {
      let slot = hashIds(ids[at], ids[at + 1], ids[at + 2]) & (length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (length - 1);
      slots[slot] = at + 1;
    }
  }
}
