import { describe, expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { entails } from '../../src/reasoner/entails.js';
import { XSD_NS } from '../../src/terms/namespaces.js';
import { blankNode, literal, namedNode, triple } from '../../src/terms/term.js';

function term(word) {
  if (word.startsWith('_')) return blankNode(word.slice(1));
  return /^\d/.test(word) ? literal(word, namedNode(`${XSD_NS}integer`)) : namedNode(`ex:${word}`);
}
const triples = (...lines) => lines.map((line) => triple(...line.split(' ').map(term)));
const cycle = (length) => triples(...Array.from({ length }, (_, i) => `_n${i} p _n${(i + 1) % length}`));

describe('entails', () => {
  const graph = new MemoryGraph(triples('a p b', 'b p _c', 'a age 42'));

  it.each([
    [[], true],
    [['a p b', 'a age 042'], true],
    [['a p b', 'b p a'], false],
    [['_x p _y', '_y p _z'], true],
    [['_x p _y', '_y p _x'], false],
    [['_c age _years'], true],
    [['_x p _y', '_z unknown _w'], false],
  ])('%j: %s', (conclusion, expected) => {
    expect(entails(graph, triples(...conclusion))).toBe(expected);
  });

  it('lets blank nodes coincide', () => {
    expect(entails(new MemoryGraph(cycle(3)), cycle(3000))).toBe(true);
    expect(entails(new MemoryGraph(cycle(3)), cycle(3001))).toBe(false);
  });

  it('solves independent parts apart', () => {
    const parts = Array.from({ length: 5000 }, (_, i) => `_s${i} p _o${i}`);
    expect(entails(graph, triples(...parts))).toBe(true);
    expect(entails(graph, triples(...parts, '_x p _y', '_y age _z'))).toBe(false);
  });
});
