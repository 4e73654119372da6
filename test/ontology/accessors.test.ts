import { describe, expect, it } from 'vitest';
import { isomorphic } from '../../src/graph/index.js';
import * as ont from '../../src/ontology/index.js';
import { ex, lines } from '../support/triples.js';
import { graphOf, modelOf, names } from './support.js';

const [a, b, c] = ['a', 'b', 'c'].map(ex);
const KINDS = {
  class: [ont.OntClass, ':a a owl:Class .'],
  property: [ont.ObjectProperty, ':a a owl:ObjectProperty .'],
  individual: [ont.Individual, ':a a owl:Thing .'],
  ontology: [ont.Ontology, ':a a owl:Ontology .'],
};

async function given(kind, more = '') {
  const [view, declaration] = KINDS[kind];
  const model = await modelOf(declaration + more);
  const holds = async (turtle) => expect(lines(model.graph)).toEqual(lines(await graphOf(declaration + turtle)));
  return { resource: model.getResource(a).as(view), holds };
}

// The name after `add`, the method that lists, the triple that `add(b)` writes, and whether it reads both ways.
const LINKS = [
  ['class', 'SuperClass', 'listSuperClasses', ':a rdfs:subClassOf :b'],
  ['class', 'SubClass', 'listSubClasses', ':b rdfs:subClassOf :a'],
  ['class', 'EquivalentClass', 'listEquivalentClasses', ':a owl:equivalentClass :b', true],
  ['class', 'DisjointWith', 'listDisjointWith', ':a owl:disjointWith :b', true],
  ['property', 'SuperProperty', 'listSuperProperties', ':a rdfs:subPropertyOf :b'],
  ['property', 'SubProperty', 'listSubProperties', ':b rdfs:subPropertyOf :a'],
  ['property', 'EquivalentProperty', 'listEquivalentProperties', ':a owl:equivalentProperty :b', true],
  ['property', 'InverseOf', 'listInverses', ':a owl:inverseOf :b', true],
  ['property', 'Domain', 'listDomains', ':a rdfs:domain :b'],
  ['property', 'Range', 'listRanges', ':a rdfs:range :b'],
  ['individual', 'OntClass', 'listOntClasses', ':a a :b'],
  ['individual', 'SameAs', 'listSameAs', ':a owl:sameAs :b', true],
  ['individual', 'DifferentFrom', 'listDifferentFrom', ':a owl:differentFrom :b', true],
  ['individual', 'SeeAlso', 'listSeeAlso', ':a rdfs:seeAlso :b'],
  ['individual', 'IsDefinedBy', 'listIsDefinedBy', ':a rdfs:isDefinedBy :b'],
  ['ontology', 'Import', 'listImports', ':a owl:imports :b'],
  ['ontology', 'PriorVersion', 'listPriorVersions', ':a owl:priorVersion :b'],
  ['ontology', 'BackwardCompatibleWith', 'listBackwardCompatibleWith', ':a owl:backwardCompatibleWith :b'],
  ['ontology', 'IncompatibleWith', 'listIncompatibleWith', ':a owl:incompatibleWith :b'],
];

describe('a link between resources', () => {
  it.each(LINKS)('of a %s: %s is added, listed and removed', async (kind, name, list, triple) => {
    const { resource, holds } = await given(kind);
    expect(resource[list]()).toEqual([]);
    expect(resource[`add${name}`](b)).toBe(resource);
    await holds(`${triple} .`);
    expect(names(resource[list]())).toBe('b');
    resource[`remove${name}`](b);
    await holds('');
  });

  it.each(LINKS.filter((link) => link[4]))('of a %s: %s counts either way round', async (kind, name, list, triple) => {
    const { resource, holds } = await given(kind, `${triple.split(' ').reverse().join(' ')} .`);
    expect(names(resource[list]())).toBe('b');
    resource[`remove${name}`](b);
    await holds('');
  });

  it.each(LINKS.filter(([, name]) => /^(Su|Equivalent|OntClass)/.test(name)))(
    'of a %s: has%s tells',
    async (kind, name, _, triple) => {
      const { resource } = await given(kind, `${triple} .`);
      expect([b, c].map((other) => resource[`has${name}`](other))).toEqual([true, false]);
    },
  );

  it.each([
    ['class', 'SuperClass', 'rdfs:subClassOf'],
    ['property', 'SuperProperty', 'rdfs:subPropertyOf'],
    ['property', 'Domain', 'rdfs:domain'],
    ['property', 'Range', 'rdfs:range'],
  ])('of a %s: set%s replaces the others', async (kind, name, predicate) => {
    const { resource, holds } = await given(kind, `:a ${predicate} :b, :d .`);
    resource[`set${name}`](c);
    await holds(`:a ${predicate} :c .`);
  });
});

describe('the other parts of a resource', () => {
  it.each(['Functional', 'InverseFunctional', 'Symmetric', 'Transitive'])('a property is %s or not', async (name) => {
    const { resource, holds } = await given('property');
    expect(resource[`set${name}`]()[`is${name}`]).toBe(true);
    await holds(`:a a owl:${name}Property .`);
    expect(resource[`set${name}`](false)[`is${name}`]).toBe(false);
    await holds('');
  });

  it('comments go by language', async () => {
    const { resource, holds } = await given('class');
    resource.addComment('old', 'en').addComment('alt', 'de').addComment('plain').setComment('new', 'en');
    expect([resource.getComment(), resource.getComment('en'), resource.getComment('fr')]).toEqual([
      'plain',
      'new',
      undefined,
    ]);
    resource.removeComment('alt', 'de').removeComment('new');
    await holds(':a rdfs:comment "new"@en, "plain" .');
  });

  it('version info is text', async () => {
    const { resource, holds } = await given('ontology');
    expect(resource.addVersionInfo('1.0').addVersionInfo('1.1').removeVersionInfo('1.0').listVersionInfo()).toEqual([
      '1.1',
    ]);
    await holds(':a owl:versionInfo "1.1" .');
  });

  it('setRDFType replaces every asserted type', async () => {
    const { resource } = await given('individual', ':a a :b .');
    expect(names(resource.setRDFType(c).listRDFTypes())).toBe('c');
  });

  it.each([
    ['AllValuesFrom', 'allValuesFrom'],
    ['SomeValuesFrom', 'someValuesFrom'],
    ['HasValue', 'hasValue'],
  ])('a restriction of the kind %s takes another property and value', async (name, predicate) => {
    const model = new ont.OntModel();
    model[`create${name}Restriction`](a, b).setOnProperty(ex('p'))[`set${name}`](c);
    const expected = await graphOf(`[] a owl:Restriction; owl:onProperty :p; owl:${predicate} :c .`);
    expect(isomorphic(model.graph, expected)).toBe(true);
  });

  it('owl:AllDifferent loses a member', () => {
    const model = new ont.OntModel();
    model.createAllDifferent([a, b, c]).removeDistinctMember(a);
    expect(model.listAllDifferent().map((each) => names(each.listDistinctMembers()))).toEqual(['b c']);
  });
});

describe('a model', () => {
  it.each([
    ['Ontology', 'listOntologies', 'owl:Ontology'],
    ['OntProperty', 'listOntProperties', 'rdf:Property'],
    ['ObjectProperty', 'listObjectProperties', 'owl:ObjectProperty'],
    ['DatatypeProperty', 'listDatatypeProperties', 'owl:DatatypeProperty'],
    ['AnnotationProperty', 'listAnnotationProperties', 'owl:AnnotationProperty'],
  ])('creates, gets and lists each %s', async (name, list, type) => {
    const model = await modelOf(':b a owl:Class .');
    expect(model[`create${name}`](a)).toBeInstanceOf(ont[name]);
    expect(lines(model.graph)).toEqual(lines(await graphOf(`:b a owl:Class . :a a ${type} .`)));
    expect([model[`get${name}`](a)?.iri, model[`get${name}`](b)]).toEqual([a.value, undefined]);
    expect(names(model[list]())).toBe('a');
  });

  it('leaves out an import that its manager ignores', async () => {
    const documentManager = new ont.OntDocumentManager().addIgnoreImport(b.value);
    const model = await modelOf(':a owl:imports :b .', { documentManager });
    expect((await model.loadImports()).listImportedOntologyIris()).toEqual([]);
  });
});
