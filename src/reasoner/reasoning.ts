import type * as RDF from '@rdfjs/types';
import type { Cursor } from '../graph/cursor.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { TableCursor } from '../graph/table-cursor.js';
import type { TripleTable } from '../graph/triple-table.js';
import { ClauseIndex } from '../lp/clause-index.js';
import { Solver } from '../lp/solver.js';
import { Budget, type Limits } from '../program/budget.js';
import type { EncodedRule } from '../program/encoded-rule.js';
import { engineTerm } from '../program/encoder.js';
import type { Monitor } from '../program/monitor.js';
import { ForwardEngine } from '../rete/engine.js';
import type { ActionQueue, ForwardHost } from '../rete/host.js';
import type { Dictionary } from '../terms/dictionary.js';
import { formatTerm, type Prefixes } from '../terms/format.js';
import { ANY, type TermId } from '../terms/ids.js';
import { Equality } from './equality.js';
import { Program } from './program.js';
import type { RuleBook } from './rule-book.js';
import { Shown } from './shown.js';
import { Variants } from './variants.js';

/** What a graph keeps from one `Reasoning` to the next. */
export interface Surroundings {
  readonly salt: string;
  readonly actions: ActionQueue;
  readonly limits: Limits;
  readonly monitor: Monitor | undefined;
  /** Hears of a new reasoning before its first rule fires. */
  readonly onStart?: (reasoning: Reasoning) => void;
  prefixes(): Prefixes;
}

/** How much of the graph a cursor walks: what may leave it, all that holds, or what may leave it of the forward rules' work. */
export type Scope = 'shown' | 'all' | 'forward';

/** Both engines at work on one table. If anything throws while the forward one runs, the whole is thrown away. */
export class Reasoning implements ForwardHost {
  readonly dictionary: Dictionary;
  readonly salt: string;
  readonly actions: ActionQueue;
  readonly hidden: TermId;
  readonly forward: ForwardEngine;
  readonly solver: Solver;
  program: Program;
  equals: Equality | undefined = undefined;
  /** Whether the forward rules have nothing left to do. */
  isAtRest = false;
  /** Counts the backward rules that have come and gone. */
  clauseChanges = 0;

  private started = false;
  private hiddenPredicates: ReadonlySet<TermId> | undefined = undefined;

  /**
   * @param table Holds the asserted triples.
   * @param parent A schema's reasoning, at rest for good, over whose table this one is a layer.
   */
  constructor(
    book: RuleBook,
    readonly table: TripleTable,
    private readonly surroundings: Surroundings,
    readonly parent?: Reasoning,
  ) {
    const dictionary = (this.dictionary = table.dictionary);
    this.salt = surroundings.salt;
    this.actions = surroundings.actions;
    this.hidden = parent?.hidden ?? engineTerm(dictionary, 'hidden');
    this.program = parent?.program ?? new Program(book, dictionary);
    this.solver = new Solver(table, new ClauseIndex(dictionary, parent?.solver.clauses), this);
    this.solver.strata = this.program.backwardStrata;
    this.solver.monitor = surroundings.monitor;
    this.forward = new ForwardEngine(table, this, this.newBudget(), surroundings.monitor, parent?.forward);
    if (parent?.equals)
      this.forward.watchers.push((this.equals = new Equality(this.forward.store, this.program, parent.equals)));
    surroundings.onStart?.(this);
    if (!parent) this.load(undefined);
  }

  /** Whether other graphs can be layers over this one, and come out as if all had been reasoned over at once. */
  get canBeParent(): boolean {
    return !this.forward.firing.agenda.hasTurns;
  }

  setMonitor(monitor: Monitor | undefined): void {
    this.forward.store.monitor = this.solver.monitor = monitor;
  }

  /** Puts other rules in force, keeping the work of those that stay. Not for a layer, nor under equality. */
  setRules(book: RuleBook): void {
    const earlier = this.program;
    this.program = new Program(book, this.dictionary, earlier);
    this.wake();
    this.load(earlier);
  }

  /** Makes a triple asserted, or not. `run` draws the consequences. */
  set({ subject, predicate, object }: RDF.Quad, asserted: boolean): void {
    const { dictionary } = this;
    const { store } = this.forward;
    this.wake();
    this.forward.restartCycles(dictionary.valueId(dictionary.intern(predicate)));
    if (asserted) store.assert(dictionary.intern(subject), dictionary.intern(predicate), dictionary.intern(object));
    else store.retract(dictionary.lookup(subject), dictionary.lookup(predicate), dictionary.lookup(object));
  }

  /** Asserts all of some triples, before the first `run`. */
  assertAll(triples: Iterable<RDF.Quad>): void {
    if (!(triples instanceof MemoryGraph)) {
      for (const triple of triples) this.set(triple, true);
      return;
    }
    const { table } = triples;
    const own = (id: TermId): TermId => this.dictionary.translate(id, table.dictionary);
    for (const all = new TableCursor().open(table, ANY, ANY, ANY); all.next();)
      this.forward.store.assert(own(all.subject), own(all.predicate), own(all.object));
  }

  /** Takes up to so many steps, and says whether the forward rules are at rest. */
  run(steps?: number): boolean {
    const { budget } = this.forward;
    budget.resume();
    const done = this.forward.run(steps);
    budget.pause();
    if (!done) return false;
    if (!this.started) {
      this.table.trim();
      const touch = (_subject: TermId, predicate: TermId): void => this.solver.touch(predicate);
      this.forward.watchers.push({ entered: touch, left: touch });
    }
    const hidden = new Set<TermId>();
    for (const cursor = new TableCursor().open(this.table, ANY, this.hidden, ANY); cursor.next();)
      hidden.add(cursor.subject);
    this.hiddenPredicates = hidden.size > 0 ? hidden : undefined;
    return (this.started = this.isAtRest = true);
  }

  /** The id under which to look for a term. Backward rules may come up with a term that is nowhere yet. */
  patternId(term: RDF.Term): TermId {
    const { dictionary } = this;
    const known = dictionary.lookupValue(term);
    return known === ANY && this.solver.clauses.makesTerms ? dictionary.valueId(dictionary.intern(term)) : known;
  }

  cursor(subject: TermId, predicate: TermId, object: TermId, scope: Scope = 'shown'): Cursor {
    const backward = scope !== 'forward' && !this.solver.clauses.isEmpty;
    const open = (...goal: [TermId, TermId, TermId]): Cursor =>
      backward ? this.solver.solve(...goal, () => this.newBudget()) : new TableCursor().open(this.table, ...goal);
    const all = this.equals?.links.size
      ? new Variants(this.equals, [subject, predicate, object], open, backward)
      : open(subject, predicate, object);
    return scope === 'all'
      ? all
      : new Shown(all, this.table, this.hiddenPredicates, this.program.book.options.functorFiltering === false);
  }

  estimate(...pattern: [TermId, TermId, TermId]): number {
    const [subject, predicate, object] = pattern.map((term) => this.equals?.representative(term) ?? term);
    return this.solver.estimate(subject, predicate, object);
  }

  newBudget(): Budget {
    return new Budget(this.surroundings.limits, this.table.size);
  }

  print(line: string): void {
    const { onPrint } = this.program.book.options;
    if (onPrint) onPrint(line);
    else console.error(line);
  }

  format(term: RDF.Term): string {
    return formatTerm(term, this.surroundings.prefixes());
  }

  equality(predicate: TermId): void {
    if (!this.equals) this.forward.watchers.push((this.equals = new Equality(this.forward.store, this.program)));
    this.equals.declare(predicate);
  }

  backwardRule(rule: EncodedRule, present: boolean): void {
    this.clauseChanges++;
    this.solver.setRule(rule, present);
  }

  /** Begins an update. */
  private wake(): void {
    if (this.isAtRest) this.forward.store.budget = this.newBudget();
    this.isAtRest = false;
  }

  private load(earlier: Program | undefined): void {
    const { program, solver, forward } = this;
    const [before, after] = [new Set(earlier?.backward), new Set(program.backward)];
    for (const rule of before) if (!after.has(rule)) this.backwardRule(rule, false);
    for (const rule of after) if (!before.has(rule)) this.backwardRule(rule, true);
    solver.strata = program.backwardStrata;
    if (solver.strata.size > 0) solver.reset();
    forward.budget.resume();
    forward.setRules(program.forward, program.templates, program.forwardStrata, program.historical);
    forward.budget.pause();
  }
}
