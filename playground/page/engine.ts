import workerSource from 'worker-source';
import type { Call, News, Operations, Reply } from '../protocol.js';

/** Milliseconds that outdated work gets to finish, since a new worker has to parse everything again. */
const GRACE = 300;

/** What a call fails with when the worker is stopped under it. */
export class Stopped extends Error {}

interface Pending {
  resolve(result: never): void;
  reject(error: Error): void;
}

export interface EngineListener {
  onBusy(isBusy: boolean): void;
  onNews(news: News): void;
}

/** The worker, as seen from the page. It holds the results, and the page asks for the part that it shows. */
export class Engine {
  // A page that was opened as a file may not load a worker from another file.
  private readonly url = URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }));
  private readonly pending = new Map<number, Pending>();
  private worker: Worker | undefined;
  private calls = 0;

  constructor(private readonly listener: EngineListener) {}

  call<Name extends keyof Operations>(
    name: Name,
    ...args: Parameters<Operations[Name]>
  ): Promise<Awaited<ReturnType<Operations[Name]>>> {
    return new Promise((resolve, reject) => {
      const id = ++this.calls;
      (this.worker ??= this.start()).postMessage({ id, name, args } satisfies Call);
      this.pending.set(id, { resolve, reject });
      if (this.pending.size === 1) this.listener.onBusy(true);
    });
  }

  /** Ends the worker, whatever it is doing. Its results go with it. */
  stop(reason: Error = new Stopped()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.pending.values()) reject(reason);
    this.pending.clear();
    this.listener.onBusy(false);
  }

  /** Waits a moment for the calls made so far, and stops the worker if that isn't enough. Says whether it did. */
  async clear(): Promise<boolean> {
    const last = this.calls;
    const deadline = performance.now() + GRACE;
    while (this.pending.has(last) && performance.now() < deadline) await new Promise((done) => setTimeout(done, 10));
    if (!this.pending.has(last)) return false;
    this.stop();
    return true;
  }

  private start(): Worker {
    const worker = new Worker(this.url);
    worker.onerror = ({ message }) => this.stop(new Error(message || 'the browser did not start the worker'));
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if (!('id' in reply)) return this.listener.onNews(reply);
      const { resolve, reject } = this.pending.get(reply.id)!;
      this.pending.delete(reply.id);
      if (this.pending.size === 0) this.listener.onBusy(false);
      if ('error' in reply) reject(new Error(reply.error));
      else resolve(reply.result as never);
    };
    return worker;
  }
}
