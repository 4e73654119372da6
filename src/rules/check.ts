import { type Diagnostic, formatPlace } from '../terms/errors.js';
import { byPosition } from './diagnostics.js';
import { endlessRecursion, hiddenConclusions, ignoredHeads, orderDependentNegation } from './lints/dependencies.js';
import { scopesOf } from './lints/scopes.js';
import { crossProducts, loneVariables } from './lints/variables.js';
import { unknownTerms } from './lints/vocabulary.js';
import { mistakesIn } from './mistakes.js';
import { usesPrivateTerms } from './private-terms.js';
import { RuleSet } from './rule-set.js';
import type { Rule } from './rule.js';
import { type CheckMode, whyUnrunnable } from './runnable.js';
import type { Signatures } from './signature.js';

export { whyUnrunnable };

export interface CheckOptions {
  readonly builtins: Signatures;
  /** The mode that the rules are meant for; `hybrid` by default. */
  readonly mode?: CheckMode;
}

/**
 * All that can be said against some rules without running them, by file and line: the warnings that reading them gave,
 * why any can't run, and the lints, which point at rules that are valid and may be slow, endless or not what was meant.
 * Built-in rule sets are left alone.
 */
export function checkRules(rules: Iterable<Rule>, { builtins, mode = 'hybrid' }: CheckOptions): Diagnostic[] {
  const own = [...rules].filter(({ ruleSet }) => ruleSet === undefined);
  const runnable = own.filter((rule) => !whyUnrunnable(rule, builtins, mode));
  const scopes = runnable.flatMap((rule) => scopesOf(rule, builtins, mode));
  // The parser judged the rules for hybrid mode. What it said of them is found again below, for this mode.
  const judged = new Set(own.flatMap((rule) => mistakesIn(rule, builtins)).map(keyOf));
  return inOrder([
    ...(rules instanceof RuleSet ? rules.warnings.filter((warning) => !judged.has(keyOf(warning))) : []),
    ...own.flatMap((rule) => mistakesIn(rule, builtins, mode)),
    ...scopes.flatMap((scope) => [
      ...loneVariables(scope, builtins),
      ...crossProducts(scope, builtins),
      ...unknownTerms(scope),
      ...ignoredHeads(scope, mode),
    ]),
    // These three go by which rules can feed which, and know nothing of private predicates.
    ...(own.some(usesPrivateTerms)
      ? []
      : [
          ...endlessRecursion(scopes, builtins),
          ...orderDependentNegation(scopes, builtins),
          ...(mode === 'hybrid' ? hiddenConclusions(scopes, builtins) : []),
        ]),
  ]);
}

function keyOf(diagnostic: Diagnostic): string {
  return `${formatPlace(diagnostic)} ${diagnostic.code}`;
}

function inOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const files = new Map([...new Set(diagnostics.map(({ file }) => file))].map((file, rank) => [file, rank]));
  return diagnostics.sort((a, b) => files.get(a.file)! - files.get(b.file)! || byPosition(a, b));
}
