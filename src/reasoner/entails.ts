import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { solve, variablesOf } from '../graph/join.js';
import { Triple, Variable } from '../terms/term.js';

/**
 * Whether the graph holds all of the conclusion, whose blank nodes stand for any term. Literals match by value.
 *
 * ```ts
 * entails(reasoner.bind(premise), conclusion);
 * ```
 */
export function entails(graph: Graph, conclusion: Iterable<RDF.BaseQuad>): boolean {
  const patterns = Array.from(
    conclusion,
    ({ subject, predicate, object }) => new Triple(open(subject), open(predicate), open(object)),
  );
  return independentParts(patterns).every((part) => {
    const [first] = solve(graph, part);
    return first !== undefined;
  });
}

/** A blank node as a variable, named apart from any variable that the conclusion has. */
function open(term: RDF.Term): RDF.Term {
  return term.termType === 'BlankNode' ? new Variable(`_:${term.value}`) : term;
}

/** Groups of patterns that share no variable, the smallest first. */
function independentParts(patterns: readonly RDF.Quad[]): RDF.Quad[][] {
  const users = new Map<string, RDF.Quad[]>(variablesOf(patterns).map((name) => [name, []]));
  for (const pattern of patterns) for (const name of variablesOf([pattern])) users.get(name)!.push(pattern);

  const parts: RDF.Quad[][] = [];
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
