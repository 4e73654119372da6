import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createReasoner } from '../../src/reasoner/registry.js';
import { createViews } from '../../src/sql/create-views.js';
import { RDF_NS, RDFS_NS } from '../../src/terms/namespaces.js';
import { literal, namedNode } from '../../src/terms/term.js';
import { ex, listed, t, typed } from '../support/triples.js';
import { describeBoth, opened } from './databases.js';
import { inMemory, quiet, rulesOf, viewed } from './oracle.js';

const RUNS = Number(process.env.PONENS_RUNS ?? 1);
const pick = fc.constantFrom;
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const values = [typed('1', 'integer'), typed('01', 'int'), typed('2', 'int'), typed('2.5', 'decimal'), literal('x')];
const nodes = pick<unknown>('a', 'b', 'c', 'p', '_:n');
const data = fc
  .array(fc.tuple(nodes, pick('p', 'p', 'q', 'q', 'r'), weighted([2, nodes], [1, pick(...values)])), {
    minLength: 6,
    maxLength: 16,
  })
  .map((rows) => rows.map(([s, p, o]) => t(s, p, o)));

const variables = pick('?x', '?y', '?z');
const node = weighted([8, variables], [1, pick(':a', ':b')]);
const pattern = (predicates) =>
  fc.tuple(node, weighted([12, pick(...predicates)], [1, variables]), weighted([12, node], [1, pick('1', "'x'")]));
const call = pick(
  'notEqual(?x, ?y)',
  'equal(?y, ?z)',
  'isLiteral(?y)',
  'notLiteral(?y)',
  'notBNode(?x)',
  'lessThan(?y, 2)',
  'ge(?y, ?z)',
  'lessThan(?y, 4) addOne(?y, ?z)',
  'max(?y, 2, ?z)',
  "isDType(?y, xsd:int) strConcat(?y, '!', ?z)",
  'noValue(?x, :r)',
  'noValue(?y, :q, ?x)',
  'noValue(?x, :s, ?w)',
);

/** A rule whose every variable is bound: one that is not becomes one that is. */
const rule = fc
  .record({
    body: fc.array(pattern([':p', ':p', ':q', ':q', ':r', ':s']), { minLength: 1, maxLength: 3 }),
    call: fc.option(call, { freq: 3 }),
    heads: fc.array(pattern([':p', ':r', ':s', ':t', ':t', ':u']), { minLength: 1, maxLength: 2 }),
    shape: pick('forward', 'forward', 'backward', 'nested'),
  })
  .map(({ body, call, heads, shape }) => {
    const bound = body.flat().filter((term) => term[0] === '?');
    const mend = (text) =>
      text.replace(/\?[xyz]/g, (name) =>
        bound.includes(name) || (name === '?z' && /addOne|max|Concat/.test(call)) ? name : (bound[0] ?? ':a'),
      );
    const [first, ...rest] = [...body.map((terms) => `(${terms.join(' ')})`), mend(call ?? '')];
    const [head, ...others] = heads.map((terms) => mend(`(${terms.join(' ')})`));
    if (shape === 'backward') return `[${head} <- ${first} ${rest.join(' ')}]`;
    if (shape === 'nested') return `[${first} -> [${head} <- ${rest.join(' ')}]]`;
    return `[${first} ${rest.join(' ')} -> ${head} ${others.join(' ')}]`;
  });
const program = fc.array(rule, { minLength: 1, maxLength: 4 }).map((rules) => rules.join('\n'));

/** Holds `compute` against the engine in memory. Only cases that conclude something count, and not all may be refused. */
async function agrees(numRuns, compute) {
  let compared = 0;
  const property = fc.asyncProperty(program, data, async (text, triples) => {
    const rules = rulesOf(text);
    const expected = inMemory(rules, triples);
    fc.pre(expected.length > inMemory([], triples).length);
    const found = await compute(rules, triples).catch((error) => {
      if (error.code !== 'not-sql' || !/noValue|more than one of its patterns/.test(error.message)) throw error;
    });
    if (!found) return;
    expect(found).toEqual(expected);
    compared++;
  });
  await fc.assert(property, { seed: RUNS, numRuns: numRuns * RUNS, endOnFailure: true });
  expect(compared).toBeGreaterThan(numRuns * RUNS * 0.3);
}

describeBoth('the database agrees with the engine in memory', (kind) => {
  const runs = kind.name === 'SQLite' ? 60 : 20;

  it.each([[[]], [[ex('p'), ex('t')]]])(
    'in a run of random rules, with the property tables %j',
    async (propertyTables) => {
      const database = await opened(kind.name === 'SQLite' ? ':memory:' : await kind.fresh(), { propertyTables });
      let count = 0;
      await agrees(runs, async (rules, triples) => {
        const graph = database.graph(`case ${count++}`);
        await graph.addAll(triples);
        await graph.infer(rules, quiet);
        return listed(graph.withInferences());
      });
    },
  );

  it('in views of random rules', async () => {
    const location = await kind.fresh();
    const database = await opened(location, { propertyTables: [ex('q')] });
    let count = 0;
    await agrees(runs, async (rules, triples) => {
      const graph = `case ${count++}`;
      await createViews(location, rules, { graph, ...quiet });
      await database.graph(graph).addAll(triples);
      return viewed(kind, location);
    });
  });

  const rdfs = (name) => namedNode(RDFS_NS + name);
  const words = [...['subClassOf', 'subPropertyOf', 'domain', 'range'].map(rdfs), namedNode(`${RDF_NS}type`)];
  const names = pick<unknown>('a', 'b', 'C', 'D', 'p', 'q');
  const schema = fc
    .array(
      fc.tuple(
        names,
        pick<unknown>(...words, 'p', 'q', namedNode(`${RDF_NS}_2`)),
        weighted([6, names], [1, pick<unknown>(...words, ...values)]),
      ),
      { minLength: 5, maxLength: 12 },
    )
    .map((rows) => rows.map(([s, p, o]) => t(s, p, o)));

  it.each(['transitive', 'rdfs-simple', 'rdfs', 'rdfs-full'])('under the rule set %s', async (name) => {
    const database = await opened(kind.name === 'SQLite' ? ':memory:' : await kind.fresh());
    const { rules } = createReasoner(name);
    const property = fc.asyncProperty(schema, async (triples) => {
      await database.dropGraph('');
      await database.graph().addAll(triples);
      await database.graph().infer(rules);
      expect(await listed(database.graph().withInferences())).toEqual(inMemory(rules, triples));
    });
    await fc.assert(property, { seed: RUNS, numRuns: (runs / 20) * RUNS, endOnFailure: true });
  });
});
