import fc from 'fast-check';
import { expect, it } from 'vitest';
import { IdMap } from '../../src/terms/id-map.js';

it('gives what a Map gives, as it grows', () => {
  const id = fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 1, max: 2 ** 30 - 1 }));
  const property = fc.property(fc.array(id, { maxLength: 400, size: 'max' }), (keys) => {
    const [map, expected] = [new IdMap(), new Map()];
    keys.forEach((key, value) => {
      expect(map.get(key)).toBe(expected.get(key));
      if (!expected.has(key)) expected.set(key, map.add(key, value));
    });
    expect([0, ...keys].map((key) => map.get(key))).toEqual([undefined, ...keys.map((key) => keys.indexOf(key))]);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});
