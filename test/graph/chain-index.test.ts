import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ChainIndex, LINK_NEXT, LINK_ROW } from '../../src/graph/chain-index.js';

function linksOf(index, a, b) {
  const links = [];
  for (let link = index.first(a, b); link > 0; link = index.links[link + LINK_NEXT]) links.push(link);
  return links;
}
const rowsOf = (index, a, b) => linksOf(index, a, b).map((link) => index.links[link + LINK_ROW]);

it('is a map of lists under appending, unlinking, reserving and trimming', () => {
  const action = fc.constantFrom('append', 'append', 'append', 'unlink', 'reserve', 'trim');
  const step = fc.tuple(action, fc.integer({ min: -1, max: 3 }), fc.nat(5), fc.nat(20));
  const property = fc.property(fc.array(step, { maxLength: 300, size: 'max' }), (steps) => {
    const index = new ChainIndex();
    const chains = {};
    steps.forEach(([action, a, b, n], row) => {
      const chain = (chains[`${a} ${b}`] ??= { a, b, rows: [], count: 0 });
      if (action === 'append') {
        index.append(a, b, row);
        chain.rows.push(row);
        chain.count++;
      } else if (action !== 'unlink') {
        index[action](n);
      } else if (chain.rows.length > 0) {
        const [links, at] = [linksOf(index, a, b), n % chain.rows.length];
        index.unlink(a, b, links[at - 1] ?? 0, links[at]);
        if (at < links.length - 1) chain.rows.splice(at, 1);
      }
    });
    const actual = Object.values(chains).map(({ a, b }) => ({
      a,
      b,
      rows: rowsOf(index, a, b),
      count: index.count(a, b),
    }));
    expect(actual).toEqual(Object.values(chains));
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

it('lets a walk go on from a link that was taken out, to rows appended since', () => {
  const index = new ChainIndex();
  for (const row of [1, 2, 3]) index.append(7, 8, row);
  const [first, second] = linksOf(index, 7, 8);
  index.unlink(7, 8, first, second);
  index.append(7, 8, 4);
  const rest = [];
  for (let link = second; link > 0; link = index.links[link + LINK_NEXT]) rest.push(index.links[link + LINK_ROW]);
  expect([rest, rowsOf(index, 7, 8), rowsOf(index, 8, 7)]).toEqual([[2, 3, 4], [1, 3, 4], []]);
});
