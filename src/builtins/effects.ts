import type * as RDF from '@rdfjs/types';
import { PonensError } from '../terms/errors.js';
import { fromJsValue, tryJsValue } from '../terms/js-values.js';
import type { Arguments, BodyContext, Builtin } from './builtin.js';

function print(args: Arguments, context: BodyContext): boolean {
  context.print(args.map((arg) => (arg ? context.format(arg) : '?')).join(' '));
  return true;
}

function removal(name: 'remove' | 'drop'): Builtin {
  const clauseOf = (arg: RDF.Term | undefined, context: BodyContext): number => {
    const clause = arg && tryJsValue(arg, 'integer');
    if (clause !== undefined && clause >= 0) return clause;
    const given = arg ? context.format(arg) : 'an unbound variable';
    throw new PonensError('bad-argument', `${name} takes positions of clauses in the body, from 0, and not ${given}`);
  };
  return {
    name,
    arity: [0, Infinity],
    destructive: true,
    head(args, context) {
      for (const clause of args.map((arg) => clauseOf(arg, context))) context[name](clause);
    },
  };
}

function declaration(name: 'hide' | 'equality', arity: Builtin['arity']): Builtin {
  return {
    name,
    arity,
    head(args, context) {
      for (const predicate of args) if (predicate) context[name](predicate);
    },
  };
}

/** The backward engine finds out by itself what to table. */
function tabling(name: string): Builtin {
  return { name, arity: [0, Infinity], pure: true, head() {} };
}

export const EFFECTS: readonly Builtin[] = [
  { name: 'print', arity: [0, Infinity], takesUnbound: true, body: print, head: print },
  {
    name: 'now',
    arity: [1, 1],
    outputs: () => [0],
    body(args) {
      args[0] = fromJsValue(new Date());
      return true;
    },
  },
  removal('remove'),
  removal('drop'),
  // Jena lets it stand in a body too, where it passes and hides nothing.
  { ...declaration('hide', [0, Infinity]), body: () => true },
  declaration('equality', [1, 1]),
  tabling('table'),
  tabling('tableAll'),
];
