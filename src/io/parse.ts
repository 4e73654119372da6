import type * as RDF from '@rdfjs/types';
import { detectSyntax, type Syntax } from './detect-format.js';
import { Document, type ParseOptions, type Parser } from './document.js';

/** Limits on the length of a term are tested between pieces. */
const PIECE_LENGTH = 1 << 20;

/**
 * The quads of a document, with blank nodes that no other document has. Nothing is fetched unless there is a `loader`.
 *
 * ```ts
 * const graph = new MemoryGraph(await parseRdf(text, { format: 'turtle' }));
 * ```
 */
export async function parseRdf(text: string, options: ParseOptions = {}): Promise<RDF.Quad[]> {
  if (text.startsWith('\ufeff')) text = text.slice(1);
  const quads: RDF.Quad[] = [];
  const parser = await openParser(detectSyntax(text, options), new Document(options), (quad) => quads.push(quad));
  for (let at = 0; at < text.length; at += PIECE_LENGTH) parser.write(text.slice(at, at + PIECE_LENGTH));
  await parser.end();
  return quads;
}

/** Loads the parser for a syntax. `linesBefore` is for a reader that hands over in the middle of a line-based document. */
export async function openParser(
  syntax: Syntax,
  document: Document,
  onQuad: (quad: RDF.Quad) => void,
  linesBefore = 0,
): Promise<Parser> {
  if (syntax === 'rdf-xml') return new (await import('./rdfxml-parser.js')).RdfXmlParser(document, onQuad);
  if (syntax === 'json-ld') return new (await import('./jsonld-parser.js')).JsonLdParser(document, onQuad);
  return new (await import('./turtle-parser.js')).TurtleParser(syntax, document, onQuad, linesBefore);
}
