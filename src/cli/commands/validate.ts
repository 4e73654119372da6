import { type Command, Option } from 'commander';
import { DATA_ARGUMENT, orStandardInput } from '../data-options.js';
import { writeOutput } from '../output.js';
import { addReasonerOptions, loadInfGraph, type ReasonerFlags } from '../reasoner-options.js';
import { EXIT } from '../report.js';

export function define(command: Command): void {
  command
    .argument(...DATA_ARGUMENT)
    .addOption(new Option('--format <format>', 'how to print the report').choices(['text', 'json']).default('text'));
  addReasonerOptions(command).action(async (paths: string[], flags: ReasonerFlags) => {
    const report = (await loadInfGraph(orStandardInput(paths, flags), flags)).validate();
    if (!report.isValid) process.exitCode = EXIT.negative;
    await writeOutput(`${JSON.stringify(report)}\n`);
  });
}
