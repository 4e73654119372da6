import type * as RDF from '@rdfjs/types';
import { tripleKey } from '../terms/format.js';

/** The net effect of one write or one transaction. */
export interface GraphChange {
  readonly added: readonly RDF.Quad[];
  readonly deleted: readonly RDF.Quad[];
}

export type ChangeListener = (change: GraphChange) => void;

/** One write that had an effect. */
export interface Write {
  readonly triple: RDF.Quad;
  readonly added: boolean;
}

/** What is left of some writes when those that undo each other are dropped. */
export function netChange(writes: readonly Write[]): GraphChange {
  let net = writes;
  if (writes.some((write) => write.added !== writes[0].added)) {
    const byKey = new Map<string, Write>();
    for (const write of writes) {
      const key = tripleKey(write.triple);
      if (!byKey.delete(key)) byKey.set(key, write);
    }
    net = [...byKey.values()];
  }
  return {
    added: net.filter((write) => write.added).map((write) => write.triple),
    deleted: net.filter((write) => !write.added).map((write) => write.triple),
  };
}

/** Calls every function, although some throw, and then throws the first error. */
export function callAll(calls: Iterable<() => void>): void {
  const errors: unknown[] = [];
  for (const call of calls) {
    try {
      call();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

/**
 * How a reasoner follows a graph: by asking, so that the graph holds no reference to its followers.
 * It sees every write at once, uncommitted ones and their undoing included.
 */
export interface ChangeFeed {
  /** The triples that may have come or gone since the last call, or undefined if any may have. */
  take(): readonly RDF.Quad[] | undefined;
}

interface Page {
  triples: RDF.Quad[] | undefined;
  next?: Page;
}

const PAGE_LENGTH = 1024;

/** The touched triples as a list of pages, of which the journal holds the last and each feed the first it needs. */
export class Journal {
  private last: Page = { triples: [] };

  record(triple: RDF.Quad): void {
    if (this.last.triples!.push(triple) === PAGE_LENGTH) this.turn();
  }

  /** Tells the feeds that anything may have changed. */
  recordUnknown(): void {
    this.last.triples = undefined;
    this.turn();
  }

  feed(): ChangeFeed {
    let page = this.last;
    let read = page.triples!.length;
    return {
      take: () => {
        let touched: RDF.Quad[] | undefined = [];
        for (; ; page = page.next, read = 0) {
          if (!page.triples) touched = undefined;
          else for (; read < page.triples.length; read++) touched?.push(page.triples[read]);
          if (!page.next) return touched;
        }
      },
    };
  }

  private turn(): void {
    this.last = this.last.next = { triples: [] };
  }
}
