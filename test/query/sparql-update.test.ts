import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { updateSparql } from '../../src/query/index.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { folderWith } from '../support/cli.js';
import { EX, ex, lines, record, t } from '../support/triples.js';
import { graphOf, mockServer } from './support.js';

async function inferred(turtle) {
  const inf = new GenericRuleReasoner(`[(?a <${EX}p> ?b) -> (?b <${EX}q> ?a)]`).bind(await graphOf(turtle));
  inf.prefixes.set('', EX);
  return inf;
}

describe('updateSparql', () => {
  it.each([
    ['', ['(:a :p :b)']],
    ['INSERT DATA { :c :p :d }', ['(:a :p :b)', '(:c :p :d)']],
    ['DELETE DATA { :a :p :b }', []],
    ['DELETE DATA { :b :q :a }', ['(:a :p :b)']],
    ['DELETE WHERE { ?s ?p ?o }', []],
    [
      'DELETE { ?s :p ?o } INSERT { ?s :p ?o . ?o :r ?s . ?s :r ?none } WHERE { ?o :q ?s }',
      ['(:a :p :b)', '(:b :r :a)'],
    ],
    ['DROP ALL ; INSERT DATA { :c :p :d }', ['(:c :p :d)']],
    ['CLEAR NAMED ; DROP SILENT GRAPH :g ; COPY DEFAULT TO DEFAULT', ['(:a :p :b)']],
    ['CLEAR DEFAULT ; INSERT DATA { :c :p :d } ; INSERT { ?s :r ?o } WHERE { ?s :q ?o }', ['(:c :p :d)', '(:d :r :c)']],
    [
      'INSERT DATA { :c :p :d } ; INSERT { ?s :r ?o } WHERE { ?s :q ?o FILTER(?s != :b) } ; DELETE WHERE { ?s :p ?o }',
      ['(:d :r :c)'],
    ],
  ])('%s', async (text, expected) => {
    const inf = await inferred(':a :p :b .');
    const changes = record(inf);
    await updateSparql(inf, text);
    expect(lines(inf.rawGraph)).toEqual(expected);
    expect(inf.count(null, ex('q'))).toBe(inf.count(null, ex('p')));
    expect(changes).toHaveLength(`${expected}` === '(:a :p :b)' ? 0 : 1);
  });

  it('makes new blank nodes for every solution and every request, and keeps those that it finds', async () => {
    const graph = await graphOf('[] :p 1, 2 .');
    for (let round = 0; round < 2; round++) {
      await updateSparql(graph, 'INSERT { ?s :made _:x, ?named } WHERE { ?s :p ?n BIND(BNODE("k") AS ?named) }');
    }
    expect(graph.count(null, ex('made'))).toBe(8);
    expect(new Set(Array.from(graph, ({ subject }) => subject.value)).size).toBe(1);
  });

  it.each([
    ['INSERT DATA { GRAPH :g { :a :p :c } }', 'named-graph'],
    ['WITH :g DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }', 'named-graph'],
    ['DELETE { ?s ?p ?o } USING :g WHERE { ?s ?p ?o }', 'named-graph'],
    ['MOVE DEFAULT TO :g', 'named-graph'],
    ['INSERT { :a :p ?x } WHERE { BIND(IRI("urn:a b") AS ?x) }', 'not-a-triple'],
    ['INSERT { :a :p ?o } WHERE { ?s ?p ?o FILTER(:unknown(?o)) }', 'query-failed'],
    ['INSERT DATA { :a :p }', 'query-syntax'],
  ])('applies nothing if an operation fails: %s', async (text, code) => {
    const inf = await inferred(':a :p :b .');
    const changes = record(inf);
    await expect(updateSparql(inf, `INSERT DATA { :c :p :d } ; ${text}`)).rejects.toMatchObject({ code });
    expect([lines(inf), changes]).toEqual([['(:a :p :b)', '(:b :q :a)'], []]);
  });

  it('loads neither a file nor a URL', async () => {
    const { url, requests } = await mockServer();
    const file = join(folderWith(), 'secret.ttl');
    writeFileSync(file, '<urn:a> <urn:b> <urn:c> .');
    const graph = await graphOf('');
    for (const text of [`LOAD <${url}>`, `LOAD SILENT <${pathToFileURL(file)}>`]) {
      await expect(updateSparql(graph, text)).rejects.toMatchObject({ code: 'outside-source' });
    }
    expect([graph.size, requests]).toEqual([0, []]);
  });

  it('evaluates again if the graph changed meanwhile', async () => {
    const graph = await graphOf(':a :p :b .');
    let asked = 0;
    const solve = () => void (asked++ === 0 && queueMicrotask(() => graph.delete(t('a', 'p', 'b'))));
    await updateSparql(Object.assign(graph, { solve }), 'INSERT { ?s :r ?o } WHERE { ?s :p ?o }');
    expect([asked, lines(graph)]).toEqual([2, []]);
  });
});
