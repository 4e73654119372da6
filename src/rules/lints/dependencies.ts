import type { Diagnostic } from '../../terms/errors.js';
import { clipped } from '../diagnostics.js';
import { type BuiltinCall, type RuleNode, nodesOf, ruleLabel, variablesIn } from '../rule.js';
import { type CheckMode, boundBy } from '../runnable.js';
import type { Signatures } from '../signature.js';
import { channelsRead, channelsWritten } from './channels.js';
import { TermFlow, ruleFlow } from './flow.js';
import { type Scope, patternsIn, warning } from './scopes.js';

/** The pure builtins that can be fed their own results for ever. */
const NODE_MAKERS = ['makeSkolem', 'makeInstance', 'makeHidden'];
const VALUE_MAKERS = ['addOne', 'sum', 'difference', 'product', 'strConcat', 'uriConcat'];

/** Calls that make a new node, or a new value with no test to bound it, from terms that they may have made themselves. */
export function endlessRecursion(scopes: readonly Scope[], builtins: Signatures): Diagnostic[] {
  let flow: TermFlow | undefined;
  return scopes.flatMap((scope) => {
    const calls = scope.rule.body.filter((clause) => clause.kind === 'call');
    const isBounded = calls.some(({ name }) => !builtins.get(name)?.outputs);
    for (const call of calls) {
      const makesNode = builtins.get(call.name)?.fresh || NODE_MAKERS.includes(call.name);
      if (!makesNode && (isBounded || !VALUE_MAKERS.includes(call.name))) continue;
      flow ??= new TermFlow(scopes, builtins);
      if (!flow.feedsItself(call, scope)) continue;
      const made = boundBy(call, builtins);
      return warning(call.span, {
        code: makesNode ? 'fresh-node-recursion' : 'unbounded-recursion',
        message: `each ${makesNode ? 'node' : 'value'} that ${call.name} makes here can lead to another match of ${ruleLabel(scope.rule)}, which may never stop`,
        hint: makesNode
          ? 'keep the new node out of the triples that the body matches'
          : `bound it with a test, such as lessThan(?${clipped(made[0])}, 100)`,
      });
    }
    return [];
  });
}

/** Calls such as `noValue` that look for triples which follow from their own rule's conclusion. */
export function orderDependentNegation(scopes: readonly Scope[], builtins: Signatures): Diagnostic[] {
  let flow: ReturnType<typeof ruleFlow> | undefined;
  return scopes.flatMap((scope) =>
    scope.rule.body.flatMap((call) => {
      if (scope.isBackward || call.kind !== 'call' || !builtins.get(call.name)?.reads) return [];
      flow ??= ruleFlow(scopes, builtins);
      const cycle = flow.cycleOf(scope);
      if (flow.cycleOf(call) !== cycle) return [];
      const partner = cycle.find(
        (vertex): vertex is Scope => typeof vertex === 'object' && 'rule' in vertex && vertex !== scope,
      );
      if (call.name === 'noValue' && isHarmlessGuard(call, scope, builtins, partner === undefined)) return [];
      const through = partner ? `, through ${ruleLabel(partner.rule)}` : '';
      return warning(call.span, {
        code: 'order-dependent-negation',
        message: `${call.name} looks for triples that can follow from ${ruleLabel(scope.rule)} itself${through}, so the result depends on which match fires first`,
        hint: 'such rules fire one match at a time, in the order written; to be rid of the order, conclude another property than the one tested',
      });
    }),
  );
}

/**
 * Whether a `noValue` only keeps its rule from repeating itself. It does if it tests the very triple that the rule concludes.
 * It also does if no other rule is involved and all the matches that it lets compete conclude the same, but for new nodes.
 */
function isHarmlessGuard(guard: BuiltinCall, { rule, outer }: Scope, builtins: Signatures, isAlone: boolean): boolean {
  const matched = new Set(variablesIn(patternsIn(rule.body).flatMap(nodesOf)));
  const computed = new Set(rule.body.flatMap((clause) => boundBy(clause, builtins)));
  const isOpen = (node: RuleNode | undefined): boolean =>
    node === undefined || (node.termType === 'Variable' && !computed.has(node.value) && !outer.has(node.value));
  const isSame = (a: RuleNode, b: RuleNode): boolean =>
    a.termType !== 'Functor' && b.termType !== 'Functor' && a.equals(b);
  const heads = patternsIn(rule.head);
  const guarded = heads.some((pattern) =>
    nodesOf(pattern).every((node, i) => isOpen(guard.args[i]) || isSame(node, guard.args[i])),
  );
  if (!guarded) return false;
  if (rule.head.length === 1 && ![0, 1, 2].some((i) => isOpen(guard.args[i]))) return true;
  const tested = variablesIn(guard.args);
  const inputs = [
    ...heads,
    ...rule.body.filter((clause) => clause.kind === 'call' && boundBy(clause, builtins).length > 0),
  ];
  return isAlone && variablesIn(inputs.flatMap(nodesOf)).every((name) => tested.includes(name) || !matched.has(name));
}

/** In hybrid mode: clauses of forward rules that look for what a backward rule concludes, and so will miss it. */
export function hiddenConclusions(scopes: readonly Scope[], builtins: Signatures): Diagnostic[] {
  const suppliers = new Map<string, Scope>();
  for (const scope of scopes) {
    if (!scope.isBackward) continue;
    for (const channel of patternsIn(scope.rule.head).flatMap((pattern) => channelsWritten(pattern, builtins))) {
      if (!suppliers.has(channel)) suppliers.set(channel, scope);
    }
  }
  if (suppliers.size === 0) return [];
  return scopes.flatMap(({ rule, isBackward }) =>
    (isBackward ? [] : rule.body).flatMap((clause) => {
      const supplier = channelsRead(clause, builtins)
        .map((channel) => suppliers.get(channel))
        .find(Boolean);
      if (!supplier) return [];
      return warning(clause.span, {
        code: 'forward-needs-backward',
        message: `${ruleLabel(rule)} runs forward, and won't see the triples that ${ruleLabel(supplier.rule)} concludes backward`,
        hint: 'write both rules in the same direction, or use the mode "materialize"',
      });
    }),
  );
}

/** The parts of heads that a mode has no use for: calls in a backward rule, and backward rules in forward mode. */
export function ignoredHeads({ rule, parent, isBackward }: Scope, mode: CheckMode): Diagnostic[] {
  if (!isBackward) return [];
  const code = 'ignored-head';
  if (parent && mode.startsWith('forward')) {
    const message = 'forward mode ignores a backward rule in a head';
    return [warning(rule.span, { code, message, hint: 'use the mode "hybrid" or "materialize"' })];
  }
  return rule.head.flatMap((clause) => {
    if (clause.kind !== 'call' || clause.name === 'table' || clause.name === 'tableAll') return [];
    const message = `${ruleLabel(rule)} runs backward, where ${clause.name} in a head is ignored`;
    return warning(clause.span, { code, message, hint: 'run the rule forward' });
  });
}
