import type * as RDF from '@rdfjs/types';
import { BY_VALUE, KINDS, type StoredTerm, storedTerm } from './encoding.js';
import { columnsIn, POSITIONS, type Store } from './layout.js';
import { execute, type Program, rowsOf, valueOf } from './program.js';

/*
 * The dictionary, `ponens_terms`. Terms are never deleted and ids only grow, so the least id with a key is for ever the
 * id of that value. Writers take turns, which is what keeps terms unique.
 */

/** A term as a triple's row holds it. Its own id is `id + form`. */
export interface TermRef {
  readonly id: number;
  readonly form: number;
}

/** The id of the terms that match this one. */
export function* findValue(term: RDF.Term): Program<number | undefined> {
  return yield* valueOf('SELECT min(id + 0) FROM ponens_terms WHERE key = ?', storedTerm(term).key);
}

/** Exactly this term. */
export function* findTerm(term: RDF.Term): Program<TermRef | undefined> {
  const { value, own } = yield* lookUp(storedTerm(term));
  return own === undefined ? undefined : { id: value!, form: own - value! };
}

export function* internTerm(store: Store, term: RDF.Term): Program<TermRef> {
  const stored = storedTerm(term);
  const found = yield* lookUp(stored);
  const own = found.own ?? (yield* reserveIds(store, 1)) + stored.kind;
  if (found.own === undefined)
    yield* execute('INSERT INTO ponens_terms VALUES (?, ?, ?)', own, stored.key, stored.spelling);
  const id = found.value ?? own;
  return { id, form: own - id };
}

function* lookUp({ key, spelling }: StoredTerm): Program<{ value?: number; own?: number }> {
  const rows = yield* rowsOf<[number, string | null]>('SELECT id, spelling FROM ponens_terms WHERE key = ?', key);
  if (rows.length === 0) return {};
  const value = rows.reduce((least, [id]) => Math.min(least, id), Infinity);
  return { value, own: key[0] === BY_VALUE ? rows.find((row) => row[1] === spelling)?.[0] : value };
}

/** The first of the ids for so many new terms. Each takes `KINDS` of them, and uses the one for its kind. */
export function* reserveIds(store: Store, count: number): Program<number> {
  const greatest = (yield* valueOf('SELECT max(id) FROM ponens_terms')) ?? 0;
  if (store.dialect.name === 'postgres') {
    const last = yield* valueOf(`SELECT setval('ponens_term_numbers', nextval('ponens_term_numbers') + ? - 1)`, count);
    const first = (last! - count + 1) * KINDS;
    // A sequence does not roll back. After a gap, a shard may have rows of a write whose terms the coordinator lost.
    for (const table of store.shards > 0 && first > greatest + KINDS ? store.tables : []) {
      const orphaned = columnsIn(table, POSITIONS).map((position) => `${position} + ${position}_form > ${greatest}`);
      yield* execute(`DELETE FROM ${table.name} WHERE ${orphaned.join(' OR ')}`);
    }
    return first;
  }
  const first = Math.max(store.nextId, greatest - (greatest % KINDS) + KINDS);
  store.nextId = first + count * KINDS;
  return first;
}

/** The text of the term whose own id an expression gives. */
export function textOfId(id: string): string {
  return `(SELECT coalesce(spelling, key) FROM ponens_terms WHERE id = ${id})`;
}

/** The condition that two rows with a key and a spelling are the same term. Only values have several spellings. */
export function sameTerm(a: string, b: string): string {
  return `${a}.key = ${b}.key AND ${spelledAlike(a, `${b}.spelling`)}`;
}

/** The same for a row that is known to have the right key. */
export function spelledAlike(a: string, spelling: string): string {
  return `(substr(${a}.key, 1, 1) <> '${BY_VALUE}' OR ${a}.spelling = ${spelling})`;
}

/** A query that gives each term of a table of `n`, `key` and `spelling` once, with its least `n`. */
export function distinctTerms(table: string): string {
  return `SELECT min(n) AS n, key, min(spelling) AS spelling FROM ${table}
    GROUP BY key, CASE WHEN substr(key, 1, 1) = '${BY_VALUE}' THEN spelling END`;
}
