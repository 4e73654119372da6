import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { solve } from '../../src/graph/join.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { driver } from '../../src/sql/drivers.js';
import { openData } from '../../src/sql/open.js';
import { SqliteConnection } from '../../src/sql/sqlite/connection.js';
import { triple, variable } from '../../src/terms/term.js';
import { EX, ex, lines, numbered, one, rolledBack, t, three, two } from '../support/triples.js';
import { failureOf, opened, sqlite } from './databases.js';
import { rulesOf } from './oracle.js';

const reasoner = new GenericRuleReasoner(rulesOf('[(?a :p ?b) -> (?b :inverse ?a)]'));

describe('a SQLite graph', () => {
  it("keeps a reasoner over it right, through its own writes, another connection's, a load and a drop", async () => {
    const location = await sqlite.fresh();
    const [database, other] = [await opened(location), (await opened(location)).graph()];
    const inf = reasoner.bind(database.graph());
    const inverses = () => inf.count(null, ex('inverse'));
    inf.add(one);
    expect([inverses(), other.has(one)]).toEqual([1, true]);
    other.add(two).prefixes.set('ex', EX);
    expect([inverses(), database.graph().prefixes.get('ex')]).toEqual([2, EX]);
    await database.graph().load(numbered(3));
    expect(inverses()).toBe(5);
    database.dropGraph('');
    expect(inverses()).toBe(0);
  });

  it("is rolled back with another graph's transaction, prefixes too", async () => {
    const database = await opened(':memory:');
    const [outer, inner] = [database.graph('outer'), database.graph('inner')];
    const inf = reasoner.bind(inner);
    rolledBack(outer, () => {
      inner.addAll([one]).add(two).prefixes.set('ex', EX);
      expect(inf.size).toBe(4);
    });
    expect([inf.size, inner.prefixes.size, database.graphNames()]).toEqual([0, 0, []]);
  });

  it('joins patterns in one statement, and gives no solution that has ceased to hold', async () => {
    const graph = (await opened(':memory:')).graph().addAll([one, two, three, t('c', 'q', 'd')]);
    const [x, y, z] = ['x', 'y', 'z'].map(variable);
    const query = vi.spyOn(SqliteConnection.prototype, 'query');
    const solutions = solve(graph, [triple(x, ex('p'), y), triple(y, ex('q'), z)]);
    const first = solutions.next().value;
    const joins = query.mock.calls.filter(([{ sql }]) => sql.includes(' JOIN '));
    query.mockRestore();
    graph.deleteAll([three, t('c', 'q', 'd')]);
    expect([joins.length, first.get('x'), [...solutions]]).toEqual([1, ex('a'), []]);
  });

  it.each([64, 65])('solves a chain of %i patterns', async (length) => {
    const graph = (await opened(':memory:'))
      .graph()
      .addAll(Array.from({ length: 70 }, (_, at) => t(`n${at}`, 'p', `n${at + 1}`)));
    const chain = Array.from({ length }, (_, at) => triple(variable(`v${at}`), ex('p'), variable(`v${at + 1}`)));
    expect([...graph.solve(chain)]).toHaveLength(71 - length);
  });

  it('comes to an end when each triple that is read adds another', async () => {
    const graph = (await opened(':memory:')).graph().addAll(numbered(100));
    for (const { subject } of graph.find()) graph.add(t(ex(`${subject.value}+`), 'p', 'o'));
    expect(graph.size).toBe(200);
  });

  it("does not store the prefixes of openData's caller", async () => {
    const location = await sqlite.fresh();
    const graph = (await opened(location)).graph().add(one);
    graph.prefixes.set('ex', EX);
    const data = await openData(location);
    data.prefixes.clear();
    await data.add(two).close();
    expect([lines(graph), [...(await opened(location)).graph().prefixes.keys()]]).toEqual([lines([one, two]), ['ex']]);
  });
});

describe('a file that is not ours', () => {
  async function refusedUntouched(location, code) {
    const before = readFileSync(location);
    expect(await failureOf(() => opened(location))).toMatchObject({ code, message: expect.stringContaining(location) });
    expect([readFileSync(location).equals(before), existsSync(`${location}-wal`)]).toEqual([true, false]);
  }

  it('is refused untouched: text, a database of other tables, one of a newer format', async () => {
    const [text, foreign, newer] = [await sqlite.fresh(), await sqlite.fresh(), await sqlite.fresh()];
    writeFileSync(text, '<urn:a> <urn:b> <urn:c> .\n');
    await refusedUntouched(text, 'not-a-store');
    await sqlite.sql(foreign, 'CREATE TABLE employees (id)');
    await refusedUntouched(foreign, 'not-a-store');
    copyFileSync(new URL('fixtures/format-1.db', import.meta.url), newer);
    await sqlite.sql(
      newer,
      `UPDATE ponens_layout SET object = replace(object, ' 1', ' 2') WHERE predicate LIKE '%formatVersion'`,
    );
    await refusedUntouched(newer, 'newer-format');
  });

  it('takes a store beside its tables when that is asked for', async () => {
    const location = await sqlite.fresh();
    await sqlite.sql(location, 'CREATE TABLE employees (id); INSERT INTO employees VALUES (7)');
    (await opened(location, { adopt: true })).graph().add(one);
    expect([(await opened(location)).graph().size, await sqlite.sql(location, 'SELECT * FROM employees')]).toEqual([
      1,
      [{ id: 7 }],
    ]);
  });
});

it('says how to install a driver that is missing', async () => {
  const missing = Promise.reject(Object.assign(new Error('not found'), { code: 'ERR_MODULE_NOT_FOUND' }));
  const error = await failureOf(() => driver(missing, 'SQLite', 'better-sqlite3@12'));
  expect(error).toMatchObject({
    code: 'missing-dependency',
    message: expect.stringContaining('npm install better-sqlite3@12'),
  });
});
