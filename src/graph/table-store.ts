import type * as RDF from '@rdfjs/types';
import { Dictionary } from '../terms/dictionary.js';
import type { TermId } from '../terms/ids.js';
import type { IdSource } from './cursor.js';
import { type Findable, Matches, openCursor, type TermPattern } from './matches.js';
import { TableCursor } from './table-cursor.js';
import { ASSERTED, NO_ROW, type RowId, TripleTable } from './triple-table.js';

/** A triple table that is read and written in terms: the storage of a graph in memory. */
export class TableStore implements IdSource, Findable {
  readonly dictionary: Dictionary = new Dictionary();
  readonly table: TripleTable = new TripleTable(this.dictionary, undefined, ASSERTED);

  /** @param owner The graph, which counts the changes. */
  constructor(
    private readonly owner: { readonly version: number },
    triples: Iterable<RDF.Quad>,
  ) {
    for (const triple of triples) this.insert(triple);
    this.table.trim();
  }

  get version(): number {
    return this.owner.version;
  }

  find(pattern: readonly TermPattern[]): IterableIterator<RDF.Quad> {
    return new Matches(this, pattern);
  }

  contains(pattern: readonly TermPattern[]): boolean {
    return openCursor(this, this, pattern).next();
  }

  count(pattern: readonly TermPattern[]): number {
    let count = 0;
    for (const cursor = openCursor(this, this, pattern); cursor.next();) count++;
    return count;
  }

  insert({ subject, predicate, object }: RDF.Quad): boolean {
    const { table, dictionary } = this;
    const { end } = table;
    return table.insert(dictionary.intern(subject), dictionary.intern(predicate), dictionary.intern(object)) === end;
  }

  erase(triple: RDF.Quad): boolean {
    const row = this.rowOf(triple);
    if (row === NO_ROW) return false;
    this.table.delete(row);
    if (this.table.isSparse) this.table.compact();
    return true;
  }

  ids(): IdSource {
    return this;
  }

  patternId(term: RDF.Term): TermId {
    return this.dictionary.lookupValue(term);
  }

  stillHas(triple: RDF.Quad): boolean {
    return this.rowOf(triple) !== NO_ROW;
  }

  cursor(subject: TermId, predicate: TermId, object: TermId): TableCursor {
    return new TableCursor().open(this.table, subject, predicate, object);
  }

  estimate(subject: TermId, predicate: TermId, object: TermId): number {
    return this.table.estimate(subject, predicate, object);
  }

  private rowOf({ subject, predicate, object }: RDF.Quad): RowId {
    const { dictionary } = this;
    return this.table.rowOf(dictionary.lookup(subject), dictionary.lookup(predicate), dictionary.lookup(object));
  }
}
