import type * as RDF from '@rdfjs/types';
import { AsyncIterator } from 'asynciterator';
import type { Row } from '../graph/join.js';
import { messageOf, PonensError } from '../terms/errors.js';
import type { Scope } from './sparql-rows.js';

type Stream = AsyncIterator<RDF.Bindings>;

const LONGEST_BATCH = 4096;

/**
 * One query in Comunica, which has no way to pause or to stop one. Every stream of the query is read through here.
 * During a pause each claims to have nothing yet; when the query has ended, the pause never does, and what is left of
 * it is garbage.
 */
export class Execution {
  private pause: Promise<void> | undefined;
  private readonly stalled = new Set<Stream>();
  private readonly paced = new WeakSet<Stream>();
  private failure: { readonly error: unknown } | undefined;
  private wakeReader: (() => void) | undefined;

  constructor(readonly scope: Scope) {}

  /** Something to wait for, if the query should not go on just now. Before a small step it seldom looks at the clock. */
  turn(isLargeStep = false): Promise<void> | undefined {
    const { pacer } = this.scope;
    if (!this.pause && (isLargeStep ? pacer.isDue : pacer.step())) this.startPause();
    return this.pause;
  }

  pace(stream: Stream): void {
    if (this.paced.has(stream)) return;
    this.paced.add(stream);
    const read = stream.read.bind(stream);
    stream.read = () => (this.turn() ? this.stall(stream) : read());
  }

  /** Rows of the query handler as a stream. */
  stream(rows: Iterator<Row | undefined>, toBindings: (row: Row) => RDF.Bindings): Stream {
    const stream: Stream = new AsyncIterator();
    stream.read = () => {
      try {
        while (!stream.closed) {
          const { done, value } = rows.next();
          if (value) return toBindings(value);
          if (done) stream.close();
          else if (this.scope.pacer.isDue) return (this.startPause(), this.stall(stream));
        }
      } catch (error) {
        this.fail(error);
      }
      return null;
    };
    stream.readable = true;
    return stream;
  }

  /** Starts the query and reads its result. */
  async *rows(start: () => Promise<Stream>, names: readonly string[]): AsyncGenerator<Row[]> {
    const wake = (): void => this.wakeReader?.();
    const fail = (cause: unknown): void => this.fail(new PonensError('query-failed', messageOf(cause), { cause }));
    let result = undefined as Stream | undefined;
    this.scope.pacer.check();
    start().then((stream) => {
      result = stream.on('readable', wake).on('end', wake).on('error', fail);
      wake();
    }, fail);
    try {
      while (!result?.done) {
        const batch: Row[] = [];
        for (let read: RDF.Bindings | null | undefined; batch.length < LONGEST_BATCH && (read = result?.read());) {
          batch.push(names.map((name) => read!.get(name)));
        }
        if (this.failure) break;
        if (batch.length > 0) yield batch;
        else if (!result?.done) await new Promise<void>((resolve) => (this.wakeReader = resolve));
      }
      if (this.failure) throw this.failure.error;
    } finally {
      this.stop();
    }
  }

  private startPause(): void {
    const pause: Promise<void> = new Promise((resume) => {
      const goOn = (): void => {
        if (this.pause !== pause) return;
        this.pause = undefined;
        for (const stream of this.stalled) stream.readable = true;
        this.stalled.clear();
        resume();
      };
      this.scope.pacer.pause().then(goOn, (error) => this.fail(error));
    });
    this.pause = pause;
  }

  private stall(stream: Stream): null {
    stream.readable = false;
    this.stalled.add(stream);
    return null;
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.stop();
    this.wakeReader?.();
  }

  private stop(): void {
    this.pause = new Promise(() => {});
  }
}
