import { OUTPUT_FORMATS, outputFormatNamed } from '../io/formats.js';
import { writeRdfChunks } from '../io/write.js';
import type { Answer } from '../query/answer.js';
import { collect } from '../query/pacer.js';
import { type ResultFormat, resultText } from '../query/results.js';
import { tableLines } from '../query/table.js';
import { counted } from '../rules/diagnostics.js';
import type { Prefixes } from '../terms/format.js';
import { defaultFormat } from './output.js';
import { usageError } from './report.js';

export const RESULT_FORMATS = ['table', 'json', 'csv', 'tsv', 'xml'];

/** The name of the format for a kind of answer: the one asked for, or else the one that the output suggests. */
export function formatFor(type: Answer['type'], asked: string | undefined, output: string | undefined): string {
  const name = asked?.toLowerCase();
  if (type !== 'triples') {
    if (name === undefined) return /\.(json|csv|tsv|xml)(?:\.gz)?$/.exec(output?.toLowerCase() ?? '')?.[1] ?? 'table';
    if (RESULT_FORMATS.includes(name)) return name;
    throw usageError(`for this query, --format must be one of ${RESULT_FORMATS.join(', ')}`);
  }
  if (name === undefined) return defaultFormat(output);
  if (!['table', 'csv', 'tsv'].includes(name)) return outputFormatNamed(name);
  throw usageError(`this query gives triples, so --format must be one of ${OUTPUT_FORMATS.join(', ')}`);
}

export async function* printed(
  answer: Answer,
  format: string,
  prefixes: Prefixes,
): AsyncGenerator<string | Uint8Array> {
  if (answer.type === 'triples') {
    return yield* writeRdfChunks(await collect(answer.triples), { format: outputFormatNamed(format), prefixes });
  }
  if (format !== 'table') return yield* resultText(answer, format as ResultFormat);
  if (answer.type === 'boolean') return yield `${answer.value}\n`;
  const rows = await collect(answer.rows);
  const lines = [...tableLines(answer.variables, rows, prefixes), `(${counted(rows.length, 'solution')})\n`];
  for (let at = 0; at < lines.length; at += 1000) yield lines.slice(at, at + 1000).join('');
}

export async function countOf(answer: Answer): Promise<number> {
  if (answer.type === 'boolean') return Number(answer.value);
  let count = 0;
  for await (const batch of answer.type === 'triples' ? answer.triples : answer.rows) count += batch.length;
  return count;
}
