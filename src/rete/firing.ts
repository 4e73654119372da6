import type * as RDF from '@rdfjs/types';
import type { HeadContext } from '../builtins/builtin.js';
import type { Cursor } from '../graph/cursor.js';
import { TableCursor } from '../graph/table-cursor.js';
import { NO_ROW, type RowId } from '../graph/triple-table.js';
import type { Budget } from '../program/budget.js';
import { Caller } from '../program/calls.js';
import {
  type Call,
  isAtom,
  isCall,
  isDestructive,
  type Operand,
  type Pattern,
  type Step,
} from '../program/encoded-rule.js';
import { termIn } from '../program/plan.js';
import type { Stratum } from '../program/strata.js';
import { termKey } from '../terms/format.js';
import { ANY, type TermId } from '../terms/ids.js';
import type { ActiveRule } from './active-rule.js';
import { AGAIN, Agenda, type Referee } from './agenda.js';
import type { ForwardHost } from './host.js';
import type { Store } from './store.js';
import { Token, TokenStore, Watches } from './tokens.js';

function readsGraph(step: Step): boolean {
  return !isAtom(step) && step.builtin.reads !== undefined;
}

/** The life of tokens: made by a match, evaluated in their turn, fired, evaluated again when what they read changes. */
export class Firing extends Caller implements HeadContext, Referee {
  readonly tokens = new TokenStore();
  readonly watches = new Watches();
  agenda = new Agenda(new Map(), false, this);

  private token!: Token;
  private newest: RowId = NO_ROW;
  private removals: { row: RowId; silent: boolean }[] = [];
  private destructions = 0;
  /** A new one begins when rows are renumbered, or one goes and leaves its matches behind. */
  private era = 0;
  /** What the head in progress has concluded. */
  private readonly concluded: TermId[] = [];
  private concludedLength = 0;

  constructor(
    protected override readonly host: ForwardHost,
    private readonly store: Store,
  ) {
    super(host);
  }

  protected get budget(): Budget {
    return this.store.budget;
  }

  /** Puts the tokens in new strata. Those that were or are on a cycle start over. */
  restratify(strata: ReadonlyMap<number, Stratum>, historical: boolean): void {
    const old = this.agenda;
    this.agenda = new Agenda(strata, historical, this);
    for (const token of this.tokens) {
      const { rule } = token.active;
      const waited = token.queued;
      token.queued = token.onCycle = false;
      if (!historical && (old.takesTurns(rule) || this.agenda.takesTurns(rule))) this.rewind(token);
      else if (waited) this.agenda.push(token);
    }
  }

  /** Call when the rows that tokens have matched may have moved or gone unnoticed. */
  forgetRows(): void {
    this.era++;
  }

  create(active: ActiveRule, premises: TermId[], newest: RowId): void {
    // After `drop`, a triple can come back while a token still remembers it.
    if (this.agenda.historical) this.discard(this.tokens.take(active, premises));
    const token = new Token(active, premises, newest, this.era);
    this.tokens.add(token);
    this.agenda.push(token);
  }

  destroy(active: ActiveRule, premises: readonly TermId[]): void {
    const token = this.tokens.take(active, premises);
    if (token) this.takeBack(token);
    this.discard(token);
  }

  /** Takes the next token's turn, and says whether there was one. */
  step(): boolean {
    const token = this.agenda.pop();
    if (!token || token === AGAIN) return token === AGAIN;
    token.queued = false;
    if (token.dead) return true;
    const { monitor } = this.store;
    const start = monitor?.spent ? performance.now() : 0;
    this.settle(token);
    monitor?.spent?.(token.active.rule, performance.now() - start);
    return true;
  }

  holds([subject, predicate, object]: Pattern): boolean {
    return new TableCursor().open(this.store.table, subject, predicate, object).next();
  }

  compare(a: Token, b: Token): number {
    return this.compareIds(a.premises, b.premises) || this.compareIds(a.active.rule.captured, b.active.rule.captured);
  }

  sortKey({ premises }: Token): string {
    return premises.length > 0 ? this.host.dictionary.term(premises[0]).value : '';
  }

  isOverturned(token: Token): boolean {
    return token.conclusions !== undefined && !this.isUnchanged(token, this.evaluate(token));
  }

  rewind(token: Token): void {
    this.takeBack(token);
    this.watches.remove(token);
    this.agenda.push(token);
  }

  add(subject: RDF.Term, predicate: RDF.Term, object: RDF.Term): void {
    this.conclude(this.idOf(subject), this.idOf(predicate), this.idOf(object));
  }

  remove(clause: number): void {
    this.removals.push({ row: this.rowOfClause(clause), silent: false });
  }

  drop(clause: number): void {
    this.removals.push({ row: this.rowOfClause(clause), silent: true });
  }

  hide(predicate: RDF.Term): void {
    this.conclude(this.idOf(predicate), this.host.hidden, this.host.hidden);
  }

  equality(predicate: RDF.Term): void {
    this.host.equality(this.idOf(predicate));
  }

  afterCommit(action: () => void): void {
    const { token, rule, call } = this;
    const terms = [...rule.captured, ...token.premises].map((id) => termKey(this.host.dictionary.term(id)));
    const actions = (token.actions ??= []);
    const turn = isDestructive(rule) ? this.destructions : '';
    actions.push(
      this.host.actions.request(rule.source, `${call.clause} ${actions.length} ${turn} ${terms.join(' ')}`, action),
    );
  }

  protected read(subject: TermId, predicate: TermId, object: TermId): Cursor {
    this.watches.add(this.token, subject, predicate, object);
    return new TableCursor().open(this.store.table, subject, predicate, object);
  }

  protected identity(): readonly number[] {
    const { premises } = this.token;
    return isDestructive(this.rule) ? [this.destructions, ...premises] : premises;
  }

  private settle(token: Token): void {
    const { rule } = token.active;
    this.budget.rule = rule;
    this.budget.tick();
    if (this.newestPremise(token) < 0) return this.discard(this.tokens.take(token.active, token.premises));
    const registers = this.evaluate(token);
    if (token.conclusions && !rule.head.some(readsGraph) && this.isUnchanged(token, registers)) return;
    this.takeBack(token);
    if (registers) this.fire(token, registers);
  }

  /** The registers after the whole body, or undefined if a builtin fails. */
  private evaluate(token: Token): TermId[] | undefined {
    const { active, premises } = token;
    const plan = active.writtenPlan(this.host.dictionary);
    // The patterns' registers are the premises, so without outputs there is nothing to copy.
    const registers =
      plan.registerCount === premises.length ? premises : new Array<TermId>(plan.registerCount).fill(ANY);
    this.token = token;
    this.watches.remove(token);
    let at = 0;
    for (const step of plan.steps) {
      if (step.kind === 'match') for (let field = 0; field < 3; field++) registers[step.base + field] = premises[at++];
      else if (!this.test(active.rule, step, registers)) return undefined;
    }
    return registers;
  }

  private isUnchanged(token: Token, registers: readonly TermId[] | undefined): boolean {
    return registers !== undefined && registers.every((term, index) => term === token.registers?.[index]);
  }

  private fire(token: Token, registers: TermId[]): void {
    const { rule } = token.active;
    const plan = token.active.writtenPlan(this.host.dictionary);
    this.rule = rule;
    this.newest = this.newestPremise(token);
    this.concludedLength = 0;
    if (rule.reads.length > 0) token.registers = registers;
    this.store.monitor?.matched(
      rule,
      plan.variables.map((operand) => termIn(registers, operand)),
    );
    for (let index = 0; index < rule.head.length; index++) {
      const step = rule.head[index];
      const operands = plan.head[index];
      if (isCall(step)) this.act(step, operands, registers);
      else
        this.conclude(termIn(registers, operands[0]), termIn(registers, operands[1]), termIn(registers, operands[2]));
    }
    token.conclusions = this.concluded.slice(0, this.concludedLength);
    if (isDestructive(rule)) this.destruct(token);
  }

  private act(call: Call, operands: readonly Operand[], registers: TermId[]): void {
    const args = this.prepare(this.rule, call, operands, registers);
    try {
      call.builtin.head!(args, this);
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** A rule that takes triples out has used up its match. What it concluded stays, but for what it took out. */
  private destruct(token: Token): void {
    const { store } = this;
    const concluded = token.conclusions!;
    this.discard(this.tokens.take(token.active, token.premises));
    if (++this.destructions > this.budget.maxTriples) throw this.budget.tooManyTriples();
    for (const { row, silent } of this.removals.splice(0)) {
      // A triple that the same head removes and concludes stays.
      let kept = false;
      for (let at = 0; at < concluded.length; at += 3)
        kept ||= store.table.rowOf(concluded[at], concluded[at + 1], concluded[at + 2]) === row;
      if (!kept) store.expel(row, silent);
    }
  }

  private conclude(subject: TermId, predicate: TermId, object: TermId): void {
    if (subject === ANY || predicate === ANY || object === ANY) return;
    const { concluded } = this;
    concluded[this.concludedLength++] = subject;
    concluded[this.concludedLength++] = predicate;
    concluded[this.concludedLength++] = object;
    this.store.derive(subject, predicate, object, isDestructive(this.rule) ? NO_ROW : this.newest, this.rule);
  }

  private takeBack(token: Token): void {
    const { conclusions, actions } = token;
    if (!conclusions) return;
    const newest = this.newestPremise(token);
    for (let at = 0; at < conclusions.length; at += 3) {
      this.store.underive(conclusions[at], conclusions[at + 1], conclusions[at + 2], newest, token.active.rule);
    }
    for (const key of actions ?? []) this.host.actions.withdraw(key);
    token.conclusions = token.registers = token.actions = undefined;
  }

  private discard(token: Token | undefined): void {
    if (!token) return;
    token.dead = true;
    this.watches.remove(token);
    this.agenda.forget(token);
  }

  /** The youngest row among the premises, or -1 if `drop` took one. */
  private newestPremise(token: Token): RowId {
    if (token.era === this.era) return token.newest;
    const { active, premises } = token;
    let newest = active.origin;
    for (let at = 0; at < premises.length; at += 3) {
      const row = this.store.table.rowOf(premises[at], premises[at + 1], premises[at + 2]);
      if (row === NO_ROW) return -1;
      newest = Math.max(newest, row);
    }
    return newest;
  }

  private rowOfClause(clause: number): RowId {
    const { active, premises } = this.token;
    const at = 3 * active.atoms.findIndex((atom) => atom.clause === clause);
    if (at < 0) throw new Error(`clause ${clause} of the body, counting from 0, is not a triple pattern`);
    return this.store.table.rowOf(premises[at], premises[at + 1], premises[at + 2]);
  }

  private compareIds(a: readonly TermId[], b: readonly TermId[]): number {
    let at = 0;
    while (at < a.length && a[at] === b[at]) at++;
    if (at === a.length) return 0;
    const first = this.host.dictionary.term(a[at]);
    const second = this.host.dictionary.term(b[at]);
    if (first.value !== second.value) return first.value < second.value ? -1 : 1;
    return termKey(first) < termKey(second) ? -1 : 1;
  }
}
