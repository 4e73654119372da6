import { PonensError } from '../errors.js';

/** The most characters that a number may have if something is to be computed from it, or if it is computed. */
export const MAX_NUMBER_LENGTH = 10_000;

/** Decimals of up to this many digits convert to doubles and back unchanged. */
export const SAFE_DIGITS = 15;

export const POWERS_OF_TEN: readonly number[] = Array.from({ length: SAFE_DIGITS + 1 }, (_, n) => Number(`1e${n}`));

export type NumericKind = 'integer' | 'decimal' | 'float' | 'double';

/**
 * A number. An integer or a decimal is exactly `units / 10 ** scale`, where `units` is a bigint only beyond the safe
 * integers and ends in no zero that `scale` could drop. A float or a double is `units` alone. For a float that is the
 * double nearest to its digits, so the float 0.1 is not 0.10000000149.
 */
export class Numeric {
  constructor(
    readonly kind: NumericKind,
    readonly units: number | bigint,
    readonly scale: number,
  ) {}

  get isExact(): boolean {
    return this.kind === 'integer' || this.kind === 'decimal';
  }
}

/** The integer or decimal `units / 10 ** scale`. A `units` that is a number must be a safe integer. */
export function exact(kind: NumericKind, units: number | bigint, scale: number): Numeric {
  if (typeof units === 'bigint') return fromDigits(kind, units.toString(), scale);
  for (; scale > 0 && units % 10 === 0; scale--) units /= 10;
  if (scale > MAX_NUMBER_LENGTH) throw tooLong(scale);
  return new Numeric(kind, units === 0 ? 0 : units, scale);
}

function fromDigits(kind: NumericKind, digits: string, scale: number): Numeric {
  if (scale < 0) return fromDigits(kind, digits + '0'.repeat(-scale), 0);
  let end = digits.length;
  for (; scale > 0 && end > 1 && digits[end - 1] === '0'; end--) scale--;
  if (Math.max(end, scale) > MAX_NUMBER_LENGTH) throw tooLong(Math.max(end, scale));
  const kept = digits.slice(0, end);
  const units = Number(kept) || 0;
  return new Numeric(kind, Number.isSafeInteger(units) ? units : BigInt(kept), units === 0 ? 0 : scale);
}

function tooLong(length: number): PonensError {
  return new PonensError('number-limit', `a number has ${length} digits, and the limit is ${MAX_NUMBER_LENGTH}`);
}

/** The value of a well-formed numeral without an exponent. */
export function parseExact(kind: NumericKind, text: string): Numeric {
  const dot = text.indexOf('.');
  const scale = dot < 0 ? 0 : text.length - dot - 1;
  if (text.length <= SAFE_DIGITS) return exact(kind, Math.round(Number(text) * POWERS_OF_TEN[scale]), scale);
  return fromDigits(kind, text.replace('.', ''), scale);
}

/** The decimal that a numeral spells, with or without an exponent. */
export function parseScientific(text: string): Numeric {
  const [mantissa, exponent = '0'] = text.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  return fromDigits('decimal', whole + fraction, fraction.length - Number(exponent));
}

/** The value of a well-formed float or double. */
export function parseFloating(kind: NumericKind, text: string): Numeric {
  return new Numeric(kind, Number(text.endsWith('F') ? text.replace('INF', 'Infinity') : text), 0);
}

/** The nearest double. */
export function toDouble({ units, scale }: Numeric): number {
  if (typeof units === 'number' && scale <= SAFE_DIGITS) return units / POWERS_OF_TEN[scale];
  return Number(`${units}e-${scale}`);
}

/** `units` at a scale that is no smaller than the number's own. */
export function bigUnits({ units, scale }: Numeric, wanted: number): bigint {
  return wanted === scale ? BigInt(units) : BigInt(units) * 10n ** BigInt(wanted - scale);
}

/** As `bigUnits`, or NaN if that is no safe integer. */
export function smallUnits({ units, scale }: Numeric, wanted: number): number {
  if (typeof units !== 'number') return NaN;
  if (wanted === scale) return units;
  const scaled = units * POWERS_OF_TEN[wanted - scale];
  return Number.isSafeInteger(scaled) ? scaled : NaN;
}

/** Orders two integers or decimals. */
export function compareExact(a: Numeric, b: Numeric): number {
  const scale = Math.max(a.scale, b.scale);
  const difference = smallUnits(a, scale) - smallUnits(b, scale);
  return Math.sign(Number.isNaN(difference) ? Number(bigUnits(a, scale) - bigUnits(b, scale)) : difference);
}

/** Orders doubles as Java does: -0 comes before 0, and NaN equals itself and comes last. */
export function compareDoubles(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  if (Object.is(a, b)) return 0;
  return Number.isNaN(b) || (Object.is(a, -0) && b === 0) ? -1 : 1;
}

/** An integer's digits, or a decimal's with at least one on each side of the point. */
export function formatExact({ kind, units, scale }: Numeric): string {
  if (scale === 0) return kind === 'integer' ? `${units}` : `${units}.0`;
  const digits = `${units < 0 ? -units : units}`.padStart(scale + 1, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** A double as Jena writes it: `2.0`, `0.25`, `1.5E10`, `INF`. */
export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  if (size === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (!Number.isFinite(value)) return `${value}`.replace('Infinity', 'INF');
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}

/**
 * What all spellings of an integer or a decimal share: the number itself if it has at most fifteen digits, and else
 * its digits as text. It takes linear time, so it needs no limit on length.
 */
export function exactKey(text: string): number | string {
  if (text.length <= SAFE_DIGITS) return Number(text) || 0;
  const [signed, decimals = ''] = text.split('.');
  const whole = signed.replace(/^[+-]?0*/, '');
  const fraction = withoutTrailingZeros(decimals);
  if (whole.length + fraction.length <= SAFE_DIGITS) return Number(text) || 0;
  return `n${text[0] === '-' ? '-' : ''}${whole}.${fraction}`;
}

export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}
