import type * as RDF from '@rdfjs/types';
import { Dictionary } from '../terms/dictionary.js';
import type { TermId } from '../terms/ids.js';
import type { IdSource } from './cursor.js';
import { Graph } from './graph.js';
import { type Findable, Matches, openCursor, type TermPattern } from './matches.js';
import { TableCursor } from './table-cursor.js';
import { NO_ROW, type RowId, TripleTable } from './triple-table.js';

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
  readonly table: TripleTable = new TripleTable(new Dictionary());
  readonly #source = new TableSource(this, this.table);

  static {
    Graph.copyOf = (triples) => new MemoryGraph(triples);
  }

  constructor(triples: Iterable<RDF.Quad> = []) {
    super();
    for (const triple of triples) this.insert(triple);
    this.table.trim();
  }

  override get size(): number {
    return this.table.size;
  }

  find(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): IterableIterator<RDF.Quad> {
    return new Matches(this.#source, [subject, predicate, object]);
  }

  override contains(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): boolean {
    return openCursor(this.#source, this.#source, [subject, predicate, object]).next();
  }

  override hasExactly(triple: RDF.Quad): boolean {
    return this.#rowOf(triple) !== NO_ROW;
  }

  /** @internal */
  override ids(): IdSource {
    return this.#source;
  }

  protected insert({ subject, predicate, object }: RDF.Quad): boolean {
    const { table } = this;
    const { dictionary, end } = table;
    return table.insert(dictionary.intern(subject), dictionary.intern(predicate), dictionary.intern(object)) === end;
  }

  protected erase(triple: RDF.Quad): boolean {
    const row = this.#rowOf(triple);
    if (row === NO_ROW) return false;
    this.table.delete(row);
    if (this.table.isSparse) this.table.compact();
    return true;
  }

  #rowOf({ subject, predicate, object }: RDF.Quad): RowId {
    const { dictionary } = this.table;
    return this.table.rowOf(dictionary.lookup(subject), dictionary.lookup(predicate), dictionary.lookup(object));
  }
}

class TableSource implements IdSource, Findable {
  readonly dictionary: Dictionary;

  constructor(
    private readonly graph: Graph,
    private readonly table: TripleTable,
  ) {
    this.dictionary = table.dictionary;
  }

  get version(): number {
    return this.graph.version;
  }

  ids(): IdSource {
    return this;
  }

  patternId(term: RDF.Term): TermId {
    return this.dictionary.lookupValue(term);
  }

  stillHas(triple: RDF.Quad): boolean {
    return this.graph.hasExactly(triple);
  }

  cursor(subject: TermId, predicate: TermId, object: TermId): TableCursor {
    return new TableCursor().open(this.table, subject, predicate, object);
  }

  estimate(subject: TermId, predicate: TermId, object: TermId): number {
    return this.table.estimate(subject, predicate, object);
  }
}
