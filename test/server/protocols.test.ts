import { Hono } from 'hono';
import { describe, expect, it } from 'vitest';
import { parseRdf } from '../../src/io/index.js';
import { createHandler } from '../../src/server/index.js';
import { graphOf, rows, TURTLE_HEAD } from '../query/support.js';
import { EX, ex, lines, t } from '../support/triples.js';
import { family, outcome, served, withQuery } from './support.js';

const FORM = 'application/x-www-form-urlencoded';
const UNCLES = 'SELECT ?u { ?a :uncle ?u }';

describe("Joseki's GET", async () => {
  const { client, get } = await served();

  it('gives the graph, with or without inferences', async () => {
    expect(await client.triples()).toHaveLength(5);
    expect(await client.triples({ asserted: true })).toHaveLength(4);
  });

  it('gives a pattern, a resource, or the minimal complete subgraph', async () => {
    expect(lines(await client.triples({ pattern: '(?a :uncle ?b)' }))).toEqual(['(:ann :uncle :cy)']);
    expect(await client.triples({ pattern: '(?a ?p ?a)' })).toEqual([]);
    for (const about of [':bob', `${EX}bob`, `<${EX}bob>`]) expect(await client.triples({ about })).toHaveLength(3);
    const query = 'SELECT ?a WHERE (?a :uncle ?u) (?a :father ?f)';
    expect(lines(await client.triples({ query }))).toEqual(['(:ann :father :bob)', '(:ann :uncle :cy)']);
  });

  it.each(['text/turtle', 'application/n-triples', 'application/ld+json', 'application/rdf+xml'])(
    'writes %s',
    async (type) => {
      const response = await get('/', { Accept: `image/png, ${type};q=0.5, */*;q=0.1` });
      expect(response.headers.get('content-type').split(';')[0]).toBe(type);
      expect(await parseRdf(await response.text(), { format: type })).toHaveLength(5);
    },
  );

  it.each([
    ['/?patern=x', '400 bad-request'],
    ['/?pattern=(a&about=b', '400 bad-request'],
    ['/?about=a&about=b', '400 bad-request'],
    ['/?about=caf%E9', '400 bad-request'],
    ['/?asserted=maybe', '400 bad-request'],
    ['/?pattern=(?s+no:p+?o)', '400 unknown-prefix'],
    ['/?lang=RDQL&query=SELECT', '400 query-syntax'],
    ['/nothing', '404 not-found'],
  ])('refuses %s', async (path, expected) => {
    expect(await outcome(get(path))).toBe(expected);
  });
});

describe('the SPARQL Protocol', () => {
  it('takes a query in all three ways, and RDQL too', async () => {
    const { get, send, client } = await served();
    const accept = { Accept: 'text/csv' };
    for (const response of [
      get(withQuery('/sparql', { query: UNCLES }), accept),
      send('POST', '/sparql', FORM, `${new URLSearchParams({ query: UNCLES })}`, accept),
      send('POST', '/sparql/', 'application/sparql-query; charset=UTF-8', UNCLES, accept),
      get(withQuery('/sparql', { query: 'SELECT ?u WHERE (?a :uncle ?u)' }), accept),
    ]) {
      expect(await (await response).text()).toBe(`u\r\n${EX}cy\r\n`);
    }
    expect(rows((await client.query(UNCLES, { asserted: true })).solutions)).toEqual([]);
    expect(await client.query('ASK { :ann :uncle :cy }')).toEqual({ type: 'boolean', value: true });
    const [{ object }] = (await client.query('CONSTRUCT WHERE { :bob :home ?h }')).triples;
    expect((await client.query('SELECT ?h { :bob :home ?h }')).solutions[0].get('h')).toEqual(object);
  });

  it.each([
    [undefined, 'application/sparql-results+json'],
    ['text/*', 'text/csv; charset=utf-8'],
    ['*/*, application/sparql-results+xml', 'application/sparql-results+xml'],
    ['application/sparql-results+json;q=0, */*', 'application/sparql-results+xml'],
    ['TEXT/Tab-Separated-Values, text/csv', 'text/tab-separated-values; charset=utf-8'],
  ])('negotiates %s', async (accept, type) => {
    const response = await (await served()).get(withQuery('/sparql', { query: UNCLES }), accept && { Accept: accept });
    expect(response.headers.get('content-type')).toBe(type);
  });

  it('takes an update in both ways, and answers freshly after each', async () => {
    const { send, update, client } = await served({ writable: true });
    const uncles = async () => rows((await client.query(UNCLES)).solutions);
    expect(await outcome(update('INSERT DATA { :bob :brother :dan }'))).toBe(204);
    expect(await uncles()).toEqual(['u=:cy', 'u=:dan']);
    await client.update('DELETE { ?f :brother ?u } WHERE { ?a :father ?f ; :uncle ?u }', { asserted: true });
    expect(await uncles()).toHaveLength(2);
    expect(await outcome(send('POST', '/sparql', FORM, 'update=DELETE+WHERE+{?a+:father+?b}'))).toBe(204);
    expect(await uncles()).toEqual([]);
  });

  it('refuses what the protocol forbids', async () => {
    const { get, send, update, client, inf } = await served({ writable: true });
    expect(await outcome(get('/sparql'))).toBe('400 bad-request');
    expect(await outcome(get('/sparql?update=CLEAR+ALL'))).toBe('400 bad-request');
    expect(await outcome(get('/sparql?query=CLEAR+ALL'))).toBe('400 not-a-query');
    expect(await outcome(update('ASK {}'))).toBe('400 not-an-update');
    expect(await outcome(send('POST', '/sparql', FORM, 'query=ASK{}&update=CLEAR+ALL'))).toBe('400 bad-request');
    expect(await outcome(send('POST', '/sparql', 'text/plain', 'CLEAR ALL'))).toBe('415 unsupported-media-type');
    expect(await outcome(get('/sparql?query=ASK{}', { Accept: 'image/png' }))).toBe('406 not-acceptable');
    const put = await send('PUT', '/sparql', FORM, 'query=ASK{}');
    expect([put.status, put.headers.get('allow')]).toEqual([405, 'GET, POST, HEAD, OPTIONS']);
    await expect(client.query('SELECT *\n{ ?s ?p }')).rejects.toMatchObject({
      code: 'query-syntax',
      line: 2,
      column: 9,
    });
    expect(inf.size).toBe(5);
  });
});

describe('the Graph Store Protocol', () => {
  it('adds, replaces and deletes', async () => {
    const { get, send, client, inf } = await served({ writable: true });
    await client.add([t('bob', 'brother', 'dan')]);
    expect(inf.count(null, ex('uncle'))).toBe(2);
    await client.replace([t('x', 'father', 'y'), t('y', 'brother', 'z')]);
    const response = await get('/data?default', { Accept: 'application/n-triples' });
    expect(lines(await parseRdf(await response.text()))).toEqual([
      '(:x :father :y)',
      '(:x :uncle :z)',
      '(:y :brother :z)',
    ]);
    const head = await get('/data?default', {}, 'HEAD');
    expect([head.status, await head.text()]).toEqual([200, '']);
    expect(await outcome(send('DELETE', '/data?default'))).toBe(204);
    expect(inf.size).toBe(0);
  });

  it('reads forms, charsets and relative IRIs', async () => {
    const { handler, send, inf } = await served({ writable: true }, await graphOf(''));
    const body = new FormData();
    body.append('a', new Blob([`${TURTLE_HEAD} :a :p "form" .`]), 'a.TTL');
    expect(await outcome(handler(new Request('http://localhost/data', { method: 'POST', body })))).toBe(204);
    await send(
      'POST',
      '/data',
      'text/turtle; charset=windows-1252',
      Buffer.from(`${TURTLE_HEAD} :a :p "caf\xe9\x80" .`, 'latin1'),
    );
    await send('POST', '/data', 'text/turtle', Buffer.from(`\ufeff${TURTLE_HEAD} :a :p <é> .`, 'utf16le'));
    expect(lines(inf)).toEqual(['(:a :p "café€")', '(:a :p "form")', '(:a :p <http://localhost/é>)']);
  });

  it('changes nothing when it refuses', async () => {
    const { send, inf } = await served({ writable: true });
    const good = `${TURTLE_HEAD} :a :p :b .`;
    expect(await outcome(send('PUT', '/data', 'text/turtle', `${good} :c :d`))).toBe('400 rdf-syntax');
    expect(await outcome(send('PUT', '/data', 'text/turtle', Buffer.from(`${good} :a :p "\xe9" .`, 'latin1')))).toBe(
      '400 bad-request',
    );
    expect(await outcome(send('PUT', '/data', 'image/png', good))).toBe('415 unsupported-media-type');
    expect(await outcome(send('PUT', '/data?graph=urn:g', 'text/turtle', good))).toBe('404 not-found');
    expect(await outcome(send('DELETE', '/data?pattern=(:a+:p+:b)'))).toBe('400 bad-request');
    expect(inf.size).toBe(5);
  });
});

describe('the other routes', () => {
  it('validates', async () => {
    const { client } = await served({ writable: true });
    expect(await client.validate()).toMatchObject({ isValid: true, reports: [] });
    await client.add([t('eve', 'father', 'eve')]);
    expect(await client.validate()).toMatchObject({
      isValid: false,
      reports: [{ kind: 'own father', culprit: `<${EX}eve>` }],
    });
  });

  it("says why a triple holds, and why another doesn't", async () => {
    const { client, get } = await served();
    const { steps } = await client.explain('(:ann :uncle :cy)');
    expect(steps.map(({ kind, rule }) => rule?.name ?? kind)).toEqual(['uncle', 'asserted', 'asserted']);
    expect(await client.explain('(:ann :uncle :dan)')).toEqual({ holds: false });
    const { holds, attempts } = await client.whyNot('(:ann :uncle :dan)');
    expect([holds, attempts[0].clauses[attempts[0].failed].text]).toEqual([false, '(:bob :brother :dan)']);
    expect(await outcome(get('/explain?triple=(?a+:uncle+:cy)'))).toMatch(/^400/);
    expect(await outcome(get('/why-not'))).toBe('400 bad-request');
  });

  it('streams what each write adds and deletes, until it is told to stop', async () => {
    const stopping = new AbortController();
    const { client, update, inf } = await served({ writable: true, signal: stopping.signal });
    const changes = await client.changes();
    await update('INSERT DATA { :bob :brother :dan }');
    await update('INSERT DATA { :bob :brother :eli } ; INSERT { :a :p ?x } WHERE { BIND(IRI("urn:a b") AS ?x) }');
    inf.delete(t('ann', 'father', 'bob'));
    stopping.abort();
    const heard = [];
    for await (const { added, deleted } of changes) heard.push([lines(added), lines(deleted)]);
    expect(heard).toEqual([
      [['(:ann :uncle :dan)', '(:bob :brother :dan)'], []],
      [[], ['(:ann :father :bob)', '(:ann :uncle :cy)', '(:ann :uncle :dan)']],
    ]);
  });

  it('serves several graphs inside an application, and describes exactly the routes that it has', async () => {
    const graphs = { family: await family(), plain: await graphOf(':a :p :b .') };
    const app = new Hono().mount('/rdf', createHandler(graphs, { basePath: '/rdf/', writable: ['plain'] }), {
      replaceRequest: false,
    });
    expect((await (await app.request('/rdf')).json()).graphs).toEqual([
      { name: 'family', url: '/rdf/family', writable: false },
      { name: 'plain', url: '/rdf/plain', writable: true },
    ]);
    const { paths, servers } = await (await app.request('/rdf/openapi.json')).json();
    expect(Object.keys(paths)).toHaveLength(15);
    for (const [path, operations] of Object.entries(paths)) {
      for (const method of ['get', 'put', 'post', 'delete']) {
        const response = await app.request(servers[0].url + path, { method });
        await response.body?.cancel();
        expect([path, method, [403, 404, 405].includes(response.status)]).toEqual([
          path,
          method,
          !(method in operations),
        ]);
      }
    }
    expect(() => createHandler({ health: graphs.plain })).toThrow('cannot be the name');
  });
});
