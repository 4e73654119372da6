import type * as RDF from '@rdfjs/types';
import { XSD_NS } from '../terms/namespaces.js';
import { XSD_STRING } from '../terms/term.js';
import { compareValues, sameValue } from '../terms/values.js';
import { QUERY_LIMITS } from './query-text.js';

/** What an expression gives. Undefined is an error, such as a sum of words, and fails the constraint. */
export type Value = RDF.Term | Numeric | boolean | null | undefined;
type Numeric = bigint | number;

const INTEGER = /^[+-]?\d+$/;
const FLOATING = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const NUMERIC_TYPE = /^(?:decimal|double|float|integer|long|int|short|byte|unsigned\w+|\w+Integer)$/;
/** An integer that grows past this in a constraint goes on as a floating-point number. */
const LARGEST = 10n ** BigInt(QUERY_LIMITS.numberLength);

function isTerm(value: Value): value is RDF.Term {
  return typeof value === 'object' && value !== null;
}

function isLiteral(value: Value): value is RDF.Literal {
  return isTerm(value) && value.termType === 'Literal';
}

/** The local name of a literal's XSD datatype. */
function xsdType(value: RDF.Literal): string {
  return value.datatype.value.startsWith(XSD_NS) ? value.datatype.value.slice(XSD_NS.length) : '';
}

/** RDQL is older than datatypes, so a string that reads as a number is one. */
export function numberOf(value: Value): Numeric | undefined {
  if (typeof value === 'bigint' || typeof value === 'number') return value;
  if (!isLiteral(value) || !(value.datatype.equals(XSD_STRING) || NUMERIC_TYPE.test(xsdType(value)))) return undefined;
  const text = value.value.trim();
  if (INTEGER.test(text) && text.length <= QUERY_LIMITS.numberLength) return BigInt(text);
  if (FLOATING.test(text)) return Number(text);
  return /^[+-]?INF$/.test(text) ? Number(text.replace('INF', 'Infinity')) : undefined;
}

export function booleanOf(value: Value): boolean | undefined {
  if (typeof value === 'boolean') return value;
  if (!isLiteral(value)) return undefined;
  const words = { boolean: ['false', 'true', '0', '1'], string: ['false', 'true'] }[xsdType(value)];
  const index = Array.isArray(words) ? words.indexOf(value.value.trim()) : -1;
  return index < 0 ? undefined : index % 2 === 1;
}

export function textOf(value: Value): string | undefined {
  if (!isTerm(value)) return value == null ? undefined : String(value);
  return value.termType === 'NamedNode' || value.termType === 'Literal' ? value.value : undefined;
}

/** `eq`: literals by value, so that datatype and language count; anything else with a text by its text. */
function isSame(left: Value, right: Value): boolean | undefined {
  if (left === null || right === null) return left == null && right == null;
  if (left === undefined || right === undefined) return undefined;
  if (isLiteral(left) && isLiteral(right)) return sameValue(left, right);
  const text = textOf(left);
  return text === undefined ? isTerm(right) && right.equals(left as RDF.Term) : text === textOf(right);
}

/** `langeq`: whether the left's language is the right's, or a variant of it. The right may be the tag as a string. */
function hasLanguage(left: Value, right: Value): boolean | undefined {
  if (!isLiteral(left) || !isLiteral(right)) return undefined;
  return `${left.language}-`.toLowerCase().startsWith(`${right.language || right.value}-`.toLowerCase());
}

/** Numbers, and also other literals that have an order, such as dates. */
function compare(left: Value, right: Value): number | undefined {
  const [a, b] = [numberOf(left), numberOf(right)];
  if (a !== undefined && b !== undefined) return a < b ? -1 : a > b ? 1 : Number.isNaN(a) || Number.isNaN(b) ? NaN : 0;
  const [p, q] = [booleanOf(left), booleanOf(right)];
  if (p !== undefined && q !== undefined) return Number(p) - Number(q);
  return isLiteral(left) && isLiteral(right) ? compareValues(left, right) : undefined;
}

type Binary = (left: Value, right: Value) => Value;

function not(value: Value): boolean | undefined {
  const truth = booleanOf(value);
  return truth === undefined ? undefined : !truth;
}

/** An error on one side does no harm when the other side decides. */
const logical =
  (decisive: boolean): Binary =>
  (left, right) => {
    const [a, b] = [booleanOf(left), booleanOf(right)];
    if (a === decisive || b === decisive) return decisive;
    return a === undefined || b === undefined ? undefined : !decisive;
  };

const ordered =
  (test: (order: number) => boolean): Binary =>
  (left, right) => {
    const order = compare(left, right);
    return order === undefined ? undefined : test(order);
  };

const arithmetic =
  (exact?: (a: bigint, b: bigint) => bigint | undefined, floating?: (a: number, b: number) => number): Binary =>
  (left, right) => {
    const [a, b] = [numberOf(left), numberOf(right)];
    if (a === undefined || b === undefined) return undefined;
    if (!exact || typeof a !== 'bigint' || typeof b !== 'bigint') return floating?.(Number(a), Number(b));
    const result = exact(a, b);
    return result !== undefined && (result > LARGEST || result < -LARGEST) ? Number(result) : result;
  };

/** Shifts are Java's, on 64 bits. */
export const BINARY_OPERATORS: Readonly<Record<string, Binary>> = {
  '||': logical(true),
  '&&': logical(false),
  EQ: isSame,
  NE: (left, right) => not(isSame(left, right)),
  LANGEQ: hasLanguage,
  '==': ordered((order) => order === 0),
  '!=': ordered((order) => order !== 0),
  '<': ordered((order) => order < 0),
  '>': ordered((order) => order > 0),
  '<=': ordered((order) => order <= 0),
  '>=': ordered((order) => order >= 0),
  '|': arithmetic((a, b) => a | b),
  '^': arithmetic((a, b) => a ^ b),
  '&': arithmetic((a, b) => a & b),
  '<<': arithmetic((a, b) => BigInt.asIntN(64, a << (b & 63n))),
  '>>': arithmetic((a, b) => a >> (b & 63n)),
  '>>>': arithmetic((a, b) => BigInt.asIntN(64, BigInt.asUintN(64, a) >> (b & 63n))),
  '+': arithmetic(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  '-': arithmetic(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  '*': arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  '/': arithmetic(undefined, (a, b) => a / b),
  '%': arithmetic(
    (a, b) => (b === 0n ? undefined : a % b),
    (a, b) => a % b,
  ),
};

export const UNARY_OPERATORS: Readonly<Record<string, (operand: Value) => Value>> = {
  '!': not,
  '+': numberOf,
  '-': (operand) => BINARY_OPERATORS['-'](0n, operand),
  '~': (operand) => BINARY_OPERATORS['^'](-1n, operand),
};
