import { resized } from '../terms/ids.js';

// An entry. 0 stands for none.
const HASH = 0;
const NEXT = 1;
const PREVIOUS = 2;
const SIBLING = 3;
const ENTRY_WIDTH = 4;

const NO_CELLS = new Int32Array(ENTRY_WIDTH);

/**
 * Items by hash, any number under each, in a fraction of the time that a `Map` of sets takes. Walk those of a hash with
 * `for (let entry = index.first(hash); entry > 0; entry = index.next(entry))`.
 */
export class HashChains<Item> {
  private readonly items: (Item | undefined)[] = [undefined];
  private cells: Int32Array = NO_CELLS;
  /** The first entry of each chain. There are as many as `cells` has room for entries. */
  private heads: Int32Array = NO_CELLS;
  /** The unused entries, chained by `NEXT`. */
  private free = 0;

  /**
   * Gives the new entry.
   * @param sibling An earlier entry, which is to be removed along with this one.
   */
  add(hash: number, item: Item, sibling = 0): number {
    const entry = this.free || this.items.length;
    if (this.free > 0) this.free = this.cells[entry * ENTRY_WIDTH + NEXT];
    else if (entry * ENTRY_WIDTH === this.cells.length) this.grow();
    this.items[entry] = item;
    this.cells[entry * ENTRY_WIDTH + HASH] = hash;
    this.cells[entry * ENTRY_WIDTH + SIBLING] = sibling;
    this.link(entry);
    return entry;
  }

  /** Removes an entry and its siblings. */
  remove(last: number): void {
    const { cells, heads } = this;
    for (let entry = last; entry > 0; entry = cells[entry * ENTRY_WIDTH + SIBLING]) {
      const at = entry * ENTRY_WIDTH;
      const next = cells[at + NEXT];
      const previous = cells[at + PREVIOUS];
      if (previous > 0) cells[previous * ENTRY_WIDTH + NEXT] = next;
      else heads[cells[at + HASH] & (heads.length - 1)] = next;
      if (next > 0) cells[next * ENTRY_WIDTH + PREVIOUS] = previous;
      this.items[entry] = undefined;
      cells[at + NEXT] = this.free;
      this.free = entry;
    }
  }

  first(hash: number): number {
    return this.seek(this.heads[hash & (this.heads.length - 1)], hash);
  }

  next(entry: number): number {
    return this.seek(this.cells[entry * ENTRY_WIDTH + NEXT], this.cells[entry * ENTRY_WIDTH + HASH]);
  }

  itemAt(entry: number): Item {
    return this.items[entry]!;
  }

  *[Symbol.iterator](): Generator<Item> {
    for (const item of this.items) if (item !== undefined) yield item;
  }

  private seek(from: number, hash: number): number {
    const { cells } = this;
    let entry = from;
    while (entry > 0 && cells[entry * ENTRY_WIDTH + HASH] !== hash) entry = cells[entry * ENTRY_WIDTH + NEXT];
    return entry;
  }

  private link(entry: number): void {
    const { cells, heads } = this;
    const at = entry * ENTRY_WIDTH;
    const chain = cells[at + HASH] & (heads.length - 1);
    const next = heads[chain];
    cells[at + NEXT] = next;
    cells[at + PREVIOUS] = 0;
    if (next > 0) cells[next * ENTRY_WIDTH + PREVIOUS] = entry;
    heads[chain] = entry;
  }

  /** Only when no entry is unused. */
  private grow(): void {
    const { length } = this.items;
    this.heads = new Int32Array(length * (length < 2 ** 18 ? 4 : 2));
    this.cells = resized(this.cells, this.heads.length * ENTRY_WIDTH);
    for (let entry = 1; entry < length; entry++) this.link(entry);
  }
}
