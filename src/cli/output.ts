import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { isatty } from 'node:tty';
import { codeOf, fileError } from '../io/bytes.js';
import { formatOfPath, type OutputFormat } from '../io/formats.js';
import { randomLabel } from '../terms/term.js';

type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const STDOUT = 1;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export const OUTPUT_OPTION = ['-o, --output <file>', 'write to this file, which appears whole or not at all'] as const;

/** Fails now, not after a long run, if `writeOutput` could not write there. */
export function checkOutput(path: string | undefined): void {
  if (isStandardOutput(path)) return;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    if (!existing || existing.isFile())
      fs.accessSync(dirname(existing ? fs.realpathSync(path) : path), fs.constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** The RDF format for an output that no flag has chosen one for. */
export function defaultFormat(path: string | undefined): OutputFormat {
  if (isStandardOutput(path)) return printsToTerminal() ? 'turtle' : 'n-triples';
  return formatOfPath(path) ?? 'n-triples';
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
    for await (const piece of pieces) await print(bytesOf(piece));
    return;
  }
  const file = new OutputFile(path);
  try {
    for await (const piece of /\.gz$/i.test(path) ? await gzipped(pieces) : pieces) await file.write(bytesOf(piece));
    await file.commit();
  } finally {
    await file.dispose();
  }
}

function bytesOf(piece: string | Uint8Array): Uint8Array {
  return typeof piece === 'string' ? Buffer.from(piece) : piece;
}

/** Whether standard output is a terminal. */
function printsToTerminal(): boolean {
  return isatty(STDOUT);
}

/** Does without `process.stdout` where it can, as setting that up takes a tenth of a small run. */
async function print(bytes: Uint8Array): Promise<void> {
  let written = 0;
  try {
    if (!printsToTerminal()) while (written < bytes.length) written += fs.writeSync(STDOUT, bytes, written);
  } catch (error) {
    if (codeOf(error) === 'EPIPE') throw error;
    if (codeOf(error) !== 'EAGAIN') throw fileError(error, 'write', 'standard output');
  }
  // A failure here comes as the stream's `error` event, which ends the process.
  if (written < bytes.length) await new Promise((resolve) => process.stdout.write(bytes.subarray(written), resolve));
}

/** A file that is written under another name and then renamed. It exists only from the first write. */
class OutputFile {
  private descriptor?: number;
  private target = '';
  private temporary?: string;
  /** The last write, which goes on while the next piece is made. It gives its error, if any. */
  private writing: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {}

  async write(bytes: Uint8Array): Promise<void> {
    await this.whenWritten((descriptor) => {
      this.writing = new Promise((resolve) => fs.writeFile(descriptor, bytes, resolve));
    });
  }

  async commit(): Promise<void> {
    await this.whenWritten(() => {
      this.close();
      if (this.temporary) fs.renameSync(this.temporary, this.target);
    });
  }

  async dispose(): Promise<void> {
    await this.writing;
    try {
      this.close();
    } finally {
      this.cleanUp();
    }
  }

  private async whenWritten(work: (descriptor: number) => void): Promise<void> {
    try {
      const failure = await this.writing;
      if (failure) throw failure;
      work(this.descriptor ?? this.open());
    } catch (error) {
      throw fileError(error, 'write', this.path);
    }
  }

  private open(): number {
    const existing = fs.statSync(this.path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced.
    if (existing && !existing.isFile()) return (this.descriptor = fs.openSync(this.path, 'w'));
    this.target = existing ? fs.realpathSync(this.path) : this.path;
    this.temporary = join(dirname(this.target), `.ponens-${randomLabel()}.tmp`);
    // Listened for only now: without a listener, a signal also ends synchronous work at once.
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
    process.on('exit', this.cleanUp);
    this.descriptor = fs.openSync(this.temporary, 'wx', existing?.mode);
    // The umask has had its say in `openSync`.
    if (existing && fs.fstatSync(this.descriptor).mode !== existing.mode) fs.fchmodSync(this.descriptor, existing.mode);
    return this.descriptor;
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.cleanUp();
    process.kill(process.pid, signal);
  };

  private readonly cleanUp = (): void => {
    if (this.temporary) fs.rmSync(this.temporary, { force: true });
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    process.off('exit', this.cleanUp);
  };
}

async function gzipped(pieces: Pieces): Promise<Pieces> {
  const [{ createGzip }, { pipeline, Readable }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  // A failure destroys the result, and so reaches its reader.
  return pipeline(Readable.from(pieces), createGzip({ chunkSize: 1 << 18 }), () => {});
}
