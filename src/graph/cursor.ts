import type * as RDF from '@rdfjs/types';
import type { Dictionary } from '../terms/dictionary.js';
import type { TermId } from '../terms/ids.js';

/** Walks triples as ids, without an object for each. The fields hold the current triple after `next` gave true. */
export interface Cursor {
  readonly subject: TermId;
  readonly predicate: TermId;
  readonly object: TermId;
  next(): boolean;
}

/** A graph's triples as ids. Patterns are value ids, or `ANY`; cursors give terms as they were written. */
export interface IdSource {
  readonly dictionary: Dictionary;
  /** Counts changes. A cursor is good only while this stays as it was when the cursor was opened. */
  readonly version: number;
  /** The id under which to look for a term, or `ANY` if nothing can match it. */
  patternId(term: RDF.Term): TermId;
  cursor(subject: TermId, predicate: TermId, object: TermId): Cursor;
  /** Roughly how many triples match, for planning joins. It may be 0 although some do. */
  estimate(subject: TermId, predicate: TermId, object: TermId): number;
}
