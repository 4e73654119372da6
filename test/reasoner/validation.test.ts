import { describe, expect, it } from 'vitest';
import { createReasoner, GenericRuleReasoner, parseRules, REASONER_NAMES } from '../../src/index.js';
import { CONSTRUCTS } from '../../src/reasoner/validation-constructs.js';
import { bind, line, on, OWL_SETS, short, turtle } from '../rulesets/support.js';

const RDFS_UP = ['rdfs-simple', 'rdfs', 'rdfs-full', ...OWL_SETS];
const MINI_UP = ['owl-mini', 'owl', 'owl2-rl'];
const RL = ['owl2-rl'];

const said = (inf) =>
  inf.validate().reports.map(({ severity, kind, description }) => `${severity} (${kind}): ${description}`);
const own = (text) => new GenericRuleReasoner(parseRules(text, { prefixes: { e: 'http://e/' } }));

/** Data, the reasoners to try, and all that each must report. */
const CASES = {
  'a literal outside the range of a superproperty': [
    ':age rdfs:range xsd:int . :exactAge rdfs:subPropertyOf :age . :x :exactAge "old", 5.0, [] .',
    RDFS_UP,
    'error (dtRange): :x has the :age value "old", but the range of :age is xsd:int',
  ],
  'a resource where a literal belongs': [
    ':age a owl:DatatypeProperty ; rdfs:range xsd:int . :x :age :ten .',
    RDFS_UP,
    'error (dtRange): :x has the :age value :ten, but the range of :age is xsd:int',
  ],
  'an ill-formed literal': [
    ':p rdfs:subPropertyOf :q . :x :p "ten"^^xsd:int .',
    RDFS_UP,
    'warning (ill-formed literal): :x has the :p value "ten"^^xsd:int, which its datatype does not allow',
  ],
  'an ill-formed literal in a range': [
    ':p rdfs:range xsd:int . :x :p "ten"^^xsd:int .',
    RDFS_UP,
    'error (dtRange): :x has the :p value "ten"^^xsd:int, but the range of :p is xsd:int',
  ],
  'a literal outside allValuesFrom': [
    `:x a ${on(':p', 'allValuesFrom xsd:byte')} ; :p 1, 1.5 .`,
    OWL_SETS,
    'error (dtRange): :x has the :p value "1.5"^^xsd:decimal, but may only have values in xsd:byte',
  ],
  'a literal for an object property': [
    ':p a owl:ObjectProperty . :x :p "y" .',
    OWL_SETS,
    'warning (literal for object property): :x has the :p value "y", but :p is an object property',
  ],
  'same and different': [
    ':a owl:sameAs :b ; owl:differentFrom :b .',
    OWL_SETS,
    /^error \(conflict\): :[ab] and :[ab] are declared different, but are the same individual$/,
  ],
  'same and different among many names': [
    ':p a owl:FunctionalProperty . :x :p :a, :b, :c, :d . :d owl:differentFrom :c .',
    MINI_UP,
    'error (conflict): :c and :d are declared different, but are the same individual',
  ],
  'same in a list of different': [
    '[] a owl:AllDifferent ; owl:distinctMembers (:a :b :c :d) . :b owl:sameAs :d .',
    OWL_SETS,
    'error (conflict): :b and :d are listed as all different, but are the same individual',
  ],
  'a member of disjoint classes': [
    ':A owl:disjointWith :B . :C rdfs:subClassOf :A . :x a :B, :C .',
    OWL_SETS,
    'error (disjoint classes): :x is both :A and :B, which have no members in common',
  ],
  'a subclass of disjoint classes, and its subclasses': [
    ':A owl:disjointWith :B . :M owl:equivalentClass [ owl:intersectionOf (:A :B) ] . :D rdfs:subClassOf :M .',
    OWL_SETS,
    'warning (unsatisfiable class): :M can have no members: it is a subclass of both :A and :B, which are disjoint',
  ],
  'a class disjoint with its superclass': [
    ':A owl:disjointWith :B ; rdfs:subClassOf :B .',
    OWL_SETS,
    'warning (unsatisfiable class): :A can have no members: it is a subclass of both :A and :B, which are disjoint',
  ],
  'a value where none is allowed': [
    `:x a ${on(':p', 'maxCardinality 0')} ; :p :y . :R owl:equivalentClass ${on(':p', 'minCardinality 1')} .`,
    OWL_SETS,
    'error (forbidden value): :x has the :p value :y, but may have none',
  ],
  'too many literals': [
    `:x a ${on(':p', 'maxCardinality 2')} ; :p 1, 2, 3 . :y a ${on(':p', 'maxCardinality 2')} ; :p 1, 01, 1.0, 2 .`,
    OWL_SETS,
    'error (too many values): :x has the :p values 1, 2, 3, more than (:p max 2) allows',
  ],
  'two literals for a functional property': [
    ':p a owl:FunctionalProperty . :x :p "a", "b" . :y :p "a"^^:unknown, "b"^^:unknown .',
    OWL_SETS,
    'error (too many values): :x has the :p values "a", "b", but :p is functional',
  ],
  'bounds that no number meets': [
    `:x a ${on(':p', 'minCardinality 3')}, ${on(':p', 'maxCardinality 2')} .`,
    ['owl-mini', 'owl'],
    'error (cardinality conflict): :x is both (:p min 3) and (:p max 2), and no number of values fits both',
  ],
  'a class whose members need a value that cannot exist': [
    `:A owl:disjointWith :B . :C rdfs:subClassOf ${on(':p', 'someValuesFrom :A')}, ${on(':p', 'allValuesFrom :B')} .`,
    ['owl-mini', 'owl'],
    'warning (unsatisfiable class): :C can have no members: each needs a value of :p, and nothing can be that value',
  ],
  'a value that cannot exist': [
    `:A owl:disjointWith :B . :x a ${on(':p', 'someValuesFrom :A')}, ${on(':p', 'allValuesFrom :B')} .`,
    ['owl'],
    'error (disjoint classes): (the :p value that :x must have) is both :A and :B, which have no members in common',
  ],
  Nothing: [
    ':x a owl:Nothing .',
    OWL_SETS,
    'error (member of nothing): :x is a member of owl:Nothing, which has no members',
  ],
  complement: [
    ':x a :A, [ owl:complementOf :A ] .',
    RL,
    /^error \(disjoint classes\): :x is both (:A and \(not :A\)|\(not :A\) and :A), which have no members in common$/,
  ],
  'a list of disjoint classes': [
    '[] a owl:AllDisjointClasses ; owl:members (:A :B :C) . :x a :A, :C . :y a :B .',
    RL,
    'error (disjoint classes): :x is both :A and :C, which have no members in common',
  ],
  'a list of disjoint properties': [
    '[] a owl:AllDisjointProperties ; owl:members (:p :q :r) . :x :p :y ; :r :y ; :q :z .',
    RL,
    'error (disjoint properties): :x has :y as a value of both :p and :r, which are disjoint',
  ],
  irreflexive: [
    ':p a owl:IrreflexiveProperty . :x :p :x, :y .',
    RL,
    'error (irreflexive property): :x is its own :p value, but :p is irreflexive',
  ],
  asymmetric: [
    ':p a owl:AsymmetricProperty . :x :p :y . :y :p :x, :z .',
    RL,
    'error (asymmetric property): :x and :y are :p values of each other, but :p is asymmetric',
  ],
  'a negative assertion': [
    '[] owl:sourceIndividual :x ; owl:assertionProperty :p ; owl:targetValue 5 . :x :p 5, 6 .',
    RL,
    'error (denied value): :x has the :p value 5, which a negative assertion denies',
  ],
  'a qualified maximum of none': [
    `:x a ${on(':p', 'maxQualifiedCardinality 0 ; owl:onClass :C')} ; :p :y, :z . :y a :C .`,
    RL,
    'error (forbidden value): :x has the :p value :y, but may have none that is :C',
  ],
};

describe('one report for one problem', () => {
  it.each(Object.entries(CASES))('%s', (_, [data, names, expected]) => {
    const report = typeof expected === 'string' ? expected : expect.stringMatching(expected);
    for (const name of names) expect(said(bind(name, data)), name).toEqual([report]);
  });

  it('keeps separate problems of one culprit apart', () => {
    const inf = bind('owl-mini', ':p rdfs:range xsd:int . :q rdfs:range xsd:int . :x :p "a", "b" ; :q "a" .');
    expect(said(inf)).toHaveLength(3);
  });

  it('blames the resource in the data for a value that it must have', () => {
    const [report] = bind('owl', CASES['a value that cannot exist'][0]).validate().reports;
    expect([report.culprit, ...report.implicated].map(short)).toEqual([':x', ':A', ':B']);
  });

  it('implicates the other names of a culprit', () => {
    const [report] = bind('owl2-rl', ':A owl:disjointWith :B . :x a :A . :y a :B ; owl:sameAs :x .').validate().reports;
    expect([report.culprit, ...report.implicated].map(short)).toEqual([':x', ':A', ':B', ':y']);
  });
});

describe('validating', () => {
  it.each(RDFS_UP)('leaves no trace under %s, and follows updates', (name) => {
    const inf = bind(name, ':age rdfs:range xsd:int . :x :age "old" .');
    const before = [...inf].map(line).sort();
    expect(inf.validate()).toMatchObject({ isValid: false, isClean: false });
    expect([...inf].map(line).sort()).toEqual(before);
    inf.deleteAll(turtle(':x :age "old" .'));
    expect(inf.validate()).toMatchObject({ isValid: true, isClean: true, reports: [] });
  });

  it('finds names and constructs in a bound schema', () => {
    const schema = turtle(':d owl:differentFrom :c . :p a owl:FunctionalProperty . :C owl:hasKey (:p) .');
    const { reports, ignored } = bind(createReasoner('owl-mini').bindSchema(schema), ':x :p :a, :c, :d .').validate();
    expect(reports.map(({ culprit }) => short(culprit))).toEqual([':c']);
    expect(ignored.map(({ construct }) => short(construct))).toEqual(['owl:hasKey']);
  });
});

describe('validation rules of your own', () => {
  it('report through forward and backward rules, guarded or not', () => {
    const reasoner = own(`
      [(?v rb:validation on()) -> [(?x rb:violation error('age', 'Too young', ?n)) <- (?x e:age ?n) lessThan(?n, 0)]]
      [(?x e:age ?n) greaterThan(?n, 150) -> (?x rb:violation warning('age', '{0} is {1}, which is old {7}', ?n))]`);
    const inf = bind(reasoner, ':a :age -1 . :b :age 200 . :c :age 30 .');
    expect(said(inf)).toEqual(['error (age): Too young', 'warning (age): e:b is 200, which is old {7}']);
    const [{ culprit, implicated, violation }] = inf.validate().reports;
    expect([culprit.value, implicated[0].value, violation.predicate.value]).toEqual([
      'http://e/a',
      '-1',
      'urn:x-hp-jena:rubrik/violation',
    ]);
  });

  it('are valid but not clean with warnings alone', () => {
    const inf = bind(own("[(?x e:p ?y) -> (?x rb:violation warn('odd'))]"), ':a :p :b .');
    expect(inf.validate()).toMatchObject({
      isValid: true,
      isClean: false,
      reports: [{ kind: 'odd', description: 'odd' }],
    });
  });

  it('are not merged when they borrow the kind of a built-in check', () => {
    const inf = bind(own("[(?x e:p ?y) -> (?x rb:violation error('conflict', 'No', ?y))]"), ':a :p :b . :b :p :a .');
    expect(inf.validate().reports).toHaveLength(2);
  });
});

describe('ignored constructs', () => {
  const data =
    ':r owl:propertyChainAxiom (:p :q) . :p a owl:FunctionalProperty . :q a owl:FunctionalProperty . :D owl:withRestrictions () .';
  const ignored = (reasoner) =>
    bind(reasoner, data)
      .validate()
      .ignored.map(({ construct }) => short(construct));

  it('depend on the reasoner', () => {
    expect(ignored('owl-micro')).toEqual(['owl:FunctionalProperty', 'owl:propertyChainAxiom', 'owl:withRestrictions']);
    expect(ignored('owl')).toEqual(['owl:propertyChainAxiom', 'owl:withRestrictions']);
    expect(ignored('owl2-rl')).toEqual(['owl:withRestrictions']);
  });

  it('leave out what your own rules look at', () => {
    const reasoner = own('@include <OWLMini>. [(?p owl:propertyChainAxiom ?list) -> (?p rdf:type e:Chain)]');
    expect(ignored(reasoner)).toEqual(['owl:withRestrictions']);
  });

  it('name the reasoners that have the rule for them', () => {
    for (const { rule, handledBy } of CONSTRUCTS.filter(({ rule }) => rule)) {
      const having = REASONER_NAMES.filter((name) =>
        [...createReasoner(name).rules].some((found) => found.name === rule),
      );
      expect(having.sort()).toEqual([...handledBy].sort());
    }
  });
});

describe('the forms of a report', () => {
  const report = () => bind('owl-micro', ':A owl:disjointWith :B . :x a :A, :B . :A owl:hasKey (:p) .').validate();

  it('text', () => {
    expect(String(report()).split('\n')).toEqual([
      'error (disjoint classes): :x is both :A and :B, which have no members in common',
      '  culprit: :x',
      '  implicated: :A, :B',
      'note: this reasoner ignores owl:hasKey (1 use); handled by owl2-rl',
      'invalid: 1 error, 0 warnings',
    ]);
  });

  it('JSON', () => {
    expect(JSON.parse(JSON.stringify(report()))).toEqual({
      isValid: false,
      isClean: false,
      reports: [
        {
          severity: 'error',
          kind: 'disjoint classes',
          description: ':x is both :A and :B, which have no members in common',
          culprit: '<http://e/x>',
          implicated: ['<http://e/A>', '<http://e/B>'],
          violation: expect.stringMatching(/^\(<http:\/\/e\/x> <urn:x-hp-jena:rubrik\/violation> error\(/),
        },
      ],
      ignored: [{ construct: '<http://www.w3.org/2002/07/owl#hasKey>', uses: 1, handledBy: ['owl2-rl'] }],
    });
  });
});
