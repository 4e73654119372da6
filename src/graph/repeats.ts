import type * as RDF from '@rdfjs/types';

const PAIRS = [
  ['subject', 'predicate'],
  ['subject', 'object'],
  ['predicate', 'object'],
] as const;

/** Whether the triple has one term wherever the pattern has one variable twice, which `find` does not ask. */
export function fitsRepeats(pattern: RDF.BaseQuad, triple: RDF.BaseQuad): boolean {
  return PAIRS.every(
    ([a, b]) => pattern[a].termType !== 'Variable' || !pattern[a].equals(pattern[b]) || triple[a].equals(triple[b]),
  );
}
