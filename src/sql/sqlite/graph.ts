import type * as RDF from '@rdfjs/types';
import { type Capabilities, type Graph, WRITABLE } from '../../graph/graph.js';
import type { QueryHandler } from '../../graph/join.js';
import type { Input } from '../../io/bytes.js';
import type { ReadOptions } from '../../io/read.js';
import { readBatches } from '../read-files.js';
import { type InferOptions, type InferResult, prepareRun } from '../rules/fixpoint.js';
import type { RuleInput } from '../rules/flatten.js';
import { HostFunctions } from '../rules/host-functions.js';
import type { Layer } from '../store/conjunction.js';
import {
  clearInferences,
  eraseTriple,
  hasTriple,
  type InferenceState,
  inferenceState,
  insertTriple,
} from '../store/graphs.js';
import type { Store } from '../store/layout.js';
import { load, type LoadOptions, type TripleInput } from '../store/load.js';
import type { Program } from '../store/program.js';
import type { SqliteConnection } from './connection.js';
import { StoredPrefixes } from './prefixes.js';
import { SqliteReader } from './reader.js';

/**
 * The asserted triples of a graph in SQLite. Each write outside a transaction is durable when it returns, at the
 * price of a wait for the disk: put many in one `transaction`, `addAll` or `load`.
 *
 * Reasoners over it notice what other connections write. Listeners hear only `add` and `delete` on this object.
 */
export class SqliteGraph extends SqliteReader {
  readonly #connection: SqliteConnection;
  readonly #store: Store;
  readonly #prefixes: StoredPrefixes;
  readonly #layers = new Map<Layer, SqliteReader>();
  /** How many of the connection's open transactions are this graph's own. */
  #depth = 0;

  /** @internal */
  constructor(
    connection: SqliteConnection,
    store: Store,
    readonly name: string,
  ) {
    const prefixes = new StoredPrefixes(connection, name);
    super(connection, { store, name, layer: 'asserted' }, prefixes);
    this.#connection = connection;
    this.#store = store;
    this.#prefixes = prefixes;
  }

  override get capabilities(): Capabilities {
    return this.#connection.readOnly ? super.capabilities : WRITABLE;
  }

  override hasExactly(triple: RDF.Quad): boolean {
    return this.#connection.run(hasTriple(this.#store, this.name, triple));
  }

  /** Adds triples in bulk, in bounded memory, all or none. Resolves to the number that were new. */
  load(triples: TripleInput, options: LoadOptions = {}): Promise<number> {
    const connection = this.#connection;
    const loader = {
      copy: connection.copy.bind(connection),
      run: connection.run.bind(connection),
      write: this.rewrite.bind(this),
    };
    return load(loader, this.#store, this.name, triples, options);
  }

  /** As `load`, from documents in any format, with their prefixes. Their blank nodes are new to the graph. */
  loadFiles(inputs: Input | readonly Input[], options: ReadOptions = {}): Promise<number> {
    const prefixes = new Map<string, string>();
    return this.load(readBatches(inputs, options, prefixes), { prefixes });
  }

  /** Runs rules to a fixpoint inside the database, and stores what they conclude in place of an earlier run's. */
  infer(rules: RuleInput, options: InferOptions = {}): InferResult {
    const functions = new HostFunctions();
    const run = prepareRun(this.#store, this.name, rules, options, functions);
    this.#connection.defineFunction(HostFunctions.NAME, functions.call);
    return this.#rewriteInferences(run);
  }

  /** Whether `infer` has run, and whether the asserted triples have changed since. */
  inferenceState(): InferenceState {
    return this.#connection.run(inferenceState(this.name));
  }

  clearInferences(): void {
    this.#rewriteInferences(clearInferences(this.#store, this.name));
  }

  /** The asserted triples and those that `infer` stored, as a graph that cannot be written. */
  withInferences(): Graph & QueryHandler {
    return this.#layer('both');
  }

  /** What `infer` stored and is not asserted, as a graph that cannot be written. */
  onlyInferences(): Graph & QueryHandler {
    return this.#layer('inferred');
  }

  /** @internal Runs a program that may change anything about this graph. */
  rewrite<T>(program: Program<T>): T {
    const result = this.#connection.write(program);
    this.#forget();
    this.#connection.onRollback(this.#forget);
    return result;
  }

  protected override insert(triple: RDF.Quad): boolean {
    return this.#write(insertTriple(this.#store, this.name, triple));
  }

  protected override erase(triple: RDF.Quad): boolean {
    return this.#write(eraseTriple(this.#store, this.name, triple));
  }

  protected override atomically<T>(work: () => T): T {
    // `Graph` knows what this graph's own transaction undoes, but not what an enclosing one of another graph does.
    if (this.#depth++ === 0) this.#connection.onRollback(this.#forget);
    try {
      return this.#connection.transaction(work);
    } finally {
      this.#depth--;
    }
  }

  protected override touched(triple?: RDF.Quad): void {
    super.touched(triple);
    for (const layer of this.#layers.values()) layer.changed(triple);
  }

  #write(program: Program<boolean>): boolean {
    const connection = this.#connection;
    if (this.#depth === 0 || this.#depth < connection.depth) connection.onRollback(this.#forget);
    // Of a write's statements only one touches a triple, so inside a transaction it needs no savepoint of its own.
    return connection.depth > 0 ? connection.within(program) : connection.write(program);
  }

  #rewriteInferences<T>(program: Program<T>): T {
    const result = this.#connection.write(program);
    for (const layer of this.#layers.values()) layer.changed();
    this.#connection.onRollback(this.#forget);
    return result;
  }

  #layer(layer: Layer): SqliteReader {
    const target = { store: this.#store, name: this.name, layer };
    if (!this.#layers.has(layer)) this.#layers.set(layer, new SqliteReader(this.#connection, target, this.#prefixes));
    return this.#layers.get(layer)!;
  }

  readonly #forget = (): void => {
    this.#prefixes.reload();
    this.touched();
  };
}
