/**
 * Ponens beside its peers, job by job. See docs/benchmarks.md for the method.
 *
 *   npm run bench -- [part of a job's name or a group]... [--peers jena,n3] [--chart FILE]
 */
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chart } from './reasoning/chart.js';
import {
  disagreement,
  missingFor,
  type Outcomes,
  type Peer,
  PEERS,
  runPeer,
  takesPart,
  taskFor,
} from './reasoning/contest.js';
import { JOBS, shared } from './reasoning/jobs.js';
import { report, type Row } from './reasoning/report.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { peers: { type: 'string' }, chart: { type: 'string' } },
});

const peers = (Object.keys(PEERS) as Peer[]).filter((peer) => {
  if (peer !== 'ponens' && values.peers !== undefined && !values.peers.split(',').includes(peer)) return false;
  const missing = missingFor(peer);
  if (missing) console.log(`Left out: ${PEERS[peer]}, which needs ${missing}.`);
  return !missing;
});
const jobs = JOBS.filter((job) => {
  if (positionals.length > 0 && !positionals.some((word) => job.group === word || job.name.includes(word)))
    return false;
  const available = typeof job.data === 'function' || existsSync(join(shared, 'data'));
  if (!available) console.log(`Left out: ${job.name}, whose data is in the shared folder.`);
  return available;
});

const folder = mkdtempSync(join(tmpdir(), 'ponens-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

const rows = jobs.map((job): Row => {
  const task = taskFor(job, folder);
  const outcomes: Outcomes = {};
  for (const peer of peers.filter((candidate) => takesPart(candidate, job))) {
    const outcome = (outcomes[peer] = runPeer(peer, job, task));
    console.error(`${job.name}: ${PEERS[peer]} ${JSON.stringify(outcome)}`);
    const ours = outcomes.ponens;
    const problem =
      typeof ours !== 'object'
        ? 'Ponens gave no answer'
        : typeof outcome === 'object' && disagreement(job, ours, outcome);
    if (!problem) continue;
    console.log(`Disagreement on ${job.name}: ${PEERS[peer]}: ${problem}.`);
    process.exitCode = 1;
  }
  return { job, outcomes };
});

console.log(report(rows, peers));
if (values.chart) writeFileSync(values.chart, chart(rows));
