// What the page and the worker say to each other. Terms, triples and rules cross as text for people.
import type { Diagnostic } from '../src/index.js';
import type { Place } from '../src/terms/errors.js';
import type { Workspace } from './workspace.js';

export type { Place };

/** The calls that the worker answers, one at a time. All but `run` are about the last run that succeeded. */
export interface Operations {
  run(workspace: Workspace): Promise<Outcome>;
  list(query: ListQuery, start: number, end: number): Listing;
  turtle(query: ListQuery): Promise<Blob>;
  /** Undefined if the triple doesn't hold. */
  proof(triple: string): ProofView | undefined;
  whyNot(question: string): WhyNotView;
  validate(): ValidationView;
  profile(): ProfileView;
}

export interface Call {
  readonly id: number;
  readonly name: keyof Operations;
  readonly args: unknown[];
}

/** What the worker says during a run: what reading the files found, and then how many triples it has inferred. */
export type News = { diagnostics: readonly Diagnostic[] } | { progress: number };

export type Reply = { id: number; result: unknown } | { id: number; error: string } | News;

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** The lines that `print` gave, and how many more there were. */
  readonly output: { readonly lines: readonly string[]; readonly omitted: number };
  /** Missing if the run failed. */
  readonly summary?: Summary;
  /** Whether the worker has results, from this run or an earlier one. */
  readonly hasResults: boolean;
}

export interface Summary {
  readonly asserted: number;
  readonly inferred: number;
  readonly milliseconds: number;
  /** Builtins and prefixed names, for completion. */
  readonly vocabulary: readonly string[];
}

export type Scope = 'inferred' | 'asserted' | 'all';

export interface ListQuery {
  /** Words to look for, or a triple pattern. */
  readonly filter: string;
  readonly scope: Scope;
  readonly withTrivial: boolean;
}

export interface Row {
  readonly triple: string;
  readonly terms: readonly string[];
  readonly isAsserted: boolean;
}

export interface Listing {
  /** How many triples pass the query, and how many are in its scope. */
  readonly count: number;
  readonly total: number;
  /** How many of those that pass the filter are trivial. */
  readonly trivial: number;
  /** Why the filter can't be read. */
  readonly problem?: string;
  readonly start: number;
  readonly rows: readonly Row[];
}

export interface RuleView {
  readonly name: string;
  readonly text: string;
  readonly place: Place;
  /** The built-in rule set that it belongs to. */
  readonly ruleSet?: string;
}

export interface MatchView {
  readonly rule: RuleView;
  readonly bindings: readonly (readonly [string, string])[];
}

export interface ProofNode {
  readonly kind: 'inferred' | 'given' | 'builtin' | 'absent' | 'omitted';
  /** A triple, or a builtin's call. */
  readonly text: string;
  /** For a validation report, its description, which is shown in place of the triple. */
  caption?: string;
  /** A few words on why it holds. */
  readonly reason: string;
  /** The rule's match, then those of the rules that generated it. */
  readonly matches: readonly MatchView[];
  /** Indexes of nodes. */
  readonly premises: number[];
  /** Set if it has premises that were left out. Ask for its own proof to see them. */
  isCut?: boolean;
}

export interface ProofView {
  /** The conclusion first. */
  readonly nodes: readonly ProofNode[];
  readonly text: string;
}

export interface ValidationView {
  readonly errors: number;
  readonly warnings: number;
  /** The first ones, errors before warnings. */
  readonly reports: readonly {
    readonly severity: 'error' | 'warning';
    readonly kind: string;
    readonly description: string;
    readonly nodes: readonly string[];
    /** The triple whose proof explains it. */
    readonly violation: string;
  }[];
  readonly notes: readonly string[];
  /** Whether any rule in force can report a violation. */
  readonly hasChecks: boolean;
}

export interface AttemptView {
  readonly rule: RuleView;
  readonly clauses: readonly {
    readonly status: 'matched' | 'failed' | 'untried';
    readonly text: string;
    readonly verdict: string;
    /** On the first clause that fails: what was noticed, and the rules that could have supplied it. */
    readonly hints: readonly string[];
    readonly attempts: readonly AttemptView[];
  }[];
  /** What was noticed, if no clause fails. */
  readonly hints: readonly string[];
}

export type WhyNotView =
  | { readonly kind: 'unreadable'; readonly problem: string }
  | { readonly kind: 'holds'; readonly goal: string; readonly example: string }
  | {
      readonly kind: 'absent';
      readonly goal: string;
      readonly cause?: string;
      readonly hints: readonly string[];
      readonly attempts: readonly AttemptView[];
      /** What is to be said of the rules that are not among the attempts. */
      readonly rest?: string;
    };

export interface ProfileRow {
  readonly rule: RuleView;
  readonly isBackward: boolean;
  readonly matches: number;
  readonly added: number;
  readonly duplicates: number;
  readonly milliseconds: number;
  readonly plans: readonly string[];
}

export interface ProfileView {
  /** The slowest first, and last the user's rules that never fired. */
  readonly rows: readonly ProfileRow[];
  /** How many built-in rules never fired, and how many rules are left out for being quick. */
  readonly idleBuiltIn: number;
  readonly omitted: number;
}
