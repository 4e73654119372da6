import type * as RDF from '@rdfjs/types';
import { PonensError } from '../terms/errors.js';
import { asJsValue, fromJsValue, type JsTypes, type JsValue, tryJsValue } from '../terms/js-values.js';
import type { Arguments, Builtin } from './builtin.js';
import { lastArgument } from './shapes.js';

/** What an argument can be declared as, and what the function then receives. */
export interface ArgumentTypes extends JsTypes {
  term: RDF.Term;
  iri: RDF.NamedNode;
  /** An IRI or a blank node. */
  resource: RDF.NamedNode | RDF.BlankNode;
  literal: RDF.Literal;
}

export type ArgumentType = keyof ArgumentTypes;
export type ArgumentValues<Types extends readonly ArgumentType[]> = {
  -readonly [I in keyof Types]: ArgumentTypes[Types[I]];
};

export interface TestOptions {
  /**
   * Promises that the result depends on the arguments alone and that a call has no side effect. The engine may then
   * call it as early and as often as suits it, and need not remember its results.
   */
  readonly pure?: boolean;
}

export interface FunctionOptions extends TestOptions {
  /** The datatype of the literals made of JavaScript values. By default it follows from each value. */
  readonly datatype?: RDF.NamedNode;
}

const TERM_TYPES: Record<Exclude<ArgumentType, keyof JsTypes>, readonly string[]> = {
  term: ['NamedNode', 'BlankNode', 'Literal', 'Quad'],
  iri: ['NamedNode'],
  resource: ['NamedNode', 'BlankNode'],
  literal: ['Literal'],
};
const TYPE_NAMES: readonly string[] = [
  'string',
  'number',
  'integer',
  'bigint',
  'boolean',
  'date',
  ...Object.keys(TERM_TYPES),
];

/**
 * A test for rule bodies. It fails, without a call, if an argument is not of its declared type.
 *
 * @example defineTest('isEven', ['integer'], (n) => n % 2 === 0, { pure: true })
 */
export function defineTest<const Types extends readonly ArgumentType[]>(
  name: string,
  types: Types,
  test: (...args: ArgumentValues<Types>) => boolean,
  { pure = false }: TestOptions = {},
): Builtin {
  checkDefinition(name, types, test);
  return {
    name,
    arity: [types.length, types.length],
    pure,
    body(args) {
      const values = convert(args, types, tryJsValue);
      return !values.includes(undefined) && Boolean(synchronous(name, test(...(values as ArgumentValues<Types>))));
    },
  };
}

/**
 * A function for rule bodies. A call has one more argument than `types`, which is bound to the result.
 * It fails if an argument is not of its declared type, or if the result is undefined or null.
 *
 * @example defineFunction('upperCase', ['string'], (text) => text.toUpperCase(), { pure: true })
 */
export function defineFunction<const Types extends readonly ArgumentType[]>(
  name: string,
  types: Types,
  compute: (...args: ArgumentValues<Types>) => JsValue | RDF.Term | undefined | null,
  { pure = false, datatype }: FunctionOptions = {},
): Builtin {
  checkDefinition(name, types, compute);
  return {
    name,
    arity: [types.length + 1, types.length + 1],
    pure,
    outputs: lastArgument,
    body(args) {
      const values = convert(args, types, tryJsValue);
      if (values.includes(undefined)) return false;
      const result = synchronous(name, compute(...(values as ArgumentValues<Types>)));
      if (result == null) return false;
      args[types.length] = typeof result === 'object' && 'termType' in result ? result : fromJsValue(result, datatype);
      return true;
    },
  };
}

/**
 * An action for rule heads. It runs once for each match, after the change that made the match is committed, and never
 * for a change that is rolled back. An argument that is not of its declared type is an error, so that no call is lost
 * in silence.
 *
 * @example defineAction('notify', ['iri', 'string'], (who, text) => outbox.push({ to: who.value, text }))
 */
export function defineAction<const Types extends readonly ArgumentType[]>(
  name: string,
  types: Types,
  action: (...args: ArgumentValues<Types>) => unknown,
): Builtin {
  checkDefinition(name, types, action);
  return {
    name,
    arity: [types.length, types.length],
    head(args, context) {
      const values = convert(args, types, asJsValue);
      const bad = values.indexOf(undefined);
      if (bad >= 0) {
        const given = args[bad] ? context.format(args[bad]) : 'unbound';
        throw new PonensError(
          'bad-argument',
          `argument ${bad + 1} of ${name} is declared as ${types[bad]}, and is ${given}`,
        );
      }
      context.afterCommit(() => void action(...(values as ArgumentValues<Types>)));
    },
  };
}

/** The arguments as their declared types, with undefined for each that is not. */
function convert(args: Arguments, types: readonly ArgumentType[], read: typeof tryJsValue): unknown[] {
  return types.map((type, i) => {
    const arg = args[i];
    if (!arg) return undefined;
    if (!(type in TERM_TYPES)) return read(arg, type as keyof JsTypes);
    return TERM_TYPES[type as keyof typeof TERM_TYPES].includes(arg.termType) ? arg : undefined;
  });
}

function synchronous<T>(name: string, result: T): T {
  if (!(result instanceof Promise)) return result;
  // Nothing waits for it, and its rejection would end the process on top of this error.
  result.catch(() => {});
  throw new PonensError(
    'bad-builtin',
    `the builtin "${name}" returned a promise, and a rule's body cannot wait for one`,
  );
}

function checkDefinition(name: string, types: readonly string[], run: unknown): void {
  if (!Array.isArray(types) || typeof run !== 'function') {
    throw new PonensError('bad-builtin', `the builtin "${name}" needs an array of argument types and then a function`);
  }
  for (const type of types) {
    if (TYPE_NAMES.includes(type)) continue;
    throw new PonensError('bad-builtin', `the builtin "${name}" has an argument of the unknown type "${type}"`, {
      hint: `the types are ${TYPE_NAMES.join(', ')}`,
    });
  }
}
