import { expect, it } from 'vitest';
import { createReasoner, namedNode, triple } from '../../src/index.js';
import { readGraph } from '../../src/io/index.js';
import { formatTerm } from '../../src/terms/format.js';
import { RDF_NS } from '../../src/terms/namespaces.js';
import { describeWithShared, shared } from '../support/environment.js';
import { PREFIXES } from './support.js';

const TYPE = namedNode(`${RDF_NS}type`);
const eg = (name) => namedNode(`urn:x-hp:eg/${name}`);
const short = (term) =>
  term.termType === 'BlankNode' ? '[]' : formatTerm(term, [...PREFIXES, ['eg', 'urn:x-hp:eg/']]);
const about = (inf, subject, predicate = null) =>
  [...inf.find(subject, predicate, null)].map((found) => `${short(found.predicate)} ${short(found.object)}`).sort();

async function demo(name, prefix) {
  const [schema, data] = await Promise.all(
    ['Schema', 'Data'].map((part) => readGraph(shared('data', 'demo', `${prefix}Demo${part}.rdf`))),
  );
  return createReasoner(name).bindSchema(schema).bind(data);
}

describeWithShared("the examples in Jena's manual", () => {
  it('RDFS', async () => {
    const inf = await demo('rdfs', 'rdfs');
    expect(about(inf, eg('colin'), TYPE)).toEqual([
      'rdf:type eg:Person',
      'rdf:type eg:Teenager',
      'rdf:type rdfs:Resource',
    ]);
    expect(about(inf, eg('Person'), TYPE)).toEqual(['rdf:type rdfs:Class', 'rdf:type rdfs:Resource']);
    const { isValid, reports } = inf.validate();
    expect(isValid).toBe(false);
    expect(reports.map(({ kind, culprit, implicated }) => [kind, short(culprit), ...implicated.map(short)])).toEqual([
      ['dtRange', 'eg:colin', 'eg:age', '"13"', 'xsd:integer'],
    ]);
  });

  it.each(['owl', 'owl-mini'])('OWL under %s', async (name) => {
    const inf = await demo(name, 'owl');
    expect(about(inf, eg('nForce'))).toEqual([
      'eg:hasComponent eg:gamingGraphics',
      'eg:hasGraphics eg:gamingGraphics',
      'owl:sameAs eg:nForce',
      'owl:sameAs eg:unknownMB',
      'rdf:type []',
      'rdf:type eg:MotherBoard',
      'rdf:type owl:Thing',
      'rdf:type rdfs:Resource',
    ]);
    expect(inf.has(triple(eg('whiteBoxZX'), TYPE, eg('GamingComputer')))).toBe(true);
    const { reports } = inf.validate();
    expect(reports.map(({ kind, culprit, implicated }) => [kind, short(culprit), ...implicated.map(short)])).toEqual([
      ['conflict', 'eg:nForce2', 'eg:bigNameSpecialMB'],
    ]);
  });
});

describeWithShared('LUBM(1)', () => {
  it.each(['owl2-rl', 'owl-micro'])('has 7,790 students and 15 chairs under %s', async (name) => {
    const data = await readGraph(['univ-bench.owl', 'lubm1.nt.gz'].map((file) => shared('data', 'lubm', file)));
    const inf = createReasoner(name).bind(data);
    const [{ subject: student }] = [...data.find()].filter(({ subject }) => subject.value.endsWith('#Student'));
    expect(inf.count(null, TYPE, student)).toBe(7790);
    expect(inf.count(null, TYPE, namedNode(student.value.replace('Student', 'Chair')))).toBe(15);
  });
});
