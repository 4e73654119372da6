import { readFileSync, statSync } from 'node:fs';
import { PonensError } from '../terms/errors.js';
import { type Chunks, fileError, type Input, nameOf, peek, readBytes } from './bytes.js';
import type { ParseOptions } from './document.js';
import { ENCODING_HEAD, Recoder } from './encoding.js';
import { LIMITS, megabytes } from './limits.js';
import { LineEnds } from './line-ends.js';

export interface TextOptions extends Pick<ParseOptions, 'file' | 'onWarning'> {
  /** Whether `http:` and `https:` URLs may be fetched. */
  readonly allowRemote?: boolean;
}

/** A file's text, however it was saved: unzipped, decoded, without a byte-order mark, and with LF for line ends. */
export async function readText(input: Input, options: TextOptions = {}): Promise<string> {
  const file = options.file ?? nameOf(input);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of readBytes(input, file, options.allowRemote)) {
    checkSize((size += chunk.length), file);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks), { ...options, file });
}

/** As `readText`, for a plain file and a caller that cannot wait. */
export function readTextSync(file: string, options: TextOptions = {}): string {
  try {
    const stats = statSync(file);
    // A device or a pipe might never end.
    if (!stats.isFile() && !stats.isDirectory()) throw new Error('it is not a plain file');
    checkSize(stats.size, file);
    return decodeText(readFileSync(file), { ...options, file });
  } catch (error) {
    throw fileError(error, 'read', file);
  }
}

/** An input as valid UTF-8, in chunks that end between characters. */
export async function* utf8Chunks(input: Input, options: TextOptions): Chunks {
  const bytes = readBytes(input, options.file, options.allowRemote);
  try {
    const [head, chunks] = await peek(bytes, ENCODING_HEAD);
    const recoder = new Recoder(head, options);
    for await (const chunk of chunks) yield recoder.push(chunk);
    yield recoder.end();
  } finally {
    await bytes.return(undefined);
  }
}

function decodeText(bytes: Buffer, options: TextOptions): string {
  const recoder = new Recoder(bytes, options);
  const lineEnds = new LineEnds();
  return lineEnds.push(recoder.push(bytes).toString() + recoder.end().toString()) + lineEnds.end();
}

function checkSize(size: number, file: string | undefined): void {
  if (size <= LIMITS.textSize) return;
  throw new PonensError(
    'size-limit',
    `a file of rules, a query or a context may have at most ${megabytes(LIMITS.textSize)}`,
    { file },
  );
}
