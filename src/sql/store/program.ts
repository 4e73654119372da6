export type Value = string | number | null;
export type Row = readonly Value[];

export interface Statement {
  /** Each `?` stands for the next parameter. */
  readonly sql: string;
  readonly params: readonly Value[];
}

export interface Result {
  readonly rows: readonly Row[];
  /** How many rows the statement wrote. */
  readonly changes: number;
}

/**
 * Work on a database, as a generator that yields statements and is handed their results.
 * The same program thus runs synchronously on SQLite and asynchronously on PostgreSQL.
 */
export type Program<T> = Generator<Statement, T, Result>;

export function* rowsOf<T extends Row = Row>(sql: string, ...params: Value[]): Program<readonly T[]> {
  return (yield { sql, params }).rows as readonly T[];
}

/** The first column of the first row, or undefined if there is none or it is null. */
export function* valueOf<T extends Value = number>(sql: string, ...params: Value[]): Program<T | undefined> {
  return ((yield { sql, params }).rows[0]?.[0] ?? undefined) as T | undefined;
}

/** Runs a statement, and says how many rows it wrote. */
export function* execute(sql: string, ...params: Value[]): Program<number> {
  return (yield { sql, params }).changes;
}

export function* executeAll(statements: Iterable<string>): Program<void> {
  for (const sql of statements) yield { sql, params: [] };
}

/** `(?, ?), (?, ?)` for so many rows of so many columns. */
export function placeholders(rows: number, columns: number): string {
  return new Array(rows).fill(`(${new Array(columns).fill('?').join(', ')})`).join(', ');
}
