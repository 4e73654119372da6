/** What a Model costs over the Graph under it, on LUBM(1). */
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readGraph } from 'ponens/io';
import { Model, RDF } from 'ponens/model';

const ROUNDS = 21;
const file = join(process.env.PONENS_SHARED ?? join(import.meta.dirname, '../../shared'), 'data/lubm/lubm1.nt.gz');
if (!existsSync(file)) {
  console.log(`Left out: listing LUBM(1) through a Model, since ${file} is missing.`);
  process.exit(0);
}

const graph = await readGraph(file);
const model = new Model(graph);
const subjects = [...model.listSubjects()];

// Each loop is written out, so that the compiler sees one kind of triple in it, as it would in an application.
const tasks: Record<string, [() => number, () => number]> = {
  'list every statement, reading its three terms': [
    () => {
      let sum = 0;
      for (const { subject, predicate, object } of graph)
        sum += subject.value.length + predicate.value.length + object.value.length;
      return sum;
    },
    () => {
      let sum = 0;
      for (const { subject, predicate, object } of model)
        sum += subject.value.length + predicate.value.length + object.value.length;
      return sum;
    },
  ],
  'list every statement into an array': [() => [...graph].length, () => [...model].length],
  'list the types of each subject': [
    () => {
      let sum = 0;
      for (const { term } of subjects) for (const { object } of graph.find(term, RDF.type)) sum += object.value.length;
      return sum;
    },
    () => {
      let sum = 0;
      for (const subject of subjects)
        for (const { object } of subject.listProperties(RDF.type)) sum += object.value.length;
      return sum;
    },
  ],
};

const median = (times: number[]): number => times.toSorted((a, b) => a - b)[times.length >> 1];

console.log(`| LUBM(1), ${graph.size} triples | Graph (ms) | Model (ms) | Model ÷ Graph |\n|---|--:|--:|--:|`);
for (const [name, sides] of Object.entries(tasks)) {
  const times: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const answers = sides.map((run, side) => {
      const start = performance.now();
      const answer = run();
      times[side].push(performance.now() - start);
      return answer;
    });
    assert.equal(answers[1], answers[0], `the answers to "${name}" differ`);
  }
  const [direct, viewed] = times.map(median);
  console.log(`| ${name} | ${direct.toFixed(1)} | ${viewed.toFixed(1)} | ${(viewed / direct).toFixed(2)} |`);
}
