import { expect, it } from 'vitest';
import { readFileSync } from 'node:fs';
import { isomorphic } from '../../src/graph/isomorphism.js';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { readGraph, readText } from '../../src/io/index.js';
import { parseRdql } from '../../src/query/index.js';
import { blankNode, namedNode, triple } from '../../src/terms/term.js';
import { describeWithShared, shared } from '../support/environment.js';

const file = (name) => shared('conformance', 'rdql', name);
const rs = (name) => namedNode(`http://www.w3.org/2001/sw/DataAccess/tests/result-set#${name}`);
const objects = (graph, subject, name) => Array.from(graph.find(subject, rs(name)), ({ object }) => object);

/** Solutions as a graph with a node for each, so that isomorphism compares them up to the labels of blank nodes. */
function asGraph(solutions) {
  return new MemoryGraph(
    solutions.flatMap((solution) => {
      const node = blankNode();
      return [['', rs('solution')], ...solution].map(([name, term]) => triple(node, namedNode(`var:${name}`), term));
    }),
  );
}

describeWithShared('the RDQL suite', () => {
  const manifest = readFileSync(file('manifest-rdql.n3'), 'utf8');
  const cases = Array.from(manifest.matchAll(/^\[.*mf:action <(.*?)> ; mf:result <(.*?)>/gm), (found) =>
    found.slice(1),
  );

  it('has 84 cases with a result', () => expect(cases).toHaveLength(84));

  // The manifest leaves out the last, for Jena's sake.
  it.each([...cases, ['test-1-09.rdql', 'result-1-09.n3']])('%s', async (action, result) => {
    const query = parseRdql(await readText(file(action)));
    const expected = await readGraph(file(result), { format: 'turtle' });
    const wanted = objects(expected, null, 'solution').map((solution) =>
      objects(expected, solution, 'binding').map((binding) => [
        objects(expected, binding, 'variable')[0].value,
        objects(expected, binding, 'value')[0],
      ]),
    );
    const found = [...query.select(await readGraph(query.sources.map(file)))];
    expect(found).toHaveLength(wanted.length);
    expect(isomorphic(asGraph(found), asGraph(wanted))).toBe(true);
    const variables = objects(expected, null, 'resultVariable').map(({ value }) => value);
    expect([...query.variables].sort()).toEqual(variables.sort());
  });
});
