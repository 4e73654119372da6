export const RDF_NS = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS_NS = 'http://www.w3.org/2000/01/rdf-schema#';
export const OWL_NS = 'http://www.w3.org/2002/07/owl#';
export const XSD_NS = 'http://www.w3.org/2001/XMLSchema#';
export const STANDARD_PREFIXES = Object.entries({ rdf: RDF_NS, rdfs: RDFS_NS, owl: OWL_NS, xsd: XSD_NS });
/** Jena's namespace for what rules and the reasoner tell each other, such as `rb:violation`. */
export const RB_NS = 'urn:x-hp-jena:rubrik/';
/**
 * IRIs under this namespace are a rule set's scratch space. A triple that mentions one never leaves the graph,
 * and a variable in predicate position never matches one.
 */
export const PRIVATE_NS = 'urn:ponens:private:';
