import { PonensError } from '../terms/errors.js';

/** What a query may have. docs/queries.md states each. */
export const QUERY_LIMITS = {
  /** Characters of an RDQL query. */
  rdqlLength: 1_000_000,
  /** Open brackets. */
  nesting: 100,
  /** Characters of a number in RDQL. */
  numberLength: 1000,
} as const;

const LOOKALIKES: ReadonlyArray<readonly [RegExp, string, string]> = [
  [/[\u201c-\u201f\u00ab\u00bb]/, 'a curly quote', 'a straight one: "'],
  [/[\u2018-\u201b]/, 'a curly quote', "a straight one: '"],
  [/[\u00a0\u2007\u202f]/, 'a non-breaking space', 'a plain space'],
  [/[\u200b\ufeff]/, 'an invisible space', 'a plain space'],
  [/[\u2010-\u2015\u2212]/, 'a dash', 'a hyphen: -'],
];

/** The text of a query, which can say where in it something is wrong. */
export class QueryText {
  readonly text: string;

  constructor(
    text: string,
    readonly file?: string,
  ) {
    this.text = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  }

  errorAt(offset: number, code: string, message: string, hint?: string, length = 1): PonensError {
    const { text, file } = this;
    const before = text.slice(0, offset).split('\n');
    const line = before.length;
    const column = before[line - 1].length + 1;
    const end = text.indexOf('\n', offset);
    const excerpt = text.slice(offset - column + 1, end < 0 ? undefined : end);
    const place = { file, line, column, hint };
    const diagnostics = [{ severity: 'error' as const, code, message, ...place, length, excerpt }];
    return new PonensError(code, message, { ...place, diagnostics });
  }

  /** The error for a character that starts no token. Those that word processors put in are named. */
  strayCharacterAt(offset: number): PonensError {
    const point = this.text.codePointAt(offset)!;
    const character = String.fromCodePoint(point);
    const code = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
    const [, name, fix] = LOOKALIKES.find(([pattern]) => pattern.test(character)) ?? [];
    if (name) return this.errorAt(offset, 'query-syntax', `this is ${name} (${code})`, `use ${fix}`);
    if (/["']/.test(character)) return this.errorAt(offset, 'query-syntax', 'this string is not closed');
    if (character === '<') return this.errorAt(offset, 'query-syntax', 'this IRI is not closed, or holds a space');
    const shown = /[!-~]/.test(character) ? `"${character}"` : code;
    return this.errorAt(offset, 'query-syntax', `the character ${shown} is not expected here`);
  }

  tooDeepAt(offset: number): PonensError {
    return this.errorAt(offset, 'nesting-limit', `a query may be nested at most ${QUERY_LIMITS.nesting} deep`);
  }

  /** Where the text ends, but for white space. */
  get end(): number {
    return this.text.trimEnd().length;
  }
}
