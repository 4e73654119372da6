import type * as RDF from '@rdfjs/types';
import type { ChangeFeed, ChangeListener } from '../graph/changes.js';
import type { IdSource } from '../graph/cursor.js';
import { type Capabilities, Graph } from '../graph/graph.js';
import type { TermPattern } from '../graph/matches.js';
import { ruleKey } from '../rules/equality.js';
import { RuleSet } from '../rules/rule-set.js';
import type { Rule } from '../rules/rule.js';
import { Binding } from './binding.js';
import { asGraph, DatasetGraph } from './data-source.js';
import { Prover } from './derivation-proof.js';
import { type Derivation, derivationsOf } from './derivation.js';
import { findDirect, isDirectPredicate } from './direct.js';
import { Instruments } from './instruments.js';
import { Publisher } from './publisher.js';
import type { Reasoning } from './reasoning.js';
import { asRuleSet, RuleBook } from './rule-book.js';
import type { GenericRuleReasoner } from './rule-reasoner.js';
import type { Schema } from './schema.js';
import { prepareInSlices, type PrepareOptions } from './slices.js';
import { validateGraph, type ValidityReport } from './validation.js';
import { Deductions, View } from './views.js';

/** The triples that `watch` reports. A position that is left out matches anything. */
export interface WatchPattern {
  readonly subject?: TermPattern;
  readonly predicate?: TermPattern;
  readonly object?: TermPattern;
}

/**
 * Data together with all that rules conclude from it. `reasoner.bind(data)` makes one.
 *
 * ```ts
 * const inf = reasoner.bind(data);
 * inf.add(triple(alice, parent, bob));                        // goes to `data`
 * for (const { subject } of inf.find(null, uncle, null)) {}   // reasons first, as far as needed
 * ```
 *
 * It always equals a fresh run on the data as it is now, whether that was changed through it or directly.
 */
export class InfGraph extends Graph {
  /** @internal */
  readonly binding: Binding;
  /** @internal */
  readonly instruments: Instruments;
  readonly #publisher: Publisher;
  readonly #shown = new View(this, 'shown');
  #deductions: Graph | undefined;
  #depth = 0;

  /** @internal */
  constructor(
    readonly reasoner: GenericRuleReasoner,
    book: RuleBook,
    schema: Schema | undefined,
    data: Graph,
  ) {
    super();
    for (const [name, namespace] of [...book.rules.prefixes, ...(schema?.graph.prefixes ?? []), ...data.prefixes])
      this.prefixes.set(name, namespace);
    this.binding = new Binding(book, data, schema, this.prefixes);
    this.instruments = new Instruments(this.binding);
    this.#publisher = new Publisher(this.binding);
  }

  /** The data, without the schema or any conclusion. */
  get rawGraph(): Graph {
    return this.binding.data;
  }

  /** What the forward rules have concluded and is not asserted: live, and read-only. */
  get deductionsGraph(): Graph {
    return (this.#deductions ??= new Deductions(this));
  }

  /** The rules in force: the reasoner's, as changed by `addRules` and `removeRules`. */
  get rules(): RuleSet {
    return this.binding.book.rules;
  }

  /** Whether `onTrace` hears what the engines do. It can be switched at any time, from within `onTrace` too. */
  get traceOn(): boolean {
    return this.instruments.traceOn;
  }

  set traceOn(on: boolean) {
    this.instruments.traceOn = on;
  }

  override get capabilities(): Capabilities {
    return this.rawGraph.capabilities;
  }

  override get version(): number {
    return this.binding.version;
  }

  find(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): IterableIterator<RDF.Quad> {
    if (isDirectPredicate(predicate)) return findDirect(this, subject, predicate, object);
    return this.#shown.find([subject, predicate, object]);
  }

  override count(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): number {
    if (isDirectPredicate(predicate)) return super.count(subject, predicate, object);
    let count = 0;
    for (const cursor = this.#shown.open([subject, predicate, object]); cursor.next();) count++;
    return count;
  }

  override contains(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): boolean {
    return isDirectPredicate(predicate)
      ? super.contains(subject, predicate, object)
      : this.#shown.open([subject, predicate, object]).next();
  }

  /** Whether the data or the schema says so. */
  isAsserted(triple: RDF.Quad): boolean {
    return this.statedGraphs().some((graph) => graph.has(triple));
  }

  /** Whether it holds although neither the data nor the schema says so. */
  isInferred(triple: RDF.Quad): boolean {
    return !this.isAsserted(triple) && this.has(triple);
  }

  /** Every way in which the triple follows from others in one step. There is none if it is only asserted, or doesn't hold. */
  getDerivation(triple: RDF.Quad): IterableIterator<Derivation> {
    return derivationsOf(new Prover(this), triple).values();
  }

  /** What `find` would give if the posits were added. Nothing is changed, and no listener or action hears of them. */
  findWithPosits(
    subject: TermPattern,
    predicate: TermPattern,
    object: TermPattern,
    posits: Iterable<RDF.Quad>,
  ): IterableIterator<RDF.Quad> {
    return this.withPosits(posits, () => [...this.find(subject, predicate, object)]).values();
  }

  /** Runs the validation rules, and reports each problem once. */
  validate(): ValidityReport {
    return validateGraph(this);
  }

  override add(triple: RDF.Quad): this {
    return this.#write(() => this.insert(triple));
  }

  /** Deletes from the data. A triple that rules still conclude stays. */
  override delete(triple: RDF.Quad): this {
    return this.#write(() => this.erase(triple));
  }

  /** Rolls back the data, and with it the conclusions. */
  override transaction<T>(work: () => T): T {
    const reasons = this.#reasonsAtOnce;
    return this.rawGraph.transaction(() => {
      this.#depth++;
      try {
        const result = work();
        if (reasons) this.binding.current();
        return result;
      } finally {
        this.#depth--;
      }
    });
  }

  /** Calls `listener` with the net change, conclusions included, after each committed write. It keeps a copy of the graph. */
  override subscribe(listener: ChangeListener): () => void {
    return this.watch({}, listener);
  }

  /** As `subscribe`, for the triples that match. */
  watch({ subject, predicate, object }: WatchPattern, listener: ChangeListener): () => void {
    return this.#publisher.watch([subject, predicate, object], listener);
  }

  /** Runs the forward rules now, which otherwise the next read does. */
  prepare(): this {
    this.reasoning();
    return this;
  }

  /** As `prepare`, without blocking the event loop. After an abort, the next read or `prepare` takes the work up again. */
  async prepareAsync(options: PrepareOptions = {}): Promise<this> {
    await prepareInSlices(this.binding, options);
    return this.prepare();
  }

  /** Starts afresh, on other data or on the same: another library's dataset that was changed directly needs this. */
  rebind(data?: Graph | Iterable<RDF.Quad>): this {
    const { rawGraph } = this;
    this.binding.rebind(asGraph(data ?? (rawGraph instanceof DatasetGraph ? rawGraph.dataset : rawGraph)));
    return this.#changed();
  }

  /** Frees the answers that backward rules have remembered. */
  reset(): this {
    this.binding.reasoning?.solver.reset();
    return this;
  }

  /** Puts more rules in force for this graph alone. Text may use the graph's prefixes. */
  addRules(rules: RuleSet | Iterable<Rule> | string): this {
    return this.#setRules(this.rules.concat(asRuleSet(rules, this.binding.book.options, this.prefixes)));
  }

  /** Takes out the rules that equal these, with what only they concluded. */
  removeRules(rules: RuleSet | Iterable<Rule> | string): this {
    const keys = new Set(
      Array.from(asRuleSet(rules, { ...this.binding.book.options, onWarning() {} }, this.prefixes), ruleKey),
    );
    return this.#setRules(
      new RuleSet(
        this.rules.rules.filter((rule) => !keys.has(ruleKey(rule))),
        this.rules.prefixes,
      ),
    );
  }

  /** @internal The engines, up to date. */
  reasoning(): Reasoning {
    const { binding } = this;
    const reasoning = binding.current();
    if (binding.actions.isIdle) return reasoning;
    this.#publisher.publish();
    return binding.current();
  }

  /** @internal Called now and then while rules run; what it throws stops them. */
  set checkpoint(checkpoint: (() => void) | undefined) {
    this.binding.limits.checkpoint = checkpoint;
  }

  /** @internal */
  override ids(): IdSource {
    this.reasoning();
    return this.#shown;
  }

  /** @internal */
  override feed(): ChangeFeed {
    return this.#publisher.feed();
  }

  /** @internal */
  override afterTransaction(call: (committed: boolean) => void): boolean {
    return this.rawGraph.afterTransaction(call);
  }

  /** @internal As `find`, with the triples that never leave the graph. */
  findHidden(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): IterableIterator<RDF.Quad> {
    return new View(this, 'all').find([subject, predicate, object]);
  }

  /** @internal Runs `work`, during which this graph also holds the posits. */
  withPosits<T>(posits: Iterable<RDF.Quad>, work: () => T): T {
    return this.binding.withPosits(posits, work);
  }

  /** @internal The data, and the schema if there is one. */
  statedGraphs(): Graph[] {
    const { data, schema } = this.binding;
    return schema ? [data, schema.graph] : [data];
  }

  protected insert(triple: RDF.Quad): boolean {
    const { rawGraph, binding } = this;
    const { version } = rawGraph;
    rawGraph.add(triple);
    if (rawGraph.version !== version) return true;
    // The data had it all along, but a rule may have removed it.
    if (binding.reasoning?.program.historical) binding.mark(triple);
    if (binding.reasoning?.program.historical) this.#publisher.publish();
    return false;
  }

  protected erase(triple: RDF.Quad): boolean {
    const { version } = this.rawGraph;
    return this.rawGraph.delete(triple).version !== version;
  }

  /** Where the application's code runs for a write, reasoning is part of the write, which fails whole if that does. */
  get #reasonsAtOnce(): boolean {
    const { binding } = this;
    return (
      this.#depth === 0 && binding.reasoning !== undefined && (binding.book.callsOut || this.#publisher.isListening)
    );
  }

  #write(write: () => void): this {
    if (this.#reasonsAtOnce) this.transaction(write);
    else write();
    return this;
  }

  #setRules(rules: RuleSet): this {
    const earlier = this.binding.book;
    const book = new RuleBook(rules, earlier.options);
    book.warn(earlier);
    this.binding.setRules(book);
    this.instruments.attach();
    return this.#changed();
  }

  #changed(): this {
    this.#publisher.listen();
    this.#publisher.publish();
    return this;
  }
}
