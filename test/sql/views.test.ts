import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createViews } from '../../src/sql/create-views.js';
import { literal, namedNode, triple, variable } from '../../src/terms/term.js';
import { describeWith, onPath, root } from '../support/environment.js';
import { EX, ex, lines, t, typed } from '../support/triples.js';
import { describeBoth, failureOf, opened, sqlite } from './databases.js';
import { dataOf, inMemory, rulesOf, viewed } from './oracle.js';

const example = (name) => readFileSync(join(root, 'examples', 'employees', name), 'utf8');

async function employees(kind) {
  const location = await kind.fresh();
  await kind.sql(location, example('employees.sql'));
  await createViews(location, example('employees.rules'), { mapping: JSON.parse(example('employees.json')) });
  return location;
}

describeBoth('views', (kind) => {
  /** A view's subjects and objects, by their last parts. */
  const pairs = async (location, view) =>
    (await kind.sql(location, `SELECT subject, object FROM ${view}`))
      .map(({ subject, object }) => `${subject.split('/').pop()} ${object.split('/').pop()}`)
      .sort();

  async function stored(turtle) {
    const location = await kind.fresh();
    const graph = (await opened(location)).graph();
    const data = await dataOf(turtle);
    await graph.addAll(data);
    return { location, graph, data };
  }

  it("give the OntoSQL paper's siblings, relatives, uncles and ancestors, also on a cycle and beyond nine levels", async () => {
    const chain = Array.from({ length: 12 }, (_, at) => `:g${at} :isParentOf :g${at + 1}.`).join(' ');
    const { location, graph } = await stored(
      `:ann :isSisterOf :bob. :bob :isBrotherOf :ann. :cy :isSiblingOf :di. :ann :isParentOf :ed. ${chain}`,
    );
    const { views } = await createViews(
      location,
      rulesOf(`
      [(?x :isSiblingOf ?y) <- (?x :isSisterOf ?y)]
      [(?x :isSiblingOf ?y) <- (?x :isBrotherOf ?y)]
      [(?x :isRelatedTo ?y) <- (?x :isSiblingOf ?y)]
      [(?a :isUncleOf ?c) <- (?a :isBrotherOf ?b) (?b :isParentOf ?c)]
      [(?a :isAncestorOf ?b) <- (?a :isParentOf ?b)]
      [(?a :isAncestorOf ?c) <- (?a :isAncestorOf ?b) (?b :isParentOf ?c)]`),
    );
    expect(views.map(({ name }) => name)).toEqual([
      'issiblingof',
      'isrelatedto',
      'isuncleof',
      'isancestorof',
      'all_triples',
    ]);
    expect(await pairs(location, 'isRelatedTo')).toEqual(['ann bob', 'bob ann', 'cy di']);
    expect(await pairs(location, 'isUncleOf')).toEqual(['bob ed']);
    expect(await pairs(location, 'isAncestorOf')).toHaveLength(1 + (13 * 12) / 2);
    await graph.add(t('g12', 'isParentOf', 'g0'));
    expect(await pairs(location, 'isAncestorOf')).toHaveLength(1 + 13 * 13);
  });

  it.each([
    ['a transitive rule', '[(?a :e ?b) -> (?a :p ?b)] [(?b :p ?c) (?a :p ?b) -> (?a :p ?c)]'],
    [
      'mutual recursion',
      '[(?a :e ?b) -> (?a :odd ?b)] [(?a :odd ?b) (?b :e ?c) -> (?a :even ?c)] [(?a :even ?b) (?b :e ?c) -> (?a :odd ?c)]',
    ],
    [
      'counting along paths',
      '[-> (:a :depth 0)] [(?a :depth ?n) (?a :e ?b) lessThan(?n, 6) addOne(?n, ?m) -> (?b :depth ?m)]',
    ],
    [
      'negation between classes',
      '[(?a :e ?b) -> (?a rdf:type :A)] [(?a :e ?b) noValue(?b rdf:type :A) -> (?b rdf:type :B)]',
    ],
  ])('express %s', async (_, text) => {
    const { location, data } = await stored(':a :e :b. :b :e :c. :c :e :a, :d. :d :p :z.');
    await createViews(location, rulesOf(text));
    expect(await viewed(kind, location)).toEqual(inMemory(rulesOf(text), data));
  });

  it('follow an existing table of employees as it changes', async () => {
    const location = await employees(kind);
    expect(await pairs(location, 'reportsTo')).toEqual(['2 1', '3 1', '3 2', '4 1', '4 2']);
    expect(await pairs(location, 'outearns')).toEqual(['3 2']);
    expect(await pairs(location, 'bonus')).toEqual(['1 1350.0', '2 975.075']);
    await kind.sql(location, `INSERT INTO employees VALUES (5, 'Ed', 4, 9000.01, '2019-12-31')`);
    expect(await pairs(location, 'outearns')).toEqual(['3 2', '5 1', '5 2', '5 4']);
    expect((await pairs(location, 'type')).filter((pair) => pair.endsWith('Contributor'))).toEqual([
      '3 Contributor',
      '5 Contributor',
    ]);
  });

  it('read columns as literals that join with stored ones by value', async () => {
    const columns = {
      integer: ['bigint', '-42', '-42', '-042'],
      decimal: ['numeric', '0.0250', '0.025', '.025'],
      double: ['double precision', '1.5e10', '1.5E10', '15000000000'],
      boolean: ['boolean', 'true', 'true', '1'],
      date: ['date', "'1969-02-28'", '1969-02-28', '1969-02-28'],
      dateTime: ['timestamp', "'2020-02-29 12:30:00.25'", '2020-02-29T12:30:00.25', '2020-02-29T12:30:00.250'],
      dateTimeStamp: ['timestamptz', "'2020-02-29T12:30:00Z'", '2020-02-29T12:30:00Z', '2020-02-29T13:30:00+01:00'],
    };
    const types = Object.keys(columns);
    const typeOf = (name) => name.replace('Stamp', '');
    const { location, graph } = await stored('');
    await graph.addAll(types.map((name) => t(name, 'wants', typed(columns[name][3], typeOf(name)))));
    await kind.sql(
      location,
      `CREATE TABLE "odd ""one""" ("the id" text, ${types.map((name) => `"${name}" ${columns[name][0]}`)});
      INSERT INTO "odd ""one""" VALUES ('a b/%', ${types.map((name) => columns[name][1])}), ('none', ${types.map(() => 'NULL')})`,
    );
    const properties = Object.fromEntries(
      types.map((name) => [`ex:${name}`, { column: name, datatype: `xsd:${typeOf(name)}` }]),
    );
    properties['ex:label'] = { column: 'the id', language: 'en-GB' };
    const mapping = { prefixes: { ex: EX }, tables: [{ table: 'odd "one"', subject: 'ex:{the id}', properties }] };
    await createViews(
      location,
      rulesOf(types.map((name) => `[(?row :${name} ?v) (?who :wants ?v) -> (?who :gets ?v)]`).join('')),
      { mapping, graph: '' },
    );
    const row = 'a%20b%2F%25';
    const expected = types.flatMap((name) => {
      const value = typed(columns[name][2], typeOf(name));
      return [t(row, name, value), t(name, 'gets', value), t(name, 'wants', typed(columns[name][3], typeOf(name)))];
    });
    const labels = [t(row, 'label', literal('a b/%', 'en-GB')), t('none', 'label', literal('none', 'en-GB'))];
    expect(await viewed(kind, location)).toEqual(lines([...expected, ...labels]));

    await kind.sql(location, `CREATE TABLE loose (id text, n text); INSERT INTO loose VALUES ('a', '1.5')`);
    const loose = {
      tables: [
        { table: 'loose', subject: `${EX}{id}`, properties: { [`${EX}n`]: { column: 'n', datatype: 'xsd:integer' } } },
      ],
    };
    await createViews(location, '', { mapping: loose });
    expect((await failureOf(() => kind.sql(location, 'SELECT * FROM n'))).message).toContain('holds 1.5, which is no');
  });

  it("keep users' text out of the SQL", async () => {
    const nasty = `x'"); DROP TABLE ponens_triples; -- \\ $$ ? $1 \0 é`;
    const [predicate, value, x] = [namedNode(EX + nasty), literal(nasty), variable(nasty)];
    const pattern = (subject, predicate, object) => ({ kind: 'pattern', subject, predicate, object });
    const rule = {
      kind: 'rule',
      name: nasty,
      direction: 'forward',
      body: [pattern(x, ex('p'), value)],
      head: [pattern(x, predicate, value)],
    };
    const location = await kind.fresh();
    const graph = (await opened(location, { propertyTables: [predicate] })).graph(nasty);
    await graph.add(t('a', 'p', value));
    const { statements, views } = await createViews(location, [rule], { graph: nasty });
    expect([statements.join().includes('DROP TABLE'), views[0].name]).toEqual([
      false,
      'x_drop_table_ponens_triples_1_e',
    ]);
    expect(await viewed(kind, location)).toEqual(lines([t('a', 'p', value), triple(ex('a'), predicate, value)]));
    expect((await graph.infer([rule])).inferred).toBe(1);
  });

  it('replace their own set and no other, all or none', async () => {
    const { location } = await stored(':a :p :b.');
    await kind.sql(location, 'CREATE TABLE mine (x text)');
    await createViews(location, rulesOf('[(?a :p ?b) -> (?a :old ?b)]'));
    await createViews(location, rulesOf('[(?a :p ?b) -> (?a :mine ?b) (?b <urn:other:mine> ?a)]'), {
      namePrefix: 'my_',
    });
    await createViews(location, rulesOf('[(?a :p ?b) -> (?b :select ?a)]'));
    const failures = [
      () => createViews(location, rulesOf('[(?a :p ?b) -> (?a :mine ?b)]')),
      () => createViews(location, rulesOf('[both: (?a :q ?b) (?b :q ?a) -> (?a :q ?a)]')),
      () =>
        createViews(location, '', { mapping: { tables: [{ table: 'mine', subject: 'eg:{missing}', class: 'eg:C' }] } }),
      () => createViews(location, '', { namePrefix: 'a"b' }),
    ];
    const errors = [];
    for (const failure of failures) errors.push(await failureOf(failure));
    expect(errors.map(({ code }) => code)).toEqual(['name-taken', 'not-sql', 'database-error', 'bad-argument']);
    expect([errors[1].message, errors[2].message]).toEqual([
      expect.stringContaining('rule "both"'),
      expect.stringContaining('missing'),
    ]);
    await createViews(location, '', { dryRun: true });
    expect([
      await pairs(location, '"select"'),
      await pairs(location, 'my_mine'),
      await pairs(location, 'my_mine_2'),
    ]).toEqual([['b a'], ['a b'], ['b a']]);
    expect((await failureOf(() => pairs(location, 'old'))).message).toContain('old');
  });
});

it.each([
  [[], 'the mapping must be an object'],
  [
    { tables: [{ table: 't', subject: 'nope:{id}', class: 'eg:C' }] },
    'tables[0].subject is "nope:{id}", which has no declared prefix',
  ],
  [{ tables: [{ table: 't', subject: 'eg:{id', class: 'eg:C' }] }, 'tables[0].subject has a brace'],
  [{ tables: [{ table: 't', subject: 'eg:{id}', propertys: {} }] }, 'tables[0] has "propertys"'],
  [
    { tables: [{ table: 't', subject: 'eg:{id}', properties: { 'eg:p': { column: 'c', datatype: 'xsd:float' } } }] },
    'these can: xsd:integer',
  ],
])('says what is wrong with the mapping %j', async (mapping, message) => {
  const location = await sqlite.fresh();
  await sqlite.sql(location, 'CREATE TABLE t (id, c)');
  expect(await failureOf(() => createViews(location, '', { mapping }))).toMatchObject({
    code: 'bad-mapping',
    message: expect.stringContaining(message),
  });
});

describeWith('sqlite3', onPath('sqlite3'))("SQLite's own client", () => {
  it('can query the views', async () => {
    const location = await employees(sqlite);
    expect(execFileSync('sqlite3', [location, 'SELECT object FROM bonus ORDER BY subject'], { encoding: 'utf8' })).toBe(
      '1350.0\n975.075\n',
    );
  });
});
