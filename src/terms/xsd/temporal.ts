import { add, multiply } from './arithmetic.js';
import { exact, formatExact, type Numeric, parseExact, withoutTrailingZeros } from './numeric.js';

/** Years of up to eight digits keep every instant's seconds within the safe integers. */
const YEAR = '(?<year>-?(?:[1-9]\\d{3,7}|0\\d{3}))';
const MONTH = '(?<month>0[1-9]|1[0-2])';
const DAY = '(?<day>0[1-9]|[12]\\d|3[01])';
const TIME = '(?<hour>[01]\\d|2[0-4]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d)(?:\\.(?<fraction>\\d+))?';
const ZONE = '(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';

const shape = (fields: string): RegExp => new RegExp(`^${fields}${ZONE}$`);

const SHAPES = {
  dateTime: shape(`${YEAR}-${MONTH}-${DAY}T${TIME}`),
  date: shape(`${YEAR}-${MONTH}-${DAY}`),
  gYearMonth: shape(`${YEAR}-${MONTH}`),
  gYear: shape(YEAR),
  time: shape(TIME),
  gMonthDay: shape(`--${MONTH}-${DAY}`),
  gMonth: shape(`--${MONTH}`),
  gDay: shape(`---${DAY}`),
};

export type MomentKind = keyof typeof SHAPES;
export const MOMENT_KINDS = Object.keys(SHAPES) as readonly MomentKind[];

const SECONDS_A_DAY = 86_400;
const WIDEST_ZONE = 14 * 3600;
/** Stands in for a missing year. It is a leap year, so that `--02-29` exists. */
const ANY_YEAR = 1972;

/** A date, a time or a part of one, as the instant at which it starts. */
export class Moment {
  constructor(
    readonly kind: MomentKind,
    /** Whole seconds since 1970 began: in UTC if there is a zone, and else on the literal's own clock. */
    readonly seconds: number,
    /** The digits after the seconds' point, without trailing zeros. */
    readonly fraction: string,
    readonly hasZone: boolean,
    readonly hasYear: boolean,
  ) {}

  get key(): string {
    return `${this.kind}${this.seconds}.${this.fraction}${this.hasZone ? 'Z' : ''}`;
  }
}

/** @see https://www.w3.org/TR/xmlschema11-2/#dateTime */
export function parseMoment(kind: MomentKind, text: string): Moment | undefined {
  const fields = SHAPES[kind].exec(text)?.groups;
  if (!fields) return undefined;
  const { year = ANY_YEAR, month = 1, day = 1, hour = 0, minute = 0, second = 0, zone } = fields;
  const fraction = withoutTrailingZeros(fields.fraction ?? '');
  const days = daysSince1970(+year, +month, +day);
  let time = +hour * 3600 + +minute * 60 + +second;
  if (days >= daysSince1970(+year, +month + 1, 1)) return undefined;
  if (time > SECONDS_A_DAY || (time === SECONDS_A_DAY && fraction)) return undefined;
  if (kind === 'time') time %= SECONDS_A_DAY;
  return new Moment(kind, days * SECONDS_A_DAY + time - zoneOffset(zone), fraction, !!zone, !!fields.year);
}

function zoneOffset(zone: string | undefined): number {
  if (!zone || zone === 'Z') return 0;
  return (zone[0] === '-' ? -60 : 60) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

/** The calendar repeats every 400 years, which brings any year within the reach of `Date`. */
function daysSince1970(year: number, month: number, day: number): number {
  const cycles = Math.floor((year - 2000) / 400);
  return cycles * 146_097 + Date.UTC(year - cycles * 400, month - 1, day) / (SECONDS_A_DAY * 1000);
}

/**
 * Kinds with a year compare with each other, the rest only with their own kind. A moment without a zone could be in
 * any, so it has no order with a zoned one that is within fourteen hours of it.
 * @see https://www.w3.org/TR/xmlschema-2/#dateTime-order
 */
export function compareMoments(a: Moment, b: Moment): number | undefined {
  if (a.kind !== b.kind && !(a.hasYear && b.hasYear)) return undefined;
  const fractions = a.fraction === b.fraction ? 0 : a.fraction < b.fraction ? -0.5 : 0.5;
  const difference = a.seconds - b.seconds + fractions;
  return a.hasZone === b.hasZone || Math.abs(difference) > WIDEST_ZONE ? Math.sign(difference) : undefined;
}

export const DURATION =
  /^-?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** A well-formed duration as its months and its seconds: `P14MT90S`, `-P0MT1.5S`. */
export function canonicalDuration(text: string): string {
  const [years, months, days, hours, minutes, seconds] = DURATION.exec(text)!
    .slice(1)
    .map((digits = '0') => parseExact(digits.includes('.') ? 'decimal' : 'integer', digits));
  const carry = (larger: Numeric, factor: number, smaller: Numeric): Numeric =>
    add(multiply(larger, exact('integer', factor, 0)), smaller);
  const allSeconds = carry(carry(carry(days, 24, hours), 60, minutes), 60, seconds);
  const size = `P${formatExact(carry(years, 12, months))}MT${formatExact(allSeconds).replace(/\.0$/, '')}S`;
  return text[0] === '-' && size !== 'P0MT0S' ? `-${size}` : size;
}
