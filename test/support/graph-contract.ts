import fc from 'fast-check';
import { DataFactory, Store } from 'n3';
import { beforeEach, describe, expect, it } from 'vitest';
import { tripleKey } from '../../src/terms/format.js';
import { blankNode, literal, namedNode, variable } from '../../src/terms/term.js';
import { changeContract } from './graph-contract-changes.js';
import { collect, ex, lines, listed, matches, one, patternsOf, smallTriple, t, three, two, typed } from './triples.js';

/**
 * What every writable graph must do. `makeGraph`, which may be async, is called before each test and gives an empty
 * graph that infers nothing; it can clean up with vitest's `onTestFinished`.
 *
 * @param options.async The graph's methods return promises, and it is no `DatasetCore`.
 * @param options.reopen Closes a persistent graph and opens it again.
 */
export function graphContract(name, makeGraph, options: { async?: boolean; reopen?(graph): unknown } = {}) {
  describe(`${name} keeps the graph contract`, () => {
    describe('reading', () => readingContract(makeGraph, options));
    if (!options.async) describe('as RDF/JS', () => datasetContract(makeGraph));
    changeContract(makeGraph, options);
  });
}

const longText = (words, separator) => Array.from({ length: words }, (_, i) => (i * 7919).toString(36)).join(separator);

const AWKWARD_TERMS = [
  ['quotes and SQL', literal(`'); DROP TABLE triples; -- "x" \\ \\u0041 %_ $1 ?`)],
  ['U+0000', literal('a\0b')],
  ['line ends and spaces', literal(' \r\n\t\u2028 ')],
  ['astral and combining characters', literal('\u{1F600}e\u0301\uFEFF')],
  ['the empty string', literal('')],
  ['a very long literal', literal(longText(50_000, ','))],
  ['a very long IRI', ex(longText(3000, '/'))],
  ['an IRI with a quote', ex("o'brien")],
  ['a blank node', blankNode('b1')],
  ['an ill-typed literal', typed('many', 'integer')],
  ['an integer beyond 64 bits', typed('123456789012345678901234567890', 'integer')],
  ['a base direction', literal('x', { language: 'ar', direction: 'rtl' })],
  ['a triple term', t('_:b', 'p', t('a', 'p', literal('x y', 'en')))],
];

function readingContract(makeGraph, { async, reopen }) {
  let graph;
  beforeEach(async () => {
    graph = await makeGraph();
  });
  const size = () => (async ? graph.count() : graph.size);

  it('starts empty, and is a set', async () => {
    expect([await size(), await graph.contains(), await listed(graph)]).toEqual([0, false, []]);
    for (const each of [one, one, two]) await graph.add(each);
    expect(await size()).toBe(2);
    for (const each of [one, one, three]) await graph.delete(each);
    expect(await listed(graph)).toEqual(lines([two]));
  });

  it('answers every pattern as a filter would, under any writes', async () => {
    const step = fc.record({ triple: smallTriple, add: fc.boolean(), probe: smallTriple });
    const property = fc.asyncProperty(fc.array(step, { maxLength: 20, size: 'max' }), async (steps) => {
      await graph.deleteAll(await collect(graph.find()));
      const expected = new Map();
      for (const { triple, add, probe } of steps) {
        await graph[add ? 'add' : 'delete'](triple);
        expected[add ? 'set' : 'delete'](tripleKey(triple), triple);
        expect([await size(), await graph.hasExactly(probe)]).toEqual([expected.size, expected.has(tripleKey(probe))]);
        for (const pattern of patternsOf(probe)) {
          const wanted = lines([...expected.values()].filter((each) => matches(each, pattern)));
          const answers = [
            await listed(graph, ...pattern),
            await graph.count(...pattern),
            await graph.contains(...pattern),
          ];
          expect(answers).toEqual([wanted, wanted.length, wanted.length > 0]);
        }
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it('takes undefined and variables as wildcards, and finds nothing for a term it never saw', async () => {
    await graph.addAll([one, two, three]);
    expect(await listed(graph, variable('s'), ex('p'), undefined)).toEqual(lines([one, two]));
    for (const pattern of patternsOf(t('no', 'no', 'no')).slice(1)) expect(await listed(graph, ...pattern)).toEqual([]);
  });

  it('tells an IRI, a blank node and a literal of the same text apart', async () => {
    const objects = [
      namedNode('urn:x'),
      blankNode('urn:x'),
      literal('urn:x'),
      literal('urn:x', 'en'),
      literal('urn:x', ex('type')),
    ];
    await graph.addAll(objects.map((object) => t('a', 'p', object)));
    for (const object of objects) expect(await listed(graph, null, null, object)).toEqual(lines([t('a', 'p', object)]));
  });

  it('matches literals by value, and gives them out as they were written', async () => {
    const alike = [typed('42', 'integer'), typed('042', 'int'), typed('42.0', 'decimal')].map((o) => t('a', 'p', o));
    await graph.addAll([...alike, t('a', 'p', typed('42', 'double')), t('a', 'p', literal('42'))]);
    const unseen = t('a', 'p', typed('+42', 'long'));
    for (const pattern of patternsOf(unseen).slice(4)) expect(await listed(graph, ...pattern)).toEqual(lines(alike));
    expect([await graph.has(unseen), await graph.hasExactly(unseen)]).toEqual([true, false]);
  });

  it('matches date-times by instant, and language tags in either case', async () => {
    await graph.addAll([t('a', 'p', typed('2020-01-01T12:00:00Z', 'dateTime')), t('a', 'p', literal('x', 'en-GB'))]);
    expect(await graph.count(null, null, typed('2020-01-01T13:00:00+01:00', 'dateTime'))).toBe(1);
    expect(await graph.count(null, null, literal('x', 'en-gb'))).toBe(1);
    await graph.add(t('a', 'p', literal('x', 'EN-gb')));
    expect(await size()).toBe(2);
  });

  it('deletes only the spelling that it is given', async () => {
    const [plain, padded, absent] = ['7', '007', '07'].map((lexical) => t('a', 'p', typed(lexical, 'integer')));
    await graph.addAll([plain, padded]);
    await graph.delete(absent);
    await graph.delete(plain);
    expect(await listed(graph, null, null, plain.object)).toEqual(lines([padded]));
  });

  it.each(AWKWARD_TERMS)('keeps %s intact', async (_, object) => {
    const stored = t('a', 'p', object);
    await graph.addAll([stored, t('a', 'p', literal('a')), t('a', 'p', literal(`${object.value}1`))]);
    if (reopen) graph = await reopen(graph);
    expect((await collect(graph.find(null, null, object))).map((found) => stored.equals(found))).toEqual([true]);
    await graph.add(stored);
    expect(await size()).toBe(3);
    await graph.delete(stored);
    expect([await graph.has(stored), await size()]).toEqual([false, 2]);
  });

  it("takes another library's quads, ignores their graph, and gives quads that it takes", async () => {
    const terms = [DataFactory.namedNode('urn:s'), DataFactory.namedNode('urn:p'), DataFactory.literal('x', 'en')];
    await graph.add(DataFactory.quad(...terms, DataFactory.namedNode('urn:g')));
    expect(new Store(await collect(graph.find())).has(DataFactory.quad(...terms, DataFactory.defaultGraph()))).toBe(
      true,
    );
    await graph.delete(DataFactory.quad(...terms));
    expect(await size()).toBe(0);
  });
}

function datasetContract(makeGraph) {
  let graph;
  beforeEach(async () => {
    graph = (await makeGraph()).addAll([one, two, three]);
  });

  it('is iterable, and has only a default graph', () => {
    expect(lines(graph)).toEqual(lines([one, two, three]));
    expect([DataFactory.defaultGraph(), ex('g')].map((name) => graph.match(null, null, null, name).size)).toEqual([
      3, 0,
    ]);
  });

  it('gives from match a dataset of its own', () => {
    const matched = graph.match(ex('a'));
    graph.delete(one);
    matched.delete(two).add(t('x', 'p', 'y'));
    expect(lines(matched)).toEqual(lines([one, t('x', 'p', 'y')]));
    expect([matched.size, matched.has(one), matched.match(ex('x')).size]).toEqual([2, true, 1]);
    expect(lines(graph)).toEqual(lines([two, three]));
  });

  it('can be given its own matches to add or delete', () => {
    expect(graph.addAll(graph.find()).size).toBe(3);
    expect(graph.deleteAll(graph.find()).size).toBe(0);
  });

  it('is a Source', async () => {
    const store = new Store();
    const stream = graph.asSource().match(null, ex('p'));
    await new Promise((resolve, reject) => store.import(stream).on('end', resolve).on('error', reject));
    expect(lines(store)).toEqual(lines([one, two]));
  });
}
