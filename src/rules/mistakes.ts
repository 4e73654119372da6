import type { Diagnostic } from '../terms/errors.js';
import type { Rule } from './rule.js';
import { type CheckMode, obstaclesTo } from './runnable.js';
import type { Signatures } from './signature.js';

export function mistakesIn(rule: Rule, builtins: Signatures, mode: CheckMode = 'hybrid'): Diagnostic[] {
  return obstaclesTo(rule, builtins, mode);
}
