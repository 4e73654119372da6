import { type ChainIndex, LINK_NEXT, LINK_ROW } from '../graph/chain-index.js';
import { TableCursor } from '../graph/table-cursor.js';
import {
  DELETED,
  NO_ROW,
  OBJECT,
  PREDICATE,
  type RowId,
  STATE,
  SUBJECT,
  type TripleTable,
  WIDTH,
} from '../graph/triple-table.js';
import type { Budget } from '../program/budget.js';
import type { Caller } from '../program/calls.js';
import { constantOf } from '../program/encoded-rule.js';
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
  /** Whether the matches that it finds are to be taken back. */
  undoing = false;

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
    const { atoms } = active;
    for (let index = 0; index < atoms.length; index++) {
      if (limit === NO_ROW || table.estimate(ANY, constantOf(atoms[index].terms[1], dictionary), ANY) === 0) return;
    }
    this.trigger = NO_ROW;
    this.limit = limit;
    this.fork(network.wholeJoin(active, this.estimate));
  }

  private dispatch(network: Network, alpha: Alpha, subject: TermId, object: TermId): void {
    if (alpha.unplanned !== undefined) network.plan(alpha, this.estimate);
    if (alpha.root.children.length > 0) this.fork(alpha.root);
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
          this.join(node);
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

  /** Most joins go from one known term along one predicate, and follow its chain without a cursor. */
  private join(node: Node): void {
    const { table, registers, dictionary } = this;
    const { chains } = node;
    if (chains === undefined || node.indexes !== table.indexes)
      return this.search(node, valueIn(registers, node.object, dictionary), node);
    const key = dictionary.valueId(registers[~(node.subject | node.object)]);
    const link = chains.first(key);
    if (link > 0) this.follow(node, chains, key, link);
  }

  private follow(node: Node, chains: ChainIndex, key: TermId, first: number): void {
    const { table, limit } = this;
    for (let link = first, previous = 0; link > 0; link = chains.links[link + LINK_NEXT]) {
      const row = chains.links[link + LINK_ROW];
      if (row > limit) return;
      const { rows } = table;
      const at = (row - table.offset) * WIDTH;
      if (rows[at + STATE] & DELETED) {
        chains.unlink(key, previous, link);
      } else {
        previous = link;
        this.take(node, row, rows[at + SUBJECT], rows[at + PREDICATE], rows[at + OBJECT], node);
      }
    }
  }

  /** Goes on to `next` with each row that matches, or without `next` to the branch for the row's object. */
  private search(node: Node, object: TermId, next: Node | undefined): void {
    const { table, registers, dictionary, limit } = this;
    if (node.predicate > 0 && table.parent === undefined) {
      const relation = node.attach(table.indexes);
      if (relation.length === 0 || relation.rows[0] > limit) return;
    }
    const subject = valueIn(registers, node.subject, dictionary);
    const predicate = valueIn(registers, node.predicate, dictionary);
    const cursor = (this.cursors[node.base] ??= new TableCursor()).open(table, subject, predicate, object, limit);
    while (cursor.next()) this.take(node, cursor.row, cursor.subject, cursor.predicate, cursor.object, next);
  }

  private take(
    node: Node,
    row: RowId,
    subject: TermId,
    predicate: TermId,
    object: TermId,
    next: Node | undefined,
  ): void {
    if (node.strict && row === this.trigger) return;
    const { registers } = this;
    const { base } = node;
    registers[base + SUBJECT] = subject;
    registers[base + PREDICATE] = predicate;
    registers[base + OBJECT] = object;
    this.rows[base] = row;
    this.sink.budget.tick();
    if ((node.checks !== 0 || node.edgesOnly) && !this.admits(node, row)) return;
    const onward = next ?? node.shared!.get(this.dictionary.valueId(object));
    if (onward !== undefined) this.fork(onward);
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
      if (rows < children.length * 4) return this.search(node, ANY, undefined);
    }
    for (let index = 0; index < children.length; index++) this.search(node, children[index].object, children[index]);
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
