import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { standardBuiltins as builtins } from '../../src/builtins/standard.js';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { components } from '../../src/rules/components.js';
import { checkRules } from '../../src/rules/index.js';
import { underlined } from './support.js';

const check = (text, mode?) => checkRules(parseRules(text, { prefixes: { '': 'http://a/' } }), { builtins, mode });
const lints = (text, mode?) => check(text, mode).map((found) => `${found.code} at ${underlined(found)}`);

describe('checkRules', () => {
  it.each([
    ['[(?a :p ?b) -> (?a :q 1)]', 'unused-variable at ?b'],
    ['[(?a :p 1) sum(1 2 ?c) -> (?a :q 1)]', 'unused-variable at ?c'],
    ['[(?a :p 1) -> [(?a :q 1) <- (?a :r ?b)] [(?b :s 1) <- (?b :r ?a)]]', 'unused-variable at ?b'],
    ['[(?a :p ?_) (?a :r ?_) -> (?a :q 1)]', 'shared-wildcard at ?_'],
    ['[print(?a) <- (?a :p 1)]', 'ignored-head at print(?a)'],
    ['[(?a :q ?b) <- (?a :p 1)]', 'goal-bound-variable at ?b'],
    ['[(?a :p 1) (?b :p 2) notEqual(?a ?b) -> (?a :q ?b)]', 'cross-product at (?b :p 2)'],
    ['[(?a :q ?b) <- (?a :p ?x) (?b :r ?y) equal(?x ?y)]', 'cross-product at (?b :r ?y)'],
    ['[(?a rdf:subClassOf ?b) -> (?a :q ?b)]', 'unknown-term at rdf:subClassOf'],
    ['[(?a rdf:type :P) makeTemp(?t) -> (?a :father ?t) (?t rdf:type :P)]', 'fresh-node-recursion at makeTemp(?t)'],
    [
      '[(?a :p 1) makeSkolem(?t ?a) -> (?a :q ?t)] [(?_a :q ?b) -> (?b :p 1)]',
      'fresh-node-recursion at makeSkolem(?t ?a)',
    ],
    ['[(?s ?_p ?_o) makeTemp(?t) -> (?t :about ?s)]', 'fresh-node-recursion at makeTemp(?t)'],
    ['[(?a :n ?n) addOne(?n ?m) -> (?a :n ?m)]', 'unbounded-recursion at addOne(?n ?m)'],
    ['[(?a :name ?n) noValue(?a :label) -> (?a :label ?n)]', 'order-dependent-negation at noValue(?a :label)'],
    ['[(?a :move ?b) noValue(?b :wins 1) -> (?a :wins 1)]', 'order-dependent-negation at noValue(?b :wins 1)'],
    [
      '[(?a :p 1) noValue(?a :q 1) -> (?a :r 1)] [(?a :r 1) -> (?a :q 01)]',
      'order-dependent-negation at noValue(?a :q 1)',
    ],
    [
      '[(?a :p 1) countLiteralValues(?a :q ?n) -> (?a :q ?n)]',
      'order-dependent-negation at countLiteralValues(?a :q ?n)',
    ],
    ['[(?a :q ?b) <- (?a :p ?b)] [(?a :q 1) -> (?a :r 1)]', 'forward-needs-backward at (?a :q 1)'],
    ['[(?a :q ?b) <- (?a :p ?b)] [(?a :s 1) noValue(?a :q) -> (?a :r 1)]', 'forward-needs-backward at noValue(?a :q)'],
  ])('finds in %s: %s', (text, lint) => {
    expect(lints(text)).toEqual([lint]);
    expect(parseRules(text, { prefixes: { '': 'http://a/' } }).warnings).toEqual([]);
  });

  it.each([
    '[(?a :p ?x) (?b :r ?y) equal(?x ?y) -> (?a :q ?b)]',
    "[(?v rb:validation on()) (?a :p 1) -> (?a rb:violation error('a', 'b'))]",
    '[(?a :p ?_b) noValue(?a :r ?any) -> (?a :q 1)]',
    '[(?p rdfs:subPropertyOf ?q) -> [(?a ?q ?b) <- (?a ?p ?b) (?b ?p ?p)]] [(?a rdf:_12 ?b) -> (?a :q ?b)]',
    '[(:config :limit ?l) (:a :b :c) (?a :p ?v) lessThan(?v ?l) -> (?a :q 1)]',
    '[(?a :p ?n) addOne(?n ?m) (?b :p ?m) -> (?a :next ?b)]',
    '[(?a :p 1) noValue(?a :id ?i) makeTemp(?t) -> (?a :id ?t) (?t :of ?a)]',
    '[(?a :p 1) noValue(?a :size) -> (?a :size 0)]',
    '[(?a :p ?b) noValue(?a :q ?b) -> (?a :q ?b)] [(?a :q ?b) -> (?b :p ?a)]',
    '[(?a :p 1) noValue(?a rdf:type :A) -> (?a rdf:type :B)] [(?a rdf:type ?c) (?c :sub ?d) -> (?a rdf:type ?d)]',
    '[(?a :p 1) noValue(:x :state :on) -> (:y :state :on) (?a :q 1)]',
    '[(?a :n ?n) lessThan(?n 9) addOne(?n ?m) -> (?a :n ?m)]',
    '[(?r :from ?a) (?r :to ?b) makeSkolem(?s ?b ?a) -> (?s :from ?b) (?s :to ?a)]',
    '[(?a :q 2) <- (?a :p 2)] [(?a :q 1) -> (?a :r 1)]',
    '@include <RDFS>.\n[(?a rdf:type :A) noValue(?a rdf:type :B) -> (?a rdf:type :C)]',
  ])('has nothing against %s', (text) => expect(lints(text)).toEqual([]));

  it('names the other rule, and what was probably meant', () => {
    const [cycle] = check('[a: (?x :p 1) noValue(?x :q) -> (?x :r 1)] [b: (?x :r 1) -> (?x :q 1)]');
    expect(cycle.message).toContain('through rule "b"');
    expect(check('[(?a rdf:subClassOf ?b) -> (?a :q ?b)]')[0].hint).toBe('did you mean rdfs:subClassOf?');
    expect(check('[(?person :p ?a) (?persn :r ?a) -> (?person :q 1)]')[0].hint).toBe('did you mean ?person?');
  });

  it('judges for the mode', () => {
    const layered = '[(?a :p 1) -> [n: (?a :q ?b) <- (?a :s ?b)]] [(?a :q 1) -> (?a :r 1)]';
    expect(lints(layered, 'materialize')).toEqual([]);
    expect(lints(layered, 'forward')).toEqual(['ignored-head at [n:']);
    expect(lints('[(?a :p 1) -> (?a :q ?b)]', 'backward')).toEqual(['goal-bound-variable at ?b']);
  });

  it("has the parser's warnings once, in the order of the text, and no lint for a rule that is skipped", () => {
    expect(lints('[(?a :p ?b) -> (?a :q 1)]\n[(?a :p ?b) -> (?a :q ?c)]\n[(?a a 1) -> (?a :q 1)]')).toEqual([
      'unused-variable at ?b',
      'unbound-head-variable at ?c',
      'relative-iri at a',
    ]);
  });

  it('follows a cycle through 5,000 rules', () => {
    const chain = Array.from({ length: 5000 }, (_, i) => `[(?a :p${i} 1) -> (?a :p${i + 1} 1)]`).join('\n');
    expect(lints(`${chain}\n[(?a :r 1) noValue(?a :p5000) -> (?a :p0 1)]`)).toEqual([
      'order-dependent-negation at noValue(?a :p5000)',
    ]);
  });
});

describe('components', () => {
  it('groups the vertices that reach each other, after those that they reach', () => {
    const vertices = [0, 1, 2, 3, 4, 5, 6];
    const property = fc.property(fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 14 }), (edges) => {
      const next = (vertex) => edges.filter(([from]) => from === vertex).map(([, to]) => to);
      const reached = vertices.map((start) => {
        const seen = new Set([start]);
        for (const vertex of seen) for (const successor of next(vertex)) seen.add(successor);
        return seen;
      });
      const found = components(vertices, next);
      const rank = (vertex) => found.findIndex((component) => component.includes(vertex));
      expect(found.flat().sort()).toEqual(vertices);
      for (const a of vertices) {
        for (const b of vertices) expect(rank(a) === rank(b)).toBe(reached[a].has(b) && reached[b].has(a));
        for (const b of reached[a]) expect(rank(b)).toBeLessThanOrEqual(rank(a));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
