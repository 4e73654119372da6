import type * as RDF from '@rdfjs/types';

type Listener = (...args: unknown[]) => void;

/** How many quads flow before other work gets a turn. */
const BURST = 4096;

/**
 * An iterator as an RDF/JS stream, without Node's modules: a `data` listener makes it flow; otherwise it announces
 * `readable` and is `read`. It has as much of an event emitter as stream consumers use, and is async-iterable.
 */
export class QuadStream {
  private readonly handlers = new Map<string, Array<{ listener: Listener; once: boolean }>>();
  private flowing = false;
  private scheduled = false;
  private ended = false;

  constructor(private readonly quads: Iterator<RDF.Quad>) {}

  read(): RDF.Quad | null {
    if (this.ended) return null;
    try {
      const step = this.quads.next();
      if (!step.done) return step.value;
      this.finish('end');
    } catch (error) {
      this.finish('error', error);
    }
    return null;
  }

  on(event: string, listener: Listener, once = false): this {
    this.handlers.set(event, [...(this.handlers.get(event) ?? []), { listener, once }]);
    if (event === 'data') this.resume();
    if (event === 'readable') queueMicrotask(() => this.ended || this.emit('readable'));
    return this;
  }

  addListener(event: string, listener: Listener): this {
    return this.on(event, listener);
  }

  once(event: string, listener: Listener): this {
    return this.on(event, listener, true);
  }

  off(event: string, listener: Listener): this {
    const others = this.handlers.get(event)?.filter((handler) => handler.listener !== listener);
    this.handlers.set(event, others ?? []);
    return this;
  }

  removeListener(event: string, listener: Listener): this {
    return this.off(event, listener);
  }

  removeAllListeners(event?: string): this {
    if (event === undefined) this.handlers.clear();
    else this.handlers.delete(event);
    return this;
  }

  listenerCount(event: string): number {
    return this.handlers.get(event)?.length ?? 0;
  }

  emit(event: string, ...args: unknown[]): boolean {
    const handlers = this.handlers.get(event) ?? [];
    for (const { listener, once } of handlers) {
      if (once) this.off(event, listener);
      listener.apply(this, args);
    }
    if (event === 'error' && handlers.length === 0) throw args[0];
    return handlers.length > 0;
  }

  pause(): this {
    this.flowing = false;
    return this;
  }

  resume(): this {
    this.flowing = true;
    if (!this.scheduled) queueMicrotask(() => this.flow());
    this.scheduled = true;
    return this;
  }

  destroy(): this {
    this.ended = true;
    this.quads.return?.();
    return this;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<RDF.Quad> {
    yield* { [Symbol.iterator]: () => this.quads };
  }

  private flow(): void {
    for (let sent = 0; this.flowing && !this.ended; sent++) {
      if (sent === BURST) return void setTimeout(() => this.flow());
      const quad = this.read();
      if (quad) this.emit('data', quad);
    }
    this.scheduled = false;
  }

  private finish(event: string, ...args: unknown[]): void {
    this.ended = true;
    queueMicrotask(() => this.emit(event, ...args));
  }
}
