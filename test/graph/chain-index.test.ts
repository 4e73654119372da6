import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ChainIndex, LINK_NEXT, LINK_ROW } from '../../src/graph/chain-index.js';

function linksOf(index, key) {
  const links = [];
  for (let link = index.first(key); link > 0; link = index.links[link + LINK_NEXT]) links.push(link);
  return links;
}
const rowsOf = (index, key) => linksOf(index, key).map((link) => index.links[link + LINK_ROW]);

it('is a map of lists under appending, unlinking and trimming', () => {
  const action = fc.constantFrom('append', 'append', 'append', 'unlink', 'trim');
  const step = fc.tuple(
    action,
    fc
      .oneof(
        { weight: 30, arbitrary: fc.integer({ min: 1, max: 40 }) },
        { weight: 1, arbitrary: fc.integer({ min: 1, max: 5000 }) },
      )
      .map((index) => index * 8),
    fc.nat(20),
  );
  const property = fc.property(fc.array(step, { maxLength: 300, size: 'max' }), (steps) => {
    const index = new ChainIndex();
    const chains = {};
    steps.forEach(([action, key, n], row) => {
      const chain = (chains[key] ??= { key, rows: [], count: 0 });
      if (action === 'append') {
        index.append(key, row);
        chain.rows.push(row);
        chain.count++;
      } else if (action !== 'unlink') {
        index.trim();
      } else if (chain.rows.length > 0) {
        const [links, at] = [linksOf(index, key), n % chain.rows.length];
        index.unlink(key, links[at - 1] ?? 0, links[at]);
        if (at < links.length - 1) chain.rows.splice(at, 1);
      }
    });
    const actual = Object.values(chains).map(({ key }) => ({
      key,
      rows: rowsOf(index, key),
      count: index.count(key),
    }));
    expect(actual).toEqual(Object.values(chains));
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

it('lets a walk go on from a link that was taken out, to rows appended since', () => {
  const index = new ChainIndex();
  for (const row of [1, 2, 3]) index.append(8, row);
  const [first, second] = linksOf(index, 8);
  index.unlink(8, first, second);
  index.append(8, 4);
  const rest = [];
  for (let link = second; link > 0; link = index.links[link + LINK_NEXT]) rest.push(index.links[link + LINK_ROW]);
  expect([rest, rowsOf(index, 8), rowsOf(index, 16)]).toEqual([[2, 3, 4], [1, 3, 4], []]);
});
