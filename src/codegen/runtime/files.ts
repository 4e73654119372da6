import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { fileError } from '../../io/bytes.js';
import { randomLabel } from '../../terms/term.js';

/** Replaces a file in one step, gzipped if its name ends in `.gz`. */
export async function replaceFile(path: string, text: string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const temporary = `${target}.${randomLabel()}.tmp`;
  try {
    const existing = await stat(target).catch(() => undefined);
    if (existing && !existing.isFile()) throw new Error('it is not a plain file');
    await writeFile(temporary, /\.gz$/i.test(path) ? gzipSync(text) : text, { flag: 'wx', mode: existing?.mode });
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw fileError(error, 'write', path);
  }
}
