import type * as RDF from '@rdfjs/types';
import { closest } from '../rules/spelling.js';
import { FunctorValue } from '../terms/term.js';
import { equalValues, sameValue } from '../terms/values.js';
import type { HintCode } from './absence.js';
import type { Names } from './names.js';

/** How a term that is there differs from the one that is wanted. */
export interface Difference {
  readonly code: HintCode;
  readonly text: string;
}

/** An IRI's namespace and local name. */
export function splitIri(iri: string): [string, string] {
  const at = Math.max(iri.lastIndexOf('#'), iri.lastIndexOf('/'), iri.lastIndexOf(':')) + 1;
  return [iri.slice(0, at), iri.slice(at)];
}

/** Says how two terms that don't match differ, if a person could take one for the other. */
export function difference(wanted: RDF.Term, found: RDF.Term, names: Names): Difference | undefined {
  if (sameValue(wanted, found) || wanted instanceof FunctorValue || found instanceof FunctorValue) return undefined;
  if (wanted.termType === 'NamedNode' && found.termType === 'NamedNode') return betweenIris(wanted, found, names);
  if (wanted.termType === 'Literal' && found.termType === 'Literal') return betweenLiterals(wanted, found, names);
  const [iri, text] = wanted.termType === 'NamedNode' ? [wanted, found] : [found, wanted];
  if (iri.termType !== 'NamedNode' || text.termType !== 'Literal') return undefined;
  const written = [iri.value, names.term(iri), splitIri(iri.value)[1]];
  if (!written.includes(text.value)) return undefined;
  return { code: 'datatype', text: `${names.term(text)} is a literal, and ${names.term(iri)} an IRI` };
}

function betweenIris(wanted: RDF.NamedNode, found: RDF.NamedNode, names: Names): Difference | undefined {
  const [[namespace, name], [foundNamespace, foundName]] = [splitIri(wanted.value), splitIri(found.value)];
  const pair = `${names.term(found)} and ${names.term(wanted)}`;
  if (wanted.value.toLowerCase() === found.value.toLowerCase()) return { code: 'case', text: `${pair} differ in case` };
  if (name !== '' && name.toLowerCase() === foundName.toLowerCase())
    return { code: 'namespace', text: `its namespace is <${foundNamespace}>, not <${namespace}>` };
  // A prefix that lacks its last character runs into the name.
  if (wanted.value.replace(/[#/]/g, '') === found.value.replace(/[#/]/g, ''))
    return { code: 'namespace', text: `${pair} differ in a # or a /` };
  // Names that differ in a number are meant to.
  const isNumbered = name.replace(/\d/g, '') === foundName.replace(/\d/g, '');
  if (namespace !== foundNamespace || isNumbered || name.length < 4 || !closest(name, [foundName])) return undefined;
  return { code: 'spelling', text: `${pair} are spelled differently` };
}

function betweenLiterals(wanted: RDF.Literal, found: RDF.Literal, names: Names): Difference | undefined {
  const tag = ({ language }: RDF.Literal): string => (language ? `the language @${language}` : 'no language');
  if (wanted.value === found.value && wanted.language !== found.language)
    return { code: 'language', text: `its literal has ${tag(found)}, and the one wanted has ${tag(wanted)}` };
  if (wanted.value === found.value || equalValues(wanted, found)) {
    const [there, asked] = [found, wanted].map(({ datatype }) => names.term(datatype));
    return { code: 'datatype', text: `its literal is of type ${there}, which doesn't match the ${asked} wanted` };
  }
  if (wanted.value.trim() === found.value.trim())
    return { code: 'whitespace', text: 'the texts differ in white space' };
  const isCase = wanted.value.toLowerCase() === found.value.toLowerCase();
  return isCase ? { code: 'case', text: 'the texts differ in case' } : undefined;
}
