import type * as RDF from '@rdfjs/types';
import type { IdSource } from './cursor.js';
import { Graph } from './graph.js';
import type { TermPattern } from './matches.js';
import { TableStore } from './table-store.js';
import type { TripleTable } from './triple-table.js';

/**
 * A graph in memory.
 *
 * ```ts
 * const graph = new MemoryGraph(quads);
 * for (const { object } of graph.find(alice, knows, null)) console.log(object.value);
 * ```
 *
 * Every pattern is answered from an index, which the first `find` of that shape builds.
 */
export class MemoryGraph extends Graph {
  /** @internal A reader may insert ids here directly, until it hands the graph out. */
  readonly table: TripleTable;
  readonly #store: TableStore;

  constructor(triples: Iterable<RDF.Quad> = []) {
    super();
    this.#store = new TableStore(this, triples);
    this.table = this.#store.table;
  }

  override get size(): number {
    return this.table.size;
  }

  find(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): IterableIterator<RDF.Quad> {
    return this.#store.find([subject, predicate, object]);
  }

  override count(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): number {
    return this.#store.count([subject, predicate, object]);
  }

  override contains(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): boolean {
    return this.#store.contains([subject, predicate, object]);
  }

  override hasExactly(triple: RDF.Quad): boolean {
    return this.#store.stillHas(triple);
  }

  /** @internal */
  override ids(): IdSource {
    return this.#store;
  }

  protected insert(triple: RDF.Quad): boolean {
    return this.#store.insert(triple);
  }

  protected erase(triple: RDF.Quad): boolean {
    return this.#store.erase(triple);
  }
}
