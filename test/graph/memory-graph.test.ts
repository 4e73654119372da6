import { expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/index.js';
import { graphContract } from '../support/graph-contract.js';
import { lines, rolledBack, t, typed } from '../support/triples.js';

graphContract('MemoryGraph', () => new MemoryGraph());
graphContract('the result of match', () => new MemoryGraph().match());

it('copies the triples that it is made from', () => {
  const source = new MemoryGraph([t('a', 'p', 'b'), t('a', 'p', 'b')]);
  const copy = new MemoryGraph(source);
  source.add(t('a', 'p', 'c'));
  expect(lines(copy)).toEqual(['(:a :p :b)']);
});

it('holds generalised triples, and matches a literal subject by value', () => {
  const graph = new MemoryGraph([t(typed('01', 'int'), '_:p', 'b')]);
  expect(graph.count(typed('1', 'integer'))).toBe(1);
});

it('tells who waits for a transaction how the outermost one ended, once', () => {
  const graph = new MemoryGraph();
  const outcomes = [];
  const wait = (committed) => outcomes.push(committed);
  expect(graph.afterTransaction(wait)).toBe(false);
  graph.transaction(() => {
    graph.afterTransaction(wait);
    rolledBack(graph, () => graph.afterTransaction(wait));
  });
  rolledBack(graph, () => graph.transaction(() => graph.afterTransaction(wait)));
  expect(outcomes).toEqual([true, false]);
});
