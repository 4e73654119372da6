import type { Prefixes } from '../terms/format.js';
import { OWL_NS, RB_NS, RDFS_NS, RDF_NS, XSD_NS } from '../terms/namespaces.js';

/** Prefix names with their namespaces, as a record, a `Map` or any other iterable of pairs. */
export type PrefixMap = Prefixes | Readonly<Record<string, string>>;

/** The prefixes that rules can use without declaring them: Jena's. */
const DEFAULT_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['rdf', RDF_NS],
  ['rdfs', RDFS_NS],
  ['owl', OWL_NS],
  ['xsd', XSD_NS],
  ['rb', RB_NS],
  ['jr', 'http://jena.hpl.hp.com/2003/JenaReasoner#'],
  ['eg', 'urn:x-hp:eg/'],
]);

export function prefixEntries(prefixes: PrefixMap = []): Prefixes {
  return Symbol.iterator in prefixes ? (prefixes as Prefixes) : Object.entries(prefixes);
}

/** The default prefixes, overridden by the given ones. */
export function withDefaultPrefixes(prefixes?: PrefixMap): Map<string, string> {
  return new Map([...DEFAULT_PREFIXES, ...prefixEntries(prefixes)]);
}
