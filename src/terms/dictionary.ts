import type * as RDF from '@rdfjs/types';
import { PonensError } from './errors.js';
import { formatTerm, functorValue } from './format.js';
import {
  ANY,
  BLANK,
  FUNCTOR,
  hashIds,
  indexOf,
  IRI,
  isRespelled,
  KIND_BITS,
  LITERAL,
  PRIVATE,
  resized,
  RESPELLED,
  TRIPLE_TERM,
  type TermId,
} from './ids.js';
import { PRIVATE_NS } from './namespaces.js';
import { BlankNode, FunctorValue, Literal, NamedNode, Triple, XSD_STRING } from './term.js';
import { valueKey } from './values.js';

const MAX_TERMS = 2 ** 27;
/** V8 copies a substring that is shorter than this, and makes a longer one a view of its whole parent. */
const SHORTEST_SLICE = 13;

/**
 * Terms and their ids. Terms are only ever added.
 *
 * Literals of equal value keep their own ids, so that each comes out as it was written, and share a value id, which is
 * the id of the first of them. A dictionary may extend a parent, which must not grow afterwards.
 */
export class Dictionary {
  /** Says whose ids a cache holds, without keeping the terms alive. */
  readonly identity: symbol = Symbol();
  /** The index of this layer's first term. Index 0 is reserved for `ANY`. */
  private readonly offset: number;
  private terms: RDF.Term[] = [];
  private hashes: Int32Array = new Int32Array(16);
  /** Open addressing over ids. */
  private slots: Int32Array = new Int32Array(32);
  private byValue = new Map<string | number, TermId>();
  private valueIds = new Map<TermId, TermId>();
  /** The value ids that more than one term has. */
  private sharedValues = new Set<TermId>();
  private functorArgs = new Map<TermId, readonly TermId[]>();
  private readonly datatypes = new Map<string, RDF.NamedNode>();

  constructor(private readonly parent?: Dictionary) {
    this.offset = parent?.size ?? 1;
  }

  /** One more than the greatest `indexOf(id)`. */
  get size(): number {
    return this.offset + this.terms.length;
  }

  term(id: TermId): RDF.Term {
    const index = indexOf(id) - this.offset;
    return index >= 0 ? this.terms[index] : this.parent!.term(id);
  }

  triple(subject: TermId, predicate: TermId, object: TermId): RDF.Quad {
    return new Triple(this.term(subject), this.term(predicate), this.term(object));
  }

  /** The id that all terms of this value share. */
  valueId(id: TermId): TermId {
    return isRespelled(id) ? this.firstSpelling(id) : id;
  }

  /** Whether another term has the same value. */
  hasOtherSpelling(id: TermId): boolean {
    return isRespelled(id) || this.sharedValues.has(id) || (this.parent?.hasOtherSpelling(id) ?? false);
  }

  /** The ids of a functor value's arguments. */
  argumentsOf(functor: TermId): readonly TermId[] {
    return this.functorArgs.get(functor) ?? this.parent!.argumentsOf(functor);
  }

  /** The id of exactly this term, or `ANY` if it has none. */
  lookup(term: RDF.Term): TermId {
    return this.probe(term, hashTerm(term));
  }

  /** The value id of the terms that match this one, or `ANY` if there is none. */
  lookupValue(term: RDF.Term): TermId {
    const id = this.lookup(term);
    if (id !== ANY || term.termType !== 'Literal') return this.valueId(id);
    const key = this.keyOf(term);
    return key === undefined ? ANY : this.withValue(key);
  }

  /** The term's id, new if need be. The dictionary keeps a copy, whose strings hold on to no larger text. */
  intern(term: RDF.Term): TermId {
    const hash = hashTerm(term);
    return this.probe(term, hash) || this.append(this.copyOf(term), hash);
  }

  /** As `intern` without the copy, for a term of our own classes whose strings are no slices of an input. */
  adopt(term: RDF.Term): TermId {
    const hash = hashTerm(term);
    return this.probe(term, hash) || this.append(term, hash);
  }

  /** As `intern` for a term of another dictionary, which has copied and hashed it already. */
  translate(id: TermId, from: Dictionary): TermId {
    const index = indexOf(id) - from.offset;
    if (index < 0) return this.translate(id, from.parent!);
    return this.probe(from.terms[index], from.hashes[index]) || this.append(from.terms[index], from.hashes[index]);
  }

  functor(name: string, args: readonly TermId[]): TermId {
    const terms = args.map((arg) => this.term(arg));
    return this.adopt(functorValue(name, terms));
  }

  /** A dictionary with the same ids, which then goes its own way. */
  copy(): Dictionary {
    const copy = new Dictionary(this.parent);
    copy.terms = this.terms.slice();
    copy.hashes = this.hashes.slice();
    copy.slots = this.slots.slice();
    copy.byValue = new Map(this.byValue);
    copy.valueIds = new Map(this.valueIds);
    copy.sharedValues = new Set(this.sharedValues);
    copy.functorArgs = new Map(this.functorArgs);
    return copy;
  }

  private firstSpelling(id: TermId): TermId {
    return this.valueIds.get(id) ?? this.parent!.firstSpelling(id);
  }

  private withValue(key: string | number): TermId {
    return this.byValue.get(key) ?? this.parent?.withValue(key) ?? ANY;
  }

  private keyOf(term: RDF.Literal): string | number | undefined {
    if (!(term instanceof FunctorValue)) return valueKey(term);
    return `(${term.args.map((arg) => this.lookupValue(arg)).join()})${term.name}`;
  }

  private probe(term: RDF.Term, hash: number): TermId {
    const { slots, hashes, terms, offset } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; slots[slot] !== ANY; slot = (slot + 1) & mask) {
      const index = indexOf(slots[slot]) - offset;
      if (hashes[index] === hash && (terms[index] === term || terms[index].equals(term))) return slots[slot];
    }
    return this.parent ? this.parent.probe(term, hash) : ANY;
  }

  private copyOf(term: RDF.Term): RDF.Term {
    switch (term.termType) {
      case 'NamedNode':
        return new NamedNode(detached(term.value));
      case 'BlankNode':
        return new BlankNode(detached(term.value));
      case 'Literal':
        if (term instanceof FunctorValue) return term;
        return new Literal(detached(term.value), this.datatype(term), detached(term.language), term.direction || '');
      case 'Quad':
        return new Triple(this.copyOf(term.subject), this.copyOf(term.predicate), this.copyOf(term.object));
      default:
        throw new PonensError('not-a-triple', `a graph cannot hold ${formatTerm(term)}`);
    }
  }

  private datatype({ datatype }: RDF.Literal): RDF.NamedNode {
    if (datatype.value === XSD_STRING.value) return XSD_STRING;
    let shared = this.datatypes.get(datatype.value);
    if (!shared) {
      shared = new NamedNode(detached(datatype.value));
      this.datatypes.set(shared.value, shared);
    }
    return shared;
  }

  private append(term: RDF.Term, hash: number): TermId {
    const args = term instanceof FunctorValue ? term.args.map((arg) => this.intern(arg)) : undefined;
    if (this.size >= MAX_TERMS) throw new PonensError('term-limit', `a graph holds at most ${MAX_TERMS} terms`);
    let id = (this.size << KIND_BITS) | (args ? FUNCTOR : kindOfTerm(term));
    const key = term.termType === 'Literal' ? this.keyOf(term) : undefined;
    if (key !== undefined) {
      const first = this.withValue(key);
      if (first === ANY) this.byValue.set(key, id);
      else {
        this.valueIds.set((id |= RESPELLED), first);
        this.sharedValues.add(first);
      }
    }
    if (args) this.functorArgs.set(id, args);

    const index = this.terms.push(term) - 1;
    if (index === this.hashes.length) this.hashes = resized(this.hashes, index + (index >> 1));
    this.hashes[index] = hash;
    if (index * 3 > this.slots.length * 2) {
      const old = this.slots;
      this.slots = new Int32Array(old.length * 2);
      for (const moved of old) if (moved !== ANY) this.place(moved);
    }
    this.place(id);
    return id;
  }

  private place(id: TermId): void {
    const mask = this.slots.length - 1;
    let slot = this.hashes[indexOf(id) - this.offset] & mask;
    while (this.slots[slot] !== ANY) slot = (slot + 1) & mask;
    this.slots[slot] = id;
  }
}

function kindOfTerm(term: RDF.Term): number {
  if (term.termType === 'NamedNode') return term.value.startsWith(PRIVATE_NS) ? PRIVATE : IRI;
  if (term.termType === 'Literal') return LITERAL;
  return term.termType === 'BlankNode' ? BLANK : TRIPLE_TERM;
}

function hashTerm(term: RDF.Term): number {
  if (term.termType === 'Quad') return hashIds(hashTerm(term.subject), hashTerm(term.predicate), hashTerm(term.object));
  const text = term.value;
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hashIds(hash, term.termType === 'Literal' ? term.datatype.value.length : 0, 0);
}

/** The same text in a string of its own. */
function detached(text: string): string {
  return text.length < SHORTEST_SLICE ? text : (JSON.parse(JSON.stringify(text)) as string);
}
