import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TripleSet } from '../../src/graph/triple-set.js';

it('is a set in the order of arrival, small or large', () => {
  const ids = fc.tuple(fc.nat(7), fc.nat(3), fc.nat(7)).map((each) => each.map((id) => id << 3));
  const property = fc.property(fc.array(ids, { maxLength: 400, size: 'max' }), (triples) => {
    const [set, expected] = [new TripleSet(), new Map()];
    const actual = triples.map((each) => [set.has(...each), set.add(...each), set.has(...each)]);
    const known = triples.map((each) => expected.size === expected.set(each.join(), each).size);
    expect(actual).toEqual(known.map((was) => [was, !was, true]));
    expect([set.size, [...set.ids]]).toEqual([expected.size, [...expected.values()].flat()]);
  });
  fc.assert(property, { seed: 6, numRuns: 60 });
});
