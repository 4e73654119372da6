import { Map as ImmutableMap } from 'immutable';
import type { Signatures } from '../rules/signature.js';
import { PonensError } from '../terms/errors.js';
import type { Builtin } from './builtin.js';

/** What the rule syntax can read as the name of a call. */
const CALLABLE_NAME = /^[^\s()[\],'"?<#@][^\s()[\],'"]*$/;

/** The builtins that rules may call, by name. A registry never changes: `with` and `without` make new ones. */
export class BuiltinRegistry implements Signatures, Iterable<Builtin> {
  readonly #byName: ImmutableMap<string, Builtin>;

  /** Of two builtins with one name, the later counts. */
  constructor(builtins: Iterable<Builtin> = []) {
    this.#byName = ImmutableMap(Array.from(builtins, (builtin) => [checked(builtin).name, builtin] as const));
  }

  get(name: string): Builtin | undefined {
    return this.#byName.get(name);
  }

  /** In alphabetical order. */
  names(): string[] {
    return [...this.#byName.keys()].sort();
  }

  /** This registry with more builtins, which replace any of the same names. */
  with(...builtins: readonly Builtin[]): BuiltinRegistry {
    return new BuiltinRegistry([...this, ...builtins]);
  }

  /** This registry without some builtins, for rules that should not `print` or `remove`, say. */
  without(...names: readonly string[]): BuiltinRegistry {
    return new BuiltinRegistry([...this].filter(({ name }) => !names.includes(name)));
  }

  [Symbol.iterator](): Iterator<Builtin> {
    return this.#byName.values();
  }
}

/** Builtins come from users' modules, which no compiler need have seen. */
function checked(builtin: Builtin): Builtin {
  const { name, arity, body, head }: Partial<Builtin> = builtin ?? {};
  const refuse = (message: string): PonensError =>
    new PonensError('bad-builtin', message, { hint: 'make builtins with defineTest, defineFunction or defineAction' });
  if (typeof builtin !== 'object' || typeof name !== 'string') throw refuse('a builtin must be an object with a name');
  if (!CALLABLE_NAME.test(name)) throw refuse(`a rule could not call a builtin named ${JSON.stringify(name)}`);
  if (!Array.isArray(arity) || !(arity[0] >= 0 && arity[0] <= arity[1])) {
    throw refuse(`the builtin "${name}" needs an arity: its least and its greatest number of arguments`);
  }
  if (typeof body !== 'function' && typeof head !== 'function') {
    throw refuse(`the builtin "${name}" needs a body or a head function`);
  }
  return builtin;
}
