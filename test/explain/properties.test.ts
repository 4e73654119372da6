import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { allProofs, explain, whyNot } from '../../src/explain/index.js';
import { createReasoner, GenericRuleReasoner, MemoryGraph, parseRules } from '../../src/index.js';
import { tripleKey } from '../../src/terms/format.js';
import { PRIVATE_NS } from '../../src/terms/namespaces.js';
import { apply, facts, programs, ruleText, runs, updates } from '../support/programs.js';
import { closure } from '../support/reference.js';
import { named, triples } from '../support/words.js';
import { checkAbsence, checkCoverage, checkProof } from './checker.js';

const FEATURES = {
  datalog: { nested: true },
  'variable predicates': { anyPredicate: true, nested: true, literals: true },
  'builtins and functors': { builtins: true, functors: true, literals: true, nested: true },
  negation: { negation: true, builtins: true, literals: true, nested: true },
};
const MODES = ['forward', 'backward', 'hybrid', 'materialize'];

const quads = (present) => triples([...present].join());
const NODES = ['a', 'b', 'c', 'd'];
const questions = fc.array(
  fc.tuple(...[NODES, ['p', 'q', 'r', 's', 't', 'u'], [...NODES, '1', '2L']].map((words) => fc.constantFrom(...words))),
  { minLength: 2, maxLength: 4 },
);

function* take(items, count) {
  for (const item of items) {
    yield item;
    if (--count === 0) return;
  }
}

/** A proof as text that two proofs share only if they are the same. */
function shapeOf({ triple, match, premises }) {
  const places = (level) =>
    level ? `${level.rule.span.line}:${level.rule.span.column} ${places(level.generatedBy)}` : '';
  return `${tripleKey(triple)} ${places(match)}(${premises.map(shapeOf).join()})`;
}

/** Runs `check` on a graph before and after each batch of updates. */
function throughUpdates(features, mode, count, check, extra = '') {
  const data = fc.uniqueArray(facts(features), { minLength: 3, maxLength: 12 });
  const property = fc.property(
    programs(features),
    data,
    updates(features),
    questions,
    (strata, initial, batches, asked) => {
      const texts = strata.flat().map((rule) => ruleText(rule, rule.backward && !(rule.nest && mode === 'forward')));
      const rules = [...parseRules([...texts, extra].join('\n'))];
      const present = new Set(initial);
      const inf = new GenericRuleReasoner(rules, { mode }).bind(new MemoryGraph(quads(present)));
      for (const batch of [[], ...batches]) {
        apply(batch, inf, present);
        const world = { rules, data: quads(present), facts: [...inf.findHidden()], equality: named('r') };
        check(inf, world, triples(asked.map((words) => words.join(' ')).join()));
      }
    },
  );
  fc.assert(property, runs(count));
}

/** In hybrid mode a forward rule, and so its builtins, see only what forward rules conclude. */
function factsByRule(inf, world, mode) {
  // The engine's own rows, such as those that install nested rules, match no variable predicate.
  const facts = world.facts.filter(({ predicate }) => !predicate.value.startsWith(PRIVATE_NS));
  const { table, dictionary } = inf.reasoning();
  const forward = facts.filter(({ subject, predicate, object }) =>
    table.rowOf(...[subject, predicate, object].map((term) => dictionary.lookup(term))),
  );
  return (rule) => (mode === 'hybrid' && rule.direction === 'forward' ? forward : facts);
}

describe.each(Object.entries(FEATURES))('with %s', (_, features) => {
  it.each(MODES)('every triple has a proof that can be replayed, in %s mode', (mode) => {
    throughUpdates(features, mode, 20, (inf, world) => {
      const factsFor = factsByRule(inf, world, mode);
      for (const triple of inf) {
        const proof = explain(inf, triple);
        expect(tripleKey(proof.triple)).toBe(tripleKey(triple));
        checkProof(proof, { ...world, factsFor });
      }
    });
  });

  it.each(MODES)('the clause that why-not blames does fail, in %s mode', (mode) => {
    throughUpdates(features, mode, 20, (inf, world, asked) => {
      for (const triple of asked) {
        const answer = whyNot(inf, triple);
        expect(answer.holds).toBe(inf.has(triple));
        expect(explain(inf, triple) !== undefined).toBe(inf.has(triple));
        checkAbsence(answer, { ...world, factsFor: factsByRule(inf, world, mode) });
        if (!answer.holds && answer.cause?.code !== 'hidden') checkCoverage(answer, world.rules);
      }
    });
  });

  it.each(['hybrid', 'backward'])('all proofs are right and differ, in %s mode', (mode) => {
    throughUpdates(features, mode, 10, (inf, world) => {
      const factsFor = factsByRule(inf, world, mode);
      for (const triple of take([...inf].reverse(), 4)) {
        const proofs = [...take(allProofs(inf, triple), 8)];
        for (const proof of proofs) checkProof(proof, { ...world, factsFor });
        expect(shapeOf(proofs[0])).toBe(shapeOf(explain(inf, triple)));
        expect(new Set(proofs.map(shapeOf)).size).toBe(proofs.length);
      }
    });
  });
});

it.each(MODES)('proofs go through equality in %s mode', (mode) => {
  const check = (inf, world) => {
    for (const triple of take([...inf].reverse(), 30))
      checkProof(explain(inf, triple), { ...world, factsFor: () => [] });
  };
  throughUpdates({ nested: true }, mode, 15, check, '[-> equality(eg:r)]');
});

it.each(MODES)('proofs go through cycles of negation in %s mode', (mode) => {
  throughUpdates({ negation: true, cyclic: true, nested: true }, mode, 15, (inf, world) => {
    const factsFor = factsByRule(inf, world, mode);
    for (const triple of inf) checkProof(explain(inf, triple), { ...world, factsFor, takesTurns: true });
  });
});

it.each(['forward', 'backward'])('a small proof is the smallest, in %s mode', (mode) => {
  const size = ({ premises }) => premises.reduce((sum, premise) => sum + size(premise), 1);
  throughUpdates({}, mode, 15, (inf, { rules, data }) => {
    const all = closure([rules], data);
    const least = new Map(data.map((fact) => [tripleKey(fact), 1]));
    const steps = all
      .flatMap((fact) => [...inf.getDerivation(fact)])
      .map(({ conclusion, matches }) => [conclusion, ...matches].map(tripleKey));
    for (let round = 0; round < 5; round++) {
      for (const [conclusion, ...premises] of steps) {
        const sum = premises.reduce((total, premise) => total + (least.get(premise) ?? Infinity), 1);
        least.set(conclusion, Math.min(sum, least.get(conclusion) ?? Infinity));
      }
    }
    for (const fact of all.filter((fact) => least.get(tripleKey(fact)) <= 5))
      expect(size(explain(inf, fact))).toBe(least.get(tripleKey(fact)));
  });
});

describe.each(['transitive', 'rdfs', 'rdfs-full', 'owl-micro', 'owl-mini', 'owl', 'owl2-rl'])('under %s', (name) => {
  const data = triples(`A rdfs:subClassOf B, B rdfs:subClassOf C, C owl:equivalentClass D, x rdf:type A, x p y, y p z,
    p rdf:type owl:TransitiveProperty, p owl:inverseOf q, p rdfs:subPropertyOf r, r rdfs:domain E, r rdfs:range F,
    m rdf:type owl:FunctionalProperty, x m v, x m w, v n 1, w owl:sameAs u, R owl:onProperty n, R owl:hasValue 1L,
    S owl:onProperty p, S owl:someValuesFrom F, T owl:onProperty p, T owl:allValuesFrom G, x rdf:type T, z rdf:type S,
    I owl:intersectionOf l1, l1 rdf:first A, l1 rdf:rest l2, l2 rdf:first E, l2 rdf:rest rdf:nil, k owl:propertyChainAxiom c1,
    c1 rdf:first p, c1 rdf:rest c2, c2 rdf:first m, c2 rdf:rest rdf:nil, y m t`);

  it('every triple about the data has a proof that can be replayed', () => {
    const inf = createReasoner(name).bind(new MemoryGraph(data));
    inf.prepare().delete(data[0]).prepare().add(data[0]);
    const rules = inf.binding.book.placed.placements.map(({ source }) => source);
    const facts = [...inf.findHidden()];
    const own = [...inf].filter(({ subject }) => !subject.value.startsWith('http://www.w3.org/'));
    expect(own.length).toBeGreaterThan(data.length);
    for (const triple of own)
      checkProof(explain(inf, triple), { rules, data, factsFor: () => facts, equality: named('owl:sameAs') });
  });
});

it('the checker refuses a proof with a wrong step', () => {
  const rules = [...parseRules('[(?a eg:p ?b) notEqual(?a, ?b) -> (?b eg:q ?a)]')];
  const data = triples('a p b');
  const proof = explain(new GenericRuleReasoner(rules).bind(data), triples('b q a')[0]);
  const world = { rules, data, factsFor: () => data };
  checkProof(proof, world);
  expect(() => checkProof({ ...proof, triple: triples('a q b')[0] }, world)).toThrow('does not conclude');
  expect(() => checkProof(proof, { ...world, data: [] })).toThrow('is not asserted');
});
