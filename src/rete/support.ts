import { ASSERTED, type RowId, STATE, type TripleTable, WIDTH } from '../graph/triple-table.js';

// A row's state, above the table's own flags.
/** A transitive rule makes it from an edge and an older row, so it is no edge itself. */
export const PATH = 4;
/** It waits to be taken out. */
export const DOOMED = 8;
/** Its counts outgrew their bits and are in a map. */
const SPILLED = 16;
const FLAGS = 31;

const TOTAL_SHIFT = 5;
const FOUNDED_SHIFT = 18;
const COUNT_MASK = 0x1fff;
const ONE_TOTAL = 1 << TOTAL_SHIFT;
const ONE_FOUNDED = 1 << FOUNDED_SHIFT;
const FULL = COUNT_MASK << TOTAL_SHIFT;

/**
 * Why each row of a table's top layer holds: two counts of derivations, packed into its state.
 *
 * `total` counts them all. `founded` counts those whose premises are all older than the row, which therefore cannot
 * rest on it. A row with no founded derivation left is taken out, with what follows from it. If it then still has some
 * derivation, that one does not depend on it, and it comes back as a new row. So deletion is right on cycles, and
 * touches only rows that lose their footing.
 */
export class Support {
  private spilled = new Map<RowId, { total: number; founded: number }>();

  constructor(private readonly table: TripleTable) {}

  has(row: RowId, flag: number): boolean {
    return (this.table.get(row, STATE) & flag) !== 0;
  }

  set(row: RowId, flag: number): void {
    this.table.rows[this.at(row)] |= flag;
  }

  clear(row: RowId, flag: number): void {
    this.table.rows[this.at(row)] &= ~flag;
  }

  /** Flags a row that has not been matched as a path. Its derivations so far no longer found it. */
  makePath(row: RowId): void {
    const { rows } = this.table;
    const at = this.at(row);
    const state = rows[at];
    if (!(state & (PATH | SPILLED))) rows[at] = (state & (ONE_FOUNDED - 1)) | PATH;
  }

  /** Counts one more derivation. A path is founded on transitive steps alone, as it has no edge to fall back on. */
  add(row: RowId, older: boolean, transitive: boolean): void {
    const { rows } = this.table;
    const at = this.at(row);
    const state = rows[at];
    const founded = older && (transitive || !(state & PATH));
    if ((state & FULL) !== FULL) rows[at] = state + (founded ? ONE_TOTAL + ONE_FOUNDED : ONE_TOTAL);
    else this.addBeyondBits(row, founded ? 1 : 0);
  }

  /** Undoes an `add`. A row that `remove` took out and a rule brought back may have had fewer. */
  subtract(row: RowId, older: boolean, transitive: boolean): void {
    const founded = older && (transitive || !this.has(row, PATH));
    const total = Math.max(this.total(row) - 1, 0);
    this.write(row, total, Math.min(Math.max(this.founded(row) - Number(founded), 0), total));
  }

  total(row: RowId): number {
    const state = this.table.rows[this.at(row)];
    return state & SPILLED ? this.spilled.get(row)!.total : (state >>> TOTAL_SHIFT) & COUNT_MASK;
  }

  founded(row: RowId): number {
    const state = this.table.rows[this.at(row)];
    return state & SPILLED ? this.spilled.get(row)!.founded : state >>> FOUNDED_SHIFT;
  }

  /** Whether the row can stay where it is. */
  stands(row: RowId): boolean {
    return this.founded(row) > 0 || (this.has(row, ASSERTED) && !this.has(row, PATH));
  }

  write(row: RowId, total: number, founded: number): void {
    const { rows } = this.table;
    const at = this.at(row);
    if (rows[at] & SPILLED) this.spilled.delete(row);
    const flags = rows[at] & FLAGS & ~SPILLED;
    if (total <= COUNT_MASK) return void (rows[at] = flags | (total << TOTAL_SHIFT) | (founded << FOUNDED_SHIFT));
    rows[at] = flags | SPILLED | FULL;
    this.spilled.set(row, { total, founded });
  }

  renumber(moved: (row: RowId) => RowId): void {
    this.spilled = new Map([...this.spilled].map(([row, counts]) => [moved(row), counts]));
  }

  private addBeyondBits(row: RowId, founded: number): void {
    const counts = this.spilled.get(row);
    if (!counts) return this.write(row, this.total(row) + 1, this.founded(row) + founded);
    counts.total++;
    counts.founded += founded;
  }

  private at(row: RowId): number {
    return (row - this.table.offset) * WIDTH + STATE;
  }
}
