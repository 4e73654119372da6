import type * as RDF from '@rdfjs/types';
import type { Command } from 'commander';
import { MemoryGraph } from '../../graph/memory-graph.js';
import { OUTPUT_FORMATS, type OutputFormat } from '../../io/formats.js';
import { parseJson } from '../../io/json.js';
import { nTriplesText } from '../../io/ntriples-writer.js';
import { readRules } from '../../io/read-rules.js';
import { readText } from '../../io/text.js';
import { writeRdfChunks } from '../../io/write.js';
import { counted } from '../../rules/diagnostics.js';
import { withDefaultPrefixes } from '../../rules/prefixes.js';
import { pattern, type Rule } from '../../rules/rule.js';
import { createViews } from '../../sql/create-views.js';
import { checkGraph, openDatabase } from '../../sql/open.js';
import { readBatches } from '../../sql/read-files.js';
import type { RuleOptions } from '../../sql/rules/flatten.js';
import type { Mapping } from '../../sql/rules/mapping.js';
import {
  BASE_OPTION,
  DATA_ARGUMENT,
  dataReadOptions,
  INPUT_FORMAT_OPTION,
  loadFiles,
  orStandardInput,
  readOptions,
} from '../data-options.js';
import { positiveInteger, positiveNumber, prefixDeclaration, rdfFormat, repeated } from '../option-values.js';
import { checkOutput, defaultFormat, isStandardOutput, OUTPUT_OPTION, writeOutput } from '../output.js';
import type { ReasonerFlags } from '../reasoner-options.js';
import { note, printDiagnostic, usageError } from '../report.js';
import { addRuleOptions, ruleOptions } from '../rule-options.js';

interface SqlFlags extends ReasonerFlags {
  readonly db: string;
  /** In seconds. */
  readonly lockTimeout?: number;
  readonly propertyTable?: readonly string[];
  readonly shard?: readonly string[];
  readonly adopt?: boolean;
  readonly maxRounds?: number;
  readonly onlyInferred?: boolean;
  readonly onlyAsserted?: boolean;
  readonly layout?: boolean;
  readonly count?: boolean;
  readonly format?: OutputFormat;
  readonly output?: string;
  readonly mapping?: string;
  readonly namePrefix?: string;
  readonly dryRun?: boolean;
}

type Database = Awaited<ReturnType<typeof openDatabase>>;
type Triples = Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>;

const EXAMPLES = `
Examples:
  ponens sql load  --db family.db family.ttl
  ponens sql infer --db family.db --rules family.rules --reasoner rdfs
  ponens sql dump  --db family.db --only-inferred
  ponens sql views --db postgres://ann@localhost/hr --rules staff.rules --mapping staff.json
  ponens sql load  --db postgres://hub/data --shard postgres://one/data --shard postgres://two/data big.nt.gz`;

export function define(command: Command): void {
  command
    .description('Keep graphs in SQLite or PostgreSQL, and run rules inside the database.')
    .addHelpText('after', EXAMPLES);
  const subcommand = (name: string, description: string): Command =>
    command
      .command(name)
      .description(description)
      .requiredOption('--db <location>', 'a SQLite file or a postgres:// URL')
      .option('--db-graph <name>', 'which graph of the database')
      .option('--lock-timeout <seconds>', 'how long to wait for another writer (default: 5)', positiveNumber);
  const withRules = (sub: Command): Command =>
    addRuleOptions(sub)
      .option('--rules <file>', "a rule file, in Jena's syntax or RuleML (repeatable)", repeated)
      .option('--reasoner <name>', 'transitive, rdfs, rdfs-simple or rdfs-full')
      .option('--schema <file>', 'an ontology to reason with; its triples count as inferred (repeatable)', repeated)
      .option('--allow-remote', 'fetch http(s) includes and schemas');

  subcommand('load', 'add RDF files to a graph, all or nothing; makes the store if there is none')
    .argument(...DATA_ARGUMENT)
    .option(...INPUT_FORMAT_OPTION)
    .option(...BASE_OPTION)
    .option('--allow-remote', 'fetch http(s) data and JSON-LD contexts')
    .option('--prefix <name=iri>', 'declare a prefix, and store it (repeatable)', prefixDeclaration)
    .option(
      '--property-table <predicate>',
      'in a new store, give this predicate a table of its own (repeatable)',
      repeated,
    )
    .option('--shard <url>', 'spread a new PostgreSQL store over this server too (repeatable)', repeated)
    .option('--adopt', 'let a new store go into a SQLite file that has other tables')
    .action(load);
  withRules(
    subcommand('infer', "run rules inside the database, and store what they conclude in place of the last run's"),
  )
    .option('--max-triples <n>', 'stop when the rules have concluded so many triples', positiveInteger)
    .option('--max-rounds <n>', 'stop when so many rounds have made new terms (default: 10000)', positiveInteger)
    .option('--timeout <seconds>', 'stop after so long', positiveNumber)
    .action(infer);
  subcommand('dump', 'print the asserted and the inferred triples')
    .option('--only-inferred', 'leave out the asserted triples')
    .option('--only-asserted', 'leave out the inferred triples')
    .option('--layout', "print the store's description of itself instead")
    .option('--count', 'print only the number of triples')
    .option(
      '--format <format>',
      `${OUTPUT_FORMATS.join(', ')}; all but N-Triples need the triples in memory`,
      rdfFormat,
    )
    .option(...OUTPUT_OPTION)
    .action(dump);
  withRules(subcommand('views', 'make SQL views that show what rules conclude from the live data, and list them'))
    .option('--mapping <file>', 'take the facts from your own tables, as this JSON file says')
    .option('--name-prefix <text>', "what the views' names start with")
    .option('--dry-run', 'print the SQL, and change nothing')
    .action(views);
}

function lockTimeout(flags: SqlFlags): number | undefined {
  return flags.lockTimeout && flags.lockTimeout * 1000;
}

/** Opens a store that is there already. */
async function withDatabase(flags: SqlFlags, work: (database: Database) => Promise<void>): Promise<void> {
  const database = await openDatabase(flags.db, { create: false, lockTimeout: lockTimeout(flags) });
  try {
    await checkGraph(database, flags.dbGraph);
    await work(database);
  } finally {
    await database.close();
  }
}

async function load(given: string[], flags: SqlFlags): Promise<void> {
  const paths = orStandardInput(given, {});
  if (paths.length === 0) throw usageError('name the data files', 'see "ponens sql load --help"');
  const prefixes = new Map(Object.entries(flags.prefix ?? {}));
  const propertyTables = flags.propertyTable?.map((name) => predicateNamed(name, withDefaultPrefixes(prefixes)));
  const batches = readBatches(paths, dataReadOptions(flags), prefixes);
  // A file that cannot be read at all should not leave a new, empty store behind.
  const first = await batches.next();
  async function* all(): AsyncGenerator<Iterable<RDF.Quad>> {
    if (!first.done) yield first.value;
    yield* batches;
  }
  const database = await openDatabase(flags.db, {
    propertyTables,
    shards: flags.shard,
    adopt: flags.adopt,
    lockTimeout: lockTimeout(flags),
  });
  try {
    const graph = database.graph(flags.dbGraph);
    note(`added ${counted(await graph.load(all(), { prefixes }), 'triple')}`);
    if ((await graph.inferenceState()) === 'stale') warnOfStaleness();
  } finally {
    await database.close();
  }
}

function predicateNamed(name: string, prefixes: ReadonlyMap<string, string>): string {
  const [, prefix, local] = /^([^:<]*):(.*)$/.exec(name) ?? [];
  if (prefixes.has(prefix)) return prefixes.get(prefix) + local;
  if (/^(<.*:.*>$|\w+:\/\/|urn:)/.test(name)) return name.replace(/^<(.*)>$/, '$1');
  throw usageError(`--property-table ${name} is no IRI`, 'write it in full, or declare its prefix with --prefix');
}

function warnOfStaleness(): void {
  const message = 'the asserted triples have changed since the inferred ones were stored';
  printDiagnostic({ severity: 'warning', code: 'stale-inferences', message, hint: 'run "ponens sql infer" again' });
}

async function loadRules(flags: SqlFlags): Promise<[Rule[], RuleOptions]> {
  if (flags.rules === undefined && flags.reasoner === undefined) throw usageError('give --rules, --reasoner or both');
  const reading = await ruleOptions(flags);
  const own = await readRules(flags.rules ?? [], reading);
  own.warnings.forEach(printDiagnostic);
  const { createReasoner } = await import('../../reasoner/registry.js');
  const rules = [...(flags.reasoner === undefined ? own : createReasoner(flags.reasoner).rules.concat(own))];
  if (flags.schema) {
    const schema = await loadFiles(flags.schema, flags, { ...readOptions(flags, 's'), blankScope: undefined });
    const head = [...schema].map(({ subject, predicate, object }) => pattern(subject, predicate, object));
    rules.push({ kind: 'rule', name: 'schema', direction: 'forward', body: [], head });
  }
  const isKnown = ({ code, line, file }: { code: string; line?: number; file?: string }): boolean =>
    own.warnings.some((warning) => warning.code === code && warning.line === line && warning.file === file);
  return [rules, { builtins: reading.builtins, onWarning: (warning) => isKnown(warning) || printDiagnostic(warning) }];
}

async function infer(flags: SqlFlags): Promise<void> {
  const [rules, options] = await loadRules(flags);
  const { maxTriples, maxRounds } = flags;
  await withDatabase(flags, async (database) => {
    const limits = { maxTriples, maxRounds, timeout: flags.timeout && flags.timeout * 1000 };
    const { inferred, rounds } = await database.graph(flags.dbGraph).infer(rules, { ...options, ...limits });
    note(`inferred ${counted(inferred, 'triple')} in ${counted(rounds, 'round')}`);
  });
}

async function dump(flags: SqlFlags): Promise<void> {
  if (flags.onlyAsserted && flags.onlyInferred) throw usageError('--only-asserted and --only-inferred leave nothing');
  checkOutput(flags.output);
  // N-Triples alone can be printed as the rows come.
  const format =
    flags.format ?? (isStandardOutput(flags.output) && !flags.layout ? 'n-triples' : defaultFormat(flags.output));
  await withDatabase(flags, (database) =>
    database.snapshot(async () => {
      const graph = database.graph(flags.dbGraph);
      const stored = flags.onlyAsserted ? graph : flags.onlyInferred ? graph.onlyInferences() : graph.withInferences();
      const source = flags.layout ? await database.describe() : stored;
      if (source !== graph && !flags.layout && (await graph.inferenceState()) === 'stale') warnOfStaleness();
      if (flags.count) return writeOutput(`${await source.count()}\n`, flags.output);
      if (format === 'n-triples' || format === 'n-quads') return writeOutput(lines(source), flags.output);
      const copy = new MemoryGraph();
      for await (const triple of source) copy.add(triple);
      const prefixes = typeof source.prefixes === 'function' ? await source.prefixes() : source.prefixes;
      return writeOutput(writeRdfChunks(copy, { format, prefixes }), flags.output);
    }),
  );
}

async function* lines(triples: Triples): AsyncGenerator<string> {
  const batch: RDF.Quad[] = [];
  const text = (): string => [...nTriplesText(batch.splice(0))].join('');
  for await (const triple of triples) if (batch.push(triple) === 1000) yield text();
  yield text();
}

async function views(flags: SqlFlags): Promise<void> {
  const [rules, options] = await loadRules(flags);
  const { dbGraph: graph, mapping: mappingFile, namePrefix, dryRun } = flags;
  const mapping =
    mappingFile === undefined ? undefined : (parseJson(await readText(mappingFile), mappingFile) as Mapping);
  if (graph) await withDatabase(flags, async () => {});
  const made = await createViews(flags.db, rules, {
    ...options,
    graph,
    mapping,
    mappingFile,
    namePrefix,
    dryRun,
    lockTimeout: lockTimeout(flags),
  });
  if (dryRun) return writeOutput(made.statements.map((statement) => `${statement};\n`).join('\n'));
  await writeOutput(made.views.map(({ name, predicate }) => `${name}\t${predicate ?? '(every predicate)'}\n`).join(''));
}
