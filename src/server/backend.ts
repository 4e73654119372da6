import type { RdfFormat } from '../io/formats.js';
import type { Language } from '../query/languages.js';

/** What a request asks of a graph. Everything here can be sent to another thread. */
export type Task = ReadTask | WriteTask;

export type ReadTask =
  | { readonly kind: 'triples'; readonly pattern?: string; readonly about?: string }
  /** With `subgraph`, an RDQL query gives its matched triples and not its solutions. */
  | { readonly kind: 'query'; readonly text: string; readonly language?: Language; readonly subgraph?: boolean }
  | { readonly kind: 'validate' }
  | { readonly kind: 'explain' | 'why-not'; readonly triple: string };

export type WriteTask =
  | { readonly kind: 'update'; readonly text: string }
  | { readonly kind: 'store'; readonly replace: boolean; readonly documents: readonly RdfDocument[] };

export interface RdfDocument {
  readonly text: string;
  readonly format: RdfFormat;
}

export interface Limits {
  /** Bytes of a request's body. */
  readonly maxBodySize: number;
  /** Milliseconds for a query or a write, waiting included. */
  readonly requestTimeout: number;
  /** Solutions or triples in an answer. */
  readonly maxResults: number;
  /** Bytes of an answer. */
  readonly maxResultSize: number;
}

export const DEFAULT_LIMITS: Limits = {
  maxBodySize: 16 * 2 ** 20,
  requestTimeout: 30_000,
  maxResults: 1_000_000,
  maxResultSize: 256 * 2 ** 20,
};

export interface Allowance {
  readonly limits: Limits;
  /** When the time is up, as `Date.now()` counts. */
  readonly deadline: number;
}

export interface Call<Kind extends Task = Task> extends Allowance {
  readonly task: Kind;
  readonly baseIri: string;
  /** Whether to read the asserted triples alone. */
  readonly asserted: boolean;
  /** The `Accept` header. */
  readonly accept?: string;
}

export interface Content {
  readonly mediaType: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** The net effect of a write, as lines of N-Triples. */
export interface ChangeEvent {
  readonly added: readonly string[];
  readonly deleted: readonly string[];
}

/** A graph behind the HTTP layer, in this thread or in another. */
export interface Backend {
  /** A read gives content and a write none. */
  call(call: Call, signal?: AbortSignal): Promise<Content | undefined>;
  /** Resolves, to a function that ends it, when the listener will hear every later change: a `ChangeEvent` as JSON. */
  listen(listener: (change: string) => void, allowance: Allowance): Promise<() => void>;
}

/** For a request that starts now. */
export function allowanceOf(limits: Limits): Allowance {
  return { limits, deadline: Date.now() + limits.requestTimeout };
}

export function isWrite(task: Task): task is WriteTask {
  return task.kind === 'update' || task.kind === 'store';
}
