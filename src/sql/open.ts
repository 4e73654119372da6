import type { Graph } from '../graph/graph.js';
import { PonensError } from '../terms/errors.js';
import { CopyInMemory } from './postgres/copy-in-memory.js';
import { openPostgres, type PostgresDatabase, type PostgresOptions } from './postgres/database.js';
import { isPostgres } from './postgres/location.js';
import { openSqlite, type SqliteDatabase, type SqliteOptions } from './sqlite/database.js';
import type { StoredPrefixes } from './sqlite/prefixes.js';

export interface DataOptions {
  /** The graph's name. */
  readonly graph?: string;
  /** Gives a graph that cannot be written, and also has what `infer` stored. */
  readonly inferred?: boolean;
  /** Makes the store, or starts the named graph, if there is none. */
  readonly create?: boolean;
}

export type OpenedData = Graph & {
  /** Resolves when the changes made so far are durable. If it fails, they are undone. */
  flush(): Promise<void>;
  close(): Promise<void>;
};

/** Opens a `postgres://` URL or a SQLite file. */
export async function openDatabase(
  location: string,
  options: SqliteOptions & PostgresOptions = {},
): Promise<SqliteDatabase | PostgresDatabase> {
  if (isPostgres(location)) return openPostgres(location, options);
  if (options.shards?.length) throw new PonensError('layout-mismatch', 'only a PostgreSQL store can have shards');
  return openSqlite(location, options);
}

/** Fails if a graph is named that the database does not have, which is likelier a slip than a wish for no data. */
export async function checkGraph(database: SqliteDatabase | PostgresDatabase, name: string | undefined): Promise<void> {
  const names = await database.graphNames();
  if (!name || names.includes(name)) return;
  const others = names.filter(Boolean).map((other) => JSON.stringify(other));
  const hint = others.length > 0 ? `it has ${others.slice(0, 10).join(', ')}` : 'it has no named graphs';
  throw new PonensError('no-graph', `the database has no graph ${JSON.stringify(name)}`, { hint });
}

/**
 * A synchronous graph over a `postgres://` URL or a SQLite file, for a reasoner or a server. For SQLite it is the
 * stored graph itself. For PostgreSQL it is a copy in memory, whose changes are written by `flush`.
 * Either way, changes to its prefixes stay in memory.
 */
export async function openData(location: string, options: DataOptions = {}): Promise<OpenedData> {
  const { graph: name, inferred = false, create = false } = options;
  const database = await openDatabase(location, { create });
  try {
    if (!create) await checkGraph(database, name);
    if (isPostgres(location)) return await CopyInMemory.of(database as PostgresDatabase, name, inferred);
    const graph = (database as SqliteDatabase).graph(name);
    (graph.prefixes as StoredPrefixes).detach();
    return Object.assign(inferred ? graph.withInferences() : graph, {
      flush: async () => {},
      close: async () => database.close(),
    });
  } catch (error) {
    await database.close();
    throw error;
  }
}
