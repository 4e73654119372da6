import type { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import type { Input } from '../io/bytes.js';
import type { ReadOptions } from '../io/read.js';
import { type DocumentManagerOptions, OntDocumentManager } from './document-manager.js';

/**
 * One graph of these documents and all that they import, with their prefixes. An `OntModel` keeps the imports apart.
 * Options that describe a document, such as `format`, apply to the given ones only.
 */
export async function readWithImports(
  inputs: Input | readonly Input[],
  options: ReadOptions & DocumentManagerOptions = {},
): Promise<Graph> {
  const manager = new OntDocumentManager(options);
  const documents = await manager.open(inputs, options);
  const roots = documents.map(({ graph }) => graph);
  const graphs = [...new Set([...roots, ...(await manager.closureOf(documents)).values()])];
  const merged = roots.toSorted((a, b) => b.size - a.size).at(0) ?? new MemoryGraph();
  for (const [name, namespace] of graphs.toReversed().flatMap((graph) => [...graph.prefixes])) {
    merged.prefixes.set(name, namespace);
  }
  for (const graph of graphs) if (graph !== merged) for (const triple of graph) merged.add(triple);
  return merged;
}
