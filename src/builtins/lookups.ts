import type * as RDF from '@rdfjs/types';
import { termKey } from '../terms/format.js';
import { FunctorValue } from '../terms/term.js';
import { countLiteral, valueKey } from '../terms/values.js';
import type { Builtin } from './builtin.js';

/** A string that two terms share exactly when they match by value. */
export function matchKey(term: RDF.Term): string {
  if (term instanceof FunctorValue) return JSON.stringify([term.name, ...term.args.map(matchKey)]);
  const key = term.termType === 'Literal' ? valueKey(term) : undefined;
  return key === undefined ? termKey(term) : `=${key}`;
}

export const LOOKUPS: readonly Builtin[] = [
  {
    name: 'noValue',
    arity: [2, 3],
    takesUnbound: true,
    reads: ([subject, predicate, object]) => [[subject, predicate, object]],
    body: (args, context) => !context.contains(args[0], args[1], args[2]),
  },
  {
    name: 'countLiteralValues',
    arity: [3, 3],
    takesUnbound: true,
    outputs: () => [2],
    reads: ([subject, predicate]) => [[subject, predicate, undefined]],
    body(args, context) {
      const values = new Set<string>();
      for (const { object } of context.find(args[0], args[1])) {
        if (object.termType === 'Literal') values.add(matchKey(object));
      }
      args[2] = countLiteral(values.size);
      return true;
    },
  },
];
