import { expect, it } from 'vitest';
import * as ids from '../../src/terms/ids.js';

it.each([
  ['an IRI', ids.IRI, []],
  ['a blank node', ids.BLANK, []],
  ['a private IRI', ids.PRIVATE, ['isPrivateId']],
  ['a triple term', ids.TRIPLE_TERM, []],
  ['a literal', ids.LITERAL, ['isLiteralId']],
  ['a functor', ids.FUNCTOR, ['isLiteralId', 'isFunctorId']],
  ['a respelled literal', ids.LITERAL | ids.RESPELLED, ['isLiteralId', 'isRespelled']],
  ['a respelled functor', ids.FUNCTOR | ids.RESPELLED, ['isLiteralId', 'isFunctorId', 'isRespelled']],
])('the id of %s tells its kind and its position', (_, kind, holding) => {
  for (const index of [1, 2 ** 27 - 1]) {
    const id = (index << ids.KIND_BITS) | kind;
    expect([ids.kindOf(id), ids.indexOf(id)]).toEqual([kind, index]);
    expect(['isLiteralId', 'isFunctorId', 'isPrivateId', 'isRespelled'].filter((test) => ids[test](id))).toEqual(
      holding,
    );
  }
});

it.each([0, 1, 2])('hashIds spreads ids that differ only in position %i over the low bits', (position) => {
  const hashes = Array.from({ length: 4096 }, (_, i) =>
    ids.hashIds(...[8, 16, 24].with(position, (i + 1) << ids.KIND_BITS)),
  );
  expect(Math.min(...hashes)).toBeGreaterThanOrEqual(0);
  // Random numbers would fill 63% of the slots.
  expect(new Set(hashes.map((hash) => hash & 4095)).size).toBeGreaterThan(0.55 * 4096);
});

it('resized pads with zeros or cuts, in a copy', () => {
  const array = Int32Array.of(1, 2, 3);
  expect([5, 3, 2].map((length) => [...ids.resized(array, length)])).toEqual([
    [1, 2, 3, 0, 0],
    [1, 2, 3],
    [1, 2],
  ]);
  expect(ids.resized(array, 3).buffer).not.toBe(array.buffer);
});
