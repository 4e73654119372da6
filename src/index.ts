export { PonensError, type Diagnostic } from './terms/errors.js';
export { fromJsValue, type JsValue, toJsValue } from './terms/js-values.js';
export { blankNode, literal, namedNode, triple, variable } from './terms/term.js';
export * from './graph/index.js';
export { type QueryHandler, type Solution, solve } from './graph/join.js';
export * from './rules/index.js';
export * from './builtins/index.js';
export * from './reasoner/index.js';
export * from './explain/index.js';
