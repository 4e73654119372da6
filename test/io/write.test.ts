import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Parser } from 'n3';
import { describe, expect, it } from 'vitest';
import { isomorphic, MemoryGraph } from '../../src/graph/index.js';
import { parseRdf, readGraph, writeRdf, writeRdfChunks } from '../../src/io/index.js';
import { RDF_NS, XSD_NS } from '../../src/terms/namespaces.js';
import { blankNode, literal, namedNode, triple } from '../../src/terms/term.js';
import { folderWith } from '../support/cli.js';
import { describeWithJena, jena, shared } from '../support/environment.js';
import { converted, EX, failureOf, fromTurtle } from './support.js';

const FORMATS = ['n-triples', 'turtle', 'json-ld', 'rdf-xml', 'rdf-xml-plain'];
const ex = (name) => namedNode(EX + name);
const rdf = (name) => namedNode(RDF_NS + name);

const textOf = (...units) => fc.array(fc.constantFrom(...units), { maxLength: 4 }).map((parts) => parts.join(''));
const namespace = fc.constantFrom(EX, `${EX}a#`, 'urn:x:', 'ex:', 'http://é.example/?q=&', RDF_NS);
const iriText = fc
  .tuple(namespace, textOf('a', '1', '-', '_', 'a.', 'é', '𝒳', '%20', ':', '/', "'", '(', '&', '·'))
  .map((parts) => parts.join(''));
const iri = iriText.map(namedNode);
const blank = fc.constantFrom('a', 'b', 'c', 'd', '1', 'a b', 'a_0020b', '_', 'é.', '').map(blankNode);
const lexical = textOf(
  'a',
  ' ',
  '"',
  "'",
  '\\',
  '\n',
  '\r',
  '\t',
  '<',
  '&',
  ']]>',
  'é',
  '😀',
  '\u2028',
  '\x85',
  '\ufeff',
  '01',
  '.',
  'e1',
  '-',
  'true',
);
const datatype = fc.oneof(
  iri,
  fc.constantFrom(
    ...['integer', 'decimal', 'double', 'boolean'].map((name) => namedNode(XSD_NS + name)),
    rdf('XMLLiteral'),
  ),
);
const value = fc
  .tuple(lexical, fc.oneof(fc.constantFrom(undefined, 'en', 'de-CH'), datatype))
  .map(([text, tag]) => literal(text, tag));
const predicate = fc.oneof(
  iriText.filter((text) => !text.startsWith(RDF_NS)).map((text) => namedNode(`${text}p`)),
  fc.constantFrom(...['type', 'first', 'rest', '_1'].map(rdf)),
);
const object = fc.oneof(iri, blank, value, fc.constantFrom(rdf('nil'), rdf('Description'), rdf('li')));
const statement = fc.tuple(fc.oneof(iri, blank), predicate, object).map((terms) => [triple(...terms)]);
/** A list whose cells other triples may also mention. */
const list = fc
  .tuple(
    fc.oneof(iri, blank),
    fc.uniqueArray(blank, { minLength: 1, maxLength: 3, selector: (cell) => cell.value }),
    fc.infiniteStream(object),
  )
  .map(([owner, cells, members]) => [
    triple(owner, ex('list'), cells[0]),
    ...cells.flatMap((cell, at) => [
      triple(cell, rdf('first'), members.next().value),
      triple(cell, rdf('rest'), cells[at + 1] ?? rdf('nil')),
    ]),
  ]);
const graphs = fc.array(fc.oneof(statement, statement, list), { maxLength: 6 }).map((parts) => parts.flat());
const prefixMaps = fc.array(
  fc.tuple(fc.constantFrom('', 'ex', 'urn', 'http', 'rdf', 'xml', 'ns1', '1', 'j.0', '_', 'a b'), namespace),
  { maxLength: 4 },
);

describe.each(FORMATS)('%s', (format) => {
  it('reads back isomorphic, whatever the terms and prefixes', async () => {
    const property = fc.asyncProperty(graphs, prefixMaps, async (triples, prefixes) => {
      const graph = new MemoryGraph(triples);
      const text = await writeRdf(graph, { format, prefixes });
      expect(isomorphic(graph, new MemoryGraph(await parseRdf(text, { format }))), text).toBe(true);
      if (format === 'turtle' || format === 'n-triples')
        expect(new Parser({ format }).parse(text)).toHaveLength(graph.size);
    });
    await fc.assert(property, { seed: 6, numRuns: 120 });
  });

  it('writes long chains and lists, and cycles, of blank nodes', async () => {
    const chain = Array.from({ length: 300 }, (_, n) => `_:n${n} :next _:n${(n + 1) % 300} ; :number ${n} .`);
    const graph = new MemoryGraph(await fromTurtle(`${chain.join('\n')} :a :list (${':b '.repeat(300)}) .`));
    expect(isomorphic(graph, new MemoryGraph(await parseRdf(await writeRdf(graph, { format }))))).toBe(true);
  });

  it.each([
    [triple(literal('x'), ex('p'), ex('b')), 'its subject is a literal'],
    [triple(ex('a'), blankNode('p'), ex('b')), 'its predicate is not an IRI'],
    [triple(ex('a'), ex('p'), ex('b c')), 'an IRI cannot hold a space'],
    [triple(ex('a'), ex('p'), literal('x', ex('> . <urn:more'))), 'U+003E'],
    [triple(ex('a'), ex('p'), literal('x', 'en" .')), 'is not a language tag'],
    [triple(ex('a'), ex('p'), literal('\ud800')), 'surrogate'],
  ])('refuses and names what RDF cannot say (%#)', async (bad, reason) => {
    for (const triples of [[bad], new MemoryGraph([bad])]) {
      const { code, message } = await failureOf(writeRdf(triples, { format }));
      expect(code).toBe('unwritable-triple');
      expect(message).toContain(reason);
      expect(message).toContain(bad.predicate.value);
    }
  });
});

describe('N-Triples and Turtle', () => {
  it('are the same from ids as from terms', async () => {
    const property = fc.asyncProperty(graphs, async (triples) => {
      const graph = new MemoryGraph(triples);
      expect(await writeRdf(graph, { format: 'n-triples' })).toBe(await writeRdf([...graph], { format: 'n-triples' }));
    });
    await fc.assert(property, { seed: 6, numRuns: 50 });
  });

  it.each(['n-triples', 'turtle'])('hold control characters, directions and triple terms: %s', async (format) => {
    const graph = new MemoryGraph(
      await fromTurtle(':a :p "\\u0000\\b", "x"@ar--rtl, <<( _:x :q <<( :b :q 1 )>> )>>, _:x .'),
    );
    const back = new MemoryGraph(await parseRdf(await writeRdf(graph, { format })));
    expect(isomorphic(graph, back)).toBe(true);
  });

  it('come in chunks that show the graph as it was at the start', async () => {
    const graph = new MemoryGraph(
      Array.from({ length: 3000 }, (_, n) => triple(ex(n), ex('p'), literal('é'.repeat(300)))),
    );
    const before = await writeRdf([...graph], { format: 'n-triples' });
    const chunks = [];
    for await (const chunk of writeRdfChunks(graph, { format: 'n-triples' })) {
      chunks.push(chunk);
      graph.deleteAll(graph);
    }
    expect(chunks.length).toBeGreaterThan(1);
    expect(Buffer.concat(chunks).toString() === before).toBe(true);
  });
});

describe('the layout', () => {
  const SAMPLE = ':a :p [ :q 1 ], "x"@en ; a :C ; :list (:b :c) .';

  it('of Turtle groups, nests, and declares the prefixes that it uses', async () => {
    expect(await converted(SAMPLE, 'turtle')).toContain(
      `ex:a a ex:C ;\n    ex:p [ ex:q 1 ], "x"@en ;\n    ex:list ( ex:b ex:c ) .\n`,
    );
    expect(await converted(':a a :C .', 'turtle')).toBe(`@prefix ex: <${EX}> .\n\nex:a a ex:C .\n`);
  });

  it("takes a graph's own prefixes", async () => {
    expect(await writeRdf(await readGraph(Buffer.from(`@prefix my: <${EX}> . my:a my:p my:b .`)))).toContain(
      'my:a my:p my:b .',
    );
  });

  it('of RDF/XML is abbreviated or plain', async () => {
    const [abbreviated, plain] = await Promise.all(
      ['rdf-xml', 'rdf-xml-plain'].map((format) => converted(SAMPLE, format)),
    );
    for (const part of [`<ex:C rdf:about="${EX}a">`, 'rdf:parseType="Collection"']) {
      expect(abbreviated).toContain(part);
      expect(plain).not.toContain(part);
    }
    expect(abbreviated).not.toContain('nodeID');
    expect(plain).toContain(`xmlns:ex="${EX}"`);
  });
});

describe('RDF/XML cannot express', () => {
  it.each([
    [`:a <${EX}123> :b .`, `${EX}123`, 'does not end in an XML name'],
    [`:a <${RDF_NS}li> :b .`, '#li', 'part of the syntax'],
    [':a :p "\\u0001" .', `${EX}a`, 'U+0001'],
    [':a :p <<( :a :p :b )>> .', `${EX}b`, 'triple terms'],
  ])('%s', async (turtle, named, reason) => {
    const { message } = await failureOf(converted(turtle, 'rdf-xml'));
    expect(message).toContain(named);
    expect(message).toContain(reason);
  });
});

describeWithJena('Jena', () => {
  it.each(['rdf-xml', 'rdf-xml-plain'])(
    'reads our %s of wine, pizza and schema.org as the same graph',
    async (format) => {
      const ours = await readGraph(
        ['wine/wine.owl', 'pizza.owl', 'schemaorg.ttl.gz'].map((name) => shared('data', name)),
      );
      const file = join(folderWith(), 'ours.rdf');
      writeFileSync(file, await writeRdf(ours, { format }));
      const theirs = await readGraph(Buffer.from(jena(['infer', file]).stdout));
      expect(theirs.size).toBe(ours.size);
      expect(isomorphic(ours, theirs)).toBe(true);
    },
  );
});
