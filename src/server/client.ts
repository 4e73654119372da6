import type * as RDF from '@rdfjs/types';
import type { WhyNotJson } from '../explain/why-not-report.js';
import type { GraphChange } from '../graph/changes.js';
import { parseRdf } from '../io/parse.js';
import { writeRdf } from '../io/write.js';
import type { JsonTerm } from '../query/results.js';
import type { QueryResult } from '../query/sparql.js';
import type { ValidityReportJson } from '../reasoner/validation-report.js';
import { PonensError } from '../terms/errors.js';
import { blankNode, literal, namedNode, triple } from '../terms/term.js';
import type { ChangeEvent } from './backend.js';
import { errorOf, type Failure } from './failures.js';
import type { Explanation } from './reports.js';

export interface ClientOptions {
  /** Sent with writes as a bearer token. */
  readonly token?: string;
  /** What sends the requests. A `Handler` will do. */
  readonly fetch?: (request: Request) => Promise<Response>;
}

export interface RequestOptions {
  /** Whether to read, or in an update to match, only the asserted triples. */
  readonly asserted?: boolean;
  readonly signal?: AbortSignal;
}

/** At most one of these. With none, it is the whole graph. */
export interface Selection {
  /** In rule syntax, such as `(?s rdf:type ?o)`. */
  readonly pattern?: string;
  /** An IRI. */
  readonly about?: string;
  /** An RDQL query, for the triples that it matches. */
  readonly query?: string;
}

const N_TRIPLES = 'application/n-triples';
/** What the labels of the server's blank nodes start with here, so that a node is the same in all answers. */
const BLANK_SCOPE = 'served';
/**
 * Keeps a request and its response for as long as the response's body. Node's `fetch` stops following the signal of a
 * `Request` that has been garbage-collected, and ends the unread body of such a `Response` without an error.
 */
const exchanges = new WeakMap<ReadableStream, [Request, Response]>();

/**
 * One graph of a Ponens server. A failed request throws a `PonensError` with the server's code.
 *
 * ```ts
 * const client = new PonensClient('http://127.0.0.1:3030/family', { token });
 * await client.update('INSERT DATA { ex:ann ex:father ex:bob }');
 * const uncles = await client.triples({ pattern: '(ex:ann ex:uncle ?who)' });
 * ```
 */
export class PonensClient {
  readonly #url: string;
  readonly #options: ClientOptions;

  constructor(url: string | URL, options: ClientOptions = {}) {
    this.#url = String(url).replace(/\/+$/, '');
    this.#options = options;
  }

  /** Answers a SPARQL or an RDQL query. */
  async query(text: string, options: RequestOptions = {}): Promise<QueryResult> {
    const headers = {
      'Content-Type': 'application/sparql-query',
      Accept: `application/sparql-results+json, ${N_TRIPLES}`,
    };
    const response = await this.#send('/sparql', options, { method: 'POST', headers, body: text });
    if (response.headers.get('content-type')?.startsWith(N_TRIPLES)) {
      return { type: 'triples', triples: await triplesIn(await response.text()) };
    }
    const { head, boolean, results } = await response.json();
    if (!results) return { type: 'boolean', value: boolean };
    const solutions = (results.bindings as Array<Record<string, JsonTerm>>).map(
      (row) => new Map(Object.entries(row).map(([name, term]) => [name, termOf(term)])),
    );
    return { type: 'bindings', variables: head.vars, solutions };
  }

  async triples({ pattern, about, query, ...options }: Selection & RequestOptions = {}): Promise<RDF.Quad[]> {
    const parameters = { pattern, about, query, lang: query && 'rdql' };
    return triplesIn(await (await this.#send('', options, { headers: { Accept: N_TRIPLES } }, parameters)).text());
  }

  /** Applies a SPARQL update. */
  update(text: string, options: RequestOptions = {}): Promise<void> {
    return this.#write('/sparql', 'POST', 'application/sparql-update', text, options);
  }

  /** Asserts the triples. Their blank nodes are new to the graph. */
  async add(triples: Iterable<RDF.Quad>): Promise<void> {
    return this.#write('/data', 'POST', N_TRIPLES, await writeRdf(triples, { format: 'n-triples' }));
  }

  /** Makes these the only asserted triples. */
  async replace(triples: Iterable<RDF.Quad>): Promise<void> {
    return this.#write('/data', 'PUT', N_TRIPLES, await writeRdf(triples, { format: 'n-triples' }));
  }

  async validate(options: Pick<RequestOptions, 'signal'> = {}): Promise<ValidityReportJson> {
    return (await this.#send('/validate', options)).json();
  }

  /** @param triple In rule syntax, such as `(ex:ann ex:uncle ex:carl)`. */
  async explain(triple: string, options: Pick<RequestOptions, 'signal'> = {}): Promise<Explanation> {
    return (await this.#send('/explain', options, {}, { triple })).json();
  }

  /** @param triple In rule syntax. It may have variables. */
  async whyNot(triple: string, options: Pick<RequestOptions, 'signal'> = {}): Promise<WhyNotJson> {
    return (await this.#send('/why-not', options, {}, { triple })).json();
  }

  /** What each write from now on adds and deletes, inferences included, until the loop is left or the server stops. */
  async changes({ signal }: Pick<RequestOptions, 'signal'> = {}): Promise<AsyncIterableIterator<GraphChange>> {
    return changesIn((await this.#send('/changes', { signal })).body!);
  }

  async #write(path: string, method: string, type: string, body: string, options: RequestOptions = {}): Promise<void> {
    const { token } = this.#options;
    const headers = { 'Content-Type': type, ...(token && { Authorization: `Bearer ${token}` }) };
    await this.#send(path, options, { method, headers, body });
  }

  async #send(
    path: string,
    { asserted, signal }: RequestOptions,
    init: RequestInit = {},
    parameters: Record<string, string | undefined> = {},
  ): Promise<Response> {
    const url = new URL(this.#url + path);
    for (const [name, value] of Object.entries(parameters)) if (value !== undefined) url.searchParams.set(name, value);
    if (asserted) url.searchParams.set('asserted', 'true');
    const send = this.#options.fetch ?? fetch;
    const request = new Request(url, { ...init, signal });
    const response = await send(request);
    if (response.body) exchanges.set(response.body, [request, response]);
    if (response.ok) return response;
    const body: { error?: Failure } | undefined = await response.json().catch(() => undefined);
    throw body?.error?.code ? errorOf(body.error) : new PonensError('http-error', `${url} answered ${response.status}`);
  }
}

function triplesIn(text: string): Promise<RDF.Quad[]> {
  return parseRdf(text, { format: 'n-triples', blankScope: () => BLANK_SCOPE });
}

function termOf(term: JsonTerm): RDF.Term {
  switch (term.type) {
    case 'uri':
      return namedNode(term.value);
    case 'bnode':
      return blankNode(`${BLANK_SCOPE}_${term.value}`);
    case 'triple':
      return triple(termOf(term.value.subject), termOf(term.value.predicate), termOf(term.value.object));
    case 'literal': {
      const { value, datatype, 'xml:lang': language, 'its:dir': direction } = term;
      return literal(value, language ? { language, direction } : datatype && namedNode(datatype));
    }
  }
}

function changesIn(body: ReadableStream<BufferSource>): AsyncIterableIterator<GraphChange> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  const changes = readChanges(reader);
  // A generator alone would not hang up if it is left before its first read, or while it waits.
  const iterator: AsyncIterableIterator<GraphChange> = {
    [Symbol.asyncIterator]: () => iterator,
    next: () => changes.next(),
    return: () => hangUp(reader).then(() => changes.return(undefined)),
  };
  return iterator;
}

async function* readChanges(reader: ReadableStreamDefaultReader<string>): AsyncGenerator<GraphChange> {
  let unfinished = '';
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = chunk.value.split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      for (const line of lines.filter((one) => one.startsWith('data: '))) {
        const { added, deleted, error }: ChangeEvent & { error?: Failure } = JSON.parse(line.slice('data: '.length));
        if (error) throw errorOf(error);
        yield { added: await triplesIn(added.join('\n')), deleted: await triplesIn(deleted.join('\n')) };
      }
    }
  } finally {
    await hangUp(reader);
  }
}

/** Cancelling fails only if the stream has failed already, which `read` reports. */
function hangUp(reader: ReadableStreamDefaultReader<string>): Promise<void> {
  return reader.cancel().catch(() => {});
}
