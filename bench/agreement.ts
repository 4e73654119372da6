/**
 * Whether the built-in reasoners give Jena's triples on real data: the RDFS ones exactly, the OWL ones every triple
 * between named terms. Takes several minutes. Arguments narrow it down: `npx tsx bench/agreement.ts owl-micro wine`.
 */
import type * as RDF from '@rdfjs/types';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createReasoner, type Graph, isomorphic, MemoryGraph } from 'ponens';
import { parseRdf, readGraph, writeRdf } from 'ponens/io';

const CAP_SECONDS = 100;
const REASONERS = ['transitive', 'rdfs-simple', 'rdfs', 'rdfs-full', 'owl-micro', 'owl-mini', 'owl'];
const DATA: Record<string, string[]> = {
  lubm1: ['lubm/univ-bench.owl', 'lubm/lubm1.nt.gz'],
  wine: ['wine/wine.owl', 'wine/food.owl'],
  pizza: ['pizza.owl'],
  'schema.org': ['schemaorg.ttl.gz'],
};

const shared = process.env.PONENS_SHARED ?? join(import.meta.dirname, '../../shared');
const oracle = join(shared, 'oracle/jena');
if (!existsSync(oracle)) {
  console.log(`Left out: the comparison with Jena's triples, since ${oracle} is missing.`);
  process.exit(0);
}

/** Jena's `rdfs` and `rdfs-full` lose these once the data has a class hierarchy. See docs/reasoners.md. */
const LOST_BY_JENA = await parseRdf(
  `@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
   rdf:List rdfs:subClassOf rdf:List . rdf:Statement rdfs:subClassOf rdf:Statement .
   rdfs:Literal rdfs:subClassOf rdfs:Literal . rdfs:Datatype rdfs:subClassOf rdfs:Resource .
   rdfs:ContainerMembershipProperty rdfs:subClassOf rdfs:Resource .`,
  { format: 'turtle' },
);

function chosen(names: string[]): string[] {
  const asked = names.filter((name) => process.argv.includes(name));
  return asked.length > 0 ? asked : names;
}

/** Jena holds that xsd:unsignedByte lies within xsd:byte, and so for the other sizes. See docs/reasoners.md. */
function isJenasMistake({ subject, predicate, object }: RDF.Quad): boolean {
  const signed = subject.value.replace(/#unsigned(\w+)$/, (_, size: string) => `#${size.toLowerCase()}`);
  return predicate.value.endsWith('#subClassOf') && signed !== subject.value && signed === object.value;
}

const namedOnlyIn = (graph: Graph, other: Graph): RDF.Quad[] =>
  [...graph].filter(
    (triple) => triple.subject.termType !== 'BlankNode' && triple.object.termType !== 'BlankNode' && !other.has(triple),
  );

console.log('| reasoner | data | triples in Jena | triples in Ponens | agreement |\n|---|---|---|---|---|');
for (const name of chosen(REASONERS)) {
  for (const data of chosen(Object.keys(DATA))) {
    const files = DATA[data].map((file) => join(shared, 'data', file));
    const ours = new MemoryGraph(createReasoner(name).bind(await readGraph(files)));
    const run = spawnSync(oracle, ['infer', '--reasoner', name, ...files], {
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
      timeout: CAP_SECONDS * 1000,
      killSignal: 'SIGKILL',
    });
    if (run.status !== 0) {
      const reason = run.signal
        ? `Jena did not finish in ${CAP_SECONDS} s`
        : `Jena failed: ${run.stderr.split('\n')[0]}`;
      console.log(`| ${name} | ${data} | | ${ours.size} | ${reason} |`);
      continue;
    }
    const theirs = new MemoryGraph(await parseRdf(run.stdout, { format: 'n-triples' }));
    const { size } = theirs;
    if (name === 'rdfs' || name === 'rdfs-full') theirs.addAll(LOST_BY_JENA);
    const missing = namedOnlyIn(theirs, ours).filter((triple) => !isJenasMistake(triple));
    const exact = !name.startsWith('owl');
    const agrees = exact ? isomorphic(ours, theirs) : missing.length === 0;
    const lost = theirs.size > size ? `, and ${theirs.size - size} that Jena loses` : '';
    const verdict = exact ? `the same triples${lost}` : 'every named triple';
    console.log(`| ${name} | ${data} | ${size} | ${ours.size} | ${agrees ? verdict : '**no**'} |`);
    if (agrees) continue;
    process.exitCode = 1;
    console.error(`Only in Jena:\n${await writeRdf(missing.slice(0, 20), { format: 'n-triples' })}`);
    if (exact)
      console.error(
        `Only in Ponens:\n${await writeRdf(namedOnlyIn(ours, theirs).slice(0, 20), { format: 'n-triples' })}`,
      );
  }
}
