import { hashIds, KIND_BITS, resized, type TermId } from '../terms/ids.js';

// A slot of the hash table. COUNT is 0 in a free one.
const KEY = 0;
const LAST = 1;
const COUNT = 2;
const SLOT_WIDTH = 3;

// A link of a chain. The last link's NEXT is the negated first link, so that one slot reaches both ends.
export const LINK_ROW = 0;
export const LINK_NEXT = 1;
const LINK_WIDTH = 2;

/**
 * Maps a term to a chain of rows, oldest first. Walk it with
 * `for (let link = index.first(key); link > 0; link = index.links[link + LINK_NEXT])`,
 * reading `links` afresh after anything that may have appended.
 */
export class ChainIndex {
  links: Int32Array;
  private end = LINK_WIDTH;
  private slots: Int32Array = new Int32Array(4 * SLOT_WIDTH);
  private mask = 3;
  private keys = 0;

  /** @param rows How many rows to make room for. */
  constructor(rows = 0) {
    this.links = new Int32Array((rows + (rows >> 6) + 4) * LINK_WIDTH);
  }

  /** The chain's first link, or 0. */
  first(key: TermId): number {
    const last = this.slots[this.slotOf(key) + LAST];
    return last === 0 ? 0 : -this.links[last + LINK_NEXT];
  }

  /** How many rows were ever appended under the key. */
  count(key: TermId): number {
    return this.slots[this.slotOf(key) + COUNT];
  }

  append(key: TermId, row: number): void {
    const link = this.end;
    if (link === this.links.length) this.links = resized(this.links, link * 2);
    this.end += LINK_WIDTH;
    const { links, slots } = this;
    const slot = this.slotOf(key);
    const last = slots[slot + LAST];
    links[link + LINK_ROW] = row;
    slots[slot + LAST] = link;
    if (slots[slot + COUNT]++ > 0) {
      links[link + LINK_NEXT] = links[last + LINK_NEXT];
      links[last + LINK_NEXT] = link;
      return;
    }
    links[link + LINK_NEXT] = -link;
    slots[slot + KEY] = key;
    if (++this.keys * 3 > this.mask * 2) this.rehash();
  }

  /**
   * Takes `link` out of its chain, given the link before it or 0. A chain keeps its last link.
   * The link still points onwards, so a walk that stands on it goes on unharmed.
   */
  unlink(key: TermId, previous: number, link: number): void {
    const next = this.links[link + LINK_NEXT];
    if (next < 0) return;
    if (previous > 0) this.links[previous + LINK_NEXT] = next;
    else this.links[this.slots[this.slotOf(key) + LAST] + LINK_NEXT] = -next;
  }

  /** Gives back the room that growth left over, but for a margin. */
  trim(): void {
    const wanted = this.end + ((this.end >> 7) + 8) * LINK_WIDTH;
    if (wanted < this.links.length) this.links = resized(this.links, wanted);
  }

  /** Terms that were met together are asked for together, so each four neighbours get neighbouring slots. */
  private slotOf(key: TermId): number {
    const { slots, mask } = this;
    let slot = (hashIds(key >> (KIND_BITS + 2), 0, 0) + (key >> KIND_BITS)) & mask;
    while (slots[slot * SLOT_WIDTH + KEY] !== key && slots[slot * SLOT_WIDTH + COUNT] !== 0) slot = (slot + 1) & mask;
    return slot * SLOT_WIDTH;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    this.mask = this.mask * 2 + 1;
    for (let from = 0; from < old.length; from += SLOT_WIDTH) {
      if (old[from + COUNT] === 0) continue;
      const to = this.slotOf(old[from + KEY]);
      slots[to + KEY] = old[from + KEY];
      slots[to + LAST] = old[from + LAST];
      slots[to + COUNT] = old[from + COUNT];
    }
  }
}
