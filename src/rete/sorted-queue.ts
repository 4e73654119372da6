import { Heap } from './heap.js';

/** Fewer arrivals than this are not worth a sort. */
const SMALLEST_BATCH = 64;

/** A priority queue for items that mostly arrive together. It sorts such a batch, and keeps a heap for stragglers. */
export class SortedQueue<T> {
  private arrived: T[] = [];
  /** The greatest first. */
  private sorted: T[] = [];
  private readonly stragglers: Heap<T>;

  /** @param keyOf A text that orders two items as `compare` does, unless they have the same. */
  constructor(
    private readonly compare: (a: T, b: T) => number,
    private readonly keyOf: (item: T) => string,
  ) {
    this.stragglers = new Heap(compare);
  }

  push(item: T): void {
    this.arrived.push(item);
  }

  pop(): T | undefined {
    if (this.arrived.length > 0) this.admit();
    const { sorted, stragglers } = this;
    if (sorted.length === 0) return stragglers.pop();
    const straggler = stragglers.peek();
    const isAhead = straggler !== undefined && this.compare(straggler, sorted[sorted.length - 1]) < 0;
    return isAhead ? stragglers.pop() : sorted.pop();
  }

  private admit(): void {
    const { arrived, sorted } = this;
    this.arrived = [];
    if (arrived.length < Math.max(sorted.length, SMALLEST_BATCH)) {
      for (const item of arrived) this.stragglers.push(item);
      return;
    }
    this.sorted = sorted
      .concat(arrived)
      .map((item) => ({ key: this.keyOf(item), item }))
      .sort((a, b) => (a.key < b.key ? 1 : a.key === b.key ? this.compare(b.item, a.item) : -1))
      .map(({ item }) => item);
  }
}
