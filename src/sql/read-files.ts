import { pathToFileURL } from 'node:url';
import type * as RDF from '@rdfjs/types';
import { type Chunks, type Input, nameOf, pathOf, peek } from '../io/bytes.js';
import { detectSyntax, HEAD_LENGTH } from '../io/detect-format.js';
import { formatOfPath } from '../io/formats.js';
import { readGraph, type ReadOptions, readQuads } from '../io/read.js';
import { utf8Chunks } from '../io/text.js';
import { PonensError } from '../terms/errors.js';
import { randomLabel } from '../terms/term.js';

const PIECE_LENGTH = 1 << 23;
const LF = 0x0a;

const isLineBased = (format: string | undefined): format is 'n-triples' | 'n-quads' =>
  format === 'n-triples' || format === 'n-quads';

/**
 * The triples of some documents in batches, with blank nodes that no other reading has. Their prefixes go into
 * `prefixes`, where the name is free.
 *
 * N-Triples is read as one small graph after another, which is several times quicker than making a quad of each line.
 */
export async function* readBatches(
  inputs: Input | readonly Input[],
  given: ReadOptions,
  prefixes: Map<string, string>,
): AsyncGenerator<Iterable<RDF.Quad>> {
  const onPrefix = (name: string, namespace: string): void => {
    if (!prefixes.has(name)) prefixes.set(name, namespace);
    given.onPrefix?.(name, namespace);
  };
  for (const input of [inputs].flat() as Input[]) {
    const [path, scope] = [pathOf(input), randomLabel()];
    const options = { ...given, onPrefix, file: given.file ?? nameOf(input), blankScope: () => scope };
    if (!isLineBased(options.format ?? (path && formatOfPath(path)))) {
      yield* readQuads(input, options);
      continue;
    }
    const [head, chunks] = await peek(utf8Chunks(input, options), HEAD_LENGTH);
    const format = detectSyntax(head.toString('utf8', 0, HEAD_LENGTH), options);
    if (isLineBased(format)) yield* graphsOf(chunks, { ...options, format });
    else yield* readQuads(chunks, { ...options, baseIri: options.baseIri ?? pathToFileURL(path!).href });
  }
}

async function* graphsOf(chunks: Chunks, options: ReadOptions): AsyncGenerator<Iterable<RDF.Quad>> {
  let lines = 0;
  for await (const piece of wholeLines(chunks)) {
    yield await readGraph(piece, options).catch(async (error: unknown) => {
      if (!(error instanceof PonensError) || lines === 0) throw error;
      // Read after as many empty lines as came before it, the piece fails with the line numbers of the document.
      return readGraph(Buffer.concat([Buffer.alloc(lines, LF), piece]), options);
    });
    for (let at = piece.indexOf(LF); at >= 0; at = piece.indexOf(LF, at + 1)) lines++;
  }
}

async function* wholeLines(chunks: Chunks): AsyncGenerator<Buffer> {
  let pending: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    const end = (length += chunk.length) < PIECE_LENGTH ? 0 : chunk.lastIndexOf(LF) + 1;
    if (end > 0) {
      yield Buffer.concat([...pending, chunk.subarray(0, end)]);
      [pending, length] = [[], chunk.length - end];
    }
    pending.push(chunk.subarray(end));
  }
  yield Buffer.concat(pending);
}
