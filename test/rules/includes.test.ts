import { describe, expect, it } from 'vitest';
import { standardBuiltins } from '../../src/builtins/standard.js';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { ruleKey } from '../../src/rules/equality.js';
import { RULE_FILES } from '../../src/rules/generated/rulesets.js';
import { builtInRules } from '../../src/rules/includes.js';
import { checkRules } from '../../src/rules/index.js';
import { findings } from './support.js';

const loaderOf = (files) => (file) => (file in files ? { file, text: files[file] } : undefined);
const namesOf = (rules) => [...rules].map(({ name }) => name);
const keysOf = (rules) => [...rules].map(ruleKey);
const builtIn = (name) => builtInRules(name, standardBuiltins);

describe('including files', () => {
  const loader = loaderOf({
    left: '@include <shared>.\n[left: ->]',
    right: '@include shared\n[right: ->]',
    shared: '@prefix s: <http://s/>.\n[shared: -> (s:a eg:p 1)]',
    given: '[given: -> (given:a eg:p 1)]',
    ping: '@include <pong>.',
    pong: '\n@include <ping>.',
  });

  it('puts included rules first, and each file once', () => {
    const rules = parseRules('[own: ->]\n@include <left>.\n@include <right>.', { loader });
    expect(namesOf(rules)).toEqual(['shared', 'left', 'right', 'own']);
    expect(rules.rules.first().span).toMatchObject({ file: 'shared', line: 2 });
  });

  it('counts a file once across concatenated sets, and keeps other equal rules', () => {
    const [left, right] = ['left', 'right'].map((name) => parseRules(`@include <${name}>.\n[own: ->]`, { loader }));
    expect(namesOf(left.concat(right))).toEqual(['shared', 'left', 'own', 'right', 'own']);
  });

  it("keeps a file's prefixes to itself, and gives the caller's to all", () => {
    expect(findings('@include <shared>.\n[-> (s:a eg:p 1)]', { loader })).toMatchObject([
      { code: 'unknown-prefix', line: 2 },
    ]);
    expect(findings('@prefix given: <http://g/>.\n@include <given>.', { loader })).toMatchObject([{ file: 'given' }]);
    expect(findings('@include <given>.', { loader, prefixes: { given: 'http://g/' } })).toEqual([]);
  });

  it('tells the loader which file is asking', () => {
    const calls = [];
    parseRules('@include <left>.', { file: 'main', loader: (...args) => (calls.push(args), loader(args[0])) });
    expect(calls).toEqual([
      ['left', 'main'],
      ['shared', 'left'],
    ]);
  });

  it('names the files of a cycle', () => {
    const [cycle] = findings('@include <ping>.', { loader });
    expect(cycle).toMatchObject({ code: 'include-cycle', file: 'pong', line: 2 });
    expect(cycle.message).toContain('ping -> pong -> ping');
  });

  it('stops a chain that never ends', () => {
    const endless = (file) => ({ file, text: `@include <${file}x>.` });
    expect(findings('@include <x>.', { loader: endless })).toMatchObject([{ code: 'nesting-limit' }]);
  });

  it('reports a missing file and a failing loader at the directive, with the other errors', () => {
    const failing = (target) => {
      if (target === 'locked') throw new Error('permission denied');
    };
    expect(findings('@include <gone>.\n@include <locked>.\n[(?a) ->]', { loader: failing })).toMatchObject([
      { code: 'include-not-found', line: 1 },
      { code: 'include-failed', line: 2, message: expect.stringContaining('permission denied') },
      { code: 'pattern-length', line: 3 },
    ]);
  });

  it('says so if there is no loader, or one that returns a promise', () => {
    expect(findings('@include <a.rules>.')[0].hint).toContain('readRules');
    expect(findings('@include <a.rules>.', { loader: async () => ({}) })[0].hint).toContain('promise');
  });
});

describe('built-in rule sets', () => {
  it.each([
    ['RDFS', 'rdfs'],
    ['rdfs-Simple', 'rdfs-simple'],
    ['owl', 'owl'],
    ['OWLMicro', 'owl-micro'],
    ['owlmini', 'owl-mini'],
    ['OWL2RL', 'owl2-rl'],
  ])('<%s> is %s', (keyword, name) => {
    const rules = parseRules(`@include <${keyword}>.`, { loader: () => ({ file: 'other', text: '' }) });
    expect(keysOf(rules)).toEqual(keysOf(builtIn(name)));
    expect(rules.rules.last().ruleSet).toBeDefined();
    expect(rules.prefixes.size).toBe(0);
  });

  it('tags each rule with the innermost set that brought it, and no rule of the user', () => {
    const rules = [...parseRules('@include <RDFS>.\n[own: ->]')];
    expect(rules.pop().ruleSet).toBeUndefined();
    const tagsIn = (file) => [
      ...new Set(rules.filter(({ span }) => span.file === `rulesets/${file}`).map((rule) => rule.ruleSet)),
    ];
    expect(['rdfs-simple.rules', 'hierarchies.rules', 'rdfs-axioms.rules'].map(tagsIn)).toEqual([
      ['rdfs-simple'],
      ['rdfs-simple'],
      ['rdfs'],
    ]);
  });

  it("are not changed by the caller's prefixes", () => {
    expect(keysOf(parseRules('@include <RDFS>.', { prefixes: { rdfs: 'http://a/' } }))).toEqual(
      keysOf(builtIn('rdfs')),
    );
  });

  it('serve the includes of a copied file, unless the loader has a file of that name', () => {
    expect(keysOf(parseRules(RULE_FILES.get('rdfs.rules'), { loader: () => undefined }))).toEqual(
      keysOf(builtIn('rdfs')),
    );
    const loader = loaderOf({ 'transitive.rules': '[changed: ->]' });
    expect(namesOf(parseRules('@include <transitive.rules>.', { loader }))).toEqual(['changed']);
  });

  it.each([...RULE_FILES.keys()])('%s has no warning, and prints to the same rules', (file) => {
    const rules = builtIn(file.replace('.rules', ''));
    expect(checkRules(rules, { builtins: standardBuiltins })).toEqual([]);
    expect(keysOf(parseRules(String(rules)))).toEqual(keysOf(rules));
  });

  it('suggests the keyword that was meant', () => {
    expect(findings('@include <OWLMikro>.')[0].hint).toContain('<OWLMicro>');
    expect(() => builtIn('owl-dl')).toThrow(expect.objectContaining({ code: 'unknown-rule-set' }));
  });
});
