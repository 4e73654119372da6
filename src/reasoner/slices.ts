import { PonensError } from '../terms/errors.js';
import type { Binding } from './binding.js';

export interface Progress {
  /** How many triples the rules have concluded. */
  readonly inferred: number;
  /** How many triples the rules have been tried on. */
  readonly done: number;
  /** How many there are to try them on, so far. It grows as they conclude more. */
  readonly total: number;
}

export interface PrepareOptions {
  readonly signal?: AbortSignal;
  /** Called after each slice of work, the last included. */
  readonly onProgress?: (progress: Progress) => void;
}

const SLICE_MILLISECONDS = 20;
const STEPS_PER_GLANCE = 64;

/** Brings a binding up to date in short slices, between which the event loop runs. */
export async function prepareInSlices(binding: Binding, { signal, onProgress }: PrepareOptions): Promise<void> {
  for (;;) {
    if (signal?.aborted) throw new PonensError('aborted', 'reasoning was aborted', { cause: signal.reason });
    const until = performance.now() + SLICE_MILLISECONDS;
    while (!binding.isCurrent && performance.now() < until) binding.advance(STEPS_PER_GLANCE);
    const forward = binding.reasoning?.forward;
    const total = forward?.table.size ?? 0;
    onProgress?.({ inferred: binding.inferredCount, done: Math.max(total - (forward?.backlog ?? 0), 0), total });
    if (binding.isCurrent) return;
    await new Promise((resolve) => setTimeout(resolve));
  }
}
