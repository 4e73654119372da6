import type { Graph } from '../../graph/graph.js';
import { PonensError } from '../../terms/errors.js';
import {
  type ConnectionOptions,
  createStore,
  describeStore,
  type LayoutOptions,
  readStore,
  relationsIn,
} from '../store/description.js';
import { SQLITE } from '../store/dialect.js';
import { DEFAULT_GRAPH, dropGraph, graphNames } from '../store/graphs.js';
import type { Store } from '../store/layout.js';
import { SqliteConnection } from './connection.js';
import { SqliteGraph } from './graph.js';

export interface SqliteOptions extends ConnectionOptions, LayoutOptions {
  /** Lets a new store go into a file that has other tables. Without it, such a file is refused. */
  readonly adopt?: boolean;
}

/**
 * Opens the store in a SQLite file, or in `:memory:`. Only opening is asynchronous, as it loads the driver.
 *
 * ```ts
 * const database = await openSqlite('family.db');
 * database.graph().add(triple(ann, knows, bob));
 * database.close();
 * ```
 */
export async function openSqlite(path: string, options: SqliteOptions = {}): Promise<SqliteDatabase> {
  const connection = await SqliteConnection.open(path, options);
  try {
    connection.execute('PRAGMA synchronous = FULL');
    connection.execute('PRAGMA cache_size = -65536');
    if (!hasStore(connection)) makeStore(connection, options);
    return new SqliteDatabase(connection, connection.run(readStore(SQLITE, path, options)));
  } catch (error) {
    connection.close();
    throw error;
  }
}

function hasStore(connection: SqliteConnection): boolean {
  return connection.run(relationsIn(SQLITE)).has('ponens_layout');
}

function makeStore(connection: SqliteConnection, options: SqliteOptions): void {
  const file = connection.path;
  const relations = connection.run(relationsIn(SQLITE));
  if (relations.has('ponens_layout')) return;
  // An empty file is what a process leaves that was killed as it made a store, so it opens even without `create`.
  if (options.readOnly || (relations.size > 0 && (!options.adopt || options.create === false))) {
    throw new PonensError('not-a-store', 'this SQLite database holds no Ponens store', {
      file,
      hint: 'to add one beside its tables, load with --adopt, or open it with the option adopt',
    });
  }
  if (relations.size === 0) connection.execute('PRAGMA journal_mode = WAL');
  connection.transaction(() => hasStore(connection) || connection.run(createStore(SQLITE, options)));
}

/** The named graphs of one SQLite file. */
export class SqliteDatabase {
  readonly #connection: SqliteConnection;
  readonly #store: Store;
  readonly #graphs = new Map<string, SqliteGraph>();

  /** @internal */
  constructor(connection: SqliteConnection, store: Store) {
    this.#connection = connection;
    this.#store = store;
  }

  /** The graph of this name, or the default one. It is empty until something is written to it. */
  graph(name: string = DEFAULT_GRAPH): SqliteGraph {
    let graph = this.#graphs.get(name);
    if (!graph) this.#graphs.set(name, (graph = new SqliteGraph(this.#connection, this.#store, name)));
    return graph;
  }

  /** The names of the graphs that have been written to. The default graph's is the empty string. */
  graphNames(): string[] {
    return this.#connection.run(graphNames());
  }

  /** Deletes a graph with its prefixes and inferences, and says whether there was one. */
  dropGraph(name: string): boolean {
    return this.graph(name).rewrite(dropGraph(this.#store, name));
  }

  /** The store's layout and the names of its graphs, in RDF. */
  describe(): Graph {
    return this.#connection.run(describeStore());
  }

  /** @internal Runs `work`, which only reads, on the database as it is now, whatever others commit meanwhile. */
  async snapshot<T>(work: () => Promise<T>): Promise<T> {
    this.#connection.execute('BEGIN');
    try {
      return await work();
    } finally {
      this.#connection.execute('ROLLBACK');
    }
  }

  close(): void {
    this.#connection.close();
  }
}
