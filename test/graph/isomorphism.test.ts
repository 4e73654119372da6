import fc from 'fast-check';
import { canonize } from 'rdf-canonize';
import { describe, expect, it } from 'vitest';
import { isomorphic, MemoryGraph } from '../../src/graph/index.js';
import { readGraph } from '../../src/io/read.js';
import { literal } from '../../src/terms/term.js';
import { describeWithShared, shared } from '../support/environment.js';
import { t, typed } from '../support/triples.js';

const range = (length) => Array.from({ length }, (_, i) => i);
const edges = (pairs, name = 'n') => pairs.map(([from, to]) => t(`_:${name}${from}`, 'p', `_:${name}${to}`));
const bothWays = (pairs) =>
  pairs.flatMap(([from, to]) => [
    [from, to],
    [to, from],
  ]);
const cycle = (length, start = 0) => range(length).map((i) => [start + i, start + ((i + 1) % length)]);

function cycles(lengths) {
  let start = 0;
  return lengths.flatMap((length) => cycle(length, (start += length) - length));
}

/** The same graph with other labels, in another order. */
function disguised(triples) {
  const renamed = (term) => (term.termType === 'BlankNode' ? `_:other-${term.value}` : term);
  const keyed = triples.map((each, at) => [
    Math.imul(at + 1, 0x9e3779b1),
    t(renamed(each.subject), each.predicate, renamed(each.object)),
  ]);
  return keyed.sort((a, b) => a[0] - b[0]).map(([, each]) => each);
}

describe('simple cases', () => {
  it.each([
    ['empty graphs', [], [], true],
    [
      'repeated triples',
      [t('a', 'p', 'b'), t('a', 'p', 'b'), t('_:x', 'p', 'b'), t('_:x', 'p', 'b')],
      [t('_:y', 'p', 'b'), t('a', 'p', 'b')],
      true,
    ],
    ['other ground triples', [t('a', 'p', 'b')], [t('a', 'p', 'c')], false],
    ['a subset', [t('a', 'p', 'b')], [t('a', 'p', 'b'), t('_:x', 'p', 'b')], false],
    ['a blank node and an IRI', [t('_:a', 'p', 'b')], [t('a', 'p', 'b')], false],
    ['one node and two', [t('_:x', 'p', '_:x')], [t('_:x', 'p', '_:y')], false],
    ['swapped labels', [t('_:x', 'p', '_:y'), t('_:y', 'q', 'a')], [t('_:y', 'p', '_:x'), t('_:x', 'q', 'a')], true],
    ['two spellings of a value', [t('_:x', 'p', typed('1', 'int'))], [t('_:x', 'p', typed('01', 'int'))], false],
    [
      'the case of a language tag',
      [t('_:x', 'p', literal('x', 'en-GB'))],
      [t('_:x', 'p', literal('x', 'en-gb'))],
      true,
    ],
    ['a node in a triple term', [t('_:x', 'p', t('_:x', 'q', '_:y'))], [t('_:y', 'p', t('_:y', 'q', '_:z'))], true],
    [
      'another node in a triple term',
      [t('_:x', 'p', t('_:x', 'q', '_:y'))],
      [t('_:x', 'p', t('_:y', 'q', '_:x'))],
      false,
    ],
  ])('%s', (_, left, right, same) => {
    expect([isomorphic(left, right), isomorphic(new MemoryGraph(right), new MemoryGraph(left))]).toEqual([same, same]);
  });
});

describe('graphs in which all nodes look alike', () => {
  const onTorus = (steps) =>
    range(16).flatMap((i) => steps.map(([x, y]) => [i, (((i >> 2) + x) % 4) * 4 + ((i + y) % 4)]));
  const rook = onTorus([
    [0, 1],
    [0, 2],
    [0, 3],
    [1, 0],
    [2, 0],
    [3, 0],
  ]);
  const shrikhande = onTorus([
    [0, 1],
    [0, 3],
    [1, 0],
    [3, 0],
    [1, 1],
    [3, 3],
  ]);
  const prism = bothWays([...cycles([5, 5]), ...range(5).map((i) => [i, i + 5])]);
  const petersen = bothWays([
    ...cycle(5),
    ...range(5).flatMap((i) => [
      [i, i + 5],
      [i + 5, ((i + 2) % 5) + 5],
    ]),
  ]);
  const withHubs = (pairs) => [
    ...pairs,
    ...pairs.flatMap(([node]) => [
      ['hub', node],
      ['twin', node],
    ]),
  ];

  it.each([
    ['a 6-cycle and two 3-cycles', cycles([6]), cycles([3, 3])],
    ['many cycles, of which a few differ', cycles([...Array(300).fill(3), 6, 6]), cycles([...Array(302).fill(3), 6])],
    [
      'the same under two hubs',
      withHubs(cycles([...Array(30).fill(3), 6, 6])),
      withHubs(cycles([...Array(32).fill(3), 6])),
    ],
    ['the prism and the Petersen graph', prism, petersen],
    ['two strongly regular graphs', rook, shrikhande],
  ])('tells apart %s', (_, left, right) => {
    expect(isomorphic(edges(left), edges(right))).toBe(false);
    for (const pairs of [left, right]) expect(isomorphic(edges(pairs), disguised(edges(pairs)))).toBe(true);
  });

  it('counts the components of each kind', () => {
    const mix = (...parts) => parts.flatMap((pairs, at) => edges(pairs, `part${at}-`));
    expect(isomorphic(mix(prism, petersen, prism), disguised(mix(petersen, prism, prism)))).toBe(true);
    expect(isomorphic(mix(prism, petersen, prism), mix(petersen, prism, petersen))).toBe(false);
  });
});

describe('long structures', () => {
  const list = (length, odd) =>
    range(length).flatMap((i) => [
      t(`_:${i}`, 'first', i === odd ? 'y' : 'x'),
      t(`_:${i}`, 'rest', i + 1 < length ? `_:${i + 1}` : 'nil'),
    ]);

  it('a list of equal members', () => {
    expect(isomorphic(list(12_000, 6000), disguised(list(12_000, 6000)))).toBe(true);
    expect(isomorphic(list(4000, 2000), list(4000, 2001))).toBe(false);
  });

  it('a cycle, and a chain of twins', () => {
    const twins = range(300).flatMap((i) => [0, 1].flatMap((a) => [2, 3].map((b) => [2 * i + a, 2 * i + b])));
    for (const pairs of [cycle(4000), twins]) expect(isomorphic(edges(pairs), disguised(edges(pairs)))).toBe(true);
  });
});

it('agrees with RDF dataset canonicalisation', async () => {
  const canonical = (triples) => canonize([...new MemoryGraph(triples)], { algorithm: 'RDFC-1.0', maxWorkFactor: 10 });
  const node = fc.constantFrom('_:a', '_:b', '_:c', 'x');
  const loose = fc.array(
    fc.tuple(node, fc.constant('p'), node).map((parts) => t(...parts)),
    { minLength: 2, maxLength: 3 },
  );
  // Each node has one edge in and one out for each predicate, so only a search can tell these apart.
  const regular = (size, predicates) =>
    fc
      .tuple(...predicates.map(() => fc.shuffledSubarray(range(size), { minLength: size })))
      .map((targets) =>
        targets.flatMap((each, at) => each.map((to, from) => t(`_:${from}`, predicates[at], `_:${to}`))),
      );
  const pair = fc.oneof(
    ...[loose, regular(7, ['p']), regular(4, ['p', 'q']), regular(5, ['p', 'p'])].map((each) => fc.tuple(each, each)),
  );
  const verdicts = { true: 0, false: 0 };
  const property = fc.asyncProperty(pair, async ([left, right]) => {
    const same = (await canonical(left)) === (await canonical(right));
    verdicts[same]++;
    expect([isomorphic(left, right), isomorphic(left, disguised(left))]).toEqual([same, true]);
  });
  await fc.assert(property, { seed: 4, numRuns: 500 });
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(20);
});

describeWithShared('on the wine ontology', () => {
  it('sees two readings as the same, and notices two swapped objects', async () => {
    const [first, second] = await Promise.all([1, 2].map(() => readGraph(shared('data', 'wine', 'wine.owl'))));
    expect(isomorphic(first, second)).toBe(true);
    const values = [...second].filter(({ predicate }) => predicate.value.endsWith('#hasValue'));
    const [a, b] = [values[0], values.findLast(({ object }) => !object.equals(values[0].object))];
    second.deleteAll([a, b]).addAll([t(a.subject, a.predicate, b.object), t(b.subject, b.predicate, a.object)]);
    expect([second.size, isomorphic(first, second)]).toEqual([first.size, false]);
  });
});
