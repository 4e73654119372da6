import type * as RDF from '@rdfjs/types';
import { ANY, type TermId } from '../terms/ids.js';
import type { Cursor, IdSource } from './cursor.js';
import type { Dictionary } from '../terms/dictionary.js';
import { tripleKey } from '../terms/format.js';

/** One position of a pattern: `null`, `undefined` and variables match anything. */
export type TermPattern = RDF.Term | null | undefined;

export function isWildcard(term: TermPattern): term is RDF.Variable | null | undefined {
  return term == null || term.termType === 'Variable';
}

/** What `Matches` reads. */
export interface Findable {
  /** The graph as it is now. */
  ids(): IdSource;
  /** The id under which to look for a term, or `ANY` if nothing can match it. */
  patternId(term: RDF.Term): TermId;
  /** Counts changes, including those that `ids` has yet to take in. */
  readonly version: number;
  /** Whether a triple that matched before some changes should still be given out. */
  stillHas(triple: RDF.Quad): boolean;
}

const NOTHING: Cursor = { subject: ANY, predicate: ANY, object: ANY, next: () => false };
const LONGEST_CHUNK = 3 * 4096;

/** A cursor over the matches of a pattern of terms. */
export function openCursor(graph: Findable, source: IdSource, pattern: readonly TermPattern[]): Cursor {
  const ids = [ANY, ANY, ANY];
  for (let position = 0; position < 3; position++) {
    const term = pattern[position];
    if (!isWildcard(term) && (ids[position] = graph.patternId(term)) === ANY) return NOTHING;
  }
  return source.cursor(ids[0], ids[1], ids[2]);
}

/**
 * The result of `find`: lazy, and safe to hold while the graph changes.
 *
 * It notes the ids that it has given out. When it finds the graph changed, it asks again, once, and goes on with what
 * it has not given out yet. So it never repeats or loses a triple, and the graph need not know that it exists.
 */
export class Matches implements IterableIterator<RDF.Quad> {
  private cursor: Cursor | undefined = undefined;
  private dictionary: Dictionary | undefined = undefined;
  private version = 0;
  private filled: ArrayLike<TermId>[] = [];
  private chunk: Int32Array = new Int32Array(15);
  private used = 0;
  private remainder: Iterator<RDF.Quad> | undefined = undefined;

  constructor(
    private readonly graph: Findable,
    private readonly pattern: readonly TermPattern[],
  ) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<RDF.Quad> {
    if (this.remainder) return this.remainder.next();
    if (!this.cursor) {
      this.cursor = this.open();
    } else if (this.version !== this.graph.version) {
      this.remainder = this.askAgain();
      return this.remainder.next();
    }
    const { cursor } = this;
    if (!cursor.next()) return this.return();
    const { subject, predicate, object } = cursor;
    if (this.used === this.chunk.length) {
      this.filled.push(this.chunk);
      this.chunk = new Int32Array(Math.min(this.used * 8, LONGEST_CHUNK));
      this.used = 0;
    }
    const { chunk, used } = this;
    chunk[used] = subject;
    chunk[used + 1] = predicate;
    chunk[used + 2] = object;
    this.used = used + 3;
    return { done: false, value: this.dictionary!.triple(subject, predicate, object) };
  }

  return(): IteratorResult<RDF.Quad> {
    this.remainder = [].values();
    this.cursor = undefined;
    this.filled = [];
    return { done: true, value: undefined };
  }

  private open(): Cursor {
    const source = this.graph.ids();
    const cursor = openCursor(this.graph, source, this.pattern);
    this.dictionary = source.dictionary;
    this.version = this.graph.version;
    return cursor;
  }

  private *askAgain(): Generator<RDF.Quad> {
    // Keys, not ids: a graph that started afresh may have another dictionary.
    const given = new Set<string>();
    for (const ids of [...this.filled, this.chunk.subarray(0, this.used)]) {
      for (let at = 0; at < ids.length; at += 3)
        given.add(tripleKey(this.dictionary!.triple(ids[at], ids[at + 1], ids[at + 2])));
    }
    const rest: TermId[] = [];
    for (const cursor = this.open(); cursor.next();) rest.push(cursor.subject, cursor.predicate, cursor.object);
    for (let at = 0; at < rest.length; at += 3) {
      const triple = this.dictionary!.triple(rest[at], rest[at + 1], rest[at + 2]);
      if (given.size > 0 && given.delete(tripleKey(triple))) continue;
      if (this.version === this.graph.version || this.graph.stillHas(triple)) yield triple;
    }
  }
}
