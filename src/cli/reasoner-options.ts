import type { Command } from 'commander';
import type { Graph } from '../graph/graph.js';
import { readRules } from '../io/read-rules.js';
import type { InfGraph } from '../reasoner/inf-graph.js';
import type { ReasonerOptions } from '../reasoner/options.js';
import type { GenericRuleReasoner } from '../reasoner/rule-reasoner.js';
import { counted, failure, formatDiagnostic } from '../rules/diagnostics.js';
import type { Diagnostic } from '../terms/errors.js';
import {
  addDataOptions,
  checkStandardInput,
  type DataFlags,
  loadData,
  loadFiles,
  readOptions,
} from './data-options.js';
import { type InstrumentFlags, profileAtExit } from './instruments.js';
import { positiveInteger, positiveNumber, repeated } from './option-values.js';
import { withProgressBar } from './progress.js';
import { hasTerminal, note, printDiagnostic } from './report.js';
import { addRuleOptions, modeOption, type RuleFlags, ruleOptions } from './rule-options.js';
import { timed } from './stats.js';

/** The flags that `addReasonerOptions` adds. */
export interface ReasonerFlags extends DataFlags, InstrumentFlags, RuleFlags {
  readonly rules?: readonly string[];
  readonly reasoner?: string;
  readonly mode?: ReasonerOptions['mode'];
  readonly schema?: readonly string[];
  readonly tgc?: boolean;
  readonly owlTranslation?: boolean;
  readonly maxTriples?: number;
  /** In seconds. */
  readonly timeout?: number;
  readonly stats?: boolean;
}

/** All that a run was given, and its result, which `prepare` has yet to work out. */
export interface Run {
  readonly data: Graph;
  readonly schema?: Graph;
  /** With the prefixes of `--prefix`, the data, the schema and the rules. */
  readonly inf: InfGraph;
}

export function addReasonerOptions(command: Command): Command {
  command
    .optionsGroup('Reasoning:')
    .option('--rules <file>', "a rule file, in Jena's syntax or RuleML (repeatable)", repeated)
    .option('--reasoner <name>', 'transitive, rdfs, rdfs-simple, rdfs-full, owl-micro, owl-mini, owl or owl2-rl')
    .addOption(modeOption())
    .option('--schema <file>', 'an ontology to reason with, apart from the data (repeatable)', repeated)
    .option('--tgc', 'close rdfs:subClassOf and rdfs:subPropertyOf (the transitive cache)')
    .option('--owl-translation', 'turn owl:intersectionOf into rules')
    .option('--max-triples <n>', 'stop when the rules have concluded so many triples', positiveInteger)
    .option('--timeout <seconds>', 'stop reasoning after so long', positiveNumber)
    .option('--stats', 'print counts, times and memory to standard error');
  return addDataOptions(addRuleOptions(command));
}

/** Whether the flags ask for any reasoning. */
export function wantsReasoning(flags: ReasonerFlags): boolean {
  return [flags.rules, flags.reasoner, flags.tgc, flags.owlTranslation].some((flag) => flag !== undefined);
}

/** The data under the reasoner. Without rules or a reasoner it has just the data and the schema. */
export async function loadInfGraph(
  paths: readonly string[],
  flags: ReasonerFlags,
  extra: ReasonerOptions = {},
): Promise<InfGraph> {
  const { inf } = await loadRun(paths, flags, extra);
  await prepare(inf, flags);
  return inf;
}

export async function loadRun(
  paths: readonly string[],
  flags: ReasonerFlags,
  extra: ReasonerOptions = {},
): Promise<Run> {
  checkStandardInput(paths, flags.rules, flags.schema);
  const { reasoner, schema } = await loadWithSchema(flags, extra);
  const data = await timed(
    flags,
    () => loadData(paths, flags),
    ({ size }) => `read ${counted(size, 'triple')}`,
  );
  const inf = reasoner.bind(data);
  addPrefixes(inf, flags, [data.prefixes, schema?.prefixes ?? [], reasoner.rules.prefixes]);
  if (flags.profile) await profileAtExit(inf);
  return { data, schema, inf };
}

/** Gives the graph the prefixes of `--prefix`, and others whose names are still free. */
export function addPrefixes(graph: Graph, flags: RuleFlags, others: Iterable<readonly [string, string]>[] = []): void {
  const all = [
    Object.entries(flags.prefix ?? {}),
    [...graph.prefixes],
    ...others.map((prefixes) => [...prefixes]),
  ].flat();
  graph.prefixes.clear();
  for (const [name, namespace] of all) if (!graph.prefixes.has(name)) graph.prefixes.set(name, namespace);
}

async function loadWithSchema(
  flags: ReasonerFlags,
  extra: ReasonerOptions,
): Promise<{ reasoner: GenericRuleReasoner; schema?: Graph }> {
  const reading = await ruleOptions(flags);
  const onWarning = ruleWarnings(flags);
  const options: ReasonerOptions = definedIn({
    builtins: flags.builtins && reading.builtins,
    mode: flags.mode,
    transitiveClosureCaching: flags.tgc,
    owlTranslation: flags.owlTranslation,
    maxTriples: flags.maxTriples,
    timeout: flags.timeout && flags.timeout * 1000,
    profiling: flags.profile,
    traceOn: flags.trace,
    onWarning,
    onPrint: note,
    ...extra,
  });
  const rules = await readRules(flags.rules ?? [], reading);
  rules.warnings.forEach(onWarning);
  const { GenericRuleReasoner } = await import('../reasoner/rule-reasoner.js');
  let reasoner: GenericRuleReasoner;
  if (flags.reasoner === undefined) {
    reasoner = new GenericRuleReasoner(rules, options);
  } else {
    const { createReasoner } = await import('../reasoner/registry.js');
    reasoner = createReasoner(flags.reasoner, options);
    if (flags.rules) reasoner = new GenericRuleReasoner(reasoner.rules.concat(rules), reasoner.options);
  }
  if (flags.schema === undefined) return { reasoner };
  const schema = await loadFiles(flags.schema, flags, readOptions(flags, 's'));
  return { reasoner: reasoner.bindSchema(schema), schema };
}

/** Prints each warning once, though both the parser and the reasoner may give it. */
function ruleWarnings({ strict }: RuleFlags): (warning: Diagnostic) => void {
  const seen = new Set<string>();
  return (warning) => {
    if (strict) throw failure([{ ...warning, severity: 'error' }]);
    const text = formatDiagnostic(warning);
    if (!seen.has(text)) printDiagnostic(warning);
    seen.add(text);
  };
}

/** Runs the forward rules, with a progress bar on a terminal. */
export async function prepare(inf: InfGraph, flags: ReasonerFlags): Promise<void> {
  const work = (): InfGraph | Promise<InfGraph> =>
    hasTerminal() && !flags.trace
      ? withProgressBar(process.stderr, (onProgress) => inf.prepareAsync({ onProgress }))
      : inf.prepare();
  await timed(flags, work, () => `ran ${counted(inf.rules.size, 'rule')}`);
}

function definedIn<T extends object>(options: T): T {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as T;
}
