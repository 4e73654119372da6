import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { parsePattern, printRule } from '../../src/rules/index.js';
import { formatTerm } from '../../src/terms/format.js';
import { XSD_NS } from '../../src/terms/namespaces.js';
import { describeWithJena, jena } from '../support/environment.js';
import { findings, summary } from './support.js';

const printed = (text, options?) => [...parseRules(text, options)].map((rule) => printRule(rule));
const objectOf = (word) => formatTerm(parseRules(`-> (eg:s eg:p ${word}) .`).rules.first().head[0].object);
const typed = (lexical, type) => `"${lexical}"^^<${XSD_NS}${type}>`;

/** Words with the terms that both Jena and we read them as. */
const SHARED_NODES = [
  ['rdf:type', '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>'],
  ['rdfs:label', '<http://www.w3.org/2000/01/rdf-schema#label>'],
  ['owl:Thing', '<http://www.w3.org/2002/07/owl#Thing>'],
  ['xsd:', `<${XSD_NS}>`],
  ['rb:violation', '<urn:x-hp-jena:rubrik/violation>'],
  ['jr:a', '<http://jena.hpl.hp.com/2003/JenaReasoner#a>'],
  ['eg:a:b/c#d.', '<urn:x-hp:eg/a:b/c#d.>'],
  ["eg:it's", "<urn:x-hp:eg/it's>"],
  ...['http://a/b#c', 'https://a/', 'urn:a:b', 'file:a', 'ftp://a', 'mailto:a@b'].map((iri) => [iri, `<${iri}>`]),
  ['<tag:a>', '<tag:a>'],
  ['<rdf:type>', '<rdf:type>'],
  ...['true', 'a', 'Y', '+1', '.5', '#Person'].map((word) => [word, `<${word}>`]),
  ...['42', '-1', '007', '2147483647', '-2147483648'].map((word) => [word, typed(word, 'int')]),
  ...['25.5', '1.', '-1.5E-3', '1.0e+3'].map((word) => [word, typed(word, 'float')]),
  ...['1e3', '1.5f', '1.2.3', '2020-01-01'].map((word) => [word, `"${word}"`]),
  ["''", '""'],
  [`"it's"`, `"it's"`],
  [String.raw`"a \"b\" \\ c"`, String.raw`"a \"b\" \\ c"`],
  [String.raw`'\d\n\u0041\''`, `"dnu0041'"`],
  ["'(a, b) # [c] -> // d'", '"(a, b) # [c] -> // d"'],
  ["'a\n# b\n  c  \nd'", String.raw`"a\nc\nd"`],
  ["'1'^^xsd:long", typed(1, 'long')],
  ["'1' ^^xsd:long", typed(1, 'long')],
  [`"1"^^${XSD_NS}byte`, typed(1, 'byte')],
  ["'a'^^xsd:string", '"a"'],
];

describe('nodes', () => {
  it.each([
    ...SHARED_NODES,
    ['2147483648', typed('2147483648', 'integer')],
    ['-99999999999999999999', typed('-99999999999999999999', 'integer')],
    ["'chat'@fr-CA", '"chat"@fr-CA'],
    ["'a'@ar--rtl", '"a"@ar--rtl'],
    ["'1'^^<tag:t>", '"1"^^<tag:t>'],
    ['<http://a/b_(c),d>', '<http://a/b_(c),d>'],
    [String.raw`'a\u{A}\u{1F600}\\u{41}'`, String.raw`"a\n😀\\u{41}"`],
    ["'“a”\u00a0b'", '"“a”\u00a0b"'],
    ['_:b', '_:b'],
  ])('reads %s', (word, term) => expect(objectOf(word)).toBe(term));
});

describeWithJena('nodes, beside Jena', () => {
  it('reads each word as Jena does', () => {
    const folder = mkdtempSync(join(tmpdir(), 'ponens-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'a.rules'), SHARED_NODES.map(([word], i) => `[-> (eg:s eg:p${i} ${word})]\n`).join(''));
    writeFileSync(join(folder, 'a.nt'), '');
    const { stdout, stderr } = jena(['infer', '--rules', 'a.rules', 'a.nt'], { cwd: folder });
    const ours = SHARED_NODES.map(([word], i) => `<urn:x-hp:eg/s> <urn:x-hp:eg/p${i}> ${objectOf(word)} .`);
    expect(stdout.trim().split('\n').sort(), stderr).toEqual(ours.sort());
  }, 120_000);
});

describe('rules', () => {
  const [p, q] = ['(?a eg:p ?b)', '(?a eg:q ?b)'];

  it.each([
    ['', []],
    ['# only a comment', []],
    [`${p} -> ${q} .`, [`[${p} -> ${q}]`]],
    [`r: ${q} <- ${p}.`, [`[r: ${q} <- ${p}]`]],
    ['-> table(eg:p).-> tableAll().', ['[-> table(eg:p)]', '[-> tableAll()]']],
    [`[->] [${p} ->] [(eg:a eg:p 1) <-]`, ['[->]', `[${p} ->]`, '[(eg:a eg:p 1) <-]']],
    [
      `[a+b\\c:${p},bound (?a),->${q}],[a+b\\c: (?a,eg:p,?b)-> ]`,
      [`[a+b\\c: ${p} bound(?a) -> ${q}]`, `[a+b\\c: ${p} ->]`],
    ],
    [`[a: ${p} -> ${q} . ${p} -> ${q}]`, [`[a: ${p} -> ${q}]`, `[${p} -> ${q}]`]],
    [`[${p} -> ${q}]. [${p} -> ${q} .]`, [`[${p} -> ${q}]`, `[${p} -> ${q}]`]],
    [`[${p} ->print(?a)] [${q} <-bound(?a)${p}]`, [`[${p} -> print(?a)]`, `[${q} <- bound(?a) ${p}]`]],
    [`  # a\n[${p} // b ] c\n -> (?a # it's (d)\n eg:q ?b)]# e`, [`[${p} -> ${q}]`]],
    ['[(?a eg:p all (?b max(?c 1))) -> (?a eg:q none())]', ['[(?a eg:p all(?b, max(?c, 1))) -> (?a eg:q none())]']],
    [
      `[${p} -> [b: (?c eg:q ?a) <- (?c ?b ?a)] [(?c ?b ?a) => ${q}]]`,
      [`[${p} -> [b: (?c eg:q ?a) <- (?c ?b ?a)] [(?c ?b ?a) => ${q}]]`],
    ],
  ])('reads %j', (text, rules) => {
    expect(printed(text)).toEqual(rules);
    expect(findings(text)).toEqual([]);
  });

  it('puts the head of a backward rule in `head`, and knows where each part stands', () => {
    const [rule] = parseRules(`\n  [r: ${q}\n <- ${p}]`, { file: 'a.rules' });
    expect(rule).toMatchObject({ name: 'r', direction: 'backward', span: { file: 'a.rules', line: 2, column: 3 } });
    expect(rule.head[0]).toMatchObject({
      predicate: { value: 'urn:x-hp:eg/q' },
      span: { line: 2, column: 7, length: 12 },
    });
    expect(rule.body[0]).toMatchObject({ predicate: { value: 'urn:x-hp:eg/p' }, span: { line: 3, column: 5 } });
  });

  it.each([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['no final newline', (text) => text.trimEnd()],
  ])('gives the same rules and places with %s', (_, convert) => {
    const text = `@prefix a: http://a/\n# note\n[(?a a:p true)\n -> (?a a:q 'x\ny')]\n-> tableAll().\n`;
    const [converted, plain] = [parseRules(convert(text)), parseRules(text)];
    expect([...converted]).toEqual([...plain]);
    expect(converted.warnings).toEqual(plain.warnings);
    expect(plain.size).toBe(2);
  });

  it('reads 10,000 rules, and a rule with 10,000 facts', () => {
    const facts = Array.from({ length: 10_000 }, (_, i) => `(eg:s eg:p ${i})`);
    expect(parseRules(facts.map((fact) => `[-> ${fact}]`).join('\n')).rules.last().span.line).toBe(10_000);
    expect(parseRules(`-> ${facts.join(' ')}.`).rules.first().head).toHaveLength(10_000);
  });
});

describe('prefixes', () => {
  it.each([
    ['@prefix a: <http://a/>.', 'a'],
    ['@prefix a: <http://a/>', 'a'],
    ['@prefix a:<http://a/> . # note', 'a'],
    ['@prefix a: http://a/ # note', 'a'],
    ['\t@prefix  a <http://a/>;', 'a'],
    ['@prefix : <http://a/>.', ''],
    ['@prefix: <http://a/>.', ''],
    ['@prefix j.0: <http://a/>.', 'j.0'],
    ['@prefix rdf: <http://a/>.', 'rdf'],
    ['@prefix __a: <http://b/>. @prefix constructor: <http://a/>.', 'constructor'],
  ])('reads %s, above or below its use', (directive, name) => {
    const rule = `[-> (${name}:s eg:p 1)]`;
    for (const text of [`${directive}\n${rule}`, `${rule}\n${directive}`]) {
      expect(printed(text)).toEqual(['[-> (<http://a/s> eg:p 1)]']);
      expect(findings(text)).toEqual([]);
    }
  });

  it("reads a rule on a directive's line", () => {
    expect(printed('@prefix a: <http://a/>. [-> (a:s eg:p 1)]')).toEqual(['[-> (<http://a/s> eg:p 1)]']);
  });

  it("takes the caller's as a record or as pairs, and lets the file override them", () => {
    const record = { a: 'http://a/', b: 'http://b/' };
    for (const prefixes of [record, new Map(Object.entries(record)), new Map(Object.entries(record)).entries()]) {
      const rules = parseRules('@prefix b: <http://c/>.\n[-> (a:s b:p 1)]', { prefixes });
      expect(printRule(rules.rules.first())).toBe('[-> (<http://a/s> <http://c/p> 1)]');
      expect(rules.prefixes.toObject()).toEqual({ a: 'http://a/', b: 'http://c/' });
    }
  });
});

describe('parsePattern', () => {
  it.each(["(?s ex:p 'a'@en)", " ?s, ex:p, 'a'@en "])('reads %s', (text) => {
    const { subject, predicate, object } = parsePattern(text, { ex: 'http://a/' });
    expect([subject, predicate, object].map((node) => formatTerm(node))).toEqual(['?s', '<http://a/p>', '"a"@en']);
  });

  it.each([
    ['(?s a ?o)', 'error relative-iri at a'],
    ['(?s ex:p ?o)', 'error unknown-prefix at ex'],
    ['(?s ?p)', 'error pattern-length at (?s ?p)'],
    ['', 'error pattern-length at ()'],
    ['(?s ?p ?o', 'error unclosed-parenthesis at ('],
    ['(?s ?p ?o) (?s ?p ?o)', 'error bad-pattern at (?s ?p ?o) (?s ?p ?o)'],
    ['(?s ?p ?o) -> .', 'error bad-pattern at (?s ?p ?o) -> .'],
    ['(?s ?p “o”)', 'error curly-quote at “'],
  ])('refuses %j', (text, finding) => expect(findings(text, {}, parsePattern).map(summary)).toEqual([finding]));
});
