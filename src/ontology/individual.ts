import type { Term } from '@rdfjs/types';
import { type ResourceInput, resourceTerm } from '../model/inputs.js';
import type { Model } from '../model/model.js';
import { isBuiltIn } from './language.js';
import type { OntClass } from './ont-class.js';
import { languageOf, OntResource } from './ont-resource.js';
import type { HierarchyOptions } from './taxonomy.js';

/** A member of one of the ontology's classes, or of `owl:Thing`. */
export class Individual extends OntResource {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).isIndividual(term);
  }

  /** Its types and the classes above them, with or without a reasoner, apart from the language's own classes. */
  listOntClasses(options?: HierarchyOptions): OntClass[] {
    const { language, classes } = this.model;
    const types = language.typesOf(this.term).filter((type) => !isBuiltIn(type));
    return classes.from(types, options).map((type) => this.model.wrapClass(type));
  }

  hasOntClass(type: ResourceInput, options: HierarchyOptions = {}): boolean {
    const term = resourceTerm(type);
    const classes = this.listOntClasses(options);
    if (this.model.language.isTop(term)) return !options.direct || classes.length === 0;
    return classes.some((each) => each.equals(term));
  }

  addOntClass(type: ResourceInput): this {
    return this.addRDFType(type);
  }

  removeOntClass(type: ResourceInput): this {
    return this.removeRDFType(type);
  }
}

/** Says that its members are all different individuals. */
export class AllDifferent extends OntResource {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).hasType(term, 'AllDifferent');
  }

  listDistinctMembers(): Individual[] {
    return Array.from(this.listOf('distinctMembers'), ({ term }) => this.model.wrapIndividual(term));
  }

  addDistinctMember(member: ResourceInput): this {
    return this.addToList('distinctMembers', resourceTerm(member));
  }

  removeDistinctMember(member: ResourceInput): this {
    return this.removeFromList('distinctMembers', resourceTerm(member));
  }
}
