/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type */
import type { BlankNode, NamedNode, Term } from '@rdfjs/types';
import { formatTerm } from '../terms/format.js';
import { namedNode } from '../terms/term.js';
import { ModelError } from './errors.js';
import { type PropertyInput, type ResourceInput, resourceTerm, type ValueInput } from './inputs.js';
import type { Model } from './model.js';
import { splitIri } from './names.js';
import { EnhancedNode, inherit, type RDFNode } from './node.js';
import type { Statement } from './statement.js';
import { RDF } from './vocabulary.js';

export interface Resource extends EnhancedNode<NamedNode | BlankNode> {}

/**
 * An IRI or a blank node, with what a model says about it. It is an RDF/JS term.
 *
 * ```ts
 * model.createResource(iri).addProperty(RDF.type, FOAF.Person).addProperty(FOAF.age, 42);
 * ```
 */
export class Resource {
  declare readonly term: NamedNode | BlankNode;
  declare readonly model: Model;

  static {
    inherit(this, EnhancedNode);
  }

  constructor(term: NamedNode | BlankNode, model: Model) {
    this.term = term;
    this.model = model;
  }

  static canWrap(term: Term, _model: Model): boolean {
    return term.termType === 'NamedNode' || term.termType === 'BlankNode';
  }

  /** Undefined for a blank node, as are `namespace` and `localName`. */
  get iri(): string | undefined {
    return this.isAnon ? undefined : this.value;
  }

  get isAnon(): boolean {
    return this.termType === 'BlankNode';
  }

  get namespace(): string | undefined {
    return this.isAnon ? undefined : splitIri(this.value)[0];
  }

  get localName(): string | undefined {
    return this.iri?.slice(this.namespace!.length);
  }

  addProperty(property: PropertyInput, value: ValueInput): this {
    this.model.add(this.term, property, value);
    return this;
  }

  /** Replaces whatever values the property has. */
  setProperty(property: PropertyInput, value: ValueInput): this {
    return this.model.transaction(() => this.removeAll(property).addProperty(property, value));
  }

  hasProperty(property: PropertyInput, value?: ValueInput): boolean {
    return this.model.contains(this.term, property, value);
  }

  hasType(type: ResourceInput): boolean {
    return this.hasProperty(RDF.type, resourceTerm(type));
  }

  /** Some statement with this subject and property, and with an object in that language if one is given. */
  getProperty(property: PropertyInput, language?: string): Statement | undefined {
    const [first] = this.listProperties(property, language);
    return first;
  }

  /** As `getProperty`, but throws `missing-property` if there is none. */
  getRequiredProperty(property: PropertyInput, language?: string): Statement {
    const found = this.getProperty(property, language);
    if (found) return found;
    const name = formatTerm(resourceTerm(property), this.model.prefixes);
    const wanted = language === undefined ? name : `${name} in the language "${language}"`;
    throw new ModelError('missing-property', this.term, `${this} has no ${wanted}`);
  }

  listProperties(property?: PropertyInput | null, language?: string): IterableIterator<Statement> {
    return this.model.listStatements({ subject: this.term, predicate: property, language });
  }

  listPropertyValues(property: PropertyInput): IterableIterator<RDFNode> {
    return this.model.listObjects(this.term, property);
  }

  /** Removes the statements about this resource: all, those with a property, or those with a property and value. */
  removeAll(property?: PropertyInput | null, value?: ValueInput | null): this {
    this.model.removeAll(this.term, property, value);
    return this;
  }

  /** The same node, with what another model says about it. */
  inModel(model: Model): Resource {
    return model.getResource(this.term);
  }
}

export interface Property extends Resource {}

/** A resource that can be a predicate: any that has an IRI. */
export class Property {
  declare readonly term: NamedNode;
  declare readonly model: Model;

  static {
    inherit(this, Resource);
  }

  constructor(term: NamedNode, model: Model) {
    this.term = term;
    this.model = model;
  }

  static canWrap(term: Term, _model: Model): boolean {
    return term.termType === 'NamedNode';
  }

  get termType(): 'NamedNode' {
    return this.term.termType;
  }

  get iri(): string {
    return this.value;
  }

  get namespace(): string {
    return splitIri(this.value)[0];
  }

  get localName(): string {
    return this.value.slice(this.namespace.length);
  }
}

/** A property that was told where its IRI splits. */
export class QualifiedProperty extends Property {
  readonly #namespace: string;

  constructor(namespace: string, localName: string, model: Model) {
    super(namedNode(namespace + localName), model);
    this.#namespace = namespace;
  }

  override get namespace(): string {
    return this.#namespace;
  }
}
