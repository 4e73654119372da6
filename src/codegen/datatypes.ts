import { RDF_NS, RDFS_NS, XSD_NS } from '../terms/namespaces.js';
import { DATATYPES } from '../terms/xsd/datatypes.js';
import type { TypeName } from './definition.js';

export const ANY_LITERAL = 'rdfs:Literal';

/** How the values of a datatype appear in TypeScript. `any` is whichever of the others suits each literal. */
export type NativeType = 'string' | 'number' | 'bigint' | 'boolean' | 'date' | 'literal' | 'any';

const PREFIXES = Object.entries({ 'xsd:': XSD_NS, 'rdf:': RDF_NS, 'rdfs:': RDFS_NS });

export const isDatatypeName = (name: TypeName): boolean => name.includes(':');

export function datatypeName(iri: string): TypeName {
  const found = PREFIXES.find(([, namespace]) => iri.startsWith(namespace));
  return found ? found[0] + iri.slice(found[1].length) : iri;
}

export function datatypeIri(name: TypeName): string {
  const found = PREFIXES.find(([prefix]) => name.startsWith(prefix));
  return found ? found[1] + name.slice(found[0].length) : name;
}

/** A datatype that JavaScript has no type for appears as its lexical form. */
export function nativeTypeOf(name: TypeName): NativeType {
  if (name === ANY_LITERAL) return 'any';
  if (name === 'rdf:langString' || name === 'rdf:dirLangString') return 'literal';
  if (name === 'xsd:long' || name === 'xsd:unsignedLong') return 'bigint';
  switch (DATATYPES.get(datatypeIri(name))?.primitive) {
    case 'decimal':
    case 'float':
    case 'double':
      return 'number';
    case 'boolean':
      return 'boolean';
    case 'dateTime':
    case 'date':
      return 'date';
    default:
      return 'string';
  }
}
