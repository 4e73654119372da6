import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import type { Row, Solution } from '../graph/join.js';
import type { Pacer } from './pacer.js';

export interface RowsAnswer {
  readonly type: 'bindings';
  readonly variables: readonly string[];
  readonly rows: AsyncIterable<readonly Row[]>;
}

export interface BooleanAnswer {
  readonly type: 'boolean';
  readonly value: boolean;
}

export interface TriplesAnswer {
  readonly type: 'triples';
  readonly triples: AsyncIterable<readonly RDF.Quad[]>;
}

/** A query's result as it is computed, in batches. */
export type Answer = RowsAnswer | BooleanAnswer | TriplesAnswer;

/** A parsed query in either language. */
export interface Answerable {
  /** The kind of its answer. */
  readonly type: Answer['type'];
  /** What `FROM` or `SOURCE` names. It is up to the caller to read them. */
  readonly sources: readonly string[];
  /** The prefixes that it declares. */
  readonly prefixes: ReadonlyMap<string, string>;
  answer(graph: Graph, pacer: Pacer): Promise<Answer>;
}

export function solutionOf(variables: readonly string[], row: Row): Solution {
  const solution = new Map<string, RDF.Term>();
  for (let column = 0; column < variables.length; column++) {
    const term = row[column];
    if (term) solution.set(variables[column], term);
  }
  return solution;
}
