import type { Builtin } from '../builtins/builtin.js';
import type { Rule } from '../rules/rule.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, type TermId } from '../terms/ids.js';

/** A constant's id, or a variable's number complemented (`~n`). In a plan, `~n` is a register and `ANY` is open. */
export type Operand = number;

export function isVariable(operand: Operand): boolean {
  return operand < 0;
}

/** A constant's value id, or `ANY` for a variable. */
export function constantOf(operand: Operand, dictionary: Dictionary): TermId {
  return isVariable(operand) ? ANY : dictionary.valueId(operand);
}

export type Pattern = readonly [Operand, Operand, Operand];

export interface Atom {
  readonly kind: 'atom';
  readonly terms: Pattern;
  /** The position in the source rule's body or head, or -1 for an atom that the engine added. */
  readonly clause: number;
}

/** A builtin's call. Building a functor value and taking one apart are calls too, so the engines know of no functors. */
export interface Call {
  readonly kind: 'call';
  readonly builtin: Builtin;
  readonly args: readonly Operand[];
  /** The positions in `args` that it binds or, where they are bound, compares. */
  readonly outputs: readonly number[];
  readonly clause: number;
  /** Set where it takes apart the object of a body pattern, or builds a term for the head. */
  readonly role?: 'unpack' | 'build';
}

export type Step = Atom | Call;

/** A rule over term ids: what both engines run. */
export interface EncodedRule {
  /** Tells rules apart. The instances of a nested rule share it. */
  readonly id: number;
  readonly source: Rule;
  /** `source` as the mode runs it, turned round or flattened. Steps' `clause` counts in this. */
  readonly placed: Rule;
  /** The top-level rule that is or holds `source`. */
  readonly root: Rule;
  readonly direction: 'forward' | 'backward';
  /** Names by number. Those that an outer rule binds come first. */
  readonly variables: readonly string[];
  /** In an instance of a nested rule, what the outer rule bound the first variables to. */
  readonly captured: readonly TermId[];
  /** In the order that gives the rule its meaning: a call sees the variables that earlier steps bind. */
  readonly body: readonly Step[];
  readonly head: readonly Step[];
  /** What its builtins may look for, and what they may add or take out. Variables stand for any term. */
  readonly reads: readonly Pattern[];
  readonly writes: readonly Pattern[];
  /** Whether it must not see a built-in rule set's private nodes. */
  readonly publicOnly: boolean;
  /** For the parts of a transitive rule that see only edges, and the one that extends paths. */
  readonly closure: 'edges' | 'paths' | undefined;
  /** Set on a part of a rule that only stores its partial matches for the rest to join with. */
  readonly isMemory: boolean;
}

/**
 * A nested rule. The outer rule concludes a private triple whose predicate names the template, and whose subject and
 * object hold the bindings. An instance is installed for as long as that triple holds.
 */
export interface Template {
  readonly predicate: TermId;
  readonly rules: readonly EncodedRule[];
  /** How many variables the outer rule binds. Beyond two, the object is a functor value that holds all but the first. */
  readonly arity: number;
}

export function atom(subject: Operand, predicate: Operand, object: Operand, clause = -1): Atom {
  return { kind: 'atom', terms: [subject, predicate, object], clause };
}

export function isAtom(step: Step): step is Atom {
  return step.kind === 'atom';
}

export function isCall(step: Step): step is Call {
  return step.kind === 'call';
}

export function operandsOf(step: Step): readonly Operand[] {
  return step.kind === 'atom' ? step.terms : step.args;
}

/** The variables that a step gives a value. */
export function boundBy(step: Step): Operand[] {
  return (step.kind === 'atom' ? step.terms : step.outputs.map((position) => step.args[position])).filter(isVariable);
}

export function binds(step: Step, variable: Operand): boolean {
  return step.kind === 'atom'
    ? step.terms.includes(variable)
    : step.outputs.some((position) => step.args[position] === variable);
}

export function isDestructive(rule: EncodedRule): boolean {
  return rule.head.some((step) => isCall(step) && step.builtin.destructive === true);
}

/** The rule with constants in place of its first variables. */
export function instantiate(rule: EncodedRule, captured: readonly TermId[]): EncodedRule {
  if (captured.length === 0) return rule;
  const fill = (operand: Operand): Operand =>
    operand < 0 && ~operand < captured.length ? captured[~operand] : operand;
  const fillStep = (step: Step): Step =>
    step.kind === 'atom'
      ? atom(fill(step.terms[0]), fill(step.terms[1]), fill(step.terms[2]), step.clause)
      : { ...step, args: step.args.map(fill) };
  return { ...rule, captured, body: rule.body.map(fillStep), head: rule.head.map(fillStep) };
}
