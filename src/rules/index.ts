export { formatDiagnostic } from './diagnostics.js';
export { sameRule } from './equality.js';
export type { RuleFile, RuleLoader } from './includes.js';
export { parsePattern } from './pattern.js';
export type { PrefixMap } from './prefixes.js';
export { printRule } from './print.js';
export { RuleSet } from './rule-set.js';
export type { BodyClause, BuiltinCall, Functor, HeadClause, Rule, RuleNode, Span, TriplePattern } from './rule.js';
