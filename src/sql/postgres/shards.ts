import { messageOf, PonensError } from '../../terms/errors.js';
import { randomLabel } from '../../terms/term.js';
import { createStore, type LayoutOptions, plannedTables } from '../store/description.js';
import { POSTGRES } from '../store/dialect.js';
import { columnDefinitions, tripleTableDefinition, type TripleTable } from '../store/layout.js';
import { executeAll } from '../store/program.js';
import { PostgresConnection } from './connection.js';

const { text } = POSTGRES;

/**
 * Makes a store whose tables of triples are hash-partitioned by subject, with a `postgres_fdw` table for each part.
 * The caller holds a transaction on the coordinator. If anything fails, the shards are left as they were.
 */
export async function createShardedStore(
  coordinator: PostgresConnection,
  urls: readonly string[],
  options: LayoutOptions,
): Promise<void> {
  const shards = urls.map((url) => new PostgresConnection(url, {}));
  // Names of its own let a shard serve several stores, and keep what a killed attempt left out of the way.
  const store = `ponens_${randomLabel().slice(0, 12)}`;
  const server = (shard: number): string => `${store}_${shard + 1}`;
  const made: number[] = [];
  const partitions = (table: TripleTable): string[] => [
    `CREATE TABLE ${table.name} (${columnDefinitions(POSTGRES, table)}) PARTITION BY HASH (s)`,
    ...shards.map(
      (_, shard) => `CREATE FOREIGN TABLE ${table.name}_${shard + 1} PARTITION OF ${table.name}
        FOR VALUES WITH (MODULUS ${shards.length}, REMAINDER ${shard})
        SERVER ${server(shard)} OPTIONS (schema_name '${server(shard)}', table_name '${table.name}')`,
    ),
  ];
  try {
    const servers = ['CREATE EXTENSION IF NOT EXISTS postgres_fdw'];
    for (const [at, shard] of shards.entries()) servers.push(...(await serverDefinition(server(at), shard)));
    await coordinator.run(executeAll(servers));
    await coordinator.run(createStore(POSTGRES, options, shards.length, partitions));
    for (const [at, shard] of shards.entries()) {
      const tables = plannedTables(options).flatMap((table) => tripleTableDefinition(POSTGRES, table));
      await shard.write(
        executeAll([`CREATE SCHEMA ${server(at)}`, `SET LOCAL search_path = ${server(at)}`, ...tables]),
      );
      made.push(at);
    }
    await coordinator.run(executeAll(['SELECT count(*) FROM ponens_triples']));
  } catch (error) {
    // The coordinator may hold locks on what is to be dropped, so its transaction ends first.
    await coordinator.use((link) => link.execute('ROLLBACK')).catch(() => {});
    await Promise.allSettled(made.map((at) => shards[at].write(executeAll([`DROP SCHEMA ${server(at)} CASCADE`]))));
    const message = shards.reduce((rest, shard) => shard.location.clean(rest), messageOf(error));
    throw error instanceof PonensError ? new PonensError(error.code, message, { hint: error.hint }) : error;
  } finally {
    await Promise.all(shards.map((shard) => shard.close()));
  }
}

/** The coordinator reaches a shard as this process did. */
async function serverDefinition(name: string, shard: PostgresConnection): Promise<string[]> {
  const { host, port, database, user, password } = await shard.use(async (link) => link.client);
  const query = new URLSearchParams(shard.location.url.split('?')[1]);
  const list = (options: Record<string, unknown>): string =>
    Object.entries(options)
      .filter(([, value]) => value)
      .map(([key, value]) => `${key} ${text(String(value))}`)
      .join(', ');
  const security = { sslmode: query.get('sslmode'), sslrootcert: query.get('sslrootcert') };
  const server = {
    host,
    port,
    dbname: database,
    ...security,
    connect_timeout: 15,
    batch_size: 1000,
    fetch_size: 10_000,
  };
  return [
    `CREATE SERVER ${name} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (${list({ ...server, async_capable: true })})`,
    `CREATE USER MAPPING FOR CURRENT_USER SERVER ${name} OPTIONS (${list({ user, password })})`,
  ];
}
