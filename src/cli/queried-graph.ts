import type { Graph } from '../graph/graph.js';
import { loadData } from './data-options.js';
import { addPrefixes, loadInfGraph, type ReasonerFlags, wantsReasoning } from './reasoner-options.js';

/** The data under the reasoner or, if none is asked for, the data itself, so that a database answers for itself. */
export async function loadQueriedGraph(paths: readonly string[], flags: ReasonerFlags): Promise<Graph> {
  if (wantsReasoning(flags) || flags.schema) return loadInfGraph(paths, flags);
  const data = await loadData(paths, flags);
  addPrefixes(data, flags);
  return data;
}
