import type * as RDF from '@rdfjs/types';
import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MemoryGraph } from '../graph/memory-graph.js';
import type { TripleTable } from '../graph/triple-table.js';
import { type Input, isRemote, nameOf, pathOf, peek } from './bytes.js';
import { detectSyntax, HEAD_LENGTH, type Syntax } from './detect-format.js';
import { Document, type ParseOptions } from './document.js';
import { requireHeadroom } from './heap.js';
import { LineEnds } from './line-ends.js';
import { NTriplesLoader } from './ntriples-loader.js';
import { openParser } from './parse.js';
import { readText, type TextOptions, utf8Chunks } from './text.js';

export interface ReadOptions extends ParseOptions, TextOptions {}

/** A line that is longer is left to the general parser. */
const LONGEST_PLAIN_LINE = 1 << 22;
const LF = 0x0a;
/** About how many characters of terms are read between two looks at the heap. */
const CHECK_EVERY = 1 << 22;

/**
 * One graph from one or more documents in any format, gzipped or not, with their prefixes.
 * Blank nodes of different documents stay apart.
 *
 * ```ts
 * const graph = await readGraph(['family.ttl', 'more.rdf.gz']);
 * ```
 */
export async function readGraph(inputs: Input | readonly Input[], options: ReadOptions = {}): Promise<MemoryGraph> {
  const graph = new MemoryGraph();
  const { table, prefixes } = graph;
  const { dictionary } = table;
  const onPrefix = (name: string, namespace: string): void => {
    if (!prefixes.has(name)) prefixes.set(structuredClone(name), structuredClone(namespace));
    options.onPrefix?.(name, namespace);
  };
  let unchecked = 0;
  for (const input of [inputs].flat() as Input[]) {
    const checkMemory = async (): Promise<void> => {
      unchecked = 0;
      await requireHeadroom(nameOf(input));
    };
    for await (const quads of readDocument(input, { ...options, onPrefix }, table)) {
      for (const { subject, predicate, object } of quads) {
        table.insert(dictionary.intern(subject), dictionary.intern(predicate), dictionary.intern(object));
        // Prefixes and entities can make terms far longer than their text.
        unchecked += subject.value.length + predicate.value.length + object.value.length;
        if (unchecked > CHECK_EVERY) await checkMemory();
      }
      if ((unchecked += CHECK_EVERY / 8) > CHECK_EVERY) await checkMemory();
    }
  }
  table.trim();
  return graph;
}

/**
 * The quads of documents as they are read, in batches, for data that should not be in memory all at once.
 *
 * ```ts
 * for await (const quads of readQuads('dump.nt.gz')) store.addAll(quads);
 * ```
 */
export async function* readQuads(
  inputs: Input | readonly Input[],
  options: ReadOptions = {},
): AsyncGenerator<RDF.Quad[]> {
  for (const input of [inputs].flat() as Input[]) {
    for await (const quads of readDocument(input, options)) if (quads.length > 0) yield quads;
  }
}

/** The quads of each chunk. Given a table, it puts those of plain lines there instead. */
async function* readDocument(input: Input, given: ReadOptions, table?: TripleTable): AsyncGenerator<RDF.Quad[]> {
  const options = { ...given, file: given.file ?? nameOf(input), baseIri: given.baseIri ?? baseOf(input) };
  const loader = given.loader ?? ((url: string) => readReferenced(url, input, given));
  const document = new Document({ ...options, loader });
  const [head, all] = await peek(utf8Chunks(input, options), HEAD_LENGTH);
  const chunks = all[Symbol.asyncIterator]();
  try {
    const syntax = detectSyntax(head.toString('utf8', 0, HEAD_LENGTH), options);
    const plain =
      table && isLineBased(syntax) ? new NTriplesLoader(table, document.factory, hasGraphs(syntax)) : undefined;
    const rest = plain ? yield* loadPlainLines(chunks, plain) : Buffer.alloc(0);
    plain?.flush();
    if (rest === undefined) return;

    const quads: RDF.Quad[] = [];
    const parser = await openParser(syntax, document, (quad) => quads.push(quad), plain?.lines);
    const lineEnds = new LineEnds();
    parser.write(lineEnds.push(rest.toString()));
    for await (const chunk of all) {
      parser.write(lineEnds.push(chunk.toString()));
      yield quads.splice(0);
    }
    parser.write(lineEnds.end());
    await parser.end();
    yield quads;
  } finally {
    await chunks.return?.();
  }
}

/** Gives the loader lines for as long as it takes them. Returns the bytes in hand at which it stopped, if it did. */
async function* loadPlainLines(
  chunks: AsyncIterator<Buffer>,
  loader: NTriplesLoader,
): AsyncGenerator<[], Buffer | undefined> {
  let unfinished: Buffer = Buffer.alloc(0);
  for (let next; !(next = await chunks.next()).done; yield []) {
    const chunk = next.value;
    const start = chunk.indexOf(LF) + 1;
    const end = chunk.lastIndexOf(LF) + 1;
    if (start === 0) {
      unfinished = Buffer.concat([unfinished, chunk]);
      if (unfinished.length > LONGEST_PLAIN_LINE) return unfinished;
      continue;
    }
    if (loader.load(Buffer.concat([unfinished, chunk.subarray(0, start)])) === 0)
      return Buffer.concat([unfinished, chunk]);
    const taken = start + loader.load(chunk.subarray(start, end));
    unfinished = chunk.subarray(taken);
    if (taken < end) return unfinished;
  }
  return unfinished.length > 0 ? unfinished : undefined;
}

function isLineBased(syntax: Syntax): boolean {
  return syntax !== 'rdf-xml' && syntax !== 'json-ld';
}

function hasGraphs(syntax: Syntax): boolean {
  return syntax === 'n-quads' || syntax === 'turtle-family';
}

/** A document without a place of its own is taken to lie in the working directory. */
function baseOf(input: Input): string {
  if (isRemote(input)) return new URL(String(input)).href;
  return pathToFileURL(pathOf(input) ?? './').href.replace(/[|^]/g, encodeURIComponent);
}

/** What a document refers to: beside it, else in the working directory. A remote document gets no local file. */
function readReferenced(url: string, from: Input, { allowRemote, onWarning }: ReadOptions): Promise<string> {
  const path = pathOf(url);
  if (path === undefined) return readText(url, { allowRemote, onWarning });
  if (isRemote(from) || !/^file:/i.test(url)) throw new Error(`${url} cannot be read from here`);
  const fromWorkingDirectory = relative(dirname(resolve(pathOf(from) ?? 'input')), path);
  return readText(!existsSync(path) && existsSync(fromWorkingDirectory) ? resolve(fromWorkingDirectory) : path, {
    onWarning,
  });
}
