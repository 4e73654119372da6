import type * as RDF from '@rdfjs/types';
import { PonensError } from '../terms/errors.js';
import { Composition } from './composition.js';
import type { Capabilities, Graph } from './graph.js';
import type { TermPattern } from './matches.js';

abstract class AnyOf extends Composition {
  override hasExactly(triple: RDF.Quad): boolean {
    return this.operands.some((operand) => operand.hasExactly(triple));
  }

  override contains(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): boolean {
    return this.operands.some((operand) => operand.contains(subject, predicate, object));
  }

  protected *scan(subject: TermPattern, predicate: TermPattern, object: TermPattern): Iterable<RDF.Quad> {
    // Only an operand that had a match can have given a triple already.
    const matched: Graph[] = [];
    for (const operand of this.operands) {
      let any = false;
      for (const triple of operand.find(subject, predicate, object)) {
        any = true;
        if (!matched.some((earlier) => earlier.hasExactly(triple))) yield triple;
      }
      if (any) matched.push(operand);
    }
  }
}

/** The triples of either graph, live. `add` writes to the left one, `delete` to both. */
export class Union extends AnyOf {
  constructor(
    readonly left: Graph,
    readonly right: Graph,
  ) {
    super([left, right]);
  }

  override get capabilities(): Capabilities {
    const { addAllowed, deleteAllowed } = this.left.capabilities;
    return { addAllowed, deleteAllowed: deleteAllowed || this.right.capabilities.deleteAllowed };
  }

  protected write(triple: RDF.Quad, present: boolean): void {
    if (present) return void this.left.add(triple);
    this.transaction(() => {
      for (const operand of this.operands) if (operand.hasExactly(triple)) operand.delete(triple);
    });
  }
}

/**
 * The triples of a base graph and of any number of others, live: an ontology with its imports, say.
 * Writes go to the base alone, so a deleted triple stays visible if another graph has it. The prefixes are the base's.
 */
export class MultiUnion extends AnyOf {
  override readonly prefixes: Map<string, string>;

  constructor(
    readonly base: Graph,
    subGraphs: Iterable<Graph> = [],
  ) {
    super([...new Set([base, ...subGraphs])]);
    this.prefixes = base.prefixes;
  }

  /** The graphs other than the base, in the order of their arrival. */
  get subGraphs(): readonly Graph[] {
    return this.operands.slice(1);
  }

  override get capabilities(): Capabilities {
    return this.base.capabilities;
  }

  /** Takes in another graph, unless it is there already. A transaction that fails takes it out again. */
  addGraph(graph: Graph): this {
    if (graph instanceof Composition && graph.dependsOn(this)) {
      throw new PonensError('cyclic-graph', 'a union cannot contain a graph that is computed from it');
    }
    if (!this.operands.includes(graph)) this.setOperands([...this.operands, graph]);
    return this;
  }

  removeGraph(graph: Graph): this {
    if (graph === this.base) throw new PonensError('base-graph', 'a union cannot do without its base graph');
    if (this.operands.includes(graph)) this.setOperands(this.operands.filter((operand) => operand !== graph));
    return this;
  }

  protected write(triple: RDF.Quad, present: boolean): void {
    if (present) this.base.add(triple);
    else this.base.delete(triple);
  }
}
