/** A priority queue that gives the least item first. */
export class Heap<T> {
  private readonly items: T[] = [];

  constructor(private readonly compare: (a: T, b: T) => number) {}

  peek(): T | undefined {
    return this.items[0];
  }

  push(item: T): void {
    this.raise(item, this.items.length);
  }

  pop(): T | undefined {
    const { items } = this;
    const least = items[0];
    const last = items.pop()!;
    if (items.length === 0) return least;
    // The hole sinks to a leaf first. The last item belongs near there, so this takes half the comparisons.
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = at * 2 + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1], items[child]) < 0) child++;
      items[at] = items[child];
    }
    this.raise(last, at);
    return least;
  }

  private raise(item: T, from: number): void {
    const { items } = this;
    let at = from;
    for (; at > 0 && this.compare(item, items[(at - 1) >> 1]) < 0; at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }
}
