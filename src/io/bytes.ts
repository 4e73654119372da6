import { close, open, read } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { messageOf, PonensError } from '../terms/errors.js';
import { LIMITS, megabytes } from './limits.js';

/** A path, `-` for standard input, a URL, or the bytes themselves, whole or as a stream. */
export type Input = string | URL | Uint8Array | AsyncIterable<Uint8Array | string>;

export type Chunks = AsyncIterable<Buffer>;

const CHUNK_BYTES = 1 << 20;
const FETCH_TIMEOUT_MS = 60_000;
const ACCEPT = 'text/turtle, application/n-triples, application/rdf+xml;q=0.9, application/ld+json;q=0.8, */*;q=0.1';

const REASONS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

export function isRemote(input: Input): boolean {
  return (typeof input === 'string' || input instanceof URL) && /^https?:\/\//i.test(String(input));
}

/** The path of the file that an input names, if it names one. */
export function pathOf(input: Input): string | undefined {
  if (input === '-' || isRemote(input) || !(typeof input === 'string' || input instanceof URL)) return undefined;
  if (!/^file:\//i.test(String(input))) return String(input);
  try {
    return fileURLToPath(input);
  } catch (error) {
    throw fileError(error, 'read', String(input));
  }
}

/** What messages call an input. */
export function nameOf(input: Input): string | undefined {
  if (input === '-') return 'standard input';
  return isRemote(input) ? String(input) : pathOf(input);
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** An error of the operating system's, in plain words. */
export function fileError(error: unknown, verb: 'read' | 'write', file: string | undefined): PonensError {
  if (error instanceof PonensError) return error;
  const cause = (error as Error | undefined)?.cause;
  const reason = REASONS[codeOf(error) ?? ''] ?? messageOf(error) + (cause ? ` (${messageOf(cause)})` : '');
  const isMissing = verb === 'read' && reason === REASONS.ENOENT;
  return new PonensError(isMissing ? 'file-not-found' : `${verb}-failed`, `cannot ${verb} it: ${reason}`, {
    file,
    cause: error,
  });
}

/** An input's bytes, unzipped if they are gzipped. */
export async function* readBytes(input: Input, file: string | undefined, allowRemote = false): AsyncGenerator<Buffer> {
  try {
    const [head, chunks] = await peek(rawChunks(input, allowRemote), 2);
    yield* head[0] === 0x1f && head[1] === 0x8b ? gunzipped(chunks, file) : chunks;
  } catch (error) {
    throw fileError(error, 'read', file);
  }
}

/** The first `length` bytes or more, if there are so many, and all the chunks from the start again. */
export async function peek(chunks: Chunks, length: number): Promise<[head: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  const taken: Buffer[] = [];
  let next;
  for (let size = 0; size < length && !(next = await iterator.next()).done; size += next.value.length)
    taken.push(next.value);
  const head = taken.length === 1 ? taken[0] : Buffer.concat(taken);
  let isHeadDue = head.length > 0;
  // No generator: one that is closed before it starts would leave the source open.
  const all: AsyncIterableIterator<Buffer> = {
    [Symbol.asyncIterator]: () => all,
    next: async () => (isHeadDue ? ((isHeadDue = false), { done: false, value: head }) : iterator.next()),
    return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
  };
  return [head, all];
}

async function* rawChunks(input: Input, allowRemote: boolean): AsyncGenerator<Buffer> {
  const path = pathOf(input);
  if (path !== undefined) return yield* fileChunks(path);
  let source: Iterable<Uint8Array> | AsyncIterable<Uint8Array | string>;
  if (input === '-') source = process.stdin;
  else if (typeof input === 'string' || input instanceof URL) source = await download(String(input), allowRemote);
  else source = input instanceof Uint8Array ? [input] : input;
  for await (const chunk of source) {
    const bytes =
      typeof chunk === 'string' ? Buffer.from(chunk) : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

// Without node:fs/promises, which is slow to load.
async function* fileChunks(path: string): AsyncGenerator<Buffer> {
  const descriptor = await promisify(open)(path, 'r');
  const readChunk = async (): Promise<Buffer> => {
    const { buffer, bytesRead } = await promisify(read)(
      descriptor,
      Buffer.allocUnsafe(CHUNK_BYTES),
      0,
      CHUNK_BYTES,
      null,
    );
    return buffer.subarray(0, bytesRead);
  };
  let next = readChunk();
  try {
    for (let chunk = await next; chunk.length > 0; chunk = await next) {
      // The next read runs while the caller works. Its failure is met at the `await`.
      (next = readChunk()).catch(() => {});
      yield chunk;
    }
  } finally {
    await next.catch(() => {});
    await promisify(close)(descriptor);
  }
}

async function download(url: string, allowRemote: boolean): Promise<AsyncIterable<Uint8Array> | []> {
  if (!allowRemote) throw remoteRefused(url);
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(new Error('the server does not answer')), FETCH_TIMEOUT_MS);
  const response = await fetch(url, { headers: { accept: ACCEPT }, signal: silence.signal }).finally(() =>
    clearTimeout(timer),
  );
  if (response.ok) return response.body ?? [];
  await response.body?.cancel();
  throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
}

export function remoteRefused(url: string): PonensError {
  return new PonensError('remote-refused', `${url} is on the network, and was not fetched`, {
    hint: 'use a local copy, or allow it with --allow-remote (in code: allowRemote)',
  });
}

async function* gunzipped(chunks: Chunks, file: string | undefined): AsyncGenerator<Buffer> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES, readableHighWaterMark: 4 * CHUNK_BYTES } as object);
  // Errors on either side reach the loop below.
  pipeline(chunks, gunzip, () => {});
  let size = 0;
  try {
    for await (const chunk of gunzip as Chunks) {
      size += chunk.length;
      if (size > LIMITS.gzipAllowance && size > LIMITS.gzipRatio * (gunzip.bytesWritten + 1)) {
        const message = `it unzips to over ${megabytes(LIMITS.gzipAllowance)} and ${LIMITS.gzipRatio} times its size`;
        throw new PonensError('decompression-limit', message, { file, hint: 'if you trust it, unzip it first' });
      }
      for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
    }
  } catch (error) {
    if (!codeOf(error)?.startsWith('Z_')) throw error;
    const reason = codeOf(error) === 'Z_BUF_ERROR' ? 'cut short' : `damaged (${messageOf(error)})`;
    throw new PonensError('bad-gzip', `the gzip data is ${reason}`, { file, cause: error });
  }
}
