import type { MessagePort, Worker } from 'node:worker_threads';
import { type Diagnostic, PonensError } from '../terms/errors.js';
import type { Allowance, Backend, Call, Content } from './backend.js';
import { errorOf, type Failure, failureOf } from './failures.js';
import type { GraphService } from './service.js';

type Order =
  | { readonly type: 'call'; readonly call: Call }
  | { readonly type: 'abort'; readonly target: number }
  | { readonly type: 'listen'; readonly allowance: Allowance }
  | { readonly type: 'ready' | 'unlisten' | 'close' };

type Notice =
  | {
      readonly id: number;
      readonly content?: Content;
      readonly failure?: Failure;
      readonly diagnostics?: readonly Diagnostic[];
    }
  | { readonly change: string };

/** A graph in a thread of its own, so that no query or reasoning holds up the thread that answers HTTP. */
export class ThreadBackend implements Backend {
  /** Rejects if the thread ends although nobody closed it. */
  readonly lost: Promise<never>;

  private readonly pending = new Map<number, { resolve(content?: Content): void; reject(error: unknown): void }>();
  private readonly listeners = new Set<(change: string) => void>();
  private lastId = 0;
  private ended: PonensError | undefined;

  constructor(private readonly worker: Worker) {
    worker.on('message', (notice: Notice) => this.receive(notice));
    this.lost = new Promise((_, reject) => {
      const end = (code: string, reason: string): void => {
        if (this.ended) return;
        this.ended = new PonensError(code, `the graph's thread has ended: ${reason}`);
        for (const call of this.pending.values()) call.reject(this.ended);
        reject(this.ended);
      };
      worker.on('error', ({ code, message }: NodeJS.ErrnoException) =>
        end(code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'memory-limit' : 'unexpected', message),
      );
      worker.on('exit', (status) => end('unexpected', `status ${status}`));
    });
    this.lost.catch(() => {});
  }

  /** Resolves when the graph is loaded, or rejects with the reason why it could not be. */
  async ready(): Promise<void> {
    await this.ask({ type: 'ready' });
  }

  call(call: Call, signal?: AbortSignal): Promise<Content | undefined> {
    const answer = this.ask({ type: 'call', call });
    const target = this.lastId;
    const abort = (): void => this.tell({ type: 'abort', target });
    signal?.addEventListener('abort', abort);
    return answer.finally(() => signal?.removeEventListener('abort', abort));
  }

  async listen(listener: (change: string) => void, allowance: Allowance): Promise<() => void> {
    const stop = (): void => {
      if (this.listeners.delete(listener) && this.listeners.size === 0) this.tell({ type: 'unlisten' });
    };
    this.listeners.add(listener);
    await this.ask({ type: 'listen', allowance }).catch((error) => {
      stop();
      throw error;
    });
    return stop;
  }

  /** Lets the graph finish its work and close its database. */
  async close(): Promise<void> {
    if (!this.ended) await this.ask({ type: 'close' });
  }

  async terminate(): Promise<void> {
    this.ended ??= new PonensError('aborted', 'the server is stopping');
    for (const call of this.pending.values()) call.reject(this.ended);
    await this.worker.terminate();
  }

  private tell(order: Order): void {
    this.worker.postMessage({ id: ++this.lastId, ...order });
  }

  private ask(order: Order): Promise<Content | undefined> {
    if (this.ended) return Promise.reject(this.ended);
    this.tell(order);
    return new Promise((resolve, reject) => this.pending.set(this.lastId, { resolve, reject }));
  }

  private receive(notice: Notice): void {
    if ('change' in notice) return [...this.listeners].forEach((listener) => listener(notice.change));
    const { id, content, failure, diagnostics } = notice;
    const call = this.pending.get(id);
    this.pending.delete(id);
    if (failure) call?.reject(errorOf(failure, diagnostics));
    else call?.resolve(content);
  }
}

/** The other end of a `ThreadBackend`. */
export function serveOnPort(port: MessagePort, loading: Promise<GraphService>): void {
  const running = new Map<number, AbortController>();
  const forward = (change: string): void => port.postMessage({ change });
  let stopListening: (() => void) | undefined;
  // Each order that waits for the graph reports the failure.
  loading.catch(() => {});

  const obey = async (id: number, order: Order): Promise<Content | void> => {
    const service = await loading;
    switch (order.type) {
      case 'call':
        running.set(id, new AbortController());
        return service.call(order.call, running.get(id)!.signal).finally(() => running.delete(id));
      case 'abort':
        return running.get(order.target)?.abort();
      case 'listen':
        return void (stopListening = await service.listen(forward, order.allowance));
      case 'unlisten':
        return stopListening?.();
      case 'close':
        return service.close();
      case 'ready':
        return undefined;
    }
  };
  port.on('message', ({ id, ...order }: Order & { id: number }) =>
    obey(id, order).then(
      (content) => port.postMessage({ id, content }, content ? [content.bytes.buffer] : []),
      (error) => port.postMessage({ id, failure: failureOf(error), diagnostics: error?.diagnostics }),
    ),
  );
}
