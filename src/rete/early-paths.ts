import { TableCursor } from '../graph/table-cursor.js';
import { NO_ROW, type RowId } from '../graph/triple-table.js';
import { ANY, isLiteralId, type TermId } from '../terms/ids.js';
import type { Store } from './store.js';
import { PATH } from './support.js';

/** A subject with many edges would otherwise make this quadratic. */
const EDGES_TRIED = 8;

/**
 * Flags a row as a path before it is taken for an edge, if an edge and an older row lead the same way.
 *
 * The transitive rule would find that too, but only when the edge's row comes up, after all the rows that wait now. So
 * where many terms are all linked at once, as equivalent classes are, every link would be an edge.
 */
export class EarlyPaths {
  private readonly cursor = new TableCursor();
  /** Those for which the transitive rule may not have counted a derivation yet, and so would not take one back. */
  private unconfirmed: RowId[] = [];

  constructor(private readonly store: Store) {}

  /** @param edges The private predicate of the edges of `predicate`. */
  examine(row: RowId, subject: TermId, predicate: TermId, object: TermId, edges: TermId): void {
    const { table, support } = this.store;
    if (subject === object || isLiteralId(subject | object) || support.has(row, PATH)) return;
    const cursor = this.cursor.open(table, subject, edges, ANY);
    for (let tried = 0; tried < EDGES_TRIED && cursor.next(); tried++) {
      const onward = table.rowOf(cursor.object, predicate, object);
      if (onward === NO_ROW || onward >= row) continue;
      support.makePath(row);
      return void this.unconfirmed.push(row);
    }
  }

  /** Call when all rows have been matched. */
  confirm(): void {
    if (this.unconfirmed.length > 0) this.unconfirmed = [];
  }

  /** Call before rows are deleted. Those that were flagged on trust go with them, and come back to be examined again. */
  distrust(): void {
    for (const row of this.unconfirmed.splice(0)) this.store.doom(row);
  }
}
