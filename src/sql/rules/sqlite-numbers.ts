import { SQLITE } from '../store/dialect.js';
import { NativeBuiltins, NUMBER_KEYS, type Operator, xsd } from './native-builtins.js';
import type { Operand } from './operand.js';

/*
 * Numbers in plain SQLite, for views, which cannot count on functions of ours. SQLite has 64-bit integers and doubles
 * and nothing else, so a decimal is worked as an integer and a scale, and the query fails where those overflow.
 */

type Step = Record<string, string>;

/**
 * An expression that names values step by step; each step sees the names before it. The steps are a flat list, as older
 * releases of SQLite parse only shallow nesting, and OFFSET keeps them from being merged and computed many times.
 */
export function steps(list: readonly Step[], result: string): string {
  const tables = list.map((step, at) => {
    const previous = `step${at - 1}`;
    const columns = Object.entries(step).map(([name, expression]) => `${expression} AS ${name}`);
    const select = at === 0 ? columns.join(', ') : `*, ${columns.join(', ')} FROM ${previous}`;
    return `step${at} AS (SELECT ${select} LIMIT 1 OFFSET 0)`;
  });
  return `(WITH ${tables.join(',\n    ')}\n    SELECT ${result} FROM step${list.length - 1})`;
}

const zeros = (count: string): string => `substr(hex(zeroblob(${count})), 1, max(${count}, 0))`;
const order = (a: string, b: string): string => `((${a} > ${b}) - (${a} < ${b}))`;
const isNegative = (text: string): string => `(substr(${text}, 1, 1) = '-')`;
const both = (...prefixes: string[]): string =>
  ['a', 'b'].map((key) => SQLITE.startsWith(key, ...prefixes)).join(' AND ');

/** `a` and `b` are keys, `x` and `y` the numerals that give them their value, and `p` and `q` the nearest doubles. */
function operands(a: Operand, b: Operand): Step[] {
  const numeral = (key: string): string =>
    `CASE substr(${key}, 2, 1) WHEN 'n' THEN substr(${key}, 3) ELSE trim(substr(${key}_text, instr(${key}_text, ' ')), char(32, 9, 10, 13)) END`;
  const double = (text: string): string => `CAST(replace(nullif(${text}, 'NaN'), 'INF', '9e999') AS REAL)`;
  return [
    { a: a.key, a_text: a.text, b: b.key, b_text: b.text },
    { x: numeral('a'), y: numeral('b') },
    { p: double('x'), q: double('y') },
  ];
}

/** Steps that take the numeral `name` apart: `name_digits` without zeros at either end, and `name_power` of the first. */
export function scientific(name: string): Step[] {
  const [size, digits] = [`${name}_size`, `${name}_digits`];
  const mantissa = `${name}_mantissa`;
  return [
    { [size]: `ltrim(upper(${name}), '+-') || 'E'` },
    { [mantissa]: `substr(${size}, 1, instr(${size}, 'E') - 1)` },
    {
      [digits]: `trim(replace(${mantissa}, '.', ''), '0')`,
      [`${name}_power`]: `CAST(substr(${size}, instr(${size}, 'E') + 1) AS INTEGER) + instr(${mantissa} || '.', '.') - 2
        - length(replace(${mantissa}, '.', '')) + length(ltrim(replace(${mantissa}, '.', ''), '0'))`,
    },
  ];
}

/** Steps that write the double `r`, which is NULL for NaN, as `formatDouble` does, and name that `r_text`. */
export function doubleSteps(): Step[] {
  const attempt = (places: number): string => `printf('%!.${places}e', r)`;
  const upperHalf = (name: string): string => `134217729 * ${name} - (134217729 * ${name} - ${name})`;
  const exactly = (digits: string, places: number): string =>
    `CASE WHEN shift BETWEEN 0 AND 22 THEN (${digits}) || 'e' || (${16 - places} - shift) ELSE ${attempt(places)} END`;
  const goesUp = '(seventeen % 10, excess - nearest, seventeen / 10 % 2) > (5, 0, 0)';
  return [
    // printf rounds the last digits twice. Dekker's exact product, as a sum of two doubles, lets us round once, to even.
    { size: 'abs(r)', shift: `16 - substr(${attempt(16)}, instr(${attempt(16)}, 'e') + 1)` },
    { ten: `CAST('1e' || shift AS REAL)` },
    { size_up: upperHalf('size'), ten_up: upperHalf('ten'), product: 'size * ten' },
    {
      excess:
        'size_up * ten_up - product + size_up * (ten - ten_up) + (size - size_up) * ten_up + (size - size_up) * (ten - ten_up)',
    },
    { nearest: 'CASE abs(excess - round(excess)) WHEN 0.5 THEN 2 * round(excess / 2) ELSE round(excess) END' },
    { seventeen: 'CAST(product AS INTEGER) + CAST(nearest AS INTEGER)' },
    { short: attempt(14), longer: exactly(`seventeen / 10 + (${goesUp})`, 15), longest: exactly('seventeen', 16) },
    {
      w: 'CASE WHEN CAST(short AS REAL) = r THEN short WHEN abs(CAST(longer AS REAL)) = size THEN longer ELSE longest END',
      r_sign: `CASE WHEN atan2(r, -1) < 0 THEN '-' ELSE '' END`,
    },
    ...scientific('w'),
    {
      r_text: `CASE WHEN r IS NULL THEN 'NaN' ELSE r_sign || CASE WHEN r = 0 THEN '0.0' WHEN abs(r) = 9e999 THEN 'INF'
        WHEN w_power BETWEEN -3 AND -1 THEN '0.' || substr('00', 1, -w_power - 1) || w_digits
        WHEN w_power BETWEEN 0 AND 6 THEN substr(w_digits || '000000', 1, w_power + 1) || '.' || coalesce(nullif(substr(w_digits, w_power + 2), ''), '0')
        ELSE substr(w_digits, 1, 1) || '.' || coalesce(nullif(substr(w_digits, 2), ''), '0') || 'E' || w_power END END`,
    },
  ];
}

/** An exact quotient of 64-bit integers ends within this many places, or never. */
const PLACES = 64;

/** Steps that name the quotient of `m` and `n`, which have one scale, as `digits` over ten to the power of `scale`. */
function division(): Step[] {
  const long = `(WITH RECURSIVE long(done, rest, places) AS (SELECT '' || (abs(m) / abs(n)), abs(m) % abs(n), 0
      UNION ALL SELECT done || (rest * 10 / abs(n)), rest * 10 % abs(n), places + 1 FROM long WHERE rest > 0 AND places < ${PLACES})
    SELECT places || ' ' || done || CASE WHEN rest > 0 THEN '+' ELSE '' END FROM long ORDER BY places DESC LIMIT 1)`;
  return [
    {
      fits: `typeof(m) = 'integer' AND typeof(n) = 'integer' AND (whole OR abs(n + 0.0) < 9e17)`,
      negative: '(m < 0) <> (n < 0)',
    },
    {
      worked: `CASE WHEN NOT (exact AND fits) OR n = 0 THEN NULL WHEN whole THEN '0 ' || ltrim(m / n, '-') ELSE ${long} END`,
    },
    { all_digits: `'0' || substr(worked, instr(worked, ' ') + 1)`, endless: `worked GLOB '*+'` },
    { kept: `substr(all_digits, 1, length(all_digits) - length(ltrim(all_digits, '0')) + 34)` },
    { head: `rtrim(kept, '9')` },
    {
      digits: `CASE WHEN NOT endless THEN all_digits WHEN substr(all_digits, length(kept) + 1, 1) < '5' THEN kept
        ELSE substr(head, 1, length(head) - 1) || (substr(head, -1) + 1) || ${zeros('length(kept) - length(head)')} END`,
      scale: 'CAST(worked AS INTEGER) - endless * (length(all_digits) - 1 - length(kept))',
    },
  ];
}

export class SqliteNumbers extends NativeBuiltins {
  readonly definitions: readonly string[] = [];

  constructor() {
    super(SQLITE);
  }

  protected compare(a: Operand, b: Operand): string {
    const hasYear = (key: string): string => `instr('TDMY', substr(${key}, 3, 1))`;
    const size = (name: string): string =>
      `(${name}_digits <> '', ${name}_power * (${name}_digits <> ''), ${name}_digits)`;
    return steps(
      [
        ...operands(a, b),
        { gap: `substr(a, 5, 16) - substr(b, 5, 16) + 0.5 * ${order('substr(a, 21)', 'substr(b, 21)')}` },
        ...scientific('x'),
        ...scientific('y'),
      ],
      `CASE WHEN ${both('=t')} THEN CASE WHEN (substr(a, 3, 1) = substr(b, 3, 1) OR ${hasYear('a')} AND ${hasYear('b')})
          AND (substr(a, 4, 1) = substr(b, 4, 1) OR abs(gap) > 50400) THEN ${order('gap', '0')} END
        WHEN NOT (${both(...NUMBER_KEYS)}) THEN NULL
        WHEN p <> q THEN ${order('p', 'q')}
        WHEN ${both('=f', '=d')} THEN CASE WHEN p = 0 AND q = 0 THEN ${isNegative('y')} - ${isNegative('x')} ELSE (p IS NULL) - (q IS NULL) END
        WHEN p IS NULL OR q IS NULL THEN NULL
        WHEN x GLOB '*INF' OR y GLOB '*INF' THEN ((x GLOB '*INF') - (y GLOB '*INF')) * ${order('p', '0')}
        ELSE ${order(size('x'), size('y'))} * (1 - 2 * (${isNegative('x')} OR ${isNegative('y')})) END`,
    );
  }

  protected calculate(operator: Operator, a: Operand, b: Operand): string {
    const scaleOf = (text: string): string => `max(length(${text}) - instr(${text} || '.', '.'), 0)`;
    // A numeral that is too long for an integer becomes a double, and so does every result that overflows.
    const units = (text: string): string =>
      `(replace(${text}, '.', '')${operator === '*' ? '' : ` || ${zeros(`common - ${text}_scale`)}`}) + 0`;
    const isDecimal = (text: string): string => SQLITE.startsWith(text, xsd('decimal'));
    const exact =
      operator === '/'
        ? division()
        : [
            { z: `m ${operator} n`, scale: operator === '*' ? 'x_scale + y_scale' : 'common' },
            { fits: `typeof(z) = 'integer'`, negative: 'z < 0', digits: `ltrim(z, '-')` },
          ];
    const double =
      operator === '/'
        ? `CASE WHEN q = 0 THEN p * 9e999 * (1 - 2 * ${isNegative('y')}) ELSE p / q END`
        : `p ${operator} q`;
    const refuse = SQLITE.fail(
      `'a SQLite view cannot work out ' || x || ' ${operator} ' || y || ' exactly, as it has only 64 bits'`,
    );
    return steps(
      [
        ...operands(a, b),
        { exact: both('=n'), whole: `NOT (${isDecimal('a_text')} OR ${isDecimal('b_text')})`, r: double },
        { x_scale: scaleOf('x'), y_scale: scaleOf('y') },
        { common: 'max(x_scale, y_scale)' },
        { m: units('x'), n: units('y') },
        ...exact,
        { padded: `${zeros('scale')} || digits` },
        {
          units: `CASE WHEN negative AND trim(digits, '0') <> '' THEN '-' ELSE '' END
            || coalesce(nullif(ltrim(substr(padded, 1, length(padded) - scale), '0'), ''), '0')`,
          fraction: `coalesce(nullif(rtrim(substr(padded, length(padded) - scale + 1), '0'), ''), '0')`,
        },
        ...doubleSteps(),
      ],
      `CASE WHEN NOT (${both(...NUMBER_KEYS)}) THEN NULL WHEN NOT exact THEN '${xsd('double')}' || r_text
        WHEN NOT fits${operator === '/' ? ` OR typeof(m / n) = 'real'` : ''} THEN ${refuse} WHEN digits IS NULL THEN NULL
        WHEN NOT whole THEN '${xsd('decimal')}' || units || '.' || fraction
        WHEN units + 0 BETWEEN -2147483648 AND 2147483647 THEN '${xsd('int')}' || units
        ELSE '${xsd('long')}' || units END`,
    );
  }
}
