/** A set of code points. */
export type CharacterTest = (code: number) => boolean;

export const not =
  (test: CharacterTest): CharacterTest =>
  (code) =>
    !test(code);

/** The one code point that a case mapping gives, or the original if it gives several. */
function mapped(code: number, text: string): number {
  const result = text.codePointAt(0)!;
  return text.length === (result > 0xffff ? 2 : 1) ? result : code;
}

/** Under the flag `i` Java knows the cases of ASCII letters only, unless `u` is set too. */
function toUpper(code: number, flags: string): number {
  if (code < 128) return code >= 97 && code <= 122 ? code - 32 : code;
  return flags.includes('u') ? mapped(code, String.fromCodePoint(code).toUpperCase()) : code;
}

/** What characters that differ only by case share under these flags. */
export function fold(code: number, flags: string): number {
  if (!flags.includes('i')) return code;
  const upper = toUpper(code, flags);
  if (upper < 128) return upper >= 65 && upper <= 90 ? upper + 32 : upper;
  // Java lowers a dotted capital I to a plain i, where JavaScript adds the dot as a mark.
  return flags.includes('u') ? String.fromCodePoint(upper).toLowerCase().codePointAt(0)! : upper;
}

export function single(wanted: number, flags: string): CharacterTest {
  if (!flags.includes('i')) return (code) => code === wanted;
  const folded = fold(wanted, flags);
  return (code) => fold(code, flags) === folded;
}

export function range(low: number, high: number, flags: string): CharacterTest {
  const within: CharacterTest = (code) => code >= low && code <= high;
  if (!flags.includes('i')) return within;
  return (code) => within(code) || within(toUpper(code, flags)) || within(fold(code, flags));
}

/** The same set, with the answers for ASCII remembered. */
export function tabulated(test: CharacterTest): CharacterTest {
  const answers = new Int8Array(128);
  return (code) => (code < 128 ? (answers[code] ||= test(code) ? 1 : -1) > 0 : test(code));
}

/** @param members What would stand between the brackets of a JavaScript class. */
function nativeClass(members: string): CharacterTest {
  const pattern = new RegExp(`[${members}]`, 'u');
  return tabulated((code) => pattern.test(String.fromCodePoint(code)));
}

export function isLineEnd(code: number, flags: string): boolean {
  return code === 10 || ((code === 13 || code === 0x85 || code === 0x2028 || code === 0x2029) && !flags.includes('d'));
}

const CASED = '\\p{Lower}\\p{Upper}\\p{Lt}';
const UNICODE_WORD = '\\p{Alpha}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_C}';

/** Each as ASCII, and then as Unicode. */
const POSIX: Record<string, readonly [string, string]> = {
  Lower: ['a-z', '\\p{Lower}'],
  Upper: ['A-Z', '\\p{Upper}'],
  Alpha: ['a-zA-Z', '\\p{Alpha}'],
  Digit: ['0-9', '\\p{Nd}'],
  Alnum: ['a-zA-Z0-9', '\\p{Alpha}\\p{Nd}'],
  Punct: ['!-/:-@[-`{-~', '\\p{P}'],
  Graph: ['!-~', '^\\p{Z}\\p{Cc}\\p{Cs}\\p{Cn}'],
  Print: [' -~', '^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}'],
  Blank: [' \\t', '\\p{Zs}\\t'],
  Cntrl: ['\\0-\\x1f\\x7f', '\\p{Cc}'],
  XDigit: ['0-9a-fA-F', '\\p{Nd}\\p{Hex}'],
  Space: [' \\t-\\r', '\\p{White_Space}'],
};

const JAVA_PROPERTIES: Record<string, string> = {
  ASCII: '\\0-\\x7f',
  L1: '\\0-\\xff',
  LD: '\\p{L}\\p{Nd}',
  all: '^',
  javaLowerCase: '\\p{Lower}',
  javaUpperCase: '\\p{Upper}',
  javaTitleCase: '\\p{Lt}',
  javaAlphabetic: '\\p{Alpha}',
  javaIdeographic: '\\p{Ideo}',
  javaDigit: '\\p{Nd}',
  javaLetter: '\\p{L}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  javaDefined: '\\P{Cn}',
  javaSpaceChar: '\\p{Z}',
  javaWhitespace: '\\t-\\r\\x1c- \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
  javaISOControl: '\\p{Cc}',
  javaMirrored: '\\p{Bidi_M}',
};

/** What may follow `Is`, in lower case and without underscores, beside scripts, categories and the POSIX names. */
const BINARY_PROPERTIES: Record<string, string> = {
  alphabetic: '\\p{Alpha}',
  assigned: '\\P{Cn}',
  control: '\\p{Cc}',
  hexdigit: POSIX.XDigit[1],
  ideographic: '\\p{Ideo}',
  joincontrol: '\\p{Join_C}',
  letter: '\\p{L}',
  lowercase: '\\p{Lower}',
  noncharactercodepoint: '\\p{NChar}',
  punctuation: '\\p{P}',
  titlecase: '\\p{Lt}',
  uppercase: '\\p{Upper}',
  whitespace: '\\p{White_Space}',
  word: UNICODE_WORD,
};

/** JavaScript has no table of blocks, so only the common ones are here. */
const BLOCKS: Record<string, string> = {
  basiclatin: '\\0-\\x7f',
  latin1supplement: '\\x80-\\xff',
  latinextendeda: '\\u0100-\\u017f',
  latinextendedb: '\\u0180-\\u024f',
  combiningdiacriticalmarks: '\\u0300-\\u036f',
  greek: '\\u0370-\\u03ff',
  cyrillic: '\\u0400-\\u04ff',
  hebrew: '\\u0590-\\u05ff',
  arabic: '\\u0600-\\u06ff',
  devanagari: '\\u0900-\\u097f',
  thai: '\\u0e00-\\u0e7f',
  hiragana: '\\u3040-\\u309f',
  katakana: '\\u30a0-\\u30ff',
  cjkunifiedideographs: '\\u4e00-\\u9fff',
  hangulsyllables: '\\uac00-\\ud7af',
};

const own = <T>(table: Record<string, T>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;
const loosely = (name: string): string => name.toLowerCase().replace(/[ _-]/g, '');

function category(name: string): string | undefined {
  return /^(?:[A-Z][a-z]?|LC)$/.test(name) ? ifNative(`\\p{gc=${name}}`) : own(JAVA_PROPERTIES, name);
}

function script(name: string): string | undefined {
  const titled = name.toLowerCase().replace(/(?:^|_)[a-z]/g, (start) => start.toUpperCase());
  return /^\w+$/.test(name) ? ifNative(`\\p{sc=${titled}}`) : undefined;
}

function ifNative(members: string): string | undefined {
  try {
    return new RegExp(members, 'u').source;
  } catch {
    return undefined;
  }
}

function membersOf(name: string, flags: string): string | undefined {
  const [, kind = '', rest = ''] = /^(Is|In|\w+=)(.*)$/.exec(name) ?? [];
  if (/^(?:In|blk=|block=)$/i.test(kind)) return own(BLOCKS, loosely(rest));
  if (/^(?:sc|script)=$/i.test(kind)) return script(rest);
  if (/^(?:gc|general_category)=$/i.test(kind)) return category(rest);
  if (kind !== 'Is') return own(POSIX, name)?.[flags.includes('U') ? 1 : 0] ?? category(name);
  const posix = Object.keys(POSIX).find((key) => loosely(key) === loosely(rest));
  return own(BINARY_PROPERTIES, loosely(rest)) ?? (posix && POSIX[posix][1]) ?? category(rest) ?? script(rest);
}

/** What `\p{name}` matches, if the name is known. */
export function property(name: string, flags: string): CharacterTest | undefined {
  let members = membersOf(name, flags);
  if (members && flags.includes('i')) {
    members = members
      .replace(/^(?:a-z|A-Z)$/, 'a-zA-Z')
      .replace(/^\\p\{(?:Lower|Upper|Lt)\}$/, CASED)
      .replace(/^\\p\{gc=L[ult]\}$/, '\\p{LC}');
  }
  return members === undefined ? undefined : nativeClass(members);
}

const SHORTHANDS: Record<string, readonly string[]> = {
  d: POSIX.Digit,
  s: POSIX.Space,
  w: ['\\w', UNICODE_WORD],
  h: ['\\t\\u180e\\p{Zs}'],
  v: ['\\n-\\r\\x85\\u2028\\u2029'],
};

/** What `\d`, `\S` and the like match, given the letter. */
export function shorthand(letter: string, flags: string): CharacterTest | undefined {
  const variants = /^[a-z]$/i.test(letter) ? own(SHORTHANDS, letter.toLowerCase()) : undefined;
  return variants && nativeClass((letter < 'a' ? '^' : '') + variants.at(flags.includes('U') ? -1 : 0));
}
