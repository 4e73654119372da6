import { describe, expect, it } from 'vitest';
import { parseRdf } from '../../src/io/index.js';
import { applyParameter, PARAMETER_NS, REASONER_NS } from '../../src/reasoner/configuration.js';
import { reasonerFromDescription } from '../../src/reasoner/description.js';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { createReasoner } from '../../src/reasoner/registry.js';
import { literal, namedNode } from '../../src/terms/term.js';
import { EX, ex, lines, t, typed } from '../support/triples.js';

const withCode = (code) => expect.objectContaining({ code });
const names = (rules) => Array.from(rules, ({ name }) => name);
const empty = Object.freeze({ rules: parseRules(''), options: Object.freeze({}) });

const FILES = {
  'child.rules': `@include <kin.rules>.\n[child: (?a <${EX}parent> ?b) -> (?b <${EX}child> ?a)]`,
  'kin.rules': `[kin: (?a <${EX}child> ?b) -> (?a <${EX}kin> ?b)]`,
  'broken.rules': '\n[(?a ?b) -> ]',
};
const loader = (file) => FILES[file] && { file, text: FILES[file] };

describe('parameters', () => {
  it.each([
    ['ruleMode', 'backward', { mode: 'backward' }],
    ['enableTGCCaching', true, { transitiveClosureCaching: true }],
    ['enableFunctorFiltering', 'false', { functorFiltering: false }],
    ['enableOWLTranslation', typed('1', 'boolean'), { owlTranslation: true }],
    ['enableCMPScan', 'TRUE', { containerMembershipScan: true }],
    ['traceOn', literal('true'), { traceOn: true }],
    ['derivationLogging', true, { derivationLogging: true }],
  ])('sets %s by each of its names', (local, value, options) => {
    for (const name of [
      local,
      `PROP${local}`,
      PARAMETER_NS + local,
      namedNode(PARAMETER_NS + local),
      ...Object.keys(options),
    ]) {
      expect(applyParameter(empty, name, value).options).toEqual(options);
    }
  });

  it('sets our own options, and keeps the rest', () => {
    const config = applyParameter(applyParameter(empty, 'maxTriples', typed('10', 'int')), 'onPrint', console.log);
    expect(config.options).toEqual({ maxTriples: 10, onPrint: console.log });
  });

  it.each([
    ['ruleMode', 'sideways', /must be one of forward.*, not "sideways"/],
    ['traceOn', 'yes', /true or false/],
    ['timeout', -1, /above 0, not -1/],
    ['builtins', [], /a BuiltinRegistry/],
    ['hooks', [() => []], /run function/],
    ['ruleSet', 3, /a RuleSet/],
    ['setRDFSLevel', 'most', /simple, default, full/],
    ['setRDFSLevel', 'simple', /RDFS reasoners only/],
  ])('refuses %s = %j', (name, value, message) => {
    expect(() => applyParameter(empty, name, value)).toThrow(message);
  });

  it('suggests a name', () => {
    expect(() => applyParameter(empty, 'ruleMod', 'hybrid')).toThrow(
      expect.objectContaining({ code: 'unknown-parameter', hint: 'did you mean "ruleMode"?' }),
    );
  });

  it('adds rules, from a file only through a loader', () => {
    const first = applyParameter(empty, 'ruleSet', parseRules('[first: -> (eg:a eg:b eg:c)]'));
    expect(names(applyParameter(first, 'ruleSet', 'child.rules', loader).rules)).toEqual(['first', 'kin', 'child']);
    expect(() => applyParameter(first, 'ruleSet', 'child.rules')).toThrow(withCode('rules-not-found'));
    expect(() => applyParameter(first, 'ruleSet', 'broken.rules', loader)).toThrow(/broken\.rules:2/);
  });

  it.each([
    ['simple', 'rdfs-simple'],
    ['default', 'rdfs'],
    ['full', 'rdfs-full'],
  ])("swaps the RDFS rules for the level %s, and keeps the user's", (level, name) => {
    const rules = parseRules('@include <rdfs-full>.\n[mine: -> (eg:a eg:b eg:c)]');
    const changed = applyParameter({ rules, options: {} }, 'setRDFSLevel', level);
    expect(names(changed.rules)).toEqual([...names(createReasoner(name).rules), 'mine']);
  });

  it('changes what a reasoner concludes', () => {
    expect(createReasoner('rdfs').bind([]).size).toBeGreaterThan(0);
    expect(createReasoner('rdfs').setParameter('setRDFSLevel', 'simple').bind([]).size).toBe(0);
  });
});

describe('a description in RDF', () => {
  const PREFIXES = `@prefix rr: <${PARAMETER_NS}> . @prefix jr: <${REASONER_NS}> . @prefix : <${EX}> .`;
  const from = async (text, options) =>
    reasonerFromDescription(await parseRdf(PREFIXES + text, { format: 'turtle' }), { loader, ...options });

  it('gives a reasoner that runs its rule files', async () => {
    const reasoner = await from('[] rr:ruleMode "forward" ; rr:ruleSet "child.rules" ; :note "x" .', {
      mode: 'backward',
      timeout: 60_000,
    });
    expect(reasoner.options).toMatchObject({ mode: 'forward', timeout: 60_000 });
    expect(lines(reasoner.bind([t('a', 'parent', 'b')]).find(ex('b')))).toEqual(['(:b :child :a)', '(:b :kin :a)']);
  });

  it('reads a group of files and inline rules', async () => {
    const reasoner = await from(
      '[] jr:ruleSet [ jr:ruleSetURL "kin.rules" ; jr:hasRule "[inline: -> (eg:a eg:b eg:c)]" ] .',
    );
    expect(names(reasoner.rules)).toEqual(['kin', 'inline']);
  });

  it.each([
    ['[] a <http://jena.hpl.hp.com/2003/TransitiveReasoner> .', {}, 'transitive'],
    ['[] rr:setRDFSLevel "simple" .', {}, 'rdfs-simple'],
    ['[] rr:traceOn false .', { reasoner: 'owl-micro' }, 'owl-micro'],
    [':a rr:setRDFSLevel "simple" . :b rr:setRDFSLevel "full" .', { node: ex('b') }, 'rdfs-full'],
  ])('finds the kind of reasoner in %s', async (text, options, name) => {
    expect(names((await from(text, options)).rules)).toEqual(names(createReasoner(name).rules));
  });

  it.each([
    [':a :p :o .', /describes no reasoner/],
    [':a rr:traceOn true . :b rr:traceOn true .', /several reasoners/],
    ['[] rr:ruleMode "forward", "hybrid" .', /two values/],
    ['[] rr:ruleModus "forward" .', /no parameter/],
    ['[] rr:ruleSet "missing.rules" .', /can't find the rule file "missing.rules"/],
    ['[] jr:ruleSet "child.rules" .', /no ruleSetURL/],
    ['[] jr:schemaURL :schema .', /cannot load a schema/],
  ])('refuses %s', async (text, message) => {
    await expect(from(text)).rejects.toThrow(message);
  });
});
