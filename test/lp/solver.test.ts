import { describe, expect, it } from 'vitest';
import { defineTest, GenericRuleReasoner, MemoryGraph, standardBuiltins, triple } from '../../src/index.js';
import { functorValue } from '../../src/terms/format.js';
import { add, ask, chain, failure, reason, remove, ruleText } from '../support/reason.js';
import { named, words } from '../support/words.js';

/** Options with a builtin `seen` that passes, and the list of what it was called with. */
function spy() {
  const calls = [];
  const seen = defineTest('seen', ['term'], (term) => calls.push(term.value.split('/').pop()) > 0, { pure: true });
  return { calls, options: { builtins: standardBuiltins.with(seen) } };
}

describe('a chain a million long', () => {
  const LENGTH = 1_000_000;
  const data = new MemoryGraph();
  const [edge, reaches] = [named('edge'), named('reaches')];
  const over = (rule) => {
    for (let index = data.size; index < LENGTH; index++)
      data.add(triple(named(`n${index}`), edge, named(`n${index + 1}`)));
    return new GenericRuleReasoner(ruleText(`[(?a :reaches ?b) <- (?a :edge ?b)] [(?a :reaches ?c) <- ${rule}]`)).bind(
      data,
    );
  };

  it('is walked by right recursion', () => {
    expect(over('(?a :edge ?b) (?b :reaches ?c)').count(named('n0'), reaches, null)).toBe(LENGTH);
  });

  it('is walked by the transitive rule, from its far end', () => {
    expect(over('(?a :reaches ?b) (?b :reaches ?c)').count(null, reaches, named(`n${LENGTH}`))).toBe(LENGTH);
  });
});

it('goes deeper than the call stack where no call is a tail call', () => {
  const inf = reason(
    '[(:n0 :depth 0) <-] [(?b :depth ?m) <- (?a :edge ?b) (?a :depth ?n) addOne(?n ?m)]',
    chain(50_000, 'edge'),
  );
  expect(ask(inf, 'n50000 depth *')).toEqual(['n50000 depth 50000']);
});

it('works only on what the goal reaches, and only until the first answer if no more is asked', () => {
  const { calls, options } = spy();
  const inf = reason('[(?a :q ?b) <- (?a :p ?b) seen(?a)]', chain(100, 'p'), options);
  expect([ask(inf, 'n7 q *'), calls.splice(0)]).toEqual([['n7 q n8'], ['n7']]);
  inf.find(null, named('q'), null).next();
  expect(calls).toEqual(['n0']);
});

it('passes a triple along the edges of a transitive predicate, and asks for none of its paths', () => {
  const rules = '[(?a :sub ?c) <- (?a :sub ?b) (?b :sub ?c)] [(?x :is ?d) <- (?c :sub ?d) (?x :is ?c)]';
  // There are 20,100 paths.
  const inf = reason(rules, `${chain(200, 'sub')}, x is n0, y is n150`, { maxTriples: 1000 });
  expect([ask(inf, '* is n200'), ask(inf, '* is n100')]).toEqual([['x is n200', 'y is n200'], ['x is n100']]);
});

it('lists a recursive predicate from one table, and counts the answers of all predicates against one limit', () => {
  const rules = `[(?a :above ?b) <- (?a :edge ?b)] [(?a :above ?c) <- (?a :edge ?b) (?b :above ?c)]
    [(?b :below ?a) <- (?a :above ?b)]`;
  const paths = (40 * 41) / 2;
  const sizeUnder = (maxTriples) => reason(rules, chain(40, 'edge'), { maxTriples }).size;
  expect(sizeUnder(2 * paths + 2)).toBe(40 + 2 * paths);
  expect(() => sizeUnder(2 * paths - 1)).toThrow(failure('triple-limit'));
});

it('gives answers from an endless supply', () => {
  const [, , third] = reason('[(:a :n ?m) <- (:a :n ?n) addOne(?n ?m)]', 'a n 1').find();
  expect(words([third])).toEqual(['a n 3']);
});

it('answers from a complete table that subsumes the goal, until reset', () => {
  const { calls, options } = spy();
  const inf = reason('[(?a :q ?b) <- (?a :p ?b) seen(?a)]', 'a p b, c p d', options);
  ask(inf, '* q *');
  expect([ask(inf, 'a q *'), ask(inf, '* q d'), calls.splice(0)]).toEqual([['a q b'], ['c q d'], ['a', 'c']]);
  expect([ask(inf.reset(), 'a q *'), calls]).toEqual([['a q b'], ['a']]);
});

it('discards only the tables that an update can affect', () => {
  const { calls, options } = spy();
  const inf = reason(
    '[(?a :q ?b) <- (?a :p ?b) seen(?a)] [(?a :r ?b) <- (?a :q ?b)] [(?a :t ?b) <- (?a :s ?b) seen(?a)]',
    'a p b, c s d',
    options,
  );
  const both = () => [...ask(inf, '* r *'), ...ask(inf, '* t *')];
  both();
  calls.length = 0;
  add(inf, 'e p f');
  expect([both(), calls]).toEqual([
    ['a r b', 'e r f', 'c t d'],
    ['a', 'e'],
  ]);
});

it('goes top to bottom and left to right where a builtin shows it', () => {
  const printed = [];
  const rules = `
    [(?x :r ?z) <- (?x :p ?y) print(?y) (?y :q ?z) print(?z)]
    [(?x :r :none) <- (?x :p :b) print('last')]
    [(?y :q ?z) <- print('asked') (?y :s ?z)]`;
  ask(
    reason(rules, 'a p b, a p c, b s d, b s e, c s f', { onPrint: (line) => printed.push(line.replace(/eg:|"/g, '')) }),
    'a r *',
  );
  expect(printed).toEqual(['b', 'asked', 'd', 'e', 'c', 'asked', 'f', 'last']);
});

it('lets a rule use what the goal binds', () => {
  const inf = reason(
    `[(?x :double ?y) <- bound(?x) uriConcat(?x 'x' ?y)] [(?x :above ?n) <- (?x :v ?m) greaterThan(?m ?n)] [(?x :wraps f(?x)) <-]`,
    'a v 5',
  );
  expect(ask(inf, '* * *')).toEqual(['a v 5']);
  expect([ask(inf, 'unseen double *'), ask(inf, '* above 3'), ask(inf, '* above 9')]).toEqual([
    ['unseen double unseenx'],
    ['a above 3'],
    [],
  ]);
  expect(words(inf.findHidden(null, named('wraps'), functorValue('f', [named('b')])))).toEqual(['b wraps f(b)']);
});

it('gives the same instance to every goal', () => {
  const inf = reason(
    '[(?x :part ?v) (?v :of ?x) <- (?x :is :car) makeInstance(?x :part ?v)] [(?x :id ?t) <- (?x :is :car) makeTemp(?t)]',
    'a is car',
  );
  const [{ object: part }] = inf.find(named('a'), named('part'), null);
  expect(inf.contains(part, named('of'), named('a'))).toBe(true);
  expect(ask(inf, 'a id *')).toEqual(ask(inf.reset(), '* id *'));
});

it('installs backward rules from forward ones, and withdraws them', () => {
  const inf = reason('[(?p :within ?q) -> [(?a ?q ?b) <- (?a ?p ?b)]]', 'p within q, a p b');
  expect(ask(inf, '* q *')).toEqual(['a q b']);
  expect(ask(remove(inf, 'p within q'), '* q *')).toEqual([]);
  expect(ask(add(inf, 'p within r, r within q'), '* q *')).toEqual(['a q b']);
});
