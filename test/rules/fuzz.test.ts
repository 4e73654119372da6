import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { standardBuiltins as builtins } from '../../src/builtins/standard.js';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { ruleKey } from '../../src/rules/equality.js';
import { checkRules, formatDiagnostic, parsePattern } from '../../src/rules/index.js';
import { root } from '../support/environment.js';
import { findings, mutationsOf } from './support.js';

const cases = join(root, 'test', 'cases');
const files = readdirSync(cases, { recursive: true })
  .filter((path) => path.endsWith('.rules'))
  .sort()
  .map((path) => readFileSync(join(cases, path), 'utf8').replace(/^@include.*/m, ''));
const pieces = [
  ...`()[]'"\\.,:#?<>@_*\n\r \u00a0“\0`,
  '->',
  '<-',
  '=>',
  '^^',
  '//',
  '@prefix ',
  '@include <',
  '=======\n',
  'f(',
  ' or ',
  'makeTemp(?a)',
  'noValue(?a)',
  'remove(9)',
  '\\u{',
];
const numRuns = Number(process.env.PONENS_FUZZ_RUNS ?? 1500);

it('gives rules that print and parse back, or an error with a place, for any damaged file', () => {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(mutationsOf(files, pieces), (text) => {
    const found = findings(text);
    const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
    for (const diagnostic of found) {
      expect(diagnostic.excerpt).toBe(lines[diagnostic.line - 1]);
      expect(diagnostic.column).toBeLessThanOrEqual(diagnostic.excerpt.length + 1);
      expect(formatDiagnostic(diagnostic)).not.toContain('undefined');
    }
    if (found.some(({ severity }) => severity === 'error')) return void outcomes.refused++;
    outcomes.read++;
    const rules = parseRules(text);
    expect([...parseRules(String(rules))].map(ruleKey)).toEqual([...rules].map(ruleKey));
    expect(checkRules(rules, { builtins })).toEqual(expect.arrayContaining([...found]));
  });
  fc.assert(property, { seed: 3, numRuns });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(numRuns / 20);
}, 600_000);

it('gives a pattern or an error for any damaged pattern', () => {
  const property = fc.property(mutationsOf(["(?s rdf:type 'a'@en)", '?s <http://a/b> f(1 ?x)'], pieces), (text) => {
    const found = findings(text, {}, (text) => ({ warnings: [], pattern: parsePattern(text) }));
    if (found.length === 0) expect(parsePattern(text).object.termType).toBeDefined();
    else expect(found.map(({ severity }) => severity)).not.toContain('warning');
  });
  fc.assert(property, { seed: 4, numRuns });
}, 600_000);

it.each(['[', '(', 'f(', '[a: ->\n', "'\n", '-> print(1)\n[->]\n', '@prefix '])(
  'refuses %j, 5,000 times over',
  (piece) => {
    expect(findings(piece.repeat(5000))[0].severity).toBe('error');
  },
);
