import { type Diagnostic, PonensError, formatPlace } from '../terms/errors.js';
import type { Span } from './rule.js';

/** What a diagnostic says, without where or how gravely. */
export type Finding = Pick<Diagnostic, 'code' | 'message' | 'hint'>;

const EXCERPT_WIDTH = 160;
const QUOTE_WIDTH = 60;
/** Characters that a terminal would obey instead of showing. */
const CONTROLS = /[^\P{Cc}\t]|[\u202a-\u202e\u2066-\u2069]/gu;

export function diagnose(severity: Diagnostic['severity'], span: Span | undefined, finding: Finding): Diagnostic {
  return { severity, ...finding, ...span };
}

/** The error that stands for all the findings of a run. It takes its code and place from the first error. */
export function failure(diagnostics: readonly Diagnostic[]): PonensError {
  const errors = diagnostics.filter(isError);
  const { code, message, file, line, column, hint } = errors[0];
  const others = errors.length > 1 ? ` (and ${counted(errors.length - 1, 'more error')})` : '';
  return new PonensError(code, message + others, { file, line, column, hint, diagnostics });
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

export function byPosition(a: Diagnostic, b: Diagnostic): number {
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}

/** `1 rule`, `1,200 rules`. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A piece of the input, short enough for a message. */
export function clipped(text: string): string {
  const [line] = text.slice(0, QUOTE_WIDTH).split('\n');
  return line.length < text.length ? `${line}...` : line;
}

export function quoted(text: string): string {
  return `"${clipped(text)}"`;
}

/** The part of a clause's span where a word stands, or all of it if the word is on a later line. */
export function narrow(span: Span | undefined, word: string): Span | undefined {
  if (span?.excerpt === undefined || span.column === undefined) return span;
  const clause = span.excerpt.slice(span.column - 1, span.column - 1 + (span.length ?? 0));
  const match = [...clause.matchAll(/[^ \t,()[\]]+/g)].find(([text]) => text === word);
  return match ? { ...span, column: span.column + match.index, length: word.length } : span;
}

/**
 * A diagnostic as a compiler prints it, without a final line end:
 *
 *     error[unknown-prefix]: the prefix "exx" is not declared
 *       --> family.rules:7:13
 *        |
 *      7 | [uncle: (?u exx:brother ?f) ...
 *        |             ^^^
 *        = did you mean "ex"? Or declare it: @prefix exx: <...>.
 */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, code, message, line, column, length, excerpt, hint } = diagnostic;
  const margin = ' '.repeat(String(line ?? '').length + 1);
  const place = formatPlace(diagnostic);
  const lines = `${severity}[${code}]: ${message}`.split('\n');
  if (place) lines.push(`${margin}--> ${place}`);
  if (line !== undefined && excerpt !== undefined) {
    const [text, carets] = underline(excerpt, (column ?? 1) - 1, length ?? 1);
    lines.push(`${margin} |`, ` ${line} | ${text}`);
    if (column !== undefined) lines.push(`${margin} | ${carets}`);
  }
  if (hint) lines.push(...`${margin} = ${hint}`.split('\n'));
  return lines.map((text) => text.replace(CONTROLS, '\ufffd')).join('\n');
}

/** Where a warning goes if the caller gives no `onWarning`. */
export function warnOnConsole(warning: Diagnostic): void {
  console.warn(formatDiagnostic(warning));
}

/** A line, cut down to the neighbourhood of a stretch if it is long, and the carets that go under that stretch. */
function underline(line: string, start: number, length: number): [string, string] {
  const from = line.length > EXCERPT_WIDTH ? Math.max(0, start - EXCERPT_WIDTH / 2) : 0;
  const to = from + EXCERPT_WIDTH;
  const lead = from > 0 ? '...' : '';
  const text = lead + line.slice(from, to) + (to < line.length ? '...' : '');
  const indent = ' '.repeat(widthOf(lead + line.slice(from, start)));
  const carets = '^'.repeat(Math.max(1, widthOf(line.slice(start, Math.min(to, start + length)))));
  return [text.replaceAll('\t', '    '), indent + carets];
}

/** About how many cells of a terminal a text takes. */
function widthOf(text: string): number {
  return text
    .replaceAll('\t', '    ')
    .replace(/\p{Mn}/gu, '')
    .replace(/[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu, '  ').length;
}
