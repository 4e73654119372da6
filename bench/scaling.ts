/**
 * Ponens against itself: how cost follows the size of the data, of a change and of a question.
 * Run it with `--expose-gc`, on Node's default heap. Arguments pick sections: size, updates, goals, schema.
 */
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { createReasoner, GenericRuleReasoner, type Graph, namedNode } from 'ponens';
import { readGraph } from 'ponens/io';
import { BRICK, lubm, REACH, rulesFile, shared } from './reasoning/jobs.js';
import { figure, markdownTable, readAll, timed, usedMemory } from './reasoning/measure.js';
import { chain, EG, randomNumbers } from './reasoning/workloads.js';

const six = new GenericRuleReasoner(rulesFile('six'), { mode: 'forward' });
const paths = (files: readonly string[]): string[] => files.map((file) => join(shared, 'data', file));
const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const percent = (part: number, whole: number): string => `${figure((100 * part) / whole)}%`;

function bestOf(runs: number, work: () => unknown): number {
  return Math.min(...Array.from({ length: runs }, () => timed(work).ms));
}

/** LUBM(10) so many times over, each copy with universities of its own. */
async function copiesOfLubm(count: number): Promise<Graph> {
  const [schema, data] = paths(lubm(10));
  const lines = gunzipSync(readFileSync(data)).toString('latin1');
  async function* copies(): AsyncGenerator<Uint8Array> {
    for (let copy = 0; copy < count; copy++)
      yield Buffer.from(lines.replaceAll(/(?<=University\d+)\.edu/g, `.ed${copy}`), 'latin1');
  }
  return readGraph([schema, copies()]);
}

async function size(): Promise<string[][]> {
  const measure = async (name: string, runs: number, load: () => Promise<Graph>): Promise<string[]> => {
    const before = await usedMemory();
    const data = await load();
    const ms = bestOf(runs, () => readAll(six.bind(data)));
    const inf = six.bind(data).prepare();
    const bytes = (await usedMemory()) - before;
    return [name, figure(inf.size), figure(ms), figure((ms * 1e6) / inf.size), figure(bytes / inf.size)];
  };
  return [
    ['six rules', 'triples', 'ms', 'ns a triple', 'bytes a triple'],
    await measure('LUBM(1)', 15, () => readGraph(paths(lubm(1)))),
    await measure('LUBM(10)', 4, () => readGraph(paths(lubm(10)))),
    await measure('ten copies of LUBM(10)', 2, () => copiesOfLubm(10)),
  ];
}

async function updates(): Promise<string[][]> {
  const data = await readGraph(paths(lubm(10)));
  const instances = [...data].filter(({ subject }) => subject.value.includes('.University'));
  const random = randomNumbers();
  const rows = [['LUBM(10), 100 random triples', 'full run (ms)', 'first delete', 'later deletes', 'adds']];
  for (const [name, reasoner] of [
    ['six rules', six],
    ['owl2-rl', createReasoner('owl2-rl')],
  ] as const) {
    const whole = bestOf(2, () => readAll(reasoner.bind(data)));
    const inf = reasoner.bind(data).prepare();
    const count = inf.size;
    const [deletes, adds]: number[][] = [[], []];
    for (let round = 0; round < 11; round++) {
      const some = Array.from({ length: 100 }, () => instances[random(instances.length)]);
      deletes.push(timed(() => inf.deleteAll(some).prepare()).ms);
      if (round === 0) assert.equal(inf.size, reasoner.bind(data).size);
      adds.push(timed(() => inf.addAll(some).prepare()).ms);
    }
    assert.equal(inf.size, count);
    rows.push([
      name,
      figure(whole),
      ...[deletes[0], median(deletes.slice(1)), median(adds)].map((ms) => percent(ms, whole)),
    ]);
  }
  return rows;
}

async function goals(): Promise<string[][]> {
  const reasoner = new GenericRuleReasoner(REACH, { mode: 'backward' });
  const rows = [['backward query along a chain', 'first query, with bind (ms)', 'later queries (ms)']];
  for (const [length, reached] of [
    [10_000, 1000],
    [1_000_000, 1000],
    [1_000_000, 1_000_000],
  ]) {
    const inf = reasoner.bind(await readGraph([bytesOf(chain(length, 'edge'))], { format: 'n-triples' }));
    const ask = (): void =>
      assert.equal(
        readAll(inf.reset().find(namedNode(`${EG}n${length - reached}`), namedNode(`${EG}reaches`))),
        reached,
      );
    rows.push([
      `reaching ${figure(reached)} of ${figure(length)} nodes`,
      figure(timed(ask).ms),
      figure(bestOf(reached > 1000 ? 2 : 20, ask)),
    ]);
  }
  return rows;
}

async function schema(): Promise<string[][]> {
  const [brick, building] = await Promise.all(paths(BRICK).map((path) => readGraph(path)));
  const small = [...building].slice(0, 100);
  const rows = [['Brick and 100 triples', 'unbound (ms)', 'bound (ms)', 'share', 'growth over 10,000 binds (MB)']];
  for (const [name, reasoner] of [
    ['six rules', six],
    ['owl2-rl', createReasoner('owl2-rl')],
  ] as const) {
    const together = brick.match().addAll(small);
    const bound = reasoner.bindSchema(brick);
    assert.equal(bound.bind(small).size, reasoner.bind(together).size);
    const whole = bestOf(8, () => reasoner.bind(together).prepare());
    const layer = bestOf(500, () => bound.bind(small).prepare());
    const before = await usedMemory();
    for (let count = 0; count < 10_000; count++) bound.bind(small).prepare();
    const growth = (await usedMemory()) - before;
    rows.push([name, figure(whole), figure(layer), percent(layer, whole), (growth / 1e6).toFixed(1)]);
  }
  return rows;
}

const asked = process.argv.slice(2);
for (const [name, section] of Object.entries({ size, updates, goals, schema })) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  if (name !== 'goals' && !existsSync(join(shared, 'data')))
    console.log(`Left out: ${name}, whose data is in the shared folder.`);
  else console.log(`${markdownTable(await section())}\n`);
}
