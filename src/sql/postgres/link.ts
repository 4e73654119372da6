import type { Client, ClientConfig } from 'pg';
import { pipeline } from 'node:stream/promises';
import { messageOf, PonensError } from '../../terms/errors.js';
import { driver } from '../drivers.js';
import { failureIn } from '../store/dialect.js';
import type { Program, Result, Statement, Value } from '../store/program.js';
import { binaryRows, textRows } from './copy-rows.js';
import type { Location } from './location.js';

const PACKAGES = 'pg@8 pg-copy-streams@7';
const BIGINT = 20;
const INTEGERS: ReadonlySet<number> = new Set([BIGINT, 21, 23]);
const CONNECT_TIMEOUT = 15_000;

interface Referenced {
  ref(): void;
  unref(): void;
}

/** One session with a server. It runs programs and throws our errors, which never hold the password. */
export class Link {
  lost = false;
  #busy = 0;

  static async open(location: Location, lockTimeout: number): Promise<Link> {
    const { default: pg } = await driver(import('pg'), 'PostgreSQL', PACKAGES);
    const types = { getTypeParser: (type: number) => (INTEGERS.has(type) ? Number : String) } as ClientConfig['types'];
    let link: Link | undefined;
    try {
      const connectionString = location.url;
      const config = { connectionString, types, keepAlive: true, connectionTimeoutMillis: CONNECT_TIMEOUT };
      link = new Link(new pg.Client({ ...config, fallback_application_name: 'ponens' }), location);
      await link.client.connect();
      // Compiling statements to machine code costs more than it saves on ours.
      await link.execute(
        `SET jit = off; SET work_mem = '64MB'; SET temp_buffers = '64MB'; SET lock_timeout = ${Math.max(1, Math.ceil(lockTimeout))}`,
      );
      return link;
    } catch (error) {
      await link?.close();
      const reason = location.clean(messageOf(error) || String((error as { code?: string }).code));
      throw new PonensError('connection-failed', `cannot connect to ${location.label}: ${reason}`);
    }
  }

  private constructor(
    readonly client: Client,
    private readonly location: Location,
  ) {
    client.on('error', () => (this.lost = true)).on('end', () => (this.lost = true));
  }

  query({ sql, params }: Statement): Promise<Result> {
    let count = 0;
    const text = params.length === 0 ? sql : sql.replaceAll('?', () => `$${++count}`);
    return this.#guarded(async () => {
      const { rows, rowCount } = await this.client.query({ text, values: params as Value[], rowMode: 'array' });
      return { rows, changes: rowCount ?? 0 };
    });
  }

  async execute(sql: string): Promise<void> {
    await this.query({ sql, params: [] });
  }

  async run<T>(program: Program<T>): Promise<T> {
    let step = program.next();
    while (!step.done) {
      step = await this.query(step.value).then(
        (result) => program.next(result),
        (error) => program.throw(error),
      );
    }
    return step.value;
  }

  async copy(table: string, values: readonly Value[]): Promise<void> {
    if (values.length === 0) return;
    const { default: streams } = await driver(import('pg-copy-streams'), 'PostgreSQL', PACKAGES);
    const binary = values.every((value) => typeof value === 'number');
    const bytes = binary ? binaryRows(values) : textRows(values);
    const command = `COPY ${table} FROM STDIN${binary ? ' (FORMAT binary)' : ''}`;
    await this.#guarded(() => pipeline([bytes], this.client.query(streams.from(command))));
  }

  async close(): Promise<void> {
    this.lost = true;
    await this.#guarded(() => this.client.end(), false).catch(() => {});
  }

  /** Keeps the process alive for as long as `work` waits for the server, and no longer. */
  async #guarded<T>(work: () => Promise<T>, needsServer: boolean = true): Promise<T> {
    if (this.lost && needsServer) throw this.#translated(new Error('the server ended the session'));
    const handle = this.client as unknown as Referenced;
    if (this.#busy++ === 0) handle.ref();
    try {
      return await work();
    } catch (error) {
      throw this.#translated(error);
    } finally {
      if (--this.#busy === 0) handle.unref();
    }
  }

  /** No `cause`: the driver's errors may quote the URL, or a statement that names a shard's password. */
  #translated(error: unknown): PonensError {
    const { code, severity } = error as { code?: string; severity?: string };
    const { label } = this.location;
    const reason = this.location.clean(messageOf(error));
    if (severity === undefined || severity === 'FATAL' || code?.startsWith('57P')) {
      this.lost = true;
      return new PonensError('connection-lost', `lost the connection to ${label}: ${reason}`);
    }
    if (code?.startsWith('08')) return new PonensError('connection-lost', `${label} cannot reach a shard: ${reason}`);
    if (code === '55P03') {
      const hint = 'try again when the other writer has finished';
      return new PonensError('database-locked', `${label} is locked by another connection`, { hint });
    }
    if (code === '57014') return new PonensError('database-cancelled', `${label}: ${reason}`);
    if (code === '25006') return new PonensError('read-only', `${label}: ${reason}`);
    return failureIn(error) ?? new PonensError('database-error', `${label}: ${reason}`);
  }
}
