export { PonensError, type Diagnostic } from './terms/errors.js';
export { blankNode, literal, namedNode, triple, variable } from './terms/term.js';
export type { ChangeListener, GraphChange } from './graph/changes.js';
export { Graph } from './graph/graph.js';
export type { TermPattern } from './graph/matches.js';
export { MemoryGraph } from './graph/memory-graph.js';
