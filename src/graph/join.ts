import type * as RDF from '@rdfjs/types';
import type { Graph } from './graph.js';
import { JoinSearch } from './join-search.js';

/** Terms by the names of variables, without the `?`. */
export type Solution = ReadonlyMap<string, RDF.Term>;

/** A graph that answers conjunctions itself, as a database does. It keeps the promises of `solve`. */
export interface QueryHandler {
  /** The solutions, or undefined to leave these patterns to the standard handler. */
  solve(patterns: readonly RDF.BaseQuad[]): Iterable<Solution> | undefined;
}

/** A solution as the terms of some variables, in their order. */
export type Row = ReadonlyArray<RDF.Term | undefined>;

/**
 * Every way to bind the variables so that all patterns are in the graph: lazily, each once, in no particular order.
 *
 * ```ts
 * const [x, y] = [variable('x'), variable('y')];
 * for (const solution of solve(graph, [triple(x, knows, y), triple(y, knows, x)])) console.log(solution.get('x'));
 * ```
 *
 * Literals match and join by value, and a variable is spelled as in the first pattern that has it. Blank nodes and
 * triple terms are constants. If the graph changes meanwhile, no solution is repeated, none comes that has ceased to
 * hold, and new ones may or may not come.
 */
export function* solve(graph: Graph, patterns: readonly RDF.BaseQuad[]): IterableIterator<Solution> {
  const names = variablesOf(patterns);
  for (const row of solveRows(graph, patterns, names)) {
    if (!row) continue;
    const solution = new Map<string, RDF.Term>();
    for (let column = 0; column < names.length; column++) solution.set(names[column], row[column]!);
    yield solution;
  }
}

/** As `solve`, in rows. During a long search it gives undefined now and then, so that the caller can look up. */
export function* solveRows(
  graph: Graph,
  patterns: readonly RDF.BaseQuad[],
  names: readonly string[],
): Generator<Row | undefined, void> {
  const handled = (graph as Partial<QueryHandler>).solve?.(patterns);
  if (handled) {
    for (const solution of handled) yield names.map((name) => solution.get(name));
    return;
  }
  const search = new JoinSearch(graph, patterns);
  const slots = names.map((name) => search.slotOf(name));
  const termIn = (slot: number | undefined): RDF.Term | undefined => (slot === undefined ? slot : search.term(slot));
  for (let progress = search.advance(); progress !== 'done'; progress = search.advance()) {
    yield progress === 'solution' ? slots.map(termIn) : undefined;
  }
}

/** The names of the variables, in the order of their first mention. */
export function variablesOf(patterns: readonly RDF.BaseQuad[]): string[] {
  const terms = patterns.flatMap(({ subject, predicate, object }) => [subject, predicate, object]);
  return [...new Set(terms.filter((term) => term.termType === 'Variable').map((term) => term.value))];
}

/** Groups of patterns that share no variable, the smallest first. */
export function independentParts<Pattern extends RDF.BaseQuad>(patterns: readonly Pattern[]): Pattern[][] {
  const users = new Map<string, Pattern[]>(variablesOf(patterns).map((name) => [name, []]));
  for (const pattern of patterns) for (const name of variablesOf([pattern])) users.get(name)!.push(pattern);

  const parts: Pattern[][] = [];
  const unplaced = new Set(patterns);
  for (const seed of unplaced) {
    const part = [seed];
    unplaced.delete(seed);
    for (const pattern of part) {
      for (const name of variablesOf([pattern])) {
        for (const user of users.get(name) ?? []) if (unplaced.delete(user)) part.push(user);
        users.delete(name);
      }
    }
    parts.push(part);
  }
  return parts.sort((a, b) => a.length - b.length);
}
