import type * as RDF from '@rdfjs/types';
import { PonensError } from '../../terms/errors.js';
import { formatTerm } from '../../terms/format.js';
import type { ObjectDatabase } from './database.js';

export type ResourceTerm = RDF.NamedNode | RDF.BlankNode;

/** A generated class, or the application's subclass of one. */
export type EntityClass<T extends Entity = Entity> = (new (database: ObjectDatabase, term: ResourceTerm) => T) & {
  readonly iri: string;
};

/** Generated classes state their IRI; the application's subclasses inherit it. */
export const isGenerated = (type: EntityClass): boolean => Object.hasOwn(type, 'iri');

/**
 * A resource in an object database. It holds no data: its properties read and write the graph.
 *
 * `entity instanceof Person` asks the graph too, so it holds for each of the resource's types, inferred ones included,
 * and its answer can change.
 */
export class Entity {
  readonly term: ResourceTerm;
  readonly #database: ObjectDatabase;

  /** Only the database calls this, and perhaps more than once for a resource: it must not write. */
  constructor(database: ObjectDatabase, term: ResourceTerm) {
    this.#database = database;
    this.term = term;
  }

  static [Symbol.hasInstance](value: unknown): boolean {
    if (typeof value !== 'object' || value === null || !(#database in value)) return false;
    const type = this as unknown as EntityClass;
    if (this === Entity) return true;
    const { objects } = value.#database;
    const isMadeOf = isGenerated(type)
      ? objects.schema.has(type)
      : Object.prototype.isPrototypeOf.call(this.prototype, value);
    return isMadeOf && objects.isA(value.term, type.iri);
  }

  get database(): ObjectDatabase {
    return this.#database;
  }

  /** Undefined for a blank node. */
  get iri(): string | undefined {
    return this.term.termType === 'NamedNode' ? this.term.value : undefined;
  }

  /** This resource as one of its other types. Throws `wrong-type` if it doesn't have that type now. */
  as<T extends Entity>(type: EntityClass<T>): T {
    const view = this.#database.get(type, this.term);
    if (view) return view;
    throw new PonensError('wrong-type', `${this} is not of the class ${type.name}`);
  }

  /** Whether it is the same resource. `===` says the same unless the application's subclasses give it several objects. */
  equals(other: Entity | null | undefined): boolean {
    return this.term.equals(other?.term);
  }

  toString(): string {
    return formatTerm(this.term, this.#database.graph.prefixes);
  }
}
