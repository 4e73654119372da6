import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { graphOf, mockServer, rows } from '../query/support.js';
import { folderWith } from '../support/cli.js';
import { EX, lines, numbered, t } from '../support/triples.js';
import { family, outcome, served, withQuery } from './support.js';

const INSERT = 'INSERT DATA { :a :p :b }';
const PAGE = 'https://page.example';

/** Tries every way to write. */
function writes({ send, update }, headers) {
  return Promise.all(
    [
      update(INSERT, headers),
      send('POST', '/sparql', 'application/x-www-form-urlencoded', `update=${INSERT}`, headers),
      send('POST', '/data', 'text/plain', '<urn:a> <urn:p> <urn:b> .', headers),
      send('PUT', '/data', 'text/turtle', '', headers),
      send('DELETE', '/data', undefined, undefined, headers),
    ].map(outcome),
  ).then((outcomes) => [...new Set(outcomes)].join());
}

describe('who may write', () => {
  it.each([
    [{}, {}, '403 read-only'],
    [{ token: 'k' }, { Authorization: 'Bearer k' }, '403 read-only'],
    [{ writable: true }, {}, '204'],
    [{ writable: true, token: 'k' }, {}, '401 unauthorized'],
    [{ writable: true, token: 'k' }, { Authorization: 'Bearer kk' }, '401 unauthorized'],
    [{ writable: true, token: 'k' }, { Authorization: 'bearer k' }, '204'],
    [{ writable: true }, { Origin: PAGE }, '403 foreign-origin'],
    [{ writable: true }, { Origin: 'null' }, '403 foreign-origin'],
    [{ writable: true }, { Origin: 'http://localhost:8080' }, '403 foreign-origin'],
    [{ writable: true }, { Origin: 'http://localhost' }, '204'],
    [{ writable: true, allowOrigins: ['*'] }, { Origin: PAGE }, '403 foreign-origin'],
    [{ writable: true, allowOrigins: [`${PAGE}/`] }, { Origin: PAGE }, '204'],
    [{ writable: true }, { Host: 'page.example', Origin: 'http://page.example' }, '403 foreign-host'],
    [{ writable: true }, { Host: '127.0.0.1.page.example' }, '403 foreign-host'],
    [{ writable: true }, { Host: 'page.example@localhost' }, '403 foreign-host'],
    [{ writable: true }, { Host: '[::1]:3030' }, '204'],
    [{ writable: true, allowHosts: ['Data.example'] }, { Host: 'data.example:8080' }, '204'],
  ])('%j with %j: %s', async (options, headers, expected) => {
    const server = await served(options);
    const before = lines(server.inf);
    expect(await writes(server, headers)).toBe(expected);
    expect(`${lines(server.inf)}` === `${before}`).toBe(expected !== '204');
  });

  it('refuses an empty token', async () => {
    await expect(served({ writable: true, token: '' })).rejects.toMatchObject({ code: 'bad-option' });
  });

  it.each([
    [undefined, null],
    [['https://other.example'], null],
    [[PAGE], PAGE],
    [['*'], '*'],
  ])('lets a page read only if its origin is among %j', async (allowOrigins, granted) => {
    const { get } = await served({ allowOrigins });
    for (const [path, method] of [
      ['/', 'GET'],
      ['/nothing', 'GET'],
      ['/sparql', 'OPTIONS'],
    ]) {
      expect((await get(path, { Origin: PAGE }, method)).headers.get('access-control-allow-origin')).toBe(granted);
    }
  });
});

describe('what a request can reach', () => {
  it('is neither a file nor the network', async () => {
    const { url, requests } = await mockServer();
    const file = pathToFileURL(join(folderWith({ 'secret.ttl': '<urn:secret> <urn:p> 1 .' }), 'secret.ttl'));
    const { get, send, update, inf } = await served({ writable: true });
    for (const source of [url, `${file}`]) {
      const attempts = [
        get(withQuery('/sparql', { query: `SELECT * { SERVICE <${source}> { ?s ?p ?o } }` })),
        get(withQuery('/sparql', { query: `SELECT * FROM <${source}> { ?s ?p ?o }` })),
        get(withQuery('/sparql', { query: 'SELECT * { ?s ?p ?o }', 'default-graph-uri': source })),
        get(withQuery('/', { query: `SELECT * SOURCE <${source}> WHERE (?s ?p ?o)` })),
        update(`LOAD <${source}>`),
        update(`INSERT { ?s ?p ?o } WHERE { SERVICE <${source}> { ?s ?p ?o } }`),
      ];
      expect(new Set(await Promise.all(attempts.map(outcome)))).toEqual(new Set(['400 outside-source']));
      const xml = `<!DOCTYPE r [<!ENTITY e SYSTEM "${source}">]>
        <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Description><r:value>&e;</r:value></r:Description></r:RDF>`;
      expect(await outcome(send('POST', '/data', 'application/rdf+xml', xml))).toMatch(/^400/);
      expect(await outcome(send('POST', '/data', 'application/ld+json', `{"@context":"${source}","p":1}`))).toMatch(
        /^400/,
      );
    }
    expect([requests, inf.size]).toEqual([[], 5]);
  });
});

describe('limits', () => {
  it('on a body, with a length or without', async () => {
    const { update, inf } = await served({ writable: true, maxBodySize: 100 });
    expect(await outcome(update(INSERT.padEnd(101)))).toBe('413 body-limit');
    const endless = new ReadableStream({ pull: (queue) => queue.enqueue(new Uint8Array(10)) });
    expect(await outcome(update(endless))).toBe('413 body-limit');
    expect(inf.size).toBe(5);
    expect(await outcome(update(INSERT.padEnd(100)))).toBe(204);
  });

  it('on an answer', async () => {
    const { get } = await served({ maxResults: 4 });
    expect(await outcome(get('/'))).toBe('422 result-limit');
    expect(await outcome(get('/sparql?query=SELECT*{?s?p?o}'))).toBe('422 result-limit');
    expect(await outcome(get('/?asserted'))).toBe(200);
    expect(await outcome((await served({ maxResultSize: 50 })).get('/'))).toBe('422 result-limit');
  });

  it('on the time of a query, while others are answered', async () => {
    const { client } = await served({ requestTimeout: 1500 }, new MemoryGraph(numbered(3000)));
    const order = [];
    const slow = client
      .query('SELECT ?a WHERE (?a ?b ?c) (?d ?e ?f) (?g ?h ?i) AND false')
      .catch(({ code }) => order.push(code));
    order.push((await client.triples({ about: `${EX}s1` })).length);
    await slow;
    expect(order).toEqual([1, 'time-limit']);
  });

  it.each([
    [{ requestTimeout: 500 }, {}, '503 time-limit'],
    [{}, { maxTriples: 1000 }, '422 triple-limit'],
  ])('on the reasoning after a write, which is undone: %j %j', async (limits, reasoning, expected) => {
    const { send, client } = await served({ writable: true, ...limits }, await family(reasoning));
    expect(await outcome(send('POST', '/data', 'text/turtle', `<${EX}a> <${EX}counts> 1 .`))).toBe(expected);
    expect(await client.triples()).toHaveLength(5);
    await client.add([t('bob', 'brother', 'dan')]);
    expect(await client.triples()).toHaveLength(7);
  });
});

describe('writes', () => {
  it('are never seen by halves', async () => {
    const graph = await graphOf(Array.from({ length: 80 }, (_, i) => `:s${i} :round 0 .`).join(''));
    const { client } = await served({ writable: true }, graph);
    const next = 'DELETE { ?s :round ?n } INSERT { ?s :round ?m } WHERE { ?s :round ?n BIND(?n + 1 AS ?m) }';
    const read = async () =>
      rows(
        (await client.query('SELECT ?n ?m (COUNT(*) AS ?c) { ?a :round ?n . ?b :round ?m } GROUP BY ?n ?m')).solutions,
      );
    const answers = await Promise.all([
      read(),
      client.update(next),
      read(),
      client.update(next),
      client.update(next),
      read(),
    ]);
    for (const answer of answers.filter(Boolean))
      expect(answer).toEqual([expect.stringMatching(/^n=(\d) m=\1 c=6400$/)]);
    expect(await read()).toEqual(['n=3 m=3 c=6400']);
  });

  it('are acknowledged, read and announced only once they are stored', async () => {
    const graph = await graphOf('');
    const flushed = new Promise((called) => (graph.flush = () => new Promise((_, reject) => called({ reject }))));
    const { client, update } = await served({ writable: true }, graph);
    const changes = await client.changes();
    const write = outcome(update(INSERT));
    const { reject } = await flushed;
    const read = client.triples();
    await new Promise((resolve) => setTimeout(resolve, 20));
    graph.delete(t('a', 'p', 'b'));
    reject(new Error('disk full'));
    expect([await write, await read]).toEqual(['500 not-stored', []]);

    graph.flush = async () => {};
    await client.add([t('c', 'p', 'd')]);
    expect(lines((await changes.next()).value.added)).toEqual(['(:c :p :d)']);
    await changes.return();
  });
});
