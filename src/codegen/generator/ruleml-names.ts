import { DEFAULT_BASE } from '../../io/ruleml.js';
import { RuleSet } from '../../rules/rule-set.js';
import type { BodyClause, Rule, RuleNode } from '../../rules/rule.js';
import { namedNode } from '../../terms/term.js';
import { splitName } from './names.js';
import type { SchemaTerms } from './terms.js';

/**
 * RuleML writes `<rel>isParentOf</rel>`, with no namespace. Such a name means the schema's term with that local name,
 * or else a new one in the schema's main namespace.
 */
export function withSchemaNames(rules: RuleSet, terms: SchemaTerms): RuleSet {
  if (rules.prefixes.get('ruleml') !== DEFAULT_BASE) return rules;
  const iris = [...terms.classes.keys(), ...terms.properties.keys()].sort(terms.namer.byClaim);
  const [main] = splitName(iris[0]);
  const byLocalName = new Map(iris.toReversed().map((iri) => [splitName(iri)[1], iri]));
  const node = (given: RuleNode): RuleNode => {
    if (given.termType !== 'NamedNode' || !given.value.startsWith(DEFAULT_BASE)) return given;
    const local = given.value.slice(DEFAULT_BASE.length);
    return namedNode(byLocalName.get(local) ?? main + local);
  };
  const clause = (given: BodyClause): BodyClause =>
    given.kind === 'call'
      ? { ...given, args: given.args.map(node) }
      : { ...given, subject: node(given.subject), predicate: node(given.predicate), object: node(given.object) };
  const rule = (given: Rule): Rule => ({
    ...given,
    body: given.body.map(clause),
    head: given.head.map((each) => (each.kind === 'rule' ? rule(each) : clause(each))),
  });
  return new RuleSet(Array.from(rules, rule), rules.prefixes.delete('ruleml'), rules.warnings);
}
