import type { Diagnostic } from '../terms/errors.js';
import { type Finding, diagnose } from './diagnostics.js';
import type { Token } from './lexer.js';
import type { Span } from './rule.js';

/** Longer lines are not quoted: every finding on a line carries a copy of it when printed as JSON. */
const MAX_EXCERPT = 2000;

/** The text of one rule file, and what has been found wrong with it so far. */
export class Source {
  /** Without a byte-order mark, and with `\n` for every kind of line end. */
  readonly text: string;
  readonly diagnostics: Diagnostic[] = [];
  private readonly lines: readonly string[];

  constructor(
    text: string,
    readonly file?: string,
  ) {
    this.text = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
    this.lines = this.text.split('\n');
  }

  /** From one token to another, or to the end of the first one's line. */
  span(first: Omit<Token, 'type'>, last = first): Span {
    const { line, column } = first;
    const text = this.lines[line - 1];
    const end = last.line === line ? Math.min(last.column + last.text.length, text.length + 1) : text.length + 1;
    return {
      file: this.file,
      line,
      column,
      length: end - column,
      excerpt: text.length > MAX_EXCERPT ? undefined : text,
    };
  }

  error(at: Token | Span, finding: Finding): undefined {
    this.diagnostics.push(diagnose('error', 'text' in at ? this.span(at) : at, finding));
  }

  warn(at: Token | Span, finding: Finding): undefined {
    this.diagnostics.push(diagnose('warning', 'text' in at ? this.span(at) : at, finding));
  }
}

/** Some characters of a token, as a token to point at. */
export function partOf(token: Token, offset: number, length: number): Token {
  const before = token.text.slice(0, offset).split('\n');
  const column = before.length === 1 ? token.column + offset : before[before.length - 1].length + 1;
  return { ...token, text: token.text.slice(offset, offset + length), line: token.line + before.length - 1, column };
}
