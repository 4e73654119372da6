import type { Command } from 'commander';
import type { Graph } from '../../graph/graph.js';
import { OUTPUT_FORMATS, type OutputFormat } from '../../io/formats.js';
import { writeRdfChunks } from '../../io/write.js';
import { counted } from '../../rules/diagnostics.js';
import { parsePattern } from '../../rules/pattern.js';
import { DATA_ARGUMENT, loadData, orStandardInput } from '../data-options.js';
import { addInstrumentOptions } from '../instruments.js';
import { rdfFormat } from '../option-values.js';
import { checkOutput, defaultFormat, OUTPUT_OPTION, writeOutput } from '../output.js';
import {
  addPrefixes,
  addReasonerOptions,
  loadRun,
  prepare,
  type ReasonerFlags,
  type Run,
  wantsReasoning,
} from '../reasoner-options.js';
import { usageError } from '../report.js';
import { select } from '../selection.js';
import { timed } from '../stats.js';

interface InferFlags extends ReasonerFlags {
  readonly match?: string;
  readonly onlyInferred?: boolean;
  readonly count?: boolean;
  readonly format?: OutputFormat;
  readonly output?: string;
}

const EXAMPLES = `
Examples:
  ponens infer --rules family.rules family.ttl --only-inferred
  ponens infer --reasoner rdfs --schema schema.owl data.nt.gz -o closure.nt.gz
  ponens infer --reasoner owl2-rl data.ttl --match '(?s rdf:type ex:Student)' --count
  cat data.ttl | ponens infer --rules family.rules --mode backward --format json-ld
  ponens infer pizza.owl -o pizza.ttl`;

export function define(command: Command): void {
  command
    .description('Print the data with all that follows from it. With no rules and no reasoner, just convert it.')
    .argument(...DATA_ARGUMENT)
    .option('--match <pattern>', "only the triples that match, such as '(?s rdf:type ?o)'")
    .option('--only-inferred', 'leave out the triples of the data and the schema')
    .option('--count', 'print only the number of triples')
    .option(
      '--format <format>',
      `${OUTPUT_FORMATS.join(', ')} (default: by the output's extension, Turtle on a terminal, else N-Triples)`,
      rdfFormat,
    )
    .option(...OUTPUT_OPTION);
  addInstrumentOptions(addReasonerOptions(command)).addHelpText('after', EXAMPLES).action(infer);
}

async function infer(given: string[], flags: InferFlags): Promise<void> {
  checkOutput(flags.output);
  const { data, schema, inf } = await load(orStandardInput(given, flags), flags);
  const graph = inf ?? data;
  const pattern = flags.match === undefined ? undefined : parsePattern(flags.match, graph.prefixes);
  if (inf) await prepare(inf, flags);
  const asserted = schema ? [data, schema] : [data];
  const triples = await timed(
    flags,
    () => select(graph, pattern, flags.onlyInferred ? asserted : []),
    ({ size }) => `found ${counted(size, 'triple')}`,
  );
  if (flags.count) return writeOutput(`${triples.size}\n`, flags.output);
  const format = flags.format ?? defaultFormat(flags.output);
  const chunks = writeRdfChunks(triples, { format, prefixes: graph.prefixes });
  await timed(
    flags,
    () => writeOutput(chunks, flags.output),
    () => `wrote ${format}`,
  );
}

/** A mere conversion has no reasoner, so that it need not copy the data. */
async function load(paths: readonly string[], flags: InferFlags): Promise<Partial<Run> & { data: Graph }> {
  if (wantsReasoning(flags) || flags.schema || flags.builtins) return loadRun(paths, flags);
  if (paths.length === 0 && flags.db === undefined)
    throw usageError('name the data files', 'see "ponens infer --help"');
  const data = await timed(
    flags,
    () => loadData(paths, flags),
    ({ size }) => `read ${counted(size, 'triple')}`,
  );
  addPrefixes(data, flags);
  return { data };
}
