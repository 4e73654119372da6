import { TableCursor } from '../graph/table-cursor.js';
import type { EncodedRule } from '../program/encoded-rule.js';
import { type MatchStep, passes, termIn, valueIn } from '../program/plan.js';
import { ANY, isLiteralId, type TermId } from '../terms/ids.js';
import type { Procedure } from './clause-index.js';
import type { ClausePlan, Instruction } from './clause-plan.js';
import type { Session } from './session.js';
import { Consumer, NO_ANSWERS, type Table } from './tables.js';

// Where a subgoal's next triple comes from.
const FACTS = 0;
const ANSWERS = 1;
const SUBSUMED = 2;
const NOTHING = 3;

/** A consumer that feeds its own table goes only so far into the new answers, lest it starve the others. */
const READ_AHEAD = 3 * 256;

/** A subgoal in progress. */
class ChoicePoint {
  readonly cursor = new TableCursor();
  phase = NOTHING;
  subject: TermId = ANY;
  predicate: TermId = ANY;
  object: TermId = ANY;
  /** The clauses for `predicate`. */
  procedure: Procedure | undefined = undefined;
  answers = NO_ANSWERS;
  read = 0;
  /** Where to stop reading `answers`. */
  end = 0;
}

/**
 * Runs one clause by backtracking, from its start or from a subgoal that has new answers. It never calls another clause:
 * at a subgoal that is not complete it leaves a consumer and backtracks. So depth costs heap, not the call stack.
 */
export class Machine {
  private readonly registers: TermId[] = [];
  private readonly points: ChoicePoint[] = [];
  private plan!: ClausePlan;
  private owner!: Table;
  private consumer: Consumer | undefined = undefined;
  private depth = 0;
  /** It is done when it backtracks past this step. */
  private floor = 0;
  private advancing = true;

  constructor(private readonly session: Session) {}

  get rule(): EncodedRule {
    return this.plan.clause.rule;
  }

  /** Sets out to answer a goal for `owner`. Says whether the clause's head matches it. */
  start(plan: ClausePlan, owner: Table, subject: TermId, predicate: TermId, object: TermId): boolean {
    this.load(plan, owner, 0, undefined);
    const { registers } = this;
    registers[0] = subject;
    registers[1] = predicate;
    registers[2] = object;
    for (let position = 0; position < 3; position++) {
      const demand = plan.demands[position];
      if (demand !== ANY && termIn(registers, demand) !== registers[position]) return false;
    }
    return true;
  }

  resume(consumer: Consumer): void {
    this.load(consumer.plan, consumer.owner, consumer.depth, consumer);
    const saved = consumer.registers;
    for (let index = 0; index < saved.length; index++) this.registers[index] = saved[index];
    const point = this.points[consumer.depth];
    point.phase = ANSWERS;
    point.answers = consumer.source.answers;
    point.read = consumer.read;
    point.end = point.answers.end + READ_AHEAD;
  }

  /** Runs until it is done, and says so, or until the session wants it to make way. */
  run(): boolean {
    const { session, registers, owner, plan } = this;
    const { instructions } = plan;
    let { depth, advancing } = this;
    session.budget.rule = plan.clause.rule;
    while (depth >= this.floor && !owner.isSettled) {
      if (depth === instructions.length) {
        this.conclude();
        advancing = false;
      } else {
        const instruction = instructions[depth];
        if (instruction.call !== undefined)
          advancing &&= session.callBuiltin(plan.plan.rule, owner, instruction.call, registers);
        else advancing = this.next(instruction, depth, advancing);
      }
      depth += advancing ? 1 : -1;
      if (session.interrupted) {
        this.depth = depth;
        this.advancing = advancing;
        return false;
      }
    }
    if (this.consumer) {
      this.consumer.read = this.points[this.floor].read;
      if (!owner.isSettled) session.release(this.consumer);
    }
    return true;
  }

  private load(plan: ClausePlan, owner: Table, depth: number, consumer: Consumer | undefined): void {
    this.plan = plan;
    this.owner = owner;
    this.depth = this.floor = depth;
    this.consumer = consumer;
    this.advancing = consumer === undefined;
    while (this.registers.length < plan.plan.registerCount) this.registers.push(ANY);
    while (this.points.length < plan.instructions.length) this.points.push(new ChoicePoint());
  }

  private conclude(): void {
    const { registers, owner, session } = this;
    const { head, plan } = this.plan;
    let subject = termIn(registers, head[0]);
    let predicate = termIn(registers, head[1]);
    let object = termIn(registers, head[2]);
    if (subject === ANY || predicate === ANY || object === ANY) return;
    if (owner.tailCalls !== undefined) {
      subject = owner.subject || subject;
      predicate = owner.predicate || predicate;
      object = owner.object || object;
    }
    session.monitor?.matched(
      plan.rule,
      plan.variables.map((operand) => termIn(registers, operand)),
    );
    const isNew = session.answer(owner, subject, predicate, object);
    session.monitor?.concluded(plan.rule, subject, predicate, object, isNew);
  }

  /** Moves a subgoal to its first or next triple, and says whether there is one. */
  private next(instruction: Instruction, depth: number, first: boolean): boolean {
    const point = this.points[depth];
    const step = instruction.match!;
    if (first) this.open(instruction, step, point);
    for (;;) {
      if (point.phase === ANSWERS) {
        const { answers, read } = point;
        if (read === answers.end || read === point.end) return false;
        point.read = read + 3;
        const { cells } = answers;
        if (this.accept(step, cells[read], cells[read + 1], cells[read + 2])) return true;
      } else if (point.phase === NOTHING) {
        return false;
      } else if (point.cursor.next()) {
        const { subject, predicate, object } = point.cursor;
        // A fact answers a ground goal in full, unless a literal could be spelled otherwise.
        const ground = point.subject !== ANY && point.predicate !== ANY && point.object !== ANY;
        if (ground && !isLiteralId(subject | predicate | object)) point.phase = NOTHING;
        if (this.accept(step, subject, predicate, object)) return true;
      } else if (point.phase === FACTS && point.procedure!.all.length > 0) {
        this.consultRules(instruction, depth, point);
      } else {
        return false;
      }
    }
  }

  private open(instruction: Instruction, step: MatchStep, point: ChoicePoint): void {
    const { registers, session, owner } = this;
    const { dictionary } = session;
    point.subject = valueIn(registers, step.subject, dictionary);
    const predicate = valueIn(registers, step.predicate, dictionary);
    if (predicate !== point.predicate || point.procedure === undefined)
      point.procedure = session.solver.procedure(predicate);
    point.predicate = predicate;
    point.object = valueIn(registers, step.object, dictionary);
    point.phase = NOTHING;
    if (instruction.isTail && owner.tailCalls?.has(point.subject, point.predicate, point.object)) return;
    point.phase = FACTS;
    point.cursor.open(session.facts, point.subject, point.predicate, point.object);
    if (instruction.notedReader === owner.predicate && instruction.notedPredicate === point.predicate) return;
    session.solver.tables.noteRead(
      (instruction.notedReader = owner.predicate),
      (instruction.notedPredicate = point.predicate),
    );
  }

  private consultRules(instruction: Instruction, depth: number, point: ChoicePoint): void {
    const { session, owner } = this;
    const { subject, predicate, object } = point;
    point.phase = NOTHING;
    const procedure = point.procedure!;
    const edgesOnly = instruction.edgesOnly && procedure.edges !== procedure;
    const clauses = (edgesOnly ? procedure.edges : procedure).select(subject, object);
    if (clauses.length === 0) return;

    let table = session.tableFor(subject, predicate, object, edgesOnly);
    if (!table) {
      const general = edgesOnly ? undefined : session.solver.subsuming(subject, predicate, object);
      if (general) {
        point.phase = SUBSUMED;
        return void point.cursor.open(general.index(session.dictionary), subject, predicate, object);
      }
      if (instruction.isTail && owner.tailCalls) return session.tailCall(owner, subject, predicate, object, clauses);
      table = session.open(subject, predicate, object, edgesOnly, clauses);
    }
    if (table.consumers) {
      session.await(new Consumer(table, owner, this.plan, depth, this.registers.slice(0, instruction.match!.base)));
    } else {
      point.phase = ANSWERS;
      point.answers = table.answers;
      point.read = 0;
      point.end = point.answers.end;
    }
  }

  private accept({ checks, base }: MatchStep, subject: TermId, predicate: TermId, object: TermId): boolean {
    const { registers, session } = this;
    session.budget.tick();
    registers[base] = subject;
    registers[base + 1] = predicate;
    registers[base + 2] = object;
    return checks === 0 || passes(checks, subject, predicate, object, session.dictionary);
  }
}
