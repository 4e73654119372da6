import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { GenericRuleReasoner, MemoryGraph, parseRules } from '../../src/index.js';
import { apply, facts, goals, programs, ruleText, runs, updates } from '../support/programs.js';
import { matches, shown } from '../support/reference.js';
import { lines, named, triples } from '../support/words.js';

const FEATURES = {
  datalog: { nested: true },
  'variable predicates': { anyPredicate: true, nested: true, literals: true },
  'builtins and functors': { builtins: true, functors: true, literals: true, nested: true },
  negation: { negation: true, builtins: true, literals: true, nested: true },
};

const parse = (rules, backward = () => false) => [
  ...parseRules(rules.map((rule) => ruleText(rule, backward(rule))).join('\n')),
];
const quads = (present) => triples([...present].join());
const expected = (strata, present) =>
  shown(
    strata.map((rules) => parse(rules)),
    quads(present),
  );
const reasoner = (rules, mode) =>
  new GenericRuleReasoner(rules, { mode, onWarning: (warning) => expect.fail(warning.message) });
const termsOf = (goal) => goal.map((word) => word && named(word));

/** Takes one answer of each goal and leaves it, then reads all goals in turns, then the whole graph. */
function expectAnswers(inf, all, asked) {
  for (const goal of asked) inf.find(...termsOf(goal)).next();
  const readers = asked.map((goal) => ({ goal, iterator: inf.find(...termsOf(goal)), found: [] }));
  for (let open = readers; open.length > 0;) {
    open = open.filter(({ iterator, found }) => {
      const { done, value } = iterator.next();
      return !done && found.push(value);
    });
  }
  for (const { goal, found } of readers)
    expect(lines(found)).toEqual(lines(all.filter((fact) => matches(fact, ...termsOf(goal)))));
  expect(lines(inf)).toEqual(lines(all));
  for (const goal of asked)
    expect(inf.count(...termsOf(goal))).toBe(all.filter((fact) => matches(fact, ...termsOf(goal))).length);
}

describe.each(Object.entries(FEATURES))('with %s', (_, features) => {
  const data = fc.uniqueArray(facts(features), { minLength: 3, maxLength: 12 });
  const cases = (check, count = 60) =>
    fc.assert(fc.property(programs(features), data, updates(features), goals, check), runs(count));

  it.each(['forward', 'backward', 'materialize'])('%s mode equals the reference through updates', (mode) => {
    cases((strata, initial, batches, asked) => {
      const present = new Set(initial);
      const rules = parse(strata.flat().reverse(), ({ backward, nest }) => backward && !(nest && mode === 'forward'));
      const inf = reasoner(rules, mode).bind(new MemoryGraph(quads(present)));
      for (const batch of [[], ...batches]) {
        apply(batch, inf, present);
        expectAnswers(inf, expected(strata, present), asked);
      }
    }, 120);
  });

  it('hybrid mode runs the backward rules over what the forward ones conclude, and reports each net change', () => {
    cases((strata, initial, batches, asked) => {
      const present = new Set(initial);
      // With negation, only the upper strata can go backward and keep their meaning.
      const isBackward = (rule) => (features.negation ? !strata[0].includes(rule) : rule.backward);
      const flat = strata.map((rules) =>
        rules.map((rule) => Object.assign(rule, { nest: rule.nest && !isBackward(rule) })),
      );
      const layers = [false, true].flatMap((backward) =>
        flat.map((rules) => rules.filter((rule) => isBackward(rule) === backward)),
      );
      const raw = new MemoryGraph(quads(present));
      const inf = reasoner(parse(flat.flat(), isBackward), 'hybrid').bind(raw);
      const heard = new Set(lines(inf));
      inf.subscribe(({ added, deleted }) => {
        for (const line of lines(deleted)) expect(heard.delete(line)).toBe(true);
        for (const line of lines(added)) expect(heard.size).toBe(heard.add(line).size - 1);
      });
      for (const batch of batches) {
        raw.transaction(() => apply(batch, raw, present));
        const all = expected(layers, present);
        expect([...heard].sort()).toEqual(lines(all));
        expectAnswers(inf, all, asked);
      }
    });
  });

  it('a bound schema gives what one graph with all triples does, to each graph apart', () => {
    cases((strata, initial, batches, asked) => {
      const schema = initial.slice(2);
      const bound = reasoner(parse(strata.flat()), 'hybrid').bindSchema(quads(schema));
      const graphs = [initial.slice(0, 1), initial.slice(1, 2)].map((own) => ({
        present: new Set(own),
        inf: bound.bind(quads(own)),
      }));
      batches.forEach((batch, index) => {
        const { present, inf } = graphs[index % 2];
        apply(batch, inf, present);
        expectAnswers(inf, expected(strata, new Set([...schema, ...present])), asked);
      });
    });
  });

  it.each(['forward', 'backward'])('%s rules can be added and removed', (direction) => {
    cases((strata, initial, batches, asked) => {
      const present = new Set(initial);
      const distinct = strata.map((rules) => [...new Map(rules.map((rule) => [ruleText(rule), rule])).values()]);
      const inForce = new Set();
      const inf = reasoner([], direction).bind(quads(present));
      batches.forEach((batch, round) => {
        distinct.flat().forEach((rule, index) => {
          if ((index + round) % 3 === 2) return;
          if (!inForce.delete(rule)) inForce.add(rule);
          inf[inForce.has(rule) ? 'addRules' : 'removeRules'](parse([rule]));
        });
        apply(batch, inf, present);
        expectAnswers(
          inf,
          expected(
            distinct.map((rules) => rules.filter((rule) => inForce.has(rule))),
            present,
          ),
          asked,
        );
      });
    }, 30);
  });

  it('one graph over another, a rollback and a posit all leave the right triples', () => {
    cases((strata, initial, batches, asked) => {
      const present = new Set(initial);
      const [lower, upper] = [strata[0].slice(0, 2), [strata[0].slice(2), ...strata.slice(1)]];
      const inf = reasoner(parse(upper.flat()), 'hybrid').bind(
        reasoner(
          parse(lower, (rule) => rule.backward && !rule.nest),
          'hybrid',
        ).bind(quads(present)),
      );
      const isLate = (rule) => rule.backward && !rule.nest;
      const all = (facts) =>
        shown(
          upper.map((rules) => parse(rules)),
          expected([lower.filter((rule) => !isLate(rule)), lower.filter(isLate)], facts),
        );
      for (const batch of batches) {
        const abandoned = () => {
          apply(batch, inf, new Set(present));
          throw new Error(`after ${inf.size}`);
        };
        expect(() => inf.transaction(abandoned)).toThrow('after');
        inf.findWithPosits(null, null, null, quads(batch.filter((update) => typeof update === 'string')));
        expectAnswers(inf, all(present), asked);
        apply(batch, inf, present);
      }
    }, 30);
  });
});

it('on a cycle through negation, an update equals a fresh run on the data in another order', () => {
  const features = { negation: true, cyclic: true, anyPredicate: true, nested: true };
  const property = fc.property(
    programs(features),
    fc.uniqueArray(facts(features), { minLength: 4, maxLength: 12 }),
    updates(features),
    (strata, initial, batches) => {
      const present = new Set(initial);
      const cyclic = reasoner(parse(strata.flat()), 'forward');
      const inf = cyclic.bind(quads(present)).prepare();
      for (const batch of batches) {
        apply(batch, inf, present);
        expect(lines(inf)).toEqual(lines(cyclic.bind(quads(present).reverse())));
      }
    },
  );
  fc.assert(property, runs(300));
});

it.each([{ nested: true, anyPredicate: true }, { builtins: true }])(
  'equality equals the rules that spell it out, with %o',
  (features) => {
    const spelledOut = parseRules(`
    [(?a eg:r ?b) notLiteral(?a) notLiteral(?b) -> (?b eg:r ?a)]
    [(?a eg:r ?b) notLiteral(?a) notLiteral(?b) (?a ?p ?o) -> (?b ?p ?o)]
    [(?a eg:r ?b) notLiteral(?a) notLiteral(?b) (?s ?a ?o) -> (?s ?b ?o)]
    [(?a eg:r ?b) notLiteral(?a) notLiteral(?b) (?s ?p ?a) -> (?s ?p ?b)]`);
    const data = fc.uniqueArray(facts(features), { minLength: 2, maxLength: 6 });
    const property = fc.property(
      programs(features),
      data,
      updates(features),
      goals,
      fc.nat(3),
      ([rules], initial, batches, asked, inSchema) => {
        const schema = initial.slice(0, inSchema);
        const present = new Set(initial.slice(inSchema));
        const plain = reasoner([...parse(rules), ...parseRules('-> equality(eg:r).')], 'hybrid');
        const inf = (inSchema > 0 ? plain.bindSchema(quads(schema)) : plain).bind(quads(present));
        const heard = new MemoryGraph(inf);
        inf.subscribe(({ added, deleted }) => heard.deleteAll(deleted).addAll(added));
        for (const batch of batches) {
          apply(batch, inf, present);
          const all = shown([[...parse(rules), ...spelledOut]], quads(new Set([...schema, ...present])));
          expectAnswers(inf, all, asked);
          expect(lines(heard)).toEqual(lines(all));
        }
      },
    );
    fc.assert(property, runs(60));
  },
);
