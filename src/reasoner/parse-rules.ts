import { standardBuiltins } from '../builtins/standard.js';
import { type LoadOptions, loadRules } from '../rules/includes.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Signatures } from '../rules/signature.js';
import { PonensError } from '../terms/errors.js';

export interface ParseRulesOptions extends LoadOptions {
  /** The builtins that the rules may call; the standard ones by default. */
  readonly builtins?: Signatures;
}

/**
 * Reads rules in Jena's syntax.
 *
 *     parseRules('[(?a ex:parent ?b) -> (?b ex:child ?a)]', { prefixes: { ex: 'http://example.org/' } })
 *
 * Likely mistakes are in the result's `warnings`. If the text has errors, the `PonensError` has them all in its
 * `diagnostics`.
 */
export function parseRules(source: string, options: ParseRulesOptions = {}): RuleSet {
  if (typeof source !== 'string') {
    const hint = "for a file, use readRules from 'ponens/io'";
    throw new PonensError('bad-argument', 'parseRules takes the text of the rules as a string', { hint });
  }
  return loadRules(source, options.builtins ?? standardBuiltins, options);
}
