import type { Diagnostic } from '../../terms/errors.js';
import { type Finding, diagnose } from '../diagnostics.js';
import type { BodyClause, Rule, Span, TriplePattern } from '../rule.js';
import { type CheckMode, boundBy, runsBackward } from '../runnable.js';
import type { Signatures } from '../signature.js';

/** A rule, top-level or nested, with what it takes from the rules around it. */
export interface Scope {
  readonly rule: Rule;
  readonly parent?: Scope;
  /** The variables that the enclosing rules bind. Here they are constants. */
  readonly outer: ReadonlySet<string>;
  readonly isBackward: boolean;
}

/** A rule and all that are nested in it, outer ones first. */
export function scopesOf(rule: Rule, builtins: Signatures, mode: CheckMode, parent?: Scope): Scope[] {
  const inherited = parent ? [...parent.outer, ...parent.rule.body.flatMap((clause) => boundBy(clause, builtins))] : [];
  const isBackward = parent ? rule.direction === 'backward' && mode !== 'materialize' : runsBackward(rule, mode);
  const scope = { rule, parent, outer: new Set(inherited), isBackward };
  return [
    scope,
    ...rule.head.flatMap((clause) => (clause.kind === 'rule' ? scopesOf(clause, builtins, mode, scope) : [])),
  ];
}

/** The clauses of a rule's body and head, without the nested rules. */
export function ownClauses({ body, head }: Rule): BodyClause[] {
  return [...body, ...head.filter((clause) => clause.kind !== 'rule')];
}

export function patternsIn(clauses: Rule['head']): TriplePattern[] {
  return clauses.filter((clause) => clause.kind === 'pattern');
}

export function warning(span: Span | undefined, finding: Finding): Diagnostic {
  return diagnose('warning', span, finding);
}
