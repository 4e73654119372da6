import { expect, it } from 'vitest';
import { standardBuiltins } from '../../src/builtins/standard.js';
import { createViews } from '../../src/sql/create-views.js';
import { blankNode, literal } from '../../src/terms/term.js';
import { ex, listed, t, typed } from '../support/triples.js';
import { describeBoth, failureOf, opened } from './databases.js';
import { inMemory, quiet, rulesOf, viewed } from './oracle.js';

const all = (type, ...lexicals) => lexicals.map((lexical) => typed(lexical, type));

const NUMBERS = [
  ...all('integer', '0', '3', '-7', '+007', '2147483647'),
  ...all('int', '3', ' 12 '),
  ...all('decimal', '0.1', '-2.50', '3.0', '.003', '99.999'),
  ...all('float', '0.1', '2.5E1'),
  ...all('double', '0.1', '-0', '0', '1e7', '-1.25e-5', '3', 'INF', 'NaN'),
];
const HUGE = [
  ...all('integer', '9007199254740992', '9007199254740993', '-9007199254740993', '123456789012345678901234567890'),
  ...all('decimal', '0.1000000000000000000001', '0.1', '3'),
  ...all('double', '9007199254740992', '-INF'),
];
const MOMENTS = [
  ...all(
    'dateTime',
    '2020-01-01T12:00:00Z',
    '2020-01-01T13:00:00+01:00',
    '2020-01-01T12:00:00.05Z',
    '2020-01-01T12:00:00',
  ),
  ...all('dateTime', '2020-01-02T02:00:00', '2020-01-02T02:00:00.5', '-0044-03-15T00:00:00Z', '2020-01-01T00:00:00'),
  ...all('date', '2020-01-01', ' 1969-12-31Z'),
  ...all('time', '12:00:00', '23:59:59.9'),
  typed('2020', 'gYear'),
];
const OTHERS = [
  ex('thing'),
  blankNode('b'),
  literal('3'),
  literal(''),
  literal("it's; -- \\ ?"),
  literal('Grüße 😀', 'de-AT'),
  literal('3', ex('unit')),
  typed('many', 'integer'),
  ...all('boolean', 'true', '1', ' 1', 'false'),
  ...all('anyURI', 'a:b', 'a:c'),
];

const PAIR = '(?i :value ?a) (?j :value ?b)';
const pairwise = (body, result) =>
  `[${PAIR} ${body} uriConcat(?i, ' ', ?j, ?s) -> (?s :${body.split('(')[0]} ${result})]`;
const functions = (...names) => names.map((name) => pairwise(`${name}(?a, ?b, ?c)`, '?c'));
const tests = (...names) => names.map((name) => pairwise(`${name}(?a, ?b)`, ':yes'));
const singly = (...bodies) =>
  bodies.map((body, at) => `[(?i :value ?a) ${body} -> (?i :case${at} ${body.includes('?c') ? '?c' : ':yes'})]`);
const ARITHMETIC = functions('sum', 'difference', 'product', 'quotient', 'min', 'max');
const COMPARISONS = tests('lessThan', 'le', 'greaterThan', 'ge', 'equal', 'notEqual');
const TYPES = [
  'xsd:int',
  'xsd:byte',
  'xsd:positiveInteger',
  'xsd:integer',
  'xsd:decimal',
  'xsd:double',
  'xsd:string',
  'xsd:boolean',
  'xsd:date',
  'xsd:dateTime',
  ':unit',
];
const TEXTS = [
  ...['foo bar', 'a b c', 'ab12', 'x\ny', 'A-1', '', 'é', 'a.b', 'a*b'].map((text) => literal(text)),
  ex('foo'),
  blankNode('foo'),
];
const regexes = (...patterns) => singly(...patterns.map((pattern) => `regex(?a, ${pattern})`));

describeBoth('builtins', (kind) => {
  async function stored(values) {
    const location = await kind.fresh();
    const graph = (await opened(location)).graph();
    const data = values.map((value, at) => t(`v${at}`, 'value', value));
    await graph.addAll(data);
    return { location, graph, data };
  }

  async function check(rules, values, { views = true, ...options } = {}) {
    const { location, graph, data } = await stored(values);
    const parsed = rulesOf(rules.join('\n'), options);
    const expected = inMemory(parsed, data, options);
    expect(expected.length).toBeGreaterThan(data.length);
    await graph.infer(parsed, { ...quiet, ...options });
    expect(await listed(graph.withInferences())).toEqual(expected);
    if (!views) return;
    await createViews(location, parsed, quiet);
    expect(await viewed(kind, location)).toEqual(expected);
  }

  it('calculate as in memory, to the last digit', () =>
    check([...ARITHMETIC, ...singly('addOne(?a, ?c)')], [...NUMBERS, literal('3')]));
  it('write doubles as in memory', () => {
    const doubles = Array.from({ length: 400 }, (_, at) => `${Math.sin(at) * 10 ** ((at % 19) - 3)}`);
    return check(singly('product(?a, 1, ?c)'), all('double', ...doubles));
  });
  it('compare numbers', () => check(COMPARISONS, [...NUMBERS, ...HUGE]));
  it('compare dates and times', () => check(COMPARISONS, [...MOMENTS, NUMBERS[0]]));
  it('compare all else', () => check(COMPARISONS, [...OTHERS, NUMBERS[1]]));
  it('calculate beyond 64 bits', () => check(ARITHMETIC, HUGE, { views: kind.name !== 'SQLite' }));

  it('tell kinds and datatypes apart', () => {
    const kinds = ['isLiteral', 'notLiteral', 'isBNode', 'notBNode', 'isFunctor', 'notFunctor', 'bound', 'unbound'];
    const types = TYPES.flatMap((type) => [`isDType(?a, ${type})`, `notDType(?a, ${type})`]);
    return check(singly(...kinds.map((name) => `${name}(?a)`), ...types), [...NUMBERS, ...MOMENTS, ...OTHERS]);
  });

  it('concatenate', () =>
    check(singly(`strConcat('\\'', ?a, 1, :x, ?c)`, `uriConcat(:x, ?a, ?c)`, 'strConcat(?a, ?a)'), [
      ...OTHERS,
      literal('a\0\x01b'),
      NUMBERS[3],
    ]));

  it('check a result against a variable that is bound', () =>
    check(
      [
        `[${PAIR} product(?a, 1, ?b) -> (?i :same ?b)]`,
        `[(?i :value ?a) addOne(?a, ?n) noValue(?j :value ?n) -> (?i :last ?n)]`,
      ],
      all('integer', '1', '01', '2', '5'),
    ));

  it('match simple regular expressions', () =>
    check(regexes("'foo.*'", "'.* .+'", "'[a-c]b\\\\d\\\\d'", "'^.$'", "'a\\\\*b'", "'.-1'", "'.*foo'"), TEXTS));

  it('capture groups', () =>
    check(
      regexes("'(.*) (.*)', ?x, ?c", "'([a-z]+)(\\\\d{1,2})', ?c", "'(?:foo|x)\\\\s+[^ ]+'", "'(\\\\w?)', ?x, ?c"),
      TEXTS,
      { views: kind.name !== 'SQLite' },
    ));

  it('fail in a view where they cannot be exact', async () => {
    const { location } = await stored([...HUGE, ...all('duration', 'P1D', 'PT24H')]);
    await createViews(
      location,
      rulesOf(`[${PAIR} equal(?a, ?b) -> (?i :equal ?j)] [${PAIR} product(?a, ?b, ?c) -> (?i :product ?c)]`),
    );
    expect((await failureOf(() => kind.sql(location, 'SELECT * FROM equal'))).message).toMatch(
      /cannot tell whether these are equal: .*P/,
    );
    if (kind.name === 'SQLite')
      expect((await failureOf(() => kind.sql(location, 'SELECT * FROM product'))).message).toContain('only 64 bits');
  });

  const builtins = standardBuiltins.with({
    name: 'sum',
    arity: [3, 3],
    pure: true,
    outputs: () => [2],
    body: (args) => !!(args[2] = literal('mine')),
  });
  if (kind.name === 'SQLite') {
    it("run any pure builtin, the user's too", () =>
      check(singly('sum(?a, 1, ?c)', 'makeSkolem(?c, ?a)', "regex(?a, '(?i)(F)(?=o).*', ?c)"), TEXTS, {
        views: false,
        builtins,
      }));
  } else {
    it("refuse a user's builtin, also under a standard name", async () => {
      const { graph } = await stored([]);
      const error = await failureOf(() =>
        graph.infer(rulesOf('[mine: (?i :value ?a) sum(?a, 1, ?c) -> (?i :p ?c)]'), { builtins }),
      );
      expect(error.message).toContain('rule "mine" cannot run in SQL: sum has no counterpart in PostgreSQL');
    });
  }
});
