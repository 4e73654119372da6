import { Parser } from 'n3';
import { createReasoner, entails, MemoryGraph } from '../../src/index.js';
import { formatTerm } from '../../src/terms/format.js';
import { OWL_NS, RDF_NS, RDFS_NS, XSD_NS } from '../../src/terms/namespaces.js';

export const OWL_SETS = ['owl-micro', 'owl-mini', 'owl', 'owl2-rl'];
export const PREFIXES = Object.entries({ '': 'http://e/', rdf: RDF_NS, rdfs: RDFS_NS, owl: OWL_NS, xsd: XSD_NS });

const PROLOGUE = PREFIXES.map(([name, namespace]) => `@prefix ${name}: <${namespace}> .`).join('\n');

export const turtle = (text) => new Parser().parse(`${PROLOGUE}\n${text}`);
export const short = (term) => formatTerm(term, PREFIXES);
export const line = ({ subject, predicate, object }) => [subject, predicate, object].map(short).join(' ');

export function bind(reasoner, text) {
  const data = new MemoryGraph(turtle(text));
  const inf = (typeof reasoner === 'string' ? createReasoner(reasoner) : reasoner).bind(data);
  for (const [name, namespace] of PREFIXES) inf.prefixes.set(name, namespace);
  return inf;
}

export const follows = (inf, text) => entails(inf, turtle(text));

/** `owl:Restriction` in brief: `on(':p', 'someValuesFrom :C')`. */
export const on = (property, demand) => `[ owl:onProperty ${property} ; owl:${demand} ]`;
