import type Database from 'better-sqlite3';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { messageOf, PonensError } from '../../terms/errors.js';
import { driver } from '../drivers.js';
import type { ConnectionOptions } from '../store/description.js';
import { failureIn } from '../store/dialect.js';
import { placeholders, type Program, type Result, type Row, type Statement, type Value } from '../store/program.js';

const IN_MEMORY = ':memory:';
const CACHED_STATEMENTS = 500;
const ROWS_AN_INSERT = 250;
const NO_ROWS: readonly Row[] = [];

/** A better-sqlite3 database that runs programs, nests transactions, and throws our errors. */
export class SqliteConnection {
  private readonly statements = new Map<string, Database.Statement>();
  /** For each open transaction, outermost first, what to call if it is undone. */
  private readonly levels: Array<Set<() => void>> = [];

  static async open(path: string, options: ConnectionOptions): Promise<SqliteConnection> {
    const { readOnly = false, create = !readOnly, lockTimeout = 5000 } = options;
    // Not quoted, and not taken for a path, as it may hold a password.
    if (/^\s*[a-z][\w+.:-]+:\/\/|\bpassword=/i.test(path)) {
      throw new PonensError(
        'bad-database-url',
        'a database is the path of a SQLite file, or a URL that starts with postgres://',
      );
    }
    const { default: Driver } = await driver(import('better-sqlite3'), 'SQLite', 'better-sqlite3@12');
    if (!create && !existsSync(path)) throw new PonensError('no-store', 'there is no such database', { file: path });
    try {
      // The driver would take an empty name for a temporary database, and one that starts with `file:` for a URI.
      const file = path === IN_MEMORY ? path : resolve(path);
      return new SqliteConnection(new Driver(file, { timeout: lockTimeout }), path, readOnly);
    } catch (cause) {
      throw new PonensError('database-error', `cannot open the database: ${messageOf(cause)}`, { file: path, cause });
    }
  }

  private constructor(
    private readonly database: Database.Database,
    readonly path: string,
    readonly readOnly: boolean,
  ) {}

  /** How many transactions are open, one within the other. */
  get depth(): number {
    return this.levels.length;
  }

  /** Changes whenever another connection has committed. */
  get dataVersion(): number {
    return this.query({ sql: 'PRAGMA data_version', params: [] }).rows[0][0] as number;
  }

  query({ sql, params }: Statement): Result {
    if (!this.database.open) throw new PonensError('database-closed', 'the database is closed', { file: this.path });
    try {
      const statement = this.prepared(sql);
      if (statement.reader) return { rows: statement.all(params) as Row[], changes: 0 };
      return { rows: NO_ROWS, changes: statement.run(params).changes };
    } catch (error) {
      throw this.translated(error);
    }
  }

  execute(sql: string): void {
    this.query({ sql, params: [] });
  }

  run<T>(program: Program<T>): T {
    let step = program.next();
    while (!step.done) {
      let result: Result;
      try {
        result = this.query(step.value);
      } catch (error) {
        step = program.throw(error);
        continue;
      }
      step = program.next(result);
    }
    return step.value;
  }

  write<T>(program: Program<T>): T {
    return this.transaction(() => this.run(program));
  }

  /** Runs a program as a part of the open transaction. */
  within<T>(program: Program<T>): T {
    this.checkStillOpen();
    return this.run(program);
  }

  transaction<T>(work: () => T): T {
    if (this.readOnly) throw new PonensError('read-only', 'the database is open for reading only', { file: this.path });
    const nested = this.depth > 0;
    if (nested) this.checkStillOpen();
    this.execute(nested ? 'SAVEPOINT ponens' : 'BEGIN IMMEDIATE');
    const undone = new Set<() => void>();
    this.levels.push(undone);
    try {
      const result = work();
      this.execute(nested ? 'RELEASE ponens' : 'COMMIT');
      for (const call of undone) this.levels.at(-2)?.add(call);
      return result;
    } catch (error) {
      if (this.database.inTransaction) this.database.exec(nested ? 'ROLLBACK TO ponens; RELEASE ponens' : 'ROLLBACK');
      for (const call of undone) call();
      throw error;
    } finally {
      this.levels.pop();
    }
  }

  /** Arranges for `call` to run if what has been written so far is rolled back. */
  onRollback(call: () => void): void {
    this.levels.at(-1)?.add(call);
  }

  copy(table: string, values: readonly Value[]): void {
    const insert = (rows: number): string => `INSERT INTO ${table} VALUES ${placeholders(rows, 3)}`;
    const many = insert(ROWS_AN_INSERT);
    const length = 3 * ROWS_AN_INSERT;
    // A deferred transaction that touches only temporary tables takes no lock on the file.
    this.execute('SAVEPOINT ponens_copy');
    try {
      for (let at = 0; at < values.length; at += length) {
        const params = values.slice(at, at + length);
        this.query({ sql: params.length === length ? many : insert(params.length / 3), params });
      }
    } finally {
      if (this.database.inTransaction) this.execute('RELEASE ponens_copy');
    }
  }

  defineFunction(name: string, compute: (...args: Value[]) => Value): void {
    this.database.function(name, { varargs: true, directOnly: true }, compute as (...args: unknown[]) => Value);
  }

  close(): void {
    this.statements.clear();
    this.database.close();
  }

  /** After a full disk SQLite ends the transaction by itself, and what follows must not be committed piecemeal. */
  private checkStillOpen(): void {
    if (this.database.inTransaction) return;
    throw new PonensError('database-error', 'an earlier error ended the transaction', { file: this.path });
  }

  private prepared(sql: string): Database.Statement {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.database.prepare(sql);
      if (statement.reader) statement.raw();
      if (this.statements.size === CACHED_STATEMENTS) this.statements.delete(this.statements.keys().next().value!);
      this.statements.set(sql, statement);
    }
    return statement;
  }

  private translated(cause: unknown): unknown {
    const { code } = cause as { code?: unknown };
    if (typeof code !== 'string' || !code.startsWith('SQLITE_')) return cause;
    const details = { file: this.path, cause };
    if (/^SQLITE_(BUSY|LOCKED)/.test(code)) {
      const hint = 'try again when the other writer has finished';
      return new PonensError('database-locked', 'the database is locked by another connection', { ...details, hint });
    }
    if (code === 'SQLITE_NOTADB') return new PonensError('not-a-store', 'this is not a SQLite database', details);
    if (code.startsWith('SQLITE_READONLY')) return new PonensError('read-only', 'the file cannot be written', details);
    return failureIn(cause) ?? new PonensError('database-error', messageOf(cause), details);
  }
}
