import type * as RDF from '@rdfjs/types';
import { PonensError } from '../terms/errors.js';
import { formatTerm } from '../terms/format.js';
import { literal, namedNode } from '../terms/term.js';
import type { Builtin } from './builtin.js';
import { matchWhole } from './regex/matcher.js';
import { Program } from './regex/program.js';
import { argumentsFrom, pureFunction } from './shapes.js';

/** Stops a rule that doubles a string in a loop long before memory runs out. */
const MAX_STRING_LENGTH = 10_000_000;

function concatenation(name: string, make: (text: string) => RDF.Term): Builtin {
  return pureFunction(name, [1, Infinity], (args) => {
    let text = '';
    for (let i = 0; i < args.length - 1; i++) {
      const part = args[i];
      if (!part) return undefined;
      text += part.termType === 'Quad' ? formatTerm(part) : part.value;
    }
    if (text.length <= MAX_STRING_LENGTH) return make(text);
    throw new PonensError(
      'string-limit',
      `${name} made ${text.length} characters, and the limit is ${MAX_STRING_LENGTH}`,
    );
  });
}

function regex(): Builtin {
  /** A pattern is compiled once, and forgotten with its term. */
  const programs = new WeakMap<RDF.Term, Program>();
  return {
    name: 'regex',
    arity: [2, Infinity],
    pure: true,
    outputs: argumentsFrom(2),
    body(args) {
      const [text, pattern] = args;
      if (pattern?.termType !== 'Literal') return false;
      let program = programs.get(pattern);
      if (!program) programs.set(pattern, (program = new Program(pattern.value)));
      const groups =
        (text?.termType === 'Literal' || text?.termType === 'NamedNode') && matchWhole(program, text.value);
      if (!groups) return false;
      for (let i = 2; i < args.length; i++) args[i] = literal(groups[i - 2] ?? '');
      return true;
    },
  };
}

export const STRINGS: readonly Builtin[] = [
  concatenation('strConcat', literal),
  concatenation('uriConcat', namedNode),
  regex(),
];
