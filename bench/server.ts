/**
 * `ponens serve` under 50 readers and one writer, on loopback. Each write moves every member to another team, and every
 * read checks that it sees one whole state, inferences included, and none older than the last acknowledged write.
 * Arguments: the seconds to run (60), and the command's file if it is not dist/cli/main.js.
 */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PonensClient } from 'ponens/server';

const READERS = 50;
const MEMBERS = 40;
const TEAMS = 1000;
const BYSTANDERS = 20_000;
/** The last third of the run may use this much more memory than the middle one. */
const FLAT = 1.15;
const seconds = Number(process.argv[2] ?? 60);
const command = process.argv[3] ?? join(import.meta.dirname, '../dist/cli/main.js');

const HEAD = '@prefix ex: <http://example.org/> .\n';
const repeat = (count: number, line: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');
const folder = mkdtempSync(join(tmpdir(), 'ponens-'));
writeFileSync(join(folder, 'teams.rules'), `${HEAD}[(?m ex:in ?t) (?t ex:ledBy ?b) -> (?m ex:reportsTo ?b)]`);
writeFileSync(
  join(folder, 'teams.ttl'),
  [
    HEAD,
    repeat(TEAMS, (i) => `ex:team${i} ex:ledBy ex:boss${i} .`),
    repeat(MEMBERS, (i) => `ex:member${i} ex:in ex:team0 .`),
    repeat(BYSTANDERS, (i) => `ex:other${i} ex:knows ex:other${i + 1} .`),
  ].join('\n'),
);

const args = [command, 'serve', '--port', '0', '--writable', '--rules', 'teams.rules', 'teams.ttl'];
const server = spawn(process.execPath, args, { cwd: folder, stdio: ['ignore', 'inherit', 'pipe'] });
process.on('exit', () => {
  server.kill();
  rmSync(folder, { recursive: true });
});
const greeting = String(await once(server.stderr, 'data'));
const url = /^Serving (\S+)/.exec(greeting)?.[1] ?? assert.fail(greeting);
const client = new PonensClient(url);

async function selected(query: string): Promise<string[]> {
  const result = await client.query(query);
  assert(result.type === 'bindings');
  return result.solutions.map((solution) => solution.get('b')!.value);
}

/** Each gives the boss of every member. */
const READS = [
  () => selected('SELECT ?b { ?m ex:in ?t ; ex:reportsTo ?b . ?t ex:ledBy ?b }'),
  () => selected('SELECT ?b { ?m ex:in ?t OPTIONAL { ?m ex:reportsTo ?b } } ORDER BY ?m'),
  () => selected('SELECT ?b WHERE (?m ex:reportsTo ?b)'),
  async () => (await client.triples({ pattern: '(?m ex:reportsTo ?b)' })).map(({ object }) => object.value),
];
for (const read of READS) await read();

const end = performance.now() + seconds * 1000;
const latencies = { read: [] as number[], write: [] as number[], health: [] as number[] };
const faults = { failed: 0, torn: 0, stale: 0 };
const memory: number[] = [];
let acknowledged = 0;

async function loop(times: number[], request: () => Promise<unknown>, pause = 0): Promise<void> {
  while (performance.now() < end) {
    const start = performance.now();
    await request().catch((error) => faults.failed++ || console.error(error));
    times.push(performance.now() - start);
    if (pause > 0) await sleep(pause);
  }
}

async function read(kind: number): Promise<void> {
  const oldest = acknowledged;
  const bosses = await READS[kind]();
  if (bosses.length !== MEMBERS || new Set(bosses).size !== 1) return void faults.torn++;
  const writesSince = (Number(/\d+$/.exec(bosses[0])) - (oldest % TEAMS) + TEAMS) % TEAMS;
  if (oldest + writesSince > acknowledged + 1) faults.stale++;
}

async function write(): Promise<void> {
  const members = repeat(MEMBERS, (i) => `ex:member${i} ex:in ex:team${(acknowledged + 1) % TEAMS} .`);
  await client.update(`DELETE WHERE { ?m ex:in ?t } ; INSERT DATA { ${members} }`);
  acknowledged++;
}

async function health(): Promise<void> {
  assert.equal((await (await fetch(`${url}health`)).json()).status, 'ok');
}

const residentMegabytes = (): number => Number(execFileSync('ps', ['-o', 'rss=', '-p', `${server.pid}`])) / 1024;
const sampler = setInterval(() => memory.push(residentMegabytes()), (seconds * 1000) / 30);
await Promise.all([
  ...Array.from({ length: READERS }, (_, i) => loop(latencies.read, () => read(i % READS.length))),
  loop(latencies.write, write),
  loop(latencies.health, health, 100),
]);
clearInterval(sampler);

const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
console.log('| requests | count | a second | median, ms | 99th percentile, ms |\n|---|---|---|---|---|');
for (const [name, times] of Object.entries(latencies)) {
  const figures = [times.length, times.length / seconds, percentile(times, 0.5), percentile(times, 0.99)];
  console.log(`| ${name} | ${figures.map((figure) => figure.toFixed(0)).join(' | ')} |`);
}
const [, middle, last] = [0, 1, 2].map((third) =>
  percentile(memory.slice((third * memory.length) / 3, ((third + 1) * memory.length) / 3), 0.5),
);
console.log(`\n${faults.failed} failed requests, ${faults.torn} torn reads, ${faults.stale} stale reads.`);
console.log(
  `Resident memory: ${middle.toFixed(0)} MB in the middle third, ${last.toFixed(0)} MB in the last (${(last / middle).toFixed(2)}×).`,
);
process.exit(faults.failed + faults.torn + faults.stale === 0 && last < middle * FLAT ? 0 : 1);
