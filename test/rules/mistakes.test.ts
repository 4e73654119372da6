import { describe, expect, it } from 'vitest';
import { defineAction } from '../../src/builtins/define.js';
import { standardBuiltins } from '../../src/builtins/standard.js';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { whyUnrunnable } from '../../src/rules/check.js';
import { formatDiagnostic } from '../../src/rules/index.js';
import { findings, summary } from './support.js';

const [p, q] = ['(?a eg:p ?b)', '(?a eg:q ?b)'];
const good = `[good: ${p} -> ${q}]`;

/** A faulty line, the code it gets, what the carets stand under, and words of the message or hint. */
const ERRORS = [
  [`[(?a egg:p ?b) -> ${q}]`, 'unknown-prefix', 'egg', 'did you mean "eg"?'],
  [`[(?a shop:p ?b) -> ${q}]`, 'unknown-prefix', 'shop', '--prefix'],
  [`[(?a ws://a/p ?b) -> ${q}]`, 'unknown-prefix', 'ws', '<ws://a/p>'],
  [`[${p} -> (?a eg:q '1'^^xs:int)]`, 'unknown-prefix', 'xs', '"xsd"'],
  [`[${p} -> notify(?a)]`, 'unknown-builtin', 'notify(?a)', '--builtins'],
  [`[${p} -> [${p} -> ${q}]]`, 'nested-forward-rule', '->', '=>'],
  [`[${p} or (${q} ${p}) -> ${q}]`, 'no-disjunction', 'or', 'a rule for each'],
  [`[(${p} OR ${q}) -> ${q}]`, 'no-disjunction', 'OR', 'a rule for each'],
  [`[${p} || bound(?a) -> ${q}]`, 'no-disjunction', '||', 'a rule for each'],
  [`[${p} not(${q}) -> ${q}]`, 'foreign-keyword', 'not', 'noValue'],
  [`[${p} -> ${q} -> ${p}]`, 'second-arrow', '->', 'one arrow'],
  [`[${p} => ${q}]`, 'bad-arrow', '=>', 'write ->'],
  [`[${q} :- bound(?a)]`, 'bad-arrow', ':-', 'head <- body'],
  [`[${p} ${q}]`, 'missing-arrow', ']', 'body -> head'],
  [`[${p} . ${q} -> ${q}]`, 'unexpected-token', '.', 'a dot ends a rule'],
  ["Rules for the user's family", 'comment-without-hash', 'Rules', '#'],
  ['Rule 1: uncles (and aunts).', 'comment-without-hash', 'Rule', '#'],
  ['Note: this one is slow', 'comment-without-hash', 'this', '#'],
  ['/* uncles */', 'comment-without-hash', '/*', '#'],
  ['-- uncles', 'comment-without-hash', '--', '#'],
  [`[${p} find the uncle -> ${q}]`, 'comment-without-hash', 'find', '#'],
  ...['<<<<<<< HEAD', '=======', '>>>>>>> a1b2 (Fix it)'].map((line) => [line, 'merge-conflict', line, 'merge']),
  [`[${p} -> ${q}`, 'unclosed-rule', '[', 'add "]"'],
  [`${p} -> ${q}`, 'unclosed-rule', ')', 'add "."'],
  [`[(?a eg:p ?b -> ${q}]`, 'unclosed-parenthesis', '(', 'before the "->"'],
  [`[(?a eg:p ?b ${q} -> ${q}]`, 'unclosed-parenthesis', '(', 'before the "("'],
  [`[${p}) -> ${q}]`, 'unexpected-token', ')', 'no "(" is open'],
  [`${good}]`, 'unexpected-token', ']', 'no rule is open'],
  [`[${p} -> (?a eg:q 'x)]`, 'unclosed-string', "'x)]", 'never closed'],
  [`[${p} -> (?a <http://a/q ?b)]`, 'unclosed-iri', '<http://a/q', '">"'],
  [`[(?a eg:p) -> ${q}]`, 'pattern-length', '(?a eg:p)', 'has 2'],
  [`[(?a eg:p?b) -> ${q}]`, 'pattern-length', '(?a eg:p?b)', 'space missing'],
  [`[?a eg:p ?b -> ${q}]`, 'missing-parentheses', '?a', '(s p o)'],
  [`[(lessThan(?a ?b)) -> ${q}]`, 'misplaced-functor', 'lessThan', 'outside the parentheses'],
  [`[(?a eg:p eg:f(?b)) -> ${q}]`, 'bad-functor', 'eg:f', 'plain name'],
  [`[(?a eg:p *) -> ${q}]`, 'wildcard', '*', '?_any'],
  [`[(?a eg:p _) -> ${q}]`, 'wildcard', '_', '?_any'],
  [`[my rule: ${p} -> ${q}]`, 'bad-rule-name', 'my', 'one word'],
  [`[${q} <- [${q} <- ${p}]]`, 'misplaced-rule', '[', 'body'],
  [`[${p} -> (?a eg:q 'x'@en_GB)]`, 'bad-language-tag', '@en_GB', '@pt-BR'],
  [`[${p} -> (?a eg:q 'x'^^?b)]`, 'bad-datatype', '^^?b', 'datatype'],
  ['PREFIX a: <http://a/>', 'bad-directive', 'PREFIX', '@prefix'],
  ['@import <a.rules>.', 'bad-directive', '@import', '@include'],
  ['@prefix a: <http://a/', 'bad-directive', '@prefix a: <http://a/', 'angle brackets'],
  [`[${p} -> (?a eg:q “two words”)]`, 'curly-quote', '“', 'U+201C'],
  [`[(?a\u00a0eg:p ?b) -> ${q}]`, 'invisible-character', '\u00a0', 'non-breaking space'],
  ['\u00a0', 'invisible-character', '\u00a0', 'non-breaking space'],
  [`[${p} → ${q}]`, 'typographic-sign', '→', '->'],
  [`[${p} -> (?a eg:q ${'9'.repeat(1001)})]`, 'number-limit', '9'.repeat(1001), '1000'],
  [`[${p} -> (?a eg:q ${'f('.repeat(70)}${')'.repeat(70)})]`, 'nesting-limit', '(', '64'],
  [`[${p} -> ${'[ => '.repeat(70)}${']'.repeat(71)}`, 'nesting-limit', '[', '64'],
];

const WARNINGS = [
  [`[(?a eg:p true) ${p} -> ${q}]`, 'relative-iri', 'true', "'true'^^xsd:boolean"],
  [`[(?a a ?b) -> ${q}]`, 'relative-iri', 'a', 'rdf:type'],
  [`[${p} -> (?a eg:q Y)]`, 'relative-iri', 'Y', '?Y'],
  [`[${p} -> (?a eg:q .5)]`, 'relative-iri', '.5', '0.5'],
  [`[${p} -> (?a eg:q '1'^^int)]`, 'relative-iri', "'1'^^int", 'xsd:int'],
  [`[${p} noValue(?a?b eg:r) -> ${q}]`, 'odd-variable', '?a?b', '?a ?b'],
  [`[${p} (?a eg:r 25.5) -> ${q}]`, 'float-in-pattern', '25.5', "'25.5'^^xsd:decimal"],
  [`[${p} -> (?a eg:q 1e3)]`, 'not-a-number', '1e3', '1.0e3'],
  [`[${p} -> (?a eg:q 2020-01-01)]`, 'not-a-number', '2020-01-01', 'xsd:date'],
  [`[${p} -> (?a eg:q 'x\\d+')]`, 'dropped-backslash', '\\d', '\\\\'],
  [`[${p} -> (?a eg:q 'x'^^xsd:int)]`, 'ill-formed-literal', "'x'^^xsd:int", 'xsd:int'],
  [`[${p} -> (?a eg:q ‘word’)]`, 'curly-quote', '‘', 'straight quotes'],
  [`[${p} (?a eg:r _:x) -> ${q}]`, 'blank-node-in-pattern', '_:x', 'variable'],
  [`[${p} lessthan(?a ?b) -> ${q}]`, 'unknown-builtin', 'lessthan(?a ?b)', 'did you mean "lessThan"?'],
  [`[r:bound(?a) ${p} -> ${q}]`, 'unknown-builtin', 'r:bound(?a)', 'put a space'],
  [`[${p} or ${q} -> ${q}]`, 'no-disjunction', `or ${q}`, 'is skipped'],
  [`[${p} sum(?b 1) -> ${q}]`, 'wrong-argument-count', 'sum(?b 1)', 'takes 3 arguments, not 2'],
  [`[${p} remove(0) -> ${q}]`, 'misplaced-builtin', 'remove(0)', 'head'],
  [`[${p} -> drop(1)]`, 'bad-clause-number', 'drop(1)', 'start at 0'],
  ['[r: (?a eg:p ?name) -> (?a eg:q ?nmae)]', 'unbound-head-variable', '?nmae', 'did you mean ?name?'],
  [`[${p} -> [(?c eg:r ?a) => (?c ?b ?d)]]`, 'unbound-head-variable', '?d', 'is skipped'],
  [`[${p} sum(?c 1 ?d) sum(?b 1 ?c) -> (?a eg:q ?d)]`, 'unbound-argument', '?c', 'move the call'],
  [`[(?a eg:q 1) <- lessThan(?b 3) ${p}]`, 'unbound-argument', '?b', 'move the call'],
  [`[${p} lessThan(?b now()) -> ${q}]`, 'builtin-as-argument', 'now', 'now(?result)'],
  [`[${p} -> (?a eg:q sum(?b 1))]`, 'builtin-as-argument', 'sum', '?result'],
  ['@prefix a: http://a/.', 'dot-in-namespace', '@prefix a: http://a/.', '<http://a/>'],
  ['@prefix a: <http://a/>. my own', 'ignored-text', 'my own', '#'],
];

describe.each([
  ['error', ERRORS],
  ['warning', WARNINGS],
])('each %s', (severity, rows) => {
  it.each(rows)('%s gives %s, alone and between good rules', (line, code, under, words) => {
    for (const text of [line, `${good}\n${line}\n${good}`]) {
      const found = findings(text);
      expect(found.map(summary)).toEqual([`${severity} ${code} at ${under}`]);
      expect(found[0].line).toBe(text === line ? 1 : 2);
      expect(`${found[0].message} ${found[0].hint}`).toContain(words);
    }
  });
});

describe('one run', () => {
  it('reports every mistake of a file', () => {
    const rows = [...ERRORS, ...WARNINGS].filter(([line]) => line !== `${good}]` && !line.startsWith('@prefix'));
    const found = findings(rows.map(([line]) => `${line}\n${good}`).join('\n'));
    expect(found.map(({ code, line }) => [line, code])).toEqual(rows.map(([, code], i) => [2 * i + 1, code]));
  });

  it('throws the first error, with the others attached', () => {
    const parse = () => parseRules('[(?a a ?b) -> ]\n[(?a x:p ?b) -> ]\n[(?a) -> ]', { file: 'a.rules' });
    expect(parse).toThrow('a.rules:2:6: the prefix "x" is not declared (and 1 more error)');
    expect(parse).toThrow(expect.objectContaining({ name: 'PonensError', code: 'unknown-prefix', line: 2, column: 6 }));
  });

  it('makes warnings errors when strict', () => {
    expect(findings(WARNINGS[0][0], { strict: true }).map(summary)).toEqual(['error relative-iri at true']);
    expect(parseRules(good, { strict: true }).size).toBe(1);
  });

  it('warns of a prefix with two meanings, and takes the last as Jena does', () => {
    const rules = parseRules('@prefix a: <http://a/>.\n[-> (a:s eg:p 1)]\n@prefix a: <http://b/>.');
    expect(rules.rules.first().head[0].subject.value).toBe('http://b/s');
    expect(rules.warnings).toMatchObject([{ code: 'prefix-redeclared', line: 3 }]);
  });

  it('refuses a body of more than 1,000 clauses', () => {
    expect(findings(`[${p.repeat(1000)} -> ]`)).toEqual([]);
    expect(findings(`[${p.repeat(1001)} -> ]`)).toMatchObject([{ code: 'clause-limit' }]);
  });
});

describe('rules that can run', () => {
  it.each([
    `[lessThan(?b 3) ${p} -> ${q}]`,
    `[${p} noValue(?a eg:r ?any) unbound(?other) ge(?b 0.1) -> (?a eg:q 0.5)]`,
    '[(?a eg:q ?given) <- (?a eg:p 1)]',
    `[(?a eg:q ?given) <- ${p} lessThan(?b ?given)]`,
    `[${p} sum(?b 1 ?c) -> [(?x eg:r ?y) lessThan(?y ?c) => (?x ?a ?c)]]`,
    `[${p} -> (?a eg:q max(?b 1))]`,
    `[${p} bound(?a) ${q} -> remove(0, 2)]`,
  ])('%s gets no warning', (text) => {
    const rules = parseRules(text);
    expect(rules.warnings).toEqual([]);
    expect(whyUnrunnable(rules.rules.first(), standardBuiltins)).toBeUndefined();
  });

  it('depend on the mode where only a goal could bind the head', () => {
    const [backward, forward] = parseRules('[(?a eg:q ?c) <- (?a eg:p 1)] [(?a eg:p 1) -> (?a eg:q ?c)]');
    const codes = (mode) => [backward, forward].map((rule) => whyUnrunnable(rule, standardBuiltins, mode)?.code);
    expect(codes('hybrid')).toEqual([undefined, 'unbound-head-variable']);
    expect(codes('backward')).toEqual([undefined, undefined]);
    expect(codes('forward')).toEqual(['unbound-head-variable', 'unbound-head-variable']);
  });

  it("depend on the caller's builtins", () => {
    const builtins = standardBuiltins.with(defineAction('notify', ['term'], () => {}));
    const [rule] = parseRules(`[${p} -> notify(?a)]`, { builtins });
    expect(whyUnrunnable(rule, builtins)).toBeUndefined();
    expect(whyUnrunnable(rule, standardBuiltins)).toMatchObject({ severity: 'warning', code: 'unknown-builtin' });
  });
});

describe('formatDiagnostic', () => {
  const format = (text) => formatDiagnostic(findings(text, { file: 'family.rules' })[0]);

  it('shows the line with carets and a hint', () => {
    expect(format('@prefix ex: <http://a/>.\n[uncle:\t(?u exx:brother ?f) -> ]').split('\n')).toEqual([
      'error[unknown-prefix]: the prefix "exx" is not declared',
      '  --> family.rules:2:13',
      '   |',
      ' 2 | [uncle:    (?u exx:brother ?f) -> ]',
      '   |                ^^^',
      '   = did you mean "ex"? Or declare it: @prefix exx: <...>.',
    ]);
  });

  it('shows only the neighbourhood in a long line', () => {
    const [, , , line, carets] = format(`[${p.repeat(50)} (?a x:p ?b) ${p.repeat(50)} -> ]`).split('\n');
    expect(line.length).toBeLessThan(180);
    expect(line.slice(carets.indexOf('^'))).toMatch(/^x:p/);
  });

  it('passes no control character on to the terminal', () => {
    expect(format('[(?a \u001b[2J ?b) -> ]')).not.toContain('\u001b');
  });

  it('does without a place', () => {
    expect(formatDiagnostic({ severity: 'warning', code: 'a-b', message: 'c' })).toBe('warning[a-b]: c');
  });
});
