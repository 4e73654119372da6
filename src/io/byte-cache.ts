import { ANY, resized, type TermId } from '../terms/ids.js';

// An entry. The key's bytes follow, padded with zeros to whole words.
const ID = 0;
const LENGTH = 1;
const KEY = 2;

// A slot.
const HASH = 0;
const ENTRY = 1;

/** When the keys have filled this many words the cache starts afresh, so that it never rivals the graph in size. */
const MOST_WORDS = 1 << 24;

/** Term ids by the bytes that spell the terms, hashed and compared four at a time. */
export class ByteCache {
  private entries: Int32Array = new Int32Array(1024);
  /** Open addressing, two integers a slot. An `ENTRY` of 0 marks a free one. */
  private slots: Int32Array = new Int32Array(256);
  private used = 1;
  private count = 0;
  private missedHash = 0;

  constructor(private readonly mostWords = MOST_WORDS) {}

  /** The id for these bytes, or `ANY`. The key is copied to where the next entry would go, ready for `set`. */
  get(view: DataView, start: number, end: number): TermId {
    const length = end - start;
    const key = this.used + KEY;
    const keyEnd = key + (length >> 2);
    if (keyEnd >= this.entries.length) this.entries = resized(this.entries, keyEnd + (keyEnd >> 1) + 1);
    const { entries, slots } = this;
    let hash = length;
    for (let to = key; to < keyEnd; to++, start += 4) {
      hash = Math.imul(hash ^ (entries[to] = view.getInt32(start, true)), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let tail = 0;
    while (start < end) tail = (tail << 8) | view.getUint8(start++);
    hash = Math.imul(hash ^ (entries[keyEnd] = tail), 0x85ebca6b);
    hash ^= hash >>> 14;

    const mask = slots.length - 2;
    for (let slot = hash & mask, entry; (entry = slots[slot + ENTRY]) !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + HASH] !== hash || entries[entry + LENGTH] !== length) continue;
      let at = key;
      for (let other = entry + KEY; at <= keyEnd && entries[at] === entries[other]; other++) at++;
      if (at > keyEnd) return entries[entry + ID];
    }
    entries[this.used + LENGTH] = length;
    this.missedHash = hash;
    return ANY;
  }

  /** Keeps an id for the bytes that `get` has just missed, and returns it. */
  set(id: TermId): TermId {
    if (this.used > this.mostWords) {
      this.slots.fill(0);
      this.used = 1;
      this.count = 0;
      return id;
    }
    this.entries[this.used + ID] = id;
    this.place(this.missedHash, this.used);
    this.used += KEY + (this.entries[this.used + LENGTH] >> 2) + 1;
    if (++this.count * 4 > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(old.length * 2);
      for (let slot = 0; slot < old.length; slot += 2)
        if (old[slot + ENTRY] !== 0) this.place(old[slot + HASH], old[slot + ENTRY]);
    }
    return id;
  }

  private place(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + ENTRY] !== 0) slot = (slot + 2) & mask;
    slots[slot + HASH] = hash;
    slots[slot + ENTRY] = entry;
  }
}
