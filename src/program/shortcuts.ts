import type { Builtin } from '../builtins/builtin.js';
import { standardBuiltins } from '../builtins/standard.js';
import { ANY, hashIds, isLiteralId, type TermId } from '../terms/ids.js';
import type { Call, Step } from './encoded-rule.js';

// Ways to settle a call of a standard or a pure builtin without fetching its terms.

/** The verdict on arguments that are all bound and no literals. A call with one argument gets it twice. */
export type ResourceTest = (first: TermId, second: TermId) => boolean;

const RESOURCE_TESTS: Readonly<Record<string, ResourceTest>> = {
  equal: (first, second) => first === second,
  notEqual: (first, second) => first !== second,
  isLiteral: () => false,
  notLiteral: () => true,
};

export function resourceTestFor(builtin: Builtin): ResourceTest | undefined {
  return standardBuiltins.get(builtin.name) === builtin && Object.hasOwn(RESOURCE_TESTS, builtin.name)
    ? RESOURCE_TESTS[builtin.name]
    : undefined;
}

/** Whether the step calls the standard builtin of this name, and not one that the user has put in its place. */
export function callsStandard(step: Step, name: string): step is Call {
  return step.kind === 'call' && step.builtin.name === name && standardBuiltins.get(name) === step.builtin;
}

export function areResources(first: TermId, second: TermId): boolean {
  return first !== ANY && second !== ANY && !isLiteralId(first | second);
}

export const UNKNOWN = 0;
export const FAILED = -1;
/** The result of a test, which has no output. */
export const PASSED = -2;

const CALLS_BEFORE_REMEMBERING = 256;
const MOST_CELLS = 2 ** 14;
const CELL_WIDTH = 3;
const NO_CELLS = new Int32Array(CELL_WIDTH);

/**
 * The recent results of one call, by its two varying inputs. Values in data repeat a lot. It grows only while it both
 * finds some and misses many, so that thousands of rules can each have one.
 */
export class Memo {
  private cells: Int32Array = NO_CELLS;
  private mask = 0;
  private hits = 0;
  private misses = 0;

  /** @param scope The `identity` of the dictionary whose ids it holds. */
  constructor(readonly scope: symbol) {}

  /** The output's id, `PASSED`, `FAILED` or `UNKNOWN`. */
  get(first: TermId, second: TermId): number {
    const { cells } = this;
    const at = this.cellOf(first, second);
    if (cells[at] !== first || cells[at + 1] !== second) return UNKNOWN;
    this.hits++;
    return cells[at + 2];
  }

  set(first: TermId, second: TermId, result: number): void {
    if (++this.misses > CALLS_BEFORE_REMEMBERING + this.mask * 2) this.review();
    const { cells } = this;
    if (cells === NO_CELLS) return;
    const at = this.cellOf(first, second);
    cells[at] = first;
    cells[at + 1] = second;
    cells[at + 2] = result;
  }

  private review(): void {
    const { hits, misses, mask } = this;
    this.hits = this.misses = 0;
    if (mask + 1 === MOST_CELLS || (mask > 0 && (hits === 0 || hits > misses * 8))) return;
    this.mask = mask === 0 ? 255 : mask * 4 + 3;
    this.cells = new Int32Array((this.mask + 1) * CELL_WIDTH);
  }

  private cellOf(first: TermId, second: TermId): number {
    return (hashIds(first, second, 0) & this.mask) * CELL_WIDTH;
  }
}
