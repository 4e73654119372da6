import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseRdf, readGraph } from '../../src/io/index.js';
import { folderWith } from '../support/cli.js';
import { EX, failureOf, parsed, serving, shown } from './support.js';

const CONTEXT = JSON.stringify({ '@context': { ex: EX, p: 'ex:p' } });
const using = (context) => JSON.stringify({ '@id': 'ex:a', p: 'x', '@context': context });

describe('JSON-LD', () => {
  it('reads native values and lists, with the context last', async () => {
    const text = `{"@id": "a", "n": 5, "b": true, "l": {"@list": ["x"]}, "@context": {"@vocab": "${EX}"}}`;
    expect(await parsed(text, { baseIri: EX })).toEqual([
      ':a :b "true"^^xsd:boolean',
      ':a :l _:0',
      ':a :n "5"^^xsd:integer',
      '_:0 rdf:first "x"',
      '_:0 rdf:rest rdf:nil',
    ]);
  });

  it('keeps labels and the graph across a long @graph', async () => {
    const nodes = Array.from({ length: 600 }, () => ({ p: { '@id': '_:shared' } }));
    const quads = await parseRdf(JSON.stringify({ '@context': { '@vocab': EX }, '@id': `${EX}g`, '@graph': nodes }));
    const distinct = (part) => new Set(quads.map((quad) => quad[part].value)).size;
    expect(['subject', 'object', 'graph'].map(distinct)).toEqual([600, 1, 1]);
    expect(quads[599].graph.value).toBe(`${EX}g`);
  });

  it('finds a context beside the file, and takes its prefixes', async () => {
    const folder = folderWith({ 'my data/a.jsonld': using('context é.jsonld'), 'my data/context é.jsonld': CONTEXT });
    const graph = await readGraph(join(folder, 'my data/a.jsonld'));
    expect(shown(graph)).toEqual([':a :p "x"']);
    expect([...graph.prefixes]).toEqual([['ex', EX]]);
  });

  it('fetches a context only when allowed', async () => {
    const { url, requests } = await serving({ '/context': CONTEXT });
    const text = using(`${url}/context`);
    expect(await failureOf(parseRdf(text))).toMatchObject({ code: 'remote-refused' });
    expect(await failureOf(readGraph(Buffer.from(text)))).toMatchObject({
      code: 'remote-refused',
      hint: expect.stringContaining('--allow-remote'),
    });
    expect(await parsed(text, { loader: () => CONTEXT })).toEqual([':a :p "x"']);
    expect(requests).toEqual([]);
    expect(shown(await readGraph(Buffer.from(text), { allowRemote: true }))).toEqual([':a :p "x"']);
    expect(requests).toEqual(['/context']);
  });

  it('gives a remote document no local context', async () => {
    const folder = folderWith({ 'context.jsonld': CONTEXT });
    const { url } = await serving({ '/a': using(`file://${folder}/context.jsonld`) });
    expect((await failureOf(readGraph(`${url}/a`, { allowRemote: true }))).message).toContain(
      'cannot be read from here',
    );
  });

  it.each([
    ['{\n "a": 1,\n}', 3, 1, 'expected a key'],
    ['{\n "a": [1 2]}', 2, 10, 'expected "," or "]"'],
    ['{"urn:p": 1,\n "urn:p": 2}', 2, 2, 'comes twice'],
    ['{"a": 1} {}', 1, 10, 'the end of the document'],
  ])('places the mistake in %j', async (text, line, column, cause) => {
    const error = await failureOf(parseRdf(text, { format: 'json-ld' }));
    expect(error).toMatchObject({ line, column, message: expect.stringContaining(cause) });
  });

  it('refuses what breaks the rules of JSON-LD', async () => {
    expect(await failureOf(parseRdf('{"@id": 5, "urn:p": 1}', { file: 'a' }))).toMatchObject({
      code: 'rdf-syntax',
      file: 'a',
    });
  });

  it('warns of what it has to drop, unless the context says so', async () => {
    const warnings = [];
    const context = {
      '@version': 1.1,
      id: '@id',
      skip: null,
      label: { '@id': 'urn:label', '@container': '@language' },
      byKey: { '@id': 'urn:byKey', '@container': '@index' },
      raw: { '@id': 'urn:raw', '@type': '@json' },
    };
    const meant = { id: 'urn:a', skip: 1, label: { en: 'x' }, byKey: { one: { id: 'urn:b' } }, raw: { any: [1] } };
    const text = JSON.stringify({ '@context': context, ...meant, name: 'x', 'urn:p': { id: 'a b' } });
    expect(await parseRdf(text, { onWarning: (warning) => warnings.push(warning) })).toHaveLength(3);
    expect(warnings).toMatchObject([{ code: 'ignored-json', message: expect.stringMatching(/IRI: "name", "a b"$/) }]);
  });
});
