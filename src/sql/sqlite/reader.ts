import type * as RDF from '@rdfjs/types';
import type { ChangeFeed } from '../../graph/changes.js';
import { type Capabilities, Graph, READ_ONLY } from '../../graph/graph.js';
import { type QueryHandler, type Solution, solve } from '../../graph/join.js';
import type { TermPattern } from '../../graph/matches.js';
import { MemoryGraph } from '../../graph/memory-graph.js';
import { Union } from '../../graph/unions.js';
import { countMatches, matching, plan, type Question, solving, type Target } from '../store/conjunction.js';
import { LONGEST_JOIN } from '../store/dialect.js';
import { type Row, valueOf } from '../store/program.js';
import type { SqliteConnection } from './connection.js';
import type { StoredPrefixes } from './prefixes.js';

const FIRST_PAGE = 32;
const LONGEST_PAGE = 8192;

/** The triples of a graph in SQLite, to be read. `SqliteGraph` adds writing. */
export class SqliteReader extends Graph implements QueryHandler {
  override readonly prefixes: Map<string, string>;

  readonly #connection: SqliteConnection;
  readonly #target: Target;
  readonly #prefixes: StoredPrefixes;
  #dataVersion: number;

  /** @internal */
  constructor(connection: SqliteConnection, target: Target, prefixes: StoredPrefixes) {
    super();
    this.#connection = connection;
    this.#target = target;
    this.prefixes = this.#prefixes = prefixes;
    this.#dataVersion = connection.dataVersion;
  }

  override get capabilities(): Capabilities {
    return READ_ONLY;
  }

  /** Grows also when another connection has written to the file. */
  override get version(): number {
    this.#noticeOthers();
    return super.version;
  }

  find(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): IterableIterator<RDF.Quad> {
    return this.#answers(matching([subject, predicate, object]), (triple) => this.hasExactly(triple));
  }

  /** The solutions of some patterns, which the database joins in one statement. */
  solve(patterns: readonly RDF.BaseQuad[]): IterableIterator<Solution> {
    if (patterns.length === 0) return [new Map()].values();
    // The union has no handler of its own, so it is searched pattern by pattern.
    if (patterns.length > LONGEST_JOIN) return solve(new Union(this, new MemoryGraph()), patterns);
    return this.#answers(solving(patterns), (solution) => {
      const filled = (term: RDF.Term): RDF.Term => (term.termType === 'Variable' ? solution.get(term.value)! : term);
      return patterns.every((each) => this.contains(filled(each.subject), filled(each.predicate), filled(each.object)));
    });
  }

  override count(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): number {
    return this.#connection.run(countMatches(this.#target, [subject, predicate, object]));
  }

  override contains(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): boolean {
    return this.#connection.run(countMatches(this.#target, [subject, predicate, object], 1)) > 0;
  }

  /** @internal */
  override feed(): ChangeFeed {
    this.#noticeOthers();
    const feed = super.feed();
    return {
      take: () => {
        this.#noticeOthers();
        return feed.take();
      },
    };
  }

  /** @internal Tells those who follow the graph of a change that did not go through `add` or `delete`. */
  changed(triple?: RDF.Quad): void {
    this.touched(triple);
  }

  protected insert(_triple: RDF.Quad): boolean {
    return false;
  }

  protected erase(_triple: RDF.Quad): boolean {
    return false;
  }

  #noticeOthers(): void {
    const { dataVersion } = this.#connection;
    if (dataVersion === this.#dataVersion) return;
    this.#dataVersion = dataVersion;
    this.#prefixes.reload();
    this.touched();
  }

  /** Reads page after page. What was read before a write is given out only if it `holds` afterwards. */
  *#answers<T>(question: Question<T>, holds: (answer: T) => boolean): Generator<T> {
    const connection = this.#connection;
    const conjunction = connection.run(plan(this.#target, question));
    if (!conjunction) return;
    const newest = connection.run(valueOf('SELECT max(id) FROM ponens_terms')) ?? 0;
    for (const table of conjunction.leadingTables) {
      let after: Row | undefined;
      for (let limit = FIRST_PAGE; ; limit = Math.min(limit * 4, LONGEST_PAGE)) {
        const version = super.version;
        const { rows } = connection.query(conjunction.page(table, after, newest, limit));
        for (const row of rows) {
          const answer = question.answer(row);
          if (version === super.version || holds(answer)) yield answer;
        }
        if (rows.length < limit) break;
        after = rows.at(-1);
      }
    }
  }
}
