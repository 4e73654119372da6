import type * as RDF from '@rdfjs/types';
import { netChange, type Write } from '../../graph/changes.js';
import { type Capabilities, READ_ONLY } from '../../graph/graph.js';
import { MemoryGraph } from '../../graph/memory-graph.js';
import type { PostgresDatabase } from './database.js';
import type { PostgresGraph } from './graph.js';
import type { PostgresReader } from './reader.js';

/** A PostgreSQL graph as a synchronous one: a copy in memory, whose changes `flush` writes back. */
export class CopyInMemory extends MemoryGraph {
  readonly #database: PostgresDatabase;
  readonly #graph: PostgresGraph;
  readonly #source: PostgresReader;
  /** The changes in memory that the database has not confirmed, in order. */
  readonly #unconfirmed: Write[] = [];
  /** The version of the stored graph that memory holds apart from those, or undefined if that is in doubt. */
  #stored: number | undefined;
  /** Shared by the changes since the last failure, which the next failure will undo together. */
  #fate: { error?: unknown } = {};
  /** The fate of the oldest change for which `flush` has not been called. */
  #unflushed: { error?: unknown } | undefined;
  /** Whether the next change is one that makes memory follow the database, and so is not to be sent. */
  #following = false;
  #queue: Promise<void> = Promise.resolve();

  static async of(database: PostgresDatabase, name: string | undefined, inferred: boolean): Promise<CopyInMemory> {
    const copy = new CopyInMemory(database, database.graph(name), inferred);
    for (const [prefix, namespace] of await copy.#source.prefixes()) copy.prefixes.set(prefix, namespace);
    copy.#stored = await copy.#read((triple) => copy.insert(triple));
    copy.table.trim();
    return copy;
  }

  private constructor(database: PostgresDatabase, graph: PostgresGraph, inferred: boolean) {
    super();
    this.#database = database;
    this.#graph = graph;
    this.#source = inferred ? graph.withInferences() : graph;
    this.subscribe(({ added, deleted }) => {
      if (this.#following) return void (this.#following = false);
      this.#unflushed ??= this.#fate;
      for (const triple of deleted) this.#unconfirmed.push({ triple, added: false });
      for (const triple of added) this.#unconfirmed.push({ triple, added: true });
    });
  }

  override get capabilities(): Capabilities {
    return this.#source === this.#graph ? super.capabilities : READ_ONLY;
  }

  /**
   * Writes the changes made so far in one transaction, and takes in those of other connections. If it fails, memory
   * goes back to what the database holds, and every other `flush` of a change that is thus undone fails too.
   */
  flush(): Promise<void> {
    const fate = this.#unflushed ?? (this.#unconfirmed.length > 0 ? this.#fate : undefined);
    const last = this.#unconfirmed.at(-1);
    this.#unflushed = undefined;
    const turn = this.#queue.then(() => this.#send(last, fate));
    this.#queue = turn.catch(() => {});
    return turn;
  }

  async close(): Promise<void> {
    try {
      await (this.#unflushed ? this.flush() : this.#queue);
    } finally {
      await this.#database.close();
    }
  }

  /** Sends the unconfirmed changes up to `last`. */
  async #send(last: Write | undefined, fate: { error?: unknown } | undefined): Promise<void> {
    if (fate && 'error' in fate) throw fate.error;
    const graph = this.#graph;
    const writes = this.#unconfirmed.slice(0, last ? this.#unconfirmed.indexOf(last) + 1 : 0);
    if (writes.length === 0) return;
    const { added, deleted } = netChange(writes);
    try {
      this.#stored = await graph.transaction(async () => {
        const inStep = (await graph.version()) === this.#stored;
        await graph.deleteAll(deleted);
        await graph.addAll(added);
        return inStep ? graph.version() : undefined;
      });
      this.#unconfirmed.splice(0, writes.length);
    } catch (error) {
      this.#fate.error = error;
      this.#fate = {};
      // A commit whose answer was lost may have happened.
      this.#stored = undefined;
      const undone = netChange(this.#unconfirmed.splice(0));
      this.#follow(undone.deleted, undone.added);
      throw error;
    } finally {
      // If the database cannot be read now, the doubt stays for the next time.
      if (this.#stored === undefined) await this.#catchUp().catch(() => {});
    }
  }

  async #catchUp(): Promise<void> {
    const wanted = new MemoryGraph();
    const version = await this.#read((triple) => wanted.add(triple));
    for (const { triple, added } of this.#unconfirmed) wanted[added ? 'add' : 'delete'](triple);
    this.#stored = version;
    const lacking = (graph: MemoryGraph, other: MemoryGraph): RDF.Quad[] => {
      const triples: RDF.Quad[] = [];
      for (const triple of other) if (!graph.hasExactly(triple)) triples.push(triple);
      return triples;
    };
    this.#follow(lacking(this, wanted), lacking(wanted, this));
  }

  /** Reads the stored graph, and gives its version. */
  #read(take: (triple: RDF.Quad) => unknown): Promise<number> {
    return this.#database.snapshot(async () => {
      for await (const triple of this.#source) take(triple);
      return this.#graph.version();
    });
  }

  #follow(added: readonly RDF.Quad[], deleted: readonly RDF.Quad[]): void {
    this.#following = true;
    try {
      this.transaction(() => this.deleteAll(deleted).addAll(added));
    } finally {
      this.#following = false;
    }
  }
}
