import type * as RDF from '@rdfjs/types';
import { execFileSync } from 'node:child_process';
import { MemoryGraph, triple } from 'ponens';
import { readGraph } from 'ponens/io';
import { checksum, readAll, timed } from '../measure.js';
import { type Result, type Task, termsOf } from './task.js';
import { translate } from './translate.js';

/** The best of the runs that fit in three seconds. A difference of single runs can be all noise. */
function fastest(work: () => string): { ms: number; result: string } {
  let best = timed(work);
  for (let spent = best.ms; spent < 3000; spent += best.ms) {
    const again = timed(work);
    if (again.ms < best.ms) best = again;
  }
  return best;
}

/** Terms go to gringo as integers. Its time is that of a run with the rules less that of a run without. */
export async function run(task: Task): Promise<Result> {
  const terms: RDF.Term[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (term: RDF.Term): number => {
    const key = `${term.termType} ${term.value} ${term.termType === 'Literal' ? term.datatype.value + term.language : ''}`;
    if (!numbers.has(key)) numbers.set(key, terms.push(term) - 1);
    return numbers.get(key)!;
  };
  const atom = (nodes: RDF.Term[]): string =>
    `t(${nodes.map((node) => (node.termType === 'Variable' ? `V${node.value}` : numberOf(node))).join()})`;
  const facts = Array.from(
    await readGraph(task.files),
    ({ subject, predicate, object }) => `${atom([subject, predicate, object])}.\n`,
  ).join('');
  const rules = await translate(task.rulesFile!, atom, (body, heads) =>
    heads.map((head) => `${head} :- ${body.join()}.`).join('\n'),
  );

  const ground = (input: string): string =>
    execFileSync('gringo', ['--text'], { input, encoding: 'utf8', maxBuffer: 2 ** 29, timeout: 90_000 });
  const loading = fastest(() => ground(facts));
  const { ms, result } = fastest(() => ground(facts + rules));
  const all = new MemoryGraph(
    Array.from(result.matchAll(/t\((\d+),(\d+),(\d+)\)/g), ([, s, p, o]) => triple(terms[+s], terms[+p], terms[+o])),
  );
  return {
    ms: ms - loading.ms,
    answers: readAll(all.find(...termsOf(task))),
    checksum: checksum(all.find(...termsOf(task))),
  };
}
