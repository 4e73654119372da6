import { AsyncLocalStorage } from 'node:async_hooks';
import { callAll } from '../../graph/changes.js';
import { PonensError } from '../../terms/errors.js';
import type { ConnectionOptions } from '../store/description.js';
import type { Loader } from '../store/load.js';
import type { Program, Row, Statement, Value } from '../store/program.js';
import { Link } from './link.js';
import { Location } from './location.js';

/** Writers of one store take turns, as on SQLite. Readers never wait for this lock. */
const WRITE_LOCK = `SELECT pg_advisory_xact_lock(hashtextextended('ponens ' || current_schema(), 0))`;
const FIRST_ROWS = 500;
const FETCHED_ROWS = 5000;

/** The connection as a whole, or a transaction on it. What is asked within it runs one thing at a time. */
class Scope {
  queue: Promise<unknown> = Promise.resolve();
  ended = false;
  /** What to call when the outermost transaction has committed. */
  readonly committed: Array<() => () => void> = [];

  constructor(
    readonly parent?: Scope,
    readonly link?: Link,
  ) {}
}

/**
 * One session that any number of callers share. What is called from within a transaction's `work` becomes a part of
 * it; all else waits for it to end. After the session is lost, the next call outside a transaction opens another.
 */
export class PostgresConnection {
  readonly location: Location;
  readonly #options: ConnectionOptions;
  readonly #scopes = new AsyncLocalStorage<Scope>();
  readonly #root = new Scope();
  #link: Link | undefined;
  #closed = false;
  #cursors = 0;
  #settings = '';

  constructor(url: string, options: ConnectionOptions) {
    this.location = new Location(url);
    this.#options = options;
  }

  /** Runs SET commands, now and in each later session. */
  configure(settings: string): Promise<void> {
    return this.use((link) => link.execute((this.#settings = settings)));
  }

  /** Lends the session to `work`, once all that was asked before has finished. */
  use<T>(work: (link: Link, scope: Scope) => Promise<T>): Promise<T> {
    const scope = this.#scope();
    const turn = scope.queue.then(async () => work(scope.link ?? (await this.#connected()), scope));
    scope.queue = turn.catch(() => {});
    return turn;
  }

  run<T>(program: Program<T>): Promise<T> {
    return this.use((link) => link.run(program));
  }

  write<T>(program: Program<T>): Promise<T> {
    return this.transaction(() => this.run(program));
  }

  /** For a load, whose temporary tables are of one session and are no use in the next. */
  loader(): Loader {
    let first: Link | undefined;
    const use = <T>(work: (link: Link) => Promise<T>): Promise<T> =>
      this.use((link) => {
        if ((first ??= link) === link) return work(link);
        throw new PonensError('connection-lost', `lost the connection to ${this.location.label} during a load`);
      });
    return {
      copy: (table, values) => use((link) => link.copy(table, values)),
      run: (program) => use((link) => link.run(program)),
      write: (program) => this.transaction(() => use((link) => link.run(program))),
    };
  }

  async transaction<T>(work: () => T | Promise<T>): Promise<T> {
    if (this.#options.readOnly) throw new PonensError('read-only', `${this.location.label} is open for reading only`);
    return this.#enclose(`BEGIN ISOLATION LEVEL READ COMMITTED; ${WRITE_LOCK}`, work);
  }

  /** Runs `work`, which only reads, on the database as it is now, whatever others commit meanwhile. */
  snapshot<T>(work: () => Promise<T>): Promise<T> {
    return this.#enclose('BEGIN ISOLATION LEVEL REPEATABLE READ', work);
  }

  /** If all of the open transaction commits, every `gather` is called, and then, once each, what they returned. */
  afterCommit(gather: () => () => void): void {
    this.#scope().committed.push(gather);
  }

  /** The rows of a query as it stood when it began. `select` makes the query, with a limit if it is given one. */
  async *rows(select: (limit?: number) => Statement): AsyncGenerator<readonly Row[]> {
    const { rows } = await this.use((link) => link.query(select(FIRST_ROWS + 1)));
    if (rows.length <= FIRST_ROWS) return yield rows;
    const cursor = `ponens_cursor_${++this.#cursors}`;
    const { sql, params } = select();
    const command = (text: string, values: readonly Value[] = []): Promise<readonly Row[]> =>
      this.use(async (link) => (await link.query({ sql: text, params: values })).rows);
    await command(`DECLARE ${cursor} NO SCROLL CURSOR WITH HOLD FOR ${sql}`, params);
    try {
      for (let batch; (batch = await command(`FETCH ${FETCHED_ROWS} FROM ${cursor}`)).length > 0;) yield batch;
    } finally {
      // A rollback or a lost session takes the cursor with it, and closing what is gone would fail a transaction.
      const open = await command('SELECT 1 FROM pg_cursors WHERE name = ?', [cursor]).catch(() => []);
      if (open.length > 0) await command(`CLOSE ${cursor}`);
    }
  }

  async close(): Promise<void> {
    await this.#scope().queue;
    this.#closed = true;
    await this.#link?.close();
    this.#scopes.disable();
  }

  #scope(): Scope {
    let scope = this.#scopes.getStore() ?? this.#root;
    while (scope.ended) scope = scope.parent!;
    return scope;
  }

  async #enclose<T>(begin: string, work: () => T | Promise<T>): Promise<T> {
    const { result, committed } = await this.use(async (link, parent) => {
      const nested = parent !== this.#root;
      const scope = new Scope(parent, link);
      const settle = async (): Promise<void> => {
        for (let queue; queue !== scope.queue;) await (queue = scope.queue);
        scope.ended = true;
      };
      try {
        await link.execute(nested ? 'SAVEPOINT ponens' : begin);
        const result = await this.#scopes.run(scope, work);
        await settle();
        // COMMIT alone would silently roll back a transaction in which a statement has failed.
        await link.execute(nested ? 'RELEASE SAVEPOINT ponens' : 'SELECT 1; COMMIT');
        if (nested) parent.committed.push(...scope.committed.splice(0));
        return { result, committed: scope.committed };
      } catch (error) {
        await settle();
        await link
          .execute(nested ? 'ROLLBACK TO SAVEPOINT ponens; RELEASE SAVEPOINT ponens' : 'ROLLBACK')
          .catch(() => {});
        throw error;
      }
    });
    callAll(new Set(committed.map((gather) => gather())));
    return result;
  }

  async #connected(): Promise<Link> {
    if (this.#closed) throw new PonensError('database-closed', `the connection to ${this.location.label} is closed`);
    if (this.#link && !this.#link.lost) return this.#link;
    await this.#link?.close();
    this.#link = await Link.open(this.location, this.#options.lockTimeout ?? 5000);
    if (this.#settings) await this.#link.execute(this.#settings);
    return this.#link;
  }
}
