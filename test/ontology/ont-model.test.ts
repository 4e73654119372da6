import { describe, expect, it } from 'vitest';
import { isomorphic } from '../../src/graph/index.js';
import { OWL, Property, RDF, RDFS, XSD } from '../../src/model/index.js';
import * as ont from '../../src/ontology/index.js';
import { describeWithShared, shared } from '../support/environment.js';
import { ex, lines, thrownBy } from '../support/triples.js';
import { graphOf, modelOf, names } from './support.js';

const { OntModel, OntClass, Restriction, ObjectProperty, Individual, PROFILES } = ont;

describe("the examples of Jena's architecture", () => {
  it('let a resource be a class, then a restriction too, then a property, as its types change', async () => {
    const model = await modelOf(':DigitalCamera a rdfs:Class .');
    const camera = model.getResource(ex('DigitalCamera')).as(OntClass);
    expect(thrownBy(() => camera.as(Restriction))).toMatchObject({ code: 'wrong-view', node: ex('DigitalCamera') });
    camera.addRDFType(OWL.Restriction);
    expect(camera.as(Restriction)).toBeInstanceOf(Restriction);
    camera.removeRDFType(OWL.Restriction).addRDFType(OWL.ObjectProperty);
    expect([Restriction, OntClass, ObjectProperty, Individual].map((view) => camera.canAs(view))).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  it('have one construct under a name for each language', () => {
    const { daml, owl, rdfs } = PROFILES;
    expect([daml, owl, rdfs].map((profile) => profile.ObjectProperty?.value)).toEqual([
      'http://www.daml.org/2001/03/daml+oil#ObjectProperty',
      'http://www.w3.org/2002/07/owl#ObjectProperty',
      undefined,
    ]);
  });

  it('keep no state in a class: a subclass is one more statement', async () => {
    const model = await modelOf(':A a owl:Class .');
    const [one, other] = [model.getOntClass(ex('A')), model.getOntClass(ex('A'))];
    expect(other.listSubClasses()).toEqual([]);
    one.addSubClass(ex('B'));
    expect([names(other.listSubClasses()), model.size]).toEqual(['B', 2]);
  });

  it('list more types with a reasoner, and the asserted ones in the base model', async () => {
    const turtle = ':A a owl:Class . :B a owl:Class ; rdfs:subClassOf :A . :x a :B .';
    const [plain, inferring] = [await modelOf(turtle), await modelOf(turtle, { reasoner: 'owl-micro' })];
    expect(names(plain.getIndividual(ex('x')).listRDFTypes())).toBe('B');
    expect(names(inferring.getIndividual(ex('x')).listRDFTypes())).toMatch(/^A B (Resource )?Thing$/);
    expect(names(inferring.baseModel.listObjects(ex('x'), RDF.type))).toBe('B');
    expect([plain.infModel, inferring.infModel.validate().isValid]).toEqual([undefined, true]);
  });
});

function build(model) {
  const [wine, red] = [model.createClass(ex('Wine')), model.createIndividual(ex('red'))];
  const colour = model.createObjectProperty(ex('colour')).setFunctional().addDomain(wine);
  wine.addSuperClass(model.createAllValuesFromRestriction(colour, model.createEnumeratedClass([red])));
  wine.addSuperClass(model.createMaxCardinalityRestriction(colour, 2, wine));
  model.createIntersectionClass([wine, model.createHasValueRestriction(colour, red)], ex('RedWine'));
  return model;
}

describe('building an ontology', () => {
  it('writes OWL', async () => {
    const expected =
      await graphOf(`:red a owl:Thing . :colour a owl:ObjectProperty, owl:FunctionalProperty ; rdfs:domain :Wine .
      :Wine a owl:Class ; rdfs:subClassOf
        [ a owl:Restriction ; owl:onProperty :colour ; owl:allValuesFrom [ a owl:Class ; owl:oneOf (:red) ] ],
        [ a owl:Restriction ; owl:onProperty :colour ; owl:maxQualifiedCardinality "2"^^xsd:nonNegativeInteger ; owl:onClass :Wine ] .
      :RedWine a owl:Class ; owl:intersectionOf (:Wine [ a owl:Restriction ; owl:onProperty :colour ; owl:hasValue :red ]) .`);
    expect(isomorphic(build(new OntModel()).graph, expected)).toBe(true);
  });

  it.each(['owl', 'daml'])('reads back what it wrote in %s', (profile) => {
    const model = build(new OntModel(undefined, { profile }));
    const [wine, valued] = model.getOntClass(ex('RedWine')).as(ont.IntersectionClass).listOperands();
    expect(valued.as(ont.HasValueRestriction).hasValue.localName).toBe('red');
    const only = (view) =>
      wine
        .listSuperClasses()
        .find((each) => each.canAs(view))
        .as(view);
    expect(names(only(ont.AllValuesFromRestriction).allValuesFrom.as(ont.EnumeratedClass).listOneOf())).toBe('red');
    const most = only(ont.MaxCardinalityRestriction).setCardinality(3);
    expect([most.cardinality, most.onClass.localName, most.onProperty.isFunctional]).toEqual([3, 'Wine', true]);
    expect(model.listRestrictions()).toHaveLength(3);
    expect(lines(model.graph).join()).not.toContain(profile === 'owl' ? 'daml' : OWL.NS);
  });

  it('has the other expressions, which can be changed', () => {
    const model = new OntModel();
    const [a, b, x, y] = ['A', 'B', 'x', 'y'].map(ex);
    const age = model.createDatatypeProperty(ex('age'));
    expect(names(model.createUnionClass([]).addOperand(a).addOperand(b).removeOperand(a).listOperands())).toBe('B');
    expect(model.createComplementClass(a).setOperand(b).operand.localName).toBe('B');
    expect(names(model.createAllDifferent([x]).addDistinctMember(y).listDistinctMembers())).toBe('x y');
    const range = model.createDataRange([1, 2]).removeOneOf(1).addOneOf('three');
    expect([range.listOneOf().map(({ value }) => value), range.canAs(ont.EnumeratedClass)]).toEqual([
      ['2', 'three'],
      false,
    ]);
    expect(model.createSomeValuesFromRestriction(age, range).someValuesFrom.equals(range)).toBe(true);
    expect(model.createMinCardinalityRestriction(age, 1, XSD.int).hasProperty(OWL.onDataRange, XSD.int)).toBe(true);
    expect(model.createCardinalityRestriction(age, 0).canAs(ont.MinCardinalityRestriction)).toBe(false);
  });

  it('describes properties, which serve as predicates', () => {
    const model = new OntModel(undefined, { reasoner: 'owl-micro' });
    const part = model.createObjectProperty(ex('part')).setTransitive().addInverseOf(ex('whole'));
    model
      .createIndividual(ex('car'))
      .addProperty(part, model.createIndividual(ex('wheel')).addProperty(part, ex('nut')));
    expect(names(model.getResource(ex('nut')).listPropertyValues(ex('whole')))).toBe('car wheel');
    expect([part.isTransitive, part.isSymmetric, part.canAs(Property)]).toEqual([true, false, true]);
    expect(names(model.getOntProperty(ex('whole')).listInverses())).toBe('part');
  });

  it('picks and replaces labels by language', () => {
    const dog = new OntModel().createClass(ex('Dog')).addLabel('Hund', 'de').addLabel('dog', 'en-GB').addLabel('canis');
    expect([undefined, 'EN', 'de', 'fr'].map((language) => dog.getLabel(language))).toEqual([
      'canis',
      'dog',
      'Hund',
      undefined,
    ]);
    expect(dog.setLabel('Köter', 'de').removeLabel('canis').listLabels().sort()).toEqual(['Köter', 'dog']);
  });

  it('removes a resource with the expressions that depend on it', async () => {
    const model = build(new OntModel());
    model.getOntProperty(ex('colour')).remove();
    const expected = await graphOf(
      ':red a owl:Thing . :Wine a owl:Class . :RedWine a owl:Class ; owl:intersectionOf (:Wine) .',
    );
    expect(isomorphic(model.graph, expected)).toBe(true);
  });

  it.each([
    ['rdfs', 'not-in-profile', (model) => model.createObjectProperty(ex('p'))],
    ['owl-lite', 'not-in-profile', (model) => model.createUnionClass([ex('A')])],
    ['daml', 'not-in-profile', (model) => model.createAllDifferent([ex('x')])],
    ['owl', 'bad-cardinality', (model) => model.createCardinalityRestriction(ex('p'), 1.5)],
    ['owl', 'wrong-view', (model) => model.createObjectProperty(model.createResource())],
  ])('in %s refuses with %s, and changes nothing', (profile, code, work) => {
    const model = new OntModel(undefined, { profile });
    expect([thrownBy(() => work(model)).code, model.size]).toEqual([code, 0]);
  });

  it("won't change a list that lies in an import", async () => {
    const model = new OntModel().addSubModel(await modelOf(':U owl:unionOf (:A :B) .'));
    const union = model.getResource(ex('U')).as(ont.UnionClass);
    expect(
      [() => union.addOperand(ex('C')), () => union.removeOperand(ex('A'))].map((work) => thrownBy(work).code),
    ).toEqual(['not-in-base', 'not-in-base']);
    expect(model.baseModel.size).toBe(0);
  });
});

describe('reading an ontology', () => {
  it('names the resource that is broken', async () => {
    const model = await modelOf(
      ':U owl:unionOf _:l . _:l rdf:first :A ; rdf:rest _:l . :R a owl:Restriction ; owl:cardinality "x" .',
    );
    const restriction = model.getResource(ex('R')).as(ont.CardinalityRestriction);
    expect(thrownBy(() => model.getResource(ex('U')).as(ont.UnionClass).listOperands()).code).toBe('malformed-list');
    expect(thrownBy(() => restriction.onProperty)).toMatchObject({ code: 'missing-property', node: ex('R') });
    expect(thrownBy(() => restriction.cardinality).code).toBe('bad-cardinality');
    expect(thrownBy(() => new OntModel(undefined, { profile: 'oil' })).code).toBe('unknown-profile');
  });

  it("takes DAML+OIL's own names for RDFS terms", async () => {
    const model = await modelOf(':A a daml:Class ; daml:subClassOf :B ; daml:label "a" . :B rdfs:subClassOf :C .', {
      profile: 'daml',
    });
    const a = model.getOntClass(ex('A'));
    expect([names(a.listSuperClasses()), a.getLabel(), names(a.removeSuperClass(ex('B')).listSuperClasses())]).toEqual([
      'B C',
      'a',
      '',
    ]);
  });

  it('keeps its views in the result of a set operation', async () => {
    const union = (await modelOf(':A rdfs:subClassOf :B .')).union(await modelOf(':B rdfs:subClassOf :C .'));
    expect(names(union.getResource(ex('A')).as(OntClass).listSuperClasses())).toBe('B C');
  });

  it('works in RDFS alone', () => {
    const model = new OntModel(undefined, { profile: 'rdfs' });
    const a = model.createClass(ex('A')).addSubClass(model.createClass(ex('B')));
    expect([a.hasType(RDFS.Class), names(model.listHierarchyRootClasses()), a.listDisjointWith()]).toEqual([
      true,
      'A',
      [],
    ]);
  });
});

describeWithShared('an OntModel of pizza', () => {
  it('reads its restrictions and hierarchy', async () => {
    const model = await new OntModel().read(shared('data', 'pizza.owl'));
    const margherita = model.listNamedClasses().find(({ localName }) => localName === 'Margherita');
    const some = margherita
      .listSuperClasses({ direct: true })
      .filter((each) => each.canAs(ont.SomeValuesFromRestriction));
    expect(names(some.map((each) => each.as(ont.SomeValuesFromRestriction).someValuesFrom))).toBe(
      'MozzarellaTopping TomatoTopping',
    );
    expect(names(margherita.listSuperClasses({ named: true }))).toBe('DomainConcept Food NamedPizza Pizza');
  });
});
