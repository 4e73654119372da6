import { OWL_NS, RDF_NS, XSD_NS } from '../namespaces.js';
import { endingQuotient } from './arithmetic.js';
import { exactKey, Numeric, parseExact, parseFloating, SAFE_DIGITS } from './numeric.js';
import { canonicalDuration, DURATION, type Moment, MOMENT_KINDS, type MomentKind, parseMoment } from './temporal.js';
import { isXmlContent, XML_NAME, XML_NCNAME, XML_NMTOKEN } from './xml.js';

/** A value that has equality and no order. Two of one kind are equal when their texts are. */
export interface Unordered {
  readonly kind: 'string' | 'boolean' | 'anyURI' | 'hexBinary' | 'base64Binary' | 'duration' | 'fraction' | 'xml';
  readonly text: string;
}

export type Value = Numeric | Moment | Unordered;

/** Its functions take a lexical form that has been through `normalize`. */
export interface Datatype {
  /** The type that this one restricts, or its own name. */
  readonly primitive: string;
  /** Applies the type's rule on white space. */
  normalize(lexical: string): string;
  accepts(text: string): boolean;
  /** The value of a text that it accepts. */
  parse(text: string): Value;
  /** Whether a value, of any datatype, is one of this type's. */
  contains(value: Value): boolean;
  /** For a type that matches by value: the key of a text, or undefined if it does not accept it. */
  readonly key?: (text: string) => string | number | undefined;
}

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const FLOATING = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/;
const RATIONAL = /^[+-]?\d+\/\+?0*[1-9]\d*$/;
const NOT_IN_XML = /[\0\uFFFE\uFFFF\uD800-\uDFFF]/u;

const preserve = (lexical: string): string => lexical;
const replace = (lexical: string): string => lexical.replace(/[\t\n\r]/g, ' ');
const collapse = (lexical: string): string => lexical.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, '');

/** Serves as `collapse` for types that allow no space inside, and is quicker. */
function trim(lexical: string): string {
  return lexical.charCodeAt(0) > 32 && lexical.charCodeAt(lexical.length - 1) > 32 ? lexical : collapse(lexical);
}

const isExact = (value: Value): value is Numeric => value instanceof Numeric && value.isExact;
const isRational = (value: Value): boolean => isExact(value) || value.kind === 'fraction';

function exactType(
  kind: 'integer' | 'decimal',
  accepts: Datatype['accepts'],
  contains: Datatype['contains'],
): Datatype {
  return {
    primitive: 'decimal',
    normalize: trim,
    accepts,
    parse: (text) => parseExact(kind, text),
    contains,
    key: (text) => (accepts(text) ? exactKey(text) : undefined),
  };
}

function integerType(least: number | bigint, greatest: number | bigint): Datatype {
  const within = (value: number | bigint): boolean => value >= least && value <= greatest;
  // Only near the bounds of the 64-bit types is a double too coarse to decide.
  const size = (text: string): number | bigint =>
    text.length > SAFE_DIGITS && Math.abs(Number(text)) < 1e20 ? BigInt(text) : Number(text);
  return exactType(
    'integer',
    (text) => INTEGER.test(text) && within(size(text)),
    (value) => isExact(value) && value.scale === 0 && within(value.units),
  );
}

const signed = (bits: number): Datatype =>
  bits < 64 ? integerType(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) : integerType(-(2n ** 63n), 2n ** 63n - 1n);

function floatingType(kind: 'float' | 'double', round: (value: number) => number): Datatype {
  return {
    primitive: kind,
    normalize: trim,
    accepts: (text) => FLOATING.test(text),
    parse: (text) => parseFloating(kind, text),
    contains: (value) => value.kind === kind,
    key(text) {
      if (!FLOATING.test(text)) return undefined;
      const value = round(parseFloating(kind, text).units as number);
      return kind[0] + (Object.is(value, -0) ? '-0' : value);
    },
  };
}

function momentType(kind: MomentKind, needsZone = false): Datatype {
  const contains = (value?: Value): value is Moment => value?.kind === kind && (!needsZone || value.hasZone);
  return {
    primitive: kind,
    normalize: trim,
    accepts: (text) => contains(parseMoment(kind, text)),
    parse: (text) => parseMoment(kind, text)!,
    contains,
    key(text) {
      const moment = parseMoment(kind, text);
      return contains(moment) ? moment.key : undefined;
    },
  };
}

function unorderedType(
  kind: Unordered['kind'],
  normalize: Datatype['normalize'],
  accepts: Datatype['accepts'],
  canonical: (text: string) => string = preserve,
): Datatype {
  const parse = (text: string): Value => ({ kind, text: canonical(text) });
  return { primitive: kind, normalize, accepts, parse, contains: (value) => value.kind === kind };
}

function stringType(normalize: Datatype['normalize'], shape?: RegExp): Datatype {
  const accepts = (text: string): boolean => (shape ? shape.test(text) : !NOT_IN_XML.test(text));
  return {
    ...unorderedType('string', normalize, accepts),
    contains: (value) => value.kind === 'string' && normalize(value.text) === value.text && accepts(value.text),
  };
}

/** @param fields What its lexical forms look like. @param canonical What its values look like. */
function durationType(fields: RegExp, canonical: RegExp): Datatype {
  return {
    ...unorderedType('duration', trim, (text) => DURATION.test(text) && fields.test(text), canonicalDuration),
    contains: (value) => value.kind === 'duration' && canonical.test(value.text),
  };
}

function booleanType(): Datatype {
  const accepts = (text: string): boolean => /^(?:true|false|1|0)$/.test(text);
  const canonical = (text: string): string => `${text === 'true' || text === '1'}`;
  return {
    ...unorderedType('boolean', trim, accepts, canonical),
    key: (text) => (accepts(text) ? canonical(text) : undefined),
  };
}

function isBase64(text: string): boolean {
  return text.length % 4 === 0 && /^[A-Za-z\d+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/.test(text);
}

/** A decimal if it is one, and else a fraction in lowest terms. */
function parseRational(text: string): Value {
  const [top, bottom] = text.split('/').map((digits) => BigInt(parseExact('integer', digits).units));
  let [divisor, rest] = [bottom, top < 0n ? -top : top];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return endingQuotient(top, bottom) ?? { kind: 'fraction', text: `${top / divisor}/${bottom / divisor}` };
}

function realType(accepts: Datatype['accepts']): Datatype {
  return { primitive: 'real', normalize: trim, accepts, parse: parseRational, contains: isRational };
}

/** @see https://www.w3.org/TR/rdf11-concepts/#xsd-datatypes */
const XSD_TYPES: Record<string, Datatype> = {
  string: stringType(preserve),
  normalizedString: stringType(replace),
  token: stringType(collapse),
  language: stringType(trim, /^[a-zA-Z]{1,8}(?:-[a-zA-Z\d]{1,8})*$/),
  Name: stringType(trim, XML_NAME),
  ...Object.fromEntries(['NCName', 'ID', 'IDREF', 'ENTITY'].map((name) => [name, stringType(trim, XML_NCNAME)])),
  NMTOKEN: stringType(trim, XML_NMTOKEN),
  anyURI: unorderedType('anyURI', collapse, (text) => !NOT_IN_XML.test(text)),
  boolean: booleanType(),
  decimal: exactType('decimal', (text) => DECIMAL.test(text), isExact),
  integer: integerType(-Infinity, Infinity),
  nonNegativeInteger: integerType(0, Infinity),
  positiveInteger: integerType(1, Infinity),
  nonPositiveInteger: integerType(-Infinity, 0),
  negativeInteger: integerType(-Infinity, -1),
  long: signed(64),
  int: signed(32),
  short: signed(16),
  byte: signed(8),
  unsignedLong: integerType(0, 2n ** 64n - 1n),
  unsignedInt: integerType(0, 2 ** 32 - 1),
  unsignedShort: integerType(0, 2 ** 16 - 1),
  unsignedByte: integerType(0, 2 ** 8 - 1),
  float: floatingType('float', Math.fround),
  double: floatingType('double', Number),
  ...Object.fromEntries(MOMENT_KINDS.map((kind) => [kind, momentType(kind)])),
  dateTimeStamp: momentType('dateTime', true),
  duration: durationType(/P/, /P/),
  yearMonthDuration: durationType(/^[^DT]*$/, /T0S/),
  dayTimeDuration: durationType(/^[^YM]*(?:T|$)/, /P0M/),
  hexBinary: unorderedType(
    'hexBinary',
    trim,
    (text) => text.length % 2 === 0 && /^[\da-f]*$/i.test(text),
    (text) => text.toUpperCase(),
  ),
  base64Binary: unorderedType('base64Binary', (lexical) => lexical.replace(/[ \t\n\r]/g, ''), isBase64),
};

/** The datatypes whose values are known, by IRI. */
export const DATATYPES: ReadonlyMap<string, Datatype> = new Map([
  ...Object.entries(XSD_TYPES).map(([name, type]) => [XSD_NS + name, type] as const),
  [`${RDF_NS}XMLLiteral`, unorderedType('xml', preserve, isXmlContent)],
  [`${OWL_NS}rational`, realType((text) => RATIONAL.test(text))],
  [`${OWL_NS}real`, realType(() => false)],
]);
