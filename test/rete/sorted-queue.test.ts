import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SortedQueue } from '../../src/rete/sorted-queue.js';

it('gives the least item, whether items come in batches or one by one', () => {
  const round = fc.tuple(fc.array(fc.nat(999), { maxLength: 150, size: 'max' }), fc.nat(150));
  const property = fc.property(fc.array(round, { maxLength: 8 }), (rounds) => {
    const compare = (a, b) => a - b;
    const queue = new SortedQueue(compare, (number) => String(1000 + number).slice(0, 3));
    const waiting = [];
    for (const [items, pops] of rounds) {
      for (const item of items) queue.push(item);
      waiting.push(...items);
      waiting.sort(compare);
      expect(Array.from({ length: pops }, () => queue.pop())).toEqual(
        Array.from({ length: pops }, () => waiting.shift()),
      );
    }
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
