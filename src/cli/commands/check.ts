import type { Command } from 'commander';
import { nameOf } from '../../io/bytes.js';
import { readRules } from '../../io/read-rules.js';
import { checkRules } from '../../rules/check.js';
import { counted, isError } from '../../rules/diagnostics.js';
import type { CheckMode } from '../../rules/runnable.js';
import { type Diagnostic, PonensError } from '../../terms/errors.js';
import { reportFormat } from '../option-values.js';
import { writeOutput } from '../output.js';
import { EXIT, exitStatusOf, printDiagnostic } from '../report.js';
import { addRuleOptions, modeOption, type RuleFlags, ruleOptions } from '../rule-options.js';

interface CheckFlags extends RuleFlags {
  readonly mode?: CheckMode;
  readonly format: 'text' | 'json';
}

interface Verdict {
  readonly file: string;
  /** Missing if the file does not load. */
  readonly rules?: number;
  readonly diagnostics: readonly Diagnostic[];
}

/** Why a file could not be looked at, as opposed to what is wrong in it. */
const UNREADABLE = new Set([
  'file-not-found',
  'read-failed',
  'remote-refused',
  'not-text',
  'bad-gzip',
  'size-limit',
  'decompression-limit',
]);

const EXAMPLES = `
Examples:
  ponens check family.rules
  ponens check --strict --prefix ex=http://example.org/ rules/*.rules
  ponens check --format json --builtins my-builtins.js pricing.rules

Exit status: 0 without errors, 1 with errors, 2 if a file cannot be read.`;

export function define(command: Command): void {
  command
    .description('Report every error and likely mistake in rule files, without running them.')
    .argument('<rules...>', "rule files, in Jena's syntax or RuleML; - is standard input")
    .addOption(modeOption())
    .addOption(reportFormat('the findings'));
  addRuleOptions(command)
    .option('--allow-remote', 'fetch http(s) includes')
    .addHelpText('after', EXAMPLES)
    .action(check);
}

async function check(paths: string[], flags: CheckFlags): Promise<void> {
  const options = { ...(await ruleOptions(flags)), strict: false };
  const verdicts: Verdict[] = [];
  let status: number = EXIT.fine;
  for (const path of paths) {
    const file = nameOf(path)!;
    let verdict: Verdict;
    try {
      const rules = await readRules(path, options);
      const diagnostics = checkRules(rules, { builtins: options.builtins, mode: flags.mode });
      verdict = { file, rules: rules.size, diagnostics };
    } catch (error) {
      if (!(error instanceof PonensError)) throw error;
      if (UNREADABLE.has(error.code) && error.line === undefined) status = Math.max(status, exitStatusOf(error));
      verdict = { file, diagnostics: error.diagnostics };
    }
    if (flags.strict)
      verdict = { ...verdict, diagnostics: verdict.diagnostics.map((found) => ({ ...found, severity: 'error' })) };
    if (verdict.diagnostics.some(isError)) status = Math.max(status, EXIT.negative);
    process.exitCode = status;
    verdicts.push(verdict);
    if (flags.format === 'json') continue;
    verdict.diagnostics.forEach(printDiagnostic);
    await writeOutput(summary(verdict));
  }
  if (flags.format === 'json') await writeOutput(asJson(verdicts));
}

function tally(diagnostics: readonly Diagnostic[]): { errors: number; warnings: number } {
  const errors = diagnostics.filter(isError).length;
  return { errors, warnings: diagnostics.length - errors };
}

function summary({ file, rules, diagnostics }: Verdict): string {
  const { errors, warnings } = tally(diagnostics);
  const parts = [
    rules !== undefined && counted(rules, 'rule'),
    errors && counted(errors, 'error'),
    warnings && counted(warnings, 'warning'),
  ];
  return `${file}: ${parts.filter(Boolean).join(', ')}\n`;
}

function asJson(verdicts: readonly Verdict[]): string {
  const diagnostics = verdicts.flatMap((verdict) => verdict.diagnostics);
  const files = verdicts.map(({ file, rules, diagnostics }) => ({ file, rules, ...tally(diagnostics) }));
  return `${JSON.stringify({ ...tally(diagnostics), files, diagnostics }, undefined, 2)}\n`;
}
