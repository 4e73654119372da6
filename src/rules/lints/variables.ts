import type { Diagnostic } from '../../terms/errors.js';
import { RB_NS } from '../../terms/namespaces.js';
import { clipped, narrow } from '../diagnostics.js';
import { type BodyClause, type HeadClause, type TriplePattern, nodesOf, variablesIn } from '../rule.js';
import { boundBy, outputsOf } from '../runnable.js';
import type { Signatures } from '../signature.js';
import { closest } from '../spelling.js';
import { type Scope, ownClauses, patternsIn, warning } from './scopes.js';

function occurrencesIn(clause: HeadClause): string[] {
  return clause.kind === 'rule'
    ? [...clause.body, ...clause.head].flatMap(occurrencesIn)
    : variablesIn(nodesOf(clause));
}

/** Variables that stand only once in their rule. A name that starts with `_` says that this is meant. */
export function loneVariables({ rule, outer, isBackward }: Scope, builtins: Signatures): Diagnostic[] {
  const counts = new Map<string, number>();
  for (const name of occurrencesIn(rule)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const found: Diagnostic[] = [];
  for (const clause of ownClauses(rule)) {
    if (isValidationSwitch(clause)) continue;
    for (const name of boundBy(clause, builtins)) {
      const span = (): BodyClause['span'] => narrow(clause.span, `?${name}`);
      if (name === '_' && counts.get(name)! > 1) {
        const message = '?_ is an ordinary variable, so all its uses in a rule must match the same term';
        found.push(
          warning(span(), { code: 'shared-wildcard', message, hint: 'give each a name of its own: ?_1, ?_2' }),
        );
        counts.set(name, 0);
      }
      if (counts.get(name) !== 1 || outer.has(name) || name.startsWith('_')) continue;
      const text = clipped(name);
      const similar = name.length > 2 ? closest(name, [...counts.keys(), ...outer]) : undefined;
      const guess = similar && `did you mean ?${similar}?`;
      if (rule.body.includes(clause)) {
        const hint = guess ?? `if any term will do, call it ?_${text}`;
        found.push(warning(span(), { code: 'unused-variable', message: `?${text} is used only once`, hint }));
      } else if (isBackward) {
        const message = `nothing in the body binds ?${text}, so the rule answers only questions that give its value`;
        found.push(warning(span(), { code: 'goal-bound-variable', message, hint: guess }));
      }
    }
  }
  return found;
}

/** Bodies whose patterns fall into groups that no variable links, so that every match of one pairs with every match of another. */
export function crossProducts({ rule, outer }: Scope, builtins: Signatures): Diagnostic[] {
  const parents = new Map<string, string>();
  const rootOf = (name: string): string => {
    let root = name;
    while (parents.has(root)) root = parents.get(root)!;
    if (root !== name) parents.set(name, root);
    return root;
  };
  const freeIn = (clause: BodyClause): string[] => variablesIn(nodesOf(clause)).filter((name) => !outer.has(name));
  const joinsByEqual =
    rule.direction === 'forward' &&
    [...rule.body, ...rule.head].every((clause) => clause.kind !== 'call' || builtins.get(clause.name)?.pure);
  for (const clause of rule.body) {
    // A test only discards pairs after they are made, but a computed or an equal value can be looked up.
    const isTest = clause.kind === 'call' && outputsOf(clause, builtins).length === 0;
    if (isTest && !(joinsByEqual && clause.name === 'equal')) continue;
    const [first, ...others] = freeIn(clause);
    for (const other of others) if (rootOf(other) !== rootOf(first)) parents.set(rootOf(other), rootOf(first));
  }

  const groups = new Map<string, TriplePattern>();
  const settings = new Set<string>();
  for (const pattern of patternsIn(rule.body)) {
    const [name] = freeIn(pattern);
    if (name === undefined) continue;
    if (!groups.has(rootOf(name))) groups.set(rootOf(name), pattern);
    if (isSetting(pattern, outer)) settings.add(rootOf(name));
  }
  const [, second] = [...groups].filter(([root]) => !settings.has(root));
  if (!second) return [];
  return [
    warning(second[1].span, {
      code: 'cross-product',
      message:
        'this pattern shares no variable with an earlier one, so each match of one is paired with every match of the other',
      hint: 'the work grows with the product of the two counts; is a variable misspelt, or a linking pattern missing?',
    }),
  ];
}

/** What is said of one named resource, such as a limit in a configuration, has few matches. */
function isSetting(pattern: TriplePattern, outer: ReadonlySet<string>): boolean {
  return pattern.subject.termType !== 'Variable' || outer.has(pattern.subject.value) || isValidationSwitch(pattern);
}

/** `(?v rb:validation on())`, with which every validation rule starts. */
function isValidationSwitch(clause: BodyClause): boolean {
  return (
    clause.kind === 'pattern' &&
    clause.predicate.termType === 'NamedNode' &&
    clause.predicate.value === `${RB_NS}validation`
  );
}
