import type * as RDF from '@rdfjs/types';
import type { Prefixes } from '../terms/format.js';
import { indexOf, IRI, kindOf, type TermId } from '../terms/ids.js';
import { XSD_STRING } from '../terms/term.js';
import { Outline } from './outline.js';
import { PrefixTable } from './prefix-table.js';
import { checkWritable, safeLabel } from './term-syntax.js';
import type { TripleList } from './triple-list.js';

/** `prefix://…` would be read as an IRI. */
const LOCAL_NAME = /^(?!\/\/)./;
/** Only a term whose IRI ends like this serves as a prefix. */
const NAMESPACE_END = /[:/?#[\]@]$/;

/** Flattened JSON-LD, a subject at a time, with the prefixes that it uses as its context. */
export function* jsonLdText(list: TripleList, prefixes: Prefixes): Generator<string> {
  const { ids, dictionary } = list;
  // Beside a prefix named `urn`, the IRI `urn:x` would be read as an abbreviation.
  const schemes = new Set([...prefixes].map(([, namespace]) => namespace.split(':', 1)[0]));
  checkWritable(list, 'JSON-LD', (term) => {
    if (term.termType === 'Quad') return 'it has no triple terms';
    if (term.termType === 'BlankNode') return undefined;
    const iri = term.termType === 'Literal' ? term.datatype.value : term.value;
    const scheme = /^[A-Za-z][A-Za-z0-9+.-]*(?=:)/.exec(iri)?.[0];
    if (scheme === undefined) return `<${iri}> is a relative IRI`;
    schemes.add(scheme);
    return undefined;
  });
  const table = new PrefixTable(prefixes, (name, iri) => name !== '' && !schemes.has(name) && NAMESPACE_END.test(iri));
  const shorten = (iri: string): string => table.split(iri, LOCAL_NAME)?.join(':') ?? iri;
  const outline = new Outline(list);

  // For a literal, the name of its datatype.
  const names = new Array<string>(dictionary.size);
  const nameOf = (term: RDF.Term): string => {
    if (term.termType === 'BlankNode') return `_:${safeLabel(term.value)}`;
    if (term.termType !== 'Literal') return shorten(term.value);
    return term.language || term.datatype.value === XSD_STRING.value ? '' : shorten(term.datatype.value);
  };
  for (const id of ids) names[indexOf(id)] ??= nameOf(dictionary.term(id));

  const value = (id: TermId): unknown => {
    const term = dictionary.term(id);
    const name = names[indexOf(id)];
    if (term.termType !== 'Literal') return { '@id': name };
    if (!term.language) return name ? { '@value': term.value, '@type': name } : term.value;
    return { '@value': term.value, '@language': term.language, '@direction': term.direction || undefined };
  };

  yield `{\n  "@context": ${indented(Object.fromEntries(table.inUse()), '  ')},\n  "@graph": [`;
  let separator = '';
  for (const subject of outline.roots()) {
    const node: Record<string, unknown> = { '@id': names[indexOf(subject)] };
    for (const [predicate, objects] of outline.properties(subject)) {
      const isType = predicate === outline.type && objects.every((object) => kindOf(object) === IRI);
      const values = objects.map(isType ? (object) => names[indexOf(object)] : value);
      node[isType ? '@type' : names[indexOf(predicate)]] = values.length === 1 ? values[0] : values;
    }
    yield `${separator}\n    ${indented(node, '    ')}`;
    separator = ',';
  }
  yield '\n  ]\n}\n';
}

function indented(json: unknown, indent: string): string {
  return JSON.stringify(json, undefined, 2).replaceAll('\n', `\n${indent}`);
}
