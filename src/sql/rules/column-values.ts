import { XSD_NS } from '../../terms/namespaces.js';
import { DATATYPES } from '../../terms/xsd/datatypes.js';
import type { Dialect } from '../store/dialect.js';
import { typePrefix } from '../store/encoding.js';
import { EPOCH_OFFSET } from '../store/value-key.js';
import { type Operand, plainOperand } from './operand.js';
import { doubleText } from './postgres-functions.js';
import { doubleSteps, scientific, steps } from './sqlite-numbers.js';

/** How a column reads as a type that matches by value: a lexical form and a key, both NULL if it is no such value. */
type Reading = (column: string) => { lexical: string; key: string };

const number = (canonical: string): ReturnType<Reading> => ({ lexical: canonical, key: `'=n' || ${canonical}` });
const double = (canonical: string): ReturnType<Reading> => ({ lexical: canonical, key: `'=d' || ${canonical}` });
const boolean: Reading = (column) => {
  const text = `lower(CAST(${column} AS text))`;
  const lexical = `CASE WHEN ${text} IN ('1', 'true', 't') THEN 'true' WHEN ${text} IN ('0', 'false', 'f') THEN 'false' END`;
  return { lexical, key: `'=b' || ${lexical}` };
};

/** SQLite converts a text for this comparison only if all of it is a number. */
const isNumber = (column: string): string => `CAST(${column} AS NUMERIC) = ${column}`;
const unixTime = (text: string): string => `(strftime('%s', ${text}) + ${EPOCH_OFFSET})`;

const SQLITE_READINGS: Record<string, Reading> = {
  integer: (column) =>
    number(`CASE WHEN CAST(${column} AS INTEGER) = ${column} THEN '' || CAST(${column} AS INTEGER) END`),
  decimal: (column) => {
    // A REAL that was written as a decimal has at most fifteen digits that were meant.
    const numeral = `CASE typeof(${column}) WHEN 'real' THEN printf('%.14e', ${column}) ELSE trim(${column}) END`;
    const padding = `replace(hex(zeroblob(abs(w_power))), '00', '0')`;
    const size = `CASE WHEN w_power < 0 THEN '0.' || substr(${padding}, 2) || w_digits
      ELSE rtrim(substr(w_digits || ${padding}, 1, w_power + 1) || '.' || substr(w_digits, w_power + 2), '.') END`;
    const canonical = `CASE WHEN NOT fit THEN NULL WHEN w_digits = '' THEN '0' ELSE CASE WHEN w GLOB '-*' THEN '-' ELSE '' END || ${size} END`;
    return number(
      steps(
        [{ w: numeral, fit: `${isNumber(column)} AND abs(${column} + 0.0) < 9e999` }, ...scientific('w')],
        canonical,
      ),
    );
  },
  double: (column) =>
    double(
      steps(
        [{ r: `CAST(${column} AS REAL)`, fit: isNumber(column) }, ...doubleSteps()],
        'CASE WHEN fit THEN r_text END',
      ),
    ),
  boolean,
  date: (column) => {
    const day = `CASE WHEN date(${column}, '+0 days') = ${column} THEN ${column} END`;
    return { lexical: day, key: `'=tDL' || ${unixTime(day)}` };
  },
  dateTime: (column) => {
    const shape = `${column} GLOB '????-??-??[ T]??:??:??*' AND date(substr(${column}, 1, 10), '+0 days') = substr(${column}, 1, 10)`;
    const lexical = `CASE WHEN ${shape} AND strftime('%s', ${column}) IS NOT NULL THEN replace(${column}, ' ', 'T') END`;
    const zone = `ltrim(substr(${column}, 20), '.0123456789')`;
    const fraction = `rtrim(substr(${column}, 21, max(length(${column}) - 20 - length(${zone}), 0)), '0')`;
    const seconds = unixTime(`substr(${lexical}, 1, 19) || ${zone}`);
    return { lexical, key: `'=tT' || CASE ${zone} WHEN '' THEN 'L' ELSE 'Z' END || ${seconds} || ${fraction}` };
  },
};

const POSTGRES_READINGS: Record<string, Reading> = {
  integer: (column) => {
    const value = `CAST(CAST(${column} AS text) AS numeric)`;
    return number(`CASE WHEN min_scale(${value}) = 0 THEN CAST(trim_scale(${value}) AS text) END`);
  },
  decimal: (column) => {
    const value = `CAST(CAST(${column} AS text) AS numeric)`;
    return number(`CASE WHEN min_scale(${value}) >= 0 THEN CAST(trim_scale(${value}) AS text) END`);
  },
  double: (column) => double(doubleText(`CAST(CAST(${column} AS text) AS float8)`)),
  boolean,
  date: (column) => {
    const day = `CAST(${column} AS date)`;
    const lexical = `CASE WHEN isfinite(${day}) AND ${day} >= '0001-01-01' THEN to_char(${day}, 'YYYY-MM-DD') END`;
    return {
      lexical,
      key: `'=tDL' || (CAST(CAST(${lexical} AS date) - DATE '1970-01-01' AS bigint) * 86400 + ${EPOCH_OFFSET})`,
    };
  },
  dateTime: (column) => {
    const zoned = `pg_typeof(${column}) = CAST('timestamptz' AS regtype)`;
    const clock = `CASE WHEN ${zoned} THEN CAST(${column} AS timestamptz) AT TIME ZONE 'UTC' ELSE CAST(${column} AS timestamp) END`;
    const instant = `CASE WHEN isfinite(${clock}) AND ${clock} >= '0001-01-01' THEN ${clock} END`;
    const zone = (local: string): string => `CASE WHEN ${zoned} THEN 'Z' ELSE '${local}' END`;
    const seconds = `CAST(trim_scale(extract(epoch FROM ${instant}) + ${EPOCH_OFFSET}) AS text)`;
    return {
      lexical: `btrim(CAST(to_json(${instant}) AS text), '"') || ${zone('')}`,
      key: `'=tT' || ${zone('L')} || replace(${seconds}, '.', '')`,
    };
  },
};

export const MAPPED_TYPES: readonly string[] = Object.keys(SQLITE_READINGS).map((name) => `xsd:${name}`);

/** A column's value as stored text. */
export function columnText(dialect: Dialect, column: string): string {
  const text = `CAST(${column} AS text)${dialect.name === 'postgres' ? ' COLLATE "default"' : ''}`;
  return `replace(${text}, ${dialect.text('\x01')}, ${dialect.text('\x010001')})`;
}

/** A column as a literal, or undefined for a datatype whose keys SQL cannot make. */
export function columnLiteral(
  dialect: Dialect,
  column: string,
  datatype: string,
  language?: string,
): Operand | undefined {
  const text = (prefix: string, lexical: string = columnText(dialect, column)): string =>
    `${dialect.text(prefix)} || ${lexical}`;
  if (language) return { key: text(`@${language.toLowerCase()} `), text: text(`@${language} `) };
  if (!DATATYPES.get(datatype)?.key) return plainOperand(text(typePrefix(datatype)));
  const reading = (dialect.name === 'sqlite' ? SQLITE_READINGS : POSTGRES_READINGS)[datatype.slice(XSD_NS.length)];
  if (!reading) return undefined;
  const { lexical, key } = reading(column);
  const refuse = dialect.fail(
    `'a mapped column holds ' || CAST(${column} AS text) || ', which is no ' || ${dialect.text(datatype)}`,
  );
  const orFail = (value: string): string => `CASE WHEN ${column} IS NOT NULL THEN coalesce(${value}, ${refuse}) END`;
  return { key: orFail(key), text: orFail(text(typePrefix(datatype), lexical)) };
}
