import { type Command, InvalidArgumentError } from 'commander';
import { withAnyAction } from '../../codegen/generator/actions.js';
import { generateClasses } from '../../codegen/generator/generate.js';
import { readRules } from '../../io/read-rules.js';
import { failure } from '../../rules/diagnostics.js';
import type { Diagnostic } from '../../terms/errors.js';
import { BASE_OPTION, type DataFlags, loadFiles, readOptions } from '../data-options.js';
import { repeated } from '../option-values.js';
import { checkOutput, writeOutput } from '../output.js';
import { addPrefixes } from '../reasoner-options.js';
import { printDiagnostic } from '../report.js';
import { addRuleOptions, type RuleFlags, ruleOptions } from '../rule-options.js';

interface Flags extends DataFlags, RuleFlags {
  readonly schema: readonly string[];
  readonly rules?: readonly string[];
  readonly output?: string;
  readonly name?: Readonly<Record<string, string>>;
  readonly language?: string;
}

export function define(command: Command): void {
  command
    .requiredOption('--schema <file>', 'an RDFS or OWL schema (repeatable)', repeated)
    .option('--rules <file>', "rules to build in, in Jena's syntax or RuleML (repeatable)", repeated)
    .option('-o, --output <file>', 'where to write the TypeScript module (default: standard output)')
    .option('--name <Name=iri>', 'choose the name of a class or property (repeatable)', nameDeclaration)
    .option('--language <tag>', 'the preferred language of doc comments (default: en)');
  addRuleOptions(command)
    .option('--imports', 'also read the ontologies that owl:imports names')
    .option(...BASE_OPTION)
    .option('--allow-remote', 'fetch http(s) schemas, includes, imports and JSON-LD contexts')
    .action(run);
}

function nameDeclaration(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, name, iri] = /^([^=]+)=<?([^\s<>]+)>?$/.exec(text) ?? [];
  if (iri === undefined) throw new InvalidArgumentError('It must look like Human=http://example.org/Person.');
  return { ...earlier, [iri]: name };
}

async function run(flags: Flags): Promise<void> {
  checkOutput(flags.output);
  const schema = await loadFiles(flags.schema, flags, readOptions(flags, 's'));
  addPrefixes(schema, flags);
  const { builtins, ...reading } = await ruleOptions(flags);
  const rules = await readRules(flags.rules ?? [], { ...reading, strict: false, builtins: withAnyAction(builtins) });
  const warnings: Diagnostic[] = [];
  const onWarning = (warning: Diagnostic): void => void warnings.push(warning);
  const source = generateClasses(schema, { rules, builtins, names: flags.name, language: flags.language, onWarning });
  if (flags.strict && warnings.length > 0)
    throw failure(warnings.map((warning) => ({ ...warning, severity: 'error' })));
  warnings.forEach(printDiagnostic);
  await writeOutput(source, flags.output);
}
