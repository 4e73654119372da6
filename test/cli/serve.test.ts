import { SparqlEndpointFetcher } from 'fetch-sparql-endpoint';
import { existsSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { PonensClient } from '../../src/server/index.js';
import { mockServer, TURTLE_HEAD } from '../query/support.js';
import { FAMILY, outcome, RULES } from '../server/support.js';
import { folderWith, ponens, startPonens } from '../support/cli.js';
import { describeWith } from '../support/environment.js';
import { postgresBin, startPostgres } from '../support/postgres.js';
import { collect, EX, lines, t } from '../support/triples.js';

const FILES = { 'family.ttl': TURTLE_HEAD + FAMILY, 'family.rules': RULES };
const ONE_GRAPH = ['--rules', 'family.rules', 'family.ttl'];

async function start(args, cwd = folderWith(FILES), options = {}) {
  const server = startPonens(['serve', '--port', '0', ...args], { cwd, ...options });
  const url = await new Promise((resolve, reject) => {
    server.stderr.on('data', (text) => /Serving/.test(text) && resolve(/http:\/\/[\d.:]+/.exec(text)[0]));
    server.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return { server, url, client: new PonensClient(url) };
}

const statusWithHost = (url, host) =>
  new Promise((resolve) =>
    request(url, { headers: { host } }, (response) => resolve(response.resume().statusCode)).end(),
  );

describe('ponens serve', () => {
  it("is queried and updated by another's client", async () => {
    const { url } = await start([...ONE_GRAPH, '--writable'], undefined, { env: { PONENS_TOKEN: 'secret' } });
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const endpoint = `${url}/sparql`;
    const update = `PREFIX : <${EX}> INSERT DATA { :bob :brother :dan }`;
    await expect(new SparqlEndpointFetcher().fetchUpdate(endpoint, update)).rejects.toThrow('401');
    const fetcher = new SparqlEndpointFetcher({ defaultHeaders: new Headers({ Authorization: 'Bearer secret' }) });
    await fetcher.fetchUpdate(endpoint, update);
    const uncles = await collect(await fetcher.fetchBindings(endpoint, 'SELECT ?u { ?a :uncle ?u } ORDER BY ?u'));
    expect(uncles.map(({ u }) => u.value)).toEqual([`${EX}cy`, `${EX}dan`]);
    expect(await fetcher.fetchAsk(endpoint, 'ASK { :ann :uncle :dan }')).toBe(true);
    const triples = await collect(await fetcher.fetchTriples(endpoint, 'CONSTRUCT WHERE { ?a :uncle :dan }'));
    expect(lines(triples)).toEqual(['(:ann :uncle :dan)']);
    expect([await statusWithHost(url, 'page.example'), await statusWithHost(url, 'localhost')]).toEqual([403, 200]);
  });

  it('answers the health route while it reasons, and on SIGTERM finishes what it has in hand', async () => {
    const builtins = `import { existsSync, writeFileSync } from 'node:fs';
      export const wait = { name: 'wait', arity: [1, 1], body() { writeFileSync('waiting', ''); while (!existsSync('go')); return true; } };`;
    const cwd = folderWith({ 'wait.mjs': builtins, 'wait.rules': `[(?a <${EX}p> ?b) wait(?a) -> (?b <${EX}q> ?a)]` });
    const { server, url, client } = await start(['--rules', 'wait.rules', '--builtins', 'wait.mjs', '--writable'], cwd);
    const changes = await client.changes();
    const write = client.add([t('a', 'p', 'b')]);
    await expect.poll(() => existsSync(join(cwd, 'waiting')), { timeout: 30_000 }).toBe(true);
    expect(await (await fetch(`${url}/health`)).json()).toEqual({ status: 'ok' });

    server.kill('SIGTERM');
    await expect.poll(() => fetch(`${url}/health`).catch(() => 'refused'), { timeout: 30_000 }).toBe('refused');
    writeFileSync(join(cwd, 'go'), '');
    await write;
    expect((await collect(changes)).map(({ added }) => lines(added))).toEqual([['(:a :p :b)', '(:b :q :a)']]);
    expect((await server.ended).status).toBe(0);
  });

  it('outlives a query that would fill its memory, and a body that is too large', async () => {
    const data = Array.from({ length: 2000 }, (_, i) => `:s${i} :p ${i} .`).join('\n');
    const cwd = folderWith({ 'data.ttl': TURTLE_HEAD + data });
    const args = ['data.ttl', '--max-body-size', '1kB', '--request-timeout', '100'];
    const { url, client } = await start(args, cwd, { node: ['--max-old-space-size=160'] });
    const greedy = 'SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } ORDER BY ?c';
    await expect(client.query(greedy)).rejects.toMatchObject({ code: 'memory-limit' });
    const large = {
      method: 'POST',
      headers: { 'Content-Type': 'application/sparql-query' },
      body: ' '.repeat(300_000),
    };
    expect(await outcome(fetch(`${url}/sparql`, large))).toBe('413 body-limit');
    expect((await client.query('SELECT ?o { ?s :p ?o } ORDER BY ?o')).solutions).toHaveLength(2000);
  });

  it('keeps an acknowledged write in its database, although it is killed', async () => {
    const cwd = folderWith(FILES);
    const reasoning = ['--rules', 'family.rules', '--db', 'family.sqlite'];
    const { server, client } = await start([...reasoning, '--writable'], cwd);
    await client.add([t('x', 'father', 'y'), t('y', 'brother', 'z')]);
    server.kill('SIGKILL');
    await server.ended;
    const query = ['--query', 'SELECT ?u WHERE (?a :uncle ?u)', '--format', 'tsv'];
    expect(ponens(['query', ...reasoning, ...query], { cwd }).stdout).toBe(`?u\n<${EX}z>\n`);
  });

  it('serves each graph of a config file under its own reasoner, however the file was saved', async () => {
    const graphs = {
      family: { data: 'family.ttl', rules: ['family.rules'], writable: true },
      plain: { data: ['family.ttl'], prefix: { kin: EX } },
    };
    const config = JSON.stringify({ port: 1, maxResults: 6, graphs }, null, 2).replaceAll('\n', '\r\n');
    const cwd = folderWith({
      'réglages du site/Ponens.JSON': Buffer.from(`\ufeff${config}`, 'utf16le'),
      ...Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`réglages du site/${name}`, text])),
    });
    const { url } = await start(['--config', 'réglages du site/Ponens.JSON'], cwd);
    const [family, plain] = Object.keys(graphs).map((name) => new PonensClient(`${url}/${name}`));
    expect(await family.triples({ about: ':ann' })).toHaveLength(2);
    expect(await plain.triples({ about: 'kin:ann' })).toHaveLength(1);
    await expect(plain.add([])).rejects.toMatchObject({ code: 'read-only' });
    await family.add([t('bob', 'brother', 'dan')]);
    await expect(family.triples()).rejects.toMatchObject({ code: 'result-limit' });
  });

  it('does not start with a mistake, and says which', async () => {
    const taken = new URL((await mockServer()).url).port;
    const cwd = folderWith({
      ...FILES,
      'bad.rules': '[a: (?a ex:p ?b) -> ]',
      'key.json': '{ "graphs": {\n"a": {\n"rulez": "x" } } }',
      'value.json': '{ "graphs": { "a": { "mode": "sideways" } } }',
      'syntax.json': '{\n  "graphs": {},\n}',
    });
    for (const [args, message] of [
      [['--writable', '--host', '0.0.0.0', '--port', taken], 'needs a token'],
      [['--port', taken], 'the port is in use'],
      [['--rules', 'bad.rules'], 'bad.rules:1:9'],
      [['--config', 'key.json'], /graphs.a.rulez is not a setting[^]*key.json:3[^]*did you mean "rules"/],
      [['--config', 'value.json'], 'graphs.a.mode cannot be "sideways"'],
      [['--config', 'syntax.json'], 'syntax.json:3:1'],
      [['--config', 'key.json', '--reasoner', 'rdfs'], '--reasoner belongs in the file'],
    ]) {
      const { status, stderr } = ponens(['serve', '--port', '0', ...args], { cwd });
      expect(stderr).toMatch(message);
      expect(status).toBe(2);
    }
  });
});

describeWith('PostgreSQL', postgresBin !== undefined)('ponens serve on PostgreSQL', () => {
  it('acknowledges a write only when it is stored, and undoes one that is not', async () => {
    const postgres = await startPostgres();
    onTestFinished(() => postgres.stop());
    const cwd = folderWith(FILES);
    const reasoning = ['--rules', 'family.rules', '--db', postgres.url];
    const { client } = await start([...reasoning, '--writable'], cwd);
    await client.add([t('x', 'father', 'y'), t('y', 'brother', 'z')]);
    await postgres.crash();
    await expect(client.add([t('y', 'brother', 'lost')])).rejects.toMatchObject({ code: 'not-stored' });
    expect(lines(await client.triples({ pattern: '(?a :uncle ?u)' }))).toEqual(['(:x :uncle :z)']);
    await postgres.start();
    await client.add([t('y', 'brother', 'w')]);
    const query = ['--query', 'SELECT ?u WHERE (?a :uncle ?u)', '--count'];
    expect(ponens(['query', ...reasoning, ...query], { cwd }).stdout).toBe('2\n');
  });
});
