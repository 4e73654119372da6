import type { Term } from '@rdfjs/types';
import { OWL, RDF, RDFS } from '../../model/vocabulary.js';
import { isNamed } from '../../ontology/language.js';
import { PonensError } from '../../terms/errors.js';
import { formatTerm, termKey } from '../../terms/format.js';
import { namedNode } from '../../terms/term.js';
import type { ClassDefinition, Limit } from '../definition.js';
import { type SchemaTerms, sortedSet } from './terms.js';

/** A class as TypeScript has it, where inheritance can have no cycle. */
export interface ClassModel extends ClassDefinition {
  /** Of equivalent classes one leads: it has the members and the bases, and is the only base of the others. */
  readonly leader: string;
  readonly bases: readonly string[];
}

export function readClasses(terms: SchemaTerms): Map<string, ClassModel> {
  const { classTaxonomy: taxonomy } = terms;
  const leaderOf = (term: Term): string | undefined => {
    const level = taxonomy.hierarchy.equivalents(term).filter((each) => terms.className(each));
    return terms.classes.get(level.map(({ value }) => value).sort(terms.namer.byClaim)[0]);
  };
  const disjoint = disjointClasses(terms);
  const classes = new Map<string, ClassModel>();
  for (const [iri, name] of terms.classes) {
    const term = namedNode(iri);
    const leader = leaderOf(term)!;
    const above = taxonomy.above(term).filter((each) => terms.className(each));
    const nearest = sortedSet(taxonomy.hierarchy.lowest(above).flatMap((each) => leaderOf(each) ?? []));
    const bases = name === leader ? nearest : [leader];
    const parents = name === leader ? [...bases, ...terms.classNames(taxonomy.equivalents(term))] : bases;
    const limits = sortedSet(
      restrictionsOn(terms, term)
        .flatMap((each) => limitsOf(terms, each, term))
        .map((limit) => JSON.stringify(limit)),
    );
    classes.set(name, {
      iri,
      leader,
      bases,
      parents,
      disjointWith: sortedSet(disjoint.get(name) ?? []),
      limits: limits.map((text) => JSON.parse(text)),
    });
  }
  return classes;
}

/** The restrictions that a class states of all its members. Those of named superclasses are left to them. */
export function restrictionsOn(terms: SchemaTerms, named: Term): Term[] {
  const found = new Map([[termKey(named), named]]);
  for (const term of found.values()) {
    const above = [
      ...terms.objects(term, RDFS.subClassOf),
      ...terms.language.partners(term, 'equivalentClass'),
      ...terms.listed(term, OWL.intersectionOf).flat(),
    ];
    for (const each of above) if (!isNamed(each)) found.set(termKey(each), each);
  }
  return [...found.values()].filter((term) => terms.graph.contains(term, OWL.onProperty));
}

function limitsOf(terms: SchemaTerms, restriction: Term, owner: Term): Limit[] {
  const property = terms.propertyName(terms.objects(restriction, OWL.onProperty)[0]);
  if (property === undefined) return [];
  const limits: Limit[] = terms
    .objects(restriction, OWL.allValuesFrom)
    .map((filler) => ({ property, only: terms.rangeOf(filler) }))
    .filter(({ only }) => only.length > 0);

  const bound = (...predicates: Term[]): number | undefined => {
    const [value] = terms.objects(restriction, ...predicates);
    if (value === undefined) return undefined;
    if (value.termType === 'Literal' && /^\s*\+?\d{1,15}(\.0*)?\s*$/.test(value.value)) return Number(value.value);
    const [shown, where] = [value, owner].map((term) => formatTerm(term, terms.graph.prefixes));
    throw new PonensError('bad-cardinality', `${where} has the cardinality ${shown}, which is no non-negative integer`);
  };
  const exact = bound(OWL.cardinality, OWL.qualifiedCardinality);
  const min = (exact ?? bound(OWL.minCardinality, OWL.minQualifiedCardinality)) || undefined;
  const [qualifier] = terms.objects(restriction, OWL.onClass, OWL.onDataRange);
  // The range of an anonymous qualifier may be too wide, and then too many values would count against a maximum.
  const max =
    qualifier && !isNamed(qualifier) ? undefined : (exact ?? bound(OWL.maxCardinality, OWL.maxQualifiedCardinality));
  if (min !== undefined || max !== undefined)
    limits.push({ property, min, max, of: qualifier && terms.rangeOf(qualifier) });
  return limits;
}

/** Each pair once, under the name that sorts first. */
function disjointClasses(terms: SchemaTerms): Map<string, string[]> {
  const { graph } = terms;
  const groups = [
    ...Array.from(graph.find(null, OWL.disjointWith), ({ subject, object }): Term[] => [subject, object]),
    ...[...graph.find(null, RDF.type, OWL.AllDisjointClasses)].flatMap(({ subject }) =>
      terms.listed(subject, OWL.members),
    ),
    ...terms.objects(null, OWL.disjointUnionOf).map((list) => terms.items(list)),
  ];
  const pairs = new Map<string, string[]>();
  for (const names of groups.map((group) => terms.classNames(group))) {
    names.forEach((name, at) => pairs.set(name, [...(pairs.get(name) ?? []), ...names.slice(at + 1)]));
  }
  return pairs;
}
