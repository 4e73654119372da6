import { expect, it } from 'vitest';
import { readGraph, readText } from '../../src/io/index.js';
import { querySparql } from '../../src/query/index.js';
import { createReasoner } from '../../src/reasoner/registry.js';
import { describeWithShared, shared } from '../support/environment.js';

describeWithShared('LUBM(1) under owl2-rl', () => {
  it('gives the known number of answers to each of the 14 queries', async () => {
    const lubm = (name) => shared('data', 'lubm', name);
    const inf = createReasoner('owl2-rl').bind(await readGraph([lubm('univ-bench.owl'), lubm('lubm1.nt.gz')]));
    const counts = [];
    for (let number = 1; number <= 14; number++) {
      counts.push((await querySparql(inf, await readText(lubm(`queries/q${number}.rq`)))).solutions.length);
    }
    expect(counts).toEqual([4, 0, 6, 34, 719, 7790, 67, 7790, 208, 4, 224, 15, 1, 5916]);
  });
});
