import type * as RDF from '@rdfjs/types';
import type { Dictionary } from '../terms/dictionary.js';
import { BLANK, indexOf, kindOf, type TermId, TRIPLE_TERM } from '../terms/ids.js';
import { RDF_NS } from '../terms/namespaces.js';
import { NamedNode } from '../terms/term.js';
import type { TripleList } from './triple-list.js';

/** Blank nodes deeper than this are written apart, under their labels. */
const DEEPEST = 12;
const END = -1;

// What is known of a node.
const WRITTEN = 1;
const NO_LIST = 2;

/**
 * Triples arranged for people: by subject, with a blank node inside the one triple that mentions it.
 * It serves one pass of one writer, since it remembers what has been given out.
 */
export class Outline {
  readonly dictionary: Dictionary;
  /** The id of `rdf:type`. */
  readonly type: TermId;
  private readonly first: TermId;
  private readonly rest: TermId;
  private readonly nil: TermId;
  private readonly ids: Int32Array;
  /** By subject, its first triple; by triple, the subject's next. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  /** How often a blank node is an object: 0, 1, or 2 for more and for one that needs its label. */
  private readonly mentions: Uint8Array;
  private readonly state: Uint8Array;

  constructor({ dictionary, ids, size }: TripleList) {
    this.dictionary = dictionary;
    this.ids = ids;
    [this.type, this.first, this.rest, this.nil] = ['type', 'first', 'rest', 'nil'].map((name) =>
      dictionary.lookup(new NamedNode(RDF_NS + name)),
    );
    this.heads = new Int32Array(dictionary.size).fill(END);
    this.next = new Int32Array(size);
    this.mentions = new Uint8Array(dictionary.size);
    this.state = new Uint8Array(dictionary.size);
    for (let triple = size - 1; triple >= 0; triple--) {
      const subject = indexOf(ids[triple * 3]);
      const object = ids[triple * 3 + 2];
      this.next[triple] = this.heads[subject];
      this.heads[subject] = triple;
      if (kindOf(object) === BLANK && this.mentions[indexOf(object)] < 2) this.mentions[indexOf(object)]++;
      if (kindOf(object) === TRIPLE_TERM) this.keepLabelsIn(dictionary.term(object));
    }
  }

  /** The subjects to write at the top level. Those that could have been nested, but weren't, come last. */
  *roots(): Generator<TermId> {
    for (const leftOver of [false, true]) {
      for (let at = 0; at < this.ids.length; at += 3) {
        const index = indexOf(this.ids[at]);
        if (this.state[index] & WRITTEN || (this.mentions[index] === 1 && !leftOver)) continue;
        this.state[index] |= WRITTEN;
        yield this.ids[at];
      }
    }
  }

  /** A subject's objects by predicate, types first. */
  properties(subject: TermId): Map<TermId, TermId[]> {
    const properties = new Map<TermId, TermId[]>([[this.type, []]]);
    for (let triple = this.heads[indexOf(subject)]; triple !== END; triple = this.next[triple]) {
      const objects = properties.get(this.ids[triple * 3 + 1]);
      if (objects) objects.push(this.ids[triple * 3 + 2]);
      else properties.set(this.ids[triple * 3 + 1], [this.ids[triple * 3 + 2]]);
    }
    if (properties.get(this.type)!.length === 0) properties.delete(this.type);
    return properties;
  }

  /** Whether the caller is to write this object's properties in place. */
  takeNested(object: TermId, depth: number): boolean {
    if (depth > DEEPEST || !this.isNestable(object)) return false;
    this.state[indexOf(object)] |= WRITTEN;
    return true;
  }

  /** The members, if the caller is to write this object as a list in place. */
  takeList(object: TermId, depth: number, fits: (member: TermId) => boolean = () => true): TermId[] | undefined {
    if (depth > DEEPEST || !this.isNestable(object)) return undefined;
    const cells: TermId[] = [];
    const members: TermId[] = [];
    for (let cell = object; cell !== this.nil;) {
      const properties = this.isNestable(cell) && !(this.state[indexOf(cell)] & NO_LIST) && this.properties(cell);
      const [first, rest] =
        properties && properties.size === 2 ? [properties.get(this.first), properties.get(this.rest)] : [];
      if (first?.length !== 1 || rest?.length !== 1 || !fits(first[0])) {
        for (const seen of cells) this.state[indexOf(seen)] |= NO_LIST;
        return undefined;
      }
      cells.push(cell);
      members.push(first[0]);
      cell = rest[0];
    }
    for (const cell of cells) this.state[indexOf(cell)] |= WRITTEN;
    return members;
  }

  private isNestable(node: TermId): boolean {
    return this.mentions[indexOf(node)] === 1 && !(this.state[indexOf(node)] & WRITTEN);
  }

  private keepLabelsIn(term: RDF.Term): void {
    if (term.termType === 'BlankNode') this.mentions[indexOf(this.dictionary.lookup(term))] = 2;
    if (term.termType !== 'Quad') return;
    this.keepLabelsIn(term.subject);
    this.keepLabelsIn(term.object);
  }
}
