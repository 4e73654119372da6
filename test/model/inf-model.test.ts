/** The examples of Jena's inference API, in this API. */
import { describe, expect, it } from 'vitest';
import { Delta, Difference, Intersection, MemoryGraph, MultiUnion, Union } from '../../src/graph/index.js';
import { InfModel, Model, OWL, RDF, RDFList, RDFS, Seq, XSD } from '../../src/model/index.js';
import { DIRECT } from '../../src/reasoner/direct.js';
import { createReasoner } from '../../src/reasoner/registry.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { EX, ex, lines, record, rolledBack, t, thrownBy } from '../support/triples.js';

const turtle = (text) =>
  new Model().parse(`@prefix : <${EX}> . @prefix rdfs: <${RDFS.NS}> . @prefix owl: <${OWL.NS}> . ${text}`);
const rdfs = (data) => new InfModel(createReasoner('rdfs').bind(data.graph));
const names = (nodes) => Array.from(nodes, (node) => node.localName).sort();
const transitive = (options?) =>
  new GenericRuleReasoner(`@prefix eg: <${EX}>.\n[rule1: (?a eg:p ?b) (?b eg:p ?c) -> (?a eg:p ?c)]`, options);

it('shows an entailed property, and follows writes to either model', () => {
  const data = new Model();
  const [p, q] = [data.createProperty(EX, 'p'), data.createProperty(EX, 'q')];
  data.add(p, RDFS.subPropertyOf, q).createResource(`${EX}a`).addProperty(p, 'foo');
  const inf = rdfs(data);
  const a = inf.getResource(`${EX}a`);
  expect([a.getProperty(q).getString(), inf.isInferred(a.getProperty(q)), inf.isAsserted(a.getProperty(q))]).toEqual([
    'foo',
    true,
    false,
  ]);
  a.setProperty(p, 'bar');
  expect([a.getProperty(q).getString(), data.contains(a, p, 'bar')]).toEqual(['bar', true]);
  data.removeAll(p);
  expect(a.hasProperty(q)).toBe(false);
});

it('writes to the data and not to a bound schema', async () => {
  const [schema, data] = [await turtle(':A rdfs:subClassOf :B .'), new Model()];
  const inf = new InfModel(createReasoner('rdfs').bindSchema(schema.graph).bind(data.graph));
  expect([inf.createResource(ex('x'), ex('A')).hasType(ex('B')), schema.size, data.size]).toEqual([true, 1, 1]);
});

it.each([
  ['25.5', false],
  ['25.0', true],
])('validates the decimal %s against the range xsd:integer', async (value, isValid) => {
  const data = await turtle(`:bar rdfs:range <${XSD.integer.value}> . :foo :bar ${value} .`);
  expect(rdfs(data).validate().isValid).toBe(isValid);
});

it('lists with posits, and forgets them', async () => {
  const inf = rdfs(await turtle(':x a :A . :y a :B . :z a :C .'));
  const posits = await turtle(':A rdfs:subClassOf :Either . :B rdfs:subClassOf :Either .');
  const found = [...inf.listStatementsWithPosits(null, RDF.type, ex('Either'), posits)];
  expect([names(found.map(({ subject }) => subject)), inf.containsResource(ex('Either'))]).toEqual([['x', 'y'], false]);
});

it('tells direct relations from indirect ones', async () => {
  const inf = rdfs(await turtle(':A rdfs:subClassOf :B, :C . :B rdfs:subClassOf :C .'));
  expect(names(inf.listObjects(ex('A'), RDFS.subClassOf))).toEqual(expect.arrayContaining(['B', 'C']));
  expect(names(inf.listObjects(ex('A'), DIRECT.subClassOf)).filter((name) => name !== 'A')).toEqual(['B']);
});

it('gives the derivations of a statement', () => {
  const data = new MemoryGraph(['AB', 'BC', 'CD'].map(([from, to]) => t(from, 'p', to)));
  const inf = new InfModel(transitive().bind(data));
  const [statement] = inf.listStatements(ex('A'), ex('p'), ex('D'));
  expect([...inf.getDerivation(statement)].map(({ rule }) => rule.name)).toContain('rule1');
});

it('keeps raw data and deductions apart', async () => {
  const data = await turtle(':A :p :B . :B :p :C . :C :p :D .');
  const inf = new InfModel(transitive({ mode: 'forward' }).bind(data.graph)).prepare();
  expect([inf.rawModel.graph === data.graph, inf.reasoner.rules.size]).toEqual([true, 1]);
  expect(lines(inf.deductionsModel)).toEqual(['(:A :p :C)', '(:A :p :D)', '(:B :p :D)']);
  expect(inf.rebind().reset().size).toBe(6);
});

it('reads lists and containers as asserted, although owl:sameAs gives their members other names', async () => {
  const data = await turtle(
    `:owner :list (:a :b) . :seq a <${RDF.Seq.value}>; <${RDF.NS}_1> :a . :a owl:sameAs :alias .`,
  );
  const inf = new InfModel(new GenericRuleReasoner('[(?a owl:sameAs ?b) (?s ?p ?a) -> (?s ?p ?b)]').bind(data.graph));
  const [list, seq] = [
    inf.getResource(ex('owner')).getProperty(ex('list')).object.as(RDFList),
    inf.getResource(ex('seq')).as(Seq),
  ];
  expect([names(list), names(seq), inf.contains(list, RDF.first, ex('alias'))]).toEqual([['a', 'b'], ['a'], true]);
  expect(thrownBy(() => seq.remove(ex('alias'))).code).toBe('not-removable');
  expect([names(list.set(0, ex('c'))), names(seq.insert(1, ex('c')))]).toEqual([
    ['b', 'c'],
    ['a', 'c'],
  ]);
  expect(names(data.listSubjects(null, ex('alias')))).toEqual(['a']);
});

describe('a reasoner bound to an operator', () => {
  const [ab, bc, cd] = [t('a', 'p', 'b'), t('b', 'p', 'c'), t('c', 'p', 'd')];

  it.each([
    ['Union', (left, right) => new Union(left, right)],
    ['MultiUnion', (left, right) => new MultiUnion(left, [right])],
    ['Intersection', (left, right) => new Intersection(left, right)],
    ['Difference', (left, right) => new Difference(left, right)],
    ['Delta', (left) => new Delta(left)],
  ])('follows a %s through writes on any side, and through rollbacks', (_, combine) => {
    const [left, right] = [new MemoryGraph([ab]), new MemoryGraph([ab, cd])];
    const data = combine(left, right);
    const inf = transitive().bind(data);
    const heard = new MemoryGraph(inf);
    inf.subscribe(({ added, deleted }) => heard.deleteAll(deleted).addAll(added));
    const steps = [
      () => left.add(bc),
      () => right.add(bc).delete(ab),
      () => inf.add(cd).add(ab),
      () => rolledBack(inf, () => inf.delete(ab).delete(cd).size),
      () => rolledBack(left, () => left.delete(ab) && inf.size),
      () => right.deleteAll(right),
      () => inf.delete(bc),
    ];
    for (const step of steps) {
      step();
      const fresh = lines(transitive().bind(new MemoryGraph(data)));
      expect([lines(inf), lines(heard)]).toEqual([fresh, fresh]);
    }
  });

  it('follows graphs into and out of a MultiUnion', () => {
    const [union, imported] = [new MultiUnion(new MemoryGraph([ab])), new MemoryGraph([bc])];
    const inf = transitive().bind(union);
    expect([inf.size, union.addGraph(imported) && inf.size, union.removeGraph(imported) && inf.size]).toEqual([
      1, 3, 1,
    ]);
  });

  it('is itself an operand: less its data, it is the inferences', () => {
    const data = new MemoryGraph([ab]);
    const changes = record(new Difference(transitive().bind(data), data));
    data.add(bc).add(t('a', 'p', 'c'));
    expect(changes).toEqual([
      { added: ['(:a :p :c)'], deleted: [] },
      { added: [], deleted: ['(:a :p :c)'] },
    ]);
  });

  it('can be stacked on another', async () => {
    const data = await turtle(':q rdfs:subPropertyOf :p . :a :q :b . :b :q :c .');
    expect(new Model(transitive().bind(rdfs(data).graph)).contains(ex('a'), ex('p'), ex('c'))).toBe(true);
  });
});
