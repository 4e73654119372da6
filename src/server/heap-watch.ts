import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { PonensError } from '../terms/errors.js';

// Shares of the heap's limit. V8 gives up when several collections in a row leave 0.8.
const FULLEST_WITH_GARBAGE = 0.7;
const FULLEST = 0.6;
const GROWTH = 0.05;
/** The part of the limit that only short-lived objects can use. */
const YOUNG_GENERATION = 48 * 2 ** 20;

/** Ends a request that keeps a nearly full heap growing, before it takes the graph down with it. */
export class HeapWatch {
  private lowest = Infinity;

  check(): void {
    if (!this.hasGrownPast(FULLEST_WITH_GARBAGE)) return;
    // Much of it may be garbage, such as that of a request that was ended here before.
    setFlagsFromString('--expose-gc');
    (runInNewContext('gc') as () => void)();
    if (this.hasGrownPast(FULLEST))
      throw new PonensError('memory-limit', 'the request needs more memory than the server has');
  }

  private hasGrownPast(share: number): boolean {
    const { used_heap_size: used, heap_size_limit: whole } = getHeapStatistics();
    const limit = whole - YOUNG_GENERATION;
    this.lowest = Math.min(this.lowest, used);
    return used > limit * share && used - this.lowest > limit * GROWTH;
  }
}
