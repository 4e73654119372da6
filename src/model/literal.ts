/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type */
import type { Literal as LiteralTerm, NamedNode, Term } from '@rdfjs/types';
import { PonensError } from '../terms/errors.js';
import { asJsValue, type JsTypes, type JsValue, toJsValue } from '../terms/js-values.js';
import { isWellFormed, sameValue } from '../terms/values.js';
import { ModelError } from './errors.js';
import { type ValueInput, valueTerm } from './inputs.js';
import type { Model } from './model.js';
import { EnhancedNode, inherit } from './node.js';

export interface Literal extends EnhancedNode<LiteralTerm> {}

/**
 * A literal in a model, and an RDF/JS literal: `value` is its lexical form.
 *
 * The conversions never round. They throw `wrong-datatype`, `ill-formed-literal` or `precision-loss` instead.
 */
export class Literal implements LiteralTerm {
  declare readonly term: LiteralTerm;
  declare readonly model: Model;

  static {
    inherit(this, EnhancedNode);
  }

  constructor(term: LiteralTerm, model: Model) {
    this.term = term;
    this.model = model;
  }

  static canWrap(term: Term, _model: Model): boolean {
    return term.termType === 'Literal';
  }

  get datatype(): NamedNode {
    return this.term.datatype;
  }

  /** The language tag, or the empty string. */
  get language(): string {
    return this.term.language;
  }

  get direction(): LiteralTerm['direction'] {
    return this.term.direction;
  }

  /** Whether the lexical form is one that the datatype allows. */
  isWellFormed(): boolean {
    return isWellFormed(this.term);
  }

  /** Whether a search for one would find the other. `equals` goes by term. */
  sameValueAs(other: ValueInput): boolean {
    const term = valueTerm(other);
    return term.termType === 'Literal' && sameValue(this.term, term);
  }

  /** The JavaScript value that suits the datatype, or this literal if none holds all of it. */
  getValue(): JsValue | Literal {
    const value = toJsValue(this.term);
    return value === this.term ? this : (value as JsValue);
  }

  getNumber(): number {
    return this.convert('number');
  }

  getBigInt(): bigint {
    return this.convert('bigint');
  }

  getBoolean(): boolean {
    return this.convert('boolean');
  }

  /** An `xsd:dateTime`, or the start of an `xsd:date`. A missing time zone is taken as UTC. */
  getDate(): Date {
    return this.convert('date');
  }

  private convert<Type extends keyof JsTypes>(type: Type): JsTypes[Type] {
    try {
      return asJsValue(this.term, type);
    } catch (error) {
      throw error instanceof PonensError
        ? new ModelError(error.code, this.term, error.message, { hint: error.hint })
        : error;
    }
  }
}
