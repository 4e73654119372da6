import type * as RDF from '@rdfjs/types';
import { PonensError } from '../../terms/errors.js';
import { termKey } from '../../terms/format.js';
import { Triple } from '../../terms/term.js';
import { valueKey } from '../../terms/values.js';
import type { Codec } from './codec.js';
import { Entity } from './entity.js';

/** @internal */
export interface Accessor {
  readonly name: string;
  readonly term: RDF.NamedNode;
  readonly codec: Codec;
}

/** The terms, with literals of equal value once. */
function distinctValues(terms: readonly RDF.Term[]): RDF.Term[] {
  if (terms.length < 2) return [...terms];
  const keyOf = (term: RDF.Term): string =>
    `${(term.termType === 'Literal' ? valueKey(term) : undefined) ?? ` ${termKey(term)}`}`;
  return [...new Map(terms.map((term) => [keyOf(term), term])).values()];
}

/** The values of one property of one resource, asserted and inferred: a live set, in no particular order. */
export class Values<T> implements Iterable<T> {
  readonly #owner: Entity;
  readonly #property: Accessor;

  /** @internal */
  constructor(owner: Entity, property: Accessor) {
    this.#owner = owner;
    this.#property = property;
  }

  get size(): number {
    return distinctValues(this.terms()).length;
  }

  /** One of the values, for a property that has at most one in practice. */
  get first(): T | undefined {
    const [triple] = this.#owner.database.graph.find(this.#owner.term, this.#property.term);
    return triple && this.#decode(triple.object);
  }

  /** Goes over the values as they are now, so the loop's body may change them. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.toArray().values();
  }

  toArray(): T[] {
    return distinctValues(this.terms()).map((term) => this.#decode(term));
  }

  /** The values as RDF/JS terms, with their language tags and all their digits. */
  terms(): RDF.Term[] {
    return Array.from(this.#owner.database.graph.find(this.#owner.term, this.#property.term), ({ object }) => object);
  }

  has(value: T): boolean {
    return this.#matching(value).length > 0;
  }

  add(value: T): this {
    return this.addTerm(this.#property.codec.encode(value));
  }

  /** For what `add` cannot say, such as text with a language tag. Only the commit checks its type. */
  addTerm(term: RDF.Term): this {
    this.#owner.database.assert(this.#tripleTo(term));
    return this;
  }

  /** Withdraws a value, and says whether it had been asserted. One that the rules still conclude stays. */
  delete(value: T): boolean {
    const { database } = this.#owner;
    const triples = this.#matching(value).map((term) => this.#tripleTo(term));
    const asserted = triples.filter((triple) => database.graph.rawGraph.has(triple));
    if (asserted.length > 0) database.transaction(() => database.graph.deleteAll(asserted));
    return asserted.length > 0;
  }

  /** Withdraws every asserted value. */
  clear(): void {
    this.replace([]);
  }

  /** Makes these the asserted values, in one change. */
  replace(values: Iterable<T> & object): this {
    if (typeof values === 'string')
      throw new PonensError('bad-argument', 'replace takes a list of values, not a string');
    const { database, term } = this.#owner;
    const { graph } = database;
    const wanted = Array.from(values, (value) => this.#tripleTo(this.#property.codec.encode(value)));
    database.transaction(() => {
      const old = [...graph.rawGraph.find(term, this.#property.term)];
      // A value that stays is never taken out, so the rules don't see it arrive again.
      const kept = new Set(old.length > 0 ? wanted.map(({ object }) => termKey(object)) : []);
      for (const triple of old) if (!kept.has(termKey(triple.object))) graph.delete(triple);
      for (const triple of wanted) graph.add(triple);
    });
    return this;
  }

  #tripleTo(object: RDF.Term): RDF.Quad {
    return new Triple(this.#owner.term, this.#property.term, object);
  }

  #decode(term: RDF.Term): T {
    return this.#property.codec.decode(term, this.#owner.database.objects) as T;
  }

  #matching(value: T): RDF.Term[] {
    if (value instanceof Entity) return this.#owner.database.graph.has(this.#tripleTo(value.term)) ? [value.term] : [];
    return this.terms().filter((term) => {
      if (typeof value === 'object' && value !== null && 'termType' in value)
        return term.equals(value as unknown as RDF.Term);
      try {
        const other = this.#decode(term);
        if (other instanceof Date) return value instanceof Date && value.getTime() === other.getTime();
        return other === value || Object.is(other, value);
      } catch {
        // What cannot be read as a JavaScript value is not this one.
        return false;
      }
    });
  }
}
