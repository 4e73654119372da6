import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import type { Solution } from '../graph/join.js';
import { prefixEntries } from '../rules/prefixes.js';
import { PonensError } from '../terms/errors.js';
import { solutionOf } from './answer.js';
import { collect, Pacer, type RunOptions } from './pacer.js';
import type { SparqlSyntaxOptions } from './sparql-parser.js';
import { SparqlQuery } from './sparql-query.js';
import { assertedPart, SparqlUpdate } from './sparql-update.js';

export interface SparqlOptions extends SparqlSyntaxOptions, RunOptions {}

/** What `SELECT` gives, what `ASK` gives, or what `CONSTRUCT` and `DESCRIBE` give. */
export type QueryResult =
  | { readonly type: 'bindings'; readonly variables: readonly string[]; readonly solutions: readonly Solution[] }
  | { readonly type: 'boolean'; readonly value: boolean }
  | { readonly type: 'triples'; readonly triples: readonly RDF.Quad[] };

/** So many times an update is evaluated, if others write meanwhile, before it gives up. */
const ATTEMPTS = 10;

/**
 * Answers a SPARQL query. It may use the graph's prefixes, and reads nothing but the graph, whatever `FROM` says.
 *
 * ```ts
 * const result = await querySparql(graph, 'SELECT ?x WHERE { ?x a ex:Person }');
 * if (result.type === 'bindings') for (const solution of result.solutions) console.log(solution.get('x'));
 * ```
 */
export async function querySparql(graph: Graph, text: string, options: SparqlOptions = {}): Promise<QueryResult> {
  const query = await SparqlQuery.parse(text, withPrefixesOf(graph, options));
  const answer = await query.answer(graph, new Pacer(options));
  if (answer.type === 'boolean') return answer;
  if (answer.type === 'triples') return { type: 'triples', triples: await collect(answer.triples) };
  const { variables } = answer;
  const solutions: Solution[] = [];
  for await (const rows of answer.rows) for (const row of rows) solutions.push(solutionOf(variables, row));
  return { type: 'bindings', variables, solutions };
}

/** Applies all operations of a SPARQL update in one transaction, or none. `WHERE` sees inferred triples too. */
export async function updateSparql(graph: Graph, text: string, options: SparqlOptions = {}): Promise<void> {
  const update = await SparqlUpdate.parse(text, withPrefixesOf(graph, options));
  const pacer = new Pacer(options);
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const { version } = assertedPart(graph);
    const apply = await update.plan(graph, { pacer });
    if (assertedPart(graph).version === version) return graph.transaction(apply);
  }
  throw new PonensError(
    'update-conflict',
    'the graph kept changing while the update was evaluated; nothing was written',
  );
}

function withPrefixesOf(graph: Graph, options: SparqlOptions): SparqlOptions {
  return { ...options, prefixes: [...graph.prefixes, ...prefixEntries(options.prefixes)] };
}
