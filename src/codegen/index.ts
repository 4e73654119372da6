export type { Literal } from '@rdfjs/types';
export { generateClasses, type GenerateOptions } from './generator/generate.js';
export type { DatabaseOptions } from './runtime/binding.js';
export type { LiteralValue } from './runtime/codec.js';
export {
  ConstraintError,
  type InitialValues,
  ObjectDatabase,
  type ResourceName,
  type SaveOptions,
} from './runtime/database.js';
export { Entity, type EntityClass } from './runtime/entity.js';
export { Schema } from './runtime/schema.js';
export type { Values } from './runtime/values.js';
