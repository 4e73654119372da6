import { isLineEnd, shorthand } from './characters.js';

/** A condition on a position, which consumes nothing. */
export type Anchor = (text: string, at: number) => boolean;

export const textStart: Anchor = (_, at) => at === 0;
export const textEnd: Anchor = (text, at) => at === text.length;

const splitsCrLf = (text: string, at: number, flags: string): boolean =>
  text[at] === '\n' && text[at - 1] === '\r' && !flags.includes('d');

export function lineStart(flags: string): Anchor {
  return (text, at) =>
    at < text.length && (at === 0 || (isLineEnd(text.charCodeAt(at - 1), flags) && !splitsCrLf(text, at, flags)));
}

export function lineEnd(flags: string): Anchor {
  return (text, at) => at === text.length || (isLineEnd(text.charCodeAt(at), flags) && !splitsCrLf(text, at, flags));
}

export function lastLineEnd(flags: string): Anchor {
  const endsLine = lineEnd(flags);
  return (text, at) => endsLine(text, at) && text.length - at <= (splitsCrLf(text, at + 1, flags) ? 2 : 1);
}

/** As in Java 17, letters and digits of any script count, with the marks upon them. */
export function wordBoundary(flags: string): Anchor {
  if (flags.includes('U')) {
    const isWord = shorthand('w', flags)!;
    return (text, at) => {
      const last = text.codePointAt(at - 2)! > 0xffff ? at - 2 : at - 1;
      return (at > 0 && isWord(text.codePointAt(last)!)) !== (at < text.length && isWord(text.codePointAt(at)!));
    };
  }
  const endOfWord = '(?<=_|[\\p{L}\\p{Nd}]\\p{Mn}{0,32})';
  const before = new RegExp(endOfWord, 'uy');
  const after = new RegExp(`[^]${endOfWord}`, 'uy');
  return (text, at) => {
    before.lastIndex = after.lastIndex = at;
    return before.test(text) !== after.test(text);
  };
}
