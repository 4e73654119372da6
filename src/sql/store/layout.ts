import { type Dialect, union } from './dialect.js';
import { KIND } from './encoding.js';

/** The version of the tables and of the encoding of terms. docs/sql-storage.md describes it. */
export const FORMAT_VERSION = 1;

export const POSITIONS = ['s', 'p', 'o'] as const;
/** A triple's columns: three value ids, and what must be added to each to give the id of the term as written. */
export const TRIPLE_COLUMNS = ['s', 'p', 'o', 's_form', 'p_form', 'o_form'] as const;

/** The triple table, or a property table, which has no columns for its predicate. */
export interface TripleTable {
  readonly name: string;
  readonly predicate?: { readonly iri: string; readonly id: number };
}

export const MAIN_TABLE: TripleTable = { name: 'ponens_triples' };

/** An open store. Its layout is fixed when it is made. */
export class Store {
  /** On SQLite, an id above all that this connection has given out, also in transactions that it rolled back. */
  nextId = 0;

  constructor(
    readonly dialect: Dialect,
    /** The main table first. A triple is in exactly one. */
    readonly tables: readonly TripleTable[],
    readonly shards: number,
  ) {}

  /** The tables that can hold triples with this predicate, or with any. */
  tablesFor(predicate?: number): readonly TripleTable[] {
    if (predicate === undefined) return this.tables;
    return [this.tables.find((table) => table.predicate?.id === predicate) ?? MAIN_TABLE];
  }

  /** An item of FROM with the rows of some tables, in the columns of the main one. */
  relation(tables: readonly TripleTable[]): string {
    if (tables.length === 1 && !tables[0].predicate) return tables[0].name;
    const { integer } = this.dialect;
    const selects = tables.map(({ name, predicate }) => {
      const [p, form] = predicate ? [`CAST(${predicate.id} AS ${integer})`, `CAST(0 AS ${integer})`] : ['p', 'p_form'];
      return `SELECT graph, s, ${p} AS p, o, s_form, ${form} AS p_form, o_form, inferred FROM ${name}`;
    });
    return `(${union(selects)})`;
  }

  /** The conditions under which a triple with the predicate `p` belongs in a table. */
  belongs(table: TripleTable, p: string): string[] {
    if (table.predicate) return [`${p} = ${table.predicate.id}`];
    return this.tables.slice(1).map(({ predicate }) => `${p} <> ${predicate!.id}`);
  }
}

/** Those of the columns that the table has. */
export function columnsIn(table: TripleTable, columns: readonly string[]): readonly string[] {
  return table.predicate ? columns.filter((column) => column !== 'p' && column !== 'p_form') : columns;
}

/** The condition that a row may leave the graph of a reasoner. */
export function visible(alias: string): string {
  const kind = (position: string): string => `(${alias}.${position} & 7)`;
  return `${kind('s')} NOT IN (${KIND.literal}, ${KIND.private}) AND ${kind('p')} = ${KIND.iri} AND ${kind('o')} <> ${KIND.private}`;
}

const ALL_COLUMNS = ['graph', ...TRIPLE_COLUMNS, 'inferred'];

export function columnDefinitions({ integer }: Dialect, table: TripleTable): string {
  const typeOf = (column: string): string => (column === 'graph' || column === 'inferred' ? 'integer' : integer);
  return columnsIn(table, ALL_COLUMNS)
    .map((column) => `${column} ${typeOf(column)} NOT NULL`)
    .join(', ');
}

export interface Index {
  readonly name: string;
  readonly create: string;
}

/** The indexes of a table that can be dropped and made again. On SQLite the first is the table itself. */
export function indexesOf(dialect: Dialect, table: TripleTable, name: string = table.name): Index[] {
  const index = (order: string, columns: readonly string[], unique: string = ''): Index => ({
    name: `${name}_${order}`,
    create: `CREATE ${unique}INDEX ${name}_${order} ON ${name} (${columnsIn(table, columns).join(', ')})`,
  });
  const indexes = [index('osp', ['graph', 'o', 's', 'p'])];
  if (!table.predicate) indexes.push(index('pos', ['graph', 'p', 'o', 's']));
  if (dialect.name === 'postgres') indexes.push(index('spo', ALL_COLUMNS, 'UNIQUE '));
  return indexes;
}

/** A hash index on PostgreSQL, whose B-trees refuse long keys. */
export function termIndex(dialect: Dialect): Index {
  const method = dialect.name === 'postgres' ? ' USING hash' : '';
  return { name: 'ponens_terms_key', create: `CREATE INDEX ponens_terms_key ON ponens_terms${method} (key)` };
}

export function tripleTableDefinition(dialect: Dialect, table: TripleTable, name: string = table.name): string[] {
  const key = dialect.name === 'sqlite' ? `, PRIMARY KEY (${columnsIn(table, ALL_COLUMNS).join(', ')})` : '';
  return [
    `CREATE TABLE ${name} (${columnDefinitions(dialect, table)}${key})${dialect.clustered}`,
    ...indexesOf(dialect, table, name).map((index) => index.create),
  ];
}

/** Everything but the tables of triples. */
export function catalogDefinition(dialect: Dialect): string[] {
  const { integer } = dialect;
  return [
    'CREATE TABLE ponens_layout (subject text NOT NULL, predicate text NOT NULL, object text NOT NULL)',
    `CREATE TABLE ponens_terms (id ${integer} PRIMARY KEY, key text NOT NULL, spelling text)`,
    termIndex(dialect).create,
    `CREATE TABLE ponens_graphs (id integer PRIMARY KEY, name text NOT NULL UNIQUE, version ${integer} NOT NULL, inferred_at ${integer})`,
    'CREATE TABLE ponens_prefixes (graph integer NOT NULL, name text NOT NULL, namespace text NOT NULL, PRIMARY KEY (graph, name))',
    ...(dialect.name === 'postgres' ? ['CREATE SEQUENCE ponens_term_numbers'] : []),
  ];
}
