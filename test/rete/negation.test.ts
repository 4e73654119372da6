import { describe, expect, it } from 'vitest';
import { add, ask, inferred, reason, remove } from '../support/reason.js';

describe.each(['forward', 'backward', 'hybrid'])('in %s mode', (mode) => {
  it('gives each match of a guard one node, and none where there is a value', () => {
    const inf = reason(
      '[(?x :has ?y) noValue(?x :id ?i) makeTemp(?t) -> (?x :id ?t)]',
      'a has b, a has c, b has c, d has a, d id own',
      { mode },
    );
    expect(['a', 'b', 'd'].map((name) => ask(inf, `${name} id *`).length)).toEqual([1, 1, 1]);
    add(inf, 'a id given');
    expect(ask(inf, 'a id *')).toEqual(['a id given']);
    remove(inf, 'd id own');
    expect(ask(inf, 'd id *')).toEqual([expect.stringMatching(/^d id _:/)]);
  });

  it('lets the earlier rule win a true cycle', () => {
    const [left, right] = [
      '[(?x :is :open) noValue(?x :goes :right) -> (?x :goes :left)]',
      '[(?x :is :open) noValue(?x :goes :left) -> (?x :goes :right)]',
    ];
    expect(inferred(reason(left + right, 'a is open', { mode }))).toEqual(['a goes left']);
    expect(inferred(reason(right + left, 'a is open', { mode }))).toEqual(['a goes right']);
  });

  it('keeps the order that the rules imply, although RDFS ties them all together', () => {
    const rules = `@include <RDFS>.
      [(?x rdf:type :Person) noValue(?x rdf:type :Minor) -> (?x rdf:type :Adult)]
      [(?x rdf:type :Person) noValue(?x :licence ?l) -> (?x rdf:type :Minor)]`;
    const inf = reason(rules, 'a rdf:type Person, b rdf:type Person, b licence l', { mode });
    expect([ask(inf, '* rdf:type Adult'), ask(inf, '* rdf:type Minor')]).toEqual([
      ['b rdf:type Adult'],
      ['a rdf:type Minor'],
    ]);
  });

  it('finds an order that only the data implies', () => {
    const rules = `@include <RDFS>.
      [(?x rdf:type :Person) noValue(?x rdf:type :Barred) -> (?x :mayEnter :club)]
      [(?x rdf:type :Person) noValue(?x rdf:type :Member) -> (?x rdf:type :Stranger)]`;
    const inf = reason(
      rules,
      'Stranger rdfs:subClassOf Barred, a rdf:type Person, b rdf:type Person, b rdf:type Member',
      { mode },
    );
    expect(ask(inf, '* mayEnter *')).toEqual(['b mayEnter club']);
    remove(inf, 'Stranger rdfs:subClassOf Barred');
    expect(ask(inf, '* mayEnter *')).toEqual(['a mayEnter club', 'b mayEnter club']);
  });

  it('sees through a cycle that only a dead rule closes', () => {
    const rules = `
      [(?x :is :valve) noValue(?x :state :shut) -> (?x :flow :on)]
      [(?x :is :valve) noValue(?x :power ?p) -> (?x :state :shut)]
      [(?x :flow :on) (?x :is :turbine) -> (?x :power :own)]`;
    expect(inferred(reason(rules, 'a is valve', { mode }))).toEqual(['a state shut']);
  });

  it('counts again when the values change', () => {
    const inf = reason('[(?x :is :box) countLiteralValues(?x :holds ?n) -> (?x :count ?n)]', 'a is box, a holds 1', {
      mode,
    });
    expect(inferred(inf)).toEqual(['a count 1']);
    expect(inferred(add(inf, 'a holds 2, a holds 2L'))).toEqual(['a count 2']);
  });
});

it('follows a list that a head reads', () => {
  const inf = reason(
    '[(?x :items ?l) -> listMapAsObject(?x :item ?l)]',
    'a items l1, l1 rdf:first b, l1 rdf:rest rdf:nil',
  );
  expect(inferred(inf)).toEqual(['a item b']);
  remove(inf, 'l1 rdf:rest rdf:nil');
  expect(inferred(add(inf, 'l1 rdf:rest l2, l2 rdf:first c, l2 rdf:rest rdf:nil'))).toEqual(['a item b', 'a item c']);
});

it('lets a backward guard see facts and earlier rules, but not itself', () => {
  const inf = reason(
    '[(?x :id ?t) <- (?x :is :thing) noValue(?x :id) makeSkolem(?t ?x)]',
    'a is thing, b is thing, b id own',
  );
  expect(ask(inf, '* id *')).toEqual([expect.stringMatching(/^a id _:/), 'b id own']);
});

it('gives hundreds of matches on a cycle their turns by name, in any order of the data and after updates', () => {
  const rule =
    '[(?x :next ?y) noValue(?x :is :taken) noValue(?y :is :taken) -> (?x :is :taken) (?y :is :taken) (?x :with ?y)]';
  const link = (at) => `n${1000 + at} next n${1001 + at}`;
  const links = (from, to) =>
    Array.from({ length: to - from }, (_, at) => link(from + ((at * 7) % (to - from)))).join(', ');
  const pairs = (from, to) =>
    Array.from({ length: Math.ceil((to - from) / 2) }, (_, at) => link(from + 2 * at).replace('next', 'with'));
  const inf = reason(rule, links(0, 300));
  expect(ask(inf, '* with *')).toEqual(pairs(0, 300));
  expect(ask(remove(inf, links(0, 201)), '* with *')).toEqual(pairs(201, 300));
  expect(ask(add(inf, links(100, 201)), '* with *')).toEqual(pairs(100, 300));
});
