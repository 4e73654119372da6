import { TableCursor } from '../graph/table-cursor.js';
import { NO_ROW, OBJECT, PREDICATE, type RowId, STATE, SUBJECT, type TripleTable } from '../graph/triple-table.js';
import type { Budget } from '../program/budget.js';
import type { Caller } from '../program/calls.js';
import type { Monitor } from '../program/monitor.js';
import { passes, valueIn } from '../program/plan.js';
import type { Estimator } from '../program/planner.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, isLiteralId, type TermId } from '../terms/ids.js';
import type { ActiveRule } from './active-rule.js';
import type { Alpha, Network } from './network.js';
import { CALL, END, FORK, GATE, JOIN, type Node, SWITCH } from './node.js';
import { PATH } from './support.js';

/** Where matches go. */
export interface MatchSink {
  readonly budget: Budget;
  readonly monitor: Monitor | undefined;
  /** @param newest The youngest of the match's premises. */
  matched(end: Node, registers: Int32Array, newest: RowId): void;
}

/** Up to so many branches, a switch asks for each. */
const FEW_BRANCHES = 2;

/** Runs rows through networks. The table's indexes are the alpha memories, and partial matches live in registers. */
export class Matcher {
  private registers: Int32Array = new Int32Array(0);
  /** The row that each pattern matched, at its first register. */
  private rows: Int32Array = new Int32Array(0);
  private readonly cursors: (TableCursor | undefined)[] = [];
  private readonly dictionary: Dictionary;
  private readonly estimate: Estimator;
  private trigger: RowId = NO_ROW;
  private limit: RowId = NO_ROW;

  constructor(
    private readonly table: TripleTable,
    private readonly caller: Caller,
    private readonly sink: MatchSink,
  ) {
    this.dictionary = table.dictionary;
    this.estimate = (subject, predicate, object) => table.estimate(subject, predicate, object);
  }

  get capacity(): number {
    return this.registers.length;
  }

  reserve(registerCount: number): void {
    if (registerCount <= this.registers.length) return;
    this.registers = new Int32Array(registerCount);
    this.rows = new Int32Array(registerCount);
    while (this.cursors.length < registerCount) this.cursors.push(undefined);
  }

  /** Finds, once each, the matches that use `row` and no row younger than `limit`. */
  matchRow(network: Network, row: RowId, subject: TermId, predicate: TermId, object: TermId, limit: RowId): void {
    const alpha = network.byPredicate.get(this.dictionary.valueId(predicate));
    if (alpha === undefined && network.anyPredicate === undefined) return;
    const { registers } = this;
    registers[SUBJECT] = subject;
    registers[PREDICATE] = predicate;
    registers[OBJECT] = object;
    this.rows[0] = this.trigger = row;
    this.limit = limit;
    if (alpha !== undefined) this.dispatch(network, alpha, subject, object);
    if (network.anyPredicate !== undefined) this.dispatch(network, network.anyPredicate, subject, object);
  }

  /** Finds all of a rule's matches among the rows up to `limit`. */
  matchAll(network: Network, active: ActiveRule, limit: RowId): void {
    const { table, dictionary } = this;
    const constant = (term: number): TermId => (term < 0 ? ANY : dictionary.valueId(term));
    if (active.atoms.some(({ terms }) => limit === NO_ROW || table.estimate(ANY, constant(terms[1]), ANY) === 0))
      return;
    this.trigger = NO_ROW;
    this.limit = limit;
    this.fork(network.wholeJoin(active, this.estimate));
  }

  private dispatch(network: Network, alpha: Alpha, subject: TermId, object: TermId): void {
    if (alpha.unplanned !== undefined) network.plan(alpha, this.estimate);
    this.fork(alpha.root);
    const withObject = alpha.byObject?.get(this.dictionary.valueId(object));
    if (withObject !== undefined) this.dispatch(network, withObject, subject, object);
    const withSubject = alpha.bySubject?.get(this.dictionary.valueId(subject));
    if (withSubject !== undefined) this.dispatch(network, withSubject, subject, object);
  }

  private fork({ children }: Node): void {
    for (let index = 0; index < children.length; index++) {
      const node = children[index];
      switch (node.kind) {
        case JOIN:
          this.join(node, valueIn(this.registers, node.object, this.dictionary), node);
          break;
        case END:
          this.sink.matched(
            node,
            this.registers,
            this.trigger === this.limit && this.limit !== NO_ROW ? this.limit : this.newest(node),
          );
          break;
        case GATE:
          if (this.admits(node, this.trigger)) this.fork(node);
          break;
        case SWITCH:
          this.choose(node);
          break;
        case CALL:
          if (this.caller.test(node.active!.rule, node.call!, this.registers)) this.fork(node);
          break;
        case FORK:
          this.fork(node);
          break;
        default:
          this.time(node);
      }
    }
  }

  /** Goes on to `next` with each row that matches, or without `next` to the branch for the row's object. */
  private join(node: Node, object: TermId, next: Node | undefined): void {
    const { registers, dictionary } = this;
    const { base } = node;
    const subject = valueIn(registers, node.subject, dictionary);
    const predicate = valueIn(registers, node.predicate, dictionary);
    const cursor = (this.cursors[base] ??= new TableCursor()).open(this.table, subject, predicate, object, this.limit);
    while (cursor.next()) {
      const { row } = cursor;
      if (node.strict && row === this.trigger) continue;
      registers[base + SUBJECT] = cursor.subject;
      registers[base + PREDICATE] = cursor.predicate;
      registers[base + OBJECT] = cursor.object;
      this.rows[base] = row;
      this.sink.budget.tick();
      if ((node.checks !== 0 || node.edgesOnly) && !this.admits(node, row)) continue;
      const onward = next ?? node.branches!.get(dictionary.valueId(cursor.object));
      if (onward !== undefined) this.fork(onward);
    }
  }

  private choose(node: Node): void {
    const { registers, dictionary } = this;
    const { children } = node;
    if (children.length > FEW_BRANCHES) {
      const rows = this.table.estimate(
        valueIn(registers, node.subject, dictionary),
        valueIn(registers, node.predicate, dictionary),
        ANY,
      );
      if (rows < children.length * 4) return this.join(node, ANY, undefined);
    }
    for (let index = 0; index < children.length; index++) this.join(node, children[index].object, children[index]);
  }

  private admits({ checks, base, edgesOnly }: Node, row: RowId): boolean {
    const { registers } = this;
    // A loop is no use as an edge: it leads to no path that is not there already.
    const isLoop = registers[base + SUBJECT] === registers[base + OBJECT] && !isLiteralId(registers[base]);
    if (edgesOnly && (isLoop || this.table.get(row, STATE) & PATH)) return false;
    return passes(
      checks,
      registers[base + SUBJECT],
      registers[base + PREDICATE],
      registers[base + OBJECT],
      this.dictionary,
    );
  }

  private newest({ active, premises }: Node): RowId {
    let newest = active!.origin;
    for (const base of premises) newest = Math.max(newest, this.rows[base]);
    return newest;
  }

  private time(node: Node): void {
    const start = performance.now();
    this.fork(node);
    this.sink.monitor?.spent?.(node.active!.rule, performance.now() - start);
  }
}
