import type * as RDF from '@rdfjs/types';
import { type EncodedRule, isAtom } from '../program/encoded-rule.js';
import type { Rule } from '../rules/rule.js';
import { ANY } from '../terms/ids.js';
import { type BuiltinResult, replay } from './derivation-calls.js';
import type { Evidence } from './derivation-evidence.js';
import type { Fact, Way } from './derivation-steps.js';

/** A rule, and what its body matched. */
export interface RuleMatch {
  readonly rule: Rule;
  /** By the variables' names, without the `?`. */
  readonly bindings: ReadonlyMap<string, RDF.Term>;
  /** One triple for each pattern of the body, in the order written. */
  readonly matches: readonly RDF.Quad[];
  /** One for each builtin in the body, in the order written. */
  readonly calls: readonly BuiltinResult[];
  /** For a nested rule, the match of the rule that made it. */
  readonly generatedBy?: RuleMatch;
}

/** A match with its clauses by their positions in the body. */
interface Level {
  readonly rule: Rule;
  readonly bindings: Map<string, RDF.Term>;
  readonly facts: Map<number, Fact>;
  readonly calls: Map<number, BuiltinResult>;
}

/**
 * A rule's step in its author's terms, with the facts that it and the rules that made it matched, outermost first.
 * The triple that installs a nested rule must have its best way.
 */
export function describeMatch(evidence: Evidence, way: Way): { match: RuleMatch; facts: Fact[] } {
  const levels = levelsOf(evidence, way);
  const inOrder = <T>(clauses: Map<number, T>): T[] => [...clauses].sort(([a], [b]) => a - b).map(([, item]) => item);
  let match: RuleMatch | undefined;
  for (const { rule, bindings, facts, calls } of levels) {
    const matches = inOrder(facts).map(({ ids }) => evidence.dictionary.triple(...ids));
    match = { rule, bindings, matches, calls: inOrder(calls), ...(match && { generatedBy: match }) };
  }
  return { match: match!, facts: levels.flatMap(({ facts }) => inOrder(facts)) };
}

function levelsOf(evidence: Evidence, way: Way): Level[] {
  const rule = way.rule!;
  const installer = evidence.index.templateOf(rule) && way.premises[0];
  const premises = way.premises.slice(installer ? 1 : 0);
  const triples = premises.map(({ ids }) => ids);
  const { values, calls } = replay(evidence, rule, way.values!, triples);
  const bindings = new Map<string, RDF.Term>();
  rule.variables.forEach((name, at) => {
    if (!name.includes(' ') && values[at] !== ANY) bindings.set(name, evidence.dictionary.term(values[at]));
  });
  const facts = new Map(rule.body.filter(isAtom).map(({ clause }, at) => [clause, premises[at]]));

  const outer = installer?.best ? levelsOf(evidence, installer.best) : [];
  const guards = outer[outer.length - 1];
  // A transitive rule with guards runs as a rule that installs a bare one.
  if (guards?.rule === rule.source) {
    for (const [name, term] of bindings) guards.bindings.set(name, term);
    for (const [clause, fact] of facts) guards.facts.set(clause, fact);
    return outer;
  }
  let start = 0;
  const levels = nestingOf(rule).map((written): Level => {
    const [from, to] = [start, (start += written.body.length)];
    const own = <T>(clauses: Map<number, T>): Map<number, T> =>
      new Map([...clauses].filter(([clause]) => clause >= from && clause < to));
    return { rule: written, bindings, facts: own(facts), calls: own(calls) };
  });
  return [...outer, ...levels];
}

/** The rules whose bodies, end to end, are this one's. There are several where backward mode has flattened a nested rule. */
export function nestingOf({ source, placed }: EncodedRule): Rule[] {
  const search = (rule: Rule): Rule[] | undefined => {
    if (placed.head.some((clause) => clause.kind === 'pattern' && rule.head.includes(clause))) return [rule];
    const inner = rule.head.flatMap((clause) => (clause.kind === 'rule' ? (search(clause) ?? []) : []));
    return inner.length > 0 ? [rule, ...inner] : undefined;
  };
  return search(source) ?? [source];
}
