/**
 * LUBM's 14 queries, from text to solutions, against Comunica over an N3.js store that holds the same closure.
 * The N3.js store needs `--max-old-space-size=16000`. `npx tsx bench/query.ts 1` takes LUBM(1) in place of LUBM(10).
 */
import { QueryEngine } from '@comunica/query-sparql-rdfjs-lite';
import type * as RDF from '@rdfjs/types';
import { Store } from 'n3';
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createReasoner } from 'ponens';
import { readGraph, readText } from 'ponens/io';
import { querySparql } from 'ponens/query';

type Solutions = ReadonlyArray<{ get(name: string): RDF.Term | undefined }>;

/** Each side repeats a query for so many milliseconds, and at least once, and its median counts. */
const PATIENCE = 1500;
const size = process.argv[2] ?? '10';
const folder = join(process.env.PONENS_SHARED ?? join(import.meta.dirname, '../../shared'), 'data/lubm');
if (!existsSync(folder)) {
  console.log(`Left out: the LUBM queries, since ${folder} is missing.`);
  process.exit(0);
}

const data = await readGraph([join(folder, 'univ-bench.owl'), join(folder, `lubm${size}.nt.gz`)]);
const inf = createReasoner('owl2-rl').bind(data).prepare();
const store = new Store();
for (const triple of inf) store.addQuad(triple);
const engine = new QueryEngine();

async function ours(text: string): Promise<Solutions> {
  const result = await querySparql(inf, text);
  assert(result.type === 'bindings');
  return result.solutions;
}

async function theirs(text: string): Promise<Solutions> {
  return (await engine.queryBindings(text, { sources: [store] })).toArray();
}

/** The first run gives the answer. It builds indexes and warms the compiler, so it is not timed. */
async function measure(run: typeof ours, text: string): Promise<{ answer: string[]; time: number }> {
  const names = /SELECT([^]*?)WHERE/.exec(text)![1].match(/\w+/g)!;
  const answer = (await run(text)).map((solution) => names.map((name) => solution.get(name)!.value).join(' ')).sort();
  const times: number[] = [];
  for (const end = performance.now() + PATIENCE; times.length === 0 || performance.now() < end;) {
    const start = performance.now();
    await run(text);
    times.push(performance.now() - start);
  }
  return { answer, time: times.sort((a, b) => a - b)[(times.length - 1) >> 1] };
}

const mean = (ratios: number[]): number =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
const times = (ratio: number): string => `${ratio.toFixed(1)}×`;
const ratios: number[] = [];
const filteredRatios: number[] = [];
const totals = { ours: 0, theirs: 0, filtered: 0 };

console.log(
  `LUBM(${size}) under owl2-rl, ${store.size} triples. A query with a filter runs in Comunica, with its patterns pushed down.\n`,
);
console.log(
  '| query | answers | Ponens, ms | Comunica and N3.js, ms | ratio | ratio if Ponens also filters |\n|---|---|---|---|---|---|',
);
for (let number = 1; number <= 14; number++) {
  const text = await readText(join(folder, `queries/q${number}.rq`));
  const plain = await measure(ours, text);
  const filtered = await measure(ours, text.replace(/\}\s*$/, ' FILTER BOUND(?X) }'));
  const peer = await measure(theirs, text);
  assert.deepEqual(plain.answer, peer.answer, `query ${number}`);
  assert.deepEqual(filtered.answer, peer.answer, `query ${number} with a filter`);
  ratios.push(peer.time / plain.time);
  filteredRatios.push(peer.time / filtered.time);
  totals.ours += plain.time;
  totals.filtered += filtered.time;
  totals.theirs += peer.time;
  const cells = [
    number,
    peer.answer.length,
    plain.time.toFixed(2),
    peer.time.toFixed(1),
    times(ratios.at(-1)!),
    times(filteredRatios.at(-1)!),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
const sums = [
  totals.ours.toFixed(0),
  totals.theirs.toFixed(0),
  times(totals.theirs / totals.ours),
  times(totals.theirs / totals.filtered),
];
console.log(`| all 14 | | ${sums.join(' | ')} |`);
console.log(`| geometric mean | | | | ${times(mean(ratios))} | ${times(mean(filteredRatios))} |`);
