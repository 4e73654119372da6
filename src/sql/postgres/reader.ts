import type * as RDF from '@rdfjs/types';
import type { Solution } from '../../graph/join.js';
import type { TermPattern } from '../../graph/matches.js';
import { countMatches, matching, plan, type Question, solving, type Target } from '../store/conjunction.js';
import { readPrefixes } from '../store/graphs.js';
import type { PostgresConnection } from './connection.js';

/** The reading half of `Graph`, asynchronous. An iterator gives the triples as they were when it started. */
export class PostgresReader implements AsyncIterable<RDF.Quad> {
  readonly #connection: PostgresConnection;
  readonly #target: Target;

  /** @internal */
  constructor(connection: PostgresConnection, target: Target) {
    this.#connection = connection;
    this.#target = target;
  }

  [Symbol.asyncIterator](): AsyncIterator<RDF.Quad> {
    return this.find();
  }

  find(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): AsyncIterableIterator<RDF.Quad> {
    return this.#answers(matching([subject, predicate, object]));
  }

  /** The solutions of some patterns, which the database joins in one statement. */
  async *solve(patterns: readonly RDF.BaseQuad[]): AsyncIterableIterator<Solution> {
    yield* patterns.length === 0 ? [new Map()] : this.#answers(solving(patterns));
  }

  count(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): Promise<number> {
    return this.#connection.run(countMatches(this.#target, [subject, predicate, object]));
  }

  async contains(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): Promise<boolean> {
    return (await this.#connection.run(countMatches(this.#target, [subject, predicate, object], 1))) > 0;
  }

  has(triple: RDF.Quad): Promise<boolean> {
    return this.contains(triple.subject, triple.predicate, triple.object);
  }

  /** As `has`, by term and not by value. */
  async hasExactly(triple: RDF.Quad): Promise<boolean> {
    for await (const found of this.find(triple.subject, triple.predicate, triple.object)) {
      if (found.subject.equals(triple.subject) && found.object.equals(triple.object)) return true;
    }
    return false;
  }

  /** A copy of the graph's prefixes. */
  prefixes(): Promise<Map<string, string>> {
    return this.#connection.run(readPrefixes(this.#target.name));
  }

  async *#answers<T>(question: Question<T>): AsyncGenerator<T> {
    const conjunction = await this.#connection.run(plan(this.#target, question));
    if (!conjunction) return;
    for await (const rows of this.#connection.rows((limit) => conjunction.select(conjunction.terms, limit))) {
      for (const row of rows) yield question.answer(row);
    }
  }
}
