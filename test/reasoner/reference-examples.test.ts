// The rule engine's examples in Jena's inference guide, in rules of our own wording.
import { expect, it } from 'vitest';
import { ask, inferred, reason } from '../support/reason.js';

it('concatenates two properties through a generated rule', () => {
  const rules = '[(?r :first ?p) (?r :second ?q) -> [(?a ?r ?c) <- (?a ?p ?b) (?b ?q ?c)]]';
  expect(ask(reason(rules, 'r first p, r second q, A p B, B q C'), 'A * *')).toEqual(['A p B', 'A r C']);
});

it.each([
  '[(?a :p ?b) (?b :p ?c) -> (?a :p ?c)] [(?a :p ?b) -> (?b :p ?a)]',
  '[(?p rdf:type :Both) (?a ?p ?b) (?b ?p ?c) -> (?a ?p ?c)] [(?p rdf:type :Both) (?a ?p ?b) -> (?b ?p ?a)]',
  '-> tableAll(). [(?p rdf:type :Both) -> [(?b ?p ?a) <- (?a ?p ?b)] [(?a ?p ?c) <- (?a ?p ?b) (?b ?p ?c)]]',
])('makes a property symmetric and transitive with %s', (rules) => {
  expect(ask(reason(rules, 'p rdf:type Both, a p b, c p a, b p d'), 'a p *')).toEqual([
    'a p a',
    'a p b',
    'a p c',
    'a p d',
  ]);
});

it.each(['-> table(:sub).', ''])('closes a relation backward, given "%s"', (declaration) => {
  const inf = reason(`${declaration} [(?a :sub ?c) <- (?a :sub ?b) (?b :sub ?c)]`, 'a sub b, b sub c, c sub a');
  expect(ask(inf, '* sub a')).toEqual(['a sub a', 'b sub a', 'c sub a']);
});

it('collects a restriction in a functor, and shows it only when filtering is off', () => {
  const printed = [];
  const rules = `[(?r :on ?p) (?r :only ?d) -> (?r :means all(?p ?d))]
    [(?r :means all(?p ?d)) -> print('rule for' ?r) [(?y rdf:type ?d) <- (?x ?p ?y) (?x rdf:type ?r)]]`;
  const data = 'R on p, R only D, a rdf:type R, a p b';
  expect(inferred(reason(rules, data, { onPrint: (line) => printed.push(line) }))).toEqual(['b rdf:type D']);
  expect(printed).toEqual(['"rule for" eg:R']);
  expect(inferred(reason(rules, data, { functorFiltering: false, onPrint() {} }))).toEqual([
    'R means all(p D)',
    'b rdf:type D',
  ]);
});

it('closes the hierarchies for the rules when caching is on', () => {
  const [rule, data] = ['[(?c rdfs:subClassOf :C) -> (?c :is :below)]', 'A rdfs:subClassOf B, B rdfs:subClassOf C'];
  expect(ask(reason(rule, data), '* is *')).toEqual(['B is below']);
  expect(ask(reason(rule, data, { transitiveClosureCaching: true }), '* is *')).toEqual([
    'A is below',
    'B is below',
    'C is below',
  ]);
});

it('layers hybrid mode, which materialize mode does not', () => {
  const rules = '[(?a :q ?b) <- (?a :p ?b)] [(?a :q ?b) -> (?a :r ?b)]';
  expect(inferred(reason(rules, 'a p b'))).toEqual(['a q b']);
  for (const mode of ['materialize', 'forward', 'forwardRETE', 'backward'])
    expect(inferred(reason(rules, 'a p b', { mode }))).toEqual(['a q b', 'a r b']);
});

it('ignores a nested backward rule in forward mode, and says so', () => {
  const warnings = [];
  const inf = reason('[(?a :p ?b) -> (?a :q ?b) [(?a :r ?b) <-]]', 'a p b', {
    mode: 'forward',
    onWarning: ({ code }) => warnings.push(code),
  });
  expect([inferred(inf), warnings]).toEqual([['a q b'], ['ignored-head']]);
});

it('keeps a hidden predicate inside, for as long as it is hidden', () => {
  const inf = reason(
    '[(?p :is :secret) -> hide(?p)] [(?a :p ?b) -> (?a :flag ?b)] [(?a :flag ?b) -> (?a :q ?b)]',
    'flag is secret, a p b',
  );
  expect(inferred(inf)).toEqual(['a q b']);
  expect(inferred(inf.deleteAll(inf.match(null, null, [...inf.rawGraph][0].object)))).toEqual(['a flag b', 'a q b']);
});
