import type { Term } from '@rdfjs/types';
import { OWL, RDF, RDFS } from '../../model/vocabulary.js';
import { isNamed } from '../../ontology/language.js';
import { printRule } from '../../rules/print.js';
import { pattern, type Rule, type TriplePattern } from '../../rules/rule.js';
import { termKey } from '../../terms/format.js';
import { namedNode, variable } from '../../terms/term.js';
import { restrictionsOn } from './classes.js';
import { byText } from './names.js';
import { inversesOf } from './properties.js';
import { isEndless, type Path, type SchemaTerms, sortedSet } from './terms.js';

/** Ways to be in a class: any one list of patterns is enough. */
type Ways = TriplePattern[][];

/** Intersections of unions multiply. A definition with more ways than this is not used to classify. */
const MOST_WAYS = 256;

const [X, Y, Z] = ['x', 'y', 'z'].map(variable);

const rule = (body: TriplePattern[], head: TriplePattern[]): Rule => ({
  kind: 'rule',
  direction: 'forward',
  body,
  head,
});

/** The schema's axioms as rules, one a line, but for subclass links, domains and ranges, which the runtime knows. */
export function axiomsOf(terms: SchemaTerms, prefixes: Readonly<Record<string, string>>): string[] {
  const groups = [
    [...terms.properties.keys()].flatMap((iri) => propertyRules(terms, namedNode(iri))),
    [...terms.classes.keys()].flatMap((iri) => classRules(terms, namedNode(iri))),
    facts(terms),
  ];
  return groups.flatMap((rules) => sortedSet(rules.map((each) => printRule(each, prefixes))));
}

function propertyRules(terms: SchemaTerms, property: Term): Rule[] {
  const { propertyTaxonomy: taxonomy, language } = terms;
  const isOwn = (term: Term): boolean => terms.propertyName(term) !== undefined;
  const above = [...taxonomy.above(property, { direct: true }), ...taxonomy.equivalents(property)];
  const link = pattern(X, property, Y);
  const rules = [
    ...above.filter(isOwn).map((other) => rule([link], [pattern(X, other, Y)])),
    ...inversesOf(terms, property).map((other) => rule([link], [pattern(Y, other, X)])),
  ];
  if (language.hasType(property, 'TransitiveProperty')) {
    rules.push(rule([link, pattern(Y, property, Z)], [pattern(X, property, Z)]));
  }
  for (const chain of terms.listed(property, OWL.propertyChainAxiom)) {
    const nodes = [X, ...chain.slice(1).map((_, at) => variable(`via${at + 1}`)), Y];
    const body = chain.map((step, at) => linkBy(terms, nodes[at], step, nodes[at + 1]));
    if (body.length > 0 && body.every((each) => each !== undefined)) rules.push(rule(body, [link]));
  }
  return rules;
}

/** The pattern for a property, or for the anonymous inverse of one. */
function linkBy(terms: SchemaTerms, from: Term, property: Term, to: Term): TriplePattern | undefined {
  if (isNamed(property)) return pattern(from, property, to);
  const inverse = terms.objects(property, OWL.inverseOf).find(isNamed);
  return inverse && pattern(to, inverse, from);
}

function classRules(terms: SchemaTerms, named: Term): Rule[] {
  const membership = pattern(X, RDF.type, named);
  const within = [
    ...terms.language.partners(named, 'equivalentClass'),
    ...terms.language.subjects('subClassOf', named),
  ].filter((term) => !isNamed(term));
  const ways = [named, ...within].flatMap((term) => waysByDefinition(terms, term, X, []));
  // Links between named classes are in the class's parents.
  const isLink = ([first, ...rest]: TriplePattern[]): boolean =>
    rest.length === 0 && RDF.type.equals(first.predicate as Term);
  const rules = ways.filter((body) => body.length > 0 && !isLink(body)).map((body) => rule(body, [membership]));

  for (const part of terms.listed(named, OWL.disjointUnionOf).flat().filter(isNamed)) {
    rules.push(rule([pattern(X, RDF.type, part)], [membership]));
  }
  for (const member of [named, ...within].flatMap((term) => terms.listed(term, OWL.oneOf).flat()).filter(isNamed)) {
    rules.push(rule([], [pattern(member, RDF.type, named)]));
  }
  const values = restrictionsOn(terms, named).flatMap((restriction) => valuePatterns(terms, restriction, X));
  return values.length > 0 ? [...rules, rule([membership], inOrder(values))] : rules;
}

function valuePatterns(terms: SchemaTerms, restriction: Term, node: Term): TriplePattern[] {
  const [property] = terms.objects(restriction, OWL.onProperty);
  const values = terms.objects(restriction, OWL.hasValue).filter((value) => value.termType !== 'BlankNode');
  return values.flatMap((value) => linkBy(terms, node, property, value) ?? []);
}

function waysInto(terms: SchemaTerms, term: Term, node: Term, path: Path): Ways {
  if (terms.language.isTop(term) || RDFS.Literal.equals(term)) return [[]];
  if (!isNamed(term)) return waysByDefinition(terms, term, node, path);
  return terms.className(term) ? [[pattern(node, RDF.type, term)]] : [];
}

/** What only the absence of a triple could show, such as a complement or a maximum, yields no way. */
function waysByDefinition(terms: SchemaTerms, term: Term, node: Term, path: Path): Ways {
  if (isEndless(term, path)) return [];
  const within = [...path, term];
  const ways = terms
    .listed(term, OWL.unionOf)
    .flat()
    .flatMap((operand) => waysInto(terms, operand, node, within));
  for (const operands of terms.listed(term, OWL.intersectionOf)) {
    let product: Ways = [[]];
    operands.forEach((operand, at) => {
      // The place in the list keeps the variables of the operands apart.
      const choices = waysInto(terms, operand, node, within).map((way) => renamed(way, node, `${at + 1}`));
      const isTooMany = product.length * choices.length > MOST_WAYS;
      product = isTooMany ? [] : product.flatMap((way) => choices.map((choice) => [...way, ...choice]));
    });
    ways.push(...product);
  }
  const [property] = terms.objects(term, OWL.onProperty);
  if (property === undefined) return ways;
  const value = variable(`${node.value}v`);
  const link = linkBy(terms, node, property, value);
  const isOne = terms.objects(term, OWL.minCardinality, OWL.minQualifiedCardinality).some((n) => Number(n.value) === 1);
  const fillers = terms.objects(term, OWL.someValuesFrom);
  if (isOne) fillers.push(terms.objects(term, OWL.onClass, OWL.onDataRange).at(0) ?? OWL.Thing);
  const some = link
    ? fillers.flatMap((filler) => waysInto(terms, filler, value, within)).map((way) => [link, ...way])
    : [];
  return [...ways, ...some, ...valuePatterns(terms, term, node).map((each) => [each])];
}

/** The patterns with a suffix on every variable but one. */
function renamed(way: readonly TriplePattern[], kept: Term, suffix: string): TriplePattern[] {
  const rename = (term: Term): Term =>
    term.termType === 'Variable' && !term.equals(kept) ? variable(`${term.value}_${suffix}`) : term;
  return way.map(({ subject, predicate, object }) =>
    pattern(rename(subject as Term), predicate as Term, rename(object as Term)),
  );
}

function inOrder(patterns: readonly TriplePattern[]): TriplePattern[] {
  const keyOf = ({ subject, predicate, object }: TriplePattern): string =>
    [predicate, subject, object].map((term) => termKey(term as Term)).join();
  return patterns.toSorted((a, b) => byText(keyOf(a), keyOf(b)));
}

/** What the schema says of its own named individuals, such as the members of an enumeration. */
function facts(terms: SchemaTerms): Rule[] {
  const { graph } = terms;
  return terms.language
    .individuals()
    .filter(isNamed)
    .flatMap((individual) => {
      const known = [...graph.find(individual)].filter(({ predicate, object }) =>
        RDF.type.equals(predicate)
          ? terms.className(object)
          : terms.propertyName(predicate) && (isNamed(object) || object.termType === 'Literal'),
      );
      if (!known.some(({ predicate }) => RDF.type.equals(predicate))) return [];
      return [rule([], inOrder(known.map(({ subject, predicate, object }) => pattern(subject, predicate, object))))];
    });
}
