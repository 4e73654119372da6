import { describe, expect, it } from 'vitest';
import { formatOfMediaType, formatOfPath, mediaTypeOf, parseRdf } from '../../src/io/index.js';
import { EX, failureOf, parsed } from './support.js';

const RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"';
const ONE_TRIPLE = {
  turtle: `@prefix : <${EX}> . :a :p "x" .`,
  'n-triples': `<${EX}a> <${EX}p> "x" .`,
  'n-quads': `<${EX}a> <${EX}p> "x" <${EX}g> .`,
  trig: `PREFIX : <${EX}> :g { :a :p "x" }`,
  n3: `@prefix : <${EX}> . :a :p "x" .`,
  'rdf-xml': `<rdf:RDF ${RDF} xmlns="${EX}"><rdf:Description rdf:about="${EX}a"><p>x</p></rdf:Description></rdf:RDF>`,
  'json-ld': `[{"@id": "${EX}a", "${EX}p": "x"}]`,
};

describe.each(Object.entries(ONE_TRIPLE))('%s', (format, text) => {
  it('is read by name, by content, and under a misleading extension', async () => {
    for (const options of [{ format }, {}, { file: 'data.owl' }, { file: 'data.txt' }]) {
      expect(await parsed(`\ufeff${text}`, options)).toEqual([':a :p "x"']);
    }
  });

  it('is refused wherever it is cut short', async () => {
    const start = text.lastIndexOf('"x"');
    for (let end = start; end < text.length; end++) {
      const error = await failureOf(parseRdf(text.slice(0, end), { format, file: 'cut' }));
      expect(error).toMatchObject({ code: 'rdf-syntax', file: 'cut', line: 1 });
    }
  });

  it('has a media type that leads back to it', () => {
    expect(formatOfMediaType(`${mediaTypeOf(format).toUpperCase()}; charset=utf-8`)).toBe(format);
  });
});

describe('formats', () => {
  it('go by extension in any case, under .gz too', () => {
    expect(['a.TTL', 'a.b.Nt.GZ', 'a.jsonld', 'a.gz', 'ttl'].map(formatOfPath)).toEqual([
      'turtle',
      'n-triples',
      'json-ld',
      undefined,
      undefined,
    ]);
  });

  it('go by their usual names', async () => {
    for (const format of ['NT', 'ntriples', 'application/n-triples']) {
      expect(await parseRdf(ONE_TRIPLE['n-triples'], { format })).toHaveLength(1);
    }
    expect(await failureOf(parseRdf('', { format: 'csv' }))).toMatchObject({ code: 'unknown-format' });
  });

  it.each([
    ['Prefix(:=<http://a/>)\nOntology()', 'functional syntax'],
    ['# saved by hand\nPrefix: : <http://a/>', 'Manchester'],
    ['<!DOCTYPE html>\n<html></html>', 'HTML'],
    ['<?xml version="1.0"?><Ontology xmlns="http://www.w3.org/2002/07/owl#"><Declaration/></Ontology>', 'OWL/XML'],
    ['<?xml version="1.0"?><feed xmlns="http://www.w3.org/2005/Atom"/>', 'not RDF'],
  ])('name what is not RDF: %j', async (text, what) => {
    expect((await failureOf(parseRdf(text, { file: 'a.owl' }))).message).toContain(what);
  });

  it('take an empty document as Turtle, but not as XML or JSON', async () => {
    expect(await parseRdf('')).toEqual([]);
    for (const file of ['a.rdf', 'a.jsonld']) await failureOf(parseRdf('', { file }));
  });
});

describe('Turtle and its kin', () => {
  it('keep the graph of a quad', async () => {
    const [quad] = await parseRdf(ONE_TRIPLE.trig);
    expect(quad.graph.value).toBe(`${EX}g`);
    expect(quad.equals((await parseRdf(ONE_TRIPLE['n-quads']))[0])).toBe(true);
    expect(quad.equals((await parseRdf(ONE_TRIPLE.turtle))[0])).toBe(false);
  });

  it('give each document its own blank nodes', async () => {
    const [[first], [second]] = await Promise.all([1, 2].map(() => parseRdf('_:x <urn:p> _:x .')));
    expect(first.subject.equals(first.object)).toBe(true);
    expect(first.subject.equals(second.subject)).toBe(false);
  });

  it('resolve against the base and report prefixes', async () => {
    const prefixes = [];
    const onPrefix = (...prefix) => prefixes.push(prefix);
    expect(await parsed('@prefix e: <> . <a> e:p <b> .', { baseIri: EX, onPrefix })).toEqual([':a :p :b']);
    expect(prefixes).toEqual([['e', EX]]);
  });

  it('leave relative IRIs alone where there is no base', async () => {
    expect(await parsed('</a> <p> <#b> .')).toEqual(['</a> <p> <#b>']);
    expect(await parsed('</a> <p> <#b> .', { format: 'n-triples', baseIri: EX })).toEqual(['</a> <p> <#b>']);
  });

  it('keep each literal as it was written', async () => {
    expect(await parsed(`<${EX}a> <${EX}p> 042, 1.50, "x"@en-GB, "y"@ar--rtl .`)).toEqual([
      ':a :p "042"^^xsd:integer',
      ':a :p "1.50"^^xsd:decimal',
      ':a :p "x"@en-GB',
      ':a :p "y"@ar--rtl',
    ]);
  });

  it('join escaped surrogates, and refuse one alone', async () => {
    expect(await parsed(String.raw`<urn:a> <urn:p> "\uD83D\ude00 \\uD83D" .`)).toEqual([
      String.raw`<urn:a> <urn:p> "${'😀'} \\uD83D"`,
    ]);
    await failureOf(parseRdf(String.raw`<urn:a> <urn:p> "\\uD83D\ude00" .`));
  });

  it('read N3 data, with one label meaning one node, and refuse N3 logic', async () => {
    const [inner, outer] = await parseRdf('_:x <urn:p> [ <urn:q> _:x ] .', { format: 'n3' });
    expect(inner.object.equals(outer.subject)).toBe(true);
    const error = await failureOf(parseRdf('\n{ ?a <urn:p> ?b } => { ?b <urn:p> ?a } .', { format: 'n3' }));
    expect(error).toMatchObject({ line: 2, column: 1, message: expect.stringContaining('formulas') });
  });

  it.each([
    ['<urn:a> ex:p 1 .', 9, 'undefined prefix "ex:"'],
    ['<urn:a> <urn:p> “x” .', 17, 'curly quote (U+201C)'],
    ['<urn:a>\u00a0<urn:p> 1 .', 8, 'non-breaking space'],
    ['<urn:a> <urn:p> <urn:b c> .', 17, 'unexpected "<urn:b"'],
    ['<urn:a> <urn:p> "x\\q" .', 17, 'unexpected'],
  ])('place and name the mistake in %s', async (line, column, cause) => {
    const error = await failureOf(parseRdf(`# one\n${line}\n`, { file: 'a.ttl' }));
    expect(error.message).toContain(cause);
    expect(error.diagnostics).toMatchObject([{ file: 'a.ttl', line: 2, column, excerpt: line }]);
  });
});
