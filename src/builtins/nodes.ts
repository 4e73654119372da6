import type * as RDF from '@rdfjs/types';
import { termKey } from '../terms/format.js';
import { PRIVATE_NS } from '../terms/namespaces.js';
import { BlankNode, NamedNode } from '../terms/term.js';
import type { Arguments, Builtin } from './builtin.js';
import { digest } from './digest.js';
import { argumentsFrom, pureFunction } from './shapes.js';

/** A name for these terms in this order. Users store such names, so it must never change. */
function nameFor(terms: Arguments): string {
  return digest(terms.map((term) => (term ? termKey(term) : '?')).join(' '));
}

function skolemizer(name: string, make: (label: string) => RDF.Term): Builtin {
  return {
    name,
    arity: [1, Infinity],
    pure: true,
    outputs: () => [0],
    body(args) {
      args[0] = make(nameFor(args.slice(1)));
      return true;
    },
  };
}

export const NODE_MAKERS: readonly Builtin[] = [
  {
    name: 'makeTemp',
    arity: [0, Infinity],
    fresh: true,
    outputs: argumentsFrom(0),
    body(args, context) {
      // A call has one fresh node, so any further ones are named after it.
      const node = context.freshNode();
      for (let i = 0; i < args.length; i++) args[i] = i === 0 ? node : new BlankNode(`${node.value}_${i}`);
      return true;
    },
  },
  skolemizer('makeSkolem', (label) => new BlankNode(`s${label}`)),
  skolemizer('makeHidden', (label) => new NamedNode(PRIVATE_NS + label)),
  pureFunction('makeInstance', [3, 4], (args) => new BlankNode(`i${nameFor(args.slice(0, -1))}`)),
];
