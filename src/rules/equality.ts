import { termKey } from '../terms/format.js';
import { FunctorValue } from '../terms/term.js';
import { type HeadClause, type Rule, type RuleNode, nodesOf } from './rule.js';

/** A string that two rules share exactly when they have the same name, direction and clauses, wherever they were written. */
export function ruleKey(rule: Rule): string {
  const arrow = rule.direction === 'forward' ? '>' : '<';
  return `[${nameKey(rule.name ?? '')}${rule.body.map(clauseKey).join('')}${arrow}${rule.head.map(clauseKey).join('')}]`;
}

/** Whether two rules have the same name, direction and clauses. The names of variables count; places don't. */
export function sameRule(a: Rule, b: Rule): boolean {
  return a === b || ruleKey(a) === ruleKey(b);
}

function clauseKey(clause: HeadClause): string {
  if (clause.kind === 'rule') return ruleKey(clause);
  return `${clause.kind === 'call' ? nameKey(clause.name) : ''}(${nodesOf(clause).map(nodeKey).join(' ')})`;
}

function nodeKey(node: RuleNode): string {
  if (node.termType !== 'Functor' && !(node instanceof FunctorValue)) return termKey(node);
  return `${nameKey(node.name)}(${node.args.map(nodeKey).join(' ')})`;
}

function nameKey(name: string): string {
  return `${name.length}:${name}`;
}
