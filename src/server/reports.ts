import type * as RDF from '@rdfjs/types';
import { explain } from '../explain/explain.js';
import type { ProofJson } from '../explain/proof.js';
import { whyNot } from '../explain/why-not.js';
import type { Graph } from '../graph/graph.js';
import { InfGraph } from '../reasoner/inf-graph.js';
import { GenericRuleReasoner } from '../reasoner/rule-reasoner.js';

export type Explanation = ProofJson | { holds: false };

/** What each JSON route says about a graph and, but for `validate`, a triple. */
export const REPORTS = {
  validate: (graph: Graph) => underRules(graph).validate().toJSON(),
  explain: (graph: Graph, triple: RDF.Quad): Explanation =>
    explain(underRules(graph), triple)?.toJSON() ?? { holds: false },
  'why-not': (graph: Graph, triple: RDF.Quad) => whyNot(underRules(graph), triple).toJSON(),
};

function underRules(graph: Graph): InfGraph {
  return graph instanceof InfGraph ? graph : new GenericRuleReasoner([]).bind(graph);
}
