import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { standardBuiltins } from '../../src/builtins/standard.js';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { RuleSet, build, printRule, sameRule } from '../../src/rules/index.js';
import { XSD_NS } from '../../src/terms/namespaces.js';
import { blankNode, literal, namedNode, variable } from '../../src/terms/term.js';

const { rule, pattern, call, functor } = build;
const ex = (name) => namedNode(`http://a/${name}`);

const signs = fc.constantFrom(...`'"\\()[],.:#<>-?_@^ \t\r\n\u00a0“`, '\\u{41}', '//', '->', '<-', 'a', '1');
const text = fc.oneof(fc.string({ unit: signs, maxLength: 6 }), fc.string({ unit: 'binary', maxLength: 4 }));
const word = fc.stringMatching(/^[a-zé][\w.+\\'#-]{0,4}$/);
const iri = fc
  .tuple(fc.constantFrom('', 'http://a/', 'http://a/b', 'urn:x-hp:eg/', XSD_NS), text)
  .map((parts) => namedNode(parts.join('')));
const datatype = fc.oneof(
  iri,
  fc.constantFrom('int', 'integer', 'float', 'decimal').map((name) => namedNode(XSD_NS + name)),
);
const lexical = fc.oneof(text, fc.constantFrom('1', '-007', '+1', '1.5', '1.', '.5', '1e3', '1.0E3', '2147483648'));
const tag = fc.constantFrom(undefined, 'en', 'pt-BR', { language: 'ar', direction: 'rtl' });
const term = fc.oneof(
  iri,
  word.map(variable),
  word.map(blankNode),
  fc.tuple(lexical, fc.oneof(tag, datatype)).map((parts) => literal(...parts)),
);
const few = (item) => fc.array(item, { maxLength: 3 });

const { anyRule } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 2 },
    term,
    term,
    fc.tuple(word, few(tie('node'))).map(([name, args]) => functor(name, ...args)),
  ),
  clause: fc.oneof(
    fc.tuple(term, term, tie('node')).map((nodes) => pattern(...nodes)),
    few(tie('node')).map((args) => call('print', ...args)),
  ),
  anyRule: fc
    .record({
      name: fc.option(word, { nil: undefined }),
      direction: fc.constantFrom('forward', 'backward'),
      body: few(tie('clause')),
      head: few(fc.oneof({ maxDepth: 2 }, tie('clause'), tie('anyRule'))),
    })
    .map((parts) =>
      rule({ ...parts, head: parts.head.filter(({ kind }) => kind !== 'rule' || parts.direction === 'forward') }),
    ),
}));
const prefixes = fc.dictionary(
  fc.constantFrom('', 'a', 'j.0', 'eg', 'xsd', 'http', '_', '1 x'),
  iri.map(({ value }) => value),
);

const withoutSpans = (rules) =>
  JSON.parse(
    JSON.stringify([...rules], (key, value) =>
      key === 'span' ? undefined : value?.termType ? { ...value, type: value.termType } : value,
    ),
  );

describe('printing', () => {
  it('gives text that parses to the same rules', () => {
    const property = fc.property(few(anyRule), prefixes, (rules, prefixes) => {
      const parsed = parseRules(String(new RuleSet(rules, prefixes)), { builtins: standardBuiltins });
      expect(withoutSpans(parsed)).toEqual(withoutSpans(rules));
      expect(rules.every((rule, i) => sameRule(rule, parsed.rules.get(i)))).toBe(true);
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  it('uses the longest namespace, and bare numbers where they mean what they seem to', () => {
    const [parsed] = parseRules('[r: (?a <http://a/b/c> 1.5) ge(?a 1.5) -> (?a <http://a/d> 2)]');
    expect(printRule(parsed, { a: 'http://a/', b: 'http://a/b/' })).toBe(
      "[r: (?a b:c '1.5'^^xsd:float) ge(?a, 1.5) -> (?a a:d 2)]",
    );
  });
});

describe('sameRule', () => {
  it('ignores places and spelling, and nothing else', () => {
    const texts = [
      '[r: (?a eg:p 1) -> ]',
      '[s: (?a eg:p 1) -> ]',
      '[r: (?b eg:p 1) -> ]',
      '[r: (?a eg:p 01) -> ]',
      "[r: (?a eg:p '1') -> ]",
      '[r: <- (?a eg:p 1)]',
      '[r: (?a eg:p 1) <- ]',
      '[r: print(?a eg:p 1) -> ]',
      '[r: (?a eg:p f(1)) -> ]',
    ];
    const rules = [...parseRules(texts.join('\n'))];
    const [respelt] = parseRules("\n r: (?a, <urn:x-hp:eg/p>, '1'^^xsd:int) -> .");
    expect(rules.map((a) => rules.filter((b) => sameRule(a, b)).length)).toEqual(texts.map(() => 1));
    expect(sameRule(rules[0], respelt)).toBe(true);
  });
});

describe('build', () => {
  it('makes what the parser makes', () => {
    const built = rule({
      name: 'r',
      body: [pattern('?a', ex('p'), functor('f', '?b')), call('bound', '?b')],
      head: [pattern('?a', ex('q'), literal('x'))],
    });
    expect(
      sameRule(built, parseRules("[r: (?a http://a/p f(?b)) bound(?b) -> (?a http://a/q 'x')]").rules.first()),
    ).toBe(true);
  });

  it.each([
    ['text for a term', () => pattern('?a', 'ex:p', '?b')],
    ['a missing node', () => pattern('?a', ex('p'))],
    ['a functor as subject', () => pattern(functor('f'), ex('p'), '?b')],
    ['a variable with a space', () => pattern('?a b', ex('p'), '?b')],
    ['a rule name with a space', () => rule({ name: 'my rule' })],
    ['a functor with a prefix', () => functor('ex:f')],
    ['a call without a name', () => call('')],
    ['a rule in a body', () => rule({ body: [rule({})] })],
    ['a rule in a backward head', () => rule({ direction: 'backward', head: [rule({})] })],
  ])('refuses %s', (_, make) => expect(make).toThrow(expect.objectContaining({ code: 'bad-rule' })));
});
