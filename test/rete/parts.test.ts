import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MemoryGraph, parseRules } from '../../src/index.js';
import { apply, runs } from '../support/programs.js';
import { add, ask, chain, failure, inferred, reason, remove, ruleText } from '../support/reason.js';
import { shown } from '../support/reference.js';
import { lines, triples, words } from '../support/words.js';

const TRANSITIVE = '[(?a :p ?b) (?b :p ?c) -> (?a :p ?c)]';
const DISTINCT = '[(?a :p ?b) (?b :p ?c) notEqual(?a ?c) -> (?a :p ?c)]';
const SYMMETRIC = '[(?a :p ?b) -> (?b :p ?a)]';
const INHERITED = '[(?x :q ?a) (?a :p ?b) -> (?x :q ?b)]';
const EQUAL = '[(?x :p ?a) (?y :q ?b) equal(?a ?b) -> (?x :r ?y)]';
const POOL = [
  TRANSITIVE,
  DISTINCT,
  SYMMETRIC,
  INHERITED,
  EQUAL,
  '[(?b :p ?c) (?a :p ?b) notEqual(?a ?b) notEqual(?c ?b) -> (?a :p ?c)]',
  '[(:a :r ?p) (?a ?p ?b) (?b ?p ?c) notEqual(?c ?a) -> (?a ?p ?c)]',
  '[(?a :q ?b) (?b :q ?c) -> (?a :q ?c)]',
  '[(?a :p ?b) -> (?b :q ?a)]',
  '[(?a :q ?b) -> (?b :p ?a)]',
  '[(?a :r ?b) -> (?b :p ?a)]',
  '[(?a :p ?b) (?b :r ?x) -> (?a :r ?x)]',
  '[(?x :p ?a) (?y :q ?b) (?z :r ?c) equal(?b ?a) equal(?c ?b) -> (?z :p ?x)]',
];

it('rules that keep a memory equal the reference, as triples and rules come and go', () => {
  const node = fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f');
  const object = fc.oneof({ weight: 3, arbitrary: node }, fc.constantFrom('1', '1D', '2', '2D', 'p'));
  const fact = fc.tuple(node, fc.constantFrom('p', 'p', 'q', 'r'), object).map((terms) => terms.join(' '));
  const step = fc.oneof(
    { weight: 4, arbitrary: fc.array(fc.oneof(fact, fc.nat(20)), { minLength: 1, maxLength: 3 }) },
    fc.constantFrom(...POOL),
  );
  const property = fc.property(
    fc.shuffledSubarray(POOL, { minLength: 1, maxLength: 4 }),
    fc.uniqueArray(fact, { minLength: 4, maxLength: 12 }),
    fc.array(step, { minLength: 2, maxLength: 8 }),
    fc.nat(30),
    (rules, initial, steps, head) => {
      const [inForce, present] = [new Set(rules), new Set(initial)];
      const inf = reason(rules.join(''), initial.join());
      // The first change may come in the middle of a run, as after an abort.
      inf.binding.advance(head);
      for (const each of steps) {
        if (typeof each !== 'string') apply(each, inf, present);
        else if (inForce.delete(each)) inf.removeRules(ruleText(each));
        else {
          inForce.add(each);
          inf.addRules(ruleText(each));
        }
        const all = [...parseRules(ruleText([...inForce].join('')))];
        expect(lines(inf)).toEqual(lines(shown([all], triples([...present].join()))));
      }
    },
  );
  fc.assert(property, runs(120));
});

it.each([2, 3, 4, 5])('keeps a shortcut whose way round is deleted %i steps into a run', (steps) => {
  const inf = reason(TRANSITIVE, 'a p b, b p c, a p c, z p a');
  inf.binding.advance(steps);
  expect(ask(add(remove(inf, 'b p c'), 'c p d'), 'z p *')).toEqual(['z p a', 'z p b', 'z p c', 'z p d']);
});

it('closes a path between equal literals that are not the same', () => {
  const rules = `${DISTINCT} [(?a :r ?b) -> (?b :p ?a)]`;
  expect(ask(reason(rules, 'a p 1, b r 1, b p 1D'), 'a p *')).toHaveLength(3);
});

it.each([
  [TRANSITIVE + INHERITED, `${chain(5, 'p')}, x q n0`, 15],
  [EQUAL, 'a p 1, b p 2, c q 1D, d q 3, e q 4', 1],
])('counts no memory towards the limit on triples under %s', (rules, data, count) => {
  expect(inferred(reason(rules, data, { maxTriples: count }))).toHaveLength(count);
  expect(() => reason(rules, `${data}, y q n4, y q 2`, { maxTriples: count }).prepare()).toThrow(
    failure('triple-limit'),
  );
});

describe('the work follows the result', () => {
  function triplesPerMatch(rules, data) {
    let matches = 0;
    const inf = reason(rules).prepare();
    inf.reasoning().setMonitor({ matched: () => matches++, concluded() {}, installed() {}, retracted() {} });
    return add(inf, data).size / matches;
  }
  const members = Array.from({ length: 60 }, (_, index) => `x${index} q n${index}`).join();

  it.each([
    ['with notEqual', DISTINCT],
    ['with symmetry before it', SYMMETRIC + TRANSITIVE],
    ['with symmetry after it', DISTINCT + SYMMETRIC],
    ['with a rule that follows its links', INHERITED + TRANSITIVE],
  ])('under a transitive rule %s', (_, rules) => {
    expect(triplesPerMatch(rules, `${chain(60, 'p')}, ${members}`)).toBeGreaterThan(1 / 4);
  });

  it('where a rule links many terms at once', () => {
    const data = Array.from({ length: 60 }, (_, index) => `n${index} in group`).join();
    const rules = `[(?a :in ?g) (?b :in ?g) -> (?a :p ?b)] ${TRANSITIVE} ${INHERITED}`;
    expect(triplesPerMatch(rules, `${data}, ${members}`)).toBeGreaterThan(1 / 4);
  });

  it('where only equal connects two patterns', () => {
    const data = Array.from({ length: 20_000 }, (_, index) => `x${index} p ${index}, y${index} q ${index}D`);
    const inf = reason(EQUAL, data.join());
    let steps = 0;
    // Called every few thousand rows that a join visits.
    inf.checkpoint = () => expect(++steps).toBeLessThan(1000);
    expect([inf.size, steps > 0]).toEqual([60_000, true]);
  });
});

describe('a triple that is taken out', () => {
  const cut = (verb, predicate = ':p') => `[(?a ${predicate} ?b) (?a :cut ?b) -> ${verb}(0)]`;
  const inForce = {
    'from the start': (rules, removal, data) => reason(rules + removal, data).prepare(),
    'by a later rule': (rules, removal, data) => reason(rules, data).prepare().addRules(ruleText(removal)).prepare(),
  };

  describe.each(Object.entries(inForce))('%s', (_, graphOf) => {
    it.each([
      [TRANSITIVE, 'a p b, a cut b', 'b p c'],
      [INHERITED + TRANSITIVE, 'a p b, a cut b', 'x q a'],
      [EQUAL, 'a p 1, a cut 1', 'b q 1D'],
      ['[(?x :p ?a) addOne(?a ?b) (?y :q ?b) -> (?x :r ?y)]', 'a p 1, a cut 1', 'b q 2'],
      ['[(?p :is :transitive) (?a ?p ?b) (?b ?p ?c) -> (?a ?p ?c)]', 'a p b, a cut b, p is transitive', 'b p c'],
    ])('matches no more in %s', (rules, data, later) => {
      const inf = add(graphOf(rules, cut('drop'), data), later);
      expect(words(inf)).toEqual(words(new MemoryGraph(triples(`${data}, ${later}`).slice(1))));
    });

    it('leaves what follows without it', () => {
      expect(ask(graphOf(TRANSITIVE, cut('remove'), 'a p b, b p c, c p d, b cut d'), 'a p d')).toEqual(['a p d']);
      const inf = graphOf(INHERITED + TRANSITIVE, cut('remove', ':q'), 'x q a, a p b, b p c, x cut b');
      expect(ask(inf, 'x q *')).toEqual(['x q a', 'x q c']);
    });
  });
});
