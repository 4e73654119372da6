import fc from 'fast-check';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '../../src/sql/open.js';
import { namedNode } from '../../src/terms/term.js';
import { built, startPonens } from '../support/cli.js';
import { collect } from '../support/triples.js';
import { describeBoth } from './databases.js';

const RUNS = Number(process.env.PONENS_RUNS ?? 1);
const BATCH = 400;

/** Loads or runs without pause, and writes down each number whose work is committed. Batch n has the predicate urn:n. */
const writer = () => `
  import { writeSync } from 'node:fs';
  import { openDatabase } from '${pathToFileURL(built('dist/sql/open.js'))}';
  import { literal, namedNode, triple } from '${pathToFileURL(built('dist/terms/term.js'))}';
  const [location, work] = process.argv.slice(1);
  const graph = (await openDatabase(location)).graph();
  const batch = (n) => Array.from({ length: ${BATCH} }, (_, i) => triple(namedNode('urn:s' + i), namedNode('urn:' + n), literal(n + ' ' + i)));
  if (work === 'run') await graph.load(batch('given'));
  for (let n = 0; ; n++) {
    if (work === 'load') await graph.load(batch(n));
    else await graph.infer(\`[(?s <urn:given> ?o) strConcat(?o, \${n}, ?v) -> (?s <urn:step> ?v)] [(?s <urn:step> ?o) -> (?s <urn:\${n}> ?o)]\`);
    writeSync(1, n + '\\n');
  }`;

describeBoth('after SIGKILL at a random moment', (kind) => {
  const delays = (times) =>
    fc.sample(fc.nat(80), { seed: RUNS, numRuns: (kind.name === 'SQLite' ? times : 3) * RUNS, unbiased: true });

  /** How many triples each batch has, up to two past the last that was acknowledged, and how many there are in all. */
  async function survivors(location, acknowledged, layerOf = (graph) => graph) {
    if (kind.name === 'SQLite')
      expect(await kind.sql(location, 'PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
    const database = await openDatabase(location, { create: false });
    try {
      return await database.snapshot(async () => {
        const graph = layerOf(database.graph());
        const sizes = [];
        for (let n = 0; n < acknowledged + 2; n++) sizes.push(await graph.count(null, namedNode(`urn:${n}`)));
        return { sizes, total: (await collect(graph)).length };
      });
    } finally {
      await database.close();
    }
  }

  async function killedWhile(work, delay) {
    const location = await kind.fresh();
    const child = spawn(process.execPath, ['--input-type=module', '-e', writer(), location, work], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    const closed = once(child, 'close');
    await Promise.race([once(child.stdout, 'data'), closed]);
    await sleep(delay);
    child.kill('SIGKILL');
    expect(await closed).toEqual([null, 'SIGKILL']);
    return { location, acknowledged: output.split('\n').length - 1 };
  }

  /** The write in hand may have committed without being acknowledged. */
  function expectWholeBatches({ sizes, total }, acknowledged, size) {
    const stored = sizes[acknowledged] === 0 ? acknowledged : acknowledged + 1;
    expect([sizes, total]).toEqual([sizes.map((_, n) => (n < stored ? size : 0)), stored * size]);
  }

  it('of a load, there is every committed load and no part of another', async () => {
    for (const delay of delays(22)) {
      const { location, acknowledged } = await killedWhile('load', delay);
      expectWholeBatches(await survivors(location, acknowledged), acknowledged, BATCH);
    }
  });

  it('of a run, there is the whole of the last committed run and nothing else', async () => {
    for (const delay of delays(20)) {
      const { location, acknowledged } = await killedWhile('run', delay);
      const { sizes, total } = await survivors(location, acknowledged, (graph) => graph.onlyInferences());
      const last = sizes[acknowledged] === 0 ? acknowledged - 1 : acknowledged;
      expect([sizes, total]).toEqual([sizes.map((_, n) => (n === last ? BATCH : 0)), 2 * BATCH]);
    }
  });

  it('of the server, there is every acknowledged write and no part of another', async () => {
    for (const delay of delays(8)) {
      const location = await kind.fresh();
      const server = startPonens(['serve', '--db', location, '--writable', '--port', '0']);
      const url = await new Promise((resolve, reject) => {
        server.stderr.on('data', (text) => /Serving/.test(text) && resolve(/http:\/\/127\.0\.0\.1:\d+/.exec(text)[0]));
        server.ended.then(({ stderr }) => reject(new Error(stderr)));
      });
      let acknowledged = 0;
      for (; ; acknowledged++) {
        const body = Array.from({ length: 30 }, (_, i) => `<urn:s${i}> <urn:${acknowledged}> "${i}" .\n`).join('');
        const request = { method: 'POST', body, headers: { 'content-type': 'application/n-triples' } };
        const response = await fetch(`${url}/data?default`, request).catch(() => undefined);
        if (!response) break;
        expect(response.ok).toBe(true);
        if (acknowledged === 0) setTimeout(() => server.kill('SIGKILL'), delay);
      }
      expect((await server.ended).signal).toBe('SIGKILL');
      expectWholeBatches(await survivors(location, acknowledged), acknowledged, 30);
    }
  });
});
