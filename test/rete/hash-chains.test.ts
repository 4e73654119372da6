import fc from 'fast-check';
import { expect, it } from 'vitest';
import { HashChains } from '../../src/rete/hash-chains.js';

const ascending = (numbers) => numbers.toSorted((a, b) => a - b);

it('gives what a list gives, as it grows and as its entries are used again', () => {
  // Many share their low bits, and so a chain.
  const hash = fc.tuple(fc.nat(3), fc.nat(40)).map(([high, low]) => (high << 20) | low);
  const step = fc.record({ hashes: fc.array(hash, { maxLength: 3 }), victim: fc.option(fc.nat(), { freq: 2 }) });
  const property = fc.property(fc.array(step, { maxLength: 150, size: 'max' }), (steps) => {
    const chains = new HashChains();
    const kept = [];
    const under = (wanted) => {
      const items = [];
      for (let entry = chains.first(wanted); entry > 0; entry = chains.next(entry)) items.push(chains.itemAt(entry));
      expect(ascending(items)).toEqual(
        kept.flatMap(({ hashes, item }) => hashes.filter((one) => one === wanted).map(() => item)),
      );
    };
    steps.forEach(({ hashes, victim }, item) => {
      kept.push({ hashes, item, last: hashes.reduce((sibling, one) => chains.add(one, item, sibling), 0) });
      const gone = victim === null ? [] : kept.splice(victim % kept.length, 1);
      for (const { last } of gone) chains.remove(last);
      [0, ...hashes, ...gone.flatMap((one) => one.hashes)].forEach(under);
    });
    steps.flatMap(({ hashes }) => hashes).forEach(under);
    expect(ascending([...chains])).toEqual(kept.flatMap(({ hashes, item }) => hashes.map(() => item)));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
