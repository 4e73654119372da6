import type { NamedNode } from '@rdfjs/types';
import { OWL, RDF, RDFS } from '../model/vocabulary.js';
import { namedNode } from '../terms/term.js';

// prettier-ignore
const IN_RDFS = {
  Class: RDFS.Class, Property: RDF.Property, Thing: RDFS.Resource,
  subClassOf: RDFS.subClassOf, subPropertyOf: RDFS.subPropertyOf, domain: RDFS.domain, range: RDFS.range,
  label: RDFS.label, comment: RDFS.comment, seeAlso: RDFS.seeAlso, isDefinedBy: RDFS.isDefinedBy,
  List: RDF.List, first: RDF.first, rest: RDF.rest, nil: RDF.nil,
};

// prettier-ignore
const IN_DAML_TOO = [
  'Class', 'Thing', 'Nothing', 'Ontology', 'Restriction', 'ObjectProperty', 'DatatypeProperty', 'TransitiveProperty',
  'imports', 'versionInfo', 'inverseOf', 'disjointWith', 'unionOf', 'intersectionOf', 'complementOf', 'oneOf',
  'onProperty', 'hasValue', 'cardinality', 'minCardinality', 'maxCardinality',
] as const;

// prettier-ignore
const DAML_NAMES = {
  FunctionalProperty: 'UniqueProperty', InverseFunctionalProperty: 'UnambiguousProperty',
  equivalentClass: 'sameClassAs', equivalentProperty: 'samePropertyAs',
  sameAs: 'sameIndividualAs', differentFrom: 'differentIndividualFrom',
  allValuesFrom: 'toClass', someValuesFrom: 'hasClass', onClass: 'hasClassQ', qualifiedCardinality: 'cardinalityQ',
  minQualifiedCardinality: 'minCardinalityQ', maxQualifiedCardinality: 'maxCardinalityQ',
} as const;

// prettier-ignore
const IN_OWL_ONLY = [
  'SymmetricProperty', 'AnnotationProperty', 'AllDifferent', 'DataRange', 'distinctMembers', 'onDataRange',
  'priorVersion', 'backwardCompatibleWith', 'incompatibleWith',
] as const;

// prettier-ignore
const BEYOND_LITE: readonly Construct[] = [
  'unionOf', 'complementOf', 'oneOf', 'hasValue', 'disjointWith', 'DataRange',
  'onClass', 'onDataRange', 'qualifiedCardinality', 'minQualifiedCardinality', 'maxQualifiedCardinality',
];

type OwlConstruct = (typeof IN_DAML_TOO)[number] | keyof typeof DAML_NAMES | (typeof IN_OWL_ONLY)[number];

/** Something that an ontology language may have a term for, under its name in RDFS or OWL. */
export type Construct = keyof typeof IN_RDFS | OwlConstruct;

/** An ontology language: its term for each construct, or null where it has none. */
export interface Profile extends Readonly<Record<Construct, NamedNode | null>> {
  readonly name: string;
  /** Other terms that are read as a construct, but never written. */
  readonly aliases: Readonly<Partial<Record<Construct, readonly NamedNode[]>>>;
}

export type ProfileName = 'owl' | 'owl-lite' | 'rdfs' | 'daml';

export const DAML_NS = 'http://www.daml.org/2001/03/daml+oil#';

const daml = (name: string): NamedNode => namedNode(DAML_NS + name);

function table<Name extends string, T>(names: readonly Name[], valueOf: (name: Name) => T): Record<Name, T> {
  return Object.fromEntries(names.map((name) => [name, valueOf(name)])) as Record<Name, T>;
}

const RENAMED = Object.keys(DAML_NAMES) as Array<keyof typeof DAML_NAMES>;
const IN_OWL = [...IN_DAML_TOO, ...RENAMED, ...IN_OWL_ONLY];

const rdfs: Profile = { name: 'RDFS', ...table(IN_OWL, () => null), ...IN_RDFS, aliases: {} };

const owl: Profile = {
  ...rdfs,
  name: 'OWL',
  ...table(IN_OWL, (name) => OWL[name]),
  aliases: { Class: [RDFS.Class], distinctMembers: [OWL.members] },
};

export const PROFILES: Readonly<Record<ProfileName, Profile>> = Object.freeze({
  owl: Object.freeze(owl),
  'owl-lite': Object.freeze({
    ...owl,
    name: 'OWL Lite',
    ...Object.fromEntries(BEYOND_LITE.map((name) => [name, null])),
  }),
  rdfs: Object.freeze(rdfs),
  daml: Object.freeze({
    ...rdfs,
    name: 'DAML+OIL',
    ...table([...IN_DAML_TOO, 'List', 'first', 'rest', 'nil'], daml),
    ...table(RENAMED, (name) => daml(DAML_NAMES[name])),
    aliases: {
      Class: [RDFS.Class],
      sameAs: [daml('equivalentTo')],
      ...table(
        ['Property', 'subClassOf', 'subPropertyOf', 'domain', 'range', 'label', 'comment', 'seeAlso', 'isDefinedBy'],
        (name) => [daml(name)],
      ),
    },
  }),
});
