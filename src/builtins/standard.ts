import { ARITHMETIC } from './arithmetic.js';
import { COMPARISONS } from './comparisons.js';
import { EFFECTS } from './effects.js';
import { LISTS } from './lists.js';
import { LOOKUPS } from './lookups.js';
import { NODE_MAKERS } from './nodes.js';
import { BuiltinRegistry } from './registry.js';
import { RULE_SET_BUILTINS } from './rule-set-support.js';
import { STRINGS } from './strings.js';
import { TERM_TESTS } from './term-tests.js';

/** Jena's builtins, and those that the built-in rule sets need. */
export const standardBuiltins: BuiltinRegistry = new BuiltinRegistry([
  ...TERM_TESTS,
  ...COMPARISONS,
  ...ARITHMETIC,
  ...STRINGS,
  ...NODE_MAKERS,
  ...LOOKUPS,
  ...LISTS,
  ...EFFECTS,
  ...RULE_SET_BUILTINS,
]);
