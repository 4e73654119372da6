import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { RULE_SET_BUILTINS } from '../../src/builtins/rule-set-support.js';
import { standardBuiltins } from '../../src/builtins/standard.js';
import { parseRdf } from '../../src/io/index.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { quote } from '../../src/terms/format.js';
import { describeWithJena, jena } from '../support/environment.js';
import { show } from './call.js';
import { REGEX_CASES } from './regex-cases.js';

const typed = (type, ...lexicals) => lexicals.map((lexical) => `"${lexical}"^^xsd:${type}`);
const pairs = (first, second = first) => first.flatMap((a) => second.map((b) => `${a}, ${b}`));
const calls = (names, argumentLists) =>
  names.split(' ').flatMap((name) => argumentLists.map((args) => `${name}(${args})`));

// The values stay clear of what docs/builtins.md lists as different.
const INTEGERS = ['7', '-2', '40000', ...typed('integer', '007')];
const FLOATS = ['2.5', ...typed('double', '7', '-1.25e-4', '1e10')];
const SPECIAL = typed('double', '0', '-0', 'INF', '-INF', 'NaN');
const ZONED = [
  ...typed('dateTime', '2020-01-01T00:00:00Z', '2020-01-01T01:00:00+01:00', '2020-01-01T00:00:00.001Z'),
  ...typed('dateTime', '2020-01-05T00:00:00'),
  ...typed('date', '2020-01-02Z', '1999-12-31'),
];
const UNORDERED = [
  '"a"',
  '"7"',
  'eg:a',
  ...typed('boolean', 'true', '1'),
  ...typed('duration', 'P1D', 'PT24H'),
  ...typed('token', 'a'),
];
const TYPES = 'int byte decimal float string token language boolean date dateTime'
  .split(' ')
  .map((name) => `xsd:${name}`);
const LISTS = ['?abc', '?cba', '?aab', '?abb', 'rdf:nil'];

const DATA = `@prefix eg: <urn:x-hp:eg/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
  eg:go eg:go eg:go ; eg:blank [] ; eg:tagged "chat"@fr ; eg:values 1, 1.0, "01"^^xsd:int, 2, "x", eg:z ;
    eg:abc (1 eg:b "c") ; eg:cba ("c" eg:b 1.0) ; eg:aab (1 1 2) ; eg:abb (1 2 2) ; eg:names (eg:n1 eg:n2) .
  eg:removed eg:is 1 . eg:dropped eg:was 1 .`;

/** Each is a body. It concludes `?r` and `?r2`, or else that it passed. A variable named after a property of eg:go is its value. */
const BODIES = [
  ...calls('isLiteral notLiteral isBNode notBNode isFunctor notFunctor bound unbound', ['1', 'eg:a', '?blank', 'f(1)']),
  ...calls('bound unbound', ['?free', '?free, 1']),
  ...calls(
    'isDType notDType',
    pairs(
      [...INTEGERS, ...UNORDERED, '2.5', ZONED[0], '?tagged', ...typed('decimal', '1.0')],
      [...TYPES, 'rdfs:Literal'],
    ),
  ),
  ...calls('equal notEqual lessThan le greaterThan ge', [
    ...pairs([...INTEGERS, ...FLOATS, ...typed('decimal', '2.50')]),
    ...pairs(SPECIAL),
    ...pairs(ZONED),
    ...pairs([...UNORDERED, '7']),
  ]),
  ...calls(
    'sum difference product quotient min max',
    [...pairs([...INTEGERS, ...FLOATS]), ...pairs(SPECIAL), '"a", 1'].map((args) => `${args}, ?r`),
  ),
  ...calls('sum', ['1, 1, 2', '1, 1, 3', '1, 1, "2.0"^^xsd:decimal', '1.0, 1, 2.0']),
  ...calls(
    'addOne',
    INTEGERS.map((number) => `${number}, ?r`),
  ),
  'sum(2147483647, 1, ?r)',
  'product(100000, 100000, ?r)',
  ...calls('strConcat', ['?r', '"a", ?tagged, "01"^^xsd:int, eg:b, ?r', '"a", "b", "ab"', '"a", "b", "ba"']),
  'uriConcat(eg:item, 7, ?r)',
  ...REGEX_CASES.map(
    ([pattern, text, groups = []]) =>
      `regex(${quote(text)}, ${quote(pattern)} ${['?r', '?r2'].slice(0, groups.length).join(' ')})`,
  ),
  'now(?t) isDType(?t, xsd:dateTime) greaterThan(?t, "2020-01-01T00:00:00Z"^^xsd:dateTime)',
  'makeTemp(?a, ?b) isBNode(?a) notEqual(?a, ?b)',
  ...['1', '2', '"1"^^xsd:long'].map(
    (other) => `makeSkolem(?a, eg:a, 1) makeSkolem(?b, eg:a, ${other}) isBNode(?a) equal(?a, ?b)`,
  ),
  ...calls('noValue', [
    'eg:go, eg:values',
    'eg:go, eg:none',
    'eg:go, eg:values, 2',
    'eg:go, eg:values, 3',
    '?free, eg:values, "x"',
  ]),
  ...calls('countLiteralValues', ['eg:go, eg:values, ?r', 'eg:go, eg:none, ?r']),
  ...calls('listContains listNotContains', pairs(LISTS, ['1', '2', 'eg:b'])),
  ...calls('listEqual listNotEqual', pairs(LISTS)),
  ...calls('listLength', pairs([...LISTS, 'eg:a'], ['?r'])),
  ...calls('listEntry', pairs(['?abc'], ['0, ?r', '2, ?r', '3, ?r', '-1, ?r', '1.7, ?r', '"1", ?r'])),
  'print("printed")',
];

/** Rules that conclude about the subject that names them. */
const ACTIONS = {
  mapped: '[(eg:go eg:abc ?l) -> listMapAsObject(eg:mapped, eg:is, ?l)]',
  n1: '[(eg:go eg:names ?l) -> listMapAsSubject(?l, eg:is, 1) assertDisjointPairs(?l)]',
  removed: '[(eg:removed eg:is ?n) -> remove(0)]',
  dropped: '[(eg:dropped eg:was ?n) -> drop(0) (eg:dropped eg:is 2)]',
  hidden: '[-> hide(eg:secret) table(eg:is) tableAll() (eg:hidden eg:secret 1) (eg:hidden eg:is 2)]',
  instance: ['eg:T', 'eg:U']
    .map(
      (type) =>
        `[(eg:instance eg:is ${type}) <- makeInstance(eg:a, eg:p, eg:T, ?a) makeInstance(eg:a, eg:p, ${type}, ?b) isBNode(?a) equal(?a, ?b)]`,
    )
    .join(' '),
};

function ruleFor(body, i) {
  const given = new Set(body.match(/(?<=\?)(?:abc|cba|aab|abb|blank|tagged)\b/g));
  const premises = Array.from(given, (name) => `(eg:go eg:${name} ?${name})`).join(' ');
  const results = (body.match(/\?r2?\b/g) ?? ['eg:passed']).map((result, n) => `(eg:case${i} eg:is${n} ${result})`);
  return `[(eg:go eg:go eg:go) ${premises} ${body} -> ${results.join(' ')}]`;
}

function bySubject(triples) {
  const found = new Map();
  for (const { subject, predicate, object } of triples) {
    found.set(show(subject), [...(found.get(show(subject)) ?? []), `${show(predicate)} ${show(object)}`].sort());
  }
  return found;
}

describeWithJena('the builtins, beside Jena', () => {
  const rules = [...BODIES.map(ruleFor), ...Object.values(ACTIONS)].join('\n');
  let theirs, ours;

  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), 'ponens-'));
    writeFileSync(join(folder, 'all.rules'), rules);
    writeFileSync(join(folder, 'data.ttl'), DATA);
    const { status, stdout, stderr } = jena(['infer', '--rules', 'all.rules', 'data.ttl'], { cwd: folder });
    rmSync(folder, { recursive: true });
    expect(status, stderr).toBe(0);
    theirs = bySubject(await parseRdf(stdout, { format: 'n-triples' }));
    const reasoner = new GenericRuleReasoner(rules, { onWarning() {}, onPrint() {} });
    ours = bySubject(reasoner.bind(await parseRdf(DATA, { format: 'turtle' })));
  });

  const OUR_OWN = ['equality', 'makeHidden', ...RULE_SET_BUILTINS.map(({ name }) => name)];

  it.each(standardBuiltins.names().filter((name) => !OUR_OWN.includes(name)))('%s', (name) => {
    const cases = [...BODIES.map((body, i) => [`case${i}`, body]), ...Object.entries(ACTIONS)].filter(([, text]) =>
      new RegExp(`\\b${name}\\(`).test(text),
    );
    const results = (found) => cases.map(([subject, text]) => `${text}: ${found.get(`eg:${subject}`) ?? 'nothing'}`);
    expect(cases).not.toEqual([]);
    expect(results(ours)).toEqual(results(theirs));
  });
});
