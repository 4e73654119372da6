import { expect, it } from 'vitest';
import { GenericRuleReasoner } from '../../src/index.js';
import { add, ask, failure, reason, ruleText } from '../support/reason.js';
import { triples, words } from '../support/words.js';

const rules = (verb) => `[(?x :p ?y) -> (?x :seen ?y)] [(?x :p ?y) (?x :is :old) -> ${verb}(0) (?x :q ?y)]`;

it('remove takes a triple out with its consequences, keeps its own conclusions, and leaves the data alone', () => {
  const inf = reason(rules('remove'), 'a p b, a is old, c p d');
  expect(words(inf)).toEqual(['a is old', 'a q b', 'c p d', 'c seen d']);
  expect(words(inf.rawGraph)).toEqual(['a is old', 'a p b', 'c p d']);
});

it('drop keeps the consequences', () => {
  expect(words(reason(rules('drop'), 'a p b, a is old'))).toEqual(['a is old', 'a q b', 'a seen b']);
});

it('a removed triple that is added again is matched again', () => {
  const inf = reason(
    '[(?x :tick ?t) (?x :count ?n) addOne(?n ?m) -> remove(0 1) (?x :count ?m)]',
    'a count 0, a tick t1, a tick t2',
  );
  expect(words(inf)).toEqual(['a count 2']);
  expect(words(add(inf, 'a tick t1'))).toEqual(['a count 3']);
});

it('gives a triple to the first of two rules that would use it up', () => {
  const inf = reason(
    '[(?x :coin ?c) -> drop(0) (?x :bought :tea)] [(?x :coin ?c) -> drop(0) (?x :bought :cake)]',
    'a coin c',
  );
  expect(words(inf)).toEqual(['a bought tea']);
});

it('wakes a guard that the removed triple had blocked', () => {
  const inf = reason(
    '[(?x :is :door) noValue(?x :lock ?l) -> (?x :is :open)] [(?x :lock ?l) (?l :key ?k) -> remove(0)]',
    'a is door, a lock l',
  );
  expect(ask(inf, '* is open')).toEqual([]);
  expect(ask(add(inf, 'l key k'), '* is open')).toEqual(['a is open']);
});

it('counts a long way down, and does not let validation or posits advance history', () => {
  const inf = reason(
    '[(?x :n ?n) greaterThan(?n 0) difference(?n 1 ?m) -> remove(0) (?x :n ?m)] [(?x :n 0) (?x :go :on) -> drop(0)]',
    'a n 5000',
  );
  expect(words(inf)).toEqual(['a n 0']);
  expect(words(inf.findWithPosits(null, null, null, triples('a go on')))).toEqual(['a go on']);
  expect(inf.validate().isValid).toBe(true);
  expect(words(inf)).toEqual(['a n 0']);
});

it('stops rules that remove and conclude in turn for ever', () => {
  const inf = reason(
    '[on: (?x :is :off) -> remove(0) (?x :is :on)] [off: (?x :is :on) -> remove(0) (?x :is :off)]',
    'a is on',
    { maxTriples: 5000 },
  );
  expect(() => inf.prepare()).toThrow(failure('triple-limit', /rule "o(n|ff)"/));
});

it("removes a schema's triple in one graph only", () => {
  const bound = new GenericRuleReasoner(ruleText(rules('remove'))).bindSchema(triples('a p b'));
  expect(words(bound.bind(triples('a is old')))).toEqual(['a is old', 'a q b']);
  expect(words(bound.bind([]))).toEqual(['a p b', 'a seen b']);
});
