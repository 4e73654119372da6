import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { independentParts, solve } from '../graph/join.js';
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
