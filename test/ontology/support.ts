import { readGraph } from '../../src/io/index.js';
import { OntModel } from '../../src/ontology/index.js';

export const PREFIXES = `
@prefix : <http://example.org/> . @prefix daml: <http://www.daml.org/2001/03/daml+oil#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
`;

export const graphOf = (turtle) => readGraph(Buffer.from(PREFIXES + turtle), { format: 'turtle' });
export const modelOf = async (turtle, options) => new OntModel(await graphOf(turtle), options);

/** Local names, sorted and joined; `_` for a blank node. */
export const names = (resources) =>
  Array.from(resources, ({ localName }) => localName ?? '_')
    .sort()
    .join(' ');
