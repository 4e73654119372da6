import type * as RDF from '@rdfjs/types';
import { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { PonensError } from '../terms/errors.js';
import { Triple } from '../terms/term.js';

/** A copy of another library's dataset that writes through to it. */
export class DatasetGraph extends MemoryGraph {
  constructor(readonly dataset: RDF.DatasetCore) {
    super(dataset);
  }

  protected override insert(quad: RDF.Quad): boolean {
    if (this.hasExactly(quad)) return false;
    this.dataset.add(
      quad.graph.termType === 'DefaultGraph' ? quad : new Triple(quad.subject, quad.predicate, quad.object),
    );
    return super.insert(quad);
  }

  protected override erase(quad: RDF.Quad): boolean {
    for (const found of [...this.dataset.match(quad.subject, quad.predicate, quad.object)]) this.dataset.delete(found);
    return super.erase(quad);
  }
}

/** What a reasoner was given as data, as a graph. */
export function asGraph(data: Graph | Iterable<RDF.Quad>): Graph {
  if (data instanceof Graph) return data;
  if (typeof data !== 'object' || typeof data?.[Symbol.iterator] !== 'function') {
    const hint = data instanceof Promise ? 'await it first' : "for a file, use readGraph from 'ponens/io'";
    throw new PonensError('bad-argument', 'the data must be a Graph, an RDF/JS dataset or an iterable of quads', {
      hint,
    });
  }
  const dataset = data as Partial<RDF.DatasetCore>;
  return dataset.match && dataset.add && dataset.delete
    ? new DatasetGraph(data as RDF.DatasetCore)
    : new MemoryGraph(data);
}
