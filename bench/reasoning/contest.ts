import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Job, shared } from './jobs.js';
import type { Result, Task } from './peers/task.js';

export const PEERS = { ponens: 'Ponens', jena: 'Jena', n3: 'N3.js', eye: 'EYE', gringo: 'gringo' } as const;
export type Peer = keyof typeof PEERS;

/** A result, or why there is none. */
export type Outcome = Result | 'cap' | 'failed';
export type Outcomes = Partial<Record<Peer, Outcome>>;

const CAP_SECONDS = 100;
const TIMED_MS = 6000;
const MOST_RUNS = 20;
const MOST_PROCESSES = 3;
/** How long one run of a peer may take, loading included. */
export const capOf = (peer: Peer): number => (peer === 'eye' ? 30 : CAP_SECONDS);
const ORACLE = join(shared, 'oracle/jena');

/** What a peer needs and this machine lacks. */
export function missingFor(peer: Peer): string | undefined {
  if (peer === 'jena' && !existsSync(ORACLE)) return 'the shared folder';
  if (peer === 'jena' && !existsSync('/usr/share/java/jena-arq.jar')) return "Debian's libapache-jena-java";
  return peer === 'gringo' && spawnSync('gringo', ['--version']).status !== 0 ? "Debian's gringo" : undefined;
}

/** Writes a job's files into a folder. */
export function taskFor(job: Job, folder: string): Task {
  const saved = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  return {
    files:
      typeof job.data === 'function'
        ? [saved('data.nt', job.data())]
        : job.data.map((file) => join(shared, 'data', file)),
    rulesFile: job.rules && saved('job.rules', job.rules()),
    reasoner: job.reasoner,
    mode: job.mode,
    match: job.match ?? [null, null, null],
    runs: 1,
  };
}

export function takesPart(peer: Peer, job: Job): boolean {
  return peer === 'ponens' || (peer === 'jena' ? job.jena.length > 0 : job.datalog === true);
}

function spawnPeer(command: string, args: string[], seconds: number): Outcome {
  const { status, signal, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    timeout: seconds * 1000,
    killSignal: 'SIGKILL',
  });
  if (status === 0) return JSON.parse(stdout.trim().split('\n').at(-1)!) as Result;
  if (signal === 'SIGKILL' || stderr.includes('ETIMEDOUT')) return 'cap';
  console.error(stderr.slice(0, 600));
  return 'failed';
}

/**
 * One run shows how long a peer takes. It then gets the runs that fit in some seconds, so that its compiler warms up.
 * Short runs are spread over several processes, since all those of one may fall in a slow spell of the machine.
 */
function warmed(run: (runs: number, seconds: number) => Outcome, seconds = CAP_SECONDS): Outcome {
  const first = run(1, seconds);
  if (typeof first === 'string' || first.ms > 15_000) return first;
  const runs = Math.max(2, Math.min(MOST_RUNS, Math.floor(TIMED_MS / first.ms)));
  let best = first;
  for (let processes = 0, spent = 0; processes < MOST_PROCESSES && spent < TIMED_MS / 2; processes++) {
    const again = run(runs, 3 * CAP_SECONDS);
    if (typeof again === 'string') break;
    spent += runs * again.ms;
    if (again.ms < best.ms) best = again;
  }
  return best;
}

function runJena(job: Job, task: Task): Outcome {
  const pattern = task.match.map((iri, position) => (iri ? `<${iri}>` : `?v${position}`)).join(' ');
  let best: Outcome = 'cap';
  for (const mode of job.jena) {
    const reasoner = task.rulesFile ? ['--rules', task.rulesFile, '--mode', mode] : ['--reasoner', task.reasoner!];
    const run = (runs: number, seconds: number): Outcome => {
      const outcome = spawnPeer(
        ORACLE,
        ['time', ...reasoner, '--runs', String(runs), '--match', `(${pattern})`, ...task.files],
        seconds,
      );
      if (typeof outcome === 'string') return outcome;
      const { reasonMs, heapBytes } = outcome as unknown as Record<string, number>;
      return { ms: reasonMs, answers: outcome.answers, bytes: heapBytes, mode: task.rulesFile ? mode : undefined };
    };
    // A mode that is many times slower than the best so far is not waited for.
    const outcome = warmed(run, typeof best === 'string' ? CAP_SECONDS : Math.ceil(8 + best.ms / 200));
    if (typeof best === 'string' || (typeof outcome !== 'string' && outcome.ms < best.ms)) best = outcome;
  }
  return best;
}

export function runPeer(peer: Peer, job: Job, task: Task): Outcome {
  if (peer === 'jena') return runJena(job, task);
  const heap = peer === 'ponens' ? [] : ['--max-old-space-size=12000'];
  const script = [...process.execArgv, '--expose-gc', ...heap, join(import.meta.dirname, 'peers/main.ts'), peer];
  const run = (runs: number, seconds: number): Outcome =>
    spawnPeer(process.execPath, [...script, JSON.stringify({ ...task, runs })], seconds);
  return peer === 'eye' || peer === 'gringo' ? run(1, capOf(peer)) : warmed(run);
}

/** How a peer's answers differ from ours, if they do. */
export function disagreement(job: Job, ours: Result, theirs: Result): string | undefined {
  // The OWL closures differ by design in what they say of blank nodes. bench/agreement.ts compares the rest.
  if (job.group === 'owl' && !job.match) return undefined;
  if (theirs.answers !== ours.answers) return `${theirs.answers} answers, not ${ours.answers}`;
  return theirs.checksum === undefined || theirs.checksum === ours.checksum ? undefined : 'as many answers, but others';
}
