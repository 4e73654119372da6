import type * as RDF from '@rdfjs/types';
import { callAll, type ChangeListener, netChange, type Write } from '../../graph/changes.js';
import { Triple } from '../../terms/term.js';
import type { Input } from '../../io/bytes.js';
import type { ReadOptions } from '../../io/read.js';
import { readBatches } from '../read-files.js';
import { type InferOptions, type InferResult, prepareRun } from '../rules/fixpoint.js';
import type { RuleInput } from '../rules/flatten.js';
import { PostgresFunctions } from '../rules/postgres-functions.js';
import {
  clearInferences,
  eraseTriple,
  findGraph,
  type InferenceState,
  inferenceState,
  insertTriple,
  writePrefixes,
} from '../store/graphs.js';
import type { Store } from '../store/layout.js';
import { load, type LoadOptions, type TripleInput, unload } from '../store/load.js';
import type { PostgresConnection } from './connection.js';
import { PostgresReader } from './reader.js';

/** From this many triples on, COPY is quicker than statements for each. */
const MANY = 20;

/**
 * The asserted triples of a graph in PostgreSQL, with the operations of `Graph` as promises. A reasoner needs a
 * synchronous graph: run the rules in the database with `infer`, or copy the triples into a `MemoryGraph`.
 */
export class PostgresGraph extends PostgresReader {
  readonly #connection: PostgresConnection;
  readonly #store: Store;
  readonly #listeners = new Set<ChangeListener>();
  /** Committed writes that the listeners have yet to hear of. */
  #unheard: Write[] = [];

  /** @internal */
  constructor(
    connection: PostgresConnection,
    store: Store,
    readonly name: string,
  ) {
    super(connection, { store, name, layer: 'asserted' });
    this.#connection = connection;
    this.#store = store;
  }

  add(triple: RDF.Quad): Promise<void> {
    return this.#write([triple], true);
  }

  delete(triple: RDF.Quad): Promise<void> {
    return this.#write([triple], false);
  }

  /** Adds all or, if one fails, none. */
  async addAll(triples: Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>): Promise<void> {
    const all = await collected(triples);
    await (this.#inBulk(all) ? this.load(all) : this.#write(all, true));
  }

  /** Deletes all or, if one fails, none. */
  async deleteAll(triples: Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>): Promise<void> {
    const all = await collected(triples);
    await (this.#inBulk(all)
      ? unload(this.#connection.loader(), this.#store, this.name, all)
      : this.#write(all, false));
  }

  /** Adds triples with COPY, in bounded memory, all or none. Resolves to the number that were new. */
  load(triples: TripleInput, options: LoadOptions = {}): Promise<number> {
    return load(this.#connection.loader(), this.#store, this.name, triples, options);
  }

  /** As `load`, from documents in any format, with their prefixes. Their blank nodes are new to the graph. */
  loadFiles(inputs: Input | readonly Input[], options: ReadOptions = {}): Promise<number> {
    const prefixes = new Map<string, string>();
    return this.load(readBatches(inputs, options, prefixes), { prefixes });
  }

  /**
   * Runs `work` in a transaction. If it fails, all that it wrote, to any graph of this database, is undone and the
   * error passes on. Calls from elsewhere wait for it to end, so `work` must not wait for one of those.
   */
  transaction<T>(work: () => T | Promise<T>): Promise<T> {
    return this.#connection.transaction(work);
  }

  /** Calls `listener` with the net change of each committed write or transaction of this object, but not of `load`. */
  subscribe(listener: ChangeListener): () => void {
    const own: ChangeListener = (change) => listener(change);
    this.#listeners.add(own);
    return () => void this.#listeners.delete(own);
  }

  setPrefix(name: string, namespace: string): Promise<void> {
    return this.#connection.write(writePrefixes(this.name, [[name, namespace]]));
  }

  deletePrefix(name: string): Promise<void> {
    return this.#connection.write(writePrefixes(this.name, [[name, undefined]]));
  }

  /** A number that changes whenever the asserted triples have, by any connection's write. */
  async version(): Promise<number> {
    return (await this.#connection.run(findGraph(this.name)))?.version ?? 0;
  }

  /** Runs rules to a fixpoint inside the database, and stores what they conclude in place of an earlier run's. */
  async infer(rules: RuleInput, options: InferOptions = {}): Promise<InferResult> {
    return this.#connection.write(
      prepareRun(this.#store, this.name, rules, options, new PostgresFunctions('pg_temp.')),
    );
  }

  /** Whether `infer` has run, and whether the asserted triples have changed since. */
  inferenceState(): Promise<InferenceState> {
    return this.#connection.run(inferenceState(this.name));
  }

  clearInferences(): Promise<void> {
    return this.#connection.write(clearInferences(this.#store, this.name));
  }

  /** The asserted triples and those that `infer` stored. */
  withInferences(): PostgresReader {
    return new PostgresReader(this.#connection, { store: this.#store, name: this.name, layer: 'both' });
  }

  /** What `infer` stored and is not asserted. */
  onlyInferences(): PostgresReader {
    return new PostgresReader(this.#connection, { store: this.#store, name: this.name, layer: 'inferred' });
  }

  /** Listeners must hear which triples changed, which a bulk write does not tell. */
  #inBulk(triples: readonly RDF.Quad[]): boolean {
    return triples.length >= MANY && this.#listeners.size === 0;
  }

  #write(quads: readonly RDF.Quad[], added: boolean): Promise<void> {
    const connection = this.#connection;
    const write = added ? insertTriple : eraseTriple;
    return connection.transaction(async () => {
      const writes: Write[] = [];
      for (const { subject, predicate, object } of quads) {
        const triple = new Triple(subject, predicate, object);
        if (await connection.run(write(this.#store, this.name, triple))) writes.push({ triple, added });
      }
      if (this.#listeners.size === 0) return;
      connection.afterCommit(() => {
        for (const each of writes) this.#unheard.push(each);
        return this.#announce;
      });
    });
  }

  readonly #announce = (): void => {
    const change = netChange(this.#unheard.splice(0));
    if (change.added.length + change.deleted.length === 0) return;
    callAll([...this.#listeners].map((listener) => () => listener(change)));
  };
}

async function collected<T>(items: Iterable<T> | AsyncIterable<T>): Promise<T[]> {
  if (Symbol.iterator in items) return [...items];
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}
