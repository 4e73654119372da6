import type { Builtin } from './builtin.js';

export const RULE_SET_BUILTINS: readonly Builtin[] = [];
