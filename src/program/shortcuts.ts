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

const CALLS_BEFORE_REMEMBERING = 1024;
const CELLS = 2 ** 14;
const CELL_WIDTH = 3;

/** The recent results of one call, by its two varying inputs. Values in data repeat a lot. */
export class Memo {
  private calls = 0;
  private cells: Int32Array | undefined = undefined;

  /** The output's id, `PASSED`, `FAILED` or `UNKNOWN`. */
  get(first: TermId, second: TermId): number {
    const { cells } = this;
    const at = cellOf(first, second);
    return cells !== undefined && cells[at] === first && cells[at + 1] === second ? cells[at + 2] : UNKNOWN;
  }

  set(first: TermId, second: TermId, result: number): void {
    if (++this.calls < CALLS_BEFORE_REMEMBERING) return;
    const cells = (this.cells ??= new Int32Array(CELLS * CELL_WIDTH));
    const at = cellOf(first, second);
    cells[at] = first;
    cells[at + 1] = second;
    cells[at + 2] = result;
  }
}

function cellOf(first: TermId, second: TermId): number {
  return (hashIds(first, second, 0) & (CELLS - 1)) * CELL_WIDTH;
}
