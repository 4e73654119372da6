import { PonensError } from '../terms/errors.js';
import { megabytes } from './limits.js';

/** The part of V8's heap limit that is kept for the young generation, and a margin. */
const YOUNG_BYTES = 64 * 2 ** 20;

/** Throws if the heap is nearly full. A full one would end the process, with no chance to say why. */
export async function requireHeadroom(file: string | undefined): Promise<void> {
  const v8 = await import('node:v8');
  const limit = v8.getHeapStatistics().heap_size_limit;
  const old = v8.getHeapSpaceStatistics().filter(({ space_name }) => !space_name.startsWith('new_'));
  if (old.reduce((used, space) => used + space.space_used_size, 0) < 0.95 * limit - YOUNG_BYTES) return;
  throw new PonensError('memory-limit', `the data does not fit in Node's heap of ${megabytes(limit)}`, {
    file,
    hint: 'raise it with NODE_OPTIONS=--max-old-space-size=MB, or keep the data in a database',
  });
}
