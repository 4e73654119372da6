import type * as RDF from '@rdfjs/types';
import { Graph } from '../../graph/graph.js';
import { checkBlankNodes } from './blank-nodes.js';
import { Document, named, type Node, type SpeciesReason } from './document.js';
import { checkTriple } from './triples.js';
import { CARDINALITIES } from './vocabulary.js';

export type Species = 'Lite' | 'DL' | 'Full';

export interface SpeciesReport {
  /** The smallest of OWL 1's sublanguages that holds the ontology. */
  readonly species: Species;
  /** Why it is not in the next smaller one. Empty for Lite. */
  readonly reasons: readonly SpeciesReason[];
}

/**
 * Tells whether triples are OWL Lite, OWL DL or OWL Full, by the mapping of "OWL Semantics and Abstract Syntax",
 * section 4. Pass the asserted triples of an ontology and its imports: inferred ones nearly always make it Full.
 */
export function checkSpecies(triples: Iterable<RDF.Quad>): SpeciesReport {
  const document = new Document(triples, triples instanceof Graph ? triples.prefixes : []);
  for (const arc of document.arcs) checkTriple(document, arc);
  checkBlankNodes(document);
  checkTransitivity(document);
  for (const species of ['Full', 'DL'] as const) {
    const reasons = [...document.findings[species].values()];
    if (reasons.length > 0) return { species, reasons };
  }
  return { species: 'Lite', reasons: [] };
}

/** A property whose values are counted can't be transitive, nor can its inverses and subproperties. */
function checkTransitivity(document: Document): void {
  const countedThrough = new Map<Node, Node>();
  for (const { subject, predicate, object } of document.arcs) {
    if (predicate.name === 'rdf:type' && /^owl:(Inverse)?FunctionalProperty$/.test(object.name)) {
      countedThrough.set(subject, subject);
    } else if (predicate.name === 'owl:onProperty' && named(subject.out, ...CARDINALITIES).length > 0) {
      countedThrough.set(object, object);
    }
  }
  for (const [property, origin] of countedThrough) {
    const affected = [
      ...named(property.in, 'rdfs:subPropertyOf', 'owl:equivalentProperty', 'owl:inverseOf').map((arc) => arc.subject),
      ...named(property.out, 'owl:equivalentProperty', 'owl:inverseOf').map((arc) => arc.object),
    ];
    for (const other of affected) if (!countedThrough.has(other)) countedThrough.set(other, origin);
    const transitive = named(property.out, 'rdf:type').find((arc) => arc.object.name === 'owl:TransitiveProperty');
    if (!transitive) continue;
    const through = origin === property ? '' : ` through ${document.show(origin)}`;
    document.needs(
      'Full',
      `${document.show(property)} is transitive and has a cardinality limit${through}`,
      transitive,
    );
  }
}
