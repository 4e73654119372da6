import { nodesOf, type Rule } from '../rules/rule.js';
import { RDF_NS } from '../terms/namespaces.js';
import { NamedNode } from '../terms/term.js';
import type { InfGraph } from './inf-graph.js';
import { findStated, owl } from './validation-names.js';
import type { IgnoredConstruct } from './validation-report.js';

const RDF_TYPE = new NamedNode(`${RDF_NS}type`);

/**
 * OWL's constructs, by the built-in reasoners that handle them. Each group names a rule that those reasoners have and
 * the others lack, so that it is also known under a changed copy of a rule set. A construct with a capital is a class.
 */
export const CONSTRUCTS: ReadonlyArray<{ rule?: string; handledBy: readonly string[]; names: string }> = [
  {
    rule: 'scm-eqc1',
    handledBy: ['owl-micro', 'owl-mini', 'owl', 'owl2-rl'],
    names: `equivalentClass equivalentProperty inverseOf SymmetricProperty TransitiveProperty intersectionOf unionOf
      hasValue someValuesFrom disjointWith differentFrom AllDifferent`,
  },
  {
    rule: 'same-as',
    handledBy: ['owl-mini', 'owl', 'owl2-rl'],
    names: 'sameAs FunctionalProperty InverseFunctionalProperty allValuesFrom oneOf maxCardinality cardinality',
  },
  { rule: 'lower-minimum', handledBy: ['owl-mini', 'owl'], names: 'minCardinality' },
  {
    rule: 'chain-of-two',
    handledBy: ['owl2-rl'],
    names: `complementOf propertyChainAxiom hasKey hasSelf disjointUnionOf propertyDisjointWith maxQualifiedCardinality
      qualifiedCardinality AllDisjointClasses AllDisjointProperties ReflexiveProperty IrreflexiveProperty
      AsymmetricProperty NegativePropertyAssertion`,
  },
  { handledBy: [], names: 'minQualifiedCardinality onDataRange withRestrictions datatypeComplementOf onProperties' },
];

function* irisMatchedBy(rule: Rule): Generator<string> {
  for (const node of rule.body.flatMap(nodesOf)) if (node.termType === 'NamedNode') yield node.value;
  for (const clause of rule.head) if (clause.kind === 'rule') yield* irisMatchedBy(clause);
}

/** The constructs in the input that neither the built-in rules in use handle, nor any of the user's rules looks at. */
export function ignoredConstructs(graph: InfGraph): IgnoredConstruct[] {
  const { rules, options } = graph.reasoner;
  const ruleNames = new Set(Array.from(rules, ({ name }) => name));
  const matched = new Set([...rules].flatMap((rule) => (rule.ruleSet ? [] : [...irisMatchedBy(rule)])));
  if (options.owlTranslation) matched.add(owl('intersectionOf').value);

  return CONSTRUCTS.filter(({ rule }) => !rule || !ruleNames.has(rule)).flatMap(({ names, handledBy }) =>
    names.split(/\s+/).flatMap((name) => {
      const construct = owl(name);
      if (matched.has(construct.value)) return [];
      const pattern = /^[A-Z]/.test(name) ? [null, RDF_TYPE, construct] : [null, construct, null];
      const uses = [...findStated(graph, ...pattern)].length;
      return uses > 0 ? [{ construct, uses, handledBy }] : [];
    }),
  );
}
