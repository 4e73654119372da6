import type { Term } from '@rdfjs/types';
import { type ResourceInput, resourceTerm, type ValueInput } from '../model/inputs.js';
import { Literal } from '../model/literal.js';
import type { Model } from '../model/model.js';
import type { Individual } from './individual.js';
import { OntClass } from './ont-class.js';
import { languageOf, OntResource } from './ont-resource.js';

/** A union or an intersection. */
export abstract class BooleanClass extends OntClass {
  /** @internal */
  protected abstract get operator(): 'unionOf' | 'intersectionOf';

  listOperands(): OntClass[] {
    return Array.from(this.listOf(this.operator), ({ term }) => this.model.wrapClass(term));
  }

  addOperand(operand: ResourceInput): this {
    return this.addToList(this.operator, resourceTerm(operand));
  }

  removeOperand(operand: ResourceInput): this {
    return this.removeFromList(this.operator, resourceTerm(operand));
  }
}

export class UnionClass extends BooleanClass {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).has(term, 'unionOf');
  }

  /** @internal */
  protected get operator(): 'unionOf' {
    return 'unionOf';
  }
}

export class IntersectionClass extends BooleanClass {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).has(term, 'intersectionOf');
  }

  /** @internal */
  protected get operator(): 'intersectionOf' {
    return 'intersectionOf';
  }
}

export class ComplementClass extends OntClass {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).has(term, 'complementOf');
  }

  get operand(): OntClass {
    return this.model.wrapClass(this.required('complementOf'));
  }

  setOperand(operand: ResourceInput): this {
    return this.setValue('complementOf', resourceTerm(operand));
  }
}

/** A class that is given by listing its members. */
export class EnumeratedClass extends OntClass {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).has(term, 'oneOf') && !languageOf(model).isDatatype(term);
  }

  listOneOf(): Individual[] {
    return Array.from(this.listOf('oneOf'), ({ term }) => this.model.wrapIndividual(term));
  }

  addOneOf(member: ResourceInput): this {
    return this.addToList('oneOf', resourceTerm(member));
  }

  removeOneOf(member: ResourceInput): this {
    return this.removeFromList('oneOf', resourceTerm(member));
  }
}

/** A datatype that is given by listing its values. */
export class DataRange extends OntResource {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).has(term, 'oneOf') && languageOf(model).isDatatype(term);
  }

  listOneOf(): Literal[] {
    return Array.from(this.listOf('oneOf'), (member) => member.as(Literal));
  }

  addOneOf(value: ValueInput): this {
    return this.addToList('oneOf', value);
  }

  removeOneOf(value: ValueInput): this {
    return this.removeFromList('oneOf', value);
  }
}
