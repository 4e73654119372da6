export type { ChangeListener, GraphChange } from './changes.js';
export { type Capabilities, Graph } from './graph.js';
export { isomorphic } from './isomorphism.js';
export type { TermPattern } from './matches.js';
export { MemoryGraph } from './memory-graph.js';
export { Delta, Difference, Intersection, ReadOnlyGraph } from './operators.js';
export { MultiUnion, Union } from './unions.js';
