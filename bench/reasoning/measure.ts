import type * as RDF from '@rdfjs/types';

/** Bytes in use on and off the heap, after collecting garbage. Needs `--expose-gc`. */
export async function usedMemory(): Promise<number> {
  // Typed arrays are freed a moment after the collection that finds them dead.
  for (let round = 0; round < 2; round++) {
    globalThis.gc!();
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

export function timed<T>(work: () => T): { ms: number; result: T } {
  const start = performance.now();
  const result = work();
  return { ms: performance.now() - start, result };
}

/** Reads every triple, and counts those that RDF allows. */
export function readAll(triples: Iterable<RDF.BaseQuad>): number {
  let count = 0;
  for (const { subject } of triples) if (subject.termType !== 'Literal') count++;
  return count;
}

/** A number that two sets of triples share if they are the same but for blank node labels. */
export function checksum(triples: Iterable<RDF.BaseQuad>): number {
  let sum = 0;
  for (const { subject, predicate, object } of triples) {
    if (subject.termType === 'Literal') continue;
    let hash = 0;
    for (const { termType, value } of [subject, predicate, object]) {
      for (let at = 0; termType !== 'BlankNode' && at < value.length; at++)
        hash = Math.imul(hash ^ value.charCodeAt(at), 16777619);
      hash = Math.imul(hash + 1, 31);
    }
    sum = (sum + hash) | 0;
  }
  return sum;
}

export const figure = (value: number): string =>
  value.toLocaleString('en', value < 100 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 });

export function markdownTable(rows: readonly (readonly string[])[]): string {
  const [head, ...body] = rows;
  return [head, head.map((_, column) => (column === 0 ? '---' : '--:')), ...body]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
