import type { Command } from 'commander';
import type { Graph } from '../graph/graph.js';
import { readRules } from '../io/read-rules.js';
import type { InfGraph } from '../reasoner/inf-graph.js';
import type { ReasonerOptions } from '../reasoner/options.js';
import type { GenericRuleReasoner } from '../reasoner/rule-reasoner.js';
import { addDataOptions, type DataFlags, loadData, loadFiles, readOptions } from './data-options.js';
import { positiveInteger, positiveNumber, repeated } from './option-values.js';
import { withProgressBar } from './progress.js';
import { counted, note, printDiagnostic, usageError } from './report.js';
import { addRuleOptions, modeOption, type RuleFlags, ruleOptions } from './rule-options.js';
import { timed } from './stats.js';

/** The flags that `addReasonerOptions` adds. */
export interface ReasonerFlags extends DataFlags, RuleFlags {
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

/** All that a run was given, and its result. */
export interface Run {
  readonly data: Graph;
  readonly schema?: Graph;
  /** Prepared, and with the prefixes of `--prefix`, the data, the schema and the rules. */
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

/** The reasoner that the flags describe, with the schema bound. `extra` holds options that the command itself sets. */
export async function loadReasoner(flags: ReasonerFlags, extra: ReasonerOptions = {}): Promise<GenericRuleReasoner> {
  return (await loadWithSchema(flags, extra)).reasoner;
}

/** The data under the reasoner. Without rules or a reasoner it has just the data and the schema. */
export async function loadInfGraph(
  paths: readonly string[],
  flags: ReasonerFlags,
  extra: ReasonerOptions = {},
): Promise<InfGraph> {
  return (await loadRun(paths, flags, extra)).inf;
}

export async function loadRun(
  paths: readonly string[],
  flags: ReasonerFlags,
  extra: ReasonerOptions = {},
): Promise<Run> {
  if ([paths, flags.rules, flags.schema].flat().filter((path) => path === '-').length > 1) {
    throw usageError('standard input (-) can be read only once');
  }
  const { reasoner, schema } = await loadWithSchema(flags, extra);
  const data = await timed(
    flags,
    () => loadData(paths, flags),
    ({ size }) => `read ${counted(size, 'triple')}`,
  );
  const inf = await timed(
    flags,
    () => prepared(reasoner.bind(data)),
    () => `ran ${counted(reasoner.rules.size, 'rule')}`,
  );
  addPrefixes(inf, flags, [data.prefixes, schema?.prefixes ?? [], reasoner.rules.prefixes]);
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
  const options: ReasonerOptions = definedIn({
    builtins: flags.builtins && reading.builtins,
    mode: flags.mode,
    transitiveClosureCaching: flags.tgc,
    owlTranslation: flags.owlTranslation,
    maxTriples: flags.maxTriples,
    timeout: flags.timeout && flags.timeout * 1000,
    onWarning: printDiagnostic,
    onPrint: note,
    ...extra,
  });
  const rules = await readRules(flags.rules ?? [], reading);
  rules.warnings.forEach(printDiagnostic);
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

async function prepared(inf: InfGraph): Promise<InfGraph> {
  if (process.stderr.isTTY) await withProgressBar(process.stderr, (onProgress) => inf.prepareAsync({ onProgress }));
  else inf.prepare();
  return inf;
}

function definedIn<T extends object>(options: T): T {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as T;
}
