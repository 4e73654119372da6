import { describe, expect, it } from 'vitest';
import { whyNot } from '../../src/explain/index.js';
import { createReasoner, GenericRuleReasoner, parseRules } from '../../src/index.js';
import { parseRdf } from '../../src/io/index.js';
import { chain, reason } from '../support/reason.js';
import { triples, words } from '../support/words.js';
import { block, goal, plain, whyNotText } from './support.js';

const FAMILY = `[uncle: (?f :father ?a) (?u :brother ?f) noValue(?u, :banned, ?why) -> (?u :uncle ?a)]
  [brother: (?a :sibling ?b) (?a rdf:type :Male) -> (?a :brother ?b)]`;

describe.each(['forward', 'backward'])('in %s mode', (mode) => {
  it('follows the failing clause down to the mistake', () => {
    expect(whyNotText(reason(FAMILY, 'f father a, u sibling f, u rdf:type male', { mode }), 'u uncle a')).toBe(block`
      (u uncle a) does not hold
      └─ rule uncle (line 1)
         ├─ ✓ (f father a)
         ├─ ✗ (u brother f)  is missing
         │  └─ rule brother (line 2)
         │     ├─ ✓ (u sibling f)
         │     └─ ✗ (u rdf:type Male)  is missing
         │        └─ ! there is (u rdf:type male), but male and Male differ in case
         └─ · noValue(u, banned, ?why)  not tried
      
      Likely cause: there is (u rdf:type male), but male and Male differ in case.`);
  });

  it('names the triple that noValue found, and where that is from', () => {
    const rules = `${FAMILY} [ban: (?x :owes ?y) -> (?x :banned ?y)]`;
    const { cause, attempts } = whyNot(reason(rules, 'f father a, u brother f, u owes 5', { mode }), goal('u uncle a'));
    expect([cause.code, words([cause.triple]), attempts[0].failed.call.name]).toEqual([
      'blocked',
      ['u banned 5'],
      'noValue',
    ]);
    expect(cause.message).toContain('by rule ban');
  });

  it('prefers the match that gets furthest, among many', () => {
    const others = Array.from({ length: 500 }, (_, at) => `a knows n${at}`).join();
    const rules = '[(?x :knows ?y) (?y :age ?n) ge(?n, 18) -> (?x :has :mentor)]';
    const { attempts } = whyNot(reason(rules, `${others}, n400 age 17`, { mode }), goal('a has mentor'));
    expect(attempts.map(({ failed }) => failed.call.args.map(({ value }) => value))).toEqual([['17', '18']]);
  });
});

describe('near misses', () => {
  const causeOf = async (body, turtle) => {
    const prefixes = '@prefix eg: <urn:x-hp:eg/>. @prefix xsd: <http://www.w3.org/2001/XMLSchema#>.';
    const data = await parseRdf(`${prefixes} ${turtle}.`, { format: 'turtle' });
    const rules = parseRules(`[${body} -> (?x eg:is eg:fine)]`);
    return whyNot(new GenericRuleReasoner(rules).bind(data), goal('a is fine')).cause;
  };

  it.each([
    ['datatype', '(?x eg:age 42)', 'eg:a eg:age "42"'],
    ['datatype', '(?x eg:height 1.5)', 'eg:a eg:height 1.50'],
    ['datatype', '(?x eg:in eg:Paris)', 'eg:a eg:in "urn:x-hp:eg/Paris"'],
    ['datatype', '(?x eg:id ?n) (?y eg:ref ?n)', 'eg:a eg:id 7. eg:b eg:ref "7"'],
    ['datatype', '(?x eg:age ?n) equal(?n, 42)', 'eg:a eg:age "42"'],
    ['language', "(?x eg:name 'Al')", 'eg:a eg:name "Al"@en'],
    ['language', "(?x eg:name 'Al'@de)", 'eg:a eg:name "Al"@en'],
    ['whitespace', "(?x eg:name 'Al')", 'eg:a eg:name "Al "'],
    ['case', "(?x eg:name 'Al')", 'eg:a eg:name "AL"'],
    ['case', '(?x eg:hasName ?n)', 'eg:a eg:hasname "Al"'],
    ['namespace', '(?x eg:name ?n)', 'eg:a <http://other.example/name> "Al"'],
    ['namespace', '(?x <http://e.example/ns#name> ?n)', 'eg:a <http://e.example/nsname> "Al"'],
    ['namespace', '(?x eg:in eg:Paris)', '@prefix o: <http://other.example/>. o:a o:in o:Paris'],
    ['spelling', '(?x eg:parent ?p)', 'eg:a eg:parnet eg:b. eg:c eg:parent eg:b'],
    ['reversed', '(?x eg:owns eg:car)', 'eg:car eg:owns eg:a'],
    ['not-comparable', '(?x eg:age ?n) ge(?n, 18)', 'eg:a eg:age "42"'],
    ['not-comparable', '(?x eg:age ?n) sum(?n, 1, ?m)', 'eg:a eg:age "x"^^xsd:int'],
  ])('%s: %s against %s', async (code, body, turtle) => {
    expect((await causeOf(body, turtle))?.code).toBe(code);
  });

  it.each([
    ['(?x eg:knows eg:student1)', 'eg:a eg:knows eg:student2'],
    ['(?x eg:knows eg:anna)', 'eg:a eg:knows eg:anne. eg:anna eg:age 3'],
    ['(?x eg:father ?y) (?x eg:mother ?z)', 'eg:a eg:mother eg:b'],
    ['(?x eg:age 42)', 'eg:a eg:age 41'],
    ['(?x eg:age ?n) ge(?n, 18)', 'eg:a eg:age 17'],
  ])('none: %s against %s', async (body, turtle) => {
    expect(await causeOf(body, turtle)).toBeUndefined();
  });
});

describe('mistakes in the rules', () => {
  it('a premise that only a backward rule supplies to a forward one', () => {
    const inf = reason('[back: (?x :q ?y) <- (?x :p ?y)] [forth: (?x :q ?y) -> (?x :r ?y)]', 'a p b');
    const { cause } = whyNot(inf, goal('a r b'));
    expect([cause.code, words([cause.triple])]).toEqual(['backward-only', ['a q b']]);
    expect(cause.message).toContain('backward rule back');
  });

  it('a rule that is skipped', () => {
    const quiet = { onWarning() {} };
    const unbound = reason('[r: (?x :p ?y) sum(?y, 1) -> (?x :q ?y)] [(?x :q ?y) -> (?x :r ?y)]', 'a p 1', quiet);
    expect(whyNot(unbound, goal('a r 1')).cause).toMatchObject({ code: 'skipped-rule', message: /sum/ });
    const ignored = reason('[(?p :on 1) -> [(?x :q ?y) <- (?x ?p ?y)]]', 'p on 1, a p b', {
      ...quiet,
      mode: 'forward',
    });
    expect(whyNot(ignored, goal('a q b')).cause.message).toContain('forward mode');
  });

  it('a head that is nearly the premise', () => {
    const inf = reason('[(?x :p ?y) -> (?x :Adult ?y)] [(?x :adult ?y) -> (?x :r ?y)]', 'c p d');
    expect(whyNot(inf, goal('a r b')).cause.code).toBe('similar-head');
  });

  it('a rule that would be made, were its outer rule to match', () => {
    const inf = reason('[o: (?p :domain ?c) -> [i: (?x :type ?c) <- (?x ?p ?y)]]', 'a p b');
    const [{ rule, generatedBy, failed }] = whyNot(inf, goal('a type C')).attempts;
    expect([rule.name, generatedBy[0].name, words([failed.pattern])]).toEqual(['i', 'o', ['p domain C']]);
  });

  it('a functor that no rule builds', () => {
    const inf = reason('[other: (?x :p ?y) -> (?x :q ?y)] [(?x :q f(?y, :c)) -> (?y :r ?x)]', 'a p b');
    const [{ because }] = whyNot(inf, goal('b r a')).attempts;
    expect(plain(because.attempts[0].failed.pattern.object.value)).toMatch(/^f\(/);
  });

  it('a result other than the one asked for', () => {
    expect(whyNotText(reason('[(?x :p ?n) sum(?n, 1, ?m) -> (?x :q ?m)]', 'a p 1'), 'a q 3')).toContain(
      'sum gives 2, not 3',
    );
  });

  it('a triple that is hidden, or removed', () => {
    expect(whyNot(reason('[-> hide(:q)] [(?x :p ?y) -> (?x :q ?y)]', 'a p b'), goal('a q b')).cause.code).toBe(
      'hidden',
    );
    const inf = reason('[(?x :p ?y) -> (?x :q ?y)] [(?x :q ?y) -> remove(0)] [(?x :s ?y) -> drop(0)]', 'a p b, a s b');
    expect(['a q b', 'a s b'].map((text) => whyNot(inf, goal(text)).cause.code)).toEqual(['removed', 'removed']);
  });
});

describe.each(['rdfs', 'owl-micro', 'owl2-rl'])('under %s', (name) => {
  const schema = 'Teacher rdfs:subClassOf Person, teaches rdfs:domain Teacher';
  const ask = (data, text) => whyNot(createReasoner(name).bind(triples(`${schema}, ${data}`)), goal(text));

  it('finds a slip in the data, and stays short', () => {
    const answer = ask('b teachs c', 'b rdf:type Person');
    expect([answer.cause.code, words([answer.cause.triple])]).toEqual(['spelling', ['b teachs c']]);
    expect(String(answer).split('\n').length).toBeLessThan(25);
  });

  it('offers the missing axiom', () => {
    expect(plain(ask('d rdf:type Dog', 'd rdf:type Person'))).toContain('✗ (Dog rdfs:subClassOf Person)');
  });
});

it('says that the reasoner ignores the axiom', () => {
  const inf = createReasoner('rdfs').bind(triples('p owl:inverseOf q, a p b'));
  expect(whyNot(inf, goal('b q a')).cause.message).toMatch(/ignores owl:inverseOf: use .*owl2-rl/);
});

it('looks at all that is known under an equal name', () => {
  const inf = reason('[-> equality(:same)] [(?x :p ?y) (?x :q ?y) (?x :r ?y) -> (?x :s ?y)]', 'a same b, a p 1, b q 1');
  for (const text of ['a s 1', 'b s 1'])
    expect(whyNot(inf, goal(text)).attempts.map(({ failed }) => plain(failed.pattern.predicate.value))).toEqual([
      'urn:x-hp:eg/r',
    ]);
});

it('takes variables, and says when the triple holds or no rule concludes it', () => {
  const inf = reason(FAMILY, 'f father a, u brother f');
  expect(['u uncle a', '?x uncle a', '?x uncle ?x', '?x uncle f'].map((text) => whyNot(inf, goal(text)).holds)).toEqual(
    [true, true, false, false],
  );
  expect(whyNotText(inf, 'u aunt a')).toContain('no rule could conclude it');
});

it('goes as deep as it is asked to, and never in a circle', () => {
  const inf = reason('[(?x :next ?y) (?x :is :live) -> (?y :is :live)]', `${chain(9, 'next')}, n9 next n0`);
  const levels = (absence) => (absence ? 1 + levels(absence.attempts[0].because) : 0);
  expect([1, undefined, 50].map((depth) => levels(whyNot(inf, goal('n9 is live'), { depth })))).toEqual([1, 3, 10]);
});

it('stops looking for closer matches where each costs a long query', () => {
  const inf = reason('[(?a :p ?c) <- (?a :p ?b) (?b :p ?c)]', chain(6000, 'p'));
  expect(whyNot(inf, goal('n3000 p n3')).attempts[0].failed.status).toBe('failed');
});

it('has the same in JSON and for Graphviz', () => {
  const answer = whyNot(reason(FAMILY, 'f father a, u sibling f, u rdf:type male'), goal('u uncle a'));
  expect(JSON.parse(JSON.stringify(answer))).toMatchObject({
    holds: false,
    cause: { code: 'case', triple: { object: '<urn:x-hp:eg/male>' } },
    attempts: [
      {
        rule: { name: 'uncle' },
        clauses: [{ status: 'matched' }, { status: 'failed', text: '(eg:u eg:brother eg:f)' }, { status: 'untried' }],
        failed: 1,
        because: { attempts: [{ hints: [{ code: 'case' }] }] },
      },
    ],
  });
  expect(answer.toDot()).toMatch(/^digraph[^]*differ in case[^]*}$/);
});
