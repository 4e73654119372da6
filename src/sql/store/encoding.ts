import type * as RDF from '@rdfjs/types';
import { PonensError } from '../../terms/errors.js';
import { formatTerm } from '../../terms/format.js';
import { PRIVATE_NS } from '../../terms/namespaces.js';
import { BlankNode, type Direction, Literal, literal, NamedNode, Triple, XSD_STRING } from '../../terms/term.js';
import { storedValueKey } from './value-key.js';

/*
 * Terms as text. This is part of the storage format, and cannot change within a version of it.
 *
 *   <iri    _label    "string    @tag text    ^datatype lexical    (["subject","predicate","object"]
 */

/** The low three bits of a stored id. They need not stay those of ids in memory. */
export const KIND = { iri: 0, blank: 1, private: 2, triple: 3, literal: 4 } as const;
export const KINDS = 8;

/** The first character of the key of a literal that matches by value. */
export const BY_VALUE = '=';

export interface StoredTerm {
  /** Shared by exactly the terms that match each other. */
  readonly key: string;
  /** The term as written, or null if that is its key. */
  readonly spelling: string | null;
  readonly kind: number;
}

/* eslint-disable no-control-regex */
const MAYBE_UNSTORABLE = /[\0\x01\ud800-\udfff]/;
/** What a database's text cannot hold, U+0000 and lone surrogates, and the escape character. */
const UNSTORABLE = /[\0\x01\ud800-\udfff]/gu;
const ESCAPE = /\x01([0-9a-f]{4})/g;
/* eslint-enable no-control-regex */

/** Any string as one that both databases keep as it is: U+0001 and four hex digits stand for a UTF-16 unit. */
export function escapeText(text: string): string {
  if (!MAYBE_UNSTORABLE.test(text)) return text;
  return text.replace(UNSTORABLE, (unit) => `\x01${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function unescapeText(text: string): string {
  if (!text.includes('\x01')) return text;
  return text.replace(ESCAPE, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** A datatype or a language tag, which the first space ends. */
function escapeWord(text: string): string {
  return escapeText(text).replaceAll(' ', '\x010020');
}

/** What comes before the lexical form in the text of a literal of this datatype. */
export function typePrefix(datatype: string): string {
  return datatype === XSD_STRING.value ? '"' : `^${escapeWord(datatype)} `;
}

/** The text of a term, with its language tags as written or in lower case. */
export function termText(term: RDF.Term, lowerTags: boolean = false): string {
  switch (term.termType) {
    case 'NamedNode':
      return `<${escapeText(term.value)}`;
    case 'BlankNode':
      return `_${escapeText(term.value)}`;
    case 'Literal': {
      if (!term.language) return typePrefix(term.datatype.value) + escapeText(term.value);
      const tag = lowerTags ? term.language.toLowerCase() : term.language;
      return `@${escapeWord(tag)}${term.direction ? `--${term.direction}` : ''} ${escapeText(term.value)}`;
    }
    case 'Quad':
      return `(${JSON.stringify([term.subject, term.predicate, term.object].map((part) => termText(part, lowerTags)))}`;
    default:
      throw new PonensError('not-a-triple', `a graph cannot hold ${formatTerm(term)}`);
  }
}

export function parseTerm(text: string): RDF.Term {
  switch (text[0]) {
    case '<':
      return new NamedNode(unescapeText(text.slice(1)));
    case '_':
      return new BlankNode(unescapeText(text.slice(1)));
    case '"':
      return new Literal(unescapeText(text.slice(1)), XSD_STRING);
    case '(': {
      const [subject, predicate, object] = (JSON.parse(text.slice(1)) as string[]).map(parseTerm);
      return new Triple(subject, predicate, object);
    }
  }
  const space = text.indexOf(' ');
  const word = unescapeText(text.slice(1, space));
  const lexical = unescapeText(text.slice(space + 1));
  if (text[0] === '^') return new Literal(lexical, new NamedNode(word));
  const direction = (/--(ltr|rtl)$/.exec(word)?.[1] ?? '') as Direction;
  return literal(lexical, direction ? { language: word.slice(0, -5), direction } : word);
}

export function storedTerm(term: RDF.Term, text: string = termText(term)): StoredTerm {
  let key = text;
  if (text[0] === '@' || text[0] === '(') key = termText(term, true);
  else if (text[0] === '^') key = storedValueKey(term as RDF.Literal, text) ?? text;
  return { key, spelling: key === text ? null : text, kind: kindOf(term) };
}

export function keyOf(term: RDF.Term): string {
  return storedTerm(term).key;
}

function kindOf(term: RDF.Term): number {
  if (term.termType === 'NamedNode') return term.value.startsWith(PRIVATE_NS) ? KIND.private : KIND.iri;
  if (term.termType === 'Literal') return KIND.literal;
  return term.termType === 'BlankNode' ? KIND.blank : KIND.triple;
}
