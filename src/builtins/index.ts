export type { Arguments, BodyContext, Builtin, HeadContext } from './builtin.js';
export {
  type ArgumentType,
  type ArgumentTypes,
  type ArgumentValues,
  defineAction,
  defineFunction,
  defineTest,
  type FunctionOptions,
  type TestOptions,
} from './define.js';
export { BuiltinRegistry } from './registry.js';
export { standardBuiltins } from './standard.js';
