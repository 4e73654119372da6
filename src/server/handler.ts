import { Graph } from '../graph/graph.js';
import { PonensError } from '../terms/errors.js';
import { Access, type AccessOptions } from './access.js';
import { createApp, type Handler, pathOfName } from './app.js';
import { DEFAULT_LIMITS, type Limits } from './backend.js';
import { GraphService } from './service.js';

export interface HandlerOptions extends AccessOptions, Partial<Limits> {
  /** Whether requests may change the graphs, or the names of those that they may change. By default none. */
  readonly writable?: boolean | readonly string[];
  /** The path at which the application mounts the handler, such as `/rdf`, if requests arrive with it. */
  readonly basePath?: string;
  /** Ends the open streams of changes, so that the application's server can close. */
  readonly signal?: AbortSignal;
}

/**
 * The routes of `ponens serve` as a function from `Request` to `Response`, for one graph or for several by name.
 *
 * ```ts
 * app.mount('/rdf', createHandler(reasoner.bind(data), { basePath: '/rdf' }), { replaceRequest: false });
 * ```
 *
 * It runs in the caller's thread. Queries leave room for other work, but reasoning after a write does not.
 */
export function createHandler(graphs: Graph | Readonly<Record<string, Graph>>, options: HandlerOptions = {}): Handler {
  const { writable = false, basePath = '', signal } = options;
  const named = graphs instanceof Graph ? [['', graphs] as const] : Object.entries(graphs);
  const mounts = named.map(([name, graph]) => ({
    path: graph === graphs ? '' : pathOfName(name),
    backend: new GraphService(graph),
    writable: Array.isArray(writable) ? writable.includes(name) : writable === true,
  }));
  const base = basePath.replace(/^\/*/, '/').replace(/\/+$/, '');
  return createApp(mounts, { access: new Access(options), limits: limitsOf(options), basePath: base, signal });
}

export function limitsOf(given: Partial<Limits>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as Array<keyof Limits>) {
    limits[name] = given[name] ?? limits[name];
    if (!(limits[name] > 0)) throw new PonensError('bad-option', `${name} must be a number above 0`);
  }
  return limits;
}
