import { readFileSync } from 'node:fs';
import { Parser } from 'n3';
import { createReasoner, entails, isomorphic, MemoryGraph, namedNode } from '../../src/index.js';
import { shared } from '../support/environment.js';
import { OWL_SETS } from './support.js';

/** Each suite with the reasoners to run it under. A query case names its own. */
export const SUITES = { 'jena-queries': [undefined], 'rdf-mt': ['rdfs-full'], owl1: OWL_SETS, owl2: OWL_SETS };

export const casesOf = (suite) =>
  readFileSync(shared('conformance', `${suite}.jsonl`), 'utf8')
    .trim()
    .split('\n')
    .map((text) => JSON.parse(text));

const parse = (text = '') => new Parser({ format: 'N-Triples' }).parse(text);
const termOf = (iri) => (iri === null ? null : namedNode(iri));

export function passes(test, name = test.reasoner) {
  // This case is about the scan, which `rdfs` leaves off.
  const options = test.id === 'rdfs/test17' ? { containerMembershipScan: true } : {};
  const reasoner = createReasoner(name, { timeout: 60_000, ...options });
  const inf = (test.schema ? reasoner.bindSchema(parse(test.schema)) : reasoner).bind(
    new MemoryGraph(parse(test.premise)),
  );
  switch (test.kind) {
    case 'entails':
    case 'not-entails':
      return entails(inf, parse(test.conclusion)) === (test.kind === 'entails');
    case 'consistent':
    case 'inconsistent':
      return inf.validate().isValid === (test.kind === 'consistent');
    case 'query': {
      const matches = test.patterns.flatMap((pattern) => [...inf.find(...pattern.map(termOf))]);
      return isomorphic(new MemoryGraph(matches), parse(test.expected));
    }
    default:
      throw new Error(`unknown kind of case: ${test.kind}`);
  }
}
