import { isAscii, isUtf8 } from 'node:buffer';
import { PonensError } from '../terms/errors.js';
import { type ParseOptions, warn } from './document.js';

/** How much of an input `Recoder` wants to see first. */
export const ENCODING_HEAD = 1024;

/** Windows-1252 from 0x80 to 0x9F. Some releases of Node decode it as Latin-1, so `TextDecoder` won't do. */
const WINDOWS_1252 = '€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ';

/** Formats that are not text, by their first bytes as Latin-1. */
const SIGNATURES = [
  ['PK\x03\x04', 'a zip archive'],
  ['BZh91AY', 'compressed with bzip2'],
  ['\xfd7zXZ', 'compressed with xz'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd'],
  ['\x1f\x8b', 'gzipped twice'],
  ['SQLite format 3', 'an SQLite database'],
  ['%PDF-', 'a PDF'],
  ['{\\rtf', 'rich text (RTF)'],
  ['\xff\xfe\0\0', 'in UTF-32'],
  ['\0\0\xfe\xff', 'in UTF-32'],
];

/** In bytes read as Latin-1: a character of UTF-8 beyond ASCII, or else (captured) a byte that is part of none. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|([\x80-\xff])/g;

const NO_BYTES = Buffer.alloc(0);
const LF = 0x0a;

/**
 * Turns the chunks of a text into valid UTF-8 without a byte-order mark, cut between characters.
 *
 * The encoding is the one that a byte-order mark, the zeros of UTF-16 or an XML declaration shows. Unmarked text is UTF-8,
 * or Windows-1252 with a warning if it plainly isn't. Text that is partly each is refused.
 */
export class Recoder {
  private encoding: string | undefined;
  /** Whether the encoding is a guess from earlier chunks. */
  private isGuessed = false;
  private readonly decoder?: TextDecoder;
  private toSkip = 0;
  private held: Buffer = NO_BYTES;
  private lines = 1;
  private uncounted: Buffer = NO_BYTES;

  constructor(
    head: Buffer,
    private readonly options: ParseOptions,
  ) {
    const start = head.toString('latin1', 0, ENCODING_HEAD);
    const foreign = SIGNATURES.find(([signature]) => start.startsWith(signature));
    if (foreign) throw new PonensError('not-text', `cannot read it: it is ${foreign[1]}`, { file: options.file });
    if (start.includes('\0\0\0\0'))
      throw new PonensError('not-text', 'cannot read it: it is not text', { file: options.file });
    this.encoding = this.markedEncoding(start);
    if (start.startsWith('\xef\xbb\xbf')) this.toSkip = 3;
    if (this.encoding && this.encoding !== 'utf-8' && this.encoding !== 'windows-1252') {
      this.decoder = new TextDecoder(this.encoding, { fatal: true });
    }
  }

  push(chunk: Buffer): Buffer {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk.subarray(this.toSkip);
    this.toSkip = 0;
    const end = this.decoder ? bytes.length : wholeCharacters(bytes);
    this.held = bytes.subarray(end);
    return this.recode(bytes.subarray(0, end), false);
  }

  end(): Buffer {
    return this.recode(this.held, true);
  }

  private markedEncoding(start: string): string | undefined {
    if (start.startsWith('\xef\xbb\xbf')) return 'utf-8';
    if (/^(?:\xff\xfe|[^\0]\0[^\0]\0)/.test(start)) return 'utf-16le';
    if (/^(?:\xfe\xff|\0[^\0]\0[^\0])/.test(start)) return 'utf-16be';
    const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(start)?.[1];
    if (declared === undefined) return undefined;
    try {
      const { encoding } = new TextDecoder(declared);
      // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
      return encoding.startsWith('utf-16') ? undefined : encoding;
    } catch {
      throw new PonensError('bad-encoding', `the encoding "${declared}" is not known`, {
        file: this.options.file,
        line: 1,
      });
    }
  }

  private recode(bytes: Buffer, isLast: boolean): Buffer {
    this.lines += countLines(this.uncounted);
    return (this.uncounted = this.decoder ? this.decoded(bytes, isLast) : this.fromBytes(bytes));
  }

  private decoded(bytes: Buffer, isLast: boolean): Buffer {
    try {
      return Buffer.from(this.decoder!.decode(bytes, { stream: !isLast }));
    } catch {
      const before = new TextDecoder(this.encoding).decode(bytes).split('\ufffd', 1)[0];
      throw this.error(`the text is not valid ${this.encoding!.toUpperCase()}`, Buffer.from(before));
    }
  }

  private fromBytes(bytes: Buffer): Buffer {
    if (isAscii(bytes)) return bytes;
    if (this.encoding !== 'windows-1252' && isUtf8(bytes)) {
      this.encoding = 'utf-8';
      return bytes;
    }
    const text = bytes.toString('latin1');
    const characters: number[] = [];
    const strays: number[] = [];
    for (const match of text.matchAll(SEQUENCE)) (match[1] ? strays : characters).push(match.index);
    const looksLikeUtf8 = characters.length > 0 && characters.length * 4 >= strays.length;
    if (this.encoding === 'utf-8' || (this.encoding === undefined && looksLikeUtf8)) {
      const byte = bytes[strays[0]].toString(16).toUpperCase();
      throw this.error(`the byte 0x${byte} is not valid UTF-8, which the rest is in`, bytes.subarray(0, strays[0]));
    }
    if (this.isGuessed && looksLikeUtf8) {
      throw this.error('this is UTF-8, but earlier text was not', bytes.subarray(0, characters[0]));
    }
    const recoded = text.replace(/[\x80-\x9f]/g, (character, at: number) => {
      const mapped = WINDOWS_1252[character.charCodeAt(0) - 0x80];
      if (mapped === '\0') throw this.error('the text is neither UTF-8 nor Windows-1252', bytes.subarray(0, at));
      return mapped;
    });
    if (this.encoding === undefined) {
      this.encoding = 'windows-1252';
      this.isGuessed = true;
      const line = this.lines + countLines(bytes.subarray(0, strays[0]));
      const message = 'the text is not UTF-8, so it is read as Windows-1252';
      warn(this.options, { code: 'legacy-encoding', message, line, hint: 'save it as UTF-8' });
    }
    return Buffer.from(recoded);
  }

  private error(message: string, before: Buffer): PonensError {
    const line = this.lines + countLines(before);
    return new PonensError('bad-encoding', message, { file: this.options.file, line, hint: 'save it as UTF-8' });
  }
}

/** The length without a UTF-8 character that is unfinished at the end. */
function wholeCharacters(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

function countLines(bytes: Buffer): number {
  let count = 0;
  for (let at = -1; (at = bytes.indexOf(LF, at + 1)) >= 0;) count++;
  return count;
}
