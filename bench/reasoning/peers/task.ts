import type * as RDF from '@rdfjs/types';
import { type Mode, namedNode } from 'ponens';
import type { Match } from '../jobs.js';
import { checksum, readAll, timed, usedMemory } from '../measure.js';

/** A job with its files written, as a peer's process gets it. */
export interface Task {
  readonly files: readonly string[];
  readonly rulesFile?: string;
  readonly reasoner?: string;
  readonly mode?: Mode;
  readonly match: Match;
  readonly runs: number;
}

export interface Result {
  /** From `bind` on loaded data until every answer has been read; the best of the runs. */
  readonly ms: number;
  readonly answers: number;
  readonly checksum?: number;
  /** What the data and the conclusions hold on to. */
  readonly bytes?: number;
  readonly mode?: Mode;
}

export const termsOf = ({ match }: Task): (RDF.NamedNode | null)[] =>
  match.map((iri) => (iri === null ? null : namedNode(iri)));

/** Times a peer in this process. `load` reads the data, and gives the step that reasons and says how to find the answers. */
export async function bestOf(task: Task, load: () => Promise<() => () => Iterable<RDF.BaseQuad>>): Promise<Result> {
  const once = async (isLast: boolean): Promise<Result> => {
    const before = isLast ? await usedMemory() : 0;
    const reason = await load();
    const { ms, result } = timed(() => {
      const find = reason();
      return { find, answers: readAll(find()) };
    });
    if (!isLast) return { ms, answers: result.answers };
    return { ms, answers: result.answers, bytes: (await usedMemory()) - before, checksum: checksum(result.find()) };
  };
  let best = Infinity;
  for (let run = 1; run < task.runs; run++) best = Math.min(best, (await once(false)).ms);
  const last = await once(true);
  return { ...last, ms: Math.min(best, last.ms) };
}
