import {
  DELETED,
  OBJECT,
  PREDICATE,
  type RowId,
  STATE,
  SUBJECT,
  type TripleTable,
  WIDTH,
} from '../graph/triple-table.js';
import type { Budget } from '../program/budget.js';
import type { EncodedRule, Template } from '../program/encoded-rule.js';
import type { Monitor } from '../program/monitor.js';
import { termIn } from '../program/plan.js';
import { predicatesUnderCycles, type Stratum } from '../program/strata.js';
import { ANY, isPrivateId, type TermId } from '../terms/ids.js';
import { EarlyPaths } from './early-paths.js';
import { Firing } from './firing.js';
import { type ForwardHost, LayerConflict, type RowWatcher } from './host.js';
import { InstalledRules } from './installed-rules.js';
import { Matcher, type MatchSink } from './matcher.js';
import { Network } from './network.js';
import type { Node } from './node.js';
import { Store } from './store.js';
import type { Token } from './tokens.js';

/** Plans are reviewed after so many conclusions, and then each time that those have grown so many times over. */
const FIRST_REVIEW = 4096;
const GROWTH_PER_REVIEW = 8;

function refuseLayer(): never {
  throw new LayerConflict();
}

/**
 * The forward engine.
 *
 * The table is its own work queue. Each row in turn is matched against the rows before it, so each match is met exactly
 * once, when its youngest premise comes up. Deletion runs the same joins and counts down. When nothing is left of
 * either, the next token takes its turn.
 */
export class ForwardEngine implements MatchSink {
  readonly store: Store;
  readonly firing: Firing;
  readonly watchers: RowWatcher[] = [];
  readonly installed: InstalledRules;

  private readonly network: Network;
  private readonly matcher: Matcher;
  private readonly earlyPaths: EarlyPaths;
  private strata: ReadonlyMap<number, Stratum> = new Map();
  /** The rows before this one were there at the start. */
  private readonly dataEnd: RowId;
  private nextReview = FIRST_REVIEW;
  private hasRun = false;
  private feedsCycles: ReadonlySet<TermId>;
  private readonly disturb = (token: Token): void => this.firing.agenda.disturb(token);

  /** @param parent The engine of a schema, at rest for good, over whose table this one's is a layer. */
  constructor(
    readonly table: TripleTable,
    host: ForwardHost,
    budget: Budget,
    monitor: Monitor | undefined,
    private readonly parent?: ForwardEngine,
  ) {
    this.store = new Store(table, budget, monitor);
    this.firing = new Firing(host, this.store);
    this.network = new Network(table.dictionary, monitor?.spent !== undefined);
    this.matcher = new Matcher(table, this.firing, this);
    this.earlyPaths = new EarlyPaths(this.store);
    this.matcher.reserve(parent?.matcher.capacity ?? 3);
    this.installed = new InstalledRules(host, this.store, this.network, this.matcher, parent?.installed);
    this.dataEnd = table.end;
    this.feedsCycles = parent?.feedsCycles ?? new Set();
    if (parent) this.firing.restratify((this.strata = parent.strata), parent.firing.agenda.historical);
  }

  get budget(): Budget {
    return this.store.budget;
  }

  get monitor(): Monitor | undefined {
    return this.store.monitor;
  }

  /** How many rows wait to be matched. */
  get backlog(): number {
    return this.table.end - 1 - this.store.matchedRows;
  }

  /** Makes these the top-level rules, and keeps the work of those that stay. The engine must be at rest, or new. */
  setRules(
    rules: readonly EncodedRule[],
    templates: readonly Template[],
    strata: ReadonlyMap<number, Stratum>,
    historical: boolean,
  ): void {
    this.installed.keepOnly(rules, templates);
    this.deleteDoomed();
    this.firing.restratify((this.strata = strata), historical);
    this.feedsCycles = predicatesUnderCycles(strata);
    this.installed.addMissing(rules);
  }

  /** Call before a change to a triple with this predicate. It costs nothing more until the engine has run again. */
  restartCycles(predicate: TermId): void {
    if (!this.hasRun || !(this.feedsCycles.has(predicate) || this.feedsCycles.has(ANY))) return;
    this.firing.agenda.restartCycles();
    this.hasRun = false;
  }

  /** Works until all is at rest, and says so, or until it has taken so many steps. */
  run(steps = Infinity): boolean {
    const { table, store } = this;
    this.hasRun = true;
    for (let left = steps; left > 0; left--) {
      if (store.doomed.length > 0) this.deleteDoomed();
      else if (store.matchedRows + 1 < table.end) this.matchNextRow();
      else if (!this.takeTurn()) return this.tidy();
      // Rules that remove and conclude in turn may never rest, and leave dead rows all the while.
      else if (store.doomed.length === 0 && table.isSparse) this.compact();
    }
    return false;
  }

  matched(end: Node, registers: Int32Array, newest: RowId): void {
    const active = end.active!;
    const { undoing } = this.matcher;
    if (active.keepsTokens) {
      const premises = new Array<TermId>(end.premises.length * 3);
      for (let at = 0; at < premises.length; at++) premises[at] = registers[end.premises[(at / 3) | 0] + (at % 3)];
      return undoing ? this.firing.destroy(active, premises) : this.firing.create(active, premises, newest);
    }
    const { store } = this;
    const { rule } = active;
    const { heads } = end;
    store.budget.rule = rule;
    if (store.monitor !== undefined && !undoing && !rule.isMemory) {
      store.monitor.matched(
        rule,
        end.variables.map((operand) => termIn(registers, operand)),
      );
    }
    for (let at = 0; at < heads.length; at += 3) {
      const subject = termIn(registers, heads[at + SUBJECT]);
      const predicate = termIn(registers, heads[at + PREDICATE]);
      const object = termIn(registers, heads[at + OBJECT]);
      if (subject === ANY || predicate === ANY || object === ANY) continue;
      if (undoing) store.underive(subject, predicate, object, newest, rule);
      else store.derive(subject, predicate, object, newest, rule);
    }
  }

  private matchNextRow(): void {
    const { store } = this;
    const { rows, offset } = this.table;
    const row = ++store.matchedRows;
    const at = (row - offset) * WIDTH;
    if (rows[at + STATE] & DELETED) return;
    const subject = rows[at + SUBJECT];
    const predicate = rows[at + PREDICATE];
    const object = rows[at + OBJECT];
    this.budget.tick();
    if ((row & 1023) === 0) this.reviewPlans();
    if (isPrivateId(predicate)) this.installed.entered(row, subject, predicate, object);
    const edges = this.installed.parts.edges.get(predicate);
    if (edges !== undefined) this.earlyPaths.examine(row, subject, predicate, object, edges);
    this.matchRow(row, subject, predicate, object);
    this.notifyReaders(subject, predicate, object);
    for (let index = 0; index < this.watchers.length; index++) this.watchers[index].entered(subject, predicate, object);
    if (row < this.dataEnd) this.skipIdleRows();
  }

  /** Much of the data is in rows that no pattern is after. They are passed over up to the next review of the plans. */
  private skipIdleRows(): void {
    const { store, network } = this;
    if (this.parent !== undefined || this.watchers.length > 0 || !this.firing.watches.isEmpty) return;
    const { rows, offset, end } = this.table;
    const last = Math.min(end - 1, store.matchedRows | 1023);
    let row = store.matchedRows;
    for (let at = (row + 1 - offset) * WIDTH; row < last; at += WIDTH, row++) {
      if (!network.ignores(rows[at + PREDICATE], rows[at + OBJECT])) break;
    }
    store.matchedRows = row;
  }

  private takeTurn(): boolean {
    this.earlyPaths.confirm();
    return this.firing.step();
  }

  /** A relation that rules fill was empty when the first joins were planned. */
  private reviewPlans(): void {
    const { inferredCount } = this.store;
    if (inferredCount < this.nextReview) return;
    this.nextReview = inferredCount * GROWTH_PER_REVIEW;
    this.network.replan();
  }

  private matchRow(row: RowId, subject: TermId, predicate: TermId, object: TermId): void {
    if (this.parent)
      this.matcher.matchRow(this.parent.network, row, subject, predicate, object, this.store.matchedRows);
    this.matcher.matchRow(this.network, row, subject, predicate, object, this.store.matchedRows);
  }

  private notifyReaders(subject: TermId, predicate: TermId, object: TermId): void {
    const { watches } = this.firing;
    const inherited = this.parent?.firing.watches;
    if (watches.isEmpty && (inherited === undefined || inherited.isEmpty)) return;
    const { dictionary } = this.table;
    const subjectValue = dictionary.valueId(subject);
    const predicateValue = dictionary.valueId(predicate);
    const objectValue = dictionary.valueId(object);
    watches.notify(subjectValue, predicateValue, objectValue, this.disturb);
    inherited?.notify(subjectValue, predicateValue, objectValue, refuseLayer);
  }

  private deleteDoomed(): void {
    const { table, store } = this;
    this.earlyPaths.distrust();
    // The list grows as it is read.
    for (const row of store.doomed) {
      const subject = table.get(row, SUBJECT);
      const predicate = table.get(row, PREDICATE);
      const object = table.get(row, OBJECT);
      if (row <= this.store.matchedRows) {
        this.matcher.undoing = true;
        if (store.expelled.get(row) === true) this.firing.forgetRows();
        else this.matchRow(row, subject, predicate, object);
        this.matcher.undoing = false;
        this.installed.left(row);
        for (const watcher of this.watchers) watcher.left(subject, predicate, object);
        this.monitor?.retracted(subject, predicate, object);
      }
      this.notifyReaders(subject, predicate, object);
      table.conceal(row);
    }
    store.sweep();
    for (const watcher of this.watchers) watcher.recovered?.(this.store.matchedRows);
  }

  private tidy(): true {
    if (this.table.isSparse) this.compact();
    return true;
  }

  private compact(): void {
    const { table, backlog } = this;
    const moved = table.compact();
    const renumbered = (row: RowId): RowId => moved[row - table.offset];
    this.store.matchedRows = table.end - 1 - backlog;
    this.store.support.renumber(renumbered);
    this.firing.forgetRows();
    this.network.detach();
    this.installed.renumber(renumbered);
  }
}
