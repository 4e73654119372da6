import type { Cursor } from '../graph/cursor.js';
import { TableCursor } from '../graph/table-cursor.js';
import { ASSERTED, NO_ROW, STATE, type TripleTable } from '../graph/triple-table.js';
import { ANY, IRI, isFunctorId, isLiteralId, isPrivateId, kindOf, type TermId } from '../terms/ids.js';

/** The triples of a cursor that may leave the graph. */
export class Shown implements Cursor {
  subject: TermId = ANY;
  predicate: TermId = ANY;
  object: TermId = ANY;

  constructor(
    private readonly source: Cursor,
    private readonly table: TripleTable,
    private readonly hiddenPredicates: ReadonlySet<TermId> | undefined,
    private readonly showsFunctors: boolean,
  ) {}

  next(): boolean {
    const { source, hiddenPredicates } = this;
    while (source.next()) {
      const { subject, predicate, object } = source;
      if (kindOf(predicate) !== IRI || isLiteralId(subject) || isPrivateId(subject) || isPrivateId(object)) continue;
      if (hiddenPredicates !== undefined && hiddenPredicates.has(predicate)) continue;
      if (isLiteralId(object) && !this.showsLiteral(subject, predicate, object)) continue;
      this.subject = subject;
      this.predicate = predicate;
      this.object = object;
      return true;
    }
    return false;
  }

  /** A conclusion that only respells an asserted value says nothing new. */
  private showsLiteral(subject: TermId, predicate: TermId, object: TermId): boolean {
    const { table } = this;
    if (isFunctorId(object) && !this.showsFunctors) return false;
    if (!table.dictionary.hasOtherSpelling(object)) return true;
    const row = table.rowOf(subject, predicate, object);
    if (row !== NO_ROW && table.get(row, STATE) & ASSERTED) return true;
    const others = new TableCursor().open(table, subject, predicate, table.dictionary.valueId(object));
    while (others.next()) if (table.get(others.row, STATE) & ASSERTED) return false;
    return true;
  }
}
