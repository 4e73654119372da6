import type { Quad } from '@rdfjs/types';
import type { InfGraph } from '../reasoner/inf-graph.js';
import { bare, patternOf, type PropertyInput, type ResourceInput, triplesOf, type ValueInput } from './inputs.js';
import { Model, type ModelOptions } from './model.js';
import { type Statement, Statements } from './statement.js';

/**
 * A model of an inference graph, with the reasoner's own operations. Writes go to the raw data.
 *
 * ```ts
 * const inf = new InfModel(createReasoner('rdfs').bind(model.graph));
 * ```
 */
export class InfModel extends Model<InfGraph> {
  // An inference graph has no default.
  constructor(graph: InfGraph, options?: ModelOptions) {
    super(graph, options);
  }

  get reasoner(): InfGraph['reasoner'] {
    return this.graph.reasoner;
  }

  /** The data that the reasoner is bound to, live. */
  get rawModel(): Model {
    return this.viewOf(this.graph.rawGraph);
  }

  /** What the forward rules have concluded. */
  get deductionsModel(): Model {
    return this.viewOf(this.graph.deductionsGraph);
  }

  validate(): ReturnType<InfGraph['validate']> {
    return this.graph.validate();
  }

  /** The statements that would match if the posits were added. The model stays as it is. */
  listStatementsWithPosits(
    subject: ResourceInput | null | undefined,
    predicate: PropertyInput | null | undefined,
    object: ValueInput | null | undefined,
    posits: Iterable<Quad>,
  ): IterableIterator<Statement> {
    const triples = this.graph.findWithPosits(...patternOf(subject, predicate, object), triplesOf([posits]));
    return new Statements(triples[Symbol.iterator](), this);
  }

  /** How the statement was concluded. */
  getDerivation(statement: Quad): ReturnType<InfGraph['getDerivation']> {
    return this.graph.getDerivation(bare(statement) as Quad);
  }

  isInferred(statement: Quad): boolean {
    return this.graph.isInferred(bare(statement) as Quad);
  }

  /** Does now the reasoning that the first query would do. */
  prepare(): this {
    this.graph.prepare();
    return this;
  }

  /** Reads the raw data afresh. Only needed if it changed in a way that its graph cannot report. */
  rebind(): this {
    this.graph.rebind();
    return this;
  }

  /** Discards cached results. */
  reset(): this {
    this.graph.reset();
    return this;
  }
}
