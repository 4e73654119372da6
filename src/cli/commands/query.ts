import { type Command, Option } from 'commander';
import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { formatOfPath, OUTPUT_FORMATS, outputFormatNamed } from '../../io/formats.js';
import { readText } from '../../io/text.js';
import { writeRdfChunks } from '../../io/write.js';
import type { Answer, Answerable } from '../../query/answer.js';
import { type Language, parseQuery } from '../../query/languages.js';
import { collect, Pacer } from '../../query/pacer.js';
import { CompiledRdql } from '../../query/rdql.js';
import { type ResultFormat, resultText } from '../../query/results.js';
import { tableLines } from '../../query/table.js';
import { PonensError } from '../../terms/errors.js';
import type { Prefixes } from '../../terms/format.js';
import { DATA_ARGUMENT, orStandardInput } from '../data-options.js';
import { checkOutput, isStandardOutput, writeOutput } from '../output.js';
import { loadQueriedGraph } from '../queried-graph.js';
import { addReasonerOptions, type ReasonerFlags } from '../reasoner-options.js';
import { counted, EXIT, printDiagnostic, usageError } from '../report.js';

interface QueryFlags extends ReasonerFlags {
  readonly query: string;
  readonly lang?: Language;
  readonly format?: string;
  readonly count?: boolean;
  readonly subgraph?: boolean;
  readonly output?: string;
}

const RESULT_FORMATS = ['table', 'json', 'csv', 'tsv', 'xml'];

const EXAMPLES = `
Examples:
  ponens query --rules family.rules family.ttl --query uncles.rq
  ponens query --reasoner owl2-rl data.ttl --query 'SELECT ?x { ?x a ex:Student }' --count
  ponens query data.ttl --query adults.rdql --format csv -o adults.csv
  ponens query data.ttl --query adults.rdql --subgraph --format turtle`;

export function define(command: Command): void {
  command
    .description('Answer a SPARQL or RDQL query over the data and all that follows from it.')
    .argument(...DATA_ARGUMENT)
    .requiredOption('--query <file>', 'a file with the query, - for standard input, or the query itself')
    .addOption(new Option('--lang <language>', 'by default, what the query looks like').choices(['sparql', 'rdql']))
    .option('--format <format>', `${RESULT_FORMATS.join(', ')} (default: table); for triples, an RDF format`)
    .option('--count', 'print only the number of solutions or triples')
    .option('--subgraph', 'print the triples that an RDQL query matches')
    .option('-o, --output <file>', 'write to this file, which appears whole or not at all');
  addReasonerOptions(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(given: string[], flags: QueryFlags): Promise<void> {
  checkOutput(flags.output);
  if (flags.query === '-' && given.includes('-')) throw usageError('standard input (-) can be read only once');
  const isInline =
    /\s|\{/.test(flags.query) &&
    /^\s*(?:#|(?:select|ask|construct|describe|prefix|base)\b.*[{(<?:])/is.test(flags.query) &&
    !existsSync(flags.query);
  const file = isInline ? undefined : flags.query;
  const text = file === undefined ? flags.query : await readText(file, { onWarning: printDiagnostic });
  const baseIri = flags.base ?? pathToFileURL(file ?? './').href;
  const parse = (prefixes: Prefixes): Promise<Answerable> => parseQuery(text, { prefixes, baseIri, file }, flags.lang);

  // A mistake is reported before the data is read, unless it may be that the query uses the data's prefixes.
  const { sources } = await parseWithAnyPrefixes(parse);
  const hasData = given.length > 0 || flags.db !== undefined;
  if (hasData && sources.length > 0) {
    printDiagnostic({
      severity: 'warning',
      code: 'source-ignored',
      file,
      message: 'FROM and SOURCE are ignored when data is given',
    });
  }
  const paths = hasData || sources.length === 0 ? given : sources.map((source) => locationOf(source, baseIri));
  const graph = await loadQueriedGraph(orStandardInput(paths, { ...flags, output: undefined } as QueryFlags), flags);
  const query = await parse(graph.prefixes);

  const pacer = new Pacer({ timeout: flags.timeout && flags.timeout * 1000 });
  let answer: Answer;
  if (!flags.subgraph) answer = await query.answer(graph, pacer);
  else if (query instanceof CompiledRdql)
    answer = { type: 'triples', triples: pacer.batches(query.matchedTriples(graph)) };
  else throw usageError('--subgraph is for RDQL', 'in SPARQL, write CONSTRUCT WHERE { … }');
  await writeOutput(await printed(answer, flags, new Map([...graph.prefixes, ...query.prefixes])), flags.output);
  if (answer.type === 'boolean' && !answer.value) process.exitCode = EXIT.negative;
}

/** Parses with a stand-in for each prefix that the query uses and does not declare. */
async function parseWithAnyPrefixes(parse: (prefixes: Prefixes) => Promise<Answerable>): Promise<Answerable> {
  for (const prefixes = new Map<string, string>(); ;) {
    try {
      return await parse(prefixes);
    } catch (error) {
      const [, name] = (error instanceof PonensError && /the prefix "(.*)" is not/.exec(error.message)) || [];
      if (name === undefined || prefixes.has(name)) throw error;
      prefixes.set(name, `${name}:`);
    }
  }
}

/** A source is relative to the query's file. One on the web is read only with `--allow-remote`. */
function locationOf(source: string, baseIri: string): string {
  const url = URL.canParse(source, baseIri) ? new URL(source, baseIri).href : source;
  return url.startsWith('file:///') ? relative('.', fileURLToPath(url)) : url;
}

async function printed(
  answer: Answer,
  flags: QueryFlags,
  prefixes: Prefixes,
): Promise<Parameters<typeof writeOutput>[0]> {
  if (flags.count) return `${await countOf(answer)}\n`;
  if (answer.type === 'triples') {
    const isTerminal = isStandardOutput(flags.output) && process.stdout.isTTY;
    const { format = isTerminal ? 'turtle' : (formatOfPath(flags.output ?? '') ?? 'n-triples') } = flags;
    if (['table', 'csv', 'tsv'].includes(format))
      throw usageError(`this query gives triples, so --format must be one of ${OUTPUT_FORMATS.join(', ')}`);
    return writeRdfChunks(await collect(answer.triples), { format: outputFormatNamed(format), prefixes });
  }
  const format = (
    flags.format ??
    /\.(json|csv|tsv|xml)(?:\.gz)?$/i.exec(flags.output ?? '')?.[1] ??
    'table'
  ).toLowerCase();
  if (!RESULT_FORMATS.includes(format))
    throw usageError(`for this query, --format must be one of ${RESULT_FORMATS.join(', ')}`);
  if (format !== 'table') return resultText(answer, format as ResultFormat);
  if (answer.type === 'boolean') return `${answer.value}\n`;
  const rows = await collect(answer.rows);
  return inPieces([...tableLines(answer.variables, rows, prefixes), `(${counted(rows.length, 'solution')})\n`]);
}

function* inPieces(lines: readonly string[]): Generator<string> {
  for (let at = 0; at < lines.length; at += 1000) yield lines.slice(at, at + 1000).join('');
}

async function countOf(answer: Answer): Promise<number> {
  if (answer.type === 'boolean') return Number(answer.value);
  let count = 0;
  for await (const batch of answer.type === 'triples' ? answer.triples : answer.rows) count += batch.length;
  return count;
}
