import { n3reasoner } from 'eyereasoner';
import { parseRdf, readGraph, writeRdf } from 'ponens/io';
import { MemoryGraph } from 'ponens';
import { Parser } from 'n3';
import { checksum, readAll } from '../measure.js';
import { type Result, type Task, termsOf } from './task.js';
import { toNotation3 } from './translate.js';

/** EYE loads and reasons in one call, so its time is that of a run with the rules less that of a run without. */
export async function run(task: Task): Promise<Result> {
  const text = await writeRdf(await readGraph(task.files), { format: 'n-triples' });
  const time = async (rules: string): Promise<{ ms: number; output: string }> => {
    const start = performance.now();
    const output = await n3reasoner(text + rules, undefined, { output: 'derivations', outputType: 'string' });
    return { ms: performance.now() - start, output };
  };
  const loading = await time('');
  const { ms, output } = await time(await toNotation3(task.rulesFile!));
  // Its output names the data's blank nodes anew, which the checksum allows for.
  const all = new MemoryGraph([
    ...(await parseRdf(text, { format: 'n-triples' })),
    ...new Parser({ format: 'text/n3' }).parse(output),
  ]);
  return {
    ms: ms - loading.ms,
    answers: readAll(all.find(...termsOf(task))),
    checksum: checksum(all.find(...termsOf(task))),
  };
}
