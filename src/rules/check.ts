import type { Diagnostic } from '../terms/errors.js';
import { mistakesIn } from './mistakes.js';
import type { Rule } from './rule.js';
import type { CheckMode } from './runnable.js';
import type { Signatures } from './signature.js';

export { whyUnrunnable } from './runnable.js';

export function checkRules(rules: Iterable<Rule>, options: { builtins: Signatures; mode?: CheckMode }): Diagnostic[] {
  return [...rules].flatMap((rule) => mistakesIn(rule, options.builtins, options.mode));
}
