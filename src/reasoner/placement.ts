import type { BuiltinRegistry } from '../builtins/registry.js';
import type { Placement } from '../program/encoder.js';
import { diagnose } from '../rules/diagnostics.js';
import { type BodyClause, type HeadClause, clausesIn, type Rule, ruleLabel, type RuleNode } from '../rules/rule.js';
import { makesPrivateNodes, usesPrivateTerms } from '../rules/private-terms.js';
import { whyUnrunnable } from '../rules/runnable.js';
import type { Diagnostic } from '../terms/errors.js';
import type { Mode } from './options.js';

/** Which rules go to which engine, and what had to be left out. */
export interface Placed {
  readonly placements: readonly Placement[];
  readonly warnings: readonly Diagnostic[];
  /** Whether some rule could tell equal terms apart, so that each needs its own copy of every triple. */
  readonly tellsEqualsApart: boolean;
}

/** Turns each rule the way that the mode runs it. A built-in rule set means the same in every mode that can run it whole. */
export function place(all: readonly Rule[], mode: Mode, builtins: BuiltinRegistry): Placed {
  const warnings: Diagnostic[] = [];
  const rules = all.filter((rule) => {
    const obstacle = rule.ruleSet ? undefined : whyUnrunnable(rule, builtins, mode);
    if (obstacle) warnings.push(obstacle);
    return !obstacle;
  });
  const own = rules.filter((rule) => !rule.ruleSet);
  const insiders = (): boolean => own.some(usesPrivateTerms);
  const guarded = rules.some((rule) => rule.ruleSet && makesPrivateNodes(rule)) && !insiders();
  const promoted = mode === 'hybrid' ? wantedForward(rules, builtins) : new Set<Rule>();
  const ownBackward = promoted.size > 0 && own.some(hasBackwardParts);

  const versionsOf = (rule: Rule): Rule[] => {
    if (mode === 'materialize' || (rule.ruleSet && mode.startsWith('forward'))) return [allForward(rule)];
    if (mode.startsWith('forward')) return [withoutBackwardParts(rule, warnings)];
    if (mode === 'backward' && !rule.ruleSet) return flattened(rule, [], warnings);
    if (promoted.has(rule)) return ownBackward ? [allForward(rule), rule] : [allForward(rule)];
    for (const part of rule.ruleSet ? [] : backwardParts(rule)) warnOfActions(part, warnings);
    return [rule];
  };
  return {
    placements: rules.flatMap((source) =>
      versionsOf(source).map((rule) => ({ rule, source, publicOnly: guarded && !source.ruleSet })),
    ),
    warnings,
    tellsEqualsApart:
      own.some((rule) => rule.body.length > 0 && clausesIn(rule).some(({ kind }) => kind === 'call')) && !insiders(),
  };
}

function nestedIn(rule: Rule): Rule[] {
  return rule.head.filter((clause) => clause.kind === 'rule');
}

function backwardParts(rule: Rule): Rule[] {
  return rule.direction === 'backward' ? [rule] : nestedIn(rule).flatMap(backwardParts);
}

function hasBackwardParts({ direction, head }: Rule): boolean {
  return direction === 'backward' || head.some((clause) => clause.kind === 'rule' && hasBackwardParts(clause));
}

function forwardParts(rule: Rule): Rule[] {
  return rule.direction === 'forward' ? [rule, ...nestedIn(rule).flatMap(forwardParts)] : [];
}

function allForward(rule: Rule): Rule {
  if (!hasBackwardParts(rule)) return rule;
  return {
    ...rule,
    direction: 'forward',
    head: rule.head.map((clause) => (clause.kind === 'rule' ? allForward(clause) : clause)),
  };
}

function withoutBackwardParts(rule: Rule, warnings: Diagnostic[]): Rule {
  if (!hasBackwardParts(rule)) return rule;
  const head = rule.head.flatMap((clause): HeadClause[] => {
    if (clause.kind !== 'rule') return [clause];
    if (clause.direction === 'forward') return [withoutBackwardParts(clause, warnings)];
    const message = `forward mode ignores the backward rule in the head of ${ruleLabel(rule)}`;
    warnings.push(
      diagnose('warning', clause.span, { code: 'ignored-head', message, hint: 'use hybrid or materialize mode' }),
    );
    return [];
  });
  return { ...rule, direction: 'forward', head };
}

/** For backward mode. Facts and directives stay as they are; a nested rule gets the outer body in front of its own. */
function flattened(rule: Rule, outer: readonly BodyClause[], warnings: Diagnostic[]): Rule[] {
  const body = [...outer, ...rule.body];
  const head = rule.head.filter((clause) => clause.kind !== 'rule');
  const nested = nestedIn(rule).flatMap((inner) => flattened(inner, body, warnings));
  if (body.length === 0 && rule.direction === 'forward') return [{ ...rule, head }, ...nested];
  warnOfActions(rule, warnings);
  const asWritten = outer.length + nested.length === 0 && rule.direction === 'backward';
  return [asWritten ? rule : { ...rule, direction: 'backward', body, head }, ...nested];
}

function warnOfActions(rule: Rule, warnings: Diagnostic[]): void {
  for (const clause of rule.head) {
    if (clause.kind !== 'call' || clause.name === 'table' || clause.name === 'tableAll') continue;
    const message = `${ruleLabel(rule)} runs backward, where ${clause.name} in a head is ignored`;
    warnings.push(diagnose('warning', clause.span, { code: 'ignored-head', message, hint: 'run the rule forward' }));
  }
}

/** The built-in rules with backward parts whose conclusions the user's forward rules could use, going by predicates. */
function wantedForward(rules: readonly Rule[], builtins: BuiltinRegistry): Set<Rule> {
  const candidates = new Set(rules.filter((rule) => rule.ruleSet && hasBackwardParts(rule)));
  const promoted = new Set<Rule>();
  if (candidates.size === 0) return promoted;

  const keyOf = (node: RuleNode | undefined): string => (node?.termType === 'NamedNode' ? node.value : '');
  const wanted = new Set<string>();
  const want = (rule: Rule): void => {
    for (const clause of rule.body) {
      if (clause.kind === 'pattern') wanted.add(keyOf(clause.predicate));
      else
        for (const [, predicate] of builtins.get(clause.name)?.reads?.(clause.args) ?? []) wanted.add(keyOf(predicate));
    }
  };
  const supplies = (clause: HeadClause): boolean =>
    clause.kind === 'pattern' &&
    (wanted.has('') || wanted.has(keyOf(clause.predicate)) || (wanted.size > 0 && !keyOf(clause.predicate)));
  rules
    .filter((rule) => !rule.ruleSet)
    .flatMap(forwardParts)
    .forEach(want);
  for (let before = -1; before < promoted.size;) {
    before = promoted.size;
    for (const rule of candidates) {
      if (!backwardParts(rule).some(({ head }) => head.some(supplies))) continue;
      candidates.delete(rule);
      promoted.add(rule);
      backwardParts(rule).forEach(want);
    }
  }
  return promoted;
}
