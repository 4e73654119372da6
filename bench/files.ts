/** The command as a whole process: its start-up beside Node's, and LUBM from file to file beside Jena. Needs a build. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { gunzipSync } from 'node:zlib';

const root = join(import.meta.dirname, '..');
const shared = process.env.PONENS_SHARED ?? join(root, '..', 'shared');
const command =
  process.env.PONENS_COMMAND ?? join(root, JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8')).bin.ponens);
const universities = process.argv[2] ?? '10';

const folder = fs.mkdtempSync(join(tmpdir(), 'ponens-bench-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true }));

function saved(name: string, content: string | Buffer): string {
  fs.writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Extra certificates double the start-up of Node, which would flatter the ratio. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Milliseconds from start to exit, with standard output going to a file. */
function timed(program: string, args: string[], output: string): number {
  const descriptor = fs.openSync(join(folder, output), 'w');
  const start = performance.now();
  const { status } = spawnSync(program, args, { env, stdio: ['ignore', descriptor, 'inherit'] });
  const elapsed = performance.now() - start;
  fs.closeSync(descriptor);
  assert.equal(status, 0, `${program} ${args.join(' ')} failed`);
  return elapsed;
}

/** The number of lines and a digest of them that ignores their order and blank node labels. */
async function fingerprint(output: string): Promise<[number, number]> {
  let [count, sum] = [0, 0];
  for await (const line of createInterface(fs.createReadStream(join(folder, output)))) {
    count++;
    sum = (sum + createHash('md5').update(line.replace(/_:\S+/g, '_:')).digest().readUIntLE(0, 6)) % 2 ** 48;
  }
  return [count, sum];
}

const row = (job: string, ours: number, peer: string, theirs: number, ratio: string): void =>
  console.log(`| ${job} | ${ours.toFixed(0)} | ${peer} | ${theirs.toFixed(0)} | ${ratio} |`);

const rules = join(import.meta.dirname, 'rules', 'six.rules');
console.log('| whole process | Ponens (ms) | peer | peer (ms) | ratio |\n|---|--:|---|--:|---|');

const classes = Array.from({ length: 7 }, (_, n) => `:C${n} rdfs:subClassOf :C${n + 1} .`);
const prefixes = ['PREFIX : <http://example.org/>', 'PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>'];
const small = saved('small.ttl', [...prefixes, ...classes, ':x a :C0 .'].join('\n'));
const START_UPS = {
  'six rules': ['--rules', rules],
  rdfs: ['--reasoner', 'rdfs'],
  'owl2-rl': ['--reasoner', 'owl2-rl'],
};
for (const [name, flags] of Object.entries(START_UPS)) {
  const args = [command, 'infer', ...flags, small];
  let [ours, bare] = [Infinity, Infinity];
  for (let round = 0; round < 20; round++) {
    ours = Math.min(ours, timed(process.execPath, args, 'ours.nt'));
    bare = Math.min(bare, timed(process.execPath, ['-e', '0'], 'bare.txt'));
  }
  assert.match(fs.readFileSync(join(folder, 'ours.nt'), 'utf8'), /\/x> \S+#type> \S+\/C7>/);
  row(`ten lines of Turtle, ${name}`, ours, '`node -e 0`', bare, `${(ours / bare).toFixed(1)}× as long`);
}

const zipped = join(shared, 'data', 'lubm', `lubm${universities}.nt.gz`);
if (fs.existsSync(zipped)) {
  const args = [
    'infer',
    '--rules',
    rules,
    join(shared, 'data', 'lubm', 'univ-bench.owl'),
    saved('lubm.nt', gunzipSync(fs.readFileSync(zipped))),
  ];
  const best = Math.min(...[1, 2, 3].map(() => timed(process.execPath, [command, ...args], 'ours.nt')));
  const jena = Math.min(
    ...['forwardRETE', 'hybrid'].map((mode) =>
      timed(join(shared, 'oracle', 'jena'), [...args, '--mode', mode], 'jena.nt'),
    ),
  );
  assert.deepEqual(await fingerprint('ours.nt'), await fingerprint('jena.nt'), 'the answers differ');
  row(`LUBM(${universities}), six rules, file to file`, best, 'Jena', jena, `${(jena / best).toFixed(1)}× as fast`);
} else {
  console.log(`\nLeft out: LUBM from file to file, since ${zipped} is missing.`);
}
