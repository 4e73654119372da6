import { PRIVATE_NS } from '../terms/namespaces.js';
import { clausesIn, nodesOf, type Rule, type RuleNode } from './rule.js';

export function makesPrivateNodes(rule: Rule): boolean {
  return clausesIn(rule).some((clause) => clause.kind === 'call' && clause.name === 'makeHidden');
}

/** A rule that does is part of a copy of a built-in set, or written like one. */
export function usesPrivateTerms(rule: Rule): boolean {
  const isPrivate = (node: RuleNode): boolean => node.termType === 'NamedNode' && node.value.startsWith(PRIVATE_NS);
  return makesPrivateNodes(rule) || clausesIn(rule).some((clause) => nodesOf(clause).some(isPrivate));
}
