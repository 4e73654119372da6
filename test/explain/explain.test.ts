import { describe, expect, it } from 'vitest';
import { allProofs, explain } from '../../src/explain/index.js';
import {
  createReasoner,
  defineTest,
  GenericRuleReasoner,
  literal,
  MemoryGraph,
  standardBuiltins,
  triple,
} from '../../src/index.js';
import { add, chain, failure, reason, remove } from '../support/reason.js';
import { named, triples } from '../support/words.js';
import { block, goal, plain, proofText } from './support.js';

const FAMILY = `[uncle: (?f :father ?a) (?u :brother ?f) noValue(?u, :banned, ?why) -> (?u :uncle ?a)]
  [brother: (?a :sibling ?b) (?a :age ?n) sum(?n, 1, ?m) ge(?m, 18) -> (?a :brother ?b)]`;
const PEOPLE = 'f father a, u sibling f, u age 41';

describe('a proof', () => {
  it.each(['forward', 'backward'])('shows rules, builtins and absences in %s mode', (mode) => {
    expect(proofText(reason(FAMILY, PEOPLE, { mode }), 'u uncle a')).toBe(block`
      (u uncle a)  by rule uncle (line 1)
      ├─ (f father a)  asserted
      ├─ (u brother f)  by rule brother (line 2)
      │  ├─ (u sibling f)  asserted
      │  ├─ (u age 41)  asserted
      │  ├─ sum(41, 1, 42)
      │  └─ ge(42, 18)
      └─ noValue(u, banned, ?why)  there is no (u banned ?why)`);
  });

  it('is a flat list in JSON', () => {
    const { steps } = JSON.parse(JSON.stringify(explain(reason(FAMILY, PEOPLE), goal('u uncle a'))));
    expect(steps.map(({ id, kind, premises }) => [id, kind, premises])).toEqual([
      [0, 'rule', [1, 2]],
      [1, 'asserted', []],
      [2, 'rule', [3, 4]],
      [3, 'asserted', []],
      [4, 'asserted', []],
    ]);
    expect(steps[0]).toMatchObject({
      triple: { subject: '<urn:x-hp:eg/u>', text: '(eg:u eg:uncle eg:a)' },
      rule: { name: 'uncle', line: 1 },
      bindings: { f: '<urn:x-hp:eg/f>' },
      calls: [{ name: 'noValue', absent: [{ object: '?why' }] }],
    });
  });

  it("keeps the data's text inside its labels for Graphviz", () => {
    const nasty = literal('"]; evil [label="\\N &lt;\n');
    const inf = reason('[r: (?x :p ?y) -> (?x :q ?y)]').add(triple(named('a'), named('p'), nasty));
    const lines = explain(inf, triple(named('a'), named('q'), nasty))
      .toDot()
      .split('\n');
    const bare = lines.map((line) => line.replace(/"(?:[^"\\]|\\.)*"/g, ''));
    expect(bare.filter((line) => line.includes('->'))).toEqual(['  n1 -> n0;', '  n2 -> n1;']);
    expect(bare.join()).not.toContain('evil');
    expect(lines.join()).toContain('&amp;lt;');
  });

  it('is the short one, though the engine found a long one first', () => {
    const rules = '[(?y :is :live) <- (?x :next ?y) (?x :is :live)] [(?y :is :live) <- (?y :plugged ?m)]';
    const inf = reason(rules, `n0 is live, ${chain(50, 'next')}, n49 plugged mains`);
    expect(explain(inf, goal('n50 is live')).steps()).toHaveLength(4);
  });

  it('proves a shared premise once', () => {
    const rules = '[(?x :next ?y) (?x :l 1) (?x :r 1) -> (?y :l 1) (?y :r 1)]';
    const proof = explain(reason(rules, `n0 l 1, n0 r 1, ${chain(2000, 'next')}`), goal('n2000 l 1'));
    expect(proof.steps()).toHaveLength(6001);
    expect(proof.toString()).toContain('as above');
  });

  it('never cites a triple that is gone', () => {
    const inf = reason('[(?x :p ?y) -> (?x :r ?y)] [(?x :q ?y) -> (?x :r ?y)]', 'a p b');
    expect(proofText(inf, 'a r b')).toContain('(a p b)');
    add(inf, 'a q b');
    remove(inf, 'a p b');
    expect(proofText(inf, 'a r b')).toBe('(a r b)  by the rule at line 1\n└─ (a q b)  asserted');
    remove(inf, 'a q b');
    expect(explain(inf, goal('a r b'))).toBeUndefined();
  });

  it('finds a literal by its value, and shows it as it was written', () => {
    const proof = explain(reason('[(?x :p ?n) -> (?x :q ?n)]', 'a p 7L'), goal('a q 7'));
    expect(proof.triple.object).toEqual(named('7L'));
  });

  it('says where a given triple is from', () => {
    const hooks = [{ name: 'seed', run: () => triples('a h b') }];
    const reasoner = new GenericRuleReasoner('[(?x eg:h ?y) (?x eg:s ?y) (?x eg:d ?y) -> (?x eg:r ?y)]', { hooks });
    const { premises } = explain(reasoner.bindSchema(triples('a s b')).bind(triples('a d b')), goal('a r b'));
    expect(premises.map(({ kind }) => kind)).toEqual(['hook', 'schema', 'asserted']);
  });

  it('uses what was concluded from a schema alone', () => {
    const reasoner = createReasoner('rdfs').bindSchema(triples('p rdfs:domain A, A rdfs:subClassOf B'));
    const proof = explain(reasoner.bind(triples('x p y')), goal('x rdf:type B'));
    const leaves = proof.steps().filter(({ premises }) => premises.length === 0);
    expect(leaves.map(({ kind }) => kind).sort()).toEqual(['asserted', 'schema', 'schema']);
  });

  it('is refused for what is no graph or no triple', () => {
    expect(() => explain(new MemoryGraph(), goal('a p b'))).toThrow(failure('bad-argument', 'InfGraph'));
    expect(() => explain(reason(''), '(a p b)')).toThrow(failure('bad-argument', 'triple'));
    expect(() => allProofs(reason(''), goal('a p ?x'))).toThrow(failure('bad-argument', 'variable'));
  });
});

describe.each([
  ['forward', '[step: (?x :is :live) (?x :next ?y) -> (?y :is :live)]'],
  ['backward', '[step: (?y :is :live) <- (?x :next ?y) (?x :is :live)]'],
])('a proof 100,000 steps deep, %s', (_, rules) => {
  it('is found, and printed within a depth', () => {
    const proof = explain(reason(rules, `n0 is live, ${chain(100_000, 'next')}`), goal('n100000 is live'));
    const lines = proof.toString({ depth: 10 }).split('\n');
    expect(lines).toHaveLength(22);
    expect(lines.at(-1)).toContain('200,001 steps');
    expect(proof.toDot({ depth: 10 }).split('\n').length).toBeLessThan(100);
  }, 120_000);
});

it('prints, serializes and enumerates a deep proof whole', () => {
  const inf = reason('[(?x :is :live) (?x :next ?y) -> (?y :is :live)]', `n0 is live, ${chain(12_000, 'next')}`);
  const [proof, ...others] = allProofs(inf, goal('n12000 is live'));
  expect(others).toEqual([]);
  expect(JSON.parse(JSON.stringify(proof)).steps).toHaveLength(24_001);
  const text = proof.toString({ depth: Infinity });
  expect(text).toContain('(eg:n0 eg:is eg:live)  asserted');
  expect(text.length).toBeLessThan(24_001 * 200);
});

describe('builtins with effects', () => {
  it.each(['forward', 'backward'])('print nothing again in %s mode', (mode) => {
    const printed = [];
    const inf = reason('[(?x :p ?y) print(?x) -> (?x :q ?y)]', 'a p b', {
      mode,
      onPrint: (line) => printed.push(line),
    });
    expect([inf.has(goal('a q b')), printed]).toEqual([true, ['eg:a']]);
    expect(proofText(inf, 'a q b')).toContain('print(a)');
    expect(printed).toHaveLength(1);
  });

  it("don't run again for a forward rule", () => {
    let calls = 0;
    const builtins = standardBuiltins.with(defineTest('lucky', [], () => ++calls === 1));
    const inf = reason('[(?x :p ?y) lucky() -> (?x :q ?y)]', 'a p b', { builtins });
    expect([proofText(inf, 'a q b').split('\n').at(-1), calls]).toEqual(['└─ lucky()', 1]);
  });

  it.each(['forward', 'backward'])('give the same fresh node in %s mode', (mode) => {
    const inf = reason('[(?x :p ?y) makeTemp(?t) -> (?x :q ?t)]', 'a p b, a p c', { mode });
    const proofs = Array.from(inf.find(null, named('q')), (made) => explain(inf, made));
    expect(
      proofs.map(({ premises }) => premises[0].triple.object).sort((a, b) => (a.value < b.value ? -1 : 1)),
    ).toEqual([named('b'), named('c')]);
    for (const { match, triple } of proofs) expect(match.calls[0].args).toEqual([triple.object]);
  });

  it('say that a guard held when the rule fired', () => {
    const inf = reason('[(?x :p ?y) noValue(?x, :id, ?i) makeTemp(?t) -> (?x :id ?t)]', 'a p b');
    const [made] = inf.find(null, named('id'));
    expect(plain(explain(inf, made))).toContain('noValue(a, id, ?i)  held when the rule fired');
  });

  it('show what now gave, if derivations are logged', () => {
    const rules = '[(?x :p ?y) now(?t) isLiteral(?t) -> (?x :q ?y)]';
    expect(proofText(reason(rules, 'a p b'), 'a q b')).toContain('now(?t)');
    expect(proofText(reason(rules, 'a p b', { derivationLogging: true }), 'a q b')).toMatch(/now\("\d{4}-/);
  });

  it.each(['forward', 'backward'])('keep the time that now put in a conclusion, in %s mode', async (mode) => {
    const inf = reason('[(?x :p ?y) now(?t) -> (?x :at ?t)] [(?x :at ?t) -> (?x :seen ?t)]', 'a p b', { mode });
    const [made] = [...inf.find(null, named('seen'))];
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(explain(inf, made).premises[0].match.calls[0].args).toEqual([made.object]);
  });

  it.each([
    ['remove', '[r: (?x :p ?y) -> remove(0) (?x :q ?y)]'],
    ['drop', '[r: (?x :p ?y) -> (?x :q ?y)] [(?x :p ?y) (?x :q ?y) -> drop(0)]'],
  ])('need the log where %s took the premise', (_, rules) => {
    expect(explain(reason(rules, 'a p b'), goal('a q b')).kind).toBe('unrecorded');
    expect(proofText(reason(rules, 'a p b', { derivationLogging: true }), 'a q b')).toBe(
      '(a q b)  by rule r (line 1)\n└─ (a p b)  held when the rule fired, and has been removed',
    );
  });
});

describe('all proofs', () => {
  it('leave out those that go in a circle', () => {
    const inf = reason(
      '[(?x :next ?y) (?x :is :live) -> (?y :is :live)]',
      'a is live, a next b, a next c, b next c, c next b',
    );
    expect(Array.from(allProofs(inf, goal('b is live')), (proof) => proof.steps().length)).toEqual([3, 5]);
  });

  it('come one at a time, however many there are', () => {
    const data = `n0 is live, ${chain(200, 'left')}, ${chain(200, 'right')}`;
    const inf = reason('[(?x :is :live) (?x ?p ?y) -> (?y :is :live)]', data);
    const [first, second] = allProofs(inf, goal('n200 is live'));
    expect(first.toString({ depth: 300 })).not.toBe(second.toString({ depth: 300 }));
  });

  it('do not get lost among the ways round a cycle', () => {
    const nodes = Array.from({ length: 16 }, (_, at) => `n${at}`);
    const links = nodes.flatMap((from) => nodes.map((to) => `${from} next ${to}`));
    const inf = reason('[(?x :next ?y) (?x :is :live) -> (?y :is :live)]', `a is live, a next n0, ${links.join()}`);
    expect([...allProofs(inf, goal('n0 is live'))]).toHaveLength(1);
  });

  it('count the simple paths of a complete graph', () => {
    const nodes = ['a', 'b', 'c', 'd', 'e'];
    const links = nodes.flatMap((from) => nodes.map((to) => `${from} next ${to}`));
    const inf = reason('[(?x :next ?y) (?x :is :live) -> (?y :is :live)]', `a is live, ${links.join()}`);
    expect([...allProofs(inf, goal('e is live'))]).toHaveLength(1 + 3 + 3 * 2 + 3 * 2 * 1);
  });

  it('multiply through premises and stacked graphs', () => {
    const lower = reason('[(?x :p ?y) -> (?x :q :z)]', 'a p b, a p c, d p e, d p f, d p g');
    const upper = new GenericRuleReasoner('[(eg:a eg:q ?z) (eg:d eg:q ?z) -> (eg:a eg:r ?z)]').bind(lower);
    expect(new Set(Array.from(allProofs(upper, goal('a r z')), String)).size).toBe(6);
  });

  it('end when the graph changes', () => {
    const inf = reason('[(?x :p ?y) -> (?x :q :z)]', 'a p b, a p c');
    const proofs = allProofs(inf, goal('a q z'));
    proofs.next();
    remove(inf, 'a p c');
    expect([...proofs]).toEqual([]);
  });
});

it.each(['owl-micro', 'owl', 'owl2-rl'])('explains a validation report under %s', (name) => {
  const data =
    'A owl:disjointWith B, C rdfs:subClassOf B, D rdfs:subClassOf B, x rdf:type A, x rdf:type C, x rdf:type D';
  const inf = createReasoner(name).bind(triples(data));
  const { size } = inf;
  const [report] = inf.validate().reports;
  const text = plain(explain(inf, report));
  for (const cited of ['A owl:disjointWith B', 'x rdf:type A', 'C rdfs:subClassOf B'])
    expect(text).toContain(`(${cited})  asserted`);
  expect(text).not.toMatch(/private|rb:validation/);
  const [first, second] = allProofs(inf, report);
  expect(plain(first)).toBe(text);
  expect(plain(second)).not.toBe(text);
  expect(inf.size).toBe(size);
});
