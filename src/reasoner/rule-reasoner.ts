import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import type { RuleLoader } from '../rules/includes.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Rule } from '../rules/rule.js';
import { describeReasoner, supportsProperty } from './capabilities.js';
import { applyParameter, type Configuration } from './configuration.js';
import { asGraph } from './data-source.js';
import { InfGraph } from './inf-graph.js';
import type { ReasonerOptions } from './options.js';
import { asRuleSet, RuleBook } from './rule-book.js';
import { Schema } from './schema.js';

/**
 * Rules, and how to run them. It holds no data but a bound schema, so one reasoner serves any number of graphs.
 *
 * ```ts
 * const reasoner = new GenericRuleReasoner('[(?a eg:parent ?b) -> (?b eg:child ?a)]');
 * const inf = reasoner.bind(data);
 * ```
 */
export class GenericRuleReasoner {
  #configuration: Configuration;
  /** Made at the first `bind`, and shared with the reasoners that are derived with the same options. */
  #book: { value?: RuleBook } = {};
  #schema: Schema | undefined;

  constructor(rules: RuleSet | Iterable<Rule> | string, options: ReasonerOptions = {}) {
    this.#configuration = { rules: asRuleSet(rules, options), options: {} };
    for (const [name, value] of Object.entries(options)) if (value !== undefined) this.setParameter(name, value);
  }

  get rules(): RuleSet {
    return this.#configuration.rules;
  }

  get options(): ReasonerOptions {
    return this.#configuration.options;
  }

  /** The data with what follows from it. No rule runs until the result is read. Writes to the result go to `data`. */
  bind(data: Graph | Iterable<RDF.Quad>): InfGraph {
    const graph = asGraph(data);
    if (!this.#book.value) {
      const book = new RuleBook(this.rules, this.options);
      book.warn();
      this.#book.value = book;
    }
    return new InfGraph(this, this.#book.value, this.#schema, graph);
  }

  /**
   * A reasoner whose graphs all hold these triples too, besides any schema that this one has. The triples are copied now.
   * They are reasoned over once, and each `bind` then pays for its own data only.
   */
  bindSchema(schema: Graph | Iterable<RDF.Quad>): GenericRuleReasoner {
    const graphs = [...(this.#schema ? [this.#schema.graph] : []), asGraph(schema)];
    const derived = this.with();
    derived.#schema = new Schema(graphs);
    return derived;
  }

  /** A reasoner with the same rules and schema, and these options changed. */
  with(options: ReasonerOptions = {}): GenericRuleReasoner {
    const derived = new GenericRuleReasoner(this.rules, { ...this.options, ...options });
    derived.#schema = this.#schema;
    if (Object.keys(options).length === 0) derived.#book = this.#book;
    return derived;
  }

  /**
   * Changes one option, by its name here or by Jena's name or IRI, for the graphs that are bound from now on.
   * `loader` reads the file that the parameter `ruleSet` names.
   */
  setParameter(name: string | RDF.NamedNode, value: unknown, loader?: RuleLoader): this {
    this.#configuration = applyParameter(this.#configuration, name, value, loader);
    this.#book = {};
    return this;
  }

  /** A description in Jena's vocabulary. */
  capabilities(): Graph {
    return describeReasoner(this.rules);
  }

  supportsProperty(property: string | RDF.Term): boolean {
    return supportsProperty(this.rules, property);
  }
}
