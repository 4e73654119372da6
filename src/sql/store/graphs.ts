import type * as RDF from '@rdfjs/types';
import { escapeText, unescapeText } from './encoding.js';
import { columnsIn, type Store, TRIPLE_COLUMNS, type TripleTable } from './layout.js';
import { execute, placeholders, type Program, rowsOf, valueOf } from './program.js';
import { findTerm, internTerm, type TermRef } from './terms.js';

/** The name of the graph that is used when none is named. */
export const DEFAULT_GRAPH = '';

/** Whether a graph has inferred triples in the database, and whether its asserted ones have changed since. */
export type InferenceState = 'none' | 'current' | 'stale';

export interface GraphRecord {
  readonly id: number;
  /** Grows with each change of the asserted triples. */
  readonly version: number;
  readonly inferences: InferenceState;
}

export function* findGraph(name: string): Program<GraphRecord | undefined> {
  const sql = 'SELECT id, version, inferred_at FROM ponens_graphs WHERE name = ?';
  const [row] = yield* rowsOf<[number, number, number | null]>(sql, escapeText(name));
  if (!row) return undefined;
  const [id, version, inferredAt] = row;
  return { id, version, inferences: inferredAt === null ? 'none' : inferredAt === version ? 'current' : 'stale' };
}

/** The graph's id. A graph comes to be with the first write to it. */
export function* ensureGraph(name: string): Program<number> {
  const found = yield* findGraph(name);
  if (found) return found.id;
  const id = ((yield* valueOf('SELECT max(id) FROM ponens_graphs')) ?? 0) + 1;
  // Versions start at the time, so that a graph that was dropped and made again does not pass for the old one.
  yield* execute('INSERT INTO ponens_graphs VALUES (?, ?, ?, NULL)', id, escapeText(name), Date.now() * 1000);
  return id;
}

export function* noteChange(graph: number): Program<void> {
  yield* execute('UPDATE ponens_graphs SET version = version + 1 WHERE id = ?', graph);
}

export function* inferenceState(name: string): Program<InferenceState> {
  return (yield* findGraph(name))?.inferences ?? 'none';
}

export function* graphNames(): Program<string[]> {
  const rows = yield* rowsOf<[string]>('SELECT name FROM ponens_graphs ORDER BY id');
  return rows.map(([name]) => unescapeText(name));
}

export function* dropGraph(store: Store, name: string): Program<boolean> {
  const graph = yield* findGraph(name);
  if (!graph) return false;
  for (const table of store.tables) yield* execute(`DELETE FROM ${table.name} WHERE graph = ?`, graph.id);
  yield* execute('DELETE FROM ponens_prefixes WHERE graph = ?', graph.id);
  yield* execute('DELETE FROM ponens_graphs WHERE id = ?', graph.id);
  return true;
}

export function* clearInferences(store: Store, name: string): Program<void> {
  const graph = yield* findGraph(name);
  // A shard may have committed a run that the coordinator knows nothing of.
  if (!graph || (graph.inferences === 'none' && store.shards === 0)) return;
  for (const table of store.tables)
    yield* execute(`DELETE FROM ${table.name} WHERE graph = ? AND inferred = 1`, graph.id);
  yield* execute('UPDATE ponens_graphs SET inferred_at = NULL WHERE id = ?', graph.id);
}

export function* readPrefixes(name: string): Program<Map<string, string>> {
  const sql = `SELECT p.name, p.namespace FROM ponens_prefixes p JOIN ponens_graphs g ON g.id = p.graph
    WHERE g.name = ? ORDER BY p.name`;
  const rows = yield* rowsOf<[string, string]>(sql, escapeText(name));
  return new Map(rows.map(([prefix, namespace]) => [unescapeText(prefix), unescapeText(namespace)]));
}

/** Sets prefixes, and deletes those that have no namespace. */
export function* writePrefixes(name: string, prefixes: Iterable<readonly [string, string | undefined]>): Program<void> {
  const graph = yield* ensureGraph(name);
  for (const [prefix, namespace] of prefixes) {
    yield* execute('DELETE FROM ponens_prefixes WHERE graph = ? AND name = ?', graph, escapeText(prefix));
    if (namespace === undefined) continue;
    yield* execute('INSERT INTO ponens_prefixes VALUES (?, ?, ?)', graph, escapeText(prefix), escapeText(namespace));
  }
}

/** Asserts exactly this triple, and says whether it was new. */
export function* insertTriple(store: Store, name: string, { subject, predicate, object }: RDF.Quad): Program<boolean> {
  const refs = [
    yield* internTerm(store, subject),
    yield* internTerm(store, predicate),
    yield* internTerm(store, object),
  ];
  const graph = yield* ensureGraph(name);
  const { table, columns, values } = rowFor(store, graph, refs);
  const sql = `INSERT INTO ${table.name} (${columns.join(', ')}) VALUES ${placeholders(1, values.length)} ON CONFLICT DO NOTHING`;
  if ((yield* execute(sql, ...values)) === 0) return false;
  yield* noteChange(graph);
  return true;
}

/** Takes out exactly this asserted triple, and says whether it was there. */
export function* eraseTriple(store: Store, name: string, triple: RDF.Quad): Program<boolean> {
  const row = yield* locate(store, name, triple);
  if (!row || (yield* execute(`DELETE ${row.from}`, ...row.values)) === 0) return false;
  yield* noteChange(row.graph);
  return true;
}

/** Whether exactly this triple is asserted. */
export function* hasTriple(store: Store, name: string, triple: RDF.Quad): Program<boolean> {
  const row = yield* locate(store, name, triple);
  return row !== undefined && (yield* valueOf(`SELECT 1 ${row.from}`, ...row.values)) !== undefined;
}

function* locate(
  store: Store,
  name: string,
  { subject, predicate, object }: RDF.Quad,
): Program<{ graph: number; from: string; values: number[] } | undefined> {
  const refs: TermRef[] = [];
  for (const term of [subject, predicate, object]) {
    const ref =
      term.termType === 'Variable' || term.termType === ('DefaultGraph' as string) ? undefined : yield* findTerm(term);
    if (!ref) return undefined;
    refs.push(ref);
  }
  const graph = yield* findGraph(name);
  if (!graph) return undefined;
  const { table, columns, values } = rowFor(store, graph.id, refs);
  return { graph: graph.id, from: `FROM ${table.name} WHERE ${columns.join(' = ? AND ')} = ?`, values };
}

function rowFor(
  store: Store,
  graph: number,
  [s, p, o]: readonly TermRef[],
): { table: TripleTable; columns: readonly string[]; values: number[] } {
  const [table] = store.tablesFor(p.id);
  const values = table.predicate ? [s.id, o.id, s.form, o.form] : [s.id, p.id, o.id, s.form, p.form, o.form];
  return { table, columns: ['graph', 'inferred', ...columnsIn(table, TRIPLE_COLUMNS)], values: [graph, 0, ...values] };
}
