import type { Literal, Term } from '@rdfjs/types';
import { ModelError } from '../model/errors.js';
import { type ResourceInput, resourceTerm, type ValueInput } from '../model/inputs.js';
import type { Model } from '../model/model.js';
import type { RDFNode } from '../model/node.js';
import { XSD } from '../model/vocabulary.js';
import { formatTerm } from '../terms/format.js';
import { literal } from '../terms/term.js';
import { OntClass } from './ont-class.js';
import type { OntProperty } from './ont-property.js';
import { languageOf, type OntResource } from './ont-resource.js';
import type { Construct } from './profile.js';

/** The construct for a bound on all values, and the one for a bound on the values in a class. */
export type Bound = readonly [plain: Construct, qualified: Construct];

export const EXACTLY: Bound = ['cardinality', 'qualifiedCardinality'];
export const AT_LEAST: Bound = ['minCardinality', 'minQualifiedCardinality'];
export const AT_MOST: Bound = ['maxCardinality', 'maxQualifiedCardinality'];

function restricts(term: Term, model: Model, ...constructs: Construct[]): boolean {
  return Restriction.canWrap(term, model) && constructs.some((construct) => languageOf(model).has(term, construct));
}

/** The class of the things whose values of one property meet a condition. */
export class Restriction extends OntClass {
  static override canWrap(term: Term, model: Model): boolean {
    return languageOf(model).hasType(term, 'Restriction') || languageOf(model).has(term, 'onProperty');
  }

  get onProperty(): OntProperty {
    return this.model.wrapProperty(this.required('onProperty'));
  }

  setOnProperty(property: ResourceInput): this {
    return this.setValue('onProperty', this.model.wrapProperty(property).term);
  }
}

export class AllValuesFromRestriction extends Restriction {
  static override canWrap(term: Term, model: Model): boolean {
    return restricts(term, model, 'allValuesFrom');
  }

  /** A class, a datatype or a data range. */
  get allValuesFrom(): OntResource {
    return this.model.getOntResource(this.required('allValuesFrom'));
  }

  setAllValuesFrom(range: ResourceInput): this {
    return this.setValue('allValuesFrom', resourceTerm(range));
  }
}

export class SomeValuesFromRestriction extends Restriction {
  static override canWrap(term: Term, model: Model): boolean {
    return restricts(term, model, 'someValuesFrom');
  }

  /** A class, a datatype or a data range. */
  get someValuesFrom(): OntResource {
    return this.model.getOntResource(this.required('someValuesFrom'));
  }

  setSomeValuesFrom(range: ResourceInput): this {
    return this.setValue('someValuesFrom', resourceTerm(range));
  }
}

export class HasValueRestriction extends Restriction {
  static override canWrap(term: Term, model: Model): boolean {
    return restricts(term, model, 'hasValue');
  }

  get hasValue(): RDFNode {
    return this.model.getNode(this.required('hasValue'));
  }

  setHasValue(value: ValueInput): this {
    return this.setValue('hasValue', value);
  }
}

/** An exact, least or greatest number of values. */
export abstract class CountingRestriction extends Restriction {
  /** @internal */
  protected abstract get bound(): Bound;

  get cardinality(): number {
    const term = this.required(this.#construct());
    if (term.termType === 'Literal' && /^\s*\+?\d+(\.0*)?\s*$/.test(term.value)) return Number(term.value);
    throw badCardinality(this.term, formatTerm(term, this.model.prefixes));
  }

  setCardinality(cardinality: number): this {
    return this.setValue(this.#construct(), cardinalityLiteral(cardinality, this.term));
  }

  /** If the restriction is qualified, the class or datatype of the values that count. */
  get onClass(): OntResource | undefined {
    const [range] = [...this.resources('onClass'), ...this.resources('onDataRange')];
    return range && this.model.getOntResource(range);
  }

  #construct(): Construct {
    const [plain, qualified] = this.bound;
    return this.model.language.has(this.term, qualified) ? qualified : plain;
  }
}

export class CardinalityRestriction extends CountingRestriction {
  static override canWrap(term: Term, model: Model): boolean {
    return restricts(term, model, ...EXACTLY);
  }

  /** @internal */
  protected get bound(): Bound {
    return EXACTLY;
  }
}

export class MinCardinalityRestriction extends CountingRestriction {
  static override canWrap(term: Term, model: Model): boolean {
    return restricts(term, model, ...AT_LEAST);
  }

  /** @internal */
  protected get bound(): Bound {
    return AT_LEAST;
  }
}

export class MaxCardinalityRestriction extends CountingRestriction {
  static override canWrap(term: Term, model: Model): boolean {
    return restricts(term, model, ...AT_MOST);
  }

  /** @internal */
  protected get bound(): Bound {
    return AT_MOST;
  }
}

export function cardinalityLiteral(cardinality: number, restriction: Term): Literal {
  if (!Number.isSafeInteger(cardinality) || cardinality < 0) throw badCardinality(restriction, String(cardinality));
  return literal(String(cardinality), XSD.nonNegativeInteger);
}

function badCardinality(restriction: Term, shown: string): ModelError {
  const message = `the cardinality of ${formatTerm(restriction)} must be a non-negative integer, not ${shown}`;
  return new ModelError('bad-cardinality', restriction, message);
}
