import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { allProofs } from '../../src/explain/index.js';
import { createReasoner, GenericRuleReasoner, MemoryGraph } from '../../src/index.js';
import { readGraph } from '../../src/io/index.js';
import { goal, plain } from '../explain/support.js';
import { root } from '../support/environment.js';
import { reason, remove } from '../support/reason.js';
import { triples, words } from '../support/words.js';

const derivations = (inf, text) => [...inf.getDerivation(goal(text))];

describe.each(['forward', 'forwardRETE', 'backward', 'hybrid', 'materialize'])('in %s mode', (mode) => {
  it("traces the reference's example", () => {
    const options = { mode, derivationLogging: true };
    const inf = reason('[rule1: (?a :p ?b) (?b :p ?c) -> (?a :p ?c)]', 'A p B, B p C, C p D', options);
    const [first, second, ...others] = derivations(inf, 'A p D');
    expect(first.printTrace().split('\n')).toEqual([
      'Rule rule1 concluded (eg:A eg:p eg:D) <-',
      '    Fact (eg:A eg:p eg:B)',
      '    Rule rule1 concluded (eg:B eg:p eg:D) <-',
      '        Fact (eg:B eg:p eg:C)',
      '        Fact (eg:C eg:p eg:D)',
      '',
    ]);
    expect([first.rule.name, words([first.conclusion]), first.bindings.get('b').value]).toEqual([
      'rule1',
      ['A p D'],
      'urn:x-hp:eg/B',
    ]);
    expect([words(second.matches), others]).toEqual([['A p C', 'C p D'], []]);
    expect(derivations(inf, 'A p B')).toEqual([]);
    expect(derivations(inf, 'D p A')).toEqual([]);
  });

  it('finds the three derivations of the all-derivations case, and so three proofs', async () => {
    const folder = join(root, 'test/cases/all-derivations');
    const reasoner = new GenericRuleReasoner(readFileSync(join(folder, 'rules.rules'), 'utf8'), { mode });
    const inf = reasoner.bind(await readGraph(join(folder, 'data.ttl')));
    const [opens, enters] = triples('robot mayOpen door, robot mayEnter depot', 'http://example.org/');
    expect(Array.from(inf.getDerivation(opens), ({ rule }) => rule.name)).toEqual(['byKey', 'byTeam', 'byTeam']);
    expect([...inf.getDerivation(enters)]).toHaveLength(1);
    const ways = Array.from(allProofs(inf, enters), ({ premises }) => premises[0].premises[0].triple.object.value);
    expect(ways.map((iri) => iri.split('/').pop())).toEqual(['door', 'cleaning', 'repair']);
  });
});

it.each(['hybrid', 'backward', 'materialize'])('names the rule that made a rule, in %s mode', (mode) => {
  const rules = '[outer: (?p :domain ?c) -> [inner: (?x :type ?c) <- (?x ?p ?y)]]';
  const [derivation, ...others] = derivations(reason(rules, 'p domain C, a p b', { mode }), 'a type C');
  expect([derivation.rule.name, words(derivation.matches), others]).toEqual(['inner', ['a p b'], []]);
  expect([derivation.generatedBy.rule.name, words(derivation.generatedBy.matches)]).toEqual(['outer', ['p domain C']]);
  expect(plain(derivation.printTrace())).toBe(
    'Rule inner (made by rule outer) concluded (a type C) <-\n    Fact (p domain C)\n    Fact (a p b)\n',
  );
});

it('has one derivation for each match that makes the same rule', () => {
  const inf = reason('[(?c :open ?why) -> [(?x :in ?c) <- (?x :near ?c)]]', 'c open 1, c open 2, a near c');
  expect(derivations(inf, 'a in c').flatMap(({ generatedBy }) => words(generatedBy.matches))).toEqual([
    'c open 1',
    'c open 2',
  ]);
});

it('runs through the transitive cache', () => {
  const inf = reason('', 'A rdfs:subClassOf B, B rdfs:subClassOf C', { transitiveClosureCaching: true });
  expect(derivations(inf, 'A rdfs:subClassOf C').map(({ matches }) => words(matches))).toEqual([
    ['A rdfs:subClassOf B', 'B rdfs:subClassOf C'],
  ]);
});

it('runs through equality', () => {
  const inf = createReasoner('owl2-rl').bind(triples('a owl:sameAs b, a p 1, b q 2'));
  for (const [asked, source] of [
    ['b p 1', 'a p 1'],
    ['a q 2', 'b q 2'],
  ]) {
    const steps = derivations(inf, asked).filter(({ kind }) => kind === 'equality');
    expect(steps.map(({ matches }) => words(matches))).toContainEqual([source, 'a owl:sameAs b'].sort());
  }
});

it('runs through hooks, schemas and stacked graphs', () => {
  const hooks = [{ name: 'seed', run: () => triples('a p b') }];
  const lower = reason('[one: (?x :p ?y) -> (?x :q ?y)]', '', { hooks });
  const upper = new GenericRuleReasoner('[two: (?x eg:q ?y) (?y eg:r ?z) -> (?x eg:s ?z)]')
    .bindSchema(new MemoryGraph(triples('b r c')))
    .bind(lower);
  expect(plain(derivations(upper, 'a s c')[0].printTrace())).toBe(
    'Rule two concluded (a s c) <-\n    Rule one concluded (a q b) <-\n        Hook seed added (a p b)\n    Fact (b r c)\n',
  );
  expect(derivations(upper, 'a q b').map(({ rule }) => rule.name)).toEqual(['one']);
  expect(derivations(upper, 'a p b').map(({ kind, hook }) => [kind, hook])).toEqual([['hook', 'seed']]);
});

it('says so when a derivation is printed after its premise has gone', () => {
  const inf = reason('[r: (?x :p ?y) -> (?x :q ?y)]', 'a p b');
  const [derivation] = derivations(inf, 'a q b');
  remove(inf, 'a p b');
  expect(derivations(inf, 'a q b')).toEqual([]);
  expect(plain(derivation.printTrace())).toContain('Removed (a p b)');
});
