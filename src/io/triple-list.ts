import type * as RDF from '@rdfjs/types';
import { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, resized, type TermId } from '../terms/ids.js';

/** Distinct triples as ids, three integers each. Being a copy, it stays as it is while its graph changes. */
export class TripleList implements Iterable<RDF.Quad> {
  private constructor(
    readonly dictionary: Dictionary,
    readonly ids: Int32Array,
  ) {}

  static of(triples: Iterable<RDF.Quad>): TripleList {
    return TripleList.ifCheap(triples) ?? TripleList.ifCheap(new MemoryGraph(triples))!;
  }

  /** The list, if the triples are at hand as ids. */
  static ifCheap(triples: Iterable<RDF.Quad>): TripleList | undefined {
    if (triples instanceof TripleList) return triples;
    const source = triples instanceof Graph ? triples.ids() : undefined;
    if (!source) return undefined;
    let ids: Int32Array = new Int32Array(3 * 256);
    let used = 0;
    for (const cursor = source.cursor(ANY, ANY, ANY); cursor.next();) {
      if (used === ids.length) ids = resized(ids, used * 2);
      ids[used++] = cursor.subject;
      ids[used++] = cursor.predicate;
      ids[used++] = cursor.object;
    }
    return new TripleList(source.dictionary, ids.subarray(0, used));
  }

  filter(accept: (subject: TermId, predicate: TermId, object: TermId) => boolean): TripleList {
    const { ids } = this;
    const kept = new Int32Array(ids.length);
    let used = 0;
    for (let at = 0; at < ids.length; at += 3) {
      if (!accept(ids[at], ids[at + 1], ids[at + 2])) continue;
      for (let field = at; field < at + 3; field++) kept[used++] = ids[field];
    }
    return new TripleList(this.dictionary, kept.subarray(0, used));
  }

  get size(): number {
    return this.ids.length / 3;
  }

  /** The triple whose subject is `ids[at]`. */
  tripleAt(at: number): RDF.Quad {
    return this.dictionary.triple(this.ids[at], this.ids[at + 1], this.ids[at + 2]);
  }

  *[Symbol.iterator](): Iterator<RDF.Quad> {
    for (let at = 0; at < this.ids.length; at += 3) yield this.tripleAt(at);
  }
}
