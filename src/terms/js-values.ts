/** Literals to JavaScript values and back. Nothing here rounds: what would lose precision is refused. */
import type * as RDF from '@rdfjs/types';
import { PonensError } from './errors.js';
import { formatTerm } from './format.js';
import { XSD_NS } from './namespaces.js';
import { Literal, NamedNode, XSD_STRING } from './term.js';
import { isWellFormed, valueOf } from './values.js';
import { DATATYPES } from './xsd/datatypes.js';
import { compareExact, formatDouble, formatExact, Numeric, parseScientific, toDouble } from './xsd/numeric.js';
import { Moment } from './xsd/temporal.js';

export type JsValue = string | number | bigint | boolean | Date;

/** The JavaScript types that a literal can be read as. An `integer` is a number without a fraction. */
export interface JsTypes {
  string: string;
  number: number;
  integer: number;
  bigint: bigint;
  boolean: boolean;
  date: Date;
}

/** The literal is of the right kind, and the JavaScript type cannot hold it. */
const INEXACT = Symbol();

const READERS: { [Type in keyof JsTypes]: (literal: RDF.Literal) => JsTypes[Type] | typeof INEXACT | undefined } = {
  string: (literal) => literal.value,
  number(literal) {
    const value = valueOf(literal);
    if (!(value instanceof Numeric)) return undefined;
    const number = toDouble(value);
    if (!value.isExact) return number;
    if (value.scale === 0) return typeof value.units === 'number' ? number : INEXACT;
    return Number.isFinite(number) && compareExact(value, parseScientific(`${number}`)) === 0 ? number : INEXACT;
  },
  integer(literal) {
    const whole = READERS.bigint(literal);
    if (typeof whole !== 'bigint') return whole;
    return Number.isSafeInteger(Number(whole)) ? Number(whole) : INEXACT;
  },
  bigint(literal) {
    const value = valueOf(literal);
    if (!(value instanceof Numeric)) return undefined;
    return (value.isExact ? value.scale === 0 : Number.isSafeInteger(value.units)) ? BigInt(value.units) : INEXACT;
  },
  boolean(literal) {
    const value = valueOf(literal);
    return value?.kind === 'boolean' ? value.text === 'true' : undefined;
  },
  date(literal) {
    const value = valueOf(literal);
    if (!(value instanceof Moment) || (value.kind !== 'dateTime' && value.kind !== 'date')) return undefined;
    const date = new Date(value.seconds * 1000 + Number(value.fraction.padEnd(3, '0')));
    return value.fraction.length > 3 || Number.isNaN(date.getTime()) ? INEXACT : date;
  },
};

/**
 * A literal as the given type, or undefined if it is none or the type cannot hold it exactly.
 * Any literal reads as a `string`, its lexical form. A decimal reads as a `number` if that prints as the same digits.
 * An `xsd:date` reads as the `Date` at which it starts, and a missing time zone is taken as UTC.
 */
export function tryJsValue<Type extends keyof JsTypes>(term: RDF.Term, type: Type): JsTypes[Type] | undefined {
  const value = term.termType === 'Literal' ? READERS[type](term) : undefined;
  return value === INEXACT ? undefined : value;
}

/** As `tryJsValue`, but throws `wrong-datatype`, `ill-formed-literal` or `precision-loss`. */
export function asJsValue<Type extends keyof JsTypes>(term: RDF.Term, type: Type): JsTypes[Type] {
  const value = term.termType === 'Literal' ? READERS[type](term) : undefined;
  if (value !== undefined && value !== INEXACT) return value;
  const [shown, wanted] = [formatTerm(term, [['xsd', XSD_NS]]), type === 'integer' ? 'an integer' : `a ${type}`];
  if (value === INEXACT) {
    throw new PonensError('precision-loss', `${shown} cannot be read as ${wanted} without losing precision`, {
      hint: 'read its lexical form, or a bigint if it is a whole number',
    });
  }
  if (term.termType === 'Literal' && !isWellFormed(term)) {
    throw new PonensError('ill-formed-literal', `${shown} is not a valid value of its datatype`);
  }
  throw new PonensError('wrong-datatype', `${shown} is not ${wanted}`);
}

/**
 * A literal as the JavaScript value that suits its datatype; an integer beyond the safe ones is a bigint.
 * The literal itself comes back if no such value holds all of it, as with a language tag or thirty decimal places.
 */
export function toJsValue(literal: RDF.Literal): JsValue | RDF.Literal {
  const value = valueOf(literal);
  if (value instanceof Numeric) {
    return value.kind === 'integer' ? value.units : (tryJsValue(literal, 'number') ?? literal);
  }
  if (value instanceof Moment) {
    return (value.kind === 'dateTime' && value.hasZone ? tryJsValue(literal, 'date') : undefined) ?? literal;
  }
  if (value?.kind === 'boolean') return value.text === 'true';
  return value?.kind === 'string' ? value.text : literal;
}

const [BOOLEAN, INTEGER, DOUBLE, DATE_TIME] = ['boolean', 'integer', 'double', 'dateTime'].map(
  (name) => new NamedNode(XSD_NS + name),
);

/**
 * A JavaScript value as a literal. Without a datatype, a safe integer or a bigint is an `xsd:integer`, another number an
 * `xsd:double` and a `Date` an `xsd:dateTime`. With one, a string is taken as the lexical form, and a value that the
 * datatype cannot hold exactly is refused with `wrong-datatype` or `precision-loss`.
 */
export function fromJsValue(value: JsValue, datatype?: RDF.NamedNode): RDF.Literal {
  const natural = naturalDatatype(value);
  if (!datatype) return new Literal(lexicalForm(value, natural), natural);
  const literal = new Literal(lexicalForm(value, datatype), datatype);
  if (!isWellFormed(literal)) throw unfit('wrong-datatype', value, datatype, 'is not a valid');
  return literal;
}

function naturalDatatype(value: JsValue): RDF.NamedNode {
  if (typeof value === 'string') return XSD_STRING;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return INTEGER;
  if (typeof value === 'number') return DOUBLE;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return DATE_TIME;
  const shown =
    value instanceof Date ? 'an invalid Date' : value == null ? `${value}` : `a value of type ${typeof value}`;
  throw new PonensError('wrong-datatype', `${shown} cannot be a literal`, {
    hint: 'give a string, a number, a bigint, a boolean or a Date',
  });
}

function lexicalForm(value: JsValue, datatype: RDF.NamedNode): string {
  if (typeof value === 'string' || typeof value === 'boolean') return `${value}`;
  const primitive = DATATYPES.get(datatype.value)?.primitive;
  const text = value instanceof Date ? dateForm(value, primitive) : numberForm(value, primitive, datatype);
  if (text === undefined) throw unfit('precision-loss', value, datatype, 'would lose precision as');
  return text;
}

function dateForm(date: Date, primitive: string | undefined): string | undefined {
  const text = date
    .toISOString()
    .replace(/^(?:\+|(-))0{0,2}(?=\d{4})/, '$1')
    .replace('.000Z', 'Z');
  if (primitive !== 'date') return text;
  return text.endsWith('T00:00:00Z') ? text.slice(0, text.indexOf('T')) : undefined;
}

function numberForm(
  value: number | bigint,
  primitive: string | undefined,
  datatype: RDF.NamedNode,
): string | undefined {
  const number = Number(value);
  if (primitive === 'float' || primitive === 'double') {
    const kept = typeof value === 'number' || (Number.isFinite(number) && BigInt(number) === value);
    return kept && (primitive === 'double' || fitsFloat(number)) ? formatDouble(number) : undefined;
  }
  if (typeof value === 'bigint' || Number.isSafeInteger(value) || primitive !== 'decimal') return `${value}`;
  if (!Number.isFinite(value)) return `${value}`;
  // Beyond the safe integers a number has been rounded already, which must not pass for an exact integer.
  if (Number.isInteger(value) && datatype.value !== `${XSD_NS}decimal`) return undefined;
  return formatExact(parseScientific(`${value}`));
}

/** Whether it is a float, or the digits of one, as 0.1 is. */
function fitsFloat(number: number): boolean {
  const float = Math.fround(number);
  if (Object.is(float, number)) return true;
  return [6, 7, 8, 9].some((digits) => Number(float.toPrecision(digits)) === number);
}

function unfit(code: string, value: JsValue, datatype: RDF.NamedNode, verb: string): PonensError {
  const shown = typeof value === 'string' ? JSON.stringify(value) : value instanceof Date ? value.toISOString() : value;
  return new PonensError(code, `${shown} ${verb} ${formatTerm(datatype, [['xsd', XSD_NS]])}`);
}
