import { Clause } from '../lp/clause-index.js';
import { ClausePlan } from '../lp/clause-plan.js';
import { type EncodedRule, instantiate, isAtom, type Step } from '../program/encoded-rule.js';
import type { Plan } from '../program/plan.js';
import type { Estimator } from '../program/planner.js';
import { transitiveShape } from '../program/transitive.js';
import { isWritten } from '../reasoner/derivation-calls.js';
import type { Reasoning } from '../reasoner/reasoning.js';
import { ActiveRule } from '../rete/active-rule.js';
import { nodesOf, type RuleNode } from '../rules/rule.js';
import type { Names } from './names.js';

/** Goals with the predicate and one or both ends given, and with the predicate alone. Bit n is position n. */
const SHAPES = [0b111, 0b011, 0b110, 0b010];

/**
 * A rule's join orders as the engines' planners choose them, for the counts that the graph has now.
 * @param sample For a nested rule, an instance to plan for.
 */
export function plansOf(reasoning: Reasoning, rule: EncodedRule, sample: EncodedRule, names: Names): string[] {
  const { dictionary, table, solver } = reasoning;
  const planned = instantiate(rule, sample.captured);
  const node = (part: RuleNode): string =>
    part.termType === 'Functor' ? `${part.name}(${part.args.map(node).join(', ')})` : names.term(part);
  const text = ({ clause: at }: Step): string => {
    if (at < 0) return 'stored matches';
    const clause = rule.placed.body[at];
    const parts = nodesOf(clause).map(node);
    return clause.kind === 'call' ? `${clause.name}(${parts.join(', ')})` : `(${parts.join(' ')})`;
  };
  const isShown = (step: Step): boolean => isAtom(step) || isWritten(step);
  const stepsOf = ({ steps }: Plan): Step[] => steps.map((step) => (step.kind === 'match' ? step.atom : step.call));
  const chain = (steps: readonly Step[]): string => steps.filter(isShown).map(text).join(' → ');
  if (!planned.body.some(isAtom)) return [];

  if (rule.direction === 'backward') {
    const clause = new Clause(planned, dictionary);
    const estimate: Estimator = (...pattern) => solver.estimate(...pattern);
    const head = nodesOf(rule.placed.head[rule.head[0].clause] as Parameters<typeof nodesOf>[0]);
    const lines = SHAPES.map((shape) => {
      const given = head.filter((part, at) => shape & (1 << at) && part.termType === 'Variable').map(node);
      const { plan } = new ClausePlan(clause, shape, dictionary, estimate);
      return `given ${[...new Set(given)].join(', ') || 'nothing'}: ${chain(stepsOf(plan))}`;
    });
    return [...new Set(lines)];
  }

  const parts = reasoning.forward.installed.parts.of(planned, dictionary);
  if (parts.some(({ closure }) => closure === 'paths')) {
    const { first, second } = transitiveShape(planned)!;
    return [`transitive closure: each path ${text(second)} is extended by one edge ${text(first)}`];
  }
  return parts.flatMap((part) => {
    const active = new ActiveRule(part);
    return active.atoms.map((trigger) => {
      const joined = stepsOf(active.plan(dictionary, (...pattern) => table.estimate(...pattern), trigger));
      const later = part.body.filter((step) => !joined.includes(step) && isShown(step));
      const stores = part.closure ? ' → store, unless it is a path' : ' → store';
      const ending = part.isMemory ? stores : later.length > 0 ? `, then in its turn ${chain(later)}` : '';
      return `on ${chain(joined)}${ending}`;
    });
  });
}
