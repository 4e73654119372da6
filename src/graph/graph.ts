import type * as RDF from '@rdfjs/types';
import { PonensError } from '../terms/errors.js';
import { formatTriple } from '../terms/format.js';
import { Triple } from '../terms/term.js';
import {
  callAll,
  type ChangeFeed,
  type ChangeListener,
  type GraphChange,
  Journal,
  netChange,
  type Write,
} from './changes.js';
import type { IdSource } from './cursor.js';
import { isWildcard, type TermPattern } from './matches.js';
import { QuadStream } from './quad-stream.js';
import { TableStore } from './table-store.js';

/** Which writes a graph takes. One that is not allowed throws the error `read-only`. */
export interface Capabilities {
  readonly addAllowed: boolean;
  readonly deleteAllowed: boolean;
}

export const WRITABLE: Capabilities = Object.freeze({ addAllowed: true, deleteAllowed: true });
export const READ_ONLY: Capabilities = Object.freeze({ addAllowed: false, deleteAllowed: false });

/**
 * A set of triples, and an RDF/JS `DatasetCore`. The graph part of an incoming quad is ignored.
 *
 * Reading matches literals by value, so `42` finds `"042"^^xsd:int`. Writing goes by term: the graph can hold both
 * spellings, and `delete` removes the one that it is given.
 *
 * A subclass supplies `find`, `insert` and `erase`, and gets transactions, listeners and the rest.
 */
export abstract class Graph implements RDF.DatasetCore {
  /** Prefix names and their namespaces, for writing and for messages. */
  readonly prefixes: Map<string, string> = new Map();

  readonly #listeners = new Set<ChangeListener>();
  /** The writes of the open transaction. */
  #writes: Write[] | undefined;
  /** Who waits for the open transaction to end. */
  #waiting: Set<(committed: boolean) => void> | undefined;
  /** Changes that wait for the listeners to finish with an earlier one. */
  #undelivered: GraphChange[] | undefined;
  #journal: Journal | undefined;
  #version = 0;

  /** The triples that match, lazily. The iterator may stay open while the graph changes, and repeats no triple. */
  abstract find(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): IterableIterator<RDF.Quad>;

  /** Stores exactly this triple, and says whether it was new. */
  protected abstract insert(triple: RDF.Quad): boolean;

  /** Removes exactly this triple, and says whether it was there. */
  protected abstract erase(triple: RDF.Quad): boolean;

  get size(): number {
    return this.count();
  }

  get capabilities(): Capabilities {
    return WRITABLE;
  }

  [Symbol.iterator](): Iterator<RDF.Quad> {
    return this.find();
  }

  count(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): number {
    let count = 0;
    for (const matches = this.find(subject, predicate, object); !matches.next().done;) count++;
    return count;
  }

  /** Whether any triple matches. */
  contains(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): boolean {
    const [first] = this.find(subject, predicate, object);
    return first !== undefined;
  }

  has(triple: RDF.Quad): boolean {
    return this.contains(triple.subject, triple.predicate, triple.object);
  }

  /** As `has`, by term and not by value. */
  hasExactly({ subject, predicate, object }: RDF.Quad): boolean {
    for (const found of this.find(subject, predicate, object)) if (found.object.equals(object)) return true;
    return false;
  }

  /** The matches as a dataset of their own. `find` is lazy and copies nothing. */
  match(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern, graph?: TermPattern): Graph {
    return new Matched(this.#findIn(subject, predicate, object, graph));
  }

  /** The graph as an RDF/JS `Source`, for consumers of streams. */
  asSource(): RDF.Source {
    return {
      match: (subject, predicate, object, graph) =>
        new QuadStream(this.#findIn(subject, predicate, object, graph)) as unknown as RDF.Stream,
    };
  }

  add(triple: RDF.Quad): this {
    if (!this.capabilities.addAllowed) throw this.#refusal('add', triple);
    if (this.insert(triple)) this.#wrote(triple, true);
    return this;
  }

  delete(triple: RDF.Quad): this {
    if (!this.capabilities.deleteAllowed) throw this.#refusal('delete', triple);
    if (this.erase(triple)) this.#wrote(triple, false);
    return this;
  }

  /** Adds all or, if one fails, none. */
  addAll(triples: Iterable<RDF.Quad>): this {
    this.transaction(() => {
      for (const triple of triples) this.add(triple);
    });
    return this;
  }

  /** Deletes all or, if one fails, none. */
  deleteAll(triples: Iterable<RDF.Quad>): this {
    this.transaction(() => {
      for (const triple of [...triples]) this.delete(triple);
    });
    return this;
  }

  /**
   * Runs `work`, which must be synchronous. If it throws, every write that it made is undone and the error passes on.
   * Reads inside see the writes; listeners hear the net change when the outermost transaction ends.
   */
  transaction<T>(work: () => T): T {
    const outermost = this.#writes === undefined;
    const writes = (this.#writes ??= []);
    const start = writes.length;
    let result: T;
    try {
      result = this.atomically(
        () => synchronous(work()),
        () => this.#undo(writes.slice(start)),
      );
    } catch (error) {
      for (const { triple } of writes.splice(start)) this.touched(triple);
      // The cause of the failure outranks an error from one who waited.
      if (outermost) callAll([() => rethrow(error), ...this.#end(false)]);
      throw error;
    }
    if (outermost) callAll([() => this.#committed(writes), ...this.#end(true)]);
    return result;
  }

  /**
   * Calls `listener` after each write or transaction that changed the graph, until the returned function is called.
   * A listener that throws does not undo the change or silence the others; the writer gets its error.
   */
  subscribe(listener: ChangeListener): () => void {
    const own: ChangeListener = (change) => listener(change);
    this.#listeners.add(own);
    return () => void this.#listeners.delete(own);
  }

  /** A number that grows whenever the triples may have changed. */
  get version(): number {
    return this.#version;
  }

  /**
   * @internal If a transaction is open, arranges for `call` to run once when the outermost one has ended, either way,
   * and returns true.
   */
  afterTransaction(call: (committed: boolean) => void): boolean {
    if (this.#writes) (this.#waiting ??= new Set()).add(call);
    return this.#writes !== undefined;
  }

  /** @internal Follows the changes from now on. */
  feed(): ChangeFeed {
    return (this.#journal ??= new Journal()).feed();
  }

  /** @internal The triples as they are now, as ids, if the graph has them so. */
  ids(): IdSource | undefined {
    return undefined;
  }

  /** Runs `work` and leaves no trace if it throws. A store with transactions of its own uses those, not `undo`. */
  protected atomically<T>(work: () => T, undo: () => void): T {
    try {
      return work();
    } catch (error) {
      undo();
      throw error;
    }
  }

  /** Tells those who follow the graph that this triple, or without one any triple, may have come or gone. */
  protected touched(triple?: RDF.Quad): void {
    this.#version++;
    if (triple) this.#journal?.record(triple);
    else this.#journal?.recordUnknown();
  }

  #refusal(write: string, triple: RDF.Quad): PonensError {
    return new PonensError('read-only', `cannot ${write} ${formatTriple(triple, this.prefixes)}: the graph forbids it`);
  }

  /** Closes the outermost transaction, and returns the calls that waited for that. */
  #end(committed: boolean): Array<() => void> {
    const waiting = [...(this.#waiting ?? [])];
    this.#writes = this.#waiting = undefined;
    return waiting.map((call) => () => call(committed));
  }

  #findIn(
    subject: TermPattern,
    predicate: TermPattern,
    object: TermPattern,
    graph: TermPattern,
  ): IterableIterator<RDF.Quad> {
    return isWildcard(graph) || graph.termType === 'DefaultGraph' ? this.find(subject, predicate, object) : [].values();
  }

  #wrote(quad: RDF.Quad, added: boolean): void {
    const triple = quad instanceof Triple ? quad : new Triple(quad.subject, quad.predicate, quad.object);
    this.touched(triple);
    if (this.#writes) this.#writes.push({ triple, added });
    else if (this.#listeners.size > 0) this.#committed([{ triple, added }]);
  }

  #undo(writes: Write[]): void {
    for (const { triple, added } of writes.reverse()) {
      if (added) this.erase(triple);
      else this.insert(triple);
    }
  }

  #committed(writes: readonly Write[]): void {
    if (this.#listeners.size === 0) return;
    const change = netChange(writes);
    if (change.added.length + change.deleted.length === 0) return;
    if (this.#undelivered) return void this.#undelivered.push(change);
    try {
      callAll(this.#deliveries((this.#undelivered = [change])));
    } finally {
      this.#undelivered = undefined;
    }
  }

  *#deliveries(changes: readonly GraphChange[]): Generator<() => void> {
    for (const change of changes) {
      for (const listener of [...this.#listeners]) if (this.#listeners.has(listener)) yield () => listener(change);
    }
  }
}

/** What `match` returns. `MemoryGraph` would do, but a module cannot import its own subclass. */
class Matched extends Graph {
  readonly #store: TableStore;

  constructor(triples: Iterable<RDF.Quad>) {
    super();
    this.#store = new TableStore(this, triples);
  }

  override get size(): number {
    return this.#store.table.size;
  }

  find(...pattern: TermPattern[]): IterableIterator<RDF.Quad> {
    return this.#store.find(pattern);
  }

  protected insert(triple: RDF.Quad): boolean {
    return this.#store.insert(triple);
  }

  protected erase(triple: RDF.Quad): boolean {
    return this.#store.erase(triple);
  }
}

function synchronous<T>(result: T): T {
  if (result instanceof Promise) {
    throw new PonensError('async-transaction', 'a transaction must be synchronous: await its inputs before it starts');
  }
  return result;
}

function rethrow(error: unknown): never {
  throw error;
}
