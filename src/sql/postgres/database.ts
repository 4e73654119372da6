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
import { POSTGRES } from '../store/dialect.js';
import { DEFAULT_GRAPH, dropGraph, graphNames } from '../store/graphs.js';
import type { Store } from '../store/layout.js';
import { valueOf } from '../store/program.js';
import { PostgresConnection } from './connection.js';
import { PostgresGraph } from './graph.js';
import { createShardedStore } from './shards.js';

export interface PostgresOptions extends ConnectionOptions, LayoutOptions {
  /** The URLs of the servers over which a new store spreads its triples. The coordinator must reach them too. */
  readonly shards?: readonly string[];
}

/**
 * Opens the store in a PostgreSQL database, in the first schema of its search path.
 *
 * ```ts
 * const database = await openPostgres('postgres://ann@localhost/family');
 * await database.graph().add(triple(ann, knows, bob));
 * await database.close();
 * ```
 */
export async function openPostgres(url: string, options: PostgresOptions = {}): Promise<PostgresDatabase> {
  const { readOnly = false, create = !readOnly, shards = [] } = options;
  const connection = new PostgresConnection(url, options);
  const { label } = connection.location;
  const hasStore = async (): Promise<boolean> => (await connection.run(relationsIn(POSTGRES))).has('ponens_layout');
  try {
    if (!(await hasStore())) {
      if (!create) throw new PonensError('no-store', `${label} holds no Ponens store`);
      await connection.transaction(async () => {
        if (await hasStore()) return;
        await checkEncoding(connection);
        await (shards.length > 0
          ? createShardedStore(connection, shards, options)
          : connection.run(createStore(POSTGRES, options)));
      });
    }
    const store = await connection.run(readStore(POSTGRES, label, options));
    if (shards.length > 0 && shards.length !== store.shards) {
      throw new PonensError('layout-mismatch', `${label} was made with ${store.shards} shards, not ${shards.length}`);
    }
    if (store.shards > 0)
      await connection.configure('SET enable_partitionwise_join = on; SET enable_partitionwise_aggregate = on');
    return new PostgresDatabase(connection, store);
  } catch (error) {
    await connection.close();
    throw error;
  }
}

async function checkEncoding(connection: PostgresConnection): Promise<void> {
  const encoding = await connection.run(valueOf<string>('SHOW server_encoding'));
  if (encoding === 'UTF8' || encoding === 'SQL_ASCII') return;
  throw new PonensError(
    'database-error',
    `${connection.location.label} has the encoding ${encoding}, which cannot hold all text`,
    {
      hint: "use a database that was made with ENCODING 'UTF8'",
    },
  );
}

/** The named graphs of one PostgreSQL store. */
export class PostgresDatabase {
  readonly #connection: PostgresConnection;
  readonly #store: Store;
  readonly #graphs = new Map<string, PostgresGraph>();

  /** @internal */
  constructor(connection: PostgresConnection, store: Store) {
    this.#connection = connection;
    this.#store = store;
  }

  /** The graph of this name, or the default one. It is empty until something is written to it. */
  graph(name: string = DEFAULT_GRAPH): PostgresGraph {
    let graph = this.#graphs.get(name);
    if (!graph) this.#graphs.set(name, (graph = new PostgresGraph(this.#connection, this.#store, name)));
    return graph;
  }

  /** The names of the graphs that have been written to. The default graph's is the empty string. */
  graphNames(): Promise<string[]> {
    return this.#connection.run(graphNames());
  }

  /** Deletes a graph with its prefixes and inferences, and says whether there was one. */
  dropGraph(name: string): Promise<boolean> {
    return this.#connection.write(dropGraph(this.#store, name));
  }

  /** The store's layout and the names of its graphs, in RDF. */
  describe(): Promise<Graph> {
    return this.#connection.run(describeStore());
  }

  /** @internal Runs `work`, which only reads, on the database as it is now, whatever others commit meanwhile. */
  snapshot<T>(work: () => Promise<T>): Promise<T> {
    return this.#connection.snapshot(work);
  }

  close(): Promise<void> {
    return this.#connection.close();
  }
}
