// The reference evaluator: naive, and meant to be obviously right. Every engine is held against it.
// It shares the builtins and the equality of values with the product, and nothing else.
import { standardBuiltins } from '../../src/builtins/standard.js';
import { functorValue, tripleKey } from '../../src/terms/format.js';
import { FunctorValue, triple } from '../../src/terms/term.js';
import { valueKey } from '../../src/terms/values.js';

function same(a, b) {
  if (a instanceof FunctorValue && b instanceof FunctorValue) {
    return (
      a.name === b.name && a.args.length === b.args.length && a.args.every((arg, index) => same(arg, b.args[index]))
    );
  }
  return (
    a.equals(b) ||
    (a.termType === 'Literal' && b.termType === 'Literal' && valueKey(a) !== undefined && valueKey(a) === valueKey(b))
  );
}

export const matches = (fact, ...pattern) =>
  [fact.subject, fact.predicate, fact.object].every((term, index) => !pattern[index] || same(pattern[index], term));

/** The bindings extended so that `node` matches `term`, or undefined. */
function unify(node, term, bindings) {
  if (!bindings) return undefined;
  if (node.termType === 'Functor') {
    if (!(term instanceof FunctorValue) || term.name !== node.name || term.args.length !== node.args.length)
      return undefined;
    return node.args.reduce((so, arg, index) => unify(arg, term.args[index], so), bindings);
  }
  if (node.termType === 'Variable' && !bindings[node.value]) return { ...bindings, [node.value]: term };
  return same(valueOf(node, bindings), term) ? bindings : undefined;
}

function valueOf(node, bindings) {
  if (node.termType === 'Functor')
    return functorValue(
      node.name,
      node.args.map((arg) => valueOf(arg, bindings)),
    );
  return node.termType === 'Variable' ? bindings[node.value] : node;
}

/** All the ways in which a body holds: patterns first, then builtins. */
function solutions(body, facts, outer) {
  let all = [outer];
  for (const { subject, predicate, object } of body.filter(({ kind }) => kind === 'pattern')) {
    all = all.flatMap((bindings) =>
      facts.flatMap(
        (fact) =>
          unify(object, fact.object, unify(predicate, fact.predicate, unify(subject, fact.subject, bindings))) ?? [],
      ),
    );
  }
  const find = (...pattern) => facts.filter((fact) => matches(fact, ...pattern));
  const context = { find, contains: (...pattern) => find(...pattern).length > 0 };
  for (const { name, args } of body.filter(({ kind }) => kind === 'call')) {
    const builtin = standardBuiltins.get(name);
    const outputs = builtin.outputs?.(args.length) ?? [];
    all = all.flatMap((bindings) => {
      const values = args.map((arg, index) => (outputs.includes(index) ? undefined : valueOf(arg, bindings)));
      if (!builtin.body(values, context)) return [];
      return outputs.reduce((so, index) => unify(args[index], values[index], so), bindings) ?? [];
    });
  }
  return all;
}

function conclusions(rule, facts, outer = {}) {
  return solutions(rule.body, facts, outer).flatMap((bindings) =>
    rule.head.flatMap((clause) => {
      if (clause.kind === 'rule') return conclusions(clause, facts, bindings);
      if (clause.kind === 'call') return [];
      return [
        triple(
          valueOf(clause.subject, bindings),
          valueOf(clause.predicate, bindings),
          valueOf(clause.object, bindings),
        ),
      ];
    }),
  );
}

/** Every triple that holds when each stratum, a list of rules, runs to its fixpoint after the one before. */
export function closure(strata, data) {
  const facts = new Map(data.map((fact) => [tripleKey(fact), fact]));
  for (const rules of strata) {
    for (let before = -1; before < facts.size;) {
      before = facts.size;
      for (const rule of rules)
        for (const fact of conclusions(rule, [...facts.values()])) facts.set(tripleKey(fact), fact);
    }
  }
  return [...facts.values()];
}

/** The triples of the closure that a graph gives out. */
export function shown(strata, data) {
  const asserted = new Set(data.map(tripleKey));
  return closure(strata, data).filter((fact) => {
    const { subject, predicate, object } = fact;
    if (subject.termType === 'Literal' || predicate.termType !== 'NamedNode' || object instanceof FunctorValue)
      return false;
    return asserted.has(tripleKey(fact)) || !data.some((other) => matches(other, subject, predicate, object));
  });
}
