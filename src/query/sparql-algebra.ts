import type * as RDF from '@rdfjs/types';

/**
 * A node of the SPARQL algebra that Comunica runs, as far as we look into it. Which fields it has depends on `type`.
 * Comunica's own types would make an optional peer a part of our declarations.
 */
export interface Operation {
  type: string;
  input?: Operation | Operation[];
  patterns?: Pattern[];
  variables?: RDF.Variable[];
  [field: string]: unknown;
}

export type Pattern = RDF.BaseQuad & Operation;

export function inputOf(operation: Operation): Operation {
  return operation.input as Operation;
}

export function namesOf(variables: readonly RDF.Term[]): string[] {
  return variables.map(({ value }) => value);
}

/** The operation and all that it holds, expressions included. */
export function* operationsIn(root: Operation): Generator<Operation> {
  for (const waiting: object[] = [root]; waiting.length > 0;) {
    const node = waiting.pop()!;
    if (typeof (node as Operation).type === 'string') yield node as Operation;
    if ('termType' in node && node.termType === 'Quad') continue;
    for (const child of Object.values(node)) if (typeof child === 'object' && child !== null) waiting.push(child);
  }
}

/** The triple patterns, if the operation is no more than a conjunction of some in the default graph. */
export function conjunctionOf(operation: Operation): Pattern[] | undefined {
  if (operation.type === 'pattern') {
    return (operation as Pattern).graph.termType === 'DefaultGraph' ? [operation as Pattern] : undefined;
  }
  if (operation.type !== 'bgp' && operation.type !== 'join') return undefined;
  const parts = (operation.patterns ?? (operation.input as Operation[])).map(conjunctionOf);
  return parts.includes(undefined) ? undefined : (parts as Pattern[][]).flat();
}
