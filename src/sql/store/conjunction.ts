import type * as RDF from '@rdfjs/types';
import { type Solution, variablesOf } from '../../graph/join.js';
import { isWildcard, type TermPattern } from '../../graph/matches.js';
import { PonensError } from '../../terms/errors.js';
import { Triple } from '../../terms/term.js';
import { where } from './dialect.js';
import { parseTerm } from './encoding.js';
import { findGraph, type GraphRecord } from './graphs.js';
import { estimate, type IdPattern, joinOrder, predicateOf, type Slot } from './join-order.js';
import { columnsIn, POSITIONS, type Store, type TripleTable, visible } from './layout.js';
import { type Program, type Row, type Statement, type Value, valueOf } from './program.js';
import { findValue, textOfId } from './terms.js';

/** Which of a graph's triples are read: the asserted ones, or what a reasoner shows of the inferred ones or of both. */
export type Layer = 'asserted' | 'inferred' | 'both';

export interface Target {
  readonly store: Store;
  readonly name: string;
  readonly layer: Layer;
}

/** What is asked of a graph: some patterns, the positions whose terms come out, and what is made of those. */
export interface Question<T> {
  /** Terms, and the names of variables. */
  readonly patterns: ReadonlyArray<ReadonlyArray<RDF.Term | string>>;
  readonly outputs: ReadonlyArray<readonly [pattern: number, position: number]>;
  answer(row: Row): T;
}

function term(text: Value): RDF.Term {
  if (text !== null) return parseTerm(text as string);
  throw new PonensError('database-error', 'a triple has a term that the store does not know', {
    hint: 'if a server failed during a write to shards, repeat that write',
  });
}

export function matching(pattern: readonly TermPattern[]): Question<RDF.Quad> {
  return {
    patterns: [POSITIONS.map((name, at) => (isWildcard(pattern[at]) ? name : pattern[at]))],
    outputs: POSITIONS.map((_, at) => [0, at]),
    answer: (row) => new Triple(term(row[0]), term(row[1]), term(row[2])),
  };
}

export function solving(quads: readonly RDF.BaseQuad[]): Question<Solution> {
  const names = variablesOf(quads);
  const patterns = quads.map(({ subject, predicate, object }) =>
    [subject, predicate, object].map((term) => (term.termType === 'Variable' ? term.value : term)),
  );
  const firsts = names.map((name) => patterns.flat().indexOf(name));
  return {
    patterns,
    outputs: firsts.map((first) => [Math.floor(first / 3), first % 3]),
    answer: (row) => new Map(names.map((name, at) => [name, term(row[at])])),
  };
}

/** The question as SQL, or undefined if it is plain that nothing matches. */
export function* plan(target: Target, question: Question<unknown>): Program<Conjunction | undefined> {
  const graph = yield* findGraph(target.name);
  if (!graph) return undefined;
  const patterns: IdPattern[] = [];
  for (const terms of question.patterns) {
    const slots: Slot[] = [];
    for (const term of terms) {
      const slot = typeof term === 'string' ? term : storable(term) ? yield* findValue(term) : undefined;
      if (slot === undefined) return undefined;
      slots.push(slot);
    }
    patterns.push(slots);
  }
  const order = joinOrder(patterns, yield* estimate(target.store, graph.id, patterns));
  return new Conjunction(target, graph, patterns, order, question.outputs);
}

function storable(term: RDF.Term): boolean {
  if (term.termType === 'Quad') return [term.subject, term.predicate, term.object].every(storable);
  return term.termType !== 'Variable' && term.termType !== 'DefaultGraph';
}

export function* countMatches(target: Target, pattern: readonly TermPattern[], limit?: number): Program<number> {
  const conjunction = yield* plan(target, matching(pattern));
  if (!conjunction) return 0;
  const { sql, params } = conjunction.select([], limit);
  return (yield* valueOf(`SELECT count(*) FROM (${sql}) AS matches`, ...params))!;
}

/** Some patterns joined in one statement, in which each answer comes once. */
export class Conjunction {
  private readonly conditions: string[] = [];
  private readonly params: number[] = [];
  /** For each pattern in the order of the join, the columns that it leaves open, in the order of their index. */
  private readonly open: string[][] = [];

  constructor(
    private readonly target: Target,
    private readonly graph: GraphRecord,
    private readonly patterns: readonly IdPattern[],
    private readonly order: readonly number[],
    private readonly outputs: Question<unknown>['outputs'],
  ) {
    const columns = new Map<Slot, string>();
    for (const index of order) {
      const alias = `t${index}`;
      const [s, p, o] = patterns[index].map((slot) => typeof slot === 'number' || columns.has(slot));
      const sorted = s ? (p ? 'o' : o ? 'p' : 'po') : p ? (o ? 's' : 'os') : o ? 'sp' : 'spo';
      this.open.push([...(s && p && o ? '' : sorted), 's_form', 'p_form', 'o_form', 'inferred']);
      this.conditions.push(`${alias}.graph = ?`, this.inLayer(alias), ...this.firstOfItsKind(index));
      this.params.push(graph.id);
      patterns[index].forEach((slot, at) => {
        const column = `${alias}.${POSITIONS[at]}`;
        if (typeof slot === 'number') this.params.push(slot);
        const other = typeof slot === 'number' ? '?' : columns.get(slot);
        if (other) this.conditions.push(`${column} = ${other}`);
        else columns.set(slot, column);
      });
    }
  }

  /** The tables in which the first pattern of the join may match. */
  get leadingTables(): readonly TripleTable[] {
    return this.tablesOf(this.order[0]);
  }

  get terms(): string[] {
    return this.outputs.map(([index, at]) => textOfId(`t${index}.${POSITIONS[at]} + t${index}.${POSITIONS[at]}_form`));
  }

  select(columns: readonly string[], limit?: number): Statement {
    const sql = `SELECT ${columns.join(', ') || 1} FROM ${this.from(this.leadingTables)}${where(this.conditions)}`;
    return { sql: limit === undefined ? sql : `${sql} LIMIT ${limit}`, params: this.params };
  }

  /**
   * For SQLite: the answers that follow the row `after`, in the order of the indexes, so that no statement stays open
   * between pages. Terms newer than `newest` are passed over, or a loop that adds as it reads might never end.
   */
  page(table: TripleTable, after: Row | undefined, newest: number, limit: number): Statement {
    const keys = this.order.map((index, step) => {
      const tables = step === 0 ? [table] : this.tablesOf(index);
      return columnsIn(tables[0], this.open[step])
        .filter((column) => column !== 'inferred' || this.target.layer === 'both')
        .map((column) => `t${index}.${column}`);
    });
    const key = keys.flat();
    const ids = key.filter((column) => /\.[spo]$/.test(column));
    const conditions = [...this.conditions, `max(0, ${[0, ...ids].join(', ')}) <= ?`];
    const params: Row[number][] = [...this.params, newest];
    const compare = (columns: string[], operator: string): void => {
      conditions.push(`(${columns.join(', ')}) ${operator} (${columns.map(() => '?').join(', ')})`);
      params.push(...after!.slice(this.outputs.length, this.outputs.length + columns.length));
    };
    if (after && keys.length > 1) compare(keys[0], '>=');
    if (after) compare(key, '>');
    const sql = `SELECT ${[...this.terms, ...key].join(', ')} FROM ${this.from([table])}${where(conditions)}`;
    return { sql: `${sql} ORDER BY ${key.join(', ')} LIMIT ${limit}`, params };
  }

  private tablesOf(index: number): readonly TripleTable[] {
    return this.target.store.tablesFor(predicateOf(this.patterns[index]));
  }

  private from(leading: readonly TripleTable[]): string {
    return this.order
      .map((index, step) => `${this.target.store.relation(step === 0 ? leading : this.tablesOf(index))} AS t${index}`)
      .join(' CROSS JOIN ');
  }

  private inLayer(alias: string): string {
    const { layer } = this.target;
    if (layer === 'asserted') return `${alias}.inferred + 0 = 0`;
    return layer === 'both' ? visible(alias) : `${alias}.inferred + 0 = 1 AND ${visible(alias)}`;
  }

  /**
   * Of rows that differ only in what does not come out, lets the first alone pass. They are other spellings of a
   * value, and an inferred triple that has been asserted since.
   */
  private firstOfItsKind(index: number): string[] {
    const shown = POSITIONS.filter((_, at) => this.outputs.some((output) => output[0] === index && output[1] === at));
    const unseen = POSITIONS.filter((position) => !shown.includes(position)).map((position) => `${position}_form`);
    if (this.target.layer !== 'asserted' && this.graph.inferences === 'stale') unseen.push('inferred');
    if (unseen.length === 0) return [];
    const of = (alias: string): string[] => unseen.map((column) => `${alias}.${column}`);
    const same = ['graph', ...POSITIONS, ...shown.map((position) => `${position}_form`)];
    const conditions = same.map((column) => `twin.${column} = t${index}.${column}`);
    if (this.target.layer === 'asserted') conditions.push('twin.inferred = 0');
    conditions.push(`(${of('twin').join(', ')}) < (${of(`t${index}`).join(', ')})`);
    const twins = `SELECT 1 FROM ${this.target.store.relation(this.tablesOf(index))} AS twin${where(conditions)}`;
    return [`(${of(`t${index}`).join(' + ')} = 0 OR NOT EXISTS (${twins}))`];
  }
}
