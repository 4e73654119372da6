import { describe, expect, it, vi } from 'vitest';
import {
  BuiltinRegistry,
  defineAction,
  defineFunction,
  defineTest,
  standardBuiltins,
} from '../../src/builtins/index.js';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { XSD_NS } from '../../src/terms/namespaces.js';
import { literal, namedNode } from '../../src/terms/term.js';
import { EX, ex, lines, t, typed } from '../support/triples.js';
import { call } from './call.js';

const withCode = (code) => expect.objectContaining({ code });
const calling = (builtin, args) => call(`${builtin.name}(${args})`, { builtins: new BuiltinRegistry([builtin]) });

function bind(text, builtin, data) {
  const builtins = standardBuiltins.with(builtin);
  return new GenericRuleReasoner(parseRules(text, { builtins, prefixes: { ex: EX } }), { builtins }).bind(data);
}

describe('a registry', () => {
  const always = defineTest('sum', [], () => true);

  it('is extended and reduced without being changed', () => {
    expect(standardBuiltins.with(always).get('sum')).toBe(always);
    expect(standardBuiltins.without('print').names()).not.toContain('print');
    expect(standardBuiltins.get('sum')).not.toBe(always);
    expect(standardBuiltins.names()).toContain('print');
    expect(standardBuiltins.get('constructor')).toBeUndefined();
  });

  it.each([
    null,
    () => true,
    { ...always, name: 'two words' },
    { ...always, arity: 2 },
    { ...always, body: undefined },
  ])('refuses what is no builtin (%#)', (builtin) => {
    expect(() => standardBuiltins.with(builtin)).toThrow(withCode('bad-builtin'));
  });
});

describe('tests and functions', () => {
  it.each([
    ['string', '"chat"@fr', 'chat', 'eg:a'],
    ['number', '0.5', 0.5, '"9007199254740993"^^xsd:long'],
    ['integer', '0', 0, '0.5'],
    ['bigint', '"9007199254740993"^^xsd:long', 9007199254740993n, '"1"'],
    ['boolean', '"0"^^xsd:boolean', false, '0'],
    ['date', '"2020-01-02"^^xsd:date', new Date('2020-01-02'), '"2020-01-32"^^xsd:date'],
    ['iri', `<${EX}a>`, ex('a'), '"a"'],
    ['resource', `<${EX}a>`, ex('a'), '1'],
    ['literal', '"a"', literal('a'), 'eg:a'],
    ['term', '"a"', literal('a'), '?unbound'],
  ])('get an argument declared as %s', (type, good, value, bad) => {
    const test = vi.fn(() => true);
    const builtin = defineTest('mine', [type], test);
    expect([calling(builtin, good), calling(builtin, bad)]).toEqual([true, false]);
    expect(test.mock.calls).toEqual([[value]]);
  });

  it.each([
    [0, '"0"^^xsd:integer'],
    [false, '"false"^^xsd:boolean'],
    ['', '""'],
    [ex('a'), `<${EX}a>`],
    [undefined, false],
    [null, false],
  ])('bind the result %j', (result, bound) => {
    expect(
      calling(
        defineFunction('mine', [], () => result),
        '?r',
      ),
    ).toBe(bound);
  });

  it('give results the declared datatype', () => {
    const half = defineFunction('half', ['number'], (n) => n / 2, { datatype: namedNode(`${XSD_NS}decimal`) });
    expect(calling(half, '5, ?r')).toBe('"2.5"^^xsd:decimal');
  });

  it('are impure unless they say otherwise', () => {
    expect([defineTest('a', [], Boolean).pure, defineTest('a', [], Boolean, { pure: true }).pure]).toEqual([
      false,
      true,
    ]);
  });

  it('refuse a promise, which would always pass', () => {
    expect(() =>
      calling(
        defineTest('late', [], async () => false),
        '',
      ),
    ).toThrow(withCode('bad-builtin'));
  });

  it('refuse a bad definition', () => {
    expect(() => defineTest('mine', ['int'], Boolean)).toThrow(/unknown type "int"/);
    expect(() => defineAction('mine', () => {})).toThrow(withCode('bad-builtin'));
  });

  it('work in a rule', () => {
    const shout = defineFunction('shout', ['string'], (text) => text.toUpperCase());
    const inf = bind('[(?x ex:name ?n) shout(?n, ?s) -> (?x ex:loud ?s)]', shout, [t('a', 'name', literal('ada'))]);
    expect(lines(inf.find(null, ex('loud')))).toEqual(['(:a :loud "ADA")']);
  });
});

describe('an action', () => {
  const age = (who, years) => t(who, 'age', typed(years, 'integer'));

  function watched(data) {
    const calls = [];
    const note = defineAction('note', ['iri', 'integer'], (who, years) =>
      calls.push(`${who.value.slice(EX.length)} ${years}`),
    );
    const inf = bind('[ages: (?x ex:age ?n) -> note(?x, ?n)]', note, data);
    inf.prepare();
    return { inf, calls };
  }

  it('runs once for each match, after the commit', () => {
    const { inf, calls } = watched([age('a', '1')]);
    inf.transaction(() => {
      inf.add(age('b', '2'));
      expect(inf.size).toBe(2);
      expect(calls).toEqual(['a 1']);
    });
    expect(calls).toEqual(['a 1', 'b 2']);
    inf.add(t('c', 'p', 'o')).delete(age('a', '1'));
    expect(inf.size).toBe(2);
    expect(calls).toEqual(['a 1', 'b 2']);
  });

  it('never runs for what is rolled back', () => {
    const { inf, calls } = watched([]);
    const work = () => {
      expect(inf.add(age('b', '2')).size).toBe(1);
      throw new Error('no');
    };
    expect(() => inf.transaction(work)).toThrow(/^no$/);
    expect(inf.size).toBe(0);
    expect(calls).toEqual([]);
  });

  it('names its rule when an argument is of the wrong type', () => {
    expect(() => watched([t('a', 'age', literal('old'))])).toThrow(/ages.*"old" is not an integer/);
  });
});
