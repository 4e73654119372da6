import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { isWildcard, type TermPattern } from '../graph/matches.js';
import { termKey } from '../terms/format.js';
import { RDF_NS, RDFS_NS } from '../terms/namespaces.js';
import { NamedNode, Triple } from '../terms/term.js';
import { Hierarchy, type Links } from './direct-hierarchy.js';

const SUB_CLASS_OF = new NamedNode(`${RDFS_NS}subClassOf`);
const SUB_PROPERTY_OF = new NamedNode(`${RDFS_NS}subPropertyOf`);
const TYPE = new NamedNode(`${RDF_NS}type`);

const aliasOf = (property: RDF.NamedNode): RDF.NamedNode =>
  new NamedNode(`urn:x-hp-direct-predicate:${property.value.replace(':', '_')}`);

/**
 * Jena's aliases for the direct forms of three relations. As the predicate of a pattern, an alias finds those triples
 * of the relation that have nothing strictly in between. The triples found carry the ordinary predicate.
 */
export const DIRECT: Readonly<Record<'subClassOf' | 'subPropertyOf' | 'type', RDF.NamedNode>> = Object.freeze({
  subClassOf: aliasOf(SUB_CLASS_OF),
  subPropertyOf: aliasOf(SUB_PROPERTY_OF),
  type: aliasOf(TYPE),
});

export function isDirectPredicate(term: TermPattern): boolean {
  return DIRECT.subClassOf.equals(term) || DIRECT.subPropertyOf.equals(term) || DIRECT.type.equals(term);
}

/**
 * The matches of a pattern whose predicate is one of `DIRECT`, as they are when the first is asked for. As in Jena,
 * a class is a direct subclass of itself and of its equivalents, and equivalent classes share their direct links.
 */
export function* findDirect(
  graph: Graph,
  subject: TermPattern,
  predicate: TermPattern,
  object: TermPattern,
): IterableIterator<RDF.Quad> {
  const from = isWildcard(subject) ? undefined : subject;
  const to = isWildcard(object) ? undefined : object;
  let found: RDF.Quad[] = [];
  if (DIRECT.type.equals(predicate)) found = directTypes(graph, from, to);
  else if (DIRECT.subClassOf.equals(predicate)) found = directLinks(graph, SUB_CLASS_OF, from, to);
  else if (DIRECT.subPropertyOf.equals(predicate)) found = directLinks(graph, SUB_PROPERTY_OF, from, to);
  yield* to ? found.filter((triple) => triple.object.equals(to)) : found;
}

/** The links that the triples of one predicate state. */
export function linksOf(graph: Graph, predicate: RDF.Term): Links {
  return {
    up: (term) => Array.from(graph.find(term, predicate, null), ({ object }) => object).filter(isResource),
    down: (term) => (isResource(term) ? Array.from(graph.find(null, predicate, term), ({ subject }) => subject) : []),
  };
}

function isResource(term: RDF.Term): boolean {
  return term.termType !== 'Literal';
}

function directLinks(graph: Graph, predicate: RDF.Term, from?: RDF.Term, to?: RDF.Term): RDF.Quad[] {
  const hierarchy = new Hierarchy(linksOf(graph, predicate));
  const upFrom = (term: RDF.Term): RDF.Quad[] =>
    [...hierarchy.equivalents(term), ...hierarchy.parents(term)].map((above) => new Triple(term, predicate, above));
  const given = from ?? to;
  if (!given) {
    const terms = [...graph.find(null, predicate, null)].flatMap(({ subject, object }) => [subject, object]);
    return hierarchy.sorted(terms.filter(isResource)).flatMap(upFrom);
  }
  if (!isResource(given) || !(graph.contains(given, predicate) || graph.contains(null, predicate, given))) return [];
  if (from) return upFrom(from);
  const below = [...hierarchy.equivalents(given), ...hierarchy.children(given)];
  return below.map((term) => new Triple(term, predicate, given));
}

function directTypes(graph: Graph, instance?: RDF.Term, type?: RDF.Term): RDF.Quad[] {
  const classes = new Hierarchy(linksOf(graph, SUB_CLASS_OF));
  const typing = linksOf(graph, TYPE);
  let candidates: RDF.Term[];
  if (instance) candidates = [instance];
  else if (type) candidates = classes.equivalents(type).flatMap((equivalent) => [...typing.down(equivalent)]);
  else candidates = Array.from(graph.find(null, TYPE, null), ({ subject }) => subject);
  return [...new Map(candidates.map((term) => [termKey(term), term])).values()].flatMap((term) =>
    classes.lowest(typing.up(term)).map((lowest) => new Triple(term, TYPE, lowest)),
  );
}
