import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { messageOf, PonensError } from '../terms/errors.js';
import type { PreprocessingHook } from './options.js';

/** What each preprocessing hook last gave. */
export class HookResults {
  private readonly results = new Map<PreprocessingHook, Graph>();

  constructor(private readonly hooks: readonly PreprocessingHook[] = []) {}

  /** The first hook that gave exactly this triple. */
  sourceOf(triple: RDF.Quad): PreprocessingHook | undefined {
    return this.hooks.find((hook) => this.results.get(hook)?.hasExactly(triple));
  }

  /** Runs the hooks that have not run, or that `touched` concerns. Returns the triples that have come or gone. */
  update(data: () => Graph, touched: readonly RDF.Quad[]): RDF.Quad[] {
    return this.hooks.flatMap((hook) => {
      const before = this.results.get(hook);
      let after: Graph;
      try {
        if (before && !touched.some((triple) => hook.affectedBy?.(triple) ?? true)) return [];
        after = new MemoryGraph(hook.run(data()));
      } catch (cause) {
        throw new PonensError('hook-failed', `the hook "${hook.name}" failed: ${messageOf(cause)}`, { cause });
      }
      this.results.set(hook, after);
      if (!before) return [...after];
      return [
        ...[...before].filter((triple) => !after.hasExactly(triple)),
        ...[...after].filter((triple) => !before.hasExactly(triple)),
      ];
    });
  }
}
