import type * as RDF from '@rdfjs/types';
import { STANDARD_PREFIXES } from '../../terms/namespaces.js';

/** What a node stands for in OWL's abstract syntax. Outside OWL Full, each node is of exactly one kind. */
export type Kind =
  | 'class'
  | 'datatype'
  | 'individual'
  | 'ontology'
  | 'object property'
  | 'datatype property'
  | 'annotation property'
  | 'ontology property'
  | 'anonymous individual'
  | 'restriction'
  | 'class expression'
  | 'data range'
  | 'list'
  | 'AllDifferent node';

/** A term of the four standard namespaces as a prefixed name, such as `owl:Class`; for any other term, ''. */
export function standardName(term: RDF.Term): string {
  if (term.termType !== 'NamedNode') return '';
  const found = STANDARD_PREFIXES.find(([, namespace]) => term.value.startsWith(namespace));
  return found ? `${found[0]}:${term.value.slice(found[1].length)}` : '';
}

const words = (prefix: string, text: string): string[] => text.split(/\s+/).map((word) => `${prefix}:${word}`);
const all = (kind: Kind, names: string[]): Array<[string, Kind]> => names.map((name) => [name, kind]);

export const INTEGER_TYPES: readonly string[] = words(
  'xsd',
  `integer nonPositiveInteger negativeInteger long int short byte nonNegativeInteger unsignedLong unsignedInt
   unsignedShort unsignedByte positiveInteger`,
);

const OTHER_XSD_TYPES = words(
  'xsd',
  `string boolean decimal float double dateTime time date gYearMonth gYear gMonthDay gDay gMonth hexBinary
   base64Binary anyURI normalizedString token language NMTOKEN Name NCName`,
);

/** The names that need no declaration. */
export const BUILT_IN: ReadonlyMap<string, Kind> = new Map([
  ...all('class', words('owl', 'Thing Nothing')),
  ...all('datatype', ['rdfs:Literal', 'rdf:XMLLiteral', ...INTEGER_TYPES, ...OTHER_XSD_TYPES]),
  ...all('annotation property', ['owl:versionInfo', ...words('rdfs', 'label comment seeAlso isDefinedBy')]),
  ...all('ontology property', words('owl', 'imports priorVersion backwardCompatibleWith incompatibleWith')),
]);

/** The types that declare a kind: for an IRI, and for a blank node. Where none is given, the type is not allowed. */
export const DECLARATIONS: ReadonlyMap<string, { named?: Kind; blank?: Kind }> = new Map([
  ['owl:Class', { named: 'class', blank: 'class expression' }],
  ['owl:Ontology', { named: 'ontology', blank: 'ontology' }],
  ['rdfs:Datatype', { named: 'datatype' }],
  ['owl:ObjectProperty', { named: 'object property' }],
  ['owl:TransitiveProperty', { named: 'object property' }],
  ['owl:SymmetricProperty', { named: 'object property' }],
  ['owl:InverseFunctionalProperty', { named: 'object property' }],
  ['owl:DatatypeProperty', { named: 'datatype property' }],
  ['owl:AnnotationProperty', { named: 'annotation property' }],
  ['owl:OntologyProperty', { named: 'ontology property' }],
  ['owl:Restriction', { blank: 'restriction' }],
  ['owl:DataRange', { blank: 'data range' }],
  ['owl:AllDifferent', { blank: 'AllDifferent node' }],
  ['rdf:List', { blank: 'list' }],
]);

export const DESCRIPTIONS: readonly Kind[] = ['class', 'restriction', 'class expression'];
export const DATA_RANGES: readonly Kind[] = ['datatype', 'data range'];
export const INDIVIDUALS: readonly Kind[] = ['individual', 'anonymous individual'];
export const PROPERTIES: readonly Kind[] = ['object property', 'datatype property'];
export const ALL_PROPERTIES: readonly Kind[] = [...PROPERTIES, 'annotation property', 'ontology property'];

/** The types that declare nothing, and the kinds that may have them. */
export const EXTRA_TYPES: ReadonlyMap<string, readonly Kind[]> = new Map([
  ['rdfs:Class', [...DESCRIPTIONS, ...DATA_RANGES]],
  ['rdf:Property', ALL_PROPERTIES],
  ['owl:FunctionalProperty', PROPERTIES],
  ['owl:DeprecatedProperty', PROPERTIES],
  ['owl:DeprecatedClass', ['class', 'datatype']],
]);

export const CARDINALITIES: readonly string[] = words('owl', 'cardinality minCardinality maxCardinality');
export const CONSTRAINTS: readonly string[] = [
  ...words('owl', 'allValuesFrom someValuesFrom hasValue'),
  ...CARDINALITIES,
];
export const CONSTRUCTORS: readonly string[] = words('owl', 'intersectionOf unionOf complementOf oneOf');

const RESERVED: ReadonlySet<string> = new Set([
  ...words('rdf', 'type Property nil List first rest'),
  ...words('rdfs', 'domain range Resource Datatype Class subClassOf subPropertyOf member Container'),
  'rdfs:ContainerMembershipProperty',
]);

/** Whether the name belongs to the syntax, so that an ontology can't use it for anything of its own. */
export function isReserved(name: string): boolean {
  return RESERVED.has(name) || (name.startsWith('owl:') && !BUILT_IN.has(name));
}

/** For the RDF names that an ontology may declare, the kinds that it may declare them as. */
export function permittedKinds(name: string): readonly Kind[] | undefined {
  if (/^rdf:(Statement|Seq|Bag|Alt)$/.test(name)) return ['class'];
  return /^rdf:(subject|predicate|object|_[1-9]\d*)$/.test(name) ? ALL_PROPERTIES : undefined;
}
