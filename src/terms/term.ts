import type * as RDF from '@rdfjs/types';
import { RDF_NS, XSD_NS } from './namespaces.js';

export class NamedNode<Iri extends string = string> implements RDF.NamedNode<Iri> {
  constructor(readonly value: Iri) {}

  get termType(): 'NamedNode' {
    return 'NamedNode';
  }

  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === 'NamedNode' && other.value === this.value;
  }
}

export class BlankNode implements RDF.BlankNode {
  constructor(readonly value: string) {}

  get termType(): 'BlankNode' {
    return 'BlankNode';
  }

  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === 'BlankNode' && other.value === this.value;
  }
}

export class Variable implements RDF.Variable {
  /** @param value The name without its `?`. */
  constructor(readonly value: string) {}

  get termType(): 'Variable' {
    return 'Variable';
  }

  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === 'Variable' && other.value === this.value;
  }
}

export type Direction = 'ltr' | 'rtl' | '';

export class Literal implements RDF.Literal {
  /** What the lexical form means, once something has asked. Private, so that deep equality does not see it. */
  #parsed: unknown;

  constructor(
    readonly value: string,
    readonly datatype: RDF.NamedNode,
    readonly language: string = '',
    readonly direction: Direction = '',
  ) {}

  get termType(): 'Literal' {
    return 'Literal';
  }

  equals(other: RDF.Term | null | undefined): boolean {
    return (
      other?.termType === 'Literal' &&
      other.value === this.value &&
      other.datatype.value === this.datatype.value &&
      other.language.toLowerCase() === this.language.toLowerCase() &&
      (other.direction || '') === this.direction
    );
  }

  /** @internal What `remember` was given for this term. */
  static recall(term: RDF.Term): unknown {
    return #parsed in term ? term.#parsed : undefined;
  }

  /** @internal Does nothing to a literal of another library. */
  static remember(term: RDF.Term, parsed: unknown): void {
    if (#parsed in term) term.#parsed = parsed;
  }
}

const FUNCTOR_TYPE = new NamedNode('urn:x-hp-jena:Functor');

/** A structured literal, such as `max(ex:p 1)`, which rules build and take apart. Made by `functorValue`. */
export class FunctorValue extends Literal {
  constructor(
    lexical: string,
    readonly name: string,
    readonly args: readonly RDF.Term[],
  ) {
    super(lexical, FUNCTOR_TYPE);
  }
}

const DEFAULT_GRAPH: RDF.DefaultGraph = Object.freeze({
  termType: 'DefaultGraph',
  value: '',
  equals: (other: RDF.Term | null | undefined) => other?.termType === 'DefaultGraph',
});

/** An RDF/JS quad in the default graph. As a term it is an RDF 1.2 triple term. */
export class Triple implements RDF.Quad {
  declare readonly subject: RDF.Quad_Subject;
  declare readonly predicate: RDF.Quad_Predicate;
  declare readonly object: RDF.Quad_Object;

  /** Takes any term in any position, since rules may conclude generalised triples. */
  constructor(subject: RDF.Term, predicate: RDF.Term, object: RDF.Term) {
    this.subject = subject as RDF.Quad_Subject;
    this.predicate = predicate as RDF.Quad_Predicate;
    this.object = object as RDF.Quad_Object;
  }

  get termType(): 'Quad' {
    return 'Quad';
  }

  get value(): '' {
    return '';
  }

  get graph(): RDF.DefaultGraph {
    return DEFAULT_GRAPH;
  }

  equals(other: RDF.Term | null | undefined): boolean {
    return (
      other?.termType === 'Quad' &&
      this.subject.equals(other.subject) &&
      this.predicate.equals(other.predicate) &&
      this.object.equals(other.object) &&
      other.graph.termType === 'DefaultGraph'
    );
  }
}

export const XSD_STRING = new NamedNode(`${XSD_NS}string`);
const LANG_STRING = new NamedNode(`${RDF_NS}langString`);
const DIR_LANG_STRING = new NamedNode(`${RDF_NS}dirLangString`);

export function namedNode<Iri extends string = string>(iri: Iri): RDF.NamedNode<Iri> {
  return new NamedNode(iri);
}

/** Without a label, a node that no other call, in this process or another, returns. */
export function blankNode(label?: string): RDF.BlankNode {
  return new BlankNode(label ?? randomLabel());
}

/** Twenty random letters and digits, starting with a letter. */
export function randomLabel(): string {
  const part = (): string => (Math.floor(Math.random() * 36 ** 10) + 36 ** 10).toString(36).slice(1);
  return `b${part()}${part().slice(1)}`;
}

export function variable(name: string): RDF.Variable {
  return new Variable(name);
}

/** A string, a string with a language tag, or a typed literal. */
export function literal(lexical: string, tagOrType?: string | RDF.NamedNode | RDF.DirectionalLanguage): RDF.Literal {
  if (!tagOrType) return new Literal(lexical, XSD_STRING);
  if (typeof tagOrType === 'string') return new Literal(lexical, LANG_STRING, tagOrType);
  if ('termType' in tagOrType) return new Literal(lexical, tagOrType);
  const { language, direction } = tagOrType;
  return new Literal(lexical, direction ? DIR_LANG_STRING : LANG_STRING, language, direction || '');
}

export function triple(subject: RDF.Term, predicate: RDF.Term, object: RDF.Term): RDF.Quad {
  return new Triple(subject, predicate, object);
}
