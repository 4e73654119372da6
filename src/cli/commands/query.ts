import { type Command, Option } from 'commander';
import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readText } from '../../io/text.js';
import type { Answerable } from '../../query/answer.js';
import { type Language, parseQuery } from '../../query/languages.js';
import { Pacer } from '../../query/pacer.js';
import { CompiledRdql } from '../../query/rdql.js';
import { PonensError } from '../../terms/errors.js';
import type { Prefixes } from '../../terms/format.js';
import { countOf, formatFor, printed, RESULT_FORMATS } from '../answers.js';
import { checkStandardInput, DATA_ARGUMENT, orStandardInput } from '../data-options.js';
import { addInstrumentOptions } from '../instruments.js';
import { checkOutput, OUTPUT_OPTION, writeOutput } from '../output.js';
import { loadQueriedGraph } from '../queried-graph.js';
import { addReasonerOptions, type ReasonerFlags } from '../reasoner-options.js';
import { EXIT, printDiagnostic, usageError } from '../report.js';

interface QueryFlags extends ReasonerFlags {
  readonly query: string;
  readonly lang?: Language;
  readonly format?: string;
  readonly count?: boolean;
  readonly subgraph?: boolean;
  readonly output?: string;
}

/** Tells a query from the name of a file that is missing. */
const QUERY_START = /^\s*(?:#|(?:select|ask|construct|describe|prefix|base)\b.*[{(<?:])/is;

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
    .option(...OUTPUT_OPTION);
  addInstrumentOptions(addReasonerOptions(command)).addHelpText('after', EXAMPLES).action(run);
}

async function run(given: string[], flags: QueryFlags): Promise<void> {
  checkOutput(flags.output);
  checkStandardInput(flags.query, given, flags.rules, flags.schema);
  const file = QUERY_START.test(flags.query) && !existsSync(flags.query) ? undefined : flags.query;
  const text = file === undefined ? flags.query : await readText(file, { onWarning: printDiagnostic });
  const baseIri = flags.base ?? pathToFileURL(file ?? './').href;
  const parse = (prefixes: Prefixes): Promise<Answerable> => parseQuery(text, { prefixes, baseIri, file }, flags.lang);

  // Mistakes are reported before the data is read, although the query may use the data's prefixes.
  const draft = await parseWithAnyPrefixes(parse);
  if (flags.subgraph && !(draft instanceof CompiledRdql)) {
    throw usageError('--subgraph is for RDQL', 'in SPARQL, write CONSTRUCT WHERE { ... }');
  }
  const format = formatFor(flags.subgraph ? 'triples' : draft.type, flags.format, flags.output);
  let paths: readonly string[] = given;
  if (given.length === 0 && flags.db === undefined) {
    paths = draft.sources.map((source) => locationOf(source, baseIri));
  } else if (draft.sources.length > 0) {
    const message = 'FROM and SOURCE are ignored when data is given';
    printDiagnostic({ severity: 'warning', code: 'source-ignored', file, message });
  }
  const graph = await loadQueriedGraph(orStandardInput(paths, flags), flags);

  const query = await parse(graph.prefixes);
  const pacer = new Pacer({ timeout: flags.timeout && flags.timeout * 1000 });
  const answer = flags.subgraph
    ? (query as CompiledRdql).subgraphAnswer(graph, pacer)
    : await query.answer(graph, pacer);
  const prefixes = new Map([...graph.prefixes, ...query.prefixes]);
  await writeOutput(flags.count ? `${await countOf(answer)}\n` : printed(answer, format, prefixes), flags.output);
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
