import type * as RDF from '@rdfjs/types';
import type { Row } from '../graph/join.js';
import { isBare } from '../io/term-syntax.js';
import { formatTerm, hex4, type Prefixes } from '../terms/format.js';

/** A longer cell sticks out, and doesn't widen its column. */
const WIDEST = 100;

/** The lines of a table for people to read. */
export function* tableLines(variables: readonly string[], rows: readonly Row[], prefixes: Prefixes): Generator<string> {
  const head = variables.map((name) => `?${name}`);
  const body = rows.map((row) => row.map((term) => (term ? cellOf(term, prefixes) : '')));
  const widths = head.map((title, column) =>
    body.reduce((width, cells) => Math.max(width, Math.min(cells[column].length, WIDEST)), title.length),
  );
  const line = (cells: readonly string[]): string =>
    `${cells.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd() + '\n';
  yield line(head);
  yield line(widths.map((width) => '-'.repeat(width)));
  for (const cells of body) yield line(cells);
}

function cellOf(term: RDF.Term, prefixes: Prefixes): string {
  if (isBare(term)) return term.value;
  // Control characters would be commands to the terminal.
  return formatTerm(term, prefixes).replace(/\p{Cc}/gu, (character) => `\\u${hex4(character)}`);
}
