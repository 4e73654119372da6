import type { Command } from 'commander';
import { counted } from '../../rules/diagnostics.js';
import { DATA_ARGUMENT, orStandardInput } from '../data-options.js';
import { addInstrumentOptions } from '../instruments.js';
import { reportFormat } from '../option-values.js';
import { writeOutput } from '../output.js';
import { addReasonerOptions, loadInfGraph, type ReasonerFlags, wantsReasoning } from '../reasoner-options.js';
import { EXIT, usageError } from '../report.js';
import { timed } from '../stats.js';

interface ValidateFlags extends ReasonerFlags {
  readonly format: 'text' | 'json';
}

const EXAMPLES = `
Examples:
  ponens validate --reasoner owl2-rl --schema schema.owl data.ttl
  ponens validate --reasoner owl-micro pizza.owl --format json
  ponens validate --rules constraints.rules data.ttl

Exit status: 0 if it is valid, with or without warnings, 1 if it is not.`;

export function define(command: Command): void {
  command
    .description('Report the contradictions in the data, and the constructs in it that the reasoner ignores.')
    .argument(...DATA_ARGUMENT)
    .addOption(reportFormat('the report'));
  addInstrumentOptions(addReasonerOptions(command)).addHelpText('after', EXAMPLES).action(validate);
}

async function validate(paths: string[], flags: ValidateFlags): Promise<void> {
  if (!wantsReasoning(flags)) {
    throw usageError('without a reasoner or rules, all data is valid', 'add --reasoner owl2-rl, or --rules FILE');
  }
  const inf = await loadInfGraph(orStandardInput(paths, flags), flags);
  const report = await timed(
    flags,
    () => inf.validate(),
    ({ reports }) => `found ${counted(reports.length, 'problem')}`,
  );
  if (!report.isValid) process.exitCode = EXIT.negative;
  await writeOutput(`${flags.format === 'json' ? JSON.stringify(report, undefined, 2) : String(report)}\n`);
}
