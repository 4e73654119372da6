import type * as RDF from '@rdfjs/types';
import type { Builtin } from '../builtins/builtin.js';
import { functorValue } from '../terms/format.js';
import { FunctorValue } from '../terms/term.js';
import type { Call, Operand } from './encoded-rule.js';

/** The call that binds `value` to `name(parts...)`. It leaves `value` unbound if a part is. */
export function packCall(
  name: string,
  value: Operand,
  parts: readonly Operand[],
  clause: number,
  role?: 'build',
): Call {
  const builtin: Builtin = {
    name: `build ${name}`,
    arity: [1, Infinity],
    pure: true,
    body: (args) => {
      const terms = args.slice(1);
      if (!terms.includes(undefined)) args[0] = functorValue(name, terms as RDF.Term[]);
      return true;
    },
  };
  return { kind: 'call', builtin, args: [value, ...parts], outputs: [0], clause, role };
}

/** The call that passes if `value` is `name(parts...)`, and binds the parts. */
export function unpackCall(name: string, value: Operand, parts: readonly Operand[], clause: number): Call {
  const builtin: Builtin = {
    name: `match ${name}`,
    arity: [1, Infinity],
    pure: true,
    body: (args) => {
      const [functor] = args;
      if (!(functor instanceof FunctorValue) || functor.name !== name || functor.args.length !== args.length - 1)
        return false;
      functor.args.forEach((part, index) => (args[index + 1] = part));
      return true;
    },
  };
  const outputs = parts.map((_, index) => index + 1);
  return { kind: 'call', builtin, args: [value, ...parts], outputs, clause, role: 'unpack' };
}

/** The call that undoes a `packCall`. */
export function inverseOf({ builtin, args, clause }: Call): Call {
  return unpackCall(builtin.name.slice('build '.length), args[0], args.slice(1), clause);
}
