import { formatOfPath } from '../../src/io/formats.js';
import type { FileKind, TextFile } from '../workspace.js';
import { transformed } from './bytes.js';

const MAX_MEGABYTES = 64;
const MAX_BYTES = MAX_MEGABYTES * 2 ** 20;
const HEAD_LENGTH = 4096;

export interface OpenedFile extends TextFile {
  readonly kind: FileKind;
  /** Set if it is not Unicode, and was read as Windows-1252. */
  readonly isGuessed: boolean;
}

/** A file's text, however it was saved: gzipped or not, in UTF-8, UTF-16 or Windows-1252. Throws a message for people. */
export async function openFile(file: File): Promise<OpenedFile> {
  const refusal = (why: string): Error => new Error(`${file.name} ${why}.`);
  const tooLarge = `has more than ${MAX_MEGABYTES} MB; use the ponens command for it`;
  if (file.size > MAX_BYTES) throw refusal(tooLarge);
  let bytes: Uint8Array | undefined;
  try {
    bytes = new Uint8Array(await file.arrayBuffer());
    if (bytes[0] === 0x1f && bytes[1] === 0x8b)
      bytes = await transformed(file, new DecompressionStream('gzip'), MAX_BYTES);
  } catch {
    throw refusal(bytes ? 'is a damaged gzip file' : 'cannot be read');
  }
  if (!bytes) throw refusal(tooLarge);
  const unicode = decodeUnicode(bytes);
  const text = unicode ?? new TextDecoder('windows-1252').decode(bytes);
  if (text.slice(0, HEAD_LENGTH).includes('\0')) throw refusal('is not text');
  const name = file.name.replace(/\.gz$/i, '');
  return { name, text, kind: kindOf(name, text), isGuessed: unicode === undefined };
}

function decodeUnicode(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function kindOf(name: string, text: string): FileKind {
  if (/\.(?:rules?|ruleml|jena)$/i.test(name) || /<(?:\w+:)?rulebase[\s>]/.test(text.slice(0, HEAD_LENGTH)))
    return 'rules';
  if (formatOfPath(name)) return 'data';
  return /\)\s*(?:->|<-)|->\s*\(|^\s*@include/m.test(text.slice(0, 64 * HEAD_LENGTH)) ? 'rules' : 'data';
}

/** Takes files that are dropped anywhere on the page, before an editor can paste them. */
export function acceptDrops(onFiles: (files: File[]) => void): void {
  const listen = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void): void =>
    addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle('dropping', type === 'dragover');
        handle(event);
      },
      { capture: true },
    );
  listen('dragover', ({ dataTransfer }) => (dataTransfer!.dropEffect = 'copy'));
  listen('dragleave', () => {});
  listen('drop', ({ dataTransfer }) => onFiles([...dataTransfer!.files]));
}
