import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { defineAction } from '../../src/builtins/define.js';
import { standardBuiltins } from '../../src/builtins/standard.js';
import { parseRdf } from '../../src/io/parse.js';
import { parseRuleML } from '../../src/io/ruleml.js';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { ruleKey } from '../../src/rules/equality.js';
import { checkRules, printRule } from '../../src/rules/index.js';
import { formatTerm } from '../../src/terms/format.js';
import { findings, mutationsOf, summary } from '../rules/support.js';
import { describeWithShared, shared } from '../support/environment.js';

const tag =
  (name) =>
  (...children) =>
    `<${name}>${children.join('')}</${name}>`;
const [rulebase, and, or] = ['rulebase', 'and', 'or'].map(tag);
const term = (text) =>
  text.startsWith('<') ? text : text.startsWith('?') ? tag('var')(text.slice(1)) : tag('ind')(text);
const atom = (rel, ...args) => tag('atom')(tag('_opr')(rel.startsWith('<') ? rel : tag('rel')(rel)), ...args.map(term));
const fact = (head) => tag('fact')(tag('_head')(head));
const imp = (head, body) => tag('imp')(tag('_head')(head), tag('_body')(body));
const query = (body) => tag('query')(tag('_body')(body));
const java = (code) => tag('java')(code.replace(/\?(\w+)\b(?!=)/g, '<var>$1</var>'));

const printed = (text, options?) => {
  const rules = parseRuleML(text, options);
  return [...rules].map((rule) => printRule(rule, { '': rules.prefixes.get('ruleml') }));
};

/** What the rules conclude: a line for each triple, but one for all the triples of a blank node. */
function conclusions(rules, data = [], options = {}) {
  const prefixes = Object.entries({ '': 'urn:ponens:ruleml:', rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#' });
  const show = (term) => decodeURIComponent(formatTerm(term, prefixes).replace(/^<urn:ponens:ruleml:(.*)>$/, ':$1'));
  const inf = new GenericRuleReasoner(rules, options).bind(data);
  const lines = new Map();
  for (const quad of inf.find()) {
    if (inf.isAsserted(quad)) continue;
    const text = `${show(quad.predicate)} ${show(quad.object)}`;
    if (quad.subject.termType !== 'BlankNode') lines.set(quad, [`${show(quad.subject)} ${text}`]);
    else lines.set(quad.subject.value, [...(lines.get(quad.subject.value) ?? []), text].sort());
  }
  return [...lines.values()].map((parts) => parts.join('; ')).sort();
}

describe('RuleML', () => {
  it.each([
    [fact(atom('open')), "[fact1: -> (:open rdf:value 'true'^^xsd:boolean)]"],
    [fact(atom('Person', ' ann\n')), '[fact1: -> (:ann rdf:type :Person)]'],
    [fact(atom('age', 'ann', '42')), "[fact1: -> (:ann :age '42'^^xsd:integer)]"],
    [fact(atom('Zoe\u0308', 'a\u00a0b')), '[fact1: -> (<urn:ponens:ruleml:a%20b> rdf:type :Zoë)]'],
    [fact(atom('code', 'Zoë', '007')), '[fact1: -> (:Zoë :code :007)]'],
    [fact(atom('p', 'a  b', 'a%20b')), '[fact1: -> (<urn:ponens:ruleml:a%20b> :p <urn:ponens:ruleml:a%2520b>)]'],
    [
      fact(atom('<rel href="tag:p"/>', '<ur>tag:s</ur>', '<ind href="tag:o">7</ind>')),
      '[fact1: -> (<tag:s> <tag:p> <tag:o>)]',
    ],
    [fact(atom('p', 'a<!-- c -->b<![CDATA[c]]>', 'http://a/b')), '[fact1: -> (:abc :p <http://a/b>)]'],
    [imp(atom('q', '?x'), atom('p', '?x', '?')), '[imp1: (?x :p ?_any~1) -> (?x rdf:type :q)]'],
    [
      `<imp><_body>${atom('p', '?x')}</_body><_rlab><ind>my rule</ind></_rlab><_head>${atom('q', '?x')}</_head></imp>`,
      '[my_rule: (?x rdf:type :p) -> (?x rdf:type :q)]',
    ],
  ])('reads %s', (statement, rule) => expect(printed(rulebase(statement))).toEqual([rule]));

  it('takes the namespace from xml:base, or else from the caller, and expands declared entities', () => {
    const body = fact(atom('p', '<ind href="#a"/>', '&pre;b'));
    const doctype = '<!DOCTYPE rulebase SYSTEM "missing.dtd" [<!ENTITY pre "http://pre/">]>';
    const read = (root) =>
      printRule(parseRuleML(`${doctype}${root}${body}</rulebase>`, { base: 'http://given/' }).rules.first());
    expect(read('<rulebase>')).toBe('[fact1: -> (<http://given/#a> <http://given/p> <http://pre/b>)]');
    expect(read('<rulebase xml:base="http://own/x">')).toBe(
      '[fact1: -> (<http://own/x#a> <http://own/x#p> <http://pre/b>)]',
    );
  });

  it('makes a rule of each alternative', () => {
    expect(printed(rulebase(imp(atom('r', '?x'), and(or(atom('a', '?x'), atom('b', '?x')), atom('c', '?x')))))).toEqual(
      [
        '[imp1: (?x rdf:type :a) (?x rdf:type :c) -> (?x rdf:type :r)]',
        '[imp1: (?x rdf:type :b) (?x rdf:type :c) -> (?x rdf:type :r)]',
      ],
    );
  });

  it.each(['hybrid', 'forward', 'backward'])(
    'keeps one node a tuple, through recursion, and arities apart (%s)',
    (mode) => {
      const rules = parseRuleML(
        rulebase(
          fact(atom('link', 'a', 'b', 'rail')),
          fact(atom('link', 'x', 'y', 'rail', 'night')),
          imp(atom('link', '?to', '?from', '?by'), atom('link', '?from', '?to', '?by')),
        ),
      );
      expect(checkRules(rules, { builtins: standardBuiltins })).toEqual([]);
      expect(conclusions(rules, [], { mode })).toEqual([
        ':link.1of3 :a; :link.2of3 :b; :link.3of3 :rail',
        ':link.1of3 :b; :link.2of3 :a; :link.3of3 :rail',
        ':link.1of4 :x; :link.2of4 :y; :link.3of4 :rail; :link.4of4 :night',
      ]);
    },
  );

  it.each([
    [fact(atom('p', '<cterm/>')), 'not-datalog at <cterm'],
    [imp(atom('q', '?x'), `<naf>${atom('p', '?x')}</naf>`), 'not-datalog at <naf'],
    [imp(or(atom('q'), atom('r')), atom('p')), 'not-datalog at <or'],
    [fact(atom('p', '?x')), 'not-datalog at <var'],
    [imp(atom('r', '?x'), or(atom('p', '?x'), atom('q'))), 'not-datalog at <var'],
    [imp(atom('r'), and(or(atom('p'), atom('q')).repeat(12))), 'clause-limit at <and'],
    ['<imp\n/>', 'bad-ruleml at <imp'],
    [fact('<atom><ind>a</ind></atom>'), 'bad-ruleml at <atom'],
    [fact(atom('p', '<ind/>')), 'bad-ruleml at <ind'],
    [fact(atom('p') + atom('q')), 'bad-ruleml at <_head'],
    ['<Implies/>', 'bad-ruleml at <Implies'],
  ])('refuses %s, with its element and line', (statement, finding) => {
    const found = findings(rulebase(`\r\n  ${statement}\r\n`), { file: 'a.ruleml' }, parseRuleML);
    expect(found.map(summary)).toEqual([`error ${finding}`]);
    expect(found[0]).toMatchObject({ file: 'a.ruleml', line: 2 });
  });

  const nested = Array.from({ length: 12 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join('');
  it.each([
    ['', 'xml-syntax'],
    ['<rulebase><fact>', 'xml-syntax'],
    ['<rulebase>&nothing;</rulebase>', 'xml-syntax'],
    ['<!DOCTYPE rulebase [<!ENTITY e SYSTEM "other.xml">]><rulebase>&e;</rulebase>', 'xml-syntax'],
    [`<!DOCTYPE rulebase [<!ENTITY e0 "a">${nested}]><rulebase>&e12;</rulebase>`, 'entity-limit'],
    ['<and>'.repeat(300), 'nesting-limit'],
    ['<RuleML><Assert/></RuleML>', 'not-ruleml'],
  ])('refuses the document %#', (text, code) =>
    expect(findings(text, {}, parseRuleML)).toMatchObject([{ code, line: 1 }]),
  );
});

describe('calls in RuleML', () => {
  const sent = [];
  const builtins = standardBuiltins.with(
    defineAction('app.Desk.send', ['iri', 'string', 'integer'], (who, ...rest) => sent.push([who.value, ...rest])),
  );
  const calling = (code) => rulebase(imp(java(code), atom('Flight', '?F')));

  it('reach a registered function, with joined text and the values of properties', async () => {
    const code = '/* tell */ app.Desk.send(?F, "http://a/?gate=\\"" + ?F.gate.name + 1, 3); // done';
    const rules = parseRuleML(calling(code), { builtins, base: 'http://a/' });
    const data = await parseRdf('@prefix : <http://a/>. :f a :Flight; :gate [ :name "B" ]. :g a :Flight.', {
      format: 'turtle',
    });
    new GenericRuleReasoner(rules, { builtins }).bind(data).prepare();
    expect(sent).toEqual([['http://a/f', 'http://a/?gate="B1', 3]]);
  });

  it.each([
    ['other.send(?F);', 'error unknown-builtin at <java'],
    ['app.Desk.send(?F);', 'warning wrong-argument-count at <java'],
    ['print(?G);', 'error not-datalog at <var'],
    ['print(?F + 1);', 'error bad-call at <java'],
    ['print("a);', 'error bad-call at <java'],
    ['if (?F.late) { print(1); }', 'error bad-call at <java'],
    ['print(new Date());', 'error bad-call at <java'],
    ['', 'error bad-call at <java'],
  ])('%j gives %s', (code, finding) =>
    expect(findings(calling(code), { builtins }, parseRuleML).map(summary)).toEqual([finding]),
  );
});

it('gives rules that print and parse back, or an error with a line, for any damaged RuleML', () => {
  const documents = [
    rulebase(
      fact(atom('p', 'a', '<ur>b</ur>', '1.5')),
      '\n',
      imp(atom('q', '?x'), or(atom('p', '?x', '?', '?z'))),
      query(atom('q', '?x')),
    ),
    `<!DOCTYPE rulebase [<!ENTITY e "x">]>\n${rulebase(imp(java('print("a\\n" + ?x.name, 2); print("&e;")'), atom('p', '?x')))}`,
  ];
  const pieces = [
    ...'<>/&;"\\().,+ \n\ud800',
    '&e;',
    '<var>y</var>',
    '<ind/>',
    '<or/>',
    '<and/>',
    '<![CDATA[',
    '<!--',
    ' href="%"',
    ' xml:base=" "',
    atom('z'),
  ];
  const numRuns = Number(process.env.PONENS_FUZZ_RUNS ?? 1500);
  let read = 0;
  const property = fc.property(mutationsOf(documents, pieces), (text) => {
    const found = findings(text, {}, parseRuleML);
    for (const { line, column } of found) expect(Math.min(line, column)).toBeGreaterThan(0);
    if (found.some(({ severity }) => severity === 'error')) return;
    read++;
    const rules = parseRuleML(text);
    expect([...parseRules(String(rules))].map(ruleKey)).toEqual([...rules].map(ruleKey));
  });
  fc.assert(property, { seed: 5, numRuns });
  expect(read).toBeGreaterThan(numRuns / 100);
}, 600_000);

describeWithShared("RuleML's own examples", () => {
  const textOf = (name) => readFileSync(shared('conformance', 'ruleml', `${name}.ruleml`), 'utf8');

  it.each(['own', 'own.xsv'])('%s: Mary owns the book', (name) => {
    expect(conclusions(parseRuleML(textOf(name)))).toEqual([
      ':Mary :keep :XMLBible',
      ':Mary :own :XMLBible',
      ':buy.1of3 :Mary; :buy.2of3 :John; :buy.3of3 :XMLBible',
      ':sell.1of3 :John; :sell.2of3 :Mary; :sell.3of3 :XMLBible',
    ]);
  });

  it('discount: the query has an answer for each car', () => {
    expect(conclusions(parseRuleML(textOf('discount'))).filter((line) => line.includes('query1'))).toEqual([
      ':query1.amount :5.0 percent; :query1.customer :Peter Miller; :query1.product :Honda; rdf:type :query1',
      ':query1.amount :7.5 percent; :query1.customer :Peter Miller; :query1.product :Porsche; rdf:type :query1',
    ]);
  });

  it('recommend: Fred may look at the page', () => {
    expect(conclusions(parseRuleML(textOf('recommend')))).toContain(
      ':fred :may look at <http://www.cs.brandeis.edu/...>',
    );
  });

  it('wsdl-rdf-query: finds the binding in document style', async () => {
    const turtle = `@prefix w: <http://schemas.xmlsoap.org/wsdl/>. @prefix s: <http://schemas.xmlsoap.org/wsdl/soap/>. @prefix : <urn:ponens:ruleml:>.
      :s a w:service; w:hasPort :p, :q. :p w:binding :b. :q w:binding :c.
      :b s:style s:document; w:name "B". :c s:style s:rpc; w:name "C".`;
    expect(conclusions(parseRuleML(textOf('wsdl-rdf-query')), await parseRdf(turtle, { format: 'turtle' }))).toEqual([
      ':query1.binding :b; :query1.bindingName "B"; :query1.port :p; :query1.service :s; rdf:type :query1',
    ]);
  });

  it.each([
    ['authenticate', ['42 error not-datalog at <cterm']],
    ['factorial', ['12 error not-datalog at <eq', '45 error not-datalog at <eq']],
  ])('%s lies outside datalog', (name, expected) => {
    expect(findings(textOf(name), {}, parseRuleML).map((found) => `${found.line} ${summary(found)}`)).toEqual(expected);
  });
});
