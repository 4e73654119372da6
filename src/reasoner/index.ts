export type { ReasonerProfile } from './capabilities.js';
export { type DescriptionOptions, reasonerFromDescription } from './description.js';
export { DIRECT } from './direct.js';
export { entails } from './entails.js';
export { externalReasoner } from './external.js';
export { InfGraph, type WatchPattern } from './inf-graph.js';
export type { Mode, PreprocessingHook, ReasonerOptions } from './options.js';
export { parseRules, type ParseRulesOptions } from './parse-rules.js';
export {
  createReasoner,
  REASONER_NAMES,
  type ReasonerDefinition,
  ReasonerRegistry,
  standardReasoners,
} from './registry.js';
export { GenericRuleReasoner } from './rule-reasoner.js';
export type { PrepareOptions, Progress } from './slices.js';
export type { IgnoredConstruct, Report, ValidityReport, ValidityReportJson } from './validation.js';
