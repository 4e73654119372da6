import { accessSync, constants, realpathSync, rmSync, type Stats, statSync } from 'node:fs';
import { type FileHandle, open, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError } from '../io/bytes.js';
import { randomLabel } from '../terms/term.js';

type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Fails now, not after a long run, if `writeOutput` could not write there. */
export function checkOutput(path: string | undefined): void {
  if (isStandardOutput(path)) return;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    if (existing) accessSync(path, constants.W_OK);
    if (!existing || existing.isFile()) accessSync(dirname(existing ? realpathSync(path) : path), constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

export function isStandardOutput(path: string | undefined): path is undefined | '-' | '/dev/stdout' {
  return path === undefined || path === '-' || path === '/dev/stdout';
}

/**
 * Writes to standard output, or to a file, gzipped if its name ends in `.gz`. The file appears whole or not at all.
 * Ctrl-C is heard between pieces, so long work belongs before the first one.
 */
export async function writeOutput(content: string | Pieces, path?: string): Promise<void> {
  const pieces = typeof content === 'string' ? [content] : content;
  if (isStandardOutput(path)) {
    // A failure also comes as the stream's `error` event, which ends the process.
    for await (const piece of pieces) await new Promise((resolve) => process.stdout.write(piece, resolve));
    return;
  }
  const file = new OutputFile(path);
  try {
    for await (const piece of /\.gz$/i.test(path) ? await gzipped(pieces) : pieces) await file.write(piece);
    await file.commit();
  } finally {
    await file.dispose();
  }
}

/** A file that is written under another name and then renamed. It exists only from the first write. */
class OutputFile {
  private handle?: FileHandle;
  private target = '';
  private temporary?: string;

  constructor(private readonly path: string) {}

  async write(piece: string | Uint8Array): Promise<void> {
    await this.guarded(async () => (await this.opened()).writeFile(piece));
  }

  async commit(): Promise<void> {
    await this.guarded(async () => {
      await (await this.opened()).close();
      if (this.temporary) await rename(this.temporary, this.target);
    });
  }

  async dispose(): Promise<void> {
    await this.handle?.close().catch(() => {});
    this.cleanUp();
  }

  private async opened(): Promise<FileHandle> {
    if (this.handle) return this.handle;
    const existing: Stats | undefined = statSync(this.path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced.
    if (existing && !existing.isFile()) return (this.handle = await open(this.path, 'w'));
    this.target = existing ? realpathSync(this.path) : this.path;
    this.temporary = join(dirname(this.target), `.ponens-${randomLabel()}.tmp`);
    // Listened for only now: without a listener, a signal also ends synchronous work at once.
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
    process.on('exit', this.cleanUp);
    this.handle = await open(this.temporary, 'wx', existing?.mode);
    if (existing) await this.handle.chmod(existing.mode).catch(() => {});
    return this.handle;
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.cleanUp();
    process.kill(process.pid, signal);
  };

  private readonly cleanUp = (): void => {
    if (this.temporary) rmSync(this.temporary, { force: true });
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    process.off('exit', this.cleanUp);
  };

  private async guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      throw fileError(error, 'write', this.path);
    }
  }
}

async function gzipped(pieces: Pieces): Promise<Pieces> {
  const [{ createGzip }, { pipeline, Readable }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  // A failure destroys the result, and so reaches its reader.
  return pipeline(Readable.from(pieces), createGzip({ chunkSize: 1 << 18 }), () => {});
}
