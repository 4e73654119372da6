import type * as RDF from '@rdfjs/types';
import { asJsValue, fromJsValue, type JsValue, toJsValue, tryJsValue } from '../../terms/js-values.js';
import { literal, namedNode } from '../../terms/term.js';
import { datatypeIri, datatypeName, isDatatypeName, type NativeType, nativeTypeOf } from '../datatypes.js';
import type { Range } from '../definition.js';
import { Entity } from './entity.js';
import type { Objects } from './objects.js';

/** A literal of any datatype. One that no JavaScript value could hold exactly stays an RDF/JS literal. */
export type LiteralValue = JsValue | RDF.Literal;

/** Of the datatypes that could take a value, these are tried first. */
const PREFERRED = ['xsd:string', 'xsd:integer', 'xsd:decimal', 'xsd:double', 'xsd:dateTime'];

const preference = (name: string): number => (PREFERRED.includes(name) ? PREFERRED.indexOf(name) : PREFERRED.length);

/** Between the terms in a range and the values that its TypeScript type promises. */
export class Codec {
  readonly #datatypes: ReadonlyArray<{ readonly term: RDF.NamedNode; readonly native: NativeType }>;
  readonly #natives: ReadonlySet<NativeType>;
  readonly #classes: readonly string[];
  readonly #takesText: boolean;

  constructor(range: Range) {
    const names = range.flat();
    this.#datatypes = names
      .filter(isDatatypeName)
      .sort((a, b) => preference(a) - preference(b))
      .map((name) => ({ term: namedNode(datatypeIri(name)), native: nativeTypeOf(name) }));
    this.#natives = new Set(range.length === 0 ? ['any'] : this.#datatypes.map(({ native }) => native));
    this.#takesText = names.includes('xsd:string');
    this.#classes = names.filter((name) => !isDatatypeName(name));
  }

  /** A value of the wrong kind gets the term that suits it, and is left for the check of the range. */
  encode(value: unknown): RDF.Term {
    if (value instanceof Entity) return value.term;
    if (typeof value === 'object' && value !== null && 'termType' in value) return value as RDF.Term;
    if (typeof value === 'string' && this.#takesText) return literal(value);
    const native = value instanceof Date ? 'date' : typeof value;
    const refusals: unknown[] = [];
    for (const datatype of this.#datatypes) {
      if (datatype.native !== native) continue;
      try {
        return fromJsValue(value as JsValue, datatype.term);
      } catch (error) {
        refusals.push(error);
      }
    }
    if (refusals.length > 0 && !this.#natives.has('any')) throw refusals[0];
    return fromJsValue(value as JsValue);
  }

  decode(term: RDF.Term, objects: Objects): unknown {
    if (term.termType === 'Literal') return this.#decodeLiteral(term);
    if (term.termType !== 'NamedNode' && term.termType !== 'BlankNode') return term;
    const isText = term.termType === 'NamedNode' && this.#classes.length === 0 && this.#natives.has('string');
    return isText ? term.value : objects.wrapAs(term, this.#classes[0]);
  }

  #decodeLiteral(term: RDF.Literal): LiteralValue {
    const natives = this.#natives;
    if (term.language && (natives.has('literal') || natives.has('string') || natives.has('any'))) {
      return natives.has('literal') ? term : term.value;
    }
    if (natives.has('any')) return toJsValue(term);
    let own = nativeTypeOf(datatypeName(term.datatype.value));
    if ((own === 'number' || own === 'bigint') && !natives.has(own)) own = own === 'number' ? 'bigint' : 'number';
    if (own !== 'any' && own !== 'literal' && natives.has(own)) return asJsValue(term, own);
    // Where the range is only a hint, a date or a number is often written as text.
    for (const { term: datatype, native } of this.#datatypes) {
      const value =
        native === 'any' || native === 'literal' ? undefined : tryJsValue(literal(term.value, datatype), native);
      if (value !== undefined) return value;
    }
    return toJsValue(term);
  }
}
