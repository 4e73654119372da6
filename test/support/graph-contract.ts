import fc from 'fast-check';
import { DataFactory, Store } from 'n3';
import { beforeEach, describe, expect, it } from 'vitest';
import { tripleKey } from '../../src/terms/format.js';
import { blankNode, literal, namedNode, triple, variable } from '../../src/terms/term.js';
import { ex, lines, matches, patternsOf, record, rolledBack, smallTriple, t, thrownBy, typed } from './triples.js';

const [one, two, three] = [t('a', 'p', 'b'), t('a', 'p', 'c'), t('b', 'q', 'c')];
const numbered = (count, from = 0) => Array.from({ length: count }, (_, i) => t(`s${from + i}`, 'p', 'o'));

/**
 * What every writable `Graph` must do. `makeGraph`, which may be async, is called before each test and gives an empty
 * graph that infers nothing; it can clean up with vitest's `onTestFinished`.
 */
export function graphContract(name, makeGraph) {
  describe(`${name} keeps the graph contract`, () => {
    let graph;
    beforeEach(async () => {
      graph = await makeGraph();
    });

    describe('reading', () => {
      it('starts empty, and is a set', () => {
        expect([graph.size, graph.contains(), [...graph]]).toEqual([0, false, []]);
        expect(graph.add(one).add(one).add(two).delete(three).size).toBe(2);
        expect(lines(graph.delete(one).delete(one))).toEqual(lines([two]));
      });

      it('answers every pattern as a filter would, under any writes', () => {
        const step = fc.record({ triple: smallTriple, add: fc.boolean(), probe: smallTriple });
        const property = fc.property(fc.array(step, { maxLength: 20, size: 'max' }), (steps) => {
          graph.deleteAll(graph);
          const expected = new Map();
          for (const { triple, add, probe } of steps) {
            graph[add ? 'add' : 'delete'](triple);
            expected[add ? 'set' : 'delete'](tripleKey(triple), triple);
            expect([graph.size, graph.hasExactly(probe)]).toEqual([expected.size, expected.has(tripleKey(probe))]);
            for (const pattern of patternsOf(probe)) {
              const wanted = lines([...expected.values()].filter((each) => matches(each, pattern)));
              const answers = [lines(graph.find(...pattern)), graph.count(...pattern), graph.contains(...pattern)];
              expect(answers).toEqual([wanted, wanted.length, wanted.length > 0]);
            }
          }
        });
        fc.assert(property, { seed: 1, numRuns: 12 });
      });

      it('takes undefined and variables as wildcards, and finds nothing for a term it never saw', () => {
        graph.addAll([one, two, three]);
        expect(lines(graph.find(variable('s'), ex('p'), undefined))).toEqual(lines([one, two]));
        for (const pattern of patternsOf(t('no', 'no', 'no')).slice(1))
          expect(lines(graph.find(...pattern))).toEqual([]);
      });

      it('tells an IRI, a blank node and a literal of the same text apart', () => {
        const objects = [
          namedNode('urn:x'),
          blankNode('urn:x'),
          literal('urn:x'),
          literal('urn:x', 'en'),
          typed('urn:x', 'anyURI'),
        ];
        graph.addAll(objects.map((object) => t('a', 'p', object)));
        for (const object of objects)
          expect(lines(graph.find(null, null, object))).toEqual(lines([t('a', 'p', object)]));
      });

      it('matches literals by value, and gives them out as they were written', () => {
        const alike = [typed('42', 'integer'), typed('042', 'int'), typed('42.0', 'decimal')].map((o) =>
          t('a', 'p', o),
        );
        graph.addAll([...alike, t('a', 'p', typed('42', 'double')), t('a', 'p', literal('42'))]);
        const unseen = t('a', 'p', typed('+42', 'long'));
        for (const pattern of patternsOf(unseen).slice(4)) expect(lines(graph.find(...pattern))).toEqual(lines(alike));
        expect([graph.has(unseen), graph.hasExactly(unseen)]).toEqual([true, false]);
      });

      it('matches date-times by instant, and language tags in either case', () => {
        graph.addAll([t('a', 'p', typed('2020-01-01T12:00:00Z', 'dateTime')), t('a', 'p', literal('x', 'en-GB'))]);
        expect(graph.count(null, null, typed('2020-01-01T13:00:00+01:00', 'dateTime'))).toBe(1);
        expect(graph.count(null, null, literal('x', 'en-gb'))).toBe(1);
        expect(graph.add(t('a', 'p', literal('x', 'EN-gb'))).size).toBe(2);
      });

      it('deletes only the spelling that it is given', () => {
        const [plain, padded] = [t('a', 'p', typed('7', 'integer')), t('a', 'p', typed('007', 'integer'))];
        graph
          .addAll([plain, padded])
          .delete(t('a', 'p', typed('07', 'integer')))
          .delete(plain);
        expect(lines(graph.find(null, null, plain.object))).toEqual(lines([padded]));
      });

      it.each([
        ['quotes and SQL', literal(`'); DROP TABLE triples; -- "x" \\ \\u0041 %_ $1 ?`)],
        ['U+0000', literal('a\0b')],
        ['line ends and spaces', literal(' \r\n\t\u2028 ')],
        ['astral and combining characters', literal('\u{1F600}e\u0301\uFEFF')],
        ['the empty string', literal('')],
        ['a very long literal', literal(Array.from({ length: 50_000 }, (_, i) => (i * 7919).toString(36)).join())],
        ['a very long IRI', ex(Array.from({ length: 3000 }, (_, i) => (i * 7919).toString(36)).join('/'))],
        ['an IRI with a quote', ex("o'brien")],
        ['an ill-typed literal', typed('many', 'integer')],
        ['an integer beyond 64 bits', typed('123456789012345678901234567890', 'integer')],
        ['a base direction', literal('x', { language: 'ar', direction: 'rtl' })],
        ['a triple term', t('_:b', 'p', t('a', 'p', literal('x y', 'en')))],
      ])('keeps %s intact', (_, object) => {
        const stored = t('a', 'p', object);
        graph.addAll([stored, t('a', 'p', literal('a')), t('a', 'p', literal(`${object.value}1`))]);
        expect([...graph.find(null, null, object)].map((found) => stored.equals(found))).toEqual([true]);
        expect(graph.add(stored).size).toBe(3);
        expect([graph.delete(stored).has(stored), graph.size]).toEqual([false, 2]);
      });
    });

    describe('as RDF/JS', () => {
      it("takes another library's quads, ignores their graph, and gives quads that it takes", () => {
        const { quad, namedNode, literal, defaultGraph } = DataFactory;
        const terms = [namedNode('urn:s'), namedNode('urn:p'), literal('x', 'en')];
        graph.add(quad(...terms, namedNode('urn:g')));
        expect(new Store([...graph]).has(quad(...terms))).toBe(true);
        expect([...graph][0].graph.equals(defaultGraph())).toBe(true);
        expect([
          graph.match(null, null, null, defaultGraph()).size,
          graph.match(null, null, null, namedNode('urn:g')).size,
        ]).toEqual([1, 0]);
        expect(graph.delete(quad(...terms)).size).toBe(0);
      });

      it('gives from match a dataset of its own', () => {
        const matched = graph.addAll([one, two, three]).match(ex('a'));
        graph.delete(one);
        matched.delete(two).add(t('x', 'p', 'y'));
        expect(lines(matched)).toEqual(lines([one, t('x', 'p', 'y')]));
        expect([matched.size, matched.has(one), matched.match(ex('x')).size]).toEqual([2, true, 1]);
        expect(lines(graph)).toEqual(lines([two, three]));
      });

      it('is a Source', async () => {
        const store = new Store();
        const stream = graph.addAll([one, two, three]).asSource().match(null, ex('p'));
        await new Promise((resolve, reject) => store.import(stream).on('end', resolve).on('error', reject));
        expect(lines(store)).toEqual(lines([one, two]));
      });
    });

    describe('bulk writes', () => {
      it('adds and deletes many, from any iterable, its own matches included', () => {
        graph.addAll(numbered(1500).values()).addAll(numbered(1000, 1000));
        expect(graph.size).toBe(2000);
        graph.deleteAll(numbered(1990)).addAll(graph.find());
        expect(lines(graph)).toEqual(lines(numbered(10, 1990)));
        expect(graph.deleteAll(graph.find()).size).toBe(0);
      });

      it('writes nothing if the source fails part way', () => {
        function* failing(triples) {
          yield* triples;
          throw new Error('the source broke');
        }
        graph.add(one);
        expect(() => graph.addAll(failing([one, ...numbered(1200)]))).toThrow('the source broke');
        expect(() => graph.deleteAll(failing([one]))).toThrow('the source broke');
        expect(lines(graph)).toEqual(lines([one]));
      });

      it('refuses a variable, and adds nothing that came with it', () => {
        const error = thrownBy(() => graph.addAll([one, triple(ex('a'), ex('p'), variable('x'))]));
        expect([error.code, graph.size]).toEqual(['not-a-triple', 0]);
      });
    });

    describe('transactions', () => {
      it('show their writes inside, and return the result', () => {
        expect(graph.transaction(() => graph.add(one).add(two).delete(one).count(ex('a')))).toBe(1);
        expect(lines(graph)).toEqual(lines([two]));
      });

      it('roll back whole, and only what they changed', () => {
        graph.addAll([one, two]);
        const changes = record(graph);
        rolledBack(graph, () =>
          graph
            .add(one)
            .delete(two)
            .add(three)
            .delete(three)
            .addAll(numbered(50))
            .delete(t('n', 'o', 'ne')),
        );
        expect([lines(graph), graph.size, changes]).toEqual([lines([one, two]), 2, []]);
        expect(graph.add(three).count(null, three.predicate, three.object)).toBe(1);
      });

      it('nest: an inner failure spares the outer, an outer one undoes the inner', () => {
        graph.transaction(() => {
          graph.add(one);
          rolledBack(graph, () => graph.delete(one).add(two));
        });
        rolledBack(graph, () => graph.transaction(() => graph.add(three)));
        expect(lines(graph)).toEqual(lines([one]));
      });

      it('refuse async work, and undo what it had done', () => {
        const error = thrownBy(() => graph.transaction(async () => graph.add(one)));
        expect([error.code, graph.size]).toEqual(['async-transaction', 0]);
      });
    });

    describe('listeners', () => {
      it('hear each write that changes something', () => {
        const changes = record(graph);
        graph.add(one).add(one).delete(two).delete(one);
        expect(changes).toEqual([
          { added: lines([one]), deleted: [] },
          { added: [], deleted: lines([one]) },
        ]);
      });

      it('hear the net change of a transaction, once, when it has ended', () => {
        const changes = record(graph.addAll([one, two]));
        graph.transaction(() => graph.delete(one).add(one));
        graph.transaction(() => {
          graph
            .addAll([three, t('x', 'p', 'y')])
            .delete(two)
            .delete(t('x', 'p', 'y'));
          expect(changes).toEqual([]);
        });
        expect(changes).toEqual([{ added: lines([three]), deleted: lines([two]) }]);
      });

      it('stop when unsubscribed, one subscription at a time', () => {
        let calls = 0;
        const listener = () => calls++;
        const [first, second] = [graph.subscribe(listener), graph.subscribe(listener)];
        first();
        first();
        graph.add(one);
        second();
        graph.add(two);
        expect(calls).toBe(1);
      });

      it('cannot undo a change or silence the others by throwing', () => {
        graph.subscribe(() => {
          throw new Error('deaf');
        });
        const changes = record(graph);
        expect(() => graph.add(one)).toThrow('deaf');
        expect(() => graph.addAll([two, three])).toThrow('deaf');
        expect([graph.size, changes.length]).toEqual([3, 2]);
      });

      it('may write, and all hear the changes in order', () => {
        graph.subscribe(({ added }) => added.length > 0 && graph.delete(one));
        const changes = record(graph);
        graph.add(one);
        expect(changes).toEqual([
          { added: lines([one]), deleted: [] },
          { added: [], deleted: lines([one]) },
        ]);
      });
    });

    describe('followers', () => {
      it('see the version grow, and the feed name the triple, with every write and every undoing', () => {
        const feed = graph.feed();
        let { version } = graph;
        const expectTouched = (touched) => {
          expect(graph.version).toBeGreaterThan(version);
          version = graph.version;
          expect(lines(feed.take() ?? [touched])).toContain(lines([touched])[0]);
        };
        graph.add(one);
        expectTouched(one);
        rolledBack(graph, () => {
          graph.delete(one);
          expectTouched(one);
        });
        expectTouched(one);
        expect([graph.has(one), graph.version]).toEqual([true, version]);
      });
    });

    describe('an open iterator', () => {
      it('gives every triple that stays, once, while others come and go', () => {
        const [staying, leaving] = [numbered(700), numbered(1500, 700)];
        graph.addAll([...leaving, ...staying]);
        const seen = [];
        for (const found of graph.find(null, ex('p'))) {
          seen.push(found);
          if (seen.length === 5) graph.deleteAll(leaving).addAll(numbered(20, 5000));
          if (seen.length % 100 === 1) graph.delete(found).add(found);
        }
        const distinct = new Set(lines(seen));
        expect(distinct.size).toBe(seen.length);
        expect(lines(staying).filter((line) => !distinct.has(line))).toEqual([]);
      });

      it('lets each triple be deleted as it comes', () => {
        let count = 0;
        for (const found of graph.addAll(numbered(300))) count += graph.delete(found).has(found) ? 0 : 1;
        expect([count, graph.size]).toEqual([300, 0]);
      });

      it('survives a rollback, and does no harm when abandoned', () => {
        graph.addAll(numbered(30));
        const [kept, abandoned] = [graph.find(), graph.find()];
        const seen = [kept.next().value];
        abandoned.next();
        rolledBack(graph, () => graph.deleteAll(numbered(30)));
        expect(lines([...seen, ...kept])).toEqual(lines(numbered(30)));
        expect(graph.add(one).size).toBe(31);
      });
    });
  });
}
