import type * as RDF from '@rdfjs/types';
import type { Arguments, Builtin } from './builtin.js';

/** The `outputs` of a builtin that binds its last argument. */
export const lastArgument = (count: number): readonly number[] => [count - 1];

/** The `outputs` of a builtin that binds every argument from this position on. */
export function argumentsFrom(first: number): (count: number) => readonly number[] {
  return (count) => Array.from({ length: Math.max(0, count - first) }, (_, i) => first + i);
}

export function pureTest(name: string, count: number, body: (args: Arguments) => boolean): Builtin {
  return { name, arity: [count, count], pure: true, body };
}

/** A builtin that binds its last argument to what `compute` makes of the others, and fails if that is nothing. */
export function pureFunction(
  name: string,
  arity: Builtin['arity'],
  compute: (args: Arguments) => RDF.Term | undefined,
): Builtin {
  const body = (args: Arguments): boolean => (args[args.length - 1] = compute(args)) !== undefined;
  return { name, arity, pure: true, outputs: lastArgument, body };
}
