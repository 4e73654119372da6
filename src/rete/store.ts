import { ASSERTED, NO_ROW, OBJECT, PREDICATE, type RowId, SUBJECT, type TripleTable } from '../graph/triple-table.js';
import type { Budget } from '../program/budget.js';
import { type EncodedRule, isAtom, type Step } from '../program/encoded-rule.js';
import type { Monitor } from '../program/monitor.js';
import { isLiteralId, type TermId } from '../terms/ids.js';
import { LayerConflict } from './host.js';
import { DOOMED, Support } from './support.js';

const isLaterAtom = (step: Step, index: number): boolean => index > 0 && isAtom(step);

/**
 * The forward engine's triples with the reasons that they hold. It adds rows, which wait at the table's end for the
 * engine to match them, and dooms rows, which wait in a list for the engine to unmatch them.
 * A schema's rows, in the layer below, always hold.
 */
export class Store {
  readonly support: Support;
  readonly doomed: RowId[] = [];
  /** The doomed rows that must not come back, each with whether it leaves its consequences behind. */
  readonly expelled = new Map<RowId, boolean>();
  /** How many rows of this layer are asserted. */
  assertedCount: number;
  /** The engine has matched the rows up to this one. */
  matchedRows: RowId;

  /** The predicates of the memories that hold at most a row for each triple, and how many rows those had when last counted. */
  private readonly memories = new Set<TermId>();
  private storedCount = 0;

  /** @param table Its rows so far are asserted. */
  constructor(
    readonly table: TripleTable,
    public budget: Budget,
    public monitor: Monitor | undefined,
  ) {
    this.support = new Support(table);
    this.matchedRows = table.offset - 1;
    this.assertedCount = table.end - table.offset - table.deletedRows;
  }

  get inferredCount(): number {
    const { table } = this;
    return table.end - table.offset - table.deletedRows - this.assertedCount;
  }

  assert(subject: TermId, predicate: TermId, object: TermId): void {
    const row = this.table.insert(subject, predicate, object);
    if (this.support.has(row, ASSERTED)) return;
    // Which spellings of a value are shown depends on which are asserted, and a schema's row cannot be marked so.
    if (row < this.table.offset && isLiteralId(object)) throw new LayerConflict();
    if (row < this.table.offset) return;
    this.support.set(row, ASSERTED);
    this.assertedCount++;
  }

  retract(subject: TermId, predicate: TermId, object: TermId): void {
    const row = this.table.rowOf(subject, predicate, object);
    if (row < this.table.offset || !this.support.has(row, ASSERTED)) return;
    this.support.clear(row, ASSERTED);
    this.assertedCount--;
    if (!this.support.stands(row)) this.doom(row);
  }

  /** Counts a derivation whose youngest premise is `newest`. */
  derive(subject: TermId, predicate: TermId, object: TermId, newest: RowId, rule: EncodedRule): void {
    const { table, support } = this;
    const { end } = table;
    const row = table.insert(subject, predicate, object);
    const transitive = rule.closure === 'paths';
    // Also if another rule came first, as one for symmetry may: until the row is matched, nothing has taken it for an edge.
    if (transitive && row > this.matchedRows) support.makePath(row);
    if (row === end) {
      if (rule.isMemory && !rule.body.some(isLaterAtom)) this.memories.add(predicate);
      if (this.inferredCount - this.storedCount > this.budget.maxTriples) this.checkLimit(rule);
    }
    if (row >= table.offset) support.add(row, row > newest, transitive);
    if (this.monitor !== undefined && !rule.isMemory)
      this.monitor.concluded(rule, subject, predicate, object, row === end);
  }

  /** Undoes a `derive`. */
  underive(subject: TermId, predicate: TermId, object: TermId, newest: RowId, rule: EncodedRule): void {
    const row = this.table.rowOf(subject, predicate, object);
    if (row < this.table.offset) return;
    this.support.subtract(row, row > newest, rule.closure === 'paths');
    if (!this.support.stands(row)) this.doom(row);
  }

  /** Takes a row out whatever supports it. */
  expel(row: RowId, silent: boolean): void {
    if (row === NO_ROW) return;
    if (row < this.table.offset) throw new LayerConflict();
    this.expelled.set(row, silent);
    this.doom(row);
  }

  /** Deletes the doomed rows, all unmatched by now, and appends anew those that still have a reason to hold. */
  sweep(): void {
    const { table, support } = this;
    const survivors: { row: RowId; total: number; asserted: boolean }[] = [];
    for (const row of this.doomed) {
      const total = support.total(row);
      const asserted = support.has(row, ASSERTED);
      if (asserted) this.assertedCount--;
      if ((total > 0 || asserted) && !this.expelled.has(row)) survivors.push({ row, total, asserted });
      support.write(row, 0, 0);
      table.delete(row);
    }
    this.doomed.length = this.storedCount = 0;
    this.expelled.clear();
    for (const { row, total, asserted } of survivors) {
      const [subject, predicate, object] = [SUBJECT, PREDICATE, OBJECT].map((field) => table.get(row, field));
      support.write(table.insert(subject, predicate, object), total, total);
      if (asserted) this.assert(subject, predicate, object);
    }
  }

  /** What the engine stores for itself is no conclusion. */
  private checkLimit(rule: EncodedRule): void {
    const { indexes } = this.table;
    this.storedCount = 0;
    for (const predicate of this.memories) {
      const { length, dead } = indexes.lasting(predicate);
      this.storedCount += length - dead;
    }
    if (this.inferredCount - this.storedCount > this.budget.maxTriples) throw this.budget.tooManyTriples(rule);
  }

  /** Has a row taken out. It comes back as a new one if it still has a reason to hold. */
  doom(row: RowId): void {
    if (this.support.has(row, DOOMED)) return;
    this.support.set(row, DOOMED);
    this.doomed.push(row);
  }
}
