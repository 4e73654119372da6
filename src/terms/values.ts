/**
 * What literals mean. Four relations are kept apart, from the finest to the coarsest:
 *
 * - identity, `a.equals(b)`: the same term;
 * - matching, `sameValue` and `valueKey`: what patterns and joins go by;
 * - equality, `equalValues`: what the `equal` builtin goes by, which also crosses the numeric types;
 * - order, `compareValues`: partial, for numbers and for dates and times.
 *
 * As in Jena, white space around a lexical form does no harm. An ill-formed literal is only ever itself.
 */
import type * as RDF from '@rdfjs/types';
import { termKey } from './format.js';
import { RDF_NS, RDFS_NS, XSD_NS } from './namespaces.js';
import { FunctorValue, Literal, NamedNode, XSD_STRING } from './term.js';
import { DATATYPES, type Value } from './xsd/datatypes.js';
import {
  compareDoubles,
  compareExact,
  formatDouble,
  formatExact,
  Numeric,
  parseScientific,
  toDouble,
} from './xsd/numeric.js';
import { compareMoments, Moment } from './xsd/temporal.js';

const [INT, LONG, INTEGER, DECIMAL, DOUBLE] = ['int', 'long', 'integer', 'decimal', 'double'].map(
  (name) => new NamedNode(XSD_NS + name),
);
const ANY_LITERAL = `${RDFS_NS}Literal`;
const PLAIN_LITERAL = `${RDF_NS}PlainLiteral`;
const TAGGED: readonly string[] = [`${RDF_NS}langString`, `${RDF_NS}dirLangString`];

/**
 * A key that two literals share exactly when they match by value; undefined for one that matches only itself.
 * It is the same in every run, and keys stay distinct when they are turned into strings.
 */
export function valueKey(literal: RDF.Literal): string | number | undefined {
  if (literal.datatype === XSD_STRING) return undefined;
  const type = DATATYPES.get(literal.datatype.value);
  // RDF, unlike XML Schema, strips no white space: a padded form still computes, but matches only itself.
  return type?.normalize(literal.value) === literal.value ? type.key?.(literal.value) : undefined;
}

/** Whether two terms match in a pattern or a join. */
export function sameValue(a: RDF.Term, b: RDF.Term): boolean {
  if (a === b || a.equals(b)) return true;
  if (a.termType !== 'Literal' || b.termType !== 'Literal') return false;
  // Another library's `equals` may mind the case of a language tag.
  if (a.language) return a.value === b.value && termKey(a) === termKey(b);
  if (a instanceof FunctorValue && b instanceof FunctorValue) {
    return a.name === b.name && a.args.length === b.args.length && a.args.every((arg, i) => sameValue(arg, b.args[i]));
  }
  const key = valueKey(a);
  return key !== undefined && key === valueKey(b);
}

/** Whether two terms are the same, or literals that are equal: `1` and `1.0e0`, `P1D` and `PT24H`. */
export function equalValues(a: RDF.Term, b: RDF.Term): boolean {
  if (a === b || a.equals(b)) return true;
  if (a.termType !== 'Literal' || b.termType !== 'Literal') return false;
  // Jena holds a plain string apart even from the same text under a derived type.
  if (XSD_STRING.equals(a.datatype) || XSD_STRING.equals(b.datatype)) return false;
  const x = valueOf(a);
  const y = valueOf(b);
  if (!x || !y) return sameValue(a, b);
  return 'text' in x && 'text' in y ? x.kind === y.kind && x.text === y.text : compareValues(a, b) === 0;
}

/** A term that matches that of every equal term, and of few others. */
export function equalityKey(term: RDF.Term): RDF.Term {
  const value = term.termType === 'Literal' && term.datatype !== XSD_STRING ? valueOf(term) : undefined;
  if (!value) return term;
  return new Literal(
    'text' in value ? value.text : `${value instanceof Moment ? value.seconds : toDouble(value)}`,
    XSD_STRING,
  );
}

/**
 * Whether two literals surely denote different things under the RDF and OWL semantics, where `1`, `1.0e0` and `"1"` are
 * three. It is false if either is ill-formed or of an unknown datatype.
 */
export function distinctValues(a: RDF.Literal, b: RDF.Literal): boolean {
  const x = valueOf(a);
  const y = valueOf(b);
  if (!(x || a.language) || !(y || b.language) || sameValue(a, b)) return false;
  if (!x || !y) return true;
  if ('text' in x && 'text' in y) return x.kind !== y.kind || (x.kind !== 'xml' && x.text !== y.text);
  return !(x instanceof Numeric && y instanceof Numeric && x.isExact && y.isExact && compareExact(x, y) === 0);
}

/** -1, 0 or 1 for two numbers, or two dates or times. Undefined for terms that have no order. */
export function compareValues(a: RDF.Term, b: RDF.Term): number | undefined {
  const x = valueOf(a);
  const y = valueOf(b);
  if (x instanceof Moment && y instanceof Moment) return compareMoments(x, y);
  if (!(x instanceof Numeric && y instanceof Numeric)) return undefined;
  if (x.isExact && y.isExact) return compareExact(x, y);
  const p = toDouble(x);
  const q = toDouble(y);
  if (!x.isExact && !y.isExact) return compareDoubles(p, q);
  if (p !== q) return p < q ? -1 : p > q ? 1 : undefined;
  // The exact one was rounded to the other, so only their digits can tell.
  if (!Number.isFinite(p)) return x.isExact ? -Math.sign(p) : Math.sign(p);
  return compareExact(digitsOf(a, x), digitsOf(b, y));
}

function digitsOf(term: RDF.Term, number: Numeric): Numeric {
  if (number.isExact) return number;
  return parseScientific(number.units === 0 ? '0' : term.value.trim());
}

/** The value of a well-formed literal of a known datatype. Throws `number-limit` if a number is too long. */
export function valueOf(term: RDF.Term): Value | undefined {
  const known = Literal.recall(term) as Value | undefined;
  if (known !== undefined || term.termType !== 'Literal') return known;
  const type = DATATYPES.get(term.datatype.value);
  const text = type?.normalize(term.value);
  if (!type?.accepts(text!)) return undefined;
  const value = type.parse(text!);
  if (value.kind !== 'string') Literal.remember(term, value);
  return value;
}

/** The value of a well-formed number of any numeric type. */
export function numberOf(term: RDF.Term | undefined): Numeric | undefined {
  const value = term && valueOf(term);
  return value instanceof Numeric ? value : undefined;
}

/** A computed number as a literal. An integer gets the first of `xsd:int`, `xsd:long` and `xsd:integer` that holds it. */
export function numberLiteral(number: Numeric): RDF.Literal {
  const { kind, units } = number;
  const literal = number.isExact
    ? new Literal(formatExact(number), kind === 'integer' ? integerType(units) : DECIMAL)
    : new Literal(formatDouble(units as number), DOUBLE);
  Literal.remember(literal, number);
  return literal;
}

/** A count or an index as a literal. */
export function countLiteral(count: number): RDF.Literal {
  return numberLiteral(new Numeric('integer', count, 0));
}

function integerType(units: number | bigint): RDF.NamedNode {
  if (typeof units === 'number') return (units | 0) === units ? INT : LONG;
  return BigInt.asIntN(64, units) === units ? LONG : INTEGER;
}

/** Whether the lexical form is one that its datatype allows. Under an unknown datatype any is. */
export function isWellFormed(literal: RDF.Literal): boolean {
  const type = DATATYPES.get(literal.datatype.value);
  if (type) return type.accepts(type.normalize(literal.value));
  return literal.language !== '' || !TAGGED.includes(literal.datatype.value);
}

/** Whether `inValueSpace` knows the datatype with this IRI. */
export function isKnownDatatype(iri: string): boolean {
  return DATATYPES.has(iri) || TAGGED.includes(iri) || iri === ANY_LITERAL || iri === PLAIN_LITERAL;
}

/**
 * Whether the literal's value is one of the datatype's, as `5.0` is an `xsd:byte`. An ill-formed literal has no value.
 * Undefined if that cannot be told, because one of the two datatypes is unknown.
 */
export function inValueSpace(literal: RDF.Literal, datatype: string): boolean | undefined {
  const own = literal.datatype.value;
  if (!isWellFormed(literal)) return false;
  if (own === datatype || datatype === ANY_LITERAL) return true;
  if (!isKnownDatatype(datatype) || !(literal.language || DATATYPES.has(own))) return undefined;
  const value = valueOf(literal);
  if (datatype === PLAIN_LITERAL) return !value || value.kind === 'string';
  return value !== undefined && (DATATYPES.get(datatype)?.contains(value) ?? false);
}
