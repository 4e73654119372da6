// Random rule programs, data and updates, over so few terms that rules meet each other.
import fc from 'fast-check';
import { triples } from './words.js';

const NODES = ['a', 'b', 'c', 'd'];
const NUMBERS = ['1', '2', '3', '1L', '2L'];
/** The predicates of each stratum. A rule concludes those of its own, and negates only lower ones. */
const PREDICATES = [['p', 'q', 'r'], ['s', 't'], ['u']];
const VARIABLES = ['?x', '?y', '?z', '?w'];

const pick = (items) => fc.constantFrom(...items);
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const inRule = (word) =>
  /^\d+L$/.test(word) ? `'${word.slice(0, -1)}'^^xsd:long` : /^[a-z]$/.test(word) ? `eg:${word}` : word;
const pattern = (terms) => `(${terms.map(inRule).join(' ')})`;
const variablesOf = (text) => [...new Set(text.match(/\?\w/g) ?? [])];

/**
 * @param features `negation`, `builtins`, `functors`, `nested`, `anyPredicate`, `literals`; and `cyclic`, which lets a rule
 * negate any predicate.
 */
function rule(level, features) {
  const known = PREDICATES.slice(0, level + 1).flat();
  const node = weighted([6, pick(VARIABLES)], [1, pick(NODES)]);
  const object = weighted(
    [12, node],
    [features.literals ? 1 : 0, pick(NUMBERS)],
    [features.functors ? 1 : 0, fc.tuple(node, node).map((args) => `f${pattern(args)}`)],
  );
  const predicate = weighted([8, pick(known)], [features.anyPredicate ? 1 : 0, pick(VARIABLES)]);
  const body = fc.array(fc.tuple(node, predicate, object).map(pattern), { minLength: 1, maxLength: 3 });
  const transitive = pick(PREDICATES[level]).chain((p) => {
    const steps = [pattern(['?x', p, '?y']), pattern(['?y', p, '?z'])];
    const bodies = pick([
      steps,
      steps.toReversed(),
      [...steps, pattern(['?w', 'p', 'a'])],
      ...(features.builtins && features.literals ? [[...steps, 'notEqual(?x ?z)']] : []),
    ]);
    return bodies.map((clauses) => ({ body: clauses, head: [pattern(['?x', p, '?z'])] }));
  });

  // A triple that is passed along the links of a predicate, which may be transitive as well.
  const inherited = fc
    .tuple(pick(PREDICATES[level]), pick(known), fc.boolean(), fc.boolean(), node)
    .map(([p, link, atSubject, downwards, other]) => {
      const passed = (end) => pattern(atSubject ? [end, p, other] : [other, p, end]);
      return {
        body: [pattern(downwards ? ['?x', link, '?y'] : ['?y', link, '?x']), passed('?x')],
        head: [passed('?y')],
      };
    });

  const general = body.chain((patterns) => {
    const bound = variablesOf(patterns.join());
    const value = bound.length > 0 ? weighted([6, pick(bound)], [1, pick(NODES)]) : pick(NODES);
    const lower = features.cyclic ? PREDICATES.flat() : PREDICATES.slice(0, level).flat();
    const call = (name, ...args) => fc.tuple(...args).map((terms) => name + pattern(terms));
    const calls = [
      fc.constant(''),
      ...(features.builtins
        ? [
            ...(features.literals ? [call('equal', value, value)] : []),
            call('notEqual', value, value),
            call('lessThan', value, pick(NUMBERS)),
            call('notLiteral', value),
          ]
        : []),
      ...(features.builtins
        ? [call('addOne', value, fc.constant('?n')).map((text) => `${text} le(?n 4)`), call('addOne', value, value)]
        : []),
      ...(features.negation && lower.length > 0
        ? [call('noValue', value, pick(lower)), call('noValue', value, pick(lower), value)]
        : []),
      ...(features.negation && lower.length > 0 ? [call('noValue', fc.constant('?v'), pick(lower), value)] : []),
      ...(features.negation && features.builtins && level > 0
        ? [call('countLiteralValues', value, pick(PREDICATES[0]), fc.constant('?n'))]
        : []),
    ];
    return weighted([1, calls[0]], [2, fc.oneof(...calls)]).chain((builtin) => {
      const result = builtin.includes('?n') ? fc.oneof(value, fc.constant('?n')) : value;
      // A functor of constants and predicates only, as one of any term would nest for ever.
      const built = pick(NODES).map((constant) => `f${pattern([constant, 'b'])}`);
      const verb = weighted([8, pick(PREDICATES[level])], [features.anyPredicate ? 1 : 0, value]);
      const head = fc.tuple(value, verb, weighted([10, result], [features.functors ? 1 : 0, built])).map(pattern);
      const wrapper = fc
        .tuple(value, pick(PREDICATES[level]), value)
        .map(([s, p, o]) => ({ guard: `notFunctor(${inRule(o)})`, head: pattern([s, p, `f${pattern([o, 'b'])}`]) }));
      return weighted(
        [
          8,
          fc
            .array(head, { minLength: 1, maxLength: 2 })
            .map((heads) => ({ body: [...patterns, builtin], head: heads })),
        ],
        [
          features.functors ? 1 : 0,
          wrapper.map((made) => ({ body: [...patterns, builtin, made.guard], head: [made.head] })),
        ],
      );
    });
  });
  const shape = weighted([5, general], [1, transitive], [1, inherited]);
  return fc
    .record({ shape, backward: fc.boolean(), nest: features.nested ? fc.boolean() : fc.constant(false) })
    .map(({ shape, ...rest }) => ({ ...shape, ...rest }));
}

/** A rule's text. Nested, its first pattern is the outer rule's body. */
export function ruleText({ body, head, nest }, backward = false) {
  const inner = nest && body.length > 1 ? body.slice(1) : body;
  const text = backward
    ? `[${head.join(' ')} <- ${inner.join(' ')}]`
    : `[${inner.join(' ')} ${inner === body ? '->' : '=>'} ${head.join(' ')}]`;
  return inner === body ? text : `[${body[0]} -> ${text}]`;
}

/** A list of strata, each a list of rules for `ruleText`. */
export function programs(features) {
  const levels = features.negation ? [0, 1, 2] : [0];
  return fc.tuple(
    ...levels.map((level) =>
      fc.array(rule(level, features), { minLength: level === 0 ? 1 : 0, maxLength: features.negation ? 3 : 5 }),
    ),
  );
}

export function facts(features) {
  const subject = weighted([8, pick(NODES)], [features.anyPredicate ? 1 : 0, pick(PREDICATES[0])]);
  const object = weighted([3, subject], [features.literals ? 1 : 0, pick(NUMBERS)]);
  const predicate = weighted([4, pick(PREDICATES[0])], [features.negation ? 1 : 0, pick(PREDICATES.flat())]);
  return fc.tuple(subject, predicate, object).map((terms) => terms.join(' '));
}

/** Batches of updates. Each adds a fact, or deletes the present one at an index. */
export const updates = (features) =>
  fc.array(fc.array(fc.oneof(facts(features), fc.nat(20)), { minLength: 1, maxLength: 3 }), {
    minLength: 2,
    maxLength: 6,
  });

/** Applies a batch to a graph and to the set of facts that mirrors it. */
export function apply(batch, graph, present) {
  for (const update of batch) {
    const fact = typeof update === 'string' ? update : [...present][update % present.size];
    if (fact === undefined) continue;
    if (fact === update) present.add(fact);
    else present.delete(fact);
    graph[fact === update ? 'add' : 'delete'](triples(fact)[0]);
  }
}

export const goals = fc.array(
  fc.tuple(
    fc.option(pick(NODES), { freq: 2 }),
    fc.option(pick(PREDICATES.flat()), { freq: 4 }),
    fc.option(pick([...NODES, '1', '2L']), { freq: 2 }),
  ),
  { minLength: 1, maxLength: 4 },
);

/** `PONENS_RUNS=100 npm test` runs a hundred times as many cases, from another seed. */
export function runs(count) {
  const factor = Number(process.env.PONENS_RUNS ?? 1);
  return { seed: factor, numRuns: count * factor };
}
