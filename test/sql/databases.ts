import Database from 'better-sqlite3';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { openDatabase } from '../../src/sql/open.js';
import { folderWith } from '../support/cli.js';
import { describeWith } from '../support/environment.js';
import { postgresBin, queryPostgres, startPostgres } from '../support/postgres.js';

export const describeWithPostgres = describeWith('PostgreSQL', postgresBin !== undefined);

/** Opens a store, and closes it after the test. */
export async function opened(location, options?) {
  const database = await openDatabase(location, options);
  onTestFinished(() => database.close());
  return database;
}

export const sqlite = {
  name: 'SQLite',
  /** A location with no store at it. */
  fresh: async () => join(folderWith(), 'store.db'),
  /** Runs SQL as any client would, and gives the rows of a query. */
  async sql(location, text) {
    const client = new Database(location);
    try {
      return /^\s*(SELECT|PRAGMA|EXPLAIN)/i.test(text) ? client.prepare(text).all() : void client.exec(text);
    } finally {
      client.close();
    }
  },
};

/** A server for the enclosing `describe`, in the shape of `sqlite`. */
export function usePostgres(options?) {
  const kind = { name: 'PostgreSQL', server: undefined, fresh: () => kind.server.newStore(), sql: queryPostgres };
  beforeAll(async () => void (kind.server = await startPostgres(options)));
  afterAll(() => kind.server?.stop());
  return kind;
}

/** The same suite for each of the two databases. */
export function describeBoth(name, suite) {
  describe(`${name}, on SQLite`, () => suite(sqlite));
  describeWithPostgres(`${name}, on PostgreSQL`, () => suite(usePostgres()));
}

/** The error that `work` throws or rejects with. */
export async function failureOf(work) {
  try {
    await work();
  } catch (error) {
    return error;
  }
  throw new Error('expected an error');
}
