import { ANY, type TermId } from '../terms/ids.js';
import { type ChainIndex, LINK_NEXT, LINK_ROW } from './chain-index.js';
import type { Cursor } from './cursor.js';
import { DELETED, NO_ROW, OBJECT, PREDICATE, type RowId, STATE, SUBJECT, WIDTH } from './rows.js';
import type { Relation } from './table-indexes.js';
import type { TripleTable } from './triple-table.js';

// How the rows of a layer are found.
const NOTHING = 0;
const CHAIN = 1;
const EXACT = 2;
const RELATION = 3;
const SCAN = 4;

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
  private access = NOTHING;
  private index: ChainIndex | undefined = undefined;
  private relation: Relation | undefined = undefined;
  /** The next link of a chain, the next place in a relation, or else the row last looked at. */
  private position = 0;
  /** The link or the row before that one. */
  private previous = 0;

  /** @param limit The youngest row to visit. */
  open(table: TripleTable, subject: TermId, predicate: TermId, object: TermId, limit: RowId = NO_LIMIT): this {
    this.wantedSubject = subject;
    this.wantedPredicate = predicate;
    this.wantedObject = object;
    this.limit = limit;
    this.enter(table.end === table.offset && table.parent !== undefined ? table.parent : table);
    return this;
  }

  next(): boolean {
    for (let layer = this.layer!; ; layer = this.enter(layer.parent)) {
      const { access } = this;
      const row = access === CHAIN ? this.nextInChain(layer) : access === NOTHING ? NO_ROW : this.nextOtherwise(layer);
      if (row !== NO_ROW) {
        const { rows } = layer;
        const at = (row - layer.offset) * WIDTH;
        this.row = row;
        this.subject = rows[at + SUBJECT];
        this.predicate = rows[at + PREDICATE];
        this.object = rows[at + OBJECT];
        return true;
      }
      this.access = NOTHING;
      if (layer.parent === undefined) return false;
    }
  }

  private enter(layer: TripleTable): TripleTable {
    const { wantedSubject: subject, wantedPredicate: predicate, wantedObject: object } = this;
    const { indexes } = layer;
    const key = subject || object;
    const field = subject !== ANY ? SUBJECT : OBJECT;
    this.layer = layer;
    this.previous = 0;
    let index: ChainIndex | undefined;
    if (predicate === ANY ? key === ANY : subject !== ANY && object !== ANY) {
      this.access = predicate === ANY ? SCAN : EXACT;
      this.position = layer.offset - 1;
      return layer;
    }
    if (predicate === ANY) {
      index = indexes.whole(field);
    } else {
      const relation = indexes.relation(predicate);
      if (relation !== undefined && key !== ANY) index = indexes.withinIfDue(relation, field, this.limit);
      if (index === undefined) {
        this.access = relation === undefined ? NOTHING : RELATION;
        this.relation = relation;
        this.position = 0;
        return layer;
      }
    }
    this.index = index;
    this.position = index.first(key);
    this.access = this.position === 0 ? NOTHING : CHAIN;
    return layer;
  }

  private nextInChain(layer: TripleTable): RowId {
    const { wantedSubject: subject, wantedObject: object } = this;
    const index = this.index!;
    const { links } = index;
    for (let link = this.position; link > 0; link = links[link + LINK_NEXT]) {
      const row = links[link + LINK_ROW];
      if (row > this.limit) break;
      const at = (row - layer.offset) * WIDTH;
      if (layer.rows[at + STATE] & DELETED) {
        // A deleted row is walked past once, so that a key that changes often stays cheap.
        index.unlink(subject || object, this.previous, link);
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

  private nextOtherwise(layer: TripleTable): RowId {
    if (this.access === RELATION) return this.nextInRelation(layer);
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

  private nextInRelation({ rows, offset, dictionary }: TripleTable): RowId {
    const relation = this.relation!;
    const key = this.wantedSubject || this.wantedObject;
    const field = this.wantedSubject !== ANY ? SUBJECT : OBJECT;
    // The relation may have shed its deleted rows since.
    const moved = this.position > 0 && relation.rows[this.position - 1] !== this.previous;
    for (
      let position = moved ? relation.countUpTo(this.previous) : this.position;
      position < relation.length;
      position++
    ) {
      const row = relation.rows[position];
      if (row > this.limit) break;
      const at = (row - offset) * WIDTH;
      if (rows[at + STATE] & DELETED || (key !== ANY && dictionary.valueId(rows[at + field]) !== key)) continue;
      this.position = position + 1;
      return (this.previous = row);
    }
    return NO_ROW;
  }
}
