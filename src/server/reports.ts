import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { InfGraph } from '../reasoner/inf-graph.js';
import { GenericRuleReasoner } from '../reasoner/rule-reasoner.js';
import { PonensError } from '../terms/errors.js';
import type { ReadTask } from './backend.js';

/** What the JSON routes answer. */
export function reportOn(
  graph: Graph,
  task: ReadTask & { kind: 'validate' | 'explain' | 'why-not' },
  parse: (triple: string) => RDF.Quad,
): unknown {
  const inf = graph instanceof InfGraph ? graph : new GenericRuleReasoner([]).bind(graph);
  if (task.kind === 'validate') return inf.validate();
  parse(task.triple);
  throw new PonensError('not-found', 'not yet');
}
