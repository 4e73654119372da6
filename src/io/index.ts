export type { Input } from './bytes.js';
export type { ParseOptions } from './document.js';
export { formatOfMediaType, formatOfPath, mediaTypeOf, type OutputFormat, type RdfFormat } from './formats.js';
export { parseRdf } from './parse.js';
export { readGraph, type ReadOptions, readQuads } from './read.js';
export { readRules, type RuleOptions } from './read-rules.js';
export { readText, type TextOptions } from './text.js';
export { type WriteOptions, writeRdf, writeRdfChunks } from './write.js';
