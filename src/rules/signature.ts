import type { RuleNode } from './rule.js';

/** Subject, predicate and object, each a node of the call or a constant; undefined stands for any term. */
export type Footprint = readonly [RuleNode | undefined, RuleNode | undefined, RuleNode | undefined];

/** What static checks and planners know of a builtin. */
export interface BuiltinSignature {
  readonly name: string;
  /** The least and the greatest number of arguments; the greatest may be `Infinity`. */
  readonly arity: readonly [number, number];
  /** Present if it can stand in a body. */
  readonly body?: unknown;
  /** Present if it can stand in a head. */
  readonly head?: unknown;
  /** The positions that a call with so many arguments binds when it passes. */
  readonly outputs?: (argumentCount: number) => readonly number[];
  /** Whether an unbound argument means something to it, as to `unbound` and `noValue`, and is no mistake. */
  readonly takesUnbound?: boolean;
  /**
   * Whether its result depends on its arguments alone and it has no side effect. The engine then calls it as early
   * and as often as suits it. Any other builtin is called in the order written, and its result is remembered.
   */
  readonly pure?: boolean;
  /** Whether it calls `context.freshNode`, and so depends on the whole match. */
  readonly fresh?: boolean;
  /** The triples that a call may look for in the graph. It runs after the rules that could conclude them. */
  readonly reads?: (args: readonly RuleNode[]) => readonly Footprint[];
  /** The triples that a call in a head may add. */
  readonly writes?: (args: readonly RuleNode[]) => readonly Footprint[];
  /** Whether it takes triples out of the graph, as `remove` and `drop` do. */
  readonly destructive?: boolean;
}

/** Builtins by name. */
export interface Signatures {
  get(name: string): BuiltinSignature | undefined;
  names(): Iterable<string>;
}
