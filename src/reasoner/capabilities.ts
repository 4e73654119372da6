import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Rule } from '../rules/rule.js';
import { OWL_NS, PRIVATE_NS, RDF_NS, RDFS_NS } from '../terms/namespaces.js';
import { literal, namedNode, triple } from '../terms/term.js';
import { JENA_NS, JENA_PARAMETERS, REASONER_NS } from './configuration.js';
import { DIRECT } from './direct.js';
import { CONSTRUCTS } from './validation-constructs.js';

/** What a reasoner says of itself. */
export interface ReasonerProfile {
  readonly name: string;
  /** Its IRI in descriptions, by which it can also be asked for. */
  readonly iri?: string;
  readonly description?: string;
  /** The IRIs of the properties and classes to which it gives a meaning, beyond those that its rules show. */
  readonly supports?: readonly string[];
}

const within = (namespace: string, names: string): string[] => names.split(/\s+/).map((name) => namespace + name);

const TRANSITIVE = [
  ...within(RDFS_NS, 'subClassOf subPropertyOf'),
  DIRECT.subClassOf.value,
  DIRECT.subPropertyOf.value,
];
const RDFS = [...TRANSITIVE, ...within(RDFS_NS, 'domain range member'), DIRECT.type.value];

function owlSupport(reasoner: string): string[] {
  const handled = CONSTRUCTS.filter(({ handledBy }) => handledBy.includes(reasoner));
  return [
    ...RDFS,
    ...within(OWL_NS, 'ObjectProperty DatatypeProperty'),
    ...handled.flatMap(({ names }) => within(OWL_NS, names)),
    ...(reasoner === 'owl2-rl' ? [] : [`${REASONER_NS}individualAsThing`]),
  ];
}

/** One for each built-in rule set. A set comes after those that it may include. */
export const BUILT_IN_PROFILES: readonly ReasonerProfile[] = [
  {
    name: 'transitive',
    iri: `${JENA_NS}TransitiveReasoner`,
    description: 'The reflexive and transitive closure of the class and the property hierarchy.',
    supports: TRANSITIVE,
  },
  { name: 'rdfs-simple', description: 'RDFS hierarchies, domains and ranges, without the axioms.', supports: RDFS },
  { name: 'rdfs', iri: `${JENA_NS}RDFSExptRuleReasoner`, description: 'RDFS with its axioms.', supports: RDFS },
  { name: 'rdfs-full', description: 'RDFS, down to the fact that everything is a resource.', supports: RDFS },
  {
    name: 'owl-micro',
    iri: `${JENA_NS}OWLMicroFBRuleReasoner`,
    description: "RDFS with OWL's property axioms, intersections, unions and hasValue.",
    supports: owlSupport('owl-micro'),
  },
  {
    name: 'owl-mini',
    iri: `${JENA_NS}OWLMiniFBRuleReasoner`,
    description: 'OWL with equality and restrictions, making no new nodes.',
    supports: owlSupport('owl-mini'),
  },
  {
    name: 'owl',
    iri: `${JENA_NS}OWLFBRuleReasoner`,
    description: 'OWL with blank nodes for the values that restrictions call for.',
    supports: owlSupport('owl'),
  },
  { name: 'owl2-rl', description: 'The OWL 2 RL/RDF rules.', supports: owlSupport('owl2-rl') },
];

export const GENERIC_PROFILE: ReasonerProfile = {
  name: 'generic',
  iri: `${JENA_NS}GenericRuleReasoner`,
  description: 'Runs the rules that it is given.',
};

function includedProfiles(rules: RuleSet): ReasonerProfile[] {
  const included = new Set(Array.from(rules, (rule) => rule.ruleSet));
  return BUILT_IN_PROFILES.filter(({ name }) => included.has(name));
}

function concludedProperties(rule: Rule): string[] {
  return rule.head.flatMap((clause) => {
    if (clause.kind === 'rule') return concludedProperties(clause);
    if (clause.kind === 'call' || clause.predicate.termType !== 'NamedNode') return [];
    return clause.predicate.value.startsWith(PRIVATE_NS) ? [] : [clause.predicate.value];
  });
}

/** What the included rule sets give a meaning to, and the properties that the other rules conclude. */
function supportedBy(rules: RuleSet): string[] {
  return [
    ...includedProfiles(rules).flatMap(({ supports = [] }) => supports),
    ...Array.from(rules).flatMap((rule) => (rule.ruleSet ? [] : concludedProperties(rule))),
  ];
}

export function supportsProperty(rules: RuleSet, property: string | RDF.Term): boolean {
  return supportedBy(rules).includes(typeof property === 'string' ? property : property.value);
}

function profileOf(rules: RuleSet): ReasonerProfile {
  return (
    (rules.rules.every((rule) => rule.ruleSet !== undefined) ? includedProfiles(rules).at(-1) : undefined) ??
    GENERIC_PROFILE
  );
}

/** The IRI that stands for a reasoner in descriptions. */
export function reasonerIri({ name, iri }: ReasonerProfile): string {
  return iri ?? `urn:ponens:reasoner:${encodeURIComponent(name)}`;
}

/** A description, in Jena's vocabulary, of the reasoner that runs these rules. */
export function describeReasoner(rules: RuleSet, profile: ReasonerProfile = profileOf(rules)): Graph {
  const graph = new MemoryGraph();
  const reasoner = namedNode(reasonerIri(profile));
  const say = (property: string, value: RDF.Term): Graph =>
    graph.add(triple(reasoner, namedNode(REASONER_NS + property), value));
  graph.prefixes.set('jr', REASONER_NS);
  graph.add(triple(reasoner, namedNode(`${RDF_NS}type`), namedNode(`${REASONER_NS}ReasonerClass`)));
  say('name', literal(profile.name));
  if (profile.description) say('description', literal(profile.description));
  for (const iri of [...(profile.supports ?? []), ...supportedBy(rules)]) say('supports', namedNode(iri));
  for (const iri of JENA_PARAMETERS) say('configurationProperty', namedNode(iri));
  return graph;
}
