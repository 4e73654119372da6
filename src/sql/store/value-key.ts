import type * as RDF from '@rdfjs/types';
import { type Datatype, DATATYPES } from '../../terms/xsd/datatypes.js';
import { formatDouble, parseFloating, withoutTrailingZeros } from '../../terms/xsd/numeric.js';
import type { Moment, MomentKind } from '../../terms/xsd/temporal.js';

/*
 * The keys of literals that match by value. They are part of the storage format, unlike those of `valueKey`, and are
 * spelled so that SQL can compare them and make new ones.
 *
 *   =n-12.5    =f0.5    =d1.5E10    =btrue    =tTZ4000001577880000
 */

/** Upper case for the kinds that have a year, and so compare with each other. */
const MOMENT_LETTERS: Record<MomentKind, string> = {
  dateTime: 'T',
  date: 'D',
  gYearMonth: 'M',
  gYear: 'Y',
  time: 't',
  gMonthDay: 'e',
  gMonth: 'm',
  gDay: 'd',
};

/** Added to the seconds since 1970, so that they are sixteen digits without a sign. */
export const EPOCH_OFFSET = 4e15;

/**
 * The first character of the key of a literal with white space around it. It matches only itself, but has a value in
 * builtins, so its key is the rest of that value's key, a space, and its own text.
 */
export const PADDED = '~';

/** @param own The literal's text. */
export function storedValueKey(literal: RDF.Literal, own: string): string | undefined {
  const type = DATATYPES.get(literal.datatype.value);
  if (!type?.key) return undefined;
  const text = type.normalize(literal.value);
  const key = type.accepts(text) ? keyOfValue(type, text) : undefined;
  return key === undefined || text === literal.value ? key : `${PADDED}${key.slice(1)} ${own}`;
}

function keyOfValue(type: Datatype, text: string): string | undefined {
  switch (type.primitive) {
    case 'decimal':
      return `=n${canonicalDecimal(text)}`;
    case 'float':
      return `=f${formatDouble(Math.fround(parseFloating('float', text).units as number))}`;
    case 'double':
      return `=d${formatDouble(parseFloating('double', text).units as number)}`;
    case 'boolean':
      return `=b${text === 'true' || text === '1'}`;
  }
  if (!(type.primitive in MOMENT_LETTERS)) return undefined;
  const { kind, hasZone, seconds, fraction } = type.parse(text) as Moment;
  return `=t${MOMENT_LETTERS[kind]}${hasZone ? 'Z' : 'L'}${String(seconds + EPOCH_OFFSET).padStart(16, '0')}${fraction}`;
}

/** No plus sign, no zero that could be dropped but one before the point, and no point in an integer. */
function canonicalDecimal(text: string): string {
  const [signed, decimals = ''] = text.split('.');
  const fraction = withoutTrailingZeros(decimals);
  const size = (signed.replace(/^[+-]?0*/, '') || '0') + (fraction && `.${fraction}`);
  return text[0] === '-' && size !== '0' ? `-${size}` : size;
}
