import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Matches } from '../../src/graph/matches.js';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { TableStore } from '../../src/graph/table-store.js';
import { Union } from '../../src/graph/unions.js';
import { lines, matches, numbered, patternsOf, smallTriple, t } from '../support/triples.js';

it.each([
  ['a memory graph', (parts) => parts[0]],
  ['a union', (parts) => new Union(...parts)],
])('an iterator over %s gives only what is there, never twice, and all that stays', (_, combine) => {
  const contents = fc.array(smallTriple, { maxLength: 30, size: 'max' });
  const steps = fc.array(fc.tuple(fc.constantFrom('next', 'next', 'add', 'delete'), fc.nat(1), smallTriple), {
    maxLength: 30,
    size: 'max',
  });
  const property = fc.property(
    contents,
    contents,
    smallTriple,
    fc.nat(7),
    steps,
    (left, right, probe, shape, steps) => {
      const parts = [new MemoryGraph(left), new MemoryGraph(right)];
      const graph = combine(parts);
      const pattern = patternsOf(probe)[shape];
      const open = graph.find(...pattern);
      let staying = [...graph.find(...pattern)];
      const seen = [];
      for (const [action, part, triple] of steps) {
        if (action === 'next') {
          const { done, value } = open.next();
          if (!done) expect(graph.hasExactly(value) && matches(value, pattern)).toBe(true);
          if (!done) seen.push(value);
        } else {
          parts[part][action](triple);
          staying = staying.filter((each) => graph.hasExactly(each));
        }
      }
      const given = lines([...seen, ...open]);
      expect(given).toEqual([...new Set(given)]);
      expect(given).toEqual(expect.arrayContaining(lines(staying)));
    },
  );
  fc.assert(property, { seed: 9, numRuns: 300 });
});

it('remembers all that it gave out, however much', () => {
  const graph = new MemoryGraph(numbered(10_000));
  const open = graph.find();
  for (let i = 0; i < 9998; i++) open.next();
  graph.delete(t('s0', 'p', 'o')).add(t('s0', 'p', 'o'));
  expect(lines(open)).toEqual(['(:s9998 :p :o)', '(:s9999 :p :o)']);
});

it('goes on when the graph has started afresh with other ids', () => {
  const owner = { version: 0 };
  let store = new TableStore(owner, numbered(4));
  const findable = {
    ids: () => store,
    patternId: (term) => store.patternId(term),
    stillHas: (triple) => store.stillHas(triple),
    get version() {
      return owner.version;
    },
  };
  const open = new Matches(findable, [null, numbered(1)[0].predicate, null]);
  const first = open.next().value;
  store = new TableStore(owner, [t('x', 'y', 'z'), ...numbered(4).reverse()]);
  owner.version++;
  expect(lines([first, ...open])).toEqual(lines(numbered(4)));
});

it('stays finished once it has ended or been closed', () => {
  const graph = new MemoryGraph(numbered(2));
  const [ended, closed] = [graph.find(), graph.find()];
  expect([...ended]).toHaveLength(2);
  closed.return();
  graph.addAll(numbered(3));
  expect([...ended, ...closed]).toEqual([]);
});
