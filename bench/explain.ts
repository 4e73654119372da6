/**
 * What explanations cost, as ratios of time to a plain closure under owl2-rl: the instruments on LUBM(1), and one
 * `explain` or `whyNot` on LUBM(10). `npx tsx bench/explain.ts 1` takes LUBM(1) for both.
 */
import type * as RDF from '@rdfjs/types';
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  createReasoner,
  explain,
  GenericRuleReasoner,
  type Graph,
  type InfGraph,
  parseRules,
  type ReasonerOptions,
  triple,
  whyNot,
} from 'ponens';
import { readGraph } from 'ponens/io';

const ROUNDS = 15;
const SAMPLES = 200;
const size = process.argv[2] ?? '10';
const folder = join(process.env.PONENS_SHARED ?? join(import.meta.dirname, '../../shared'), 'data/lubm');
if (!existsSync(folder)) {
  console.log(`Left out: the cost of explanations, since ${folder} is missing.`);
  process.exit(0);
}

const lubm = (universities: string): Promise<Graph> =>
  readGraph([join(folder, 'univ-bench.owl'), join(folder, `lubm${universities}.nt.gz`)]);
const quantile = (values: number[], share: number): number =>
  [...values].sort((a, b) => a - b)[Math.floor((values.length - 1) * share)];

function timed<T>(work: () => T): [T, number] {
  const start = performance.now();
  return [work(), performance.now() - start];
}

function shuffled<T>(items: T[]): T[] {
  return items
    .map((item) => ({ item, key: Math.random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** Sides take turns in a random order, so that load and garbage fall on all alike. The first round only warms up. */
function compareInstruments(data: Graph): void {
  const { rules } = createReasoner('owl2-rl');
  // A rule that removes makes the log keep every match, even if that rule never fires.
  const removing = rules.concat(parseRules('[(?x eg:expired ?y) -> remove(0)]'));
  const side = (options: ReasonerOptions, own = rules): GenericRuleReasoner => new GenericRuleReasoner(own, options);
  const sides: [string, GenericRuleReasoner, baseline: number][] = [
    ['nothing', side({}), 0],
    ['nothing, with a rule that removes', side({}, removing), 1],
    ['all switched off, with an `onTrace`', side({ derivationLogging: false, profiling: false, onTrace() {} }), 0],
    ['`derivationLogging`', side({ derivationLogging: true }), 0],
    ['`derivationLogging`, with a rule that removes', side({ derivationLogging: true }, removing), 1],
    ['`profiling`', side({ profiling: true }), 0],
  ];
  const times = sides.map((): number[] => []);
  const sizes = new Set<number>();
  for (let round = 0; round <= ROUNDS; round++) {
    for (const at of shuffled([...sides.keys()])) {
      const [inf, time] = timed(() => sides[at][1].bind(data).prepare());
      if (round === 0) sizes.add(inf.size);
      else times[at].push(time);
    }
  }
  assert.equal(sizes.size, 1, 'the closures differ');
  console.log('| LUBM(1) with | time against none |\n| --- | ---: |');
  sides.forEach(([name, , baseline], at) => {
    const ratio = quantile(times[at], 0.5) / quantile(times[baseline], 0.5);
    if (at !== baseline) console.log(`| ${name} | ${ratio.toFixed(2)}× |`);
  });
}

/** Inferred triples, spread evenly over the closure. */
function sample(inf: InfGraph): RDF.Quad[] {
  const inferred = [...inf.deductionsGraph];
  return Array.from({ length: SAMPLES }, (_, at) => inferred[Math.floor(((at + 0.5) * inferred.length) / SAMPLES)]);
}

function compareQuestions(data: Graph): void {
  const [inf, closure] = timed(() => createReasoner('owl2-rl').bind(data).prepare());
  const present = sample(inf);
  const proving = present.map((asked) => {
    const [proof, time] = timed(() => explain(inf, asked)!);
    assert(proof.triple.equals(asked) && proof.kind !== 'asserted');
    for (const step of proof.steps()) assert(step.kind === 'asserted' ? data.has(step.triple) : step.kind === 'rule');
    return time;
  });
  const absent = present
    .map(({ subject }, at) => {
      const { predicate, object } = present[(at * 7 + 3) % SAMPLES];
      return triple(subject, predicate, object);
    })
    .filter((asked) => !inf.has(asked));
  const blaming = absent.slice(0, SAMPLES / 4).map((asked) => {
    const [answer, time] = timed(() => whyNot(inf, asked));
    assert(!answer.holds);
    return time;
  });

  console.log(`\n| share of the closure's time on LUBM(${size}) | first | median | 95th percentile | slowest |`);
  console.log('| --- | ---: | ---: | ---: | ---: |');
  for (const [name, times] of Object.entries({ explain: proving, whyNot: blaming })) {
    const cells = [times[0], ...[0.5, 0.95, 1].map((share) => quantile(times, share))];
    console.log(`| \`${name}\` | ${cells.map((time) => `${((100 * time) / closure).toFixed(3)}%`).join(' | ')} |`);
  }
}

const small = await lubm('1');
compareInstruments(small);
compareQuestions(size === '1' ? small : await lubm(size));
