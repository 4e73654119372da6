import type * as RDF from '@rdfjs/types';
import type { Prefixes } from '../../terms/format.js';
import { randomLabel } from '../../terms/term.js';
import { where } from './dialect.js';
import { ensureGraph, findGraph, noteChange, readPrefixes, writePrefixes } from './graphs.js';
import { columnsIn, type Index, indexesOf, POSITIONS, type Store, termIndex, TRIPLE_COLUMNS } from './layout.js';
import { Numbering } from './numbering.js';
import { execute, executeAll, type Program, type Value, valueOf } from './program.js';
import { distinctTerms, reserveIds, sameTerm, spelledAlike } from './terms.js';

/** Triples one at a time or in batches, at once or as they come. */
export type TripleInput = Iterable<RDF.Quad> | AsyncIterable<RDF.Quad | Iterable<RDF.Quad>>;

export interface LoadOptions {
  /** Stored with the triples, but for names that the graph has already. They are read after the last triple. */
  readonly prefixes?: Prefixes;
}

/** What a load needs of a connection. */
export interface Loader {
  /** Appends rows of three columns, given flat, to a temporary table. */
  copy(table: string, values: readonly Value[]): void | Promise<void>;
  run<T>(program: Program<T>): T | Promise<T>;
  /** Runs a program in a transaction that may write. */
  write<T>(program: Program<T>): T | Promise<T>;
}

/** From this many triples on, a load into an empty store is quicker if the indexes are built afterwards. */
const LARGE = 10_000;

/**
 * Adds triples in one transaction, in bounded memory, and says how many were new.
 *
 * They are first copied to temporary tables, under provisional numbers for their terms. Only when the input has ended
 * well is the database locked, for a few statements that merge those tables into it.
 */
export function load(
  loader: Loader,
  store: Store,
  graph: string,
  input: TripleInput,
  options: LoadOptions,
): Promise<number> {
  return staged(loader, store, input, (staging) => staging.merge(graph, options.prefixes ?? []));
}

/** For PostgreSQL: deletes triples in the same way, and says how many were there. */
export function unload(loader: Loader, store: Store, graph: string, input: TripleInput): Promise<number> {
  return staged(loader, store, input, (staging) => staging.erase(graph));
}

async function staged(
  loader: Loader,
  store: Store,
  input: TripleInput,
  finish: (staging: Staging) => Program<number>,
): Promise<number> {
  const staging = new Staging(store);
  let copying: Promise<void> = Promise.resolve();
  const send = async (): Promise<void> => {
    await copying;
    const [terms, triples] = staging.numbering.takeBatch();
    copying = (async () => {
      await loader.copy(staging.terms, terms);
      await loader.copy(staging.triples, triples);
    })();
    copying.catch(() => {}); // It is awaited later, and must not count as unhandled until then.
  };
  await loader.run(staging.create());
  try {
    for await (const batch of Symbol.asyncIterator in input ? input : [input]) {
      const filling = staging.numbering.add(Symbol.iterator in batch ? batch : [batch]);
      while (!filling.next().done) await send();
    }
    await send();
    await copying;
    return await loader.write(finish(staging));
  } finally {
    try {
      await copying.catch(() => {});
      await loader.run(staging.drop());
    } catch {
      // The connection is gone, and its temporary tables with it.
    }
  }
}

class Staging {
  readonly numbering = new Numbering();
  private readonly name = `ponens_${randomLabel()}`;
  readonly terms = `${this.name}_terms`;
  readonly triples = `${this.name}_triples`;
  /** The provisional numbers that do not stand for a new term with a value of its own. */
  private readonly renumbered = `${this.name}_renumbered`;

  constructor(private readonly store: Store) {}

  *create(): Program<void> {
    const { integer } = this.store.dialect;
    yield* execute(`CREATE TEMP TABLE ${this.terms} (n ${integer}, key text, spelling text)`);
    yield* execute(`CREATE TEMP TABLE ${this.triples} (s ${integer}, p ${integer}, o ${integer})`);
    yield* execute(`CREATE TEMP TABLE ${this.renumbered} (n ${integer} PRIMARY KEY, id ${integer}, form ${integer})`);
  }

  *drop(): Program<void> {
    yield* executeAll([this.terms, this.triples, this.renumbered].map((table) => `DROP TABLE IF EXISTS ${table}`));
  }

  *merge(name: string, prefixes: Prefixes): Program<number> {
    const { store } = this;
    const graph = yield* ensureGraph(name);
    const known = yield* readPrefixes(name);
    yield* writePrefixes(
      name,
      [...prefixes].filter(([prefix]) => !known.has(prefix)),
    );
    if (this.numbering.tripleCount === 0) return 0;

    const large = this.numbering.tripleCount >= LARGE;
    const fresh = large && (yield* valueOf(`SELECT 1 FROM ${store.relation(store.tables)} AS t LIMIT 1`)) === undefined;
    const base = yield* reserveIds(store, this.numbering.termCount);
    yield* this.analyze([this.terms, this.triples]);
    const newTerms = yield* withoutIndexes(fresh ? [termIndex(store.dialect)] : [], this.mergeTerms(base));
    const renumbered = (this.numbering.spelled || newTerms < this.numbering.termCount) && (yield* this.renumber(base));
    const indexes = fresh && store.shards === 0 ? store.tables.flatMap((table) => indexesOf(store.dialect, table)) : [];
    const added = yield* withoutIndexes(indexes, this.mergeTriples(graph, base, renumbered, fresh));
    if (added > 0) yield* noteChange(graph);
    if (large)
      yield* executeAll(
        ['ponens_terms', ...store.tables.map((table) => table.name)].map((table) => `ANALYZE ${table}`),
      );
    return added;
  }

  *erase(name: string): Program<number> {
    const graph = yield* findGraph(name);
    if (!graph) return 0;
    yield* this.analyze([this.terms, this.triples]);
    const own = `max(CASE WHEN ${spelledAlike('t', 'x.spelling')} THEN t.id END)`;
    yield* execute(`INSERT INTO ${this.renumbered} SELECT x.n, min(t.id), ${own} - min(t.id)
      FROM ${this.terms} x JOIN ponens_terms t ON t.key = x.key GROUP BY x.n`);
    yield* this.analyze([this.renumbered]);
    const joins = POSITIONS.map((at) => ` JOIN ${this.renumbered} r${at} ON r${at}.n = x.${at}`);
    let erased = 0;
    for (const table of this.store.tables) {
      const same = columnsIn(table, POSITIONS).map((at) => `t.${at} = r${at}.id AND t.${at}_form = r${at}.form`);
      const conditions = [`t.graph = ${graph.id}`, 't.inferred = 0', ...same, ...this.store.belongs(table, 'rp.id')];
      erased += yield* execute(
        `DELETE FROM ${table.name} t USING ${this.triples} x${joins.join('')}${where(conditions)}`,
      );
    }
    if (erased > 0) yield* noteChange(graph.id);
    return erased;
  }

  private *analyze(tables: readonly string[]): Program<void> {
    if (this.store.dialect.name === 'postgres') yield* execute(`ANALYZE ${tables.join(', ')}`);
  }

  private *mergeTerms(base: number): Program<number> {
    const source = this.numbering.repeats ? `(${distinctTerms(this.terms)})` : this.terms;
    const first = (yield* valueOf('SELECT 1 FROM ponens_terms LIMIT 1')) === undefined;
    const conditions = first ? [] : [`NOT EXISTS (SELECT 1 FROM ponens_terms t WHERE ${sameTerm('t', 'x')})`];
    return yield* execute(
      `INSERT INTO ponens_terms SELECT n + ${base}, key, spelling FROM ${source} AS x${where(conditions)}`,
    );
  }

  /** Whether any number needs it. */
  private *renumber(base: number): Program<boolean> {
    yield* this.analyze(this.numbering.termCount >= LARGE ? ['ponens_terms', this.terms] : [this.terms]);
    const own = `max(CASE WHEN ${spelledAlike('t', 'x.spelling')} THEN t.id END)`;
    const suspects = `SELECT * FROM ${this.terms} WHERE spelling IS NOT NULL
      UNION ALL SELECT * FROM ${this.terms} WHERE spelling IS NULL AND NOT EXISTS (SELECT 1 FROM ponens_terms WHERE id = n + ${base})`;
    const count = yield* execute(`INSERT INTO ${this.renumbered} SELECT x.n, min(t.id), ${own} - min(t.id)
      FROM (${suspects}) AS x CROSS JOIN ponens_terms t WHERE t.key = x.key GROUP BY x.n HAVING min(t.id) <> x.n + ${base}`);
    yield* this.analyze([this.renumbered]);
    return count > 0;
  }

  private *mergeTriples(graph: number, base: number, renumbered: boolean, fresh: boolean): Program<number> {
    const { store } = this;
    const ids = POSITIONS.map((at) => (renumbered ? `coalesce(r${at}.id, x.${at} + ${base})` : `x.${at} + ${base}`));
    const forms = POSITIONS.map((at) => (renumbered ? `coalesce(r${at}.form, 0)` : '0'));
    const columns = [...ids, ...forms].map((expression, at) => `${expression} AS ${TRIPLE_COLUMNS[at]}`);
    const joins = POSITIONS.map((at) => ` LEFT JOIN ${this.renumbered} r${at} ON r${at}.n = x.${at}`);
    // Without its unique index PostgreSQL must drop repeated triples itself, which is cheapest before they are renumbered.
    const unindexed = fresh && store.dialect.name === 'postgres';
    const { repeats } = this.numbering;
    const source =
      unindexed && !repeats ? `(SELECT DISTINCT s, p, o FROM ${this.triples} ORDER BY s, p, o)` : this.triples;
    const rows = `SELECT ${unindexed && repeats ? 'DISTINCT ' : ''}${columns.join(', ')} FROM ${source} x${renumbered ? joins.join('') : ''}`;
    let added = 0;
    for (const table of store.tables) {
      const names = columnsIn(table, TRIPLE_COLUMNS).join(', ');
      const ending = unindexed ? '' : ` ORDER BY ${columnsIn(table, POSITIONS).join(', ')} ON CONFLICT DO NOTHING`;
      added += yield* execute(`INSERT INTO ${table.name} (graph, inferred, ${names})
        SELECT ${graph}, 0, ${names} FROM (${rows}) AS y${where(['1 = 1', ...store.belongs(table, 'p')])}${ending}`);
    }
    return added;
  }
}

function* withoutIndexes<T>(indexes: readonly Index[], work: Program<T>): Program<T> {
  yield* executeAll(indexes.map((index) => `DROP INDEX ${index.name}`));
  const result = yield* work;
  yield* executeAll(indexes.map((index) => index.create));
  return result;
}
