import type { NamedNode } from '@rdfjs/types';
import { OWL_NS, RDF_NS, RDFS_NS, XSD_NS } from '../terms/namespaces.js';
import { namedNode } from '../terms/term.js';

/** Terms by their local names. `NS` is the namespace. */
export type Vocabulary<Name extends string> = Readonly<Record<Name, NamedNode>> & { readonly NS: string };

/** `vocabulary('http://xmlns.com/foaf/0.1/', ['Person', 'name'])`: a misspelt name is then a type error. */
export function vocabulary<const Name extends string>(namespace: string, names: readonly Name[]): Vocabulary<Name> {
  const terms = Object.fromEntries(names.map((name) => [name, namedNode(namespace + name)]));
  return Object.freeze({ NS: namespace, ...terms }) as Vocabulary<Name>;
}

// prettier-ignore
export const RDF = vocabulary(RDF_NS, [
  'Alt', 'Bag', 'CompoundLiteral', 'HTML', 'JSON', 'List', 'PlainLiteral', 'Property', 'Seq', 'Statement', 'XMLLiteral',
  'dirLangString', 'direction', 'first', 'langString', 'language', 'nil', 'object', 'predicate', 'reifies', 'rest',
  'subject', 'type', 'value',
]);

// prettier-ignore
export const RDFS = vocabulary(RDFS_NS, [
  'Class', 'Container', 'ContainerMembershipProperty', 'Datatype', 'Literal', 'Resource', 'comment', 'domain',
  'isDefinedBy', 'label', 'member', 'range', 'seeAlso', 'subClassOf', 'subPropertyOf',
]);

// prettier-ignore
export const OWL = vocabulary(OWL_NS, [
  'AllDifferent', 'AllDisjointClasses', 'AllDisjointProperties', 'Annotation', 'AnnotationProperty',
  'AsymmetricProperty', 'Axiom', 'Class', 'DataRange', 'DatatypeProperty', 'DeprecatedClass', 'DeprecatedProperty',
  'FunctionalProperty', 'InverseFunctionalProperty', 'IrreflexiveProperty', 'NamedIndividual',
  'NegativePropertyAssertion', 'Nothing', 'ObjectProperty', 'Ontology', 'OntologyProperty', 'ReflexiveProperty',
  'Restriction', 'SymmetricProperty', 'Thing', 'TransitiveProperty', 'allValuesFrom', 'annotatedProperty',
  'annotatedSource', 'annotatedTarget', 'assertionProperty', 'backwardCompatibleWith', 'bottomDataProperty',
  'bottomObjectProperty', 'cardinality', 'complementOf', 'datatypeComplementOf', 'deprecated', 'differentFrom',
  'disjointUnionOf', 'disjointWith', 'distinctMembers', 'equivalentClass', 'equivalentProperty', 'hasKey', 'hasSelf',
  'hasValue', 'imports', 'incompatibleWith', 'intersectionOf', 'inverseOf', 'maxCardinality', 'maxQualifiedCardinality',
  'members', 'minCardinality', 'minQualifiedCardinality', 'onClass', 'onDataRange', 'onDatatype', 'onProperties',
  'onProperty', 'oneOf', 'priorVersion', 'propertyChainAxiom', 'propertyDisjointWith', 'qualifiedCardinality',
  'rational', 'real', 'sameAs', 'someValuesFrom', 'sourceIndividual', 'targetIndividual', 'targetValue',
  'topDataProperty', 'topObjectProperty', 'unionOf', 'versionIRI', 'versionInfo', 'withRestrictions',
]);

// prettier-ignore
export const XSD = vocabulary(XSD_NS, [
  'NCName', 'NMTOKEN', 'Name', 'anyURI', 'base64Binary', 'boolean', 'byte', 'date', 'dateTime', 'dateTimeStamp',
  'dayTimeDuration', 'decimal', 'double', 'duration', 'float', 'gDay', 'gMonth', 'gMonthDay', 'gYear', 'gYearMonth',
  'hexBinary', 'int', 'integer', 'language', 'long', 'negativeInteger', 'nonNegativeInteger', 'nonPositiveInteger',
  'normalizedString', 'positiveInteger', 'short', 'string', 'time', 'token', 'unsignedByte', 'unsignedInt',
  'unsignedLong', 'unsignedShort', 'yearMonthDuration',
  'length', 'maxExclusive', 'maxInclusive', 'maxLength', 'minExclusive', 'minInclusive', 'minLength', 'pattern',
]);
