import type * as RDF from '@rdfjs/types';
import { PonensError } from '../terms/errors.js';
import { formatTriple, hex4 } from '../terms/format.js';
import { indexOf, IRI, kindOf, PRIVATE, TRIPLE_TERM } from '../terms/ids.js';
import { XSD_NS } from '../terms/namespaces.js';
import { XSD_STRING } from '../terms/term.js';
import type { TripleList } from './triple-list.js';

/* eslint-disable no-control-regex */
/** With the `u` flag, the surrogates match only when they stand alone. */
export const NOT_IN_IRI = /[\x00-\x20<>"{}|^`\\\ud800-\udfff]/u;
const NEEDS_ESCAPE = /["\\\x00-\x1f\x7f]/g;
/* eslint-enable no-control-regex */
const LONE_SURROGATE = /[\ud800-\udfff]/u;
const LANGUAGE_TAG = /^[a-z]+(?:-[a-z0-9]+)*$/i;
const ESCAPES: Record<string, string> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** The characters that may start a name in XML and in Turtle, less `_` and `:`, as the inside of a class. */
export const NAME_START =
  'A-Za-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD';

/** The spellings that Turtle reads back, without quotes, as the same literal. */
const BARE = new Map([
  [`${XSD_NS}integer`, /^[+-]?\d+$/],
  [`${XSD_NS}decimal`, /^[+-]?\d+\.\d+$/],
  [`${XSD_NS}double`, /^[+-]?\d+(?:\.\d+)?[eE][+-]?\d+$/],
  [`${XSD_NS}boolean`, /^(?:true|false)$/],
]);

/** Whether Turtle can write the term as its lexical form alone. */
export function isBare(term: RDF.Term): boolean {
  return term.termType === 'Literal' && BARE.get(term.datatype.value)?.test(term.value) === true;
}

/** The text without its percent-encoding, or as it is if that is malformed. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function quoted(text: string): string {
  return `"${text.replace(NEEDS_ESCAPE, (character) => ESCAPES[character] ?? `\\u${hex4(character)}`)}"`;
}

/** A label that every syntax allows. Different labels stay different: only changed ones start with `_`. */
export function safeLabel(label: string): string {
  if (/^[A-Za-z][\w-]*$/.test(label)) return label;
  return `_${label.replace(/[^A-Za-z0-9]/g, (character) => `_${hex4(character)}`)}`;
}

/** A term in N-Triples syntax, or in Turtle's given a way to shorten IRIs. */
export function termSyntax(term: RDF.Term, iri: (value: string) => string = (value) => `<${value}>`): string {
  switch (term.termType) {
    case 'BlankNode':
      return `_:${safeLabel(term.value)}`;
    case 'Literal':
      if (term.language) return `${quoted(term.value)}@${term.language}${term.direction ? `--${term.direction}` : ''}`;
      if (term.datatype.value === XSD_STRING.value) return quoted(term.value);
      return `${quoted(term.value)}^^${iri(term.datatype.value)}`;
    case 'Quad':
      return `<<( ${termSyntax(term.subject, iri)} ${termSyntax(term.predicate, iri)} ${termSyntax(term.object, iri)} )>>`;
    default:
      return iri(term.value);
  }
}

/** Says why a format cannot express a term, if it can't. */
export type TermCheck = (term: RDF.Term) => string | undefined;

function termFault(term: RDF.Term): string | undefined {
  switch (term.termType) {
    case 'NamedNode': {
      const found = NOT_IN_IRI.exec(term.value)?.[0];
      if (found === undefined) return undefined;
      return `an IRI cannot hold ${found === ' ' ? 'a space' : `the character U+${hex4(found)}`}`;
    }
    case 'Literal':
      if (LONE_SURROGATE.test(term.value)) return 'its text holds half of a surrogate pair';
      if (term.language && !LANGUAGE_TAG.test(term.language)) return `"${term.language}" is not a language tag`;
      return termFault(term.datatype);
    case 'Quad':
      return tripleFault(term);
    case 'BlankNode':
      return undefined;
    default:
      return 'it holds a term that is no IRI, blank node or literal';
  }
}

/** Why no RDF syntax can express the triple, if none can. */
export function tripleFault({ subject, predicate, object }: RDF.BaseQuad): string | undefined {
  if (subject.termType === 'Literal') return 'its subject is a literal';
  if (subject.termType === 'Quad') return 'its subject is a triple term';
  if (predicate.termType !== 'NamedNode') return 'its predicate is not an IRI';
  return termFault(subject) ?? termFault(predicate) ?? termFault(object);
}

export function unwritable(triple: RDF.BaseQuad, title: string, reason: string): PonensError {
  const text = formatTriple(triple);
  const shown = text.length > 600 ? `${text.slice(0, 600)}…` : text;
  return new PonensError('unwritable-triple', `${title} cannot express ${shown}: ${reason}`);
}

/** Throws for the first triple that cannot be written, so that a writer fails before it has given anything out. */
export function checkWritable(list: TripleList, title: string, ownCheck?: TermCheck): void {
  const { ids, dictionary } = list;
  const checked = new Uint8Array(dictionary.size);
  for (let at = 0; at < ids.length; at += 3) {
    const subjectKind = kindOf(ids[at]);
    const predicateKind = kindOf(ids[at + 1]);
    let reason: string | undefined;
    if (subjectKind >= TRIPLE_TERM || (predicateKind !== IRI && predicateKind !== PRIVATE)) {
      reason = tripleFault(list.tripleAt(at));
    }
    for (let field = at; field < at + 3 && reason === undefined; field++) {
      if (checked[indexOf(ids[field])]) continue;
      checked[indexOf(ids[field])] = 1;
      const term = dictionary.term(ids[field]);
      reason = termFault(term) ?? ownCheck?.(term);
    }
    if (reason !== undefined) throw unwritable(list.tripleAt(at), title, reason);
  }
}
