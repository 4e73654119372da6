import { messageOf, PonensError } from '../../terms/errors.js';

export type DialectName = 'sqlite' | 'postgres';

/** What SQLite and PostgreSQL spell differently. */
export interface Dialect {
  readonly name: DialectName;
  readonly integer: string;
  /** What follows the columns of a table that is all key. */
  readonly clustered: string;
  /** A constant with exactly this text, which holds no U+0000. Whatever the text, it cannot end the constant. */
  text(value: string): string;
  /** The position of `needle` in `haystack` from 1, or 0. */
  position(haystack: string, needle: string): string;
  /** A condition: whether the text starts with one of these ASCII prefixes. */
  startsWith(text: string, ...prefixes: string[]): string;
  /** An item of FROM that names the value of a text expression, `alias.value`, which may use the items before it. */
  bind(expression: string, alias: string): string;
  /** A text expression that ends the query with an error that quotes the message. */
  fail(message: string): string;
  /** The names of the tables and views, with `table` or `view`, where new ones would go. */
  readonly relations: string;
}

/** Marks the errors that `Dialect.fail` raises. */
const FAILURE = 'ponens: ';

/** Our error for a database's error that `Dialect.fail` caused. */
export function failureIn(cause: unknown): PonensError | undefined {
  const [, message] = messageOf(cause).split(FAILURE);
  return message ? new PonensError('not-sql', message.replace(/["']$/, ''), { cause }) : undefined;
}

/** Characters that mean nothing inside a quoted constant, to any database, client or shell script that holds one. */
const HARMLESS = /^[\w :/#.,<>=@^"+*()[\]{}|~%&!-]*$/;

function constant(value: string, escaped: (hex: string) => string): string {
  return HARMLESS.test(value) ? `'${value}'` : escaped(Buffer.from(value).toString('hex'));
}

function startsWith(this: Dialect, text: string, ...prefixes: string[]): string {
  const tests = [...new Set(prefixes.map((prefix) => prefix.length))].map((length) => {
    const list = prefixes.filter((prefix) => prefix.length === length).map((prefix) => this.text(prefix));
    return `substr(${text}, 1, ${length}) ${list.length > 1 ? `IN (${list.join(', ')})` : `= ${list[0]}`}`;
  });
  return tests.length > 1 ? `(${tests.join(' OR ')})` : tests[0];
}

export const SQLITE: Dialect = {
  name: 'sqlite',
  integer: 'INTEGER',
  clustered: ' WITHOUT ROWID',
  text: (value) => constant(value, (hex) => `('' || x'${hex}')`),
  position: (haystack, needle) => `instr(${haystack}, ${needle})`,
  startsWith,
  // SQLite has no LATERAL, but a table-valued function sees the tables to its left.
  bind: (expression, alias) => `json_each(json_array('' || (${expression}))) AS ${alias}`,
  fail: (message) => `json_extract('0', '${FAILURE}' || ${message})`,
  relations: `SELECT name, type FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'`,
};

export const POSTGRES: Dialect = {
  name: 'postgres',
  integer: 'bigint',
  clustered: '',
  text: (value) => constant(value, (hex) => `E'${hex.replace(/../g, '\\x$&')}'`),
  position: (haystack, needle) => `strpos(${haystack}, ${needle})`,
  startsWith,
  bind: (expression, alias) => `LATERAL (SELECT CAST(${expression} AS text) AS value OFFSET 0) AS ${alias}`,
  // The cast goes through a function that the planner may not fold, so it fails only if it is reached.
  fail: (message) => `CAST(CAST(concat('${FAILURE}', ${message}) AS integer) AS text)`,
  relations: `SELECT relname, CASE relkind WHEN 'v' THEN 'view' ELSE 'table' END FROM pg_class
    WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())`,
};

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The most tables that SQLite joins in one statement. */
export const LONGEST_JOIN = 64;

/** The most terms that SQLite takes in one compound query is 500. */
const LONGEST_UNION = 400;

export function union(selects: readonly string[], operator: 'UNION' | 'UNION ALL' = 'UNION ALL'): string {
  if (selects.length <= LONGEST_UNION) return selects.join(`\n${operator}\n`);
  const half = selects.length >> 1;
  const halves = [selects.slice(0, half), selects.slice(half)];
  return halves.map((part) => `SELECT * FROM (${union(part, operator)}) AS part`).join(`\n${operator}\n`);
}

export function where(conditions: readonly string[]): string {
  return conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : '';
}
