import type { Term } from '@rdfjs/types';
import { type ResourceInput, resourceTerm } from '../model/inputs.js';
import type { Model } from '../model/model.js';
import { termKey } from '../terms/format.js';
import type { Individual } from './individual.js';
import { distinct, isNamed } from './language.js';
import type { OntProperty } from './ont-property.js';
import { languageOf, OntResource } from './ont-resource.js';
import type { HierarchyOptions } from './taxonomy.js';

/**
 * A class, named or anonymous. Its hierarchy is transitive with or without a reasoner. Superclasses and subclasses
 * are strict: the class, its equivalents, `owl:Thing` and `owl:Nothing` are never among them.
 */
export class OntClass extends OntResource {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).isClass(term);
  }

  listSuperClasses(options?: HierarchyOptions): OntClass[] {
    return this.#classes(this.model.classes.above(this.term, options));
  }

  hasSuperClass(other: ResourceInput, options?: HierarchyOptions): boolean {
    const term = resourceTerm(other);
    const { language } = this.model;
    if (!language.isTop(term)) return this.listSuperClasses(options).some((above) => above.equals(term));
    return !language.isTop(this.term) && (!options?.direct || this.listSuperClasses(options).length === 0);
  }

  addSuperClass(other: ResourceInput): this {
    return this.link('subClassOf', other);
  }

  /** Replaces the asserted superclasses. */
  setSuperClass(other: ResourceInput): this {
    return this.setValue('subClassOf', resourceTerm(other));
  }

  removeSuperClass(other: ResourceInput): this {
    return this.removeValue('subClassOf', resourceTerm(other));
  }

  listSubClasses(options: HierarchyOptions = {}): OntClass[] {
    const { language, classes } = this.model;
    if (!language.isTop(this.term)) return this.#classes(classes.below(this.term, options));
    const all = this.#classes(language.classes().filter((term) => !options.named || isNamed(term)));
    return options.direct ? all.filter((each) => each.hasSuperClass(this.term, options)) : all;
  }

  hasSubClass(other: ResourceInput, options?: HierarchyOptions): boolean {
    return this.model.wrapClass(other).hasSuperClass(this.term, options);
  }

  addSubClass(other: ResourceInput): this {
    this.model.wrapClass(other).addSuperClass(this.term);
    return this;
  }

  removeSubClass(other: ResourceInput): this {
    this.model.wrapClass(other).removeSuperClass(this.term);
    return this;
  }

  /** Whether it has no named superclass. */
  get isHierarchyRoot(): boolean {
    return this.hasSuperClass(this.model.profile.Thing!, { direct: true, named: true });
  }

  /** The other classes that are stated to be equivalent or are on a subclass cycle with this one. */
  listEquivalentClasses(): OntClass[] {
    return this.#classes(this.model.classes.equivalents(this.term));
  }

  hasEquivalentClass(other: ResourceInput): boolean {
    return this.listEquivalentClasses().some((equivalent) => equivalent.equals(resourceTerm(other)));
  }

  addEquivalentClass(other: ResourceInput): this {
    return this.link('equivalentClass', other);
  }

  removeEquivalentClass(other: ResourceInput): this {
    return this.unlinkBothWays('equivalentClass', other);
  }

  /** Whichever way round it is stated. */
  listDisjointWith(): OntClass[] {
    return this.#classes(this.model.language.partners(this.term, 'disjointWith'));
  }

  /** Whether it, or a class above it, is stated to be disjoint with the other or a class above that. */
  isDisjointWith(other: ResourceInput): boolean {
    const { language, classes } = this.model;
    const theirs = new Set(classes.from([resourceTerm(other)]).map(termKey));
    const excluded = classes.from([this.term]).flatMap((ours) => language.partners(ours, 'disjointWith'));
    return excluded.some((term) => theirs.has(termKey(term)));
  }

  addDisjointWith(other: ResourceInput): this {
    return this.link('disjointWith', other);
  }

  removeDisjointWith(other: ResourceInput): this {
    return this.unlinkBothWays('disjointWith', other);
  }

  /** The members of this class and of those below it; with `direct`, those that are in no class below it. */
  listInstances(options: HierarchyOptions = {}): Individual[] {
    const { language, classes } = this.model;
    const isTop = language.isTop(this.term);
    const terms = isTop ? language.individuals() : language.instancesOf(classes.hierarchy.closureDown([this.term]));
    const all = terms.map((term) => this.model.wrapIndividual(term));
    return options.direct ? all.filter((individual) => individual.hasOntClass(this.term, options)) : all;
  }

  /** Without an IRI, a blank node. */
  createIndividual(iri?: ResourceInput): Individual {
    return this.model.createIndividual(iri, this.term);
  }

  /**
   * The properties that members are expected to have: those with a domain, each of whose domains covers this class.
   * With `direct`, only those that no named superclass has too.
   */
  listDeclaredProperties({ direct }: Pick<HierarchyOptions, 'direct'> = {}): OntProperty[] {
    const { language, classes, properties } = this.model;
    const declaredFor = (term: Term): Term[] => {
      const covering = classes.from([term]);
      const keys = new Set(covering.map(termKey));
      const stated = distinct(covering.flatMap((domain) => language.subjects('domain', domain))).filter(isNamed);
      return properties.hierarchy.closureDown(stated).filter((property) =>
        properties
          .from([property])
          .flatMap((above) => language.objects(above, 'domain'))
          .every((domain) => language.isTop(domain) || keys.has(termKey(domain))),
      );
    };
    const parents = direct ? classes.above(this.term, { direct, named: true }) : [];
    const inherited = new Set(parents.flatMap(declaredFor).map(termKey));
    const own = declaredFor(this.term).filter((property) => !inherited.has(termKey(property)));
    return own.map((property) => this.model.wrapProperty(property));
  }

  #classes(terms: readonly Term[]): OntClass[] {
    return terms.map((term) => this.model.wrapClass(term));
  }
}
