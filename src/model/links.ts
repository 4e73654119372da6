/** The triples that hold a list or a container together. */
import type { Quad } from '@rdfjs/types';
import { formatTriple } from '../terms/format.js';
import { ModelError } from './errors.js';
import type { Model } from './model.js';
import type { Resource } from './resource.js';

/** A reasoner repeats a link for each `owl:sameAs` name of its target, so among rivals the asserted ones count. */
export function preferAsserted(model: Model, rivals: Quad[]): Quad[] {
  const asserted = rivals.length > 1 ? rivals.filter((link) => model.isAsserted(link)) : rivals;
  return asserted.length > 0 ? asserted : rivals;
}

/** Swaps links, all or none. One that outlives its deletion, being imported or inferred, would corrupt the structure. */
export function relink(owner: Resource, old: readonly Quad[], fresh: readonly Quad[]): void {
  const { graph } = owner.model;
  graph.transaction(() => {
    graph.deleteAll(old);
    const kept = old.find((link) => graph.hasExactly(link));
    if (kept) {
      const reason = `${formatTriple(kept, graph.prefixes)} is inferred, or lies in a graph that the model only reads`;
      throw new ModelError('not-removable', owner.term, `${owner} cannot be changed: ${reason}`);
    }
    graph.addAll(fresh);
  });
}
