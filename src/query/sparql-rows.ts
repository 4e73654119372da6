import type { Graph } from '../graph/graph.js';
import { type Row, solveRows } from '../graph/join.js';
import { termKey } from '../terms/format.js';
import { fromComunica } from './sparql-peers.js';
import type { Pacer } from './pacer.js';
import { conjunctionOf, inputOf, namesOf, type Operation } from './sparql-algebra.js';

/** Where and how a SPARQL operation runs. */
export interface Scope {
  readonly graph: Graph;
  readonly pacer: Pacer;
  readonly baseIri?: string;
}

/** The rows of an operation in a graph, with undefined for a stretch of work without one. */
type Rows = (graph: Graph) => Iterable<Row | undefined>;

const loadComunica = fromComunica(() => import('./comunica.js'));

/** The solutions of an operation, as rows of the given variables. */
export async function rowsOf(
  operation: Operation,
  names: readonly string[],
  scope: Scope,
): Promise<AsyncIterable<Row[]>> {
  const rows = pushedDown(operation, names);
  if (rows) return scope.pacer.batches(rows(scope.graph));
  return (await loadComunica()).evaluate(operation, names, scope);
}

/**
 * The operation as a job for the query handler alone, if it is a basic graph pattern under no more than a projection,
 * `DISTINCT`, `LIMIT` and `OFFSET`. Such a query doesn't pay for Comunica's start or for its streams.
 */
export function pushedDown(operation: Operation, names: readonly string[]): Rows | undefined {
  const patterns = conjunctionOf(operation);
  if (patterns) return (graph) => solveRows(graph, patterns, names);
  const projects = (inner: Operation): boolean =>
    inner.type === 'project' && `${namesOf(inner.variables!)}` === `${names}`;
  if (projects(operation) || operation.type === 'reduced') return pushedDown(inputOf(operation), names);
  if (operation.type === 'distinct' && projects(inputOf(operation))) {
    const input = pushedDown(inputOf(operation), names);
    return input && ((graph) => distinct(input(graph)));
  }
  if (operation.type !== 'slice') return undefined;
  const input = pushedDown(inputOf(operation), names);
  const { start, length = Infinity } = operation as { start?: number; length?: number };
  return input && ((graph) => slice(input(graph), start ?? 0, length));
}

function* distinct(rows: Iterable<Row | undefined>): Generator<Row | undefined> {
  const seen = new Set<string>();
  for (const row of rows) {
    const { size } = seen;
    if (row) seen.add(row.map((term) => term && termKey(term)).join());
    yield seen.size > size ? row : undefined;
  }
}

function* slice(rows: Iterable<Row | undefined>, start: number, length: number): Generator<Row | undefined> {
  if (length === 0) return;
  let count = 0;
  for (const row of rows) {
    yield row && ++count > start ? row : undefined;
    if (count >= start + length) return;
  }
}
