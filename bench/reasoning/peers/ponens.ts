import { createReasoner, GenericRuleReasoner } from 'ponens';
import { readGraph, readRules } from 'ponens/io';
import { bestOf, type Result, type Task, termsOf } from './task.js';

export async function run(task: Task): Promise<Result> {
  const rules = task.rulesFile ? await readRules(task.rulesFile) : undefined;
  return bestOf(task, async () => {
    const data = await readGraph(task.files);
    const reasoner = rules ? new GenericRuleReasoner(rules, { mode: task.mode }) : createReasoner(task.reasoner!);
    return () => {
      const inf = reasoner.bind(data);
      return () => inf.find(...termsOf(task));
    };
  });
}
