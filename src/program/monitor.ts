import type { TermId } from '../terms/ids.js';
import type { EncodedRule } from './encoded-rule.js';

/** Hears what the engines do. Without one they pay for a single test. */
export interface Monitor {
  /** A rule's body matched. `bindings` has a term, or `ANY`, for each of its variables. */
  matched(rule: EncodedRule, bindings: readonly TermId[]): void;
  /** Follows `matched`, once for each triple in the head. */
  concluded(rule: EncodedRule, subject: TermId, predicate: TermId, object: TermId, isNew: boolean): void;
  /** A triple left the forward engine's table. */
  retracted(subject: TermId, predicate: TermId, object: TermId): void;
  /** An instance of a nested rule came or went. */
  installed(rule: EncodedRule, present: boolean): void;
  /** The backward engine took up a goal. */
  goal(subject: TermId, predicate: TermId, object: TermId): void;
  /** If present when the engines start, rules share no work, and this hears what each one's share took. */
  spent?(rule: EncodedRule, milliseconds: number): void;
}
