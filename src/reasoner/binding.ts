import type * as RDF from '@rdfjs/types';
import type { ChangeFeed } from '../graph/changes.js';
import type { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { TripleTable } from '../graph/triple-table.js';
import { Union } from '../graph/unions.js';
import type { Solver } from '../lp/solver.js';
import type { Limits } from '../program/budget.js';
import type { Monitor } from '../program/monitor.js';
import { LayerConflict } from '../rete/host.js';
import { withDefaultPrefixes } from '../rules/prefixes.js';
import { Dictionary } from '../terms/dictionary.js';
import { PonensError } from '../terms/errors.js';
import type { Prefixes } from '../terms/format.js';
import { randomLabel } from '../terms/term.js';
import { Actions } from './actions.js';
import { HookResults } from './hooks.js';
import { Reasoning, type Surroundings } from './reasoning.js';
import type { RuleBook } from './rule-book.js';
import { layerOver, type Schema } from './schema.js';

/**
 * Keeps a `Reasoning` in step with the data. Nothing happens at a write: the next read takes in all changes since the last.
 * A failure throws the reasoning away, so the next read starts afresh and no partial result is ever seen.
 */
export class Binding implements Surroundings {
  readonly salt: string = randomLabel();
  readonly actions: Actions = new Actions();
  readonly limits: { -readonly [Key in keyof Limits]: Limits[Key] };
  monitor: Monitor | undefined = undefined;
  onStart: Surroundings['onStart'] = undefined;
  hooks: HookResults = new HookResults();
  /** What there is so far. It may lag behind the data. */
  reasoning: Reasoning | undefined = undefined;
  /** Hears of each triple whose being asserted may have changed. */
  onAssertion: ((triple: RDF.Quad) => void) | undefined = undefined;

  private feed: ChangeFeed | undefined = undefined;
  private seenVersion = -1;
  /** Triples to look at again, besides those that the data reports. */
  private marked: RDF.Quad[] = [];
  private posits: Graph[] = [];
  /** Makes `version` grow when the graph changes and its data does not. */
  private epoch = 0;
  /** Set once the data has contradicted something that was concluded from the schema alone. */
  private flat = false;
  private busy = false;
  /** Set once the data has changed, after which its table is copied and no longer read in place. */
  private volatile = false;
  /** The solver of the reasoning that was replaced for that reason, and the change. */
  private handover: { solver: Solver; touched: readonly RDF.Quad[] } | undefined = undefined;

  constructor(
    public book: RuleBook,
    public data: Graph,
    readonly schema: Schema | undefined,
    private readonly ownPrefixes: ReadonlyMap<string, string>,
  ) {
    this.limits = { maxTriples: book.options.maxTriples, timeout: book.options.timeout };
  }

  get version(): number {
    return this.data.version + this.epoch;
  }

  get isPositing(): boolean {
    return this.posits.length > 0;
  }

  get isCurrent(): boolean {
    return this.reasoning?.isAtRest === true && this.seenVersion === this.data.version && this.marked.length === 0;
  }

  /** How many triples the forward rules have concluded so far. */
  get inferredCount(): number {
    const { reasoning } = this;
    return (reasoning?.forward.store.inferredCount ?? 0) + (reasoning?.parent?.forward.store.inferredCount ?? 0);
  }

  prefixes(): Prefixes {
    return withDefaultPrefixes([...this.book.rules.prefixes, ...this.data.prefixes, ...this.ownPrefixes]);
  }

  /** The reasoning, at rest and up to date. */
  current(): Reasoning {
    while (!this.isCurrent) this.advance(Infinity);
    return this.reasoning!;
  }

  /** Does up to so many steps of the work that is due. */
  advance(steps: number): void {
    if (this.busy)
      throw new PonensError('reentrant-read', 'a builtin or a hook read the graph that it is being run for');
    this.busy = true;
    try {
      if (this.reasoning) this.catchUp(this.reasoning);
      (this.reasoning ??= this.build(steps))?.run(steps);
    } catch (error) {
      this.drop();
      if (!(error instanceof LayerConflict)) throw error;
      this.flat = true;
    } finally {
      this.busy = false;
    }
  }

  /** Forgets all reasoning, and takes the data as new. */
  rebind(data: Graph): void {
    const { version } = this;
    this.data = data;
    this.epoch = version + 1 - data.version;
    this.flat = false;
    this.drop();
  }

  /** Has the next read look at this triple again. */
  mark(triple: RDF.Quad): void {
    if (this.reasoning) this.marked.push(triple);
    this.epoch++;
  }

  setRules(book: RuleBook): void {
    const reasoning = this.reasoning?.isAtRest ? this.reasoning : undefined;
    this.book = book;
    this.epoch++;
    // A layer cannot unmatch the rows below it, and which term represents its equals depends on the rules.
    if (!reasoning || reasoning.table.parent || reasoning.equals) return this.drop();
    try {
      reasoning.setRules(book);
    } catch {
      // The next read starts afresh, and reports the failure if it is still there.
      this.drop();
    }
  }

  /** Runs `work` with some more triples asserted. */
  withPosits<T>(triples: Iterable<RDF.Quad>, work: () => T): T {
    const posited = new MemoryGraph(triples);
    const { reasoning, feed, seenVersion, hooks, marked } = this;
    // What `remove` and `drop` do cannot be undone, so such rules get a reasoning of their own meanwhile.
    const apart = reasoning?.program.historical ?? false;
    if (apart) this.reasoning = undefined;
    this.posits.push(posited);
    for (const triple of posited) this.mark(triple);
    try {
      return work();
    } finally {
      this.posits.pop();
      for (const triple of posited) this.mark(triple);
      if (apart || this.reasoning?.program.historical) {
        this.drop();
        if (apart) Object.assign(this, { reasoning, feed, seenVersion, hooks, marked });
      }
    }
  }

  /** Whether exactly this triple is in the data, the schema or the posits. */
  isStated(triple: RDF.Quad): boolean {
    return (
      this.data.hasExactly(triple) || [this.schema?.graph, ...this.posits].some((graph) => graph?.hasExactly(triple))
    );
  }

  private drop(): void {
    this.reasoning = this.feed = this.handover = undefined;
    this.marked = [];
    this.actions.withdrawAll();
  }

  private catchUp(reasoning: Reasoning): void {
    if (this.seenVersion === this.data.version && this.marked.length === 0) return;
    const touched = this.feed!.take()?.concat(this.marked.splice(0));
    if (!touched) return this.drop();
    if (reasoning.table.parent && !reasoning.parent && this.seenVersion !== this.data.version) {
      this.drop();
      this.volatile = true;
      this.handover = { solver: reasoning.solver, touched };
      return;
    }
    this.seenVersion = this.data.version;
    for (const triple of touched.concat(this.hooks.update(() => this.stated(), touched))) {
      reasoning.set(triple, this.isStated(triple) || this.hooks.sourceOf(triple) !== undefined);
      this.onAssertion?.(triple);
    }
  }

  /** A new reasoning; undefined if the steps went to the schema's. */
  private build(steps: number): Reasoning | undefined {
    const { data, schema, book } = this;
    let parent = this.flat ? undefined : schema?.reasoning(book, this);
    try {
      if (parent && !parent.isAtRest && !parent.run(steps)) return undefined;
    } catch (error) {
      schema!.forget(book);
      throw error;
    }
    if (!parent?.canBeParent) parent = undefined;

    this.feed = data.feed();
    this.hooks = new HookResults(book.options.hooks);
    const copied = !parent && data instanceof MemoryGraph;
    const table = parent ? layerOver(parent) : copied ? this.tableFrom(data) : new TripleTable(new Dictionary());
    const reasoning = new Reasoning(book, table, this, parent);
    const sources = [
      copied ? [] : data,
      parent ? [] : (schema?.graph ?? []),
      ...this.posits,
      this.hooks.update(() => this.stated(), []),
    ];
    for (const source of sources) reasoning.assertAll(source);
    this.seenVersion = data.version;
    if (this.handover) {
      const { solver, touched } = this.handover;
      this.handover = undefined;
      reasoning.run();
      reasoning.solver.takeOver(solver);
      for (const { predicate } of touched) reasoning.solver.touch(reasoning.dictionary.intern(predicate));
    }
    return reasoning;
  }

  /**
   * Rules that only answer queries can read the data's rows and indexes where they are, so binding costs next to nothing.
   * Rules that compute terms get a dictionary of their own, so that those terms go when this graph does.
   */
  private tableFrom({ table }: MemoryGraph): TripleTable {
    const { dictionary } = table;
    if (!this.book.onlyAnswers) return table.copy(this.book.makesTerms ? dictionary.copy() : dictionary);
    return this.volatile || this.schema ? table.copy() : new TripleTable(dictionary, table);
  }

  private stated(): Graph {
    const others = this.schema ? [this.schema.graph, ...this.posits] : this.posits;
    return others.reduce((union, graph) => new Union(union, graph), this.data);
  }
}
