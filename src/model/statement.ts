/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type */
import type { DefaultGraph, NamedNode, Quad, Term } from '@rdfjs/types';
import { formatTriple } from '../terms/format.js';
import { ModelError } from './errors.js';
import type { PropertyInput, ResourceInput, ValueInput } from './inputs.js';
import { Literal } from './literal.js';
import type { Model } from './model.js';
import { EnhancedNode, inherit, type RDFNode } from './node.js';
import type { ReifiedStatement } from './reified-statement.js';
import { Property, Resource } from './resource.js';

export interface Statement extends EnhancedNode<Quad> {}

/** A triple seen in a model, which need not contain it. It is an RDF/JS quad. */
export class Statement implements Quad {
  declare readonly term: Quad;
  declare readonly model: Model;

  static {
    inherit(this, EnhancedNode);
  }

  constructor(term: Quad, model: Model) {
    this.term = term;
    this.model = model;
  }

  static canWrap(term: Term, _model: Model): boolean {
    return term.termType === 'Quad';
  }

  /** A model writes only resources here. If its graph was given a literal or a triple term, this is one. */
  get subject(): Resource {
    const { subject } = this.term;
    return subject.termType === 'NamedNode'
      ? new Resource(subject, this.model)
      : (wrap(subject, this.model) as Resource);
  }

  get predicate(): Property {
    return new Property(this.term.predicate as NamedNode, this.model);
  }

  get object(): RDFNode {
    return wrap(this.term.object, this.model);
  }

  get graph(): DefaultGraph {
    return this.term.graph as DefaultGraph;
  }

  /** The object, which must be a resource. */
  getResource(): Resource {
    const { object } = this;
    if (object.isResource()) return object;
    throw new ModelError('wrong-view', this.term.object, `the object of ${this} is not a resource`);
  }

  /** The object, which must be a literal. */
  getLiteral(): Literal {
    const { object } = this;
    if (object.isLiteral()) return object;
    throw new ModelError('wrong-view', this.term.object, `the object of ${this} is not a literal`);
  }

  /** The lexical form of the object, which must be a literal. */
  getString(): string {
    return this.getLiteral().value;
  }

  getNumber(): number {
    return this.convert((literal) => literal.getNumber());
  }

  getBigInt(): bigint {
    return this.convert((literal) => literal.getBigInt());
  }

  getBoolean(): boolean {
    return this.convert((literal) => literal.getBoolean());
  }

  getDate(): Date {
    return this.convert((literal) => literal.getDate());
  }

  /** A statement about the object, to follow a path. */
  getProperty(property: PropertyInput, language?: string): Statement | undefined {
    return this.getResource().getProperty(property, language);
  }

  /** Replaces this statement in the model by one with another object, and returns that. */
  changeObject(value: ValueInput): Statement {
    const changed = this.model.createStatement(this.term.subject, this.term.predicate, value);
    this.model.transaction(() => this.model.remove(this).add(changed));
    return changed;
  }

  remove(): this {
    this.model.remove(this);
    return this;
  }

  createReifiedStatement(node?: ResourceInput): ReifiedStatement {
    return this.model.createReifiedStatement(this, node);
  }

  isReified(): boolean {
    return this.model.isReified(this);
  }

  getAnyReifiedStatement(): ReifiedStatement {
    return this.model.getAnyReifiedStatement(this);
  }

  listReifiedStatements(): IterableIterator<ReifiedStatement> {
    return this.model.listReifiedStatements(this);
  }

  removeAllReifications(): this {
    this.model.removeAllReifications(this);
    return this;
  }

  toString(): string {
    return formatTriple(this.term, this.model.graph.prefixes);
  }

  /** A failed conversion also says whose value it was. */
  private convert<T>(convert: (literal: Literal) => T): T {
    const literal = this.getLiteral();
    try {
      return convert(literal);
    } catch (cause) {
      if (!(cause instanceof ModelError)) throw cause;
      const message = `${this.predicate} of ${this.subject}: ${cause.message}`;
      throw new ModelError(cause.code, this.term.subject, message, { cause, hint: cause.hint });
    }
  }
}

/** A bare term in its plainest view. */
export function wrap(term: Term, model: Model): RDFNode {
  switch (term.termType) {
    case 'NamedNode':
    case 'BlankNode':
      return new Resource(term, model);
    case 'Literal':
      return new Literal(term, model);
    case 'Quad':
      return new Statement(term as Quad, model);
    default:
      throw new ModelError('wrong-view', term, `a model has no nodes of the kind ${term.termType}`);
  }
}

/** Triples as statements. A generator would cost more than the graph does. */
export class Statements implements IterableIterator<Statement> {
  constructor(
    private readonly triples: Iterator<Quad>,
    private readonly model: Model,
  ) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Statement> {
    const step = this.triples.next();
    return step.done ? step : { done: false, value: new Statement(step.value, this.model) };
  }

  return(): IteratorResult<Statement> {
    this.triples.return?.();
    return { done: true, value: undefined };
  }
}
