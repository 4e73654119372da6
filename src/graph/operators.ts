import type * as RDF from '@rdfjs/types';
import { Composition } from './composition.js';
import { type Capabilities, type Graph, READ_ONLY } from './graph.js';
import type { TermPattern } from './matches.js';
import { MemoryGraph } from './memory-graph.js';

/** Those triples of one graph that pass a test. */
export abstract class Subset extends Composition {
  protected abstract admits(triple: RDF.Quad): boolean;

  override hasExactly(triple: RDF.Quad): boolean {
    return this.operands[0].hasExactly(triple) && this.admits(triple);
  }

  protected *scan(subject: TermPattern, predicate: TermPattern, object: TermPattern): Iterable<RDF.Quad> {
    for (const triple of this.operands[0].find(subject, predicate, object)) if (this.admits(triple)) yield triple;
  }
}

/** The triples that both graphs have, term for term, live. `add` writes to both, `delete` to the left one. */
export class Intersection extends Subset {
  constructor(
    readonly left: Graph,
    readonly right: Graph,
  ) {
    super([left, right]);
  }

  override get capabilities(): Capabilities {
    const { addAllowed, deleteAllowed } = this.left.capabilities;
    return { addAllowed: addAllowed || this.right.capabilities.addAllowed, deleteAllowed };
  }

  protected admits(triple: RDF.Quad): boolean {
    return this.right.hasExactly(triple);
  }

  protected write(triple: RDF.Quad, present: boolean): void {
    if (present) {
      this.transaction(() => {
        for (const operand of this.operands) if (!operand.hasExactly(triple)) operand.add(triple);
      });
    } else if (this.admits(triple)) {
      this.left.delete(triple);
    }
  }
}

/**
 * The triples of the left graph that the right one lacks, term for term, live.
 * `add` adds to the left graph and deletes from the right one; `delete` deletes from the left one.
 */
export class Difference extends Subset {
  constructor(
    readonly left: Graph,
    readonly right: Graph,
  ) {
    super([left, right]);
  }

  override get capabilities(): Capabilities {
    return this.left.capabilities;
  }

  protected admits(triple: RDF.Quad): boolean {
    return !this.right.hasExactly(triple);
  }

  protected write(triple: RDF.Quad, present: boolean): void {
    if (present) {
      this.transaction(() => {
        this.left.add(triple);
        if (!this.admits(triple)) this.right.delete(triple);
      });
    } else if (this.admits(triple)) {
      this.left.delete(triple);
    }
  }
}

/** A live view of a graph, or of the triples that pass `filter`, that refuses writes. */
export class ReadOnlyGraph extends Subset {
  readonly #filter: (triple: RDF.Quad) => boolean;

  /** @param filter Must go by the triple alone, and always give the same answer. */
  constructor(graph: Graph, filter: (triple: RDF.Quad) => boolean = () => true) {
    super([graph]);
    this.#filter = filter;
  }

  override get capabilities(): Capabilities {
    return READ_ONLY;
  }

  protected admits(triple: RDF.Quad): boolean {
    return this.#filter(triple);
  }

  /** The capabilities let no write get this far. */
  protected write(): void {}
}

/** A graph with changes laid over it. Writes are kept aside, and reach the base only through `apply`. */
export class Delta extends Composition {
  readonly additions: Graph;
  readonly deletions: Graph;

  constructor(readonly base: Graph) {
    super([base, new MemoryGraph(), new MemoryGraph()]);
    [, this.additions, this.deletions] = this.operands;
  }

  override hasExactly(triple: RDF.Quad): boolean {
    return this.additions.hasExactly(triple) || (!this.deletions.hasExactly(triple) && this.base.hasExactly(triple));
  }

  /** Makes the changes in the base, all or none, and starts afresh. */
  apply(): this {
    return this.transaction(() => {
      this.base.deleteAll(this.deletions).addAll(this.additions);
      return this.discard();
    });
  }

  /** Forgets the changes. */
  discard(): this {
    this.transaction(() => {
      this.additions.deleteAll(this.additions);
      this.deletions.deleteAll(this.deletions);
    });
    return this;
  }

  protected *scan(subject: TermPattern, predicate: TermPattern, object: TermPattern): Iterable<RDF.Quad> {
    const changes = [this.additions, this.deletions].filter((graph) => graph.contains(subject, predicate, object));
    for (const triple of this.base.find(subject, predicate, object)) {
      if (!changes.some((graph) => graph.hasExactly(triple))) yield triple;
    }
    yield* this.additions.find(subject, predicate, object);
  }

  protected write(triple: RDF.Quad, present: boolean): void {
    const [record, opposite] = present ? [this.additions, this.deletions] : [this.deletions, this.additions];
    this.transaction(() => {
      opposite.delete(triple);
      if (this.base.hasExactly(triple) !== present) record.add(triple);
    });
  }
}
