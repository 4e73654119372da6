import { capOf, type Outcome, type Outcomes, type Peer, PEERS } from './contest.js';
import type { Job } from './jobs.js';
import { figure, markdownTable } from './measure.js';
import type { Result } from './peers/task.js';

export interface Row {
  readonly job: Job;
  readonly outcomes: Outcomes;
}

const finished = (outcome: Outcome | undefined): outcome is Result => typeof outcome === 'object';

/** How many times longer a peer took than Ponens. */
export function ratio({ outcomes }: Row, peer: Peer): number | undefined {
  const [ours, theirs] = [outcomes.ponens, outcomes[peer]];
  return finished(ours) && finished(theirs) ? theirs.ms / ours.ms : undefined;
}

function cell(row: Row, peer: Peer): string {
  const outcome = row.outcomes[peer];
  if (!finished(outcome)) return outcome === 'cap' ? `over ${capOf(peer)} s` : (outcome ?? '');
  if (peer === 'ponens') return figure(outcome.ms);
  return `${figure(outcome.ms)}${outcome.mode ? ` ${outcome.mode}` : ''} (**${figure(ratio(row, peer) ?? NaN)}×**)`;
}

function mean(rows: readonly Row[], peer: Peer): string {
  const ratios = rows.flatMap((row) => ratio(row, peer) ?? []);
  if (ratios.length === 0) return '';
  const geometric = Math.exp(ratios.reduce((sum, value) => sum + Math.log(value), 0) / ratios.length);
  return `**${figure(geometric)}×** (least ${figure(Math.min(...ratios))}×, ${ratios.length} jobs)`;
}

export function report(rows: readonly Row[], peers: readonly Peer[]): string {
  const others = peers.filter((peer) => peer !== 'ponens');
  const names = (list: readonly Peer[]): string[] => list.map((peer) => PEERS[peer]);
  const answers = ({ outcomes }: Row): string =>
    finished(outcomes.ponens) ? outcomes.ponens.answers.toLocaleString('en') : '';
  const times = rows.map((row) => [row.job.name, answers(row), ...peers.map((peer) => cell(row, peer))]);
  const groups = [...new Set(rows.map(({ job }) => job.group))].map(
    (group) => [group, rows.filter(({ job }) => job.group === group)] as const,
  );
  const joins = rows.filter(({ job }) => job.group !== 'builtins');
  const means = [...groups, ['all but builtins', joins] as const, ['all', rows] as const].map(([name, members]) => [
    name,
    ...others.map((peer) => mean(members, peer)),
  ]);

  const weighed = peers.filter((peer) => peer !== 'eye' && peer !== 'gringo');
  const megabytes = (outcome: Outcome | undefined): string =>
    finished(outcome) && outcome.bytes! > 0 ? figure(outcome.bytes! / 1e6) : '';
  const memory = rows
    .filter(({ job }) => job.group === 'forward')
    .map(({ job, outcomes }) => [job.name, ...weighed.map((peer) => megabytes(outcomes[peer]))]);
  return [
    markdownTable([['milliseconds', 'answers', ...names(peers)], ...times]),
    markdownTable([['geometric mean', ...names(others)], ...means]),
    markdownTable([['megabytes held', ...names(weighed)], ...memory]),
  ].join('\n\n');
}
