import type * as RDF from '@rdfjs/types';
import { tripleKey } from '../terms/format.js';
import type { ChangeFeed, ChangeListener } from './changes.js';
import { Graph } from './graph.js';
import type { TermPattern } from './matches.js';
import { Mirror } from './mirror.js';

/**
 * A graph that is computed from others as it is read, and holds no triples of its own. Whether it has a triple depends
 * only on which operands have exactly that triple, so what they say has changed is all that can have changed here.
 */
export abstract class Composition extends Graph {
  #operands: readonly Graph[];
  /** Keeps `version` growing when an operand leaves. */
  #versionOffset = 0;
  #mirror: Mirror | undefined;

  constructor(operands: readonly Graph[]) {
    super();
    this.#operands = operands;
    for (const operand of operands.toReversed()) {
      for (const [name, namespace] of operand.prefixes) this.prefixes.set(name, namespace);
    }
  }

  /** As `find`, for as long as nothing changes. */
  protected abstract scan(subject: TermPattern, predicate: TermPattern, object: TermPattern): Iterable<RDF.Quad>;

  abstract override hasExactly(triple: RDF.Quad): boolean;

  *find(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): IterableIterator<RDF.Quad> {
    const { version } = this;
    const given: RDF.Quad[] = [];
    for (const triple of this.scan(subject, predicate, object)) {
      given.push(triple);
      yield triple;
      if (this.version !== version) break;
    }
    if (this.version === version) return;
    // A triple may have moved between operands, so where the scan stood says nothing about what it has given.
    const keys = new Set(given.map(tripleKey));
    for (const triple of [...this.scan(subject, predicate, object)]) {
      if (!keys.has(tripleKey(triple)) && this.hasExactly(triple)) yield triple;
    }
  }

  override get version(): number {
    let version = super.version + this.#versionOffset;
    for (const operand of this.#operands) version += operand.version;
    return version;
  }

  /** A transaction on every operand at once. */
  override transaction<T>(work: () => T): T {
    const operands = this.#operands;
    const listenerErrors: unknown[] = [];
    const result = super.transaction(() => {
      try {
        return withinAll(operands, work, listenerErrors);
      } catch (error) {
        if (this.#operands !== operands) this.setOperands(operands);
        throw error;
      }
    });
    if (listenerErrors.length > 0) throw listenerErrors[0];
    return result;
  }

  /** While anyone listens, the graph keeps a copy of its triples, to tell exactly what changed. */
  override subscribe(listener: ChangeListener): () => void {
    const mirror = (this.#mirror ??= new Mirror(this, this.#operands, () => (this.#mirror = undefined)));
    return mirror.subscribe(listener);
  }

  /** @internal */
  override feed(): ChangeFeed {
    let operands = this.#operands;
    let feeds = operands.map((operand) => operand.feed());
    return {
      take: () => {
        if (operands === this.#operands) {
          const touched = feeds.map((feed) => feed.take());
          return touched.every((triples) => triples !== undefined) ? touched.flat() : undefined;
        }
        operands = this.#operands;
        feeds = operands.map((operand) => operand.feed());
        return undefined;
      },
    };
  }

  /** @internal */
  override afterTransaction(call: (committed: boolean) => void): boolean {
    return super.afterTransaction(call) || this.#operands.some((operand) => operand.afterTransaction(call));
  }

  /** @internal Whether `graph` is this one or, at any depth, an operand. */
  dependsOn(graph: Graph): boolean {
    return (
      graph === this ||
      this.#operands.some((operand) => (operand instanceof Composition ? operand.dependsOn(graph) : operand === graph))
    );
  }

  protected get operands(): readonly Graph[] {
    return this.#operands;
  }

  protected setOperands(operands: readonly Graph[]): void {
    const before = this.version;
    this.#operands = operands;
    this.#versionOffset += before + 1 - this.version;
    this.#mirror?.follow(operands);
  }

  /** The operands undo their own writes. */
  protected override atomically<T>(work: () => T): T {
    return work();
  }

  /** Writes the triple to the operands, all or none, so that it is there or not, as far as the operator allows. */
  protected abstract write(triple: RDF.Quad, present: boolean): void;

  protected insert(triple: RDF.Quad): boolean {
    this.write(triple, true);
    // Nothing to record: the operands report the write, and undo it.
    return false;
  }

  protected erase(triple: RDF.Quad): boolean {
    this.write(triple, false);
    return false;
  }
}

/** Nests a transaction for each graph. A listener that throws after its graph committed must not undo the others. */
function withinAll<T>(graphs: readonly Graph[], work: () => T, listenerErrors: unknown[], from = 0): T {
  if (from === graphs.length) return work();
  const graph = graphs[from];
  let result: T | undefined;
  let kept = false;
  try {
    graph.transaction(() => {
      graph.afterTransaction((committed) => (kept = committed));
      return (result = withinAll(graphs, work, listenerErrors, from + 1));
    });
  } catch (error) {
    if (!kept) throw error;
    listenerErrors.push(error);
  }
  return result as T;
}
