import type { Graph } from '../graph/graph.js';
import { OWL, RDF } from '../model/vocabulary.js';
import { PROFILES } from './profile.js';

const LANGUAGES = [PROFILES.owl, PROFILES.daml];

/** An import's IRI without an empty fragment, which makes no other document. */
export const documentIri = (iri: string): string => iri.replace(/#$/, '');

/** The IRIs that a document imports, in OWL or DAML+OIL. */
export function importsOf(graph: Graph): string[] {
  const objects = LANGUAGES.flatMap(({ imports }) => Array.from(graph.find(null, imports), ({ object }) => object));
  return objects.filter((object) => object.termType === 'NamedNode').map(({ value }) => documentIri(value));
}

/** The IRIs of the ontology that a document holds. It may also type those that it only refers to, which don't count. */
export function namesOf(graph: Graph): string[] {
  const names = LANGUAGES.flatMap(({ Ontology, imports }) => {
    const references = [imports, OWL.priorVersion, OWL.backwardCompatibleWith, OWL.incompatibleWith];
    const held = Array.from(graph.find(null, RDF.type, Ontology), ({ subject }) => subject).filter(
      (ontology) => !references.some((reference) => graph.contains(null, reference, ontology)),
    );
    return [...held, ...Array.from(graph.find(null, imports), ({ subject }) => subject)];
  });
  const versions = names.flatMap((name) => Array.from(graph.find(name, OWL.versionIRI), ({ object }) => object));
  return [...names, ...versions].filter((name) => name.termType === 'NamedNode').map(({ value }) => documentIri(value));
}
