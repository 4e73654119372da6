import type * as RDF from '@rdfjs/types';
import { PonensError } from '../terms/errors.js';
import { PRIVATE_NS, XSD_NS } from '../terms/namespaces.js';
import { Literal, literal, namedNode, XSD_STRING } from '../terms/term.js';
import type { Execution } from './comunica-execution.js';
import { Regex } from './regex.js';
import { type Operation, operationsIn } from './sparql-algebra.js';

type Extension = (args: RDF.Term[]) => Promise<RDF.Term>;

const BOOLEAN = namedNode(`${XSD_NS}boolean`);

/**
 * Turns the operation's `REGEX` and `REPLACE` into calls of the functions that it returns. Comunica's own use
 * JavaScript's regular expressions, of which a short one can take years and cannot be stopped.
 */
export function withBoundedRegexes(root: Operation, execution: Execution): Record<string, Extension> {
  for (const node of [...operationsIn(root)]) {
    if (node.operator !== 'regex' && node.operator !== 'replace') continue;
    const call = { type: 'expression', subType: 'named', name: namedNode(PRIVATE_NS + node.operator), args: node.args };
    // Comunica binds the variables of a filter only if an operator is outermost.
    Object.assign(node, { operator: 'coalesce', args: [call] });
  }
  const compiled = new Map<string, Regex>();
  const regexOf = (pattern: RDF.Term, flagsTerm: RDF.Term = literal('')): Regex => {
    const [text, flags] = [plainText(pattern), plainText(flagsTerm)];
    const key = `${flags}/${text}`;
    if (!compiled.has(key)) compiled.set(key, compile(text, flags));
    return compiled.get(key)!;
  };
  // Any other error is one of the expression, which SPARQL turns into an unbound value or a failed filter.
  const paced =
    (evaluate: (args: RDF.Term[]) => RDF.Term): Extension =>
    async (args) => {
      await execution.turn(true);
      try {
        return evaluate(args);
      } catch (error) {
        if (error instanceof PonensError && error.code.endsWith('-limit')) execution.fail(error);
        throw error;
      }
    };
  return {
    [`${PRIVATE_NS}regex`]: paced(([text, pattern, flags]) =>
      literal(String(regexOf(pattern, flags).isIn(stringOf(text).value)), BOOLEAN),
    ),
    [`${PRIVATE_NS}replace`]: paced(([text, pattern, replacement, flags]) => {
      const { value, datatype, language, direction } = stringOf(text);
      const template = plainText(replacement);
      const isQuoted = flags?.value.includes('q');
      const replaced = regexOf(pattern, flags).replaceIn(value, (groups) =>
        isQuoted ? template : filled(template, groups),
      );
      return new Literal(replaced, datatype, language, direction || '');
    }),
  };
}

function stringOf(term: RDF.Term): RDF.Literal {
  if (term.termType === 'Literal' && (term.language || term.datatype.equals(XSD_STRING))) return term;
  throw new TypeError('not a string');
}

function plainText(term: RDF.Term): string {
  if (stringOf(term).language) throw new TypeError('not a plain string');
  return term.value;
}

/** XPath's dialect in Java's: `q`, `x`, a `$` that is the very end, and the subtraction of classes. */
function compile(pattern: string, flags: string): Regex {
  if (flags.includes('q')) return new Regex(pattern.replace(/[!-/:-@[-^`{-~]/g, '\\$&'), flags.replace(/[qmsx]/g, ''));
  let depth = 0;
  const translated = pattern.replace(/\\[^]|-\[\^?|[[\]$&\s]/g, (part) => {
    if (part === ']') depth = Math.max(0, depth - 1);
    if (part.startsWith('-[') && depth++ > 0) return part.endsWith('^') ? '&&[' : '&&[^';
    if (part === '[' && depth > 0) return '\\[';
    if (part === '[') depth++;
    if (part === '&') return '\\&';
    if (depth > 0) return part;
    if (part === '$') return flags.includes('m') ? part : '\\z';
    return flags.includes('x') && /^\s/.test(part) ? '' : part;
  });
  return new Regex(translated, flags.replaceAll('x', ''));
}

/** `$1` is a group, and a backslash makes the next character plain. */
function filled(template: string, groups: ReadonlyArray<string | undefined>): string {
  return template.replace(/\\([\\$])|\$(\d)(\d?)/g, (_, plain?: string, first = '', second = '') => {
    if (plain) return plain;
    const isTwoDigits = second !== '' && Number(first + second) < groups.length;
    return isTwoDigits ? (groups[Number(first + second)] ?? '') : (groups[Number(first)] ?? '') + second;
  });
}
