import { expect, it } from 'vitest';
import { defineFunction, defineTest, standardBuiltins } from '../../src/index.js';
import { Heap } from '../../src/rete/heap.js';
import { add, ask, chain, inferred, reason, remove } from '../support/reason.js';
import { named } from '../support/words.js';

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

it('runs a step that rules share once', () => {
  let calls = 0;
  const builtins = standardBuiltins.with(defineTest('counted', ['term'], () => ++calls > 0, { pure: true }));
  const inf = reason(many(50, (index) => `[(?x :p ?y) counted(?y) -> (?x :q${index} ?y)]`).join(''), 'a p b', {
    builtins,
  });
  expect([inf.size, calls]).toEqual([51, 1]);
});

it('picks among many rules that differ in one constant, as they come and go', () => {
  const rule = (index) => `[(?x eg:p eg:b) (?x eg:kind eg:k${index}) -> (?x eg:gets eg:g${index})]`;
  const inf = reason(many(40, rule).join(''), 'a kind k3, a kind k7, a kind other, a p b');
  expect(inferred(inf)).toEqual(['a gets g3', 'a gets g7']);
  expect(inferred(inf.removeRules(rule(3)))).toEqual(['a gets g7']);
  expect(inferred(remove(inf, 'a p b'))).toEqual([]);
});

it('counts more derivations than fit in a row', () => {
  const facts = many(9000, (index) => `x${index} in a`);
  const inf = reason('[(?x :in ?y) -> (?y :is :used)]', facts.join());
  expect(inferred(remove(inf.prepare(), facts.slice(1).join()))).toEqual(['a is used']);
  expect(inferred(remove(inf, facts[0]))).toEqual([]);
});

it('stays right after the table is compacted', () => {
  const inf = reason(
    '[(?p :is :transitive) -> [(?a ?p ?b) (?b ?p ?c) => (?a ?p ?c)]]',
    `${chain(90, 'p')}, p is transitive`,
  );
  for (let round = 0; round < 3; round++) {
    expect(inf.count(null, named('p'), null)).toBe((90 * 91) / 2);
    expect(remove(inf, 'n30 p n31, n60 p n61').count(null, named('p'), null)).toBe((30 * 31) / 2 + 2 * ((29 * 30) / 2));
    add(inf, 'n30 p n31, n60 p n61');
  }
  expect(remove(inf, 'p is transitive').size).toBe(90);
});

it('takes back a cycle that negation founded before the table was compacted', () => {
  const rules = '[(?x :p ?y) noValue(?y :q) -> (?x :r ?y)] [(?x :r ?y) -> (?y :r ?x)]';
  const filler = many(3000, (index) => `x${index} other y`).join();
  const inf = reason(rules, `${filler}, a p b, c p d`);
  remove(inf.prepare(), filler).prepare();
  expect(inferred(add(inf, 'b q e'))).toEqual(['c r d', 'd r c']);
  expect(inferred(remove(inf, 'b q e, c p d'))).toEqual(['a r b', 'b r a']);
});

it('closes a transitive rule with a match for each path, not each pair of paths', () => {
  let matches = 0;
  const inf = reason(
    '[(?p :is :transitive) (?a ?p ?b) (?b ?p ?c) -> (?a ?p ?c)]',
    `${chain(100, 'p')}, p is transitive`,
  ).prepare();
  inf.reasoning().setMonitor({ matched: () => matches++, concluded() {}, installed() {}, retracted() {} });
  expect(add(inf, 'n100 p n101').count(null, named('p'), null)).toBe((101 * 102) / 2);
  expect(matches).toBe(100);
});

it('keeps an asserted shortcut when the path beside it goes', () => {
  const inf = reason('[(?a :p ?b) (?b :p ?c) -> (?a :p ?c)]', 'z p a, a p b, b p c').prepare();
  add(inf, 'a p c').prepare();
  expect(ask(remove(inf, 'a p b'), 'z p *')).toEqual(['z p a', 'z p c']);
});

it('joins on a computed value and on the parts of a functor', () => {
  const rules = `[(?x :age ?a) addOne(?a ?b) (?y :age ?b) -> (?x :next pair(?y ?b))]
    [(?x :next pair(?y ?n)) (?y :likes ?z) -> (?x :meets ?z)]`;
  const inf = reason(rules, 'b likes c, b age 2L, a age 1, d age 7');
  expect(inferred(inf)).toEqual(['a meets c']);
  expect(inferred(remove(inf, 'b age 2L'))).toEqual([]);
});

it('computes a key once for each match, not for each pair of triples', () => {
  let calls = 0;
  const builtins = standardBuiltins.with(defineFunction('next', ['integer'], (n) => ++calls && n + 1, { pure: true }));
  const inf = reason(
    '[(?x :at ?a) next(?a ?b) (?y :at ?b) lessThan(?a ?b) -> (?x :before ?y)]',
    many(300, (index) => `x${index} at ${index}`).join(),
    { builtins },
  );
  expect([inf.count(null, named('before'), null), calls]).toEqual([299, 300]);
  expect(remove(inf, 'x7 at 7').count(null, named('before'), null)).toBe(297);
});

it('gives the same results when arguments repeat, and calls less', () => {
  let calls = 0;
  const builtins = standardBuiltins.with(
    defineFunction('half', ['integer'], (n) => (++calls && n % 2 ? undefined : n / 2), { pure: true }),
  );
  const inf = reason(
    '[(?x :n ?n) half(?n ?h) lessThan(?h 3) -> (?x :h ?h)]',
    many(5000, (index) => `x${index} n ${index % 10}`).join(),
    { builtins },
  );
  expect(['0', '1', '2', '3'].map((half) => inf.count(null, named('h'), named(half)))).toEqual([500, 500, 500, 0]);
  expect(calls).toBeLessThan(2000);
});

it('keeps a blank node for as long as its match holds', () => {
  const inf = reason(
    '[(?x :p ?y) -> (?x :q ?y)] [(?x :r ?y) -> (?x :q ?y)] [(?x :q ?y) makeTemp(?t) -> (?x :has ?t)]',
    'a p b',
  );
  const before = ask(inf, 'a has *');
  add(inf, 'a r b').prepare();
  expect(ask(remove(inf, 'a p b'), 'a has *')).toEqual(before);
  expect(before).toHaveLength(1);
});

it('has a heap that gives the least first', () => {
  const heap = new Heap((a, b) => a - b);
  const numbers = many(200, (index) => (index * 7919) % 101);
  numbers.forEach((number) => heap.push(number));
  expect(many(201, () => heap.pop())).toEqual([...numbers.sort((a, b) => a - b), undefined]);
});
