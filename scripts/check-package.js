// Installs the package into empty folders, from its tarball and from its git URL, and uses it there as an application would.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** A guard against growth. The aim is 100,000; docs/benchmarks.md says what the rest is. */
const MAX_CORE_BYTES = 147_000;
const root = join(import.meta.dirname, '..');
const { exports, peerDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = Object.keys(exports)
  .filter((entry) => exports[entry].types)
  .map((entry) => join('ponens', entry));
const scratch = mkdtempSync(join(tmpdir(), 'ponens-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

const tool = (name) => join(root, 'node_modules', '.bin', name);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const show = (command, ...args) => execFileSync(command, args, { cwd: root, stdio: 'inherit' });

const PROGRAM = `
import { GenericRuleReasoner, namedNode, triple } from 'ponens';
const eg = (name: string) => namedNode('urn:x-hp:eg/' + name);
const reasoner = new GenericRuleReasoner('@include <RDFS>. [(?a eg:p ?b) -> (?b eg:q ?a)]');
console.log(reasoner.bind([triple(eg('a'), eg('p'), eg('b'))]).count(null, eg('q'), null));
`;

function checkEntries(folder) {
  const imports = entries.map(
    (entry, index) =>
      `import * as entry${index} from '${entry}';\nif (Object.keys(entry${index}).length === 0) throw new Error('${entry}');`,
  );
  writeFileSync(join(folder, 'main.mts'), imports.join('\n') + PROGRAM);
  const typeRoots = join(root, 'node_modules', '@types');
  show(
    tool('tsc'),
    '--ignoreConfig',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    '--types',
    'node',
    '--typeRoots',
    typeRoots,
    join(folder, 'main.mts'),
  );
  assert.equal(run(folder, process.execPath, 'main.mjs'), '1\n');
}

function checkCommand(folder, ponens) {
  writeFileSync(
    join(folder, 'data.ttl'),
    '@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . <urn:a> a <urn:B> . <urn:B> rdfs:subClassOf <urn:C> .',
  );
  for (const reasoner of [
    ['--reasoner', 'owl2-rl'],
    ['--rules', 'node_modules/ponens/rulesets/rdfs.rules'],
  ]) {
    assert.equal(
      run(folder, ponens, 'infer', ...reasoner, 'data.ttl', '--match', '(?x rdf:type <urn:C>)', '--count'),
      '1\n',
    );
  }
  const { status, stderr } = spawnSync(ponens, ['sql', 'load', '--db', 'data.db', 'data.ttl'], {
    cwd: folder,
    encoding: 'utf8',
  });
  assert.equal(status, 2);
  assert.match(stderr, /npm install better-sqlite3/);
}

async function checkPlayground(folder, ponens) {
  const server = spawn(ponens, ['playground', '--port', '0'], { cwd: folder });
  try {
    const [said] = await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]);
    const page = await fetch(/http:\/\/\S+/.exec(said)[0]);
    assert.match(await page.text(), /<title>[^<]*Ponens/);
  } finally {
    server.kill();
  }
}

/** The bundle runs where there is nothing of Node's. */
function checkBrowserBundle(folder) {
  const bundle = (contents, format) =>
    buildSync({
      stdin: { contents, loader: 'ts', resolveDir: folder },
      bundle: true,
      minify: true,
      platform: 'browser',
      format,
      write: false,
    }).outputFiles[0].text;
  const printed = [];
  runInNewContext(bundle(PROGRAM, 'iife'), {
    console: { log: (value) => printed.push(value) },
    performance,
    TextEncoder,
  });
  assert.deepEqual(printed, [1]);
  const { length } = gzipSync(bundle("export * from 'ponens';", 'esm'), { level: 9 });
  console.log(`the core is ${length} bytes, minified and gzipped`);
  assert.ok(length <= MAX_CORE_BYTES);
}

const tarball = join(
  scratch,
  run(root, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1),
);
show(tool('publint'), 'run', tarball, '--strict');
show(
  tool('attw'),
  tarball,
  '--profile',
  'esm-only',
  '--entrypoints',
  ...entries.map((entry) => entry.replace('ponens', '.')),
);

const sources = { tarball, git: `git+${pathToFileURL(root)}` };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sources)) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', sources[name]);
  const installed = run(folder, 'npm', 'ls', '--all', '--parseable').split('\n');
  assert.deepEqual(
    Object.keys(peerDependencies).filter((peer) => installed.includes(join(folder, 'node_modules', peer))),
    [],
  );

  const ponens = join(folder, 'node_modules', '.bin', 'ponens');
  checkEntries(folder);
  checkCommand(folder, ponens);
  await checkPlayground(folder, ponens);
  checkBrowserBundle(folder);
  console.log(`installed from the ${name}, the package works`);
}
