import { standardBuiltins } from '../builtins/standard.js';
import { type Atom, atom, type Call, type EncodedRule, isVariable } from '../program/encoded-rule.js';
import { engineTerm } from '../program/encoder.js';
import { linkIn, type TransitiveShape, transitiveShape } from '../program/transitive.js';
import type { Dictionary } from '../terms/dictionary.js';
import type { TermId } from '../terms/ids.js';

/** The shape of a rule that closes one predicate whatever else holds. */
export function closureShape(rule: EncodedRule): TransitiveShape | undefined {
  const shape = transitiveShape(rule);
  return shape?.guards.length === 0 && !isVariable(shape.first.terms[1]) ? shape : undefined;
}

/**
 * A transitive rule keeps as edges the triples that it did not make itself, and extends paths by one edge at a time.
 * That costs paths times edges, not the cube of the nodes.
 */
export function byEdges(rule: EncodedRule, dictionary: Dictionary): EncodedRule[] | undefined {
  const shape = closureShape(rule);
  if (!shape) return undefined;
  const { first, second, distinctions } = shape;
  const edges = edgesOf(first, rule, dictionary);
  const paths: EncodedRule = { ...rule, body: [edges.head[0], second, ...distinctions], closure: 'paths' };
  if (distinctions.length === 0) return [edges, paths];

  // `notEqual` can bar a part of a path between two literals, such as 1 and 1.0e0, although it lets the whole pass.
  // So once a literal has an edge, the rule also runs as written.
  const [from, predicate] = first.terms;
  const flag = engineTerm(dictionary, `literal-edge/${predicate}`);
  const raised = atom(flag, flag, flag);
  const isLiteral: Call = { ...distinctions[0], builtin: standardBuiltins.get('isLiteral')!, args: [from] };
  return [
    edges,
    paths,
    { ...edges, body: [first, isLiteral], head: [raised] },
    { ...rule, body: [...rule.body, raised] },
  ];
}

/** A rule that passes a triple along one of the `closed` predicates follows the edges, and so meets no path. */
export function alongEdges(
  rule: EncodedRule,
  closed: ReadonlySet<TermId>,
  dictionary: Dictionary,
): EncodedRule[] | undefined {
  const link = closed.size > 0 ? linkIn(rule) : undefined;
  if (!link || !closed.has(link.terms[1])) return undefined;
  const edges = edgesOf(link, rule, dictionary);
  return [edges, { ...rule, body: rule.body.map((step) => (step === link ? edges.head[0] : step)) }];
}

/** All rules share one relation for a predicate's edges. */
export function edgePredicate(predicate: TermId, dictionary: Dictionary): TermId {
  return engineTerm(dictionary, `edge/${predicate}`);
}

/** The part that stores the edges among a pattern's matches. */
function edgesOf(link: Atom, rule: EncodedRule, dictionary: Dictionary): EncodedRule {
  const [from, predicate, to] = link.terms;
  const edge = atom(from, edgePredicate(predicate, dictionary), to, link.clause);
  return { ...rule, body: [link], head: [edge], closure: 'edges', isMemory: true };
}
