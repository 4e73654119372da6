import { describe, expect, it } from 'vitest';
import { createReasoner, GenericRuleReasoner, namedNode, parseRules, REASONER_NAMES } from '../../src/index.js';
import { bind, follows, line, on, OWL_SETS, turtle } from './support.js';

const RDFS_UP = ['rdfs-simple', 'rdfs', 'rdfs-full', ...OWL_SETS];
const MINI_UP = ['owl-mini', 'owl', 'owl2-rl'];
const CLASSIFIERS = ['owl-mini', 'owl'];
const RL = ['owl2-rl'];

/** Premise, conclusion, and the reasoners that draw it. The others must not. */
const CASES = {
  'subclass closure': [
    ':A rdfs:subClassOf :B . :B rdfs:subClassOf :C .',
    ':A rdfs:subClassOf :A, :C .',
    REASONER_NAMES,
  ],
  'own word for subclass': [
    ':kind rdfs:subPropertyOf rdfs:subClassOf . :A :kind :B . :B :kind :C .',
    ':A rdfs:subClassOf :C .',
    REASONER_NAMES,
  ],
  'instances of a subclass': [':A rdfs:subClassOf :B . :x a :A .', ':x a :B .', RDFS_UP],
  'domain and range of a superproperty': [
    ':p rdfs:subPropertyOf :q . :q rdfs:domain :A ; rdfs:range :B . :x :p :y .',
    ':x a :A ; :q :y . :y a :B .',
    RDFS_UP,
  ],
  'own word for domain': [':of rdfs:subPropertyOf rdfs:domain . :p :of :A . :x :p :y .', ':x a :A .', RDFS_UP],
  'RDFS axioms': [':x a :A .', ':A a rdfs:Class .', ['rdfs', 'rdfs-full', 'owl-micro', 'owl-mini', 'owl']],
  'everything is a resource': [':x :p :y .', ':y a rdfs:Resource .', ['rdfs-full']],
  'container membership': [':bag rdf:_12 :x .', ':bag rdfs:member :x .', ['rdfs-full', 'owl-micro', 'owl-mini', 'owl']],
  'not a membership property': [':bag rdf:_01 :x .', ':bag rdfs:member :x .', []],
  'inherited domain': [
    ':p rdfs:subPropertyOf :q . :q rdfs:domain :A . :A rdfs:subClassOf :B .',
    ':p rdfs:domain :B .',
    OWL_SETS,
  ],
  'equivalent classes': [':A owl:equivalentClass :B . :x a :B .', ':x a :A . :B owl:equivalentClass :A .', OWL_SETS],
  'equivalent properties': [':p owl:equivalentProperty :q . :x :q :y .', ':x :p :y .', OWL_SETS],
  'Thing and Nothing': [':A a owl:Class . :x a :A .', ':x a owl:Thing . owl:Nothing rdfs:subClassOf :A .', OWL_SETS],
  inverse: [':p owl:inverseOf :q . :a :p :b . :c :q :d .', ':b :q :a . :d :p :c .', OWL_SETS],
  'an inverse is a property': [':p owl:inverseOf :q .', ':q a rdf:Property .', ['owl-micro', ...CLASSIFIERS]],
  symmetric: [':p a owl:SymmetricProperty . :a :p :b .', ':b :p :a .', OWL_SETS],
  transitive: [':p a owl:TransitiveProperty . :a :p :b . :b :p :c . :c :p :a .', ':a :p :a, :c .', OWL_SETS],
  'intersection of four': [
    ':I owl:intersectionOf (:A :B :C :D) . :x a :A, :B, :C, :D . :E rdfs:subClassOf :A, :B, :C, :D .',
    ':x a :I . :E rdfs:subClassOf :I . :I rdfs:subClassOf :C .',
    OWL_SETS,
  ],
  'three parts of four': [':I owl:intersectionOf (:A :B :C :D) . :x a :A, :B, :D .', ':x a :I .', []],
  union: [':U owl:unionOf (:A :B) . :x a :B .', ':x a :U .', OWL_SETS],
  'union within a class': [
    ':U owl:unionOf (:A :B) . :A rdfs:subClassOf :C . :B rdfs:subClassOf :C .',
    ':U rdfs:subClassOf :C .',
    CLASSIFIERS,
  ],
  hasValue: [
    `:R owl:equivalentClass ${on(':p', 'hasValue 1')} . :x a :R . :y :p 01 .`,
    ':x :p 1 . :y a :R .',
    OWL_SETS,
  ],
  'someValuesFrom by a value': [
    `:R owl:equivalentClass ${on(':p', 'someValuesFrom :C')} . :x :p [ a :C ] .`,
    ':x a :R .',
    OWL_SETS,
  ],
  'someValuesFrom by a literal': [
    `:R owl:equivalentClass ${on(':p', 'someValuesFrom xsd:byte')} . :x :p 5 .`,
    ':x a :R .',
    OWL_SETS,
  ],
  'a literal outside the datatype': [
    `:R owl:equivalentClass ${on(':p', 'someValuesFrom xsd:byte')} . :x :p 500 .`,
    ':x a :R .',
    [],
  ],
  'a value that must exist': [
    `:x a ${on(':p', 'someValuesFrom :C')} . :p rdfs:subPropertyOf :q .`,
    ':x :p _:v ; :q _:v . _:v a :C .',
    ['owl'],
  ],
  'a value by cardinality': [`:x a ${on(':p', 'cardinality 1')} . :p rdfs:range :C .`, ':x :p [ a :C ] .', ['owl']],
  'the one value is the one demanded': [
    `:x a ${on(':p', 'someValuesFrom :C')}, ${on(':p', 'maxCardinality 1')} ; :p :y .`,
    ':y a :C .',
    ['owl'],
  ],
  allValuesFrom: [`:x a ${on(':p', 'allValuesFrom :C')} ; :p :y .`, ':y a :C .', MINI_UP],
  'allValuesFrom by range': [
    `:R owl:equivalentClass ${on(':p', 'allValuesFrom :C')} . :p rdfs:range :C . :x a owl:Thing .`,
    ':x a :R .',
    OWL_SETS,
  ],
  functional: [':p a owl:FunctionalProperty . :x :p :a, :b . :a :q 1 .', ':a owl:sameAs :b . :b :q 1 .', MINI_UP],
  'inverse functional': [':p a owl:InverseFunctionalProperty . :a :p 1 . :b :p 1.0 .', ':a owl:sameAs :b .', MINI_UP],
  'at most one': [`:x a ${on(':p', 'maxCardinality 1')} ; :p :a, :b .`, ':a owl:sameAs :b .', MINI_UP],
  'at most two': [`:x a ${on(':p', 'maxCardinality 2')} ; :p :a, :b .`, ':a owl:sameAs :b .', []],
  'exactly one from its bounds': [
    `:A owl:intersectionOf (${on(':p', 'minCardinality 1')} ${on(':p', 'maxCardinality 1')}) . :B owl:equivalentClass ${on(':p', 'cardinality 1')} .`,
    ':A owl:equivalentClass :B .',
    CLASSIFIERS,
  ],
  distinctMembers: ['[] owl:distinctMembers (:a :b :c) .', ':c owl:differentFrom :a, :b .', OWL_SETS],
  'not different from itself': ['[] owl:distinctMembers (:a :b :c) .', ':a owl:differentFrom :a .', []],
  'members of disjoint classes': [
    ':A owl:disjointWith :B . :a a :A . :b a :B .',
    ':b owl:differentFrom :a .',
    ['owl-micro', ...CLASSIFIERS],
  ],
  oneOf: [':C owl:oneOf (:a :b) .', ':b a :C .', MINI_UP],
  'subsumption through a prototype': [
    `:A rdfs:subClassOf ${on(':p', 'someValuesFrom :B')}, ${on(':p', 'allValuesFrom :C')} .
     :D owl:equivalentClass ${on(':p', 'someValuesFrom [ owl:intersectionOf (:B :C) ]')} .`,
    ':A rdfs:subClassOf :D .',
    CLASSIFIERS,
  ],
  'two prototypes of a functional property are one': [
    `:f a owl:FunctionalProperty . :p rdfs:subPropertyOf :f . :q rdfs:subPropertyOf :f .
     :A rdfs:subClassOf ${on(':p', 'someValuesFrom :B')}, ${on(':q', 'someValuesFrom :C')} .
     :D owl:equivalentClass ${on(':f', 'someValuesFrom [ owl:intersectionOf (:B :C) ]')} .`,
    ':A rdfs:subClassOf :D .',
    CLASSIFIERS,
  ],
  'a prototype is in the range': [
    `:p rdfs:range :C . :A rdfs:subClassOf ${on(':p', 'someValuesFrom :B')} .
     :D owl:equivalentClass ${on(':p', 'someValuesFrom [ owl:intersectionOf (:B :C) ]')} .`,
    ':A rdfs:subClassOf :D .',
    CLASSIFIERS,
  ],
  'a class that may be empty says nothing of individuals': [
    `:A rdfs:subClassOf ${on(':p', 'hasValue :v')}, ${on(':p', 'allValuesFrom :C')} .`,
    ':v a :C .',
    [],
  ],
  'a class with no members': [
    ':A owl:disjointWith :B . :C rdfs:subClassOf :A, :B .',
    ':C owl:equivalentClass owl:Nothing .',
    CLASSIFIERS,
  ],
  'two ranges': [':p rdfs:range xsd:short, xsd:unsignedInt .', ':p rdfs:range xsd:unsignedShort .', MINI_UP],
  'unsigned is not signed': [':p rdfs:range xsd:unsignedByte .', ':p rdfs:range xsd:byte .', []],
  'chain of four': [
    ':r owl:propertyChainAxiom (:p :q :p :q) . :a :p :b . :b :q :c . :c :p :d . :d :q :e .',
    ':a :r :e .',
    RL,
  ],
  'half a chain': [':r owl:propertyChainAxiom (:p :q :p :q) . :a :p :b . :b :q :c .', ':a :r :c .', []],
  'key of three': [
    ':C owl:hasKey (:p :q :r) . :a a :C ; :p 1 ; :q :k ; :r "x", "y" . :b a :C ; :p 01 ; :q :l ; :r "y" . :k owl:sameAs :l .',
    ':a owl:sameAs :b .',
    RL,
  ],
  'part of a key': [
    ':C owl:hasKey (:p :q :r) . :a a :C ; :p 1 ; :q 2 ; :r 3 . :b a :C ; :p 1 ; :q 3 ; :r 3 .',
    ':a owl:sameAs :b .',
    [],
  ],
  'key outside its class': [':C owl:hasKey (:p) . :a a :C ; :p 1 . :b :p 1 .', ':a owl:sameAs :b .', []],
  'qualified maximum': [
    `:x a ${on(':p', 'maxQualifiedCardinality 1 ; owl:onClass :C')} ; :p :a, :b, :c . :a a :C . :b a :C .`,
    ':a owl:sameAs :b .',
    RL,
  ],
  'value outside the qualifying class': [
    `:x a ${on(':p', 'maxQualifiedCardinality 1 ; owl:onClass :C')} ; :p :a, :c . :a a :C .`,
    ':a owl:sameAs :c .',
    [],
  ],
  hasSelf: [`:R owl:equivalentClass ${on(':p', 'hasSelf true')} . :a a :R . :b :p :b .`, ':a :p :a . :b a :R .', RL],
  'disjoint union': [':C owl:disjointUnionOf (:A :B) . :x a :B .', ':x a :C .', RL],
};

describe('what each rule set concludes', () => {
  const reasoners = REASONER_NAMES.map((name) => [name, createReasoner(name, { timeout: 30_000 }).bindSchema([])]);

  it.each(Object.entries(CASES))('%s', (_, [premise, conclusion, expected]) => {
    const drawn = reasoners.filter(([, reasoner]) => follows(bind(reasoner, premise), conclusion));
    expect(drawn.map(([name]) => name).sort()).toEqual([...expected].sort());
  });
});

describe('blank nodes under owl', () => {
  const schema = `:Person rdfs:subClassOf ${on(':parent', 'someValuesFrom :Person')} .`;
  const parents = (inf) => [...inf.find(null, namedNode('http://e/parent'), null)];

  it('end on a cyclic restriction', () => {
    const found = parents(bind('owl', `${schema} :ann a :Person .`));
    expect(found.map(({ object }) => object.termType)).toEqual(['BlankNode', 'BlankNode', 'BlankNode']);
  });

  it('stand in only while the data has no value', () => {
    const inf = bind('owl', `${schema} :ann a :Person ; :parent :bob . :bob a :Person ; :parent :ann .`);
    expect(parents(inf).map(line).sort()).toEqual([':ann :parent :bob', ':bob :parent :ann']);
    inf.deleteAll(turtle(':bob :parent :ann .'));
    expect(parents(inf)).toHaveLength(4);
    inf.addAll(turtle(':bob :parent :ann .'));
    expect(parents(inf)).toHaveLength(2);
  });
});

describe('lists that run in a circle', () => {
  const circle =
    ':l rdf:first :p ; rdf:rest :m, rdf:nil . :m rdf:first :q ; rdf:rest :l . :a a :C, :p ; :p :a ; :q :a .';

  it.each(['intersectionOf', 'unionOf', 'oneOf', 'hasKey', 'propertyChainAxiom', 'distinctMembers'])(
    'end under %s',
    (word) => {
      for (const name of OWL_SETS) {
        expect(bind(createReasoner(name, { maxTriples: 50_000 }), `${circle} :C owl:${word} :l .`).size).toBeLessThan(
          2000,
        );
      }
    },
  );
});

describe('rule sets with rules of your own', () => {
  const own = (text, options) => new GenericRuleReasoner(parseRules(text, { prefixes: { e: 'http://e/' } }), options);

  it.each(['RDFS', 'owl', 'OWLMicro', 'owlmini', 'OWL2RL'])('@include <%s> is visible to forward rules', (name) => {
    const reasoner = own(`@include <${name}>. [(?x rdf:type e:B) -> (?x e:seen e:yes)]`);
    expect(follows(bind(reasoner, ':p rdfs:domain :A . :A rdfs:subClassOf :B . :x :p :y .'), ':x :seen :yes .')).toBe(
      true,
    );
  });

  it('owlTranslation sees what backward rules conclude', () => {
    const reasoner = own('[(?x rdf:type e:B) <- (?x e:p ?y)]', { owlTranslation: true });
    const inf = bind(reasoner, ':I owl:intersectionOf (:A :B :C) . :x a :A, :C ; :p 1 . :y a :A, :C .');
    expect(follows(inf, ':x a :I . :I rdfs:subClassOf :B .')).toBe(true);
    expect(follows(inf, ':y a :I .')).toBe(false);
  });

  it('containerMembershipScan declares the properties in use', () => {
    const inf = bind(createReasoner('rdfs', { containerMembershipScan: true }), ':bag rdf:_3 :x .');
    expect(follows(inf, 'rdf:_3 a rdfs:ContainerMembershipProperty . :bag rdfs:member :x .')).toBe(true);
  });
});

describe('what stays inside', () => {
  it.each(OWL_SETS)('%s shows no private name', (name) => {
    const reasoner = createReasoner(name).bindSchema([]);
    const shown = Object.values(CASES).flatMap(([premise]) => [...bind(reasoner, premise)].map(line));
    expect(shown.filter((text) => text.includes('urn:ponens'))).toEqual([]);
  });

  it('owl2-rl adds nothing about plain data', () => {
    expect(bind('owl2-rl', ':a :p :b ; a :C .').size - bind('owl2-rl', '').size).toBe(2);
  });
});
