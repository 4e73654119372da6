import { DataFactory, Parser, Reasoner, Store } from 'n3';
import { readGraph } from 'ponens/io';
import { bestOf, type Result, type Task, termsOf } from './task.js';
import { toNotation3 } from './translate.js';

export async function run(task: Task): Promise<Result> {
  const rules = new Store(new Parser({ format: 'text/n3' }).parse(await toNotation3(task.rulesFile!)));
  return bestOf(task, async () => {
    const store = new Store();
    for (const quad of await readGraph(task.files)) store.add(DataFactory.fromQuad(quad));
    return () => {
      new Reasoner(store).reason(rules);
      return () => store.readQuads(...termsOf(task), null);
    };
  });
}
