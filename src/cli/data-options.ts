import type { Command } from 'commander';
import type { Graph } from '../graph/graph.js';
import { inputFormatNamed } from '../io/formats.js';
import { readGraph, type ReadOptions } from '../io/read.js';
import { absoluteIri, rdfFormat } from './option-values.js';
import { printDiagnostic, usageError } from './report.js';

/** The flags that say how to read the data. */
export interface DataFlags {
  readonly inputFormat?: string;
  readonly base?: string;
  readonly imports?: boolean;
  readonly allowRemote?: boolean;
  readonly db?: string;
  readonly dbGraph?: string;
  readonly dbInferred?: boolean;
}

export const DATA_ARGUMENT = ['[data...]', 'RDF files in any format, gzipped or not; - is standard input'] as const;

export const BASE_OPTION = [
  '--base <iri>',
  "what relative IRIs resolve against (default: each file's URL)",
  absoluteIri,
] as const;
export const INPUT_FORMAT_OPTION = [
  '--input-format <format>',
  "the data's format, if neither extension nor content tells",
  rdfFormat,
] as const;

export function addDataOptions(command: Command): Command {
  return command
    .optionsGroup('Data:')
    .option(...INPUT_FORMAT_OPTION)
    .option(...BASE_OPTION)
    .option('--imports', 'also read the ontologies that owl:imports names')
    .option('--allow-remote', 'fetch http(s) data, includes, imports and JSON-LD contexts')
    .option('--db <location>', 'take the data from an SQLite file or a postgres:// URL')
    .option('--db-graph <name>', 'which graph of the database')
    .option('--db-inferred', 'also take what "ponens sql infer" has stored')
    .optionsGroup('Options:');
}

/**
 * How to read files in one role, such as `d` for data or `s` for schema. Blank node labels start with the role and the
 * file's number, so that they stay apart and are the same in every run.
 */
export function readOptions(flags: DataFlags, role: string): ReadOptions {
  let files = 0;
  return {
    baseIri: flags.base,
    allowRemote: flags.allowRemote,
    onWarning: printDiagnostic,
    blankScope: () => role + ++files,
  };
}

/** How to read the data files, which alone `--input-format` is about. */
export function dataReadOptions(flags: DataFlags): ReadOptions {
  const format = flags.inputFormat === undefined ? undefined : inputFormatNamed(flags.inputFormat);
  return { ...readOptions(flags, 'd'), format };
}

/** Throws if more than one of these inputs is standard input. */
export function checkStandardInput(...inputs: ReadonlyArray<string | readonly string[] | undefined>): void {
  if (inputs.flat().filter((path) => path === '-').length > 1)
    throw usageError('standard input (-) can be read only once');
}

/** The paths or, if no data is named and standard input is not a terminal, `-`. */
export function orStandardInput(paths: readonly string[], flags: DataFlags): readonly string[] {
  const isTaken = Object.entries(flags).some(([name, value]) => name !== 'output' && [value].flat().includes('-'));
  return paths.length > 0 || flags.db !== undefined || isTaken || process.stdin.isTTY ? paths : ['-'];
}

/** Files as one graph, with their imports if those are wanted. */
export async function loadFiles(paths: readonly string[], flags: DataFlags, options: ReadOptions): Promise<Graph> {
  if (!flags.imports) return readGraph(paths, options);
  const { readWithImports } = await import('../ontology/imports.js');
  return readWithImports(paths, options);
}

/** The data: the files or the database. With `create`, a database that is missing is made. */
export async function loadData(paths: readonly string[], flags: DataFlags, { create = false } = {}): Promise<Graph> {
  if (flags.db === undefined) {
    if (flags.dbGraph !== undefined || flags.dbInferred) throw usageError('--db-graph and --db-inferred need --db');
    return loadFiles(paths, flags, dataReadOptions(flags));
  }
  if (paths.length > 0 || flags.imports) {
    throw usageError(
      '--db takes the place of data files and of --imports',
      'put files into a database with "ponens sql load", or pass them as --schema',
    );
  }
  const { openData } = await import('../sql/open.js');
  return openData(flags.db, { graph: flags.dbGraph, inferred: flags.dbInferred, create });
}
