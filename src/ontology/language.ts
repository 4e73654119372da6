import type { BlankNode, NamedNode, Term } from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { ModelError } from '../model/errors.js';
import { OWL, RDF, RDFS, XSD } from '../model/vocabulary.js';
import { formatTerm, termKey } from '../terms/format.js';
import { type Construct, DAML_NS, type Profile } from './profile.js';

const LANGUAGE_NAMESPACES = [RDF.NS, RDFS.NS, OWL.NS, XSD.NS, DAML_NS];
const CLASS_TYPES: readonly Construct[] = ['Class', 'Restriction'];
const CLASS_LINKS: readonly Construct[] = ['subClassOf', 'equivalentClass', 'disjointWith'];
const PROPERTY_LINKS: readonly Construct[] = ['subPropertyOf', 'equivalentProperty', 'inverseOf'];

export const OBJECT_PROPERTY_TYPES: readonly Construct[] = [
  'ObjectProperty',
  'TransitiveProperty',
  'SymmetricProperty',
  'InverseFunctionalProperty',
];

const PROPERTY_TYPES: readonly Construct[] = [
  ...OBJECT_PROPERTY_TYPES,
  'Property',
  'DatatypeProperty',
  'AnnotationProperty',
  'FunctionalProperty',
];

export const isNamed = (term: Term): boolean => term.termType === 'NamedNode';
export const isResource = (term: Term): term is NamedNode | BlankNode => isNamed(term) || term.termType === 'BlankNode';

export function distinct<T extends Term>(terms: Iterable<T>): T[] {
  return [...new Map(Array.from(terms, (term) => [termKey(term), term])).values()];
}

/** Whether the term is part of RDF, RDFS, OWL, XSD or DAML+OIL itself. */
export function isBuiltIn(term: Term): boolean {
  return isNamed(term) && LANGUAGE_NAMESPACES.some((namespace) => term.value.startsWith(namespace));
}

/**
 * A graph read in the terms of a profile. What counts as a class or a property includes what RDFS would conclude
 * from its use, and leaves out the language's own terms, so that attaching a reasoner adds only real consequences.
 */
export class Language {
  /** @param asserted The graph without inferences. */
  constructor(
    readonly profile: Profile,
    readonly graph: Graph,
    readonly asserted: Graph,
  ) {}

  /** The term to write. Throws `not-in-profile`, about `node`, if there is none. */
  termFor(construct: Construct, node: Term): NamedNode {
    const term = this.profile[construct];
    if (term) return term;
    const message = `cannot describe ${formatTerm(node, this.graph.prefixes)}: ${this.profile.name} has no ${construct}`;
    throw new ModelError('not-in-profile', node, message);
  }

  /** The terms to read. */
  termsFor(...constructs: readonly Construct[]): NamedNode[] {
    const { profile } = this;
    return constructs.flatMap((construct) => [profile[construct] ?? [], profile.aliases[construct] ?? []].flat());
  }

  objects(subject: Term | null, construct: Construct, graph = this.graph): Term[] {
    return distinct(this.termsFor(construct).flatMap((term) => Array.from(graph.find(subject, term), (t) => t.object)));
  }

  subjects(construct: Construct, object: Term | null, graph = this.graph): Term[] {
    const found = this.termsFor(construct).flatMap((term) => [...graph.find(null, term, object)]);
    return distinct(found.map(({ subject }) => subject));
  }

  /** Both ends of a symmetric construct. */
  partners(term: Term, construct: Construct): Term[] {
    return distinct([...this.objects(term, construct), ...this.subjects(construct, term)]).filter(isResource);
  }

  has(subject: Term | null, construct: Construct, object?: Term): boolean {
    return this.termsFor(construct).some((term) => this.graph.contains(subject, term, object));
  }

  hasType(term: Term, ...types: readonly Construct[]): boolean {
    return this.termsFor(...types).some((type) => this.graph.contains(term, RDF.type, type));
  }

  typesOf(term: Term): Term[] {
    return Array.from(this.graph.find(term, RDF.type), ({ object }) => object).filter(isResource);
  }

  instancesOf(types: readonly Term[]): Term[] {
    return distinct(types.flatMap((type) => Array.from(this.graph.find(null, RDF.type, type), (t) => t.subject)));
  }

  /** The ontology's own resources with one of these types. */
  declared(...types: readonly Construct[]): Term[] {
    return this.instancesOf(this.termsFor(...types)).filter((term) => this.#isOwn(term));
  }

  isTop(term: Term): boolean {
    return RDFS.Resource.equals(term) || OWL.Thing.equals(term) || term.equals(this.profile.Thing);
  }

  isBottom(term: Term): boolean {
    return OWL.Nothing.equals(term) || term.equals(this.profile.Nothing);
  }

  isDatatype(term: Term): boolean {
    if (isNamed(term) && term.value.startsWith(XSD.NS)) return true;
    if ([RDFS.Literal, RDF.XMLLiteral, RDF.langString].some((datatype) => datatype.equals(term))) return true;
    return this.asserted.contains(term, RDF.type, RDFS.Datatype) || this.hasType(term, 'DataRange');
  }

  isClass(term: Term): boolean {
    if (!isResource(term) || this.isDatatype(term)) return false;
    if (this.isTop(term) || this.isBottom(term) || this.hasType(term, ...CLASS_TYPES)) return true;
    return (
      CLASS_LINKS.some((link) => this.has(term, link) || this.has(null, link, term)) ||
      this.has(null, 'domain', term) ||
      this.has(null, 'range', term) ||
      this.graph.contains(null, RDF.type, term)
    );
  }

  classes(): Term[] {
    const used = [
      ...this.#endsOf(CLASS_LINKS),
      ...this.objects(null, 'domain', this.asserted),
      ...this.objects(null, 'range', this.asserted),
      ...Array.from(this.asserted.find(null, RDF.type), ({ object }) => object),
    ];
    return distinct([...this.declared(...CLASS_TYPES), ...used]).filter(
      (term) => this.#isOwn(term) && !this.isTop(term) && !this.isBottom(term) && !this.isDatatype(term),
    );
  }

  isProperty(term: Term): boolean {
    if (!isNamed(term)) return false;
    return (
      this.hasType(term, ...PROPERTY_TYPES) ||
      PROPERTY_LINKS.some((link) => this.has(term, link) || this.has(null, link, term)) ||
      this.has(term, 'domain') ||
      this.has(term, 'range') ||
      this.has(null, 'onProperty', term)
    );
  }

  properties(): Term[] {
    const used = [
      ...this.#endsOf(PROPERTY_LINKS),
      ...this.subjects('domain', null, this.asserted),
      ...this.subjects('range', null, this.asserted),
      ...this.objects(null, 'onProperty', this.asserted),
    ];
    return distinct([...this.declared(...PROPERTY_TYPES), ...used]).filter(
      (term) => isNamed(term) && this.#isOwn(term),
    );
  }

  isIndividual(term: Term): boolean {
    return isResource(term) && this.typesOf(term).some((type) => this.#makesIndividual(term, type));
  }

  individuals(): Term[] {
    const typings = [...this.graph.find(null, RDF.type)].filter((t) => this.#makesIndividual(t.subject, t.object));
    return distinct(typings.map(({ subject }) => subject)).filter((term) => this.#isOwn(term));
  }

  #makesIndividual(term: Term, type: Term): boolean {
    if (!isBuiltIn(type)) return isResource(type);
    return (this.isTop(type) || OWL.NamedIndividual.equals(type)) && this.asserted.contains(term, RDF.type, type);
  }

  #endsOf(links: readonly Construct[]): Term[] {
    const triples = this.termsFor(...links).flatMap((link) => [...this.asserted.find(null, link)]);
    return triples.flatMap(({ subject, object }) => [subject, object]);
  }

  #isOwn(term: Term): boolean {
    return isBuiltIn(term) ? this.asserted.contains(term, RDF.type) : isResource(term);
  }
}
