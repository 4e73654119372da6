import { hashIds, resized } from '../terms/ids.js';

// A slot of the hash table. COUNT is 0 in a free one.
const KEY_A = 0;
const KEY_B = 1;
const LAST = 2;
const COUNT = 3;
const SLOT_WIDTH = 4;

// A link of a chain. The last link's NEXT is the negated first link, so that one slot reaches both ends.
export const LINK_ROW = 0;
export const LINK_NEXT = 1;
const LINK_WIDTH = 2;

/**
 * Maps a pair of integers to a chain of rows, oldest first. Walk it with
 * `for (let link = index.first(a, b); link > 0; link = index.links[link + LINK_NEXT])`,
 * reading `links` afresh after anything that may have appended.
 */
export class ChainIndex {
  links: Int32Array = new Int32Array(16);
  private end = LINK_WIDTH;
  private slots: Int32Array = new Int32Array(4 * SLOT_WIDTH);
  private keys = 0;

  /** The chain's first link, or 0. */
  first(a: number, b: number): number {
    const last = this.slots[this.slotOf(a, b) + LAST];
    return last === 0 ? 0 : -this.links[last + LINK_NEXT];
  }

  /** How many rows were ever appended under the key. */
  count(a: number, b: number): number {
    return this.slots[this.slotOf(a, b) + COUNT];
  }

  append(a: number, b: number, row: number): void {
    const link = this.end;
    if (link >= this.links.length) this.reserve(link >> 1);
    this.end += LINK_WIDTH;
    const { links, slots } = this;
    const slot = this.slotOf(a, b);
    const last = slots[slot + LAST];
    links[link + LINK_ROW] = row;
    slots[slot + LAST] = link;
    if (slots[slot + COUNT]++ > 0) {
      links[link + LINK_NEXT] = links[last + LINK_NEXT];
      links[last + LINK_NEXT] = link;
      return;
    }
    links[link + LINK_NEXT] = -link;
    slots[slot + KEY_A] = a;
    slots[slot + KEY_B] = b;
    if (++this.keys * SLOT_WIDTH * 3 > slots.length * 2) this.rehash();
  }

  /**
   * Takes `link` out of its chain, given the link before it or 0. A chain keeps its last link.
   * The link still points onwards, so a walk that stands on it goes on unharmed.
   */
  unlink(a: number, b: number, previous: number, link: number): void {
    const next = this.links[link + LINK_NEXT];
    if (next < 0) return;
    if (previous > 0) this.links[previous + LINK_NEXT] = next;
    else this.links[this.slots[this.slotOf(a, b) + LAST] + LINK_NEXT] = -next;
  }

  /** Makes room for so many more rows. */
  reserve(rows: number): void {
    const needed = this.end + rows * LINK_WIDTH;
    if (needed > this.links.length) this.links = resized(this.links, needed + (this.end >> 2) * LINK_WIDTH);
  }

  /** Gives back the room that growth left over, but for a margin. */
  trim(): void {
    const wanted = this.end + ((this.end >> 7) + 8) * LINK_WIDTH;
    if (wanted < this.links.length) this.links = resized(this.links, wanted);
  }

  private slotOf(a: number, b: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hashIds(a, b, 0) << 2) & mask;
    while (slots[slot + COUNT] !== 0 && (slots[slot + KEY_A] !== a || slots[slot + KEY_B] !== b)) {
      slot = (slot + SLOT_WIDTH) & mask;
    }
    return slot;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    for (let from = 0; from < old.length; from += SLOT_WIDTH) {
      if (old[from + COUNT] === 0) continue;
      const to = this.slotOf(old[from + KEY_A], old[from + KEY_B]);
      for (let field = 0; field < SLOT_WIDTH; field++) slots[to + field] = old[from + field];
    }
  }
}
