import { indexOf, powerOfTwo, resized, type TermId } from '../terms/ids.js';

// A slot of the hash table. COUNT is 0 in a free one.
const KEY = 0;
const LAST = 1;
const COUNT = 2;
const SLOT_WIDTH = 3;
/** A table may have so many slots for each key, if that gives every term a slot of its own. */
const MOST_SLOTS_PER_KEY = 4;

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
  /** One more than `mask + 1`: the last always stays free. */
  private slots: Int32Array = new Int32Array(5 * SLOT_WIDTH);
  private mask = 3;
  private keys = 0;
  private greatestKey: TermId = 0;
  /** Whether a term's slot is simply its index. Terms that were read together are then also looked up together. */
  private direct = false;

  /** @param rows How many rows to make room for. */
  constructor(rows = 0) {
    this.links = new Int32Array((rows + (rows >> 6) + 4) * LINK_WIDTH);
  }

  /** Makes room for at least so many keys, which spares a bulk load the growth by steps. */
  expect(keys: number, greatestKey: TermId): void {
    this.greatestKey = Math.max(this.greatestKey, greatestKey);
    if (keys > 1) this.rehash(keys);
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
    if (key > this.greatestKey) this.greatestKey = key;
    if (this.direct ? indexOf(key) > this.mask : this.keys * 3 >= this.mask * 2) {
      // While the index is being built, the keys so far tell how many are to come.
      this.rehash((this.keys + 1) * Math.min(this.links.length / this.end, this.keys > 256 ? 4 : 1));
    }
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
    this.keys++;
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

  private slotOf(key: TermId): number {
    const { slots, mask } = this;
    const index = indexOf(key);
    if (this.direct) return (index > mask ? mask + 1 : index) * SLOT_WIDTH;
    // Each four neighbours get neighbouring slots, for the cache's sake.
    let slot = ((Math.imul(index >> 2, 0x9e3779b1) >>> Math.clz32(mask)) + index) & mask;
    while (slots[slot * SLOT_WIDTH + KEY] !== key && slots[slot * SLOT_WIDTH + COUNT] !== 0) slot = (slot + 1) & mask;
    return slot * SLOT_WIDTH;
  }

  private rehash(expected: number): void {
    const old = this.slots;
    const dense = powerOfTwo(indexOf(this.greatestKey) + 1);
    this.direct = dense <= expected * MOST_SLOTS_PER_KEY;
    this.mask = (this.direct ? dense : powerOfTwo(expected * 1.5 + 4)) - 1;
    const slots = (this.slots = new Int32Array((this.mask + 2) * SLOT_WIDTH));
    for (let from = 0; from < old.length; from += SLOT_WIDTH) {
      if (old[from + COUNT] === 0) continue;
      const to = this.slotOf(old[from + KEY]);
      slots[to + KEY] = old[from + KEY];
      slots[to + LAST] = old[from + LAST];
      slots[to + COUNT] = old[from + COUNT];
    }
  }
}
