import type * as RDF from '@rdfjs/types';
import type { GraphChange } from '../graph/changes.js';
import type { Graph } from '../graph/graph.js';
import { parseRdf } from '../io/parse.js';
import { termSyntax } from '../io/term-syntax.js';
import { Pacer, timeLimit } from '../query/pacer.js';
import { assertedPart, SparqlUpdate, write } from '../query/sparql-update.js';
import { InfGraph } from '../reasoner/inf-graph.js';
import { messageOf, PonensError } from '../terms/errors.js';
import { tripleKey } from '../terms/format.js';
import {
  type Allowance,
  type Backend,
  type Call,
  type ChangeEvent,
  type Content,
  isWrite,
  type ReadTask,
  type WriteTask,
} from './backend.js';
import { HeapWatch } from './heap-watch.js';
import { ReadWriteLock } from './lock.js';
import { Reading } from './reads.js';

/** Runs the reads and writes of one graph, in this thread. Reads take turns; a write has the graph to itself. */
export class GraphService implements Backend {
  private readonly lock = new ReadWriteLock();
  private readonly listeners = new Set<(change: string) => void>();
  private unsubscribe: (() => void) | undefined;
  /** The changes of a write that is not yet durable. */
  private withheld: GraphChange[] | undefined;
  /** That of the request that ran last. */
  private checkpoint: (() => void) | undefined;

  constructor(private readonly graph: Graph) {}

  call(call: Call, signal?: AbortSignal): Promise<Content | undefined> {
    const { task } = call;
    if (isWrite(task)) return this.inTurn(true, call, signal, (pacer) => this.write({ ...call, task }, pacer));
    return this.inTurn(false, call, signal, (pacer) => this.read({ ...call, task }, pacer));
  }

  async listen(listener: (change: string) => void, allowance: Allowance): Promise<() => void> {
    // To follow a graph under backward rules, the reasoner first answers every goal.
    await this.inTurn(false, allowance, undefined, async () => {
      this.unsubscribe ??= this.graph.subscribe((change) => this.withheld?.push(change) ?? this.announce(change));
      this.listeners.add(listener);
    });
    return () => {
      if (!this.listeners.delete(listener) || this.listeners.size > 0) return;
      this.unsubscribe?.();
      this.unsubscribe = undefined;
    };
  }

  /** Waits for the work in hand, and closes the database if there is one. */
  close(): Promise<void> {
    return this.lock.hold(true, async () => (assertedPart(this.graph) as Partial<Stored>).close?.());
  }

  /** Runs `work` under the lock. Whenever it takes up its work, its limits become those of the reasoner too. */
  private inTurn<T>(
    exclusive: boolean,
    { deadline, limits }: Allowance,
    signal: AbortSignal | undefined,
    work: (pacer: Pacer) => Promise<T>,
  ): Promise<T> {
    const heap = new HeapWatch();
    const checkpoint = (): void => {
      if (Date.now() > deadline) throw timeLimit(limits.requestTimeout);
      heap.check();
    };
    const pacer = new Pacer({ signal }, () => {
      checkpoint();
      this.limitReasoning(checkpoint);
    });
    return this.lock.hold(exclusive, async () => {
      try {
        pacer.check();
        return await work(pacer);
      } finally {
        if (this.checkpoint === checkpoint) this.limitReasoning(undefined);
      }
    });
  }

  private limitReasoning(checkpoint: (() => void) | undefined): void {
    this.checkpoint = checkpoint;
    if (this.graph instanceof InfGraph) this.graph.checkpoint = checkpoint;
  }

  private async read(call: Call<ReadTask>, pacer: Pacer): Promise<Content> {
    const data = assertedPart(this.graph);
    // The graph's owner may write to it directly, past the lock.
    for (; ; await pacer.pause()) {
      const { version } = data;
      const content = await new Reading(this.graph, call, pacer).content();
      if (data.version === version) return content;
    }
  }

  private async write(call: Call<WriteTask>, pacer: Pacer): Promise<undefined> {
    const data: Graph & Partial<Stored> = assertedPart(this.graph);
    const plan = await this.planner(call, pacer);
    let apply!: () => void;
    for (let version; version !== data.version; pacer.check()) {
      version = data.version;
      apply = await plan();
    }
    const changes: GraphChange[] = (this.withheld = []);
    try {
      this.commit(apply);
      await data.flush?.().catch((cause: unknown) => {
        throw new PonensError('not-stored', `the database did not take the write: ${messageOf(cause)}`, { cause });
      });
    } finally {
      this.withheld = undefined;
    }
    for (const change of changes) this.announce(change);
  }

  private commit(apply: () => void): void {
    const { graph } = this;
    let isCommitted = false;
    try {
      graph.transaction(() => {
        graph.afterTransaction((committed) => (isCommitted = committed));
        apply();
        // Inside the transaction, so that a write is undone if its consequences reach a limit.
        if (graph instanceof InfGraph) graph.prepare();
      });
    } catch (error) {
      if (!isCommitted) throw error;
      // A listener or an action has failed. The write stands, so the client must not hear that it doesn't.
      console.error(`error after a write: ${messageOf(error)}`);
    }
  }

  /** Parses the request. What it gives looks at the graph, and gives in turn what to do in the transaction. */
  private async planner(
    { task, baseIri, asserted }: Call<WriteTask>,
    pacer: Pacer,
  ): Promise<() => Promise<() => void>> {
    const { graph } = this;
    if (task.kind === 'update') {
      const update = await SparqlUpdate.parse(task.text, { prefixes: graph.prefixes, baseIri });
      return () => update.plan(graph, { pacer, asserted });
    }
    let added: RDF.Quad[] = [];
    for (const { text, format } of task.documents) added = added.concat(await parseRdf(text, { format, baseIri }));
    return async () => {
      const kept = new Set(task.replace ? added.map(tripleKey) : []);
      const deleted = task.replace ? [...assertedPart(graph)].filter((triple) => !kept.has(tripleKey(triple))) : [];
      return () => write(graph, { deleted, added }, pacer);
    };
  }

  private announce({ added, deleted }: GraphChange): void {
    const line = ({ subject, predicate, object }: RDF.Quad): string =>
      `${termSyntax(subject)} ${termSyntax(predicate)} ${termSyntax(object)} .`;
    const json = JSON.stringify({ added: added.map(line), deleted: deleted.map(line) } satisfies ChangeEvent);
    for (const listener of [...this.listeners]) listener(json);
  }
}

/** What a graph in a database has besides. */
interface Stored {
  flush(): Promise<void>;
  close(): Promise<void>;
}
