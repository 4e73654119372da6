import type * as RDF from '@rdfjs/types';
import { Graph } from '../graph/graph.js';
import type { Prefixes } from '../terms/format.js';
import { type OutputFormat, outputFormatNamed } from './formats.js';
import { nTriplesBytes, nTriplesText } from './ntriples-writer.js';
import { TripleList } from './triple-list.js';

export interface WriteOptions {
  /** Turtle by default. */
  readonly format?: OutputFormat;
  /** By default the graph's own. Only those that the output uses are declared. */
  readonly prefixes?: Prefixes | Readonly<Record<string, string>>;
}

const CHUNK_LENGTH = 1 << 16;

/**
 * The triples as a document. A triple that the format cannot express, such as one with a literal subject,
 * is an `unwritable-triple` error.
 *
 * ```ts
 * const turtle = await writeRdf(graph, { format: 'turtle', prefixes: { ex: 'http://example.org/' } });
 * ```
 */
export async function writeRdf(triples: Iterable<RDF.Quad>, options: WriteOptions = {}): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  for await (const chunk of writeRdfChunks(triples, options)) text += decoder.decode(chunk);
  return text;
}

/** As `writeRdf`, in pieces of UTF-8 that each end with a whole character, for documents too large for a string. */
export function writeRdfChunks(triples: Iterable<RDF.Quad>, options: WriteOptions = {}): AsyncGenerator<Uint8Array> {
  const format = outputFormatNamed(options.format ?? 'turtle');
  const given = options.prefixes ?? (triples instanceof Graph ? triples.prefixes : []);
  const prefixes = Symbol.iterator in given ? [...(given as Prefixes)] : Object.entries(given);
  // Taken now, so that changes to the graph between two chunks don't show.
  const list = TripleList.ifCheap(triples);
  return chunksOf(list ?? triples, format, prefixes);
}

async function* chunksOf(
  triples: Iterable<RDF.Quad>,
  format: OutputFormat,
  prefixes: Prefixes,
): AsyncGenerator<Uint8Array> {
  switch (format) {
    case 'n-triples':
    case 'n-quads':
      return yield* triples instanceof TripleList ? nTriplesBytes(triples) : encoded(nTriplesText(triples));
    case 'json-ld': {
      const { jsonLdText } = await import('./jsonld-writer.js');
      return yield* encoded(jsonLdText(TripleList.of(triples), prefixes));
    }
    case 'rdf-xml':
    case 'rdf-xml-plain': {
      const { rdfXmlText } = await import('./rdfxml-writer.js');
      return yield* encoded(rdfXmlText(TripleList.of(triples), prefixes, format === 'rdf-xml'));
    }
    default: {
      const { turtleText } = await import('./turtle-writer.js');
      return yield* encoded(turtleText(TripleList.of(triples), prefixes));
    }
  }
}

function* encoded(texts: Iterable<string>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let pending = '';
  for (const text of texts) {
    pending += text;
    if (pending.length < CHUNK_LENGTH) continue;
    yield encoder.encode(pending);
    pending = '';
  }
  if (pending) yield encoder.encode(pending);
}
