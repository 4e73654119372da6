import {
  bigUnits,
  exact,
  Numeric,
  type NumericKind,
  POWERS_OF_TEN,
  SAFE_DIGITS,
  smallUnits,
  toDouble,
} from './numeric.js';

/** The significant digits of a decimal quotient that does not end, as in IEEE 754 decimal128. */
const QUOTIENT_DIGITS = 34;

// Each operation tries safe integers first. NaN from `smallUnits`, or an overflow, sends it on to bigints.

export function add(a: Numeric, b: Numeric): Numeric {
  if (!a.isExact || !b.isExact) return double(toDouble(a) + toDouble(b));
  const scale = Math.max(a.scale, b.scale);
  const small = smallUnits(a, scale) + smallUnits(b, scale);
  return exact(wider(a, b), Number.isSafeInteger(small) ? small : bigUnits(a, scale) + bigUnits(b, scale), scale);
}

export function subtract(a: Numeric, b: Numeric): Numeric {
  if (!a.isExact || !b.isExact) return double(toDouble(a) - toDouble(b));
  return add(a, new Numeric(b.kind, -b.units, b.scale));
}

export function multiply(a: Numeric, b: Numeric): Numeric {
  if (!a.isExact || !b.isExact) return double(toDouble(a) * toDouble(b));
  const small = smallUnits(a, a.scale) * smallUnits(b, b.scale);
  return exact(wider(a, b), Number.isSafeInteger(small) ? small : BigInt(a.units) * BigInt(b.units), a.scale + b.scale);
}

/** Truncates if both are integers. Undefined for an exact division by zero. */
export function divide(a: Numeric, b: Numeric): Numeric | undefined {
  if (!a.isExact || !b.isExact) return double(toDouble(a) / toDouble(b));
  if (b.units === 0) return undefined;
  const kind = wider(a, b);
  const scale = Math.max(a.scale, b.scale);
  const dividend = smallUnits(a, scale);
  const divisor = smallUnits(b, scale);
  if (kind === 'integer') {
    const small = (dividend - (dividend % divisor)) / divisor;
    return exact(kind, Number.isNaN(small) ? BigInt(a.units) / BigInt(b.units) : small, 0);
  }
  for (let places = 0; places <= SAFE_DIGITS; places++) {
    const shifted = dividend * POWERS_OF_TEN[places];
    if (!Number.isSafeInteger(shifted)) break;
    if (shifted % divisor === 0) return exact(kind, shifted / divisor, places);
  }
  const [x, y] = [bigUnits(a, scale), bigUnits(b, scale)];
  return endingQuotient(x, y) ?? roundedQuotient(x, y);
}

/** `x / y` as a decimal, if its digits end. */
export function endingQuotient(x: bigint, y: bigint): Numeric | undefined {
  // If they end, they do so within as many places as y has factors of 2 or of 5.
  const places = y.toString(2).length;
  const shifted = x * 10n ** BigInt(places);
  return shifted % y === 0n ? exact('decimal', shifted / y, places) : undefined;
}

/** Rounds to the nearest. There is no tie, since the digits do not end. */
function roundedQuotient(x: bigint, y: bigint): Numeric {
  const [top, bottom] = [x < 0n ? -x : x, y < 0n ? -y : y];
  const [topDigits, bottomDigits] = [`${top}`, `${bottom}`];
  const startsLower = topDigits.padEnd(bottomDigits.length, '0') < bottomDigits.padEnd(topDigits.length, '0');
  const wholeDigits = topDigits.length - bottomDigits.length + (startsLower ? 0 : 1);
  const places = Math.max(0, QUOTIENT_DIGITS - wholeDigits);
  const units = (2n * top * 10n ** BigInt(places) + bottom) / (2n * bottom);
  return exact('decimal', x < 0n === y < 0n ? units : -units, places);
}

function wider(a: Numeric, b: Numeric): NumericKind {
  return a.kind === 'integer' ? b.kind : 'decimal';
}

function double(value: number): Numeric {
  return new Numeric('double', value, 0);
}
