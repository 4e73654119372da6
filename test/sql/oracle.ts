import { parseRules } from '../../src/reasoner/parse-rules.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { parseRdf } from '../../src/io/parse.js';
import { unescapeText } from '../../src/sql/store/encoding.js';
import { RDF_NS, RDFS_NS, XSD_NS } from '../../src/terms/namespaces.js';
import { blankNode, literal, namedNode, triple } from '../../src/terms/term.js';
import { EX, lines } from '../support/triples.js';

export const quiet = { onWarning: () => {} };

export const rulesOf = (text, options = {}) => parseRules(text, { prefixes: { '': EX }, ...options });

export const dataOf = (turtle) =>
  parseRdf(
    `@prefix : <${EX}>. @prefix rdf: <${RDF_NS}>. @prefix rdfs: <${RDFS_NS}>. @prefix xsd: <${XSD_NS}>. ${turtle}`,
  );

/** What the engine in memory makes of them. */
export const inMemory = (rules, data, options = {}) =>
  lines(new GenericRuleReasoner(rules, { mode: 'materialize', ...quiet, ...options }).bind(data));

/** The `lines` of the view of all triples, read with plain SQL. */
export async function viewed(kind, location, name = 'all_triples') {
  const resource = (text) => (text.startsWith('_:') ? blankNode(text.slice(2)) : namedNode(text));
  const rows = await kind.sql(location, `SELECT * FROM ${name}`);
  return lines(
    rows.map((row) => {
      const [subject, predicate, object] = [row.subject, row.predicate, row.object].map(unescapeText);
      const value = row.datatype === null ? resource(object) : literal(object, row.language ?? namedNode(row.datatype));
      return triple(resource(subject), namedNode(predicate), value);
    }),
  );
}
