import type * as RDF from '@rdfjs/types';
import type { Cursor } from '../graph/cursor.js';
import { TableCursor } from '../graph/table-cursor.js';
import { NO_ROW, type RowId, type TripleTable } from '../graph/triple-table.js';
import { Solver } from '../lp/solver.js';
import { Budget } from '../program/budget.js';
import { Caller, type Host } from '../program/calls.js';
import { type Call, type EncodedRule, isCall, type Pattern } from '../program/encoded-rule.js';
import type { Monitor } from '../program/monitor.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, type TermId } from '../terms/ids.js';
import { type HeadIndex, isOpaque } from './derivation-rules.js';
import type { InfGraph } from './inf-graph.js';
import type { Reasoning } from './reasoning.js';
import { Variants } from './variants.js';

/** A rule's match, as a monitor hears of it. */
export interface Firing {
  readonly rule: EncodedRule;
  readonly bindings: readonly TermId[];
}

/** How a backward rule first came to a triple. */
export interface Answer extends Firing {
  readonly ids: Pattern;
  readonly rank: number;
}

/** A pattern that a builtin looked for, and the triples that it went on to see. */
export interface Reading {
  readonly pattern: Pattern;
  readonly found: Pattern[];
}

/** An index over so few rows is built without a thought, and one over so many only if there is no other way. */
const FEW_ROWS = 4096;
const MANY_ROWS = 16_384;

/** What ends `within`. */
class Exhausted extends Error {}

export function keyOf(ids: readonly TermId[]): string {
  return `${ids[0]} ${ids[1]} ${ids[2]}`;
}

/**
 * A graph at rest, as one explanation sees it.
 *
 * Every triple has a rank, and some derivation whose premises all rank lower. A forward triple's is its row. Backward
 * goals go to a solver of our own, which prints nothing and reports to nobody else, and rank in the order of its answers.
 */
export class Evidence extends Caller {
  readonly reasoning: Reasoning;
  readonly dictionary: Dictionary;
  readonly index: HeadIndex;
  budget: Budget;
  /** Set when a triple holds only by what the graph's own solver remembers of a builtin such as `now`. */
  recalls = false;
  /** Set while there is another way to an answer, so that dear look-ups are left out. */
  isOptional = false;

  private solver: Solver;
  /** By the key of their value ids. */
  private readonly answers = new Map<string, Answer[]>();

  private match: readonly TermId[] = [];
  private readings: Reading[] | undefined = undefined;

  constructor(readonly graph: InfGraph) {
    const reasoning = graph.reasoning();
    const { dictionary, salt, table, solver } = reasoning;
    const host: Host = { dictionary, salt, print() {}, format: (term) => reasoning.format(term) };
    super(host);
    this.reasoning = reasoning;
    this.dictionary = dictionary;
    this.index = graph.instruments.headIndex(reasoning);
    this.budget = this.newBudget();
    this.solver = new Solver(table, solver.clauses, host);
    this.solver.strata = solver.strata;
    this.solver.monitor = this.recorder();
  }

  /** Starts the clock of the graph's time limit anew. */
  newBudget(checkpoint?: () => void): Budget {
    const { limits } = this.graph.binding;
    const both = (): void => {
      limits.checkpoint?.();
      checkpoint?.();
    };
    const budget = new Budget({ ...limits, checkpoint: both }, this.reasoning.table.size);
    budget.resume();
    return budget;
  }

  /** Gives `work` so many rounds of some 2,000 small steps each, and says whether that was enough. */
  within(rounds: number, work: () => void): boolean {
    const { budget: outer, isOptional } = this;
    let left = rounds;
    this.isOptional = true;
    this.budget = this.newBudget(() => {
      outer.checkTime();
      if (--left <= 0) throw new Exhausted();
    });
    try {
      work();
      return true;
    } catch (error) {
      if (error instanceof Exhausted || (error instanceof Error && error.cause instanceof Exhausted)) return false;
      throw error;
    } finally {
      this.budget = outer;
      this.isOptional = isOptional;
    }
  }

  /** Roughly how many rows must be read to list a pattern's matches. Unlike an estimate, it builds no large index. */
  effort(direction: EncodedRule['direction'], pattern: Pattern): number {
    const { table, solver } = this.reasoning;
    const [subject, predicate, object] = this.values(pattern);
    let rows = unindexedRows(table, subject, predicate, object);
    if (rows <= FEW_ROWS) rows = table.estimate(subject, predicate, object);
    if (direction === 'forward' || solver.procedure(predicate).select(subject, object).length === 0) return rows;
    // A backward goal is cheaper to check than to list, but dearer than facts.
    return rows + (pattern.includes(ANY) ? table.size ** (subject === ANY && object === ANY ? 1 : 0.5) : 2);
  }

  isTooDear(pattern: Pattern): boolean {
    return this.isOptional && unindexedRows(this.reasoning.table, ...this.values(pattern)) > MANY_ROWS;
  }

  values(ids: Pattern): Pattern {
    const { dictionary } = this;
    return [dictionary.valueId(ids[0]), dictionary.valueId(ids[1]), dictionary.valueId(ids[2])];
  }

  /** The triples that a rule of this direction can match. */
  open(direction: EncodedRule['direction'], pattern: Pattern, youngest?: RowId): Cursor {
    const values = this.values(pattern);
    return direction === 'forward' || youngest !== undefined
      ? new TableCursor().open(this.reasoning.table, ...values, youngest)
      : this.solver.solveFully(...values, this.budget);
  }

  /** All that holds and matches, under every name of its terms. */
  all(pattern: Pattern): Cursor {
    const { equals, solver } = this.reasoning;
    const open = (...goal: [TermId, TermId, TermId]): Cursor => this.open('backward', goal);
    const values = this.values(pattern);
    return equals?.links.size ? new Variants(equals, values, open, !solver.clauses.isEmpty) : open(...values);
  }

  /** The triple as it holds: spelled as given if it can be. */
  resolve({ subject, predicate, object }: RDF.BaseQuad): Pattern | undefined {
    const terms = [subject, predicate, object];
    const [s, p, o] = terms.map((term) => this.reasoning.patternId(term));
    if (s === ANY || p === ANY || o === ANY) return undefined;
    let spellings = [...triplesOf(this.all([s, p, o]))];
    if (spellings.length === 0 && this.index.rules.some(isUnrepeatable)) {
      spellings = [...triplesOf(this.reasoning.cursor(s, p, o, 'all'))];
      if (spellings.length > 0) [this.solver, this.recalls] = [this.reasoning.solver, true];
    }
    return spellings.find((ids) => ids.every((id, at) => this.dictionary.term(id).equals(terms[at]))) ?? spellings[0];
  }

  /** The backward answers so far that have this triple's value. */
  answersLike(ids: Pattern): readonly Answer[] {
    return this.answers.get(keyOf(this.values(ids))) ?? [];
  }

  answer(ids: Pattern): Answer | undefined {
    return this.answersLike(ids).find((answer) => answer.ids.every((id, at) => id === ids[at]));
  }

  rank(ids: Pattern): number {
    return this.reasoning.table.rowOf(...ids) || (this.answer(ids)?.rank ?? Infinity);
  }

  /**
   * Runs a call on `inputs`, and gives its arguments with the outputs filled in, or undefined if it fails.
   * @param match What tells this match from the rule's others, for a builtin that makes a fresh node.
   */
  run(
    rule: EncodedRule,
    call: Call,
    inputs: readonly TermId[],
    match: readonly TermId[],
    readings?: Reading[],
  ): TermId[] | undefined {
    const outputs: TermId[] = [];
    this.match = match;
    this.readings = readings;
    if (!this.test(rule, { kind: 'call', call, inputs, expected: call.outputs.map(() => ANY), base: 0 }, outputs))
      return undefined;
    const args = [...inputs];
    call.outputs.forEach((position, index) => (args[position] = outputs[index]));
    return args;
  }

  protected read(subject: TermId, predicate: TermId, object: TermId): Cursor {
    const source =
      this.rule.direction === 'forward'
        ? this.open('forward', [subject, predicate, object])
        : this.solver.below(this.rule).solveFully(subject, predicate, object, this.budget);
    if (!this.readings) return source;
    const found: Pattern[] = [];
    this.readings.push({ pattern: [subject, predicate, object], found });
    const cursor = {
      subject,
      predicate,
      object,
      next(): boolean {
        if (!source.next()) return false;
        found.push([
          (cursor.subject = source.subject),
          (cursor.predicate = source.predicate),
          (cursor.object = source.object),
        ]);
        return true;
      },
    };
    return cursor;
  }

  protected identity(): readonly number[] {
    return this.match;
  }

  private recorder(): Monitor {
    const { table } = this.reasoning;
    let latest: readonly TermId[] = [];
    let rank = table.end;
    return {
      matched: (_rule, bindings) => void (latest = bindings),
      concluded: (rule, subject, predicate, object, isNew) => {
        const ids: Pattern = [subject, predicate, object];
        if (!isNew || table.rowOf(...ids) !== NO_ROW || this.answer(ids)) return;
        const key = keyOf(this.values(ids));
        const answer = { ids, rule, bindings: latest, rank: rank++ };
        if (!this.answers.get(key)?.push(answer)) this.answers.set(key, [answer]);
      },
      retracted() {},
      installed() {},
      goal() {},
    };
  }
}

/** How many rows a look-up would have to walk or to index first. */
function unindexedRows(table: TripleTable, subject: TermId, predicate: TermId, object: TermId): number {
  if ((subject === ANY && object === ANY) || (subject !== ANY && predicate !== ANY && object !== ANY)) return 0;
  const below = table.parent ? unindexedRows(table.parent, subject, predicate, object) : 0;
  if (predicate === ANY) return below + table.end - table.offset;
  const relation = table.indexes.relation(predicate);
  return below + (!relation || (subject === ANY ? relation.byObject : relation.bySubject) ? 0 : relation.length);
}

function isUnrepeatable({ direction, body }: EncodedRule): boolean {
  return direction === 'backward' && body.some((step) => isCall(step) && isOpaque(step.builtin));
}

export function* triplesOf(cursor: Cursor): Generator<Pattern> {
  while (cursor.next()) yield [cursor.subject, cursor.predicate, cursor.object];
}
