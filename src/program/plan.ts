import type { Dictionary } from '../terms/dictionary.js';
import { ANY, isPrivateId, type TermId } from '../terms/ids.js';
import type { Atom, Call, EncodedRule, Operand } from './encoded-rule.js';
import type { Memo, ResourceTest } from './shortcuts.js';

// What a row must pass besides the look-up. The first three stand for a variable that a pattern repeats.
export const SUBJECT_IS_PREDICATE = 1;
export const SUBJECT_IS_OBJECT = 2;
export const PREDICATE_IS_OBJECT = 4;
export const PUBLIC_PREDICATE = 8;
export const PUBLIC_NODES = 16;

/** Finds the rows that match an atom, and puts each one's terms in the three registers from `base`. */
export interface MatchStep {
  readonly kind: 'match';
  readonly atom: Atom;
  /** Each a value id, a register, or `ANY`. */
  readonly subject: Operand;
  readonly predicate: Operand;
  readonly object: Operand;
  readonly checks: number;
  readonly base: number;
}

/** Calls a builtin, and puts its outputs in the registers from `base`. */
export interface CallStep {
  readonly kind: 'call';
  readonly call: Call;
  /** For each argument a term id, a register, or `ANY` where it is unbound. */
  readonly inputs: readonly Operand[];
  /** For each output the value that it must have, or `ANY`. */
  readonly expected: readonly Operand[];
  readonly onResources?: ResourceTest;
  readonly testsAbsence?: boolean;
  /** For a pure call whose result hangs on one or two registers and is at most one new term, those registers. */
  readonly memoKey?: readonly [Operand, Operand];
  memo?: Memo;
  readonly base: number;
}

export type PlanStep = MatchStep | CallStep;

/**
 * An order for a rule's body. Each step writes registers of its own and never another's, so two plans that begin alike
 * can share those steps, and backtracking has nothing to undo.
 */
export interface Plan {
  readonly rule: EncodedRule;
  readonly steps: readonly PlanStep[];
  /** For each item of the head, its terms or arguments: term ids, registers, or `ANY` where nothing binds them. */
  readonly head: readonly (readonly Operand[])[];
  /** For each of the rule's variables its register, or `ANY`. */
  readonly variables: readonly Operand[];
  readonly registerCount: number;
}

export type Registers = Int32Array | TermId[];

/** The term that an operand of a plan stands for. */
export function termIn(registers: Registers, operand: Operand): TermId {
  return operand < 0 ? registers[~operand] : operand;
}

export function passes(
  checks: number,
  subject: TermId,
  predicate: TermId,
  object: TermId,
  dictionary: Dictionary,
): boolean {
  if (checks & PUBLIC_PREDICATE && isPrivateId(predicate)) return false;
  if (checks & PUBLIC_NODES && (isPrivateId(subject) || isPrivateId(object))) return false;
  if (checks & SUBJECT_IS_OBJECT && dictionary.valueId(subject) !== dictionary.valueId(object)) return false;
  if (checks & SUBJECT_IS_PREDICATE && dictionary.valueId(subject) !== dictionary.valueId(predicate)) return false;
  return !(checks & PREDICATE_IS_OBJECT && dictionary.valueId(predicate) !== dictionary.valueId(object));
}

/** The value id of a plan's operand, or `ANY`. */
export function valueIn(registers: Registers, operand: Operand, dictionary: Dictionary): TermId {
  return operand < 0 ? dictionary.valueId(registers[~operand]) : operand === ANY ? ANY : dictionary.valueId(operand);
}
