import { expect, it } from 'vitest';
import { createReasoner, isomorphic, MemoryGraph } from '../../src/index.js';
import { parseRdf, readGraph } from '../../src/io/index.js';
import { describeWithJena, jena, shared } from '../support/environment.js';
import { line, turtle } from './support.js';

const DATA = {
  wine: ['wine/wine.owl', 'wine/food.owl'],
  pizza: ['pizza.owl'],
  'schema.org': ['schemaorg.ttl.gz'],
  'the LUBM ontology': ['lubm/univ-bench.owl'],
};

/** Jena gives these on an empty graph, and loses them once the data has a class hierarchy. */
const LOST_BY_JENA = turtle(`
  rdf:List rdfs:subClassOf rdf:List . rdf:Statement rdfs:subClassOf rdf:Statement . rdfs:Literal rdfs:subClassOf rdfs:Literal .
  rdfs:Datatype rdfs:subClassOf rdfs:Resource . rdfs:ContainerMembershipProperty rdfs:subClassOf rdfs:Resource .`);

async function both(name, data) {
  const files = DATA[data].map((file) => shared('data', file));
  const { status, stdout } = jena(['infer', '--reasoner', name, ...files]);
  expect(status).toBe(0);
  const theirs = new MemoryGraph(await parseRdf(stdout, { format: 'n-triples' }));
  return { theirs, ours: createReasoner(name).bind(await readGraph(files)) };
}

const isNamed = ({ subject, object }) => subject.termType !== 'BlankNode' && object.termType !== 'BlankNode';
const namedOnlyIn = (graph, other) =>
  [...graph]
    .filter((triple) => isNamed(triple) && !other.has(triple))
    .map(line)
    .sort();

// bench/agreement.ts compares every reasoner on every data set.
describeWithJena('beside Jena on real data', () => {
  it.each([
    ['transitive', 'schema.org'],
    ['rdfs-simple', 'pizza'],
    ['rdfs', 'wine'],
    ['rdfs-full', 'pizza'],
  ])('%s gives the same triples on %s', async (name, data) => {
    const { ours, theirs } = await both(name, data);
    if (name === 'rdfs' || name === 'rdfs-full') theirs.addAll(LOST_BY_JENA);
    expect(namedOnlyIn(theirs, ours)).toEqual([]);
    expect(namedOnlyIn(ours, theirs)).toEqual([]);
    expect(isomorphic(ours, theirs)).toBe(true);
  });

  it.each(['wine', 'pizza'])('owl-micro gives every triple between named terms on %s', async (data) => {
    const { ours, theirs } = await both('owl-micro', data);
    expect(namedOnlyIn(theirs, ours)).toEqual([]);
  });

  it("owl-mini leaves out only Jena's claims that an unsigned type fits the signed one of its size", async () => {
    const { ours, theirs } = await both('owl-mini', 'the LUBM ontology');
    expect(namedOnlyIn(theirs, ours)).toEqual([
      'xsd:unsignedByte rdfs:subClassOf xsd:byte',
      'xsd:unsignedInt rdfs:subClassOf xsd:int',
      'xsd:unsignedLong rdfs:subClassOf xsd:long',
      'xsd:unsignedShort rdfs:subClassOf xsd:short',
    ]);
  });
});
