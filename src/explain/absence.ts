import type * as RDF from '@rdfjs/types';
import type { BuiltinResult } from '../reasoner/derivation-calls.js';
import type { BodyClause, Rule } from '../rules/rule.js';

/** The kinds of hints that name a likely mistake, the surest first. */
export const MISTAKES = [
  'skipped-rule',
  'backward-only',
  'ignored-construct',
  'namespace',
  'case',
  'datatype',
  'language',
  'whitespace',
  'unbound',
  'not-comparable',
  'spelling',
  'similar-head',
  'reversed',
  'removed',
  'hidden',
  'blocked',
] as const;

export type HintCode = (typeof MISTAKES)[number] | 'other-value' | 'other-result' | 'unknown-term' | 'equal-term';

/** Something noticed about a triple that is missing or a call that fails. */
export interface Hint {
  readonly code: HintCode;
  readonly message: string;
  /** The triple that nearly matches, or that is in the way. */
  readonly triple?: RDF.Quad;
}

/** One clause of a rule's body, with the values of one match. */
export interface ClauseResult {
  readonly clause: BodyClause;
  /** `untried` needs a value that a failed clause would have given. */
  readonly status: 'matched' | 'failed' | 'untried';
  /** For a pattern: the triple that it matched, or else what it looked for. */
  readonly pattern?: RDF.BaseQuad;
  /** For a builtin. */
  readonly call?: BuiltinResult;
}

/** One of the closest matches of a rule that could conclude a missing triple. */
export interface Attempt {
  readonly rule: Rule;
  /** For a nested rule, the rules around it, innermost first. Their clauses come first in `clauses`. */
  readonly generatedBy: readonly Rule[];
  readonly clauses: readonly ClauseResult[];
  /** The first clause that fails. There is none if the rule has fired, and its conclusion has been removed. */
  readonly failed: ClauseResult | undefined;
  /** What was noticed about that clause. */
  readonly hints: readonly Hint[];
  /** If that clause is a pattern, the attempts at what it looked for, as far as they were followed. */
  readonly because: Absence | undefined;
}

/** Why no rule concludes a triple, or any that matches a pattern. */
export interface Absence {
  readonly goal: RDF.BaseQuad;
  /** The most promising first. */
  readonly attempts: readonly Attempt[];
  /** How many more rules could conclude it, but are built in and don't come close. */
  readonly otherRules: number;
}

/** Lower for a hint that is more likely to name the real mistake, and `Infinity` for one that names none. */
export function doubt({ code }: Hint): number {
  const at = (MISTAKES as readonly string[]).indexOf(code);
  return at < 0 ? Infinity : at;
}

/** The hint that most likely names the mistake: the surest kind, and of those the first. */
export function likeliest(hints: readonly Hint[], attempts: readonly Attempt[] = []): Hint | undefined {
  const deeper = attempts.flatMap(({ hints, because }) => likeliest(hints, because?.attempts) ?? []);
  return [...hints, ...deeper].filter((hint) => doubt(hint) < Infinity).sort((a, b) => doubt(a) - doubt(b))[0];
}
