import type { NamedNode, Term } from '@rdfjs/types';
import { type ResourceInput, resourceTerm } from '../model/inputs.js';
import type { Model } from '../model/model.js';
import { RDF } from '../model/vocabulary.js';
import { distinct, isNamed, OBJECT_PROPERTY_TYPES } from './language.js';
import type { OntClass } from './ont-class.js';
import { languageOf, OntResource } from './ont-resource.js';
import type { Construct } from './profile.js';
import type { HierarchyOptions } from './taxonomy.js';

type Directness = Pick<HierarchyOptions, 'direct'>;

/** A property with its hierarchy, which works as that of `OntClass` does. It can be the predicate of a statement. */
export class OntProperty extends OntResource {
  declare readonly term: NamedNode;

  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).isProperty(term);
  }

  override get termType(): 'NamedNode' {
    return 'NamedNode';
  }

  override get iri(): string {
    return this.value;
  }

  listSuperProperties(options?: Directness): OntProperty[] {
    return this.#properties(this.model.properties.above(this.term, options));
  }

  hasSuperProperty(other: ResourceInput, options?: Directness): boolean {
    return this.listSuperProperties(options).some((above) => above.equals(resourceTerm(other)));
  }

  addSuperProperty(other: ResourceInput): this {
    return this.link('subPropertyOf', other);
  }

  /** Replaces the asserted superproperties. */
  setSuperProperty(other: ResourceInput): this {
    return this.setValue('subPropertyOf', resourceTerm(other));
  }

  removeSuperProperty(other: ResourceInput): this {
    return this.removeValue('subPropertyOf', resourceTerm(other));
  }

  listSubProperties(options?: Directness): OntProperty[] {
    return this.#properties(this.model.properties.below(this.term, options));
  }

  hasSubProperty(other: ResourceInput, options?: Directness): boolean {
    return this.model.wrapProperty(other).hasSuperProperty(this.term, options);
  }

  addSubProperty(other: ResourceInput): this {
    this.model.wrapProperty(other).addSuperProperty(this.term);
    return this;
  }

  removeSubProperty(other: ResourceInput): this {
    this.model.wrapProperty(other).removeSuperProperty(this.term);
    return this;
  }

  listEquivalentProperties(): OntProperty[] {
    return this.#properties(this.model.properties.equivalents(this.term));
  }

  hasEquivalentProperty(other: ResourceInput): boolean {
    return this.listEquivalentProperties().some((equivalent) => equivalent.equals(resourceTerm(other)));
  }

  addEquivalentProperty(other: ResourceInput): this {
    return this.link('equivalentProperty', other);
  }

  removeEquivalentProperty(other: ResourceInput): this {
    return this.unlinkBothWays('equivalentProperty', other);
  }

  /** Whichever way round it is stated. */
  listInverses(): OntProperty[] {
    return this.#properties(this.model.language.partners(this.term, 'inverseOf').filter(isNamed));
  }

  addInverseOf(other: ResourceInput): this {
    return this.link('inverseOf', other);
  }

  removeInverseOf(other: ResourceInput): this {
    return this.unlinkBothWays('inverseOf', other);
  }

  /** A subject of the property is in all of these. */
  listDomains(): OntClass[] {
    return this.resources('domain').map((term) => this.model.wrapClass(term));
  }

  addDomain(domain: ResourceInput): this {
    return this.link('domain', domain);
  }

  setDomain(domain: ResourceInput): this {
    return this.setValue('domain', resourceTerm(domain));
  }

  removeDomain(domain: ResourceInput): this {
    return this.removeValue('domain', resourceTerm(domain));
  }

  /** Classes, datatypes or data ranges. A value of the property is in all of these. */
  listRanges(): OntResource[] {
    return this.resources('range').map((term) => this.model.getOntResource(term));
  }

  addRange(range: ResourceInput): this {
    return this.link('range', range);
  }

  setRange(range: ResourceInput): this {
    return this.setValue('range', resourceTerm(range));
  }

  removeRange(range: ResourceInput): this {
    return this.removeValue('range', resourceTerm(range));
  }

  /** The named classes whose `listDeclaredProperties` has this property. */
  listDeclaringClasses(options?: Directness): OntClass[] {
    const { language, classes, properties } = this.model;
    const domains = distinct(properties.from([this.term]).flatMap((above) => language.objects(above, 'domain')));
    return classes.hierarchy
      .closureDown(domains.filter((domain) => !language.isTop(domain)))
      .filter(isNamed)
      .map((term) => this.model.wrapClass(term))
      .filter((each) => each.listDeclaredProperties(options).some((property) => this.equals(property)));
  }

  get isFunctional(): boolean {
    return this.model.language.hasType(this.term, 'FunctionalProperty');
  }

  setFunctional(functional = true): this {
    return this.setCharacteristic('FunctionalProperty', functional);
  }

  /** @internal */
  protected setCharacteristic(construct: Construct, present: boolean): this {
    const type = this.model.language.termFor(construct, this.term);
    return present ? this.addProperty(RDF.type, type) : this.removeAll(RDF.type, type);
  }

  #properties(terms: readonly Term[]): OntProperty[] {
    return terms.map((term) => this.model.wrapProperty(term));
  }
}

/** A property whose values are individuals. */
export class ObjectProperty extends OntProperty {
  static override canWrap(term: Term, model: Model): boolean {
    return isNamed(term) && languageOf(model).hasType(term, ...OBJECT_PROPERTY_TYPES);
  }

  get isTransitive(): boolean {
    return this.model.language.hasType(this.term, 'TransitiveProperty');
  }

  setTransitive(transitive = true): this {
    return this.setCharacteristic('TransitiveProperty', transitive);
  }

  get isSymmetric(): boolean {
    return this.model.language.hasType(this.term, 'SymmetricProperty');
  }

  setSymmetric(symmetric = true): this {
    return this.setCharacteristic('SymmetricProperty', symmetric);
  }

  get isInverseFunctional(): boolean {
    return this.model.language.hasType(this.term, 'InverseFunctionalProperty');
  }

  setInverseFunctional(inverseFunctional = true): this {
    return this.setCharacteristic('InverseFunctionalProperty', inverseFunctional);
  }
}

/** A property whose values are literals. */
export class DatatypeProperty extends OntProperty {
  static override canWrap(term: Term, model: Model): boolean {
    return isNamed(term) && languageOf(model).hasType(term, 'DatatypeProperty');
  }
}

const BUILT_IN_ANNOTATIONS: readonly Construct[] = ['label', 'comment', 'seeAlso', 'isDefinedBy', 'versionInfo'];

/** A property that carries no logical meaning, such as `rdfs:label`. */
export class AnnotationProperty extends OntProperty {
  static override canWrap(term: Term, model: Model): boolean {
    const language = languageOf(model);
    const isBuiltIn = language.termsFor(...BUILT_IN_ANNOTATIONS).some((builtIn) => builtIn.equals(term));
    return isBuiltIn || (isNamed(term) && language.hasType(term, 'AnnotationProperty'));
  }
}
