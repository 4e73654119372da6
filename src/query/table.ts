import type * as RDF from '@rdfjs/types';
import type { Row } from '../graph/join.js';
import { hex4 } from '../io/term-syntax.js';
import { formatTerm, type Prefixes } from '../terms/format.js';
import { XSD_NS } from '../terms/namespaces.js';

/** The literals that Turtle writes without quotes. */
const BARE: ReadonlyMap<string, RegExp> = new Map([
  [`${XSD_NS}integer`, /^[+-]?\d+$/],
  [`${XSD_NS}decimal`, /^[+-]?\d*\.\d+$/],
  [`${XSD_NS}double`, /^[+-]?(?:\d+\.\d*|\.?\d+)[eE][+-]?\d+$/],
  [`${XSD_NS}boolean`, /^(?:true|false)$/],
]);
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
  if (term.termType === 'Literal' && BARE.get(term.datatype.value)?.test(term.value)) return term.value;
  // Control characters would be commands to the terminal.
  return formatTerm(term, prefixes).replace(/\p{Cc}/gu, (character) => `\\u${hex4(character)}`);
}
