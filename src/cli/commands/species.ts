import { type Command, Option } from 'commander';
import { checkSpecies, type Species } from '../../ontology/species/check.js';
import { formatTriple } from '../../terms/format.js';
import { STANDARD_PREFIXES } from '../../terms/namespaces.js';
import {
  BASE_OPTION,
  DATA_ARGUMENT,
  type DataFlags,
  dataReadOptions,
  INPUT_FORMAT_OPTION,
  loadFiles,
  orStandardInput,
} from '../data-options.js';
import { reportFormat } from '../option-values.js';
import { writeOutput } from '../output.js';
import { EXIT, usageError } from '../report.js';

interface Flags extends DataFlags {
  readonly format: 'text' | 'json';
  readonly require?: Species;
  readonly all?: boolean;
}

const SPECIES: readonly Species[] = ['Lite', 'DL', 'Full'];
const REASONS_SHOWN = 10;

export function define(command: Command): void {
  command
    .argument(...DATA_ARGUMENT)
    .addOption(reportFormat('the verdict'))
    .addOption(new Option('--require <species>', 'exit with 1 if it is beyond this one').choices(['Lite', 'DL']))
    .option('--all', `print every reason, not just ${REASONS_SHOWN}`)
    .option('--imports', 'judge the files with all that they import', true)
    .option('--no-imports', 'judge the files alone')
    .option('--allow-remote', 'fetch http(s) data, imports and JSON-LD contexts')
    .option(...INPUT_FORMAT_OPTION)
    .option(...BASE_OPTION)
    .action(run);
}

async function run(given: string[], flags: Flags): Promise<void> {
  const paths = orStandardInput(given, flags);
  if (paths.length === 0) throw usageError('name the ontology file to check');
  const graph = await loadFiles(paths, flags, dataReadOptions(flags));
  const report = checkSpecies(graph);
  const { species } = report;
  const rank = SPECIES.indexOf(species);
  if (flags.require && rank > SPECIES.indexOf(flags.require)) process.exitCode = EXIT.negative;

  const prefixes = flags.format === 'json' ? [] : [...STANDARD_PREFIXES, ...graph.prefixes];
  const reasons = report.reasons.map(({ message, triple }) => ({ message, triple: formatTriple(triple, prefixes) }));
  if (flags.format === 'json') return writeOutput(`${JSON.stringify({ species, reasons }, null, 2)}\n`);
  const shown = flags.all ? reasons : reasons.slice(0, REASONS_SHOWN);
  const lines = [`OWL ${species}`];
  if (reasons.length > 0) lines.push(`It is beyond ${SPECIES[rank - 1]} because:`);
  for (const { message, triple } of shown) lines.push(`  ${message}`, `    at ${triple}`);
  if (shown.length < reasons.length) lines.push(`  and ${reasons.length - shown.length} more, which --all shows`);
  await writeOutput(`${lines.join('\n')}\n`);
}
