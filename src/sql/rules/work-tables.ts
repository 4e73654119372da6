import { type Dialect, union, where } from '../store/dialect.js';
import { KINDS } from '../store/encoding.js';
import { columnsIn, POSITIONS, type Store, TRIPLE_COLUMNS } from '../store/layout.js';
import { execute, executeAll, type Program, rowsOf } from '../store/program.js';
import { distinctTerms, reserveIds, sameTerm, spelledAlike } from '../store/terms.js';
import type { Body } from './body.js';
import type { Atom } from './flatten.js';
import { kindOfKey, valueIdOfKey } from './operand.js';

/** The triples that the last round added. */
export const DELTA = 'ponens_run_delta';
/** What this round concludes, old and new. */
const NEXT = 'ponens_run_next';
/** The same for conclusions with computed terms, which may have no id yet. */
const MADE = 'ponens_run_made';
const NEW_TERMS = 'ponens_run_terms';
/** The keys of the triples that the rules of `Strata.unsure` took to be absent. */
export const ABSENT = 'ponens_run_absent';

const COLUMNS = TRIPLE_COLUMNS.join(', ');
const MADE_COLUMNS = POSITIONS.flatMap((position) => [`${position}_key`, `${position}_text`]);

/** A statement that notes a rule's conclusions. */
export interface Conclusion {
  readonly sql: string;
  readonly computed: boolean;
}

/** The temporary tables of a run, and the moves between them. All of it happens within the run's transaction. */
export class WorkTables {
  private readonly dialect: Dialect;
  private made = false;
  /** For PostgreSQL's planner: how many triples had been added when it last took statistics. */
  private analyzed = 0;
  private added = 0;

  constructor(
    private readonly store: Store,
    private readonly graph: number,
  ) {
    this.dialect = store.dialect;
  }

  *create(): Program<void> {
    const { integer, clustered } = this.dialect;
    const ids = TRIPLE_COLUMNS.map((column) => `${column} ${integer}`).join(', ');
    const key = (columns: string): string => (clustered ? `, PRIMARY KEY (${columns}, s_form, p_form, o_form)` : '');
    yield* executeAll([
      `CREATE TEMP TABLE ${DELTA} (${ids}${key('p, o, s')})${clustered}`,
      `CREATE TEMP TABLE ${NEXT} (${ids}${key('s, p, o')})${clustered}`,
      `CREATE TEMP TABLE ${MADE} (${ids}, ${MADE_COLUMNS.map((column) => `${column} text`).join(', ')})`,
      `CREATE TEMP TABLE ${NEW_TERMS} (n ${integer}, key text, spelling text)`,
      `CREATE TEMP TABLE ${ABSENT} (negation integer, s text, p text, o text)`,
    ]);
  }

  *drop(): Program<void> {
    yield* executeAll([DELTA, NEXT, MADE, NEW_TERMS, ABSENT].map((table) => `DROP TABLE ${table}`));
  }

  conclusion(body: Body, head: Atom): Conclusion {
    const operands = head.map((node) => body.operand(node));
    const none = `CAST(NULL AS ${this.dialect.integer})`;
    const ids = [...operands.map(({ id }) => id ?? none), ...operands.map(({ form }) => form ?? none)];
    const [insert, distinct] = this.dialect.name === 'sqlite' ? ['INSERT OR IGNORE', false] : ['INSERT', true];
    if (operands.every(({ id }) => id))
      return { sql: `${insert} INTO ${NEXT} ${body.select(ids, distinct)}`, computed: false };
    const texts = operands.flatMap(({ id, key, text }) => (id ? ['NULL', 'NULL'] : [key, text]));
    return { sql: `INSERT INTO ${MADE} ${body.select([...ids, ...texts])}`, computed: true };
  }

  /** Says how many rows the conclusion came to, of which some may be known. */
  *conclude({ sql, computed }: Conclusion): Program<number> {
    const count = yield* execute(sql);
    this.made ||= computed && count > 0;
    return count;
  }

  /** Notes triples whose ids are at hand, each as the values of `TRIPLE_COLUMNS`. */
  *state(rows: ReadonlyArray<readonly string[]>): Program<void> {
    for (let at = 0; at < rows.length; at += 500) {
      const values = rows.slice(at, at + 500).map((row) => `(${row.join(', ')})`);
      yield* execute(`INSERT INTO ${NEXT} VALUES ${values.join(', ')} ON CONFLICT DO NOTHING`);
    }
  }

  /** Ends a round: its new conclusions go into the graph and become the delta. Counts them, and the new terms. */
  *advance(): Program<{ triples: number; terms: number }> {
    const { store, graph } = this;
    const postgres = this.dialect.name === 'postgres';
    const terms = this.made ? yield* this.internMade() : 0;
    yield* this.clear(DELTA);
    const same = [`t.graph = ${graph}`, ...TRIPLE_COLUMNS.map((column) => `t.${column} = n.${column}`)];
    const unknown = store.tables.map(
      (table) => `NOT EXISTS (SELECT 1 FROM ${store.relation([table])} AS t${where(same)})`,
    );
    if (postgres) yield* execute(`ANALYZE ${NEXT} (s, p, o)`);
    const triples = yield* execute(
      `INSERT INTO ${DELTA} SELECT ${postgres ? 'DISTINCT ' : ''}${COLUMNS} FROM ${NEXT} AS n${where(unknown)}`,
    );
    yield* this.clear(NEXT);
    for (const table of triples > 0 ? store.tables : []) {
      const columns = columnsIn(table, TRIPLE_COLUMNS).join(', ');
      yield* execute(`INSERT INTO ${table.name} (graph, inferred, ${columns})
        SELECT ${graph}, 1, ${columns} FROM ${DELTA}${where(store.belongs(table, 'p'))} ORDER BY p, o, s`);
    }
    this.added += triples;
    if (postgres && triples > 0) yield* this.analyze();
    return { triples, terms };
  }

  /** The predicates in the delta, each with those of `objects` that it has there. */
  *deltaContents(objects: string): Program<Map<number, Set<number>>> {
    const rows = yield* rowsOf<[number, number]>(
      `SELECT DISTINCT p, CASE WHEN o IN (${objects}) THEN o END FROM ${DELTA}`,
    );
    const contents = new Map<number, Set<number>>();
    for (const [p, o] of rows) (contents.get(p) ?? contents.set(p, new Set()).get(p)!).add(o);
    return contents;
  }

  /** Without statistics that know the new predicates, the planner would take each for one row. */
  private *analyze(): Program<void> {
    yield* execute(`ANALYZE ${DELTA} (s, p, o)`);
    if (this.added < 2 * this.analyzed + 1000) return;
    this.analyzed = this.added;
    yield* execute(`ANALYZE ${this.store.tables.map((table) => table.name).join(', ')}`);
  }

  private *clear(table: string): Program<void> {
    yield* execute(this.dialect.name === 'sqlite' ? `DELETE FROM ${table}` : `TRUNCATE ${table}`);
  }

  /** Gives the computed terms ids, and says how many were new. */
  private *internMade(): Program<number> {
    this.made = false;
    const terms = POSITIONS.map(
      (at) =>
        `SELECT 0 AS n, ${at}_key AS key, nullif(${at}_text, ${at}_key) AS spelling FROM ${MADE} WHERE ${at} IS NULL`,
    );
    const count = yield* execute(`INSERT INTO ${NEW_TERMS} SELECT row_number() OVER () - 1, key, spelling
      FROM (${distinctTerms(`(${union(terms)}) AS made`)}) AS x WHERE NOT EXISTS (SELECT 1 FROM ponens_terms t WHERE ${sameTerm('t', 'x')})`);
    if (count > 0) {
      const id = `? + n * ${KINDS} + ${kindOfKey(this.dialect, 'key')}`;
      yield* execute(
        `INSERT INTO ponens_terms SELECT ${id}, key, spelling FROM ${NEW_TERMS}`,
        yield* reserveIds(this.store, count),
      );
      yield* this.clear(NEW_TERMS);
    }
    const ids = POSITIONS.map((at) => `coalesce(${at}, ${valueIdOfKey(`${at}_key`)})`);
    const forms = POSITIONS.map((at) => {
      const own = `SELECT max(CASE WHEN ${spelledAlike('t', `${at}_text`)} THEN id END) - min(id) FROM ponens_terms t WHERE key = ${at}_key`;
      return `coalesce(${at}_form, (${own}))`;
    });
    yield* execute(
      `INSERT INTO ${NEXT} SELECT ${[...ids, ...forms].join(', ')} FROM ${MADE} WHERE 1 = 1 ON CONFLICT DO NOTHING`,
    );
    yield* this.clear(MADE);
    return count;
  }
}
