import { expect, it } from 'vitest';
import { explain, profile, whyNot } from '../../src/explain/index.js';
import { createReasoner } from '../../src/index.js';
import { ask, chain, failure, reason } from '../support/reason.js';
import { triples } from '../support/words.js';
import { goal, plain } from './support.js';

const profiling = { profiling: true };
const counts = ({ rules }) =>
  Object.fromEntries(rules.map(({ rule, matches, added, duplicates }) => [rule.name, [matches, added, duplicates]]));

it('counts matches, new triples and duplicates, and lists the rules that never fired', () => {
  const rules = '[fact: -> (:x :y :z)] [some: (?x :p ?y) -> (?x :has :p)] [none: (?x :q ?y) -> (?x :r ?y)]';
  const report = profile(reason(rules, 'a p b, a p c, b p c', profiling));
  expect(counts(report)).toEqual({ fact: [1, 1, 0], some: [3, 2, 1], none: [0, 0, 0] });
  expect(report.neverFired.map(({ name }) => name)).toEqual(['none']);
  expect(report.milliseconds).toBeGreaterThan(0);
  expect(String(report)).toMatch(/^some +3 +2 +1 +\d+\.\d$[^]*Never fired:\n {2}rule none/m);
  expect(JSON.parse(JSON.stringify(report)).rules).toContainEqual(
    expect.objectContaining({ rule: expect.objectContaining({ name: 'some' }), matches: 3, builtIn: false }),
  );
});

it('counts backward rules as queries use them, but not as explanations do', () => {
  const inf = reason('[o: (?p :inv ?q) -> [i: (?y ?q ?x) <- (?x ?p ?y)]]', 'p inv q, r inv s, a p b, a p c', profiling);
  explain(inf, goal('b q a'));
  whyNot(inf, goal('a q b'));
  expect(counts(profile(inf))).toEqual({ o: [2, 0, 0], i: [0, 0, 0] });
  ask(inf, '* q *');
  const inner = profile(inf).rules.find(({ rule }) => rule.name === 'i');
  expect([inner.matches, inner.instances, inner.generatedBy[0].name]).toEqual([2, 2, 'o']);
});

it('shows a transitive rule as one', () => {
  const rules = '[t: (?p :is :T) (?a ?p ?b) (?b ?p ?c) -> (?a ?p ?c)]';
  const report = profile(reason(rules, `p is T, ${chain(3, 'p')}`, profiling));
  expect(counts(report)).toEqual({ t: [3, 3, 0] });
  expect(report.rules[0].plans[0]).toContain('transitive closure');
});

it('prints the order of joins', () => {
  const body = '(?a :p ?b) (?c :r ?d) (?b :q ?c) notEqual(?a, ?c)';
  const plans = (rule) => profile(reason(rule, 'a p b, b q c, c r d', profiling)).rules[0].plans.map(plain);
  expect(plans(`[${body} -> (?a :s ?d)]`)[0]).toBe('on (?a p ?b) → (?b q ?c) → (?c r ?d) → notEqual(?a, ?c)');
  expect(plans(`[(?a :s ?d) <- ${body}]`)).toContain('given ?d: (?c r ?d) → (?b q ?c) → (?a p ?b) → notEqual(?a, ?c)');
});

it('shows both parts of a rule that joins on a computed key', () => {
  const report = profile(
    reason('[r: (?x :age ?a) addOne(?a, ?b) (?y :age ?b) -> (?y :older ?x)]', 'a age 1, b age 2', profiling),
  );
  expect(counts(report)).toEqual({ r: [1, 1, 0] });
  expect(report.rules[0].plans.map(plain)).toContain('on (?y age ?b) → stored matches');
});

it('names the rule that ran away', () => {
  const inf = reason('[up: (?x :n ?n) addOne(?n, ?m) -> (?x :n ?m)]', 'a n 0', { ...profiling, maxTriples: 100 });
  expect(() => inf.prepare()).toThrow(failure('triple-limit'));
  expect(counts(profile(inf, { prepare: false })).up[1]).toBe(100);
});

it.each(['rdfs', 'owl', 'owl2-rl'])('accounts for every triple under %s', (name) => {
  const reasoner = createReasoner(name, { ...profiling, mode: 'materialize' });
  const inf = reasoner.bindSchema(triples('A rdfs:subClassOf B, p rdfs:domain A')).bind(triples('x p y'));
  const report = profile(inf);
  const concluded = [...inf.findHidden()].filter(
    (triple) => !inf.isAsserted(triple) && !triple.predicate.value.includes('engine/'),
  );
  expect(report.rules.reduce((sum, { added }) => sum + added, 0)).toBe(concluded.length);
  expect(String(report)).toMatch(/Never fired:\n {2}\d+ built-in rule/);
});

it('needs the option', () => {
  expect(() => profile(reason(''))).toThrow(failure('bad-argument', 'not been profiled'));
});
