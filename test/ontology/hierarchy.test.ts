import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/index.js';
import { OWL, RDF, RDFS } from '../../src/model/index.js';
import { OntModel } from '../../src/ontology/index.js';
import { blankNode, triple } from '../../src/terms/term.js';
import { describeWithShared, root, shared } from '../support/environment.js';
import { ex } from '../support/triples.js';
import { modelOf, names } from './support.js';

const direct = { direct: true };
const ZOO = `
:Mammal rdfs:subClassOf :Animal . :Pet rdfs:subClassOf :Animal . :Animal rdfs:subClassOf owl:Thing .
:Dog rdfs:subClassOf :Mammal, :Pet, :Animal ; owl:equivalentClass :Hound . :Pug rdfs:subClassOf :Hound .
:Cat rdfs:subClassOf [ a owl:Class ; owl:intersectionOf (:Mammal :Pet) ] .
:Plant a owl:Class ; owl:disjointWith :Animal .
:rex a :Pug, :Animal . :tom a :Cat . :lassie a :Dog .
:mother rdfs:subPropertyOf :parent, :relative ; rdfs:domain :Mammal . :parent rdfs:subPropertyOf :relative .
:relative rdfs:domain :Animal . :mum owl:equivalentProperty :mother .`;

describe.each([undefined, 'transitive', 'rdfs', 'owl-micro'])('hierarchies with the reasoner %s', async (reasoner) => {
  const model = await modelOf(ZOO, { reasoner });
  const get = (name) => model.getOntClass(ex(name));
  const named = { named: true };

  it('list the ontology without the language', () => {
    expect(names(model.listNamedClasses())).toBe('Animal Cat Dog Hound Mammal Pet Plant Pug');
    expect(names(model.listHierarchyRootClasses())).toBe('Animal Plant');
    expect(names(model.getOntClass(OWL.Thing).listSubClasses(direct))).toBe('Animal Plant');
    expect(names(model.listIndividuals())).toBe('lassie rex tom');
    expect(names(model.listOntProperties())).toBe('mother mum parent relative');
  });

  it('give direct and indirect classes', () => {
    expect(names(get('Pug').listSuperClasses(named))).toBe('Animal Dog Hound Mammal Pet');
    expect(names(get('Pug').listSuperClasses(direct))).toBe('Dog Hound');
    expect(names(get('Hound').listSuperClasses({ ...direct, ...named }))).toBe('Mammal Pet');
    expect(names(get('Animal').listSubClasses(direct))).toBe('Mammal Pet');
    expect(names(get('Pet').listSubClasses(named))).toBe('Cat Dog Hound Pug');
    expect(names(get('Hound').listEquivalentClasses())).toBe('Dog');
    expect([get('Pug').hasSuperClass(ex('Pet')), get('Pet').hasSubClass(ex('Pug'), direct)]).toEqual([true, false]);
    expect([get('Pug').isDisjointWith(ex('Plant')), get('Pug').isDisjointWith(ex('Cat'))]).toEqual([true, false]);
  });

  it('look past anonymous classes on request', () => {
    expect(names(get('Cat').listSuperClasses(direct))).toBe('_');
    expect(names(get('Cat').listSuperClasses({ ...direct, ...named }))).toBe('Mammal Pet');
    expect(names(get('Pet').listSubClasses({ ...direct, ...named }))).toBe('Cat Dog Hound');
  });

  it('give instances and their classes', () => {
    expect([get('Hound').listInstances(), get('Hound').listInstances(direct)].map(names)).toEqual([
      'lassie rex',
      'lassie',
    ]);
    const rex = model.getIndividual(ex('rex'));
    expect([rex.listOntClasses(direct), rex.listRDFTypes(direct)].map(names)).toEqual(['Pug', 'Pug']);
    expect([rex.hasOntClass(ex('Pet')), rex.hasOntClass(ex('Cat'))]).toEqual([true, false]);
  });

  it('give properties', () => {
    const relative = model.getOntProperty(ex('relative'));
    expect([relative.listSubProperties(), relative.listSubProperties(direct)].map(names)).toEqual([
      'mother mum parent',
      'parent',
    ]);
    expect(names(model.getOntProperty(ex('mum')).listSuperProperties(direct))).toBe('parent');
    expect(names(get('Pet').listDeclaredProperties())).toBe('parent relative');
    expect(names(get('Mammal').listDeclaredProperties(direct))).toBe('mother mum');
    expect(names(model.getOntProperty(ex('mum')).listDeclaringClasses(direct))).toBe('Mammal');
  });
});

it('gives the same hierarchy with and without a reasoner, as it changes', () => {
  const CLASSES = ['A', 'B', 'C', 'D', 'E'].map(ex);
  const anyClass = fc.constantFrom(...CLASSES);
  const link = fc.tuple(anyClass, fc.constantFrom(RDFS.subClassOf, RDFS.subClassOf, OWL.equivalentClass), anyClass);
  const picture = (model) =>
    CLASSES.map((term) => model.getOntClass(term)).flatMap((each) =>
      [{}, direct].flatMap((options) => [each.listSuperClasses(options), each.listSubClasses(options)].map(names)),
    );
  const property = fc.property(fc.array(link, { maxLength: 7 }), (links) => {
    const base = new MemoryGraph(CLASSES.map((term) => triple(term, RDF.type, OWL.Class)));
    const [plain, inferring] = [new OntModel(base), new OntModel(base, { reasoner: 'rdfs' })];
    for (const each of links) {
      base.add(triple(...each));
      expect(picture(inferring)).toEqual(picture(plain));
    }
    expect(picture(plain)).toEqual(picture(new OntModel(new MemoryGraph(base))));
  });
  fc.assert(property, { seed: 6, numRuns: 25 });
});

it('finds the nearest named classes whichever of the others are anonymous', () => {
  const NODES = [...['A', 'B', 'C', 'D'].map(ex), ...['x', 'y', 'z'].map((label) => blankNode(label))];
  const anyNode = fc.constantFrom(...NODES);
  const property = fc.property(fc.array(fc.tuple(anyNode, anyNode), { maxLength: 10 }), (links) => {
    const model = new OntModel(new MemoryGraph(links.map(([a, b]) => triple(a, RDFS.subClassOf, b))));
    for (const each of model.listClasses()) {
      const [above, below] = [each.listSuperClasses({ named: true }), each.listSubClasses({ named: true })];
      const nearest = [
        above.filter((a) => !above.some((b) => b.hasSuperClass(a))),
        below.filter((a) => !below.some((b) => a.hasSuperClass(b))),
      ];
      const options = { direct: true, named: true };
      expect([each.listSuperClasses(options), each.listSubClasses(options)].map(names)).toEqual(nearest.map(names));
    }
  });
  fc.assert(property, { seed: 6, numRuns: 150 });
});

it('finds the root of a hierarchy that is 10,000 deep', () => {
  const chain = Array.from({ length: 10_000 }, (_, n) => triple(ex(`C${n + 1}`), RDFS.subClassOf, ex(`C${n}`)));
  expect(names(new OntModel(new MemoryGraph(chain)).listHierarchyRootClasses())).toBe('C0');
});

function classTree(...args) {
  const script = ['--import', 'tsx', 'examples/class-tree/class-tree.js'];
  const { stdout, stderr } = spawnSync(process.execPath, [...script, ...args], { cwd: root, encoding: 'utf8' });
  expect(stderr).toBe('');
  return stdout;
}

it('prints the class tree of the example', () => {
  const tree = classTree();
  expect(tree).toContain('14 classes\nimports http://example.org/materials\n  Artefact\n    Instrument\n');
  expect(tree).toContain('      Strings\n        Fiddle = Violin\n        Piano\n');
});

describeWithShared('the class tree example', () => {
  it('prints wine, with food from a local file, and pizza', () => {
    const tree = classTree(shared('data', 'wine', 'wine.owl'), shared('data', 'pizza.owl'));
    expect(tree).toContain('imports http://www.w3.org/TR/2003/CR-owl-guide-20030818/food\n');
    expect(tree).toMatch(/^ {4}PotableLiquid\n {6}Juice\n {6}Wine = Wine\n {8}AlsatianWine$/m);
    expect(tree).toMatch(/^( +)NamedPizza\n\1 {2}American$/m);
  });
});
