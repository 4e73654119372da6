import { ANY, type TermId } from '../terms/ids.js';
import { type ChainIndex, LINK_NEXT, LINK_ROW } from './chain-index.js';
import type { Cursor } from './cursor.js';
import {
  DELETED,
  firstKey,
  NO_ROW,
  OBJECT,
  PREDICATE,
  type RowId,
  secondKey,
  STATE,
  SUBJECT,
  type TripleTable,
  WIDTH,
} from './triple-table.js';

const EXACT = 0;
const CHAIN = 1;
const SCAN = 2;
const NO_LIMIT = 0x3fffffff;

/**
 * The rows that match a pattern of value ids, layer by layer from the top, oldest first within a layer.
 * Rows may be appended meanwhile. It can be opened again, so a join keeps one for each depth.
 */
export class TableCursor implements Cursor {
  subject: TermId = ANY;
  predicate: TermId = ANY;
  object: TermId = ANY;
  row: RowId = NO_ROW;

  private layer: TripleTable | undefined = undefined;
  private wantedSubject: TermId = ANY;
  private wantedPredicate: TermId = ANY;
  private wantedObject: TermId = ANY;
  private limit: RowId = NO_ROW;
  private access = SCAN;
  private index: ChainIndex | undefined = undefined;
  /** The next link of a chain, or else the row last looked at. */
  private position = 0;
  private previous = 0;

  /** @param limit The youngest row to visit. */
  open(table: TripleTable, subject: TermId, predicate: TermId, object: TermId, limit: RowId = NO_LIMIT): this {
    this.wantedSubject = subject;
    this.wantedPredicate = predicate;
    this.wantedObject = object;
    this.limit = limit;
    if (subject !== ANY && predicate !== ANY && object !== ANY) this.access = EXACT;
    else this.access = (subject | predicate | object) === ANY ? SCAN : CHAIN;
    this.enter(table);
    return this;
  }

  next(): boolean {
    for (let layer = this.layer; layer !== undefined; layer = this.enter(layer.parent)) {
      const row = this.access === CHAIN ? this.nextInChain(layer) : this.nextByRow(layer);
      if (row === NO_ROW) continue;
      const { rows } = layer;
      const at = (row - layer.offset) * WIDTH;
      this.row = row;
      this.subject = rows[at + SUBJECT];
      this.predicate = rows[at + PREDICATE];
      this.object = rows[at + OBJECT];
      return true;
    }
    return false;
  }

  private enter(layer: TripleTable | undefined): TripleTable | undefined {
    this.layer = layer;
    if (layer === undefined) return layer;
    if (this.access === CHAIN) {
      const { wantedSubject: subject, wantedPredicate: predicate, wantedObject: object } = this;
      const index = (this.index = layer.indexFor(subject, predicate, object));
      this.position = index.first(firstKey(subject, predicate, object), secondKey(subject, predicate, object));
      this.previous = 0;
    } else {
      this.position = layer.offset - 1;
    }
    return layer;
  }

  private nextInChain(layer: TripleTable): RowId {
    const { wantedSubject: subject, wantedObject: object } = this;
    const { links } = this.index!;
    for (let link = this.position; link > 0; link = links[link + LINK_NEXT]) {
      const row = links[link + LINK_ROW];
      if (row > this.limit) break;
      const at = (row - layer.offset) * WIDTH;
      if (layer.rows[at + STATE] & DELETED) {
        this.unlink(link);
        continue;
      }
      this.previous = link;
      // Subject and object without a predicate walk the subject's chain.
      if (subject !== ANY && object !== ANY && layer.dictionary.valueId(layer.rows[at + OBJECT]) !== object) continue;
      this.position = links[link + LINK_NEXT];
      return row;
    }
    return NO_ROW;
  }

  /** A deleted row is walked past once, so that a key that changes often stays cheap. */
  private unlink(link: number): void {
    const { wantedSubject: subject, wantedPredicate: predicate, wantedObject: object } = this;
    this.index!.unlink(
      firstKey(subject, predicate, object),
      secondKey(subject, predicate, object),
      this.previous,
      link,
    );
  }

  private nextByRow(layer: TripleTable): RowId {
    let row = this.position;
    if (this.access === EXACT) {
      row = layer.nextSpelling(this.wantedSubject, this.wantedPredicate, this.wantedObject, row);
    } else {
      do row++;
      while (row < layer.end && layer.rows[(row - layer.offset) * WIDTH + STATE] & DELETED);
      if (row >= layer.end) return NO_ROW;
    }
    this.position = row;
    return row > this.limit ? NO_ROW : row;
  }
}
