import { describe, expect, it } from 'vitest';
import { JENA_NS, REASONER_NS } from '../../src/reasoner/configuration.js';
import { createReasoner, REASONER_NAMES, standardReasoners } from '../../src/reasoner/registry.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { OWL_NS, RDFS_NS } from '../../src/terms/namespaces.js';
import { namedNode } from '../../src/terms/term.js';
import { EX, ex, t } from '../support/triples.js';

const jr = (name) => namedNode(REASONER_NS + name);
const nameOf = (reasoner) =>
  Array.from(reasoner.capabilities().find(null, jr('name')), ({ object }) => object.value).join();
const subClassOf = namedNode(`${RDFS_NS}subClassOf`);

describe('createReasoner', () => {
  it.each(REASONER_NAMES)('makes %s, which reasons and knows its name', (name) => {
    const reasoner = createReasoner(name);
    expect(reasoner.bind([t('a', subClassOf, 'b'), t('b', subClassOf, 'c')]).has(t('a', subClassOf, 'c'))).toBe(true);
    expect(nameOf(reasoner)).toBe(name);
  });

  it.each([
    [`${JENA_NS}TransitiveReasoner`, 'transitive'],
    [`${JENA_NS}RDFSExptRuleReasoner`, 'rdfs'],
    [`${JENA_NS}OWLMicroFBRuleReasoner`, 'owl-micro'],
    [`${JENA_NS}OWLMiniFBRuleReasoner`, 'owl-mini'],
    [namedNode(`${JENA_NS}OWLFBRuleReasoner`), 'owl'],
    [`${JENA_NS}GenericRuleReasoner`, 'generic'],
    ['OWLMicro', 'owl-micro'],
  ])('knows %s', (alias, name) => {
    expect(nameOf(createReasoner(alias))).toBe(name);
  });

  it('makes reasoners that do not share their settings', () => {
    createReasoner('rdfs').setParameter('setRDFSLevel', 'full');
    expect(nameOf(createReasoner('rdfs'))).toBe('rdfs');
    expect(createReasoner('rdfs', { mode: 'materialize' }).options.mode).toBe('materialize');
  });

  it('suggests a name', () => {
    expect(() => createReasoner('owl-mikro')).toThrow(
      expect.objectContaining({ code: 'unknown-reasoner', hint: expect.stringContaining('did you mean "owl-micro"?') }),
    );
  });
});

describe('capabilities', () => {
  it.each([
    [`${RDFS_NS}subClassOf`, REASONER_NAMES],
    [`${RDFS_NS}domain`, REASONER_NAMES.filter((name) => name !== 'transitive')],
    [`${OWL_NS}inverseOf`, ['owl-micro', 'owl-mini', 'owl', 'owl2-rl']],
    [`${OWL_NS}sameAs`, ['owl-mini', 'owl', 'owl2-rl']],
    [`${OWL_NS}propertyChainAxiom`, ['owl2-rl']],
    [`${EX}p`, []],
  ])('tell which reasoners support %s', (iri, expected) => {
    expect(REASONER_NAMES.filter((name) => createReasoner(name).supportsProperty(namedNode(iri)))).toEqual(expected);
    expect(standardReasoners.capabilities().count(null, jr('supports'), namedNode(iri))).toBe(expected.length);
  });

  it("count what the user's rules conclude", () => {
    const reasoner = new GenericRuleReasoner(
      `@include <RDFS>.\n[(?a <${EX}p> ?b) -> [(?a <${EX}q> ?c) <- (?b <${EX}p> ?c)]]`,
    );
    expect([ex('p'), ex('q'), subClassOf].map((property) => reasoner.supportsProperty(property))).toEqual([
      false,
      true,
      true,
    ]);
    expect(nameOf(reasoner)).toBe('generic');
  });
});

describe('a registry', () => {
  const mine = {
    name: 'mine',
    iri: `${EX}Mine`,
    supports: [`${EX}p`],
    create: (options) => new GenericRuleReasoner([], options),
  };

  it('is extended without being changed', () => {
    const registry = standardReasoners.with(mine);
    expect(registry.create(ex('Mine'), { timeout: 5 }).options.timeout).toBe(5);
    expect(registry.capabilities().contains(ex('Mine'), jr('supports'), ex('p'))).toBe(true);
    expect(registry.names()).toEqual([...standardReasoners.names(), 'mine']);
    expect(standardReasoners.get('mine')).toBeUndefined();
  });

  it('refuses a definition that makes nothing', () => {
    expect(() => standardReasoners.with({ name: 'mine' })).toThrow(/create function/);
  });
});
