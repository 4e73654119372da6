import type { Diagnostic } from '../../terms/errors.js';
import { RDFS_NS, RDF_NS } from '../../terms/namespaces.js';
import { clipped, narrow } from '../diagnostics.js';
import { nodesOf } from '../rule.js';
import { closest } from '../spelling.js';
import { type Scope, ownClauses, warning } from './scopes.js';

const VOCABULARIES = [
  {
    prefix: 'rdf',
    namespace: RDF_NS,
    names:
      `type Property Statement subject predicate object reifies value Bag Seq Alt List first rest nil XMLLiteral HTML
      JSON langString dirLangString PlainLiteral CompoundLiteral language direction langRange`.split(/\s+/),
  },
  {
    prefix: 'rdfs',
    namespace: RDFS_NS,
    names: `Resource Class Literal Datatype Proposition Container ContainerMembershipProperty subClassOf subPropertyOf
      domain range label comment member seeAlso isDefinedBy`.split(/\s+/),
  },
];

/** IRIs in the RDF and RDFS namespaces that those don't define, such as `rdf:subClassOf`. */
export function unknownTerms({ rule }: Scope): Diagnostic[] {
  return ownClauses(rule).flatMap((clause) =>
    nodesOf(clause).flatMap((node) => {
      if (node.termType !== 'NamedNode') return [];
      const vocabulary = VOCABULARIES.find(({ namespace }) => node.value.startsWith(namespace));
      if (!vocabulary) return [];
      const name = node.value.slice(vocabulary.namespace.length);
      if (vocabulary.names.includes(name) || /^_[1-9]\d*$/.test(name)) return [];
      const [meant] = VOCABULARIES.flatMap(({ prefix, names }) => {
        const similar = names.includes(name) ? name : closest(name, names);
        return similar ? [`${prefix}:${similar}`] : [];
      });
      const text = `${vocabulary.prefix}:${name}`;
      const message = `${vocabulary.prefix.toUpperCase()} has no term ${clipped(text)}`;
      return [
        warning(narrow(clause.span, text), { code: 'unknown-term', message, hint: meant && `did you mean ${meant}?` }),
      ];
    }),
  );
}
