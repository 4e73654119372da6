import { readPrefixes, writePrefixes } from '../store/graphs.js';
import type { Program } from '../store/program.js';
import type { SqliteConnection } from './connection.js';

/** A graph's prefixes: a `Map` whose changes go to the database, unless that is open for reading only. */
export class StoredPrefixes extends Map<string, string> {
  readonly #connection: SqliteConnection;
  readonly #graph: string;
  #detached = false;

  constructor(connection: SqliteConnection, graph: string) {
    super();
    this.#connection = connection;
    this.#graph = graph;
    this.reload();
  }

  override set(name: string, namespace: string): this {
    if (this.get(name) !== namespace) this.#write(writePrefixes(this.#graph, [[name, namespace]]));
    return super.set(name, namespace);
  }

  override delete(name: string): boolean {
    if (this.has(name)) this.#write(writePrefixes(this.#graph, [[name, undefined]]));
    return super.delete(name);
  }

  override clear(): void {
    const deletions = [...this.keys()].map((name) => [name, undefined] as const);
    this.#write(writePrefixes(this.#graph, deletions));
    super.clear();
  }

  /** From now on it is a plain `Map`, which neither changes the database nor follows it. */
  detach(): void {
    this.#detached = true;
  }

  readonly reload = (): void => {
    if (this.#detached) return;
    const stored = this.#connection.run(readPrefixes(this.#graph));
    super.clear();
    for (const [name, namespace] of stored) super.set(name, namespace);
  };

  #write(program: Program<void>): void {
    if (this.#detached || this.#connection.readOnly) return;
    this.#connection.write(program);
    this.#connection.onRollback(this.reload);
  }
}
