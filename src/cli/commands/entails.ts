import type { Command } from 'commander';
import { readGraph } from '../../io/read.js';
import { entails } from '../../reasoner/entails.js';
import { counted } from '../../rules/diagnostics.js';
import { formatTriple } from '../../terms/format.js';
import { checkStandardInput, DATA_ARGUMENT, orStandardInput, readOptions } from '../data-options.js';
import { addInstrumentOptions } from '../instruments.js';
import { writeOutput } from '../output.js';
import { addPrefixes, addReasonerOptions, loadInfGraph, type ReasonerFlags } from '../reasoner-options.js';
import { EXIT, note } from '../report.js';

interface EntailsFlags extends ReasonerFlags {
  readonly conclusion: string;
}

const MOST_SHOWN = 10;

const EXAMPLES = `
Examples:
  ponens entails --reasoner owl-mini premises.owl --conclusion conclusion.ttl
  ponens entails --rules family.rules family.ttl --conclusion expected.nt && echo yes

Exit status: 0 if it is entailed, 1 if it is not.`;

export function define(command: Command): void {
  command
    .description('Say whether all of a conclusion follows from the data. Its blank nodes stand for any term.')
    .argument(...DATA_ARGUMENT)
    .requiredOption('--conclusion <file>', 'the triples that should follow');
  addInstrumentOptions(addReasonerOptions(command)).addHelpText('after', EXAMPLES).action(run);
}

async function run(paths: string[], flags: EntailsFlags): Promise<void> {
  checkStandardInput(flags.conclusion, paths, flags.rules, flags.schema);
  const conclusion = await readGraph(flags.conclusion, readOptions(flags, 'c'));
  const inf = await loadInfGraph(orStandardInput(paths, flags), flags);
  if (entails(inf, conclusion)) return writeOutput('entailed\n');

  process.exitCode = EXIT.negative;
  await writeOutput('not entailed\n');
  addPrefixes(conclusion, flags, [inf.prefixes]);
  const missing = [...conclusion].filter((triple) => !entails(inf, [triple]));
  for (const triple of missing.slice(0, MOST_SHOWN)) note(`missing: ${formatTriple(triple, conclusion.prefixes)}`);
  if (missing.length > MOST_SHOWN) note(`and ${counted(missing.length - MOST_SHOWN, 'more triple')}`);
  if (missing.length === 0) note('each triple holds by itself, but not with the same terms for the blank nodes');
}
