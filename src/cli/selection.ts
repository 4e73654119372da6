import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { TripleList } from '../io/triple-list.js';
import type { TriplePattern } from '../rules/rule.js';
import type { Dictionary } from '../terms/dictionary.js';
import { indexOf, type TermId } from '../terms/ids.js';
import { usageError } from './report.js';

/**
 * The triples of a graph that match a pattern and that none of `except` has, by value. All reasoning is done when it
 * returns, so that a limit or Ctrl-C never strikes in the middle of the output.
 */
export function select(graph: Graph, pattern: TriplePattern | undefined, except: readonly Graph[]): TripleList {
  const matches = pattern ? matching(graph, pattern) : TripleList.of(graph);
  return except.reduce((list, other) => list.filter(absentFrom(other, list.dictionary)), matches);
}

function matching(graph: Graph, { subject, predicate, object }: TriplePattern): TripleList {
  const nodes = [subject, predicate, object];
  if (nodes.some((node) => node.termType === 'Functor')) {
    throw usageError('--match takes no functor, since functor values never leave the graph');
  }
  const terms = nodes as RDF.Term[];
  const list = TripleList.of(graph.find(terms[0], terms[1], terms[2]));
  // For each position, the first that has the same variable.
  const [, p, o] = terms.map((term, at) =>
    term.termType === 'Variable' ? terms.findIndex((other) => other.equals(term)) : at,
  );
  if (p === 1 && o === 2) return list;
  return list.filter((...ids) => ids[p] === ids[1] && ids[o] === ids[2]);
}

function absentFrom(graph: Graph, dictionary: Dictionary): (s: TermId, p: TermId, o: TermId) => boolean {
  const source = graph.ids();
  if (!source) return (s, p, o) => !graph.has(dictionary.triple(s, p, o));
  // The graph's value id for each term, or -1 if it has none.
  const known = new Int32Array(dictionary.size);
  const translate = (id: TermId): TermId =>
    (known[indexOf(id)] ||= source.dictionary.lookupValue(dictionary.term(id)) || -1);
  return (s, p, o) =>
    (translate(s) | translate(p) | translate(o)) < 0 || !source.cursor(translate(s), translate(p), translate(o)).next();
}
