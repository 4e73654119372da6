import type * as RDF from '@rdfjs/types';
import { FunctorValue, XSD_STRING } from './term.js';

/** Prefix names with their namespaces: a `Map`, an immutable `Map` or `Object.entries` of a record. */
export type Prefixes = Iterable<readonly [string, string]>;

const ESCAPES: Record<string, string> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const PLAIN_LOCAL_NAME = /^(?:[\p{L}\p{N}_](?:[\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?)?$/u;

export function quote(text: string): string {
  return `"${text.replace(/["\\\n\r\t]/g, (character) => ESCAPES[character])}"`;
}

/** A character's code point in at least four hexadecimal digits. */
export function hex4(character: string): string {
  return character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
}

/** A term for people to read: N-Triples syntax, with IRIs shortened where a prefix fits. */
export function formatTerm(term: RDF.Term, prefixes: Prefixes = []): string {
  switch (term.termType) {
    case 'NamedNode':
      for (const [name, namespace] of prefixes) {
        if (!term.value.startsWith(namespace)) continue;
        const local = term.value.slice(namespace.length);
        if (PLAIN_LOCAL_NAME.test(local)) return `${name}:${local}`;
      }
      return `<${term.value}>`;
    case 'BlankNode':
      return `_:${term.value}`;
    case 'Variable':
      return `?${term.value}`;
    case 'Literal':
      if (term.language) return `${quote(term.value)}@${term.language}${term.direction ? `--${term.direction}` : ''}`;
      if (term.datatype.value === XSD_STRING.value) return quote(term.value);
      if (term instanceof FunctorValue) {
        return `${term.name}(${term.args.map((arg) => formatTerm(arg, prefixes)).join(' ')})`;
      }
      return `${quote(term.value)}^^${formatTerm(term.datatype, prefixes)}`;
    case 'Quad':
      return `<<${formatTriple(term, prefixes)}>>`;
    case 'DefaultGraph':
      return 'the default graph';
  }
}

/** `(subject predicate object)`, as in a rule. */
export function formatTriple({ subject, predicate, object }: RDF.BaseQuad, prefixes: Prefixes = []): string {
  return `(${formatTerm(subject, prefixes)} ${formatTerm(predicate, prefixes)} ${formatTerm(object, prefixes)})`;
}

/** The structured literal `name(args...)`. */
export function functorValue(name: string, args: readonly RDF.Term[]): FunctorValue {
  return new FunctorValue(`${name}(${args.map((arg) => formatTerm(arg)).join(' ')})`, name, args);
}

/** A string that two triples share exactly when they have the same terms. */
export function tripleKey({ subject, predicate, object }: RDF.BaseQuad): string {
  return `${termKey(subject)} ${termKey(predicate)} ${termKey(object)}`;
}

/** A string that two terms share exactly when they are equal. */
export function termKey(term: RDF.Term): string {
  if (term.termType === 'Quad') return `(${tripleKey(term)})`;
  const head = `${term.termType[0]}${term.value.length}:${term.value}`;
  if (term.termType !== 'Literal') return head;
  return term.language
    ? `${head}@${term.language.toLowerCase()}/${term.direction || ''}`
    : head + termKey(term.datatype);
}
