import type * as RDF from '@rdfjs/types';
import type { Graph } from '../../graph/graph.js';
import { RDF as RDF_TERMS } from '../../model/vocabulary.js';
import { PonensError } from '../../terms/errors.js';
import type { ObjectDatabase } from './database.js';
import { type Entity, type EntityClass, isGenerated, type ResourceTerm } from './entity.js';
import type { ClassInfo, Schema } from './schema.js';

interface Implementation {
  readonly type: EntityClass;
  readonly ancestry: ReadonlySet<string>;
}

const extendsOrIs = (type: EntityClass, base: EntityClass): boolean =>
  type === base || Object.prototype.isPrototypeOf.call(base, type);

const keyOf = (term: ResourceTerm): string => (term.termType === 'NamedNode' ? term.value : `_:${term.value}`);

/** The factory: one object for each resource and JavaScript class, made on demand. */
export class Objects {
  /** The application's subclasses, the most specific first. */
  readonly #implementations: readonly Implementation[];
  readonly #made = new Map<EntityClass, Map<string, Entity>>();

  constructor(
    readonly schema: Schema,
    private readonly database: ObjectDatabase,
    private readonly graph: Graph,
    subclasses: readonly EntityClass[],
  ) {
    const depth = (type: EntityClass): number => subclasses.filter((base) => extendsOrIs(type, base)).length;
    this.#implementations = subclasses
      .map((type) => ({ type, ancestry: schema.ancestry(this.infoOf(type).iri) }))
      .sort((a, b) => b.ancestry.size - a.ancestry.size || depth(b.type) - depth(a.type));
  }

  /** Throws `unknown-class` for anything but a class of this schema. */
  infoOf(type: EntityClass): ClassInfo {
    const info = this.schema.has(type) ? this.schema.classesByIri.get(type.iri) : undefined;
    if (info) return info;
    const hint = 'use a class from the module whose createDatabase made this database, or a subclass of one';
    throw new PonensError('unknown-class', `${type?.name ?? type} is not a class of this database`, { hint });
  }

  isA(term: RDF.Term, iri: string): boolean {
    if (iri === this.schema.root.iri) return term.termType !== 'Literal';
    const info = this.schema.classesByIri.get(iri);
    return info !== undefined && this.graph.contains(term, RDF_TERMS.type, info.term);
  }

  /** The object for a resource that has this type. If the type is the application's, the object is one of it. */
  wrap(term: ResourceTerm, type: EntityClass): Entity {
    if (isGenerated(type)) return this.#instance(term, this.#choose(term, type.iri));
    const fits = (each: Implementation): boolean => extendsOrIs(each.type, type) && this.isA(term, each.type.iri);
    return this.#instance(term, this.#implementations.find(fits)?.type ?? type);
  }

  /** The object for a resource that is expected to be of the class with this name. */
  wrapAs(term: ResourceTerm, name: string | undefined): Entity {
    return this.#instance(term, this.#choose(term, this.schema.classes.get(name ?? '')?.iri));
  }

  forget(term: ResourceTerm): void {
    for (const objects of this.#made.values()) objects.delete(keyOf(term));
  }

  #choose(term: ResourceTerm, wanted = ''): EntityClass {
    if (this.#implementations.length === 0) return this.schema.root;
    const fitting = this.#implementations.filter(({ type }) => this.isA(term, type.iri));
    return (fitting.find(({ ancestry }) => ancestry.has(wanted)) ?? fitting.at(0))?.type ?? this.schema.root;
  }

  #instance(term: ResourceTerm, type: EntityClass): Entity {
    let objects = this.#made.get(type);
    if (!objects) this.#made.set(type, (objects = new Map()));
    let entity = objects.get(keyOf(term));
    if (!entity) objects.set(keyOf(term), (entity = new type(this.database, term)));
    return entity;
  }
}
