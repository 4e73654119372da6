import { lookAlikeIn } from '../io/look-alikes.js';
import { closest } from '../rules/spelling.js';
import { PonensError } from '../terms/errors.js';
import { hex4 } from '../terms/format.js';

/** What a query may have. docs/queries.md states each. */
export const QUERY_LIMITS = {
  /** Characters of an RDQL query. */
  rdqlLength: 1_000_000,
  /** Open brackets. */
  nesting: 100,
  /** Characters of a number in RDQL. */
  numberLength: 1000,
} as const;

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
    const character = String.fromCodePoint(this.text.codePointAt(offset)!);
    const lookAlike = lookAlikeIn(character);
    if (lookAlike) return this.errorAt(offset, 'query-syntax', lookAlike.message, lookAlike.hint);
    if (/["']/.test(character)) return this.errorAt(offset, 'query-syntax', 'this string is not closed');
    if (character === '<') return this.errorAt(offset, 'query-syntax', 'this IRI is not closed, or holds a space');
    const shown = /[!-~]/.test(character) ? `"${character}"` : `U+${hex4(character)}`;
    return this.errorAt(offset, 'query-syntax', `the character ${shown} is not expected here`);
  }

  /** @param declaration How this language would declare it. */
  unknownPrefixAt(offset: number, name: string, known: Iterable<string>, declaration: string): PonensError {
    const similar = closest(name, known);
    const hint = `${similar ? `did you mean "${similar}"? Or declare` : 'declare'} it: ${declaration}`;
    return this.errorAt(offset, 'unknown-prefix', `the prefix "${name}" is not declared`, hint, name.length);
  }

  tooDeepAt(offset: number): PonensError {
    return this.errorAt(offset, 'nesting-limit', `a query may be nested at most ${QUERY_LIMITS.nesting} deep`);
  }

  /** Where the text ends, but for white space. */
  get end(): number {
    return this.text.trimEnd().length;
  }
}
