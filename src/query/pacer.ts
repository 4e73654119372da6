import { PonensError } from '../terms/errors.js';

export interface RunOptions {
  /** Milliseconds, after which the query fails with `time-limit`. */
  readonly timeout?: number;
  /** Makes the query fail with `aborted`. */
  readonly signal?: AbortSignal;
}

/** For so many milliseconds a query works before other tasks get a turn. */
const SLICE = 8;
const STEPS_PER_LOOK = 32;

/** Cuts a query's work into slices, between which other tasks run and its limits are tested. */
export class Pacer {
  private readonly deadline: number;
  private sliceEnd = performance.now() + SLICE;
  private steps = 0;

  /** @param guard A further test, which throws to end the query. */
  constructor(
    private readonly options: RunOptions = {},
    private readonly guard?: () => void,
  ) {
    this.deadline = performance.now() + (options.timeout ?? Infinity);
  }

  /** Counts a small step of work, and says whether it is time to `pause`. */
  step(): boolean {
    return ++this.steps % STEPS_PER_LOOK === 0 && this.isDue;
  }

  get isDue(): boolean {
    return performance.now() >= this.sliceEnd;
  }

  async pause(): Promise<void> {
    await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
    this.check();
    this.sliceEnd = performance.now() + SLICE;
  }

  /** Throws if the query must end. */
  check(): void {
    const { signal, timeout } = this.options;
    if (signal?.aborted) throw new PonensError('aborted', 'the query was aborted', { cause: signal.reason });
    if (performance.now() > this.deadline) throw timeLimit(timeout!);
    this.guard?.();
  }

  /** The items in arrays. Undefined stands for a stretch of work without an item. */
  async *batches<T>(items: Iterable<T | undefined>): AsyncGenerator<T[]> {
    let batch: T[] = [];
    this.check();
    for (const item of items) {
      if (item !== undefined) batch.push(item);
      if (!(item === undefined ? this.isDue : this.step())) continue;
      if (batch.length > 0) yield batch;
      batch = [];
      await this.pause();
    }
    if (batch.length > 0) yield batch;
  }
}

export function timeLimit(milliseconds: number): PonensError {
  return new PonensError('time-limit', `the time limit of ${milliseconds / 1000} s was reached`);
}

export async function collect<T>(batches: AsyncIterable<readonly T[]>): Promise<T[]> {
  const items: T[] = [];
  for await (const batch of batches) for (const item of batch) items.push(item);
  return items;
}
