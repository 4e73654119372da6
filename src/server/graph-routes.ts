import { timeLimit } from '../query/pacer.js';
import { PonensError } from '../terms/errors.js';
import type { Access } from './access.js';
import { allowanceOf, type Backend, isWrite, type Limits, type Task } from './backend.js';
import { changeStream } from './change-stream.js';
import { badRequest } from './failures.js';
import { bodyDocuments, bodyText, mediaTypeIn, Parameters, unsupportedType } from './request.js';

/** A graph at its URL. */
export interface Mount {
  /** Empty, or `/` and a name. */
  readonly path: string;
  readonly backend: Backend;
  readonly writable: boolean;
}

export interface Policy {
  readonly access: Access;
  readonly limits: Limits;
  readonly basePath: string;
  /** Ends the streams of changes. */
  readonly signal?: AbortSignal;
}

type Route = (request: Request) => Promise<Response>;

const FORM = 'application/x-www-form-urlencoded';
const QUERY = 'application/sparql-query';
const UPDATE = 'application/sparql-update';
const LANGUAGES = ['sparql', 'rdql'] as const;
const SELECTORS = ['pattern', 'about', 'query'];
const DATASET_PARAMETERS = ['default-graph-uri', 'named-graph-uri', 'using-graph-uri', 'using-named-graph-uri'];
/** So long after the deadline a read is given up, although the graph's thread has not said so. */
const GRACE = 1000;

/** Turns the requests for one graph into tasks for its backend. */
export class GraphRoutes {
  /** By the path below the graph's URL, and by method. */
  readonly routes: Readonly<Record<string, Readonly<Record<string, Route>>>> = {
    '': { GET: (request) => this.subgraph(request) },
    '/sparql': { GET: (request) => this.sparql(request), POST: (request) => this.sparql(request) },
    '/data': Object.fromEntries(
      ['GET', 'PUT', 'POST', 'DELETE'].map((method) => [method, (request) => this.store(request)]),
    ),
    '/validate': { GET: (request) => this.run({ kind: 'validate' }, request) },
    '/explain': { GET: (request) => this.reasons('explain', request) },
    '/why-not': { GET: (request) => this.reasons('why-not', request) },
    '/changes': { GET: (request) => this.changes(request) },
  };

  constructor(
    private readonly mount: Mount,
    private readonly policy: Policy,
  ) {}

  /** Joseki's GET: the whole graph, or the part that one parameter selects. */
  private subgraph(request: Request): Promise<Response> {
    const parameters = parametersOf(request);
    const { names } = parameters;
    const unknown = names.find((name) => ![...SELECTORS, 'lang', 'asserted'].includes(name));
    if (unknown !== undefined)
      throw badRequest(`there is no parameter "${unknown}"`, `select with ${SELECTORS.join(', ')}`);
    if (SELECTORS.filter((name) => names.includes(name)).length > 1)
      throw badRequest(`give only one of ${SELECTORS.join(', ')}`);
    const language = parameters.choice('lang', LANGUAGES);
    if (language || names.includes('query')) {
      return this.run({ kind: 'query', text: parameters.required('query'), language, subgraph: true }, request);
    }
    return this.run(
      { kind: 'triples', pattern: parameters.optional('pattern'), about: parameters.optional('about') },
      request,
    );
  }

  /** The SPARQL 1.1 Protocol. */
  private async sparql(request: Request): Promise<Response> {
    const type = request.method === 'POST' ? mediaTypeIn(request) : undefined;
    if (type !== undefined && ![FORM, QUERY, UPDATE].includes(type)) throw unsupportedType(type, [FORM, QUERY, UPDATE]);
    if (type === UPDATE) this.checkWrite(request);
    const body = type === undefined ? '' : await bodyText(request, this.policy.limits.maxBodySize);
    const form = type === FORM ? body : '';
    const parameters = new Parameters(new URL(request.url).search, form);
    const dataset = DATASET_PARAMETERS.find((name) => parameters.optional(name));
    if (dataset)
      throw new PonensError('outside-source', `${dataset} is not allowed: there is only the graph at this URL`);

    const [query, update] = [parameters.optional('query'), parameters.optional('update')];
    const texts = [query, update, type === QUERY || type === UPDATE ? body : undefined].filter(
      (text) => text !== undefined,
    );
    if (texts.length !== 1) throw badRequest('give one query or one update', 'as in /sparql?query=ASK%7B%7D');
    const [text] = texts;
    if (update === undefined && type !== UPDATE) {
      return this.run({ kind: 'query', text, language: parameters.choice('lang', LANGUAGES) }, request, parameters);
    }
    if (type === undefined) throw badRequest('an update must be sent with POST');
    if (type === FORM) this.checkWrite(request);
    return this.run({ kind: 'update', text }, request, parameters);
  }

  /** The Graph Store Protocol, for a store with a default graph alone. */
  private async store(request: Request): Promise<Response> {
    const { method } = request;
    const isRead = method === 'GET' || method === 'HEAD';
    if (!isRead) this.checkWrite(request);
    const parameters = parametersOf(request);
    const unknown = parameters.names.find((name) => !['default', 'graph', 'asserted'].includes(name));
    // A DELETE with a pattern would otherwise empty the graph.
    if (unknown !== undefined) throw badRequest(`there is no parameter "${unknown}"`);
    const name = parameters.optional('graph');
    if (name !== undefined && name !== 'default') {
      throw new PonensError('not-found', `there is no graph <${name}>, only the default graph`, {
        hint: 'use ?default',
      });
    }
    if (isRead) return this.run({ kind: 'triples' }, request);
    const documents = method === 'DELETE' ? [] : await bodyDocuments(request, this.policy.limits.maxBodySize);
    return this.run({ kind: 'store', replace: method !== 'POST', documents }, request);
  }

  private reasons(kind: 'explain' | 'why-not', request: Request): Promise<Response> {
    return this.run({ kind, triple: parametersOf(request).required('triple') }, request);
  }

  private async changes(request: Request): Promise<Response> {
    const { limits, signal } = this.policy;
    const endings = signal ? [request.signal, signal] : [request.signal];
    const stream =
      request.method === 'HEAD' ? null : await changeStream(this.mount.backend, allowanceOf(limits), endings);
    return new Response(stream, { headers: { 'Content-Type': 'text/event-stream', 'X-Accel-Buffering': 'no' } });
  }

  private checkWrite(request: Request): void {
    if (!this.mount.writable)
      throw new PonensError('read-only', 'this graph is read-only', { hint: 'serve it as writable' });
    this.policy.access.checkWrite(request);
  }

  private async run(task: Task, request: Request, parameters = parametersOf(request)): Promise<Response> {
    const { limits, basePath } = this.policy;
    const { backend, path } = this.mount;
    const call = {
      task,
      ...allowanceOf(limits),
      baseIri: new URL(`${basePath}${path}/`, request.url).href,
      asserted: parameters.isOn('asserted'),
      accept: request.headers.get('accept') ?? undefined,
    };
    // A write is never given up from here: only the backend knows whether it was applied.
    if (isWrite(task)) return backend.call(call).then(() => new Response(null, { status: 204 }));
    let timer: NodeJS.Timeout | undefined;
    const overdue = new Promise<never>((_, reject) => {
      timer = setTimeout(
        () => reject(timeLimit(limits.requestTimeout)),
        Math.min(limits.requestTimeout + GRACE, 2 ** 31 - 1),
      );
    });
    const { mediaType, bytes } = (await Promise.race([backend.call(call, request.signal), overdue]).finally(() =>
      clearTimeout(timer),
    ))!;
    const charset = mediaType.startsWith('text/') ? '; charset=utf-8' : '';
    return new Response(bytes, {
      headers: { 'Content-Type': mediaType + charset, 'Content-Length': `${bytes.length}` },
    });
  }
}

function parametersOf(request: Request): Parameters {
  return new Parameters(new URL(request.url).search);
}
