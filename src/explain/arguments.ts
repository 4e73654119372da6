import type * as RDF from '@rdfjs/types';
import { InfGraph } from '../reasoner/inf-graph.js';
import { PonensError } from '../terms/errors.js';

export function checkGraph(graph: unknown): void {
  if (graph instanceof InfGraph) return;
  const hint = 'pass what reasoner.bind(data) returned';
  throw new PonensError('bad-argument', 'the first argument must be an InfGraph', { hint });
}

export function checkedTriple(triple: unknown, mayHaveVariables: boolean): RDF.BaseQuad {
  const { subject, predicate, object } = (triple ?? {}) as Partial<RDF.BaseQuad>;
  const types = [subject, predicate, object].map((term) => term?.termType);
  if (types.includes(undefined)) {
    const hint = 'make one with triple(subject, predicate, object)';
    throw new PonensError('bad-argument', 'the second argument must be a triple of RDF/JS terms', { hint });
  }
  if (!mayHaveVariables && types.includes('Variable')) {
    const hint = 'find the triples that match, and explain each';
    throw new PonensError('bad-argument', 'a triple with a variable has no proof', { hint });
  }
  return triple as RDF.BaseQuad;
}
