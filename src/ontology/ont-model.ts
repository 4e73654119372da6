import type { Term } from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { ModelError } from '../model/errors.js';
import { type ResourceInput, resourceTerm, type ValueInput } from '../model/inputs.js';
import type { ListVocabulary } from '../model/list.js';
import type { ModelOptions } from '../model/model.js';
import type { View } from '../model/personality.js';
import { RDF } from '../model/vocabulary.js';
import { createReasoner } from '../reasoner/registry.js';
import type { GenericRuleReasoner } from '../reasoner/rule-reasoner.js';
import { PonensError } from '../terms/errors.js';
import { formatTerm } from '../terms/format.js';
import { blankNode } from '../terms/term.js';
import { ComplementClass, DataRange, EnumeratedClass, IntersectionClass, UnionClass } from './class-expressions.js';
import type { OntDocumentManager } from './document-manager.js';
import { ImportingModel } from './importing-model.js';
import { AllDifferent, Individual } from './individual.js';
import { isNamed, Language, OBJECT_PROPERTY_TYPES } from './language.js';
import { OntClass } from './ont-class.js';
import { AnnotationProperty, DatatypeProperty, ObjectProperty, OntProperty } from './ont-property.js';
import { OntResource } from './ont-resource.js';
import { Ontology } from './ontology.js';
import { ontologyPersonality } from './personality.js';
import { type Construct, type Profile, type ProfileName, PROFILES } from './profile.js';
import {
  AllValuesFromRestriction,
  AT_LEAST,
  AT_MOST,
  type Bound,
  cardinalityLiteral,
  CardinalityRestriction,
  EXACTLY,
  HasValueRestriction,
  MaxCardinalityRestriction,
  MinCardinalityRestriction,
  Restriction,
  SomeValuesFromRestriction,
} from './restrictions.js';
import { Taxonomy } from './taxonomy.js';

export interface OntModelOptions extends ModelOptions {
  /** The ontology language. By default `owl`. */
  readonly profile?: ProfileName | Profile;
  /** A reasoner, or the name of a built-in one such as `rdfs`. By default none. */
  readonly reasoner?: GenericRuleReasoner | string;
  readonly documentManager?: OntDocumentManager;
}

type Maker<V> = new (term: never, model: OntModel) => V;
type Parts = (node: Term) => Partial<Record<Construct, ValueInput>>;
/** The values that count, if not all do, are those in the class or datatype `onClass`. */
type Count = [property: ResourceInput, cardinality: number, onClass?: ResourceInput];

/**
 * A model with classes, properties and individuals. It reads its base graph, the imports and what the reasoner
 * infers from them, and writes to the base graph only.
 *
 * ```ts
 * const model = await new OntModel(undefined, { reasoner: 'owl-micro' }).read('wine.owl');
 * for (const root of model.listHierarchyRootClasses()) console.log(root.localName);
 * ```
 *
 * A `create…` method given no IRI makes a blank node. A `get…` method gives undefined if the model has no such thing.
 */
export class OntModel extends ImportingModel {
  readonly profile: Profile;
  /** @internal */
  readonly language: Language;
  /** @internal */
  readonly classes: Taxonomy;
  /** @internal */
  readonly properties: Taxonomy;

  constructor(base: Graph = new MemoryGraph(), options: OntModelOptions = {}) {
    const { profile = 'owl', reasoner, documentManager, personality = ontologyPersonality, hideReification } = options;
    if (typeof profile === 'string' && !Object.hasOwn(PROFILES, profile)) {
      const hint = `the profiles are ${Object.keys(PROFILES).join(', ')}`;
      throw new PonensError('unknown-profile', `there is no ontology profile "${profile}"`, { hint });
    }
    const chosen = typeof reasoner === 'string' ? createReasoner(reasoner) : reasoner;
    super(base, chosen, documentManager, { personality, hideReification });
    this.profile = typeof profile === 'string' ? PROFILES[profile] : profile;
    this.language = new Language(this.profile, this.graph, this.unionModel.graph);
    this.classes = Taxonomy.ofClasses(this.language);
    this.properties = Taxonomy.ofProperties(this.language);
  }

  /** @internal */
  override get listVocabulary(): ListVocabulary {
    return this.profile as ListVocabulary;
  }

  /** @internal The results of `query` and the set operations keep the ontology's views. */
  protected override viewOf(graph: Graph): OntModel {
    return new OntModel(graph, { profile: this.profile, personality: this.personality });
  }

  /** The resource, whether or not any statement mentions it. */
  getOntResource(resource: ResourceInput): OntResource {
    return new OntResource(resourceTerm(resource), this);
  }

  getOntology(iri: ResourceInput): Ontology | undefined {
    return this.#get(Ontology, iri);
  }

  getOntClass(iri: ResourceInput): OntClass | undefined {
    return this.#get(OntClass, iri);
  }

  getIndividual(iri: ResourceInput): Individual | undefined {
    return this.#get(Individual, iri);
  }

  getOntProperty(iri: ResourceInput): OntProperty | undefined {
    return this.#get(OntProperty, iri);
  }

  getObjectProperty(iri: ResourceInput): ObjectProperty | undefined {
    return this.#get(ObjectProperty, iri);
  }

  getDatatypeProperty(iri: ResourceInput): DatatypeProperty | undefined {
    return this.#get(DatatypeProperty, iri);
  }

  getAnnotationProperty(iri: ResourceInput): AnnotationProperty | undefined {
    return this.#get(AnnotationProperty, iri);
  }

  listOntologies(): Ontology[] {
    return this.#list(Ontology, this.language.declared('Ontology'));
  }

  /** Named and anonymous classes, declared or only used as such, without the language's own. */
  listClasses(): OntClass[] {
    return this.#list(OntClass, this.language.classes());
  }

  listNamedClasses(): OntClass[] {
    return this.#list(OntClass, this.language.classes().filter(isNamed));
  }

  /** The named classes that have no named superclass. */
  listHierarchyRootClasses(): OntClass[] {
    return this.listNamedClasses().filter((each) => each.isHierarchyRoot);
  }

  listRestrictions(): Restriction[] {
    return this.#list(Restriction, this.language.declared('Restriction'));
  }

  listIndividuals(): Individual[] {
    return this.#list(Individual, this.language.individuals());
  }

  listAllDifferent(): AllDifferent[] {
    return this.#list(AllDifferent, this.language.declared('AllDifferent'));
  }

  /** Properties of every kind, declared or only described, without the language's own. */
  listOntProperties(): OntProperty[] {
    return this.#list(OntProperty, this.language.properties());
  }

  listObjectProperties(): ObjectProperty[] {
    return this.#list(ObjectProperty, this.language.declared(...OBJECT_PROPERTY_TYPES).filter(isNamed));
  }

  listDatatypeProperties(): DatatypeProperty[] {
    return this.#list(DatatypeProperty, this.language.declared('DatatypeProperty').filter(isNamed));
  }

  listAnnotationProperties(): AnnotationProperty[] {
    return this.#list(AnnotationProperty, this.language.declared('AnnotationProperty').filter(isNamed));
  }

  createOntology(iri?: ResourceInput): Ontology {
    return this.#create(Ontology, 'Ontology', iri);
  }

  createClass(iri?: ResourceInput): OntClass {
    return this.#create(OntClass, 'Class', iri);
  }

  /** Without a class, an `owl:Thing`. */
  createIndividual(iri?: ResourceInput, type?: ResourceInput): Individual {
    if (type === undefined) return this.#create(Individual, 'Thing', iri);
    return this.wrapIndividual(iri ?? blankNode()).addRDFType(type);
  }

  createAllDifferent(members: Iterable<ResourceInput> = []): AllDifferent {
    return this.#create(AllDifferent, 'AllDifferent', undefined, () => ({ distinctMembers: this.#listOf(members) }));
  }

  createOntProperty(iri: ResourceInput): OntProperty {
    return this.#create(OntProperty, 'Property', this.wrapProperty(iri));
  }

  createObjectProperty(iri: ResourceInput): ObjectProperty {
    return this.#create(ObjectProperty, 'ObjectProperty', this.wrapProperty(iri));
  }

  createDatatypeProperty(iri: ResourceInput): DatatypeProperty {
    return this.#create(DatatypeProperty, 'DatatypeProperty', this.wrapProperty(iri));
  }

  createAnnotationProperty(iri: ResourceInput): AnnotationProperty {
    return this.#create(AnnotationProperty, 'AnnotationProperty', this.wrapProperty(iri));
  }

  createUnionClass(operands: Iterable<ResourceInput>, iri?: ResourceInput): UnionClass {
    return this.#create(UnionClass, 'Class', iri, () => ({ unionOf: this.#listOf(operands) }));
  }

  createIntersectionClass(operands: Iterable<ResourceInput>, iri?: ResourceInput): IntersectionClass {
    return this.#create(IntersectionClass, 'Class', iri, () => ({ intersectionOf: this.#listOf(operands) }));
  }

  createComplementClass(operand: ResourceInput, iri?: ResourceInput): ComplementClass {
    return this.#create(ComplementClass, 'Class', iri, () => ({ complementOf: resourceTerm(operand) }));
  }

  createEnumeratedClass(members: Iterable<ResourceInput>, iri?: ResourceInput): EnumeratedClass {
    return this.#create(EnumeratedClass, 'Class', iri, () => ({ oneOf: this.#listOf(members) }));
  }

  createDataRange(values: Iterable<ValueInput>): DataRange {
    return this.#create(DataRange, 'DataRange', undefined, () => ({ oneOf: this.createList(values) }));
  }

  createAllValuesFromRestriction(property: ResourceInput, range: ResourceInput): AllValuesFromRestriction {
    return this.#restrict(AllValuesFromRestriction, property, () => ({ allValuesFrom: resourceTerm(range) }));
  }

  createSomeValuesFromRestriction(property: ResourceInput, range: ResourceInput): SomeValuesFromRestriction {
    return this.#restrict(SomeValuesFromRestriction, property, () => ({ someValuesFrom: resourceTerm(range) }));
  }

  createHasValueRestriction(property: ResourceInput, value: ValueInput): HasValueRestriction {
    return this.#restrict(HasValueRestriction, property, () => ({ hasValue: value }));
  }

  createCardinalityRestriction(...count: Count): CardinalityRestriction {
    return this.#count(CardinalityRestriction, EXACTLY, count);
  }

  createMinCardinalityRestriction(...count: Count): MinCardinalityRestriction {
    return this.#count(MinCardinalityRestriction, AT_LEAST, count);
  }

  createMaxCardinalityRestriction(...count: Count): MaxCardinalityRestriction {
    return this.#count(MaxCardinalityRestriction, AT_MOST, count);
  }

  /** @internal The view without a check, for a term whose place in a statement shows what it is. */
  wrapClass(resource: ResourceInput): OntClass {
    return new OntClass(resourceTerm(resource), this);
  }

  /** @internal As `wrapClass`. */
  wrapIndividual(resource: ResourceInput): Individual {
    return new Individual(resourceTerm(resource), this);
  }

  /** @internal As `wrapClass`. */
  wrapProperty(resource: ResourceInput): OntProperty {
    const term = resourceTerm(resource);
    if (isNamed(term)) return new OntProperty(term, this);
    throw new ModelError('wrong-view', term, `cannot see ${formatTerm(term)} as OntProperty: it has no IRI`);
  }

  #get<V extends OntResource>(view: View<V>, iri: ResourceInput): V | undefined {
    const resource = this.getResource(iri);
    return resource.canAs(view) ? resource.as(view) : undefined;
  }

  #list<V>(view: Maker<V>, terms: readonly Term[]): V[] {
    return terms.map((term) => new view(term as never, this));
  }

  #listOf(members: Iterable<ResourceInput>): Term {
    return this.createList(Array.from(members, resourceTerm)).term;
  }

  #create<V>(view: Maker<V>, type: Construct, iri: ResourceInput | undefined, parts: Parts = () => ({})): V {
    const node = resourceTerm(iri ?? blankNode());
    this.transaction(() => {
      this.add(node, RDF.type, this.language.termFor(type, node));
      for (const [construct, value] of Object.entries(parts(node))) {
        this.add(node, this.language.termFor(construct as Construct, node), value);
      }
    });
    return new view(node as never, this);
  }

  #restrict<V>(view: Maker<V>, property: ResourceInput, parts: Parts): V {
    const onProperty = this.wrapProperty(property).term;
    return this.#create(view, 'Restriction', undefined, (node) => ({ onProperty, ...parts(node) }));
  }

  #count<V>(view: Maker<V>, [plain, qualified]: Bound, [property, cardinality, onClass]: Count): V {
    return this.#restrict(view, property, (node) => {
      const bound = cardinalityLiteral(cardinality, node);
      if (onClass === undefined) return { [plain]: bound };
      const range = resourceTerm(onClass);
      const isData = this.profile.onDataRange && this.language.isDatatype(range);
      return { [qualified]: bound, [isData ? 'onDataRange' : 'onClass']: range };
    });
  }
}
