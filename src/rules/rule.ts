import type * as RDF from '@rdfjs/types';
import type { Place } from '../terms/errors.js';

/** `name(args...)` in the object position of a pattern, or as an argument: a structured literal to match or build. */
export interface Functor {
  readonly termType: 'Functor';
  readonly name: string;
  readonly args: readonly RuleNode[];
}

/** A constant, a variable or a functor. */
export type RuleNode = RDF.Term | Functor;

/** Where a part of a rule stands in its file. Equality of rules ignores it. */
export interface Span extends Place {
  readonly length?: number;
  /** The text of the line. */
  readonly excerpt?: string;
}

export interface TriplePattern {
  readonly kind: 'pattern';
  readonly subject: RuleNode;
  readonly predicate: RuleNode;
  readonly object: RuleNode;
  readonly span?: Span;
}

export interface BuiltinCall {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly RuleNode[];
  readonly span?: Span;
}

export type BodyClause = TriplePattern | BuiltinCall;
/** A rule in a head is installed, with the outer rule's bindings filled in, for as long as the match holds. */
export type HeadClause = BodyClause | Rule;

export interface Rule {
  readonly kind: 'rule';
  readonly name?: string;
  /** `->` or `<-`. A nested forward rule is written with `=>`. */
  readonly direction: 'forward' | 'backward';
  readonly body: readonly BodyClause[];
  readonly head: readonly HeadClause[];
  readonly span?: Span;
  /** For a top-level rule that ships with Ponens, the innermost built-in rule set that brought it, such as `rdfs`. */
  readonly ruleSet?: string;
}

/** A pattern's subject, predicate and object, or a call's arguments. */
export function nodesOf(clause: BodyClause): readonly RuleNode[] {
  return clause.kind === 'pattern' ? [clause.subject, clause.predicate, clause.object] : clause.args;
}

/** Every clause of a rule and of the rules nested in it. */
export function clausesIn(rule: Rule): BodyClause[] {
  const clauses = rule.body.slice();
  for (const clause of rule.head) {
    if (clause.kind === 'rule') clauses.push(...clausesIn(clause));
    else clauses.push(clause);
  }
  return clauses;
}

/** The names of the variables in some nodes, inside functors too, in order and with repeats. */
export function variablesIn(nodes: readonly RuleNode[]): string[] {
  const names: string[] = [];
  for (const node of nodes) {
    if (node.termType === 'Variable') names.push(node.value);
    else if (node.termType === 'Functor') for (const name of variablesIn(node.args)) names.push(name);
  }
  return names;
}

/** How a message refers to a rule. */
export function ruleLabel(rule: Rule): string {
  if (rule.name) return `rule "${rule.name}"`;
  return rule.span?.line === undefined ? 'an unnamed rule' : `the rule on line ${rule.span.line}`;
}

export function pattern(subject: RuleNode, predicate: RuleNode, object: RuleNode, span?: Span): TriplePattern {
  return { kind: 'pattern', subject, predicate, object, span };
}
