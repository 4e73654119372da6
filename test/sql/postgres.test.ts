import { inspect } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { createViews } from '../../src/sql/create-views.js';
import { openData } from '../../src/sql/open.js';
import { triple, variable } from '../../src/terms/term.js';
import { freePort, PASSWORD } from '../support/postgres.js';
import { collect, ex, lines, listed, numbered, one, t, three, two } from '../support/triples.js';
import { describeWithPostgres, failureOf, opened, usePostgres } from './databases.js';
import { dataOf, inMemory, rulesOf, viewed } from './oracle.js';

describeWithPostgres('PostgreSQL', () => {
  const postgres = usePostgres();
  const endSessions = () =>
    postgres.sql(
      postgres.server.url,
      `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = 'ponens'`,
    );

  it('never shows a password', async () => {
    const { url, port } = postgres.server;
    const errors = [
      await failureOf(() => opened(url.replace(PASSWORD, 'wrong-sesame'))),
      await failureOf(async () => opened(url.replace(`:${port}`, `:${await freePort()}`))),
      await failureOf(() => opened(`${url}_missing?password=${PASSWORD}`)),
      await failureOf(() => opened(url.replace(PASSWORD, 'open/sesame'))),
      await failureOf(() => opened(url.replace('postgres:', 'postgre:'))),
      await failureOf(() => opened(url.replace(PASSWORD, '12#sesame'))),
    ];
    expect(errors.map(({ code }) => code)).toEqual([
      ...Array(3).fill('connection-failed'),
      ...Array(3).fill('bad-database-url'),
    ]);
    expect(errors[0].message).toContain(`postgres://ponens@127.0.0.1:${port}/postgres: password authentication failed`);
    expect(inspect(errors, { depth: null, showHidden: true })).not.toContain('sesame');
  });

  it('changes nothing when the connection is lost, and connects again', async () => {
    const graph = (await opened(await postgres.fresh())).graph();
    await graph.add(one);
    async function* interrupted() {
      yield numbered(100);
      await endSessions();
      yield two;
    }
    const inTransaction = async () => {
      await graph.add(two);
      await endSessions();
      await graph.add(three);
    };
    expect((await failureOf(() => graph.transaction(inTransaction))).code).toBe('connection-lost');
    expect((await failureOf(() => graph.load(interrupted()))).code).toBe('connection-lost');
    expect(await listed(graph)).toEqual(lines([one]));
  });

  it("keeps a caller's write out of another's transaction", async () => {
    const graph = (await opened(await postgres.fresh())).graph();
    const failing = graph.transaction(async () => {
      await Promise.all([graph.add(one), graph.add(three)]);
      throw new Error('undo');
    });
    await Promise.all([failureOf(() => failing), graph.add(two)]);
    expect(await listed(graph)).toEqual(lines([two]));
  });

  it('gives a copy in memory that flushes, takes in what others wrote, and goes back if a flush fails', async () => {
    const location = await postgres.fresh();
    const stored = (await opened(location)).graph();
    await stored.add(one);
    const data = await openData(location);
    onTestFinished(() => data.close());
    const inf = new GenericRuleReasoner(rulesOf('[(?a :p ?b) -> (?b :inverse ?a)]')).bind(data);
    await stored.add(three);
    inf.add(two).delete(one);
    await data.flush();
    expect([await listed(stored), lines(data)]).toEqual([lines([two, three]), lines([two, three])]);

    await postgres.server.crash();
    const flushes = [one, t('x', 'p', 'y')].map((each) => failureOf(() => (inf.add(each).delete(two), data.flush())));
    expect((await Promise.all(flushes)).map(({ code }) => code)).toEqual(
      Array(2).fill(expect.stringMatching(/^connection-/)),
    );
    expect(lines(inf)).toEqual(lines([two, three, t('c', 'inverse', 'a')]));
    await postgres.server.start();
    await data.add(one).flush();
    expect(await listed(stored)).toEqual(lines([one, two, three]));
  });

  /** Shards can be any databases. These are on the coordinator's own server, which is lighter. */
  async function cluster(name) {
    const urls = [0, 1, 2].map((at) => postgres.server.url.replace(/postgres$/, `${name}${at}`));
    for (const at of urls.keys()) await postgres.sql(postgres.server.url, `CREATE DATABASE ${name}${at}`);
    return urls;
  }

  it('spreads triples over shards, where joins on the subject run', async () => {
    const [url, ...shards] = await cluster('spread');
    const graph = (await opened(url, { shards, propertyTables: [ex('name')] })).graph();
    const data = [...numbered(40), ...(await dataOf(':s1 :name "one"; :q :s2. :s2 :q :s3. :s3 :n 1.'))];
    await graph.addAll([...data, ...numbered(30, 100)]);
    await graph.deleteAll(numbered(29, 100));
    await graph.delete(t('s129', 'p', 'o'));
    const rules = rulesOf(
      '[(?a :q ?b) (?b :n ?n) addOne(?n, ?m) -> (?a :n ?m)] [(?a :n ?n) noValue(?a :name) -> (?a :label ?n)]',
    );
    await graph.infer(rules);
    await createViews(url, rules);
    expect([await listed(graph.withInferences()), await viewed(postgres, url)]).toEqual(
      Array(2).fill(inMemory(rules, data)),
    );
    expect(
      await collect(
        graph.solve([triple(variable('x'), ex('p'), ex('o')), triple(variable('x'), ex('q'), variable('y'))]),
      ),
    ).toHaveLength(2);

    for (const part of [1, 2])
      expect((await postgres.sql(url, `SELECT * FROM ponens_triples_${part}`)).length).toBeGreaterThan(10);
    const plan = async (column) => {
      const join = `SELECT a.o, b.o FROM ponens_triples a, ponens_triples b WHERE a.${column} = b.s AND a.p = 16 AND b.p = 24`;
      return JSON.stringify(await postgres.sql(`${url}?options=-cenable_partitionwise_join%3Don`, `EXPLAIN ${join}`));
    };
    expect([await plan('s'), await plan('o')].map((text) => /Relations: .*INNER JOIN/.test(text))).toEqual([
      true,
      false,
    ]);
  });

  it('mends a write that reached a shard but not the coordinator, when it is repeated', async () => {
    const [url, ...shards] = await cluster('torn');
    const graph = (await opened(url, { shards })).graph();
    await graph.addAll([one, ...numbered(30)]);
    await postgres.sql(url, `DELETE FROM ponens_terms WHERE key LIKE '%/s%'`);
    await postgres.sql(url, `DELETE FROM ponens_terms WHERE key LIKE '%/o'`);
    expect((await failureOf(() => listed(graph))).hint).toContain('repeat that write');
    await graph.addAll(numbered(30));
    expect(await listed(graph)).toEqual(lines([one, ...numbered(30)]));
  });

  it('leaves every database as it was if a shard cannot be used', async () => {
    const [url, good, bad] = await cluster('broken');
    await postgres.sql(bad, 'ALTER DATABASE broken2 SET default_transaction_read_only = on');
    expect((await failureOf(() => opened(url, { shards: [good, bad] }))).code).toBe('read-only');
    for (const each of [url, good])
      expect(await postgres.sql(each, `SELECT 1 FROM pg_class WHERE relname LIKE 'ponens%'`)).toEqual([]);
  });
});
