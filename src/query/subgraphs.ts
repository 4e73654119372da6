import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { TripleSet } from '../graph/triple-set.js';
import { Dictionary } from '../terms/dictionary.js';

/** Each triple once. A repeat becomes undefined, which is a step of work to a `Pacer`. */
export class TripleFilter {
  private readonly dictionary = new Dictionary();
  private readonly seen = new TripleSet();

  unseen(triple: RDF.Quad): RDF.Quad | undefined {
    const { dictionary, seen } = this;
    const { subject, predicate, object } = triple;
    const isNew = seen.add(dictionary.intern(subject), dictionary.intern(predicate), dictionary.intern(object));
    return isNew ? triple : undefined;
  }
}

/** The triples about some resources, and about the blank nodes that those lead to. */
export function* describe(graph: Graph, resources: Iterable<RDF.Term | undefined>): Generator<RDF.Quad> {
  const visited = { NamedNode: new Set<string>(), BlankNode: new Set<string>() };
  for (const resource of resources) {
    for (const waiting = [resource]; waiting.length > 0;) {
      const node = waiting.pop();
      if (node?.termType !== 'NamedNode' && node?.termType !== 'BlankNode') continue;
      if (visited[node.termType].has(node.value)) continue;
      visited[node.termType].add(node.value);
      for (const triple of graph.find(node)) {
        yield triple;
        if (triple.object.termType === 'BlankNode') waiting.push(triple.object);
      }
    }
  }
}
