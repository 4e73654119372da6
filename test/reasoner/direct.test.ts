import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { DIRECT, findDirect, isDirectPredicate } from '../../src/reasoner/direct.js';
import { RDF_NS, RDFS_NS } from '../../src/terms/namespaces.js';
import { literal, namedNode, triple } from '../../src/terms/term.js';

const SUB = namedNode(`${RDFS_NS}subClassOf`);
const TYPE = namedNode(`${RDF_NS}type`);
const node = (name) => (name === null ? null : namedNode(`${name}`));
const links = (pairs, predicate = SUB) => pairs.map(([a, b]) => triple(node(a), predicate, node(b)));
const ask = (graph, s, alias, o) =>
  [...findDirect(graph, node(s), alias, node(o))].map((found) => found.subject.value + found.object.value).sort();

const NODES = [0, 1, 2, 3, 4, 5, 6];
const PAIRS = NODES.flatMap((a) => NODES.map((b) => [a, b]));
const anyNode = fc.constantFrom(...NODES);

function closure(edges) {
  const reaches = NODES.map((a) => NODES.map((b) => a === b || edges.some(([s, o]) => s === a && o === b)));
  for (const via of NODES) for (const [a, b] of PAIRS) reaches[a][b] ||= reaches[a][via] && reaches[via][b];
  return { reaches, below: (a, b) => reaches[a][b] && !reaches[b][a] };
}

describe('direct relations', () => {
  it("go by Jena's IRIs", () => {
    expect(DIRECT.subClassOf.value).toBe('urn:x-hp-direct-predicate:http_//www.w3.org/2000/01/rdf-schema#subClassOf');
    expect([DIRECT.type, DIRECT.subPropertyOf, SUB, null].map(isDirectPredicate)).toEqual([true, true, false, false]);
  });

  it("give Jena's answer on a cycle with a short cut past it", () => {
    const graph = new MemoryGraph(links(['AB', 'AD', 'BC', 'CB', 'CD', 'DE']));
    expect(ask(graph, null, DIRECT.subClassOf, null).join(' ')).toBe('AA AB AC BB BC BD CB CC CD DD DE EE');
    expect([...findDirect(graph, node('E'), DIRECT.subClassOf, null)]).toEqual(links(['EE']));
  });

  it('keep properties apart from classes, and ignore literals', () => {
    const graph = new MemoryGraph(links(['pq', 'qr', 'pr'], namedNode(`${RDFS_NS}subPropertyOf`)));
    graph.add(triple(node('A'), SUB, literal('B')));
    expect(ask(graph, 'p', DIRECT.subPropertyOf, null)).toEqual(['pp', 'pq']);
    expect(ask(graph, null, DIRECT.subClassOf, null)).toEqual(['AA']);
  });

  it('agree with the definition for every pattern, on open and closed graphs', () => {
    const pairs = fc.array(fc.tuple(anyNode, anyNode), { maxLength: 12 });
    const position = fc.option(anyNode, { freq: 2 });
    const property = fc.property(pairs, pairs, position, position, (edges, types, s, o) => {
      const { reaches, below } = closure(edges);
      const closed = PAIRS.filter(([a, b]) => reaches[a][b] && edges.flat().includes(a));
      const allTypes = PAIRS.filter(([x, c]) => types.some(([y, d]) => x === y && reaches[d][c]));
      const asked = (all) => all.filter(([a, b]) => (s ?? a) === a && (o ?? b) === b).map((pair) => pair.join(''));
      const direct = closed.filter(([a, b]) => !NODES.some((via) => below(a, via) && below(via, b)));
      const directTypes = allTypes.filter(([x, c]) => !allTypes.some(([y, d]) => x === y && below(d, c)));
      for (const [subs, typings] of [
        [edges, types],
        [closed, allTypes],
      ]) {
        const graph = new MemoryGraph([...links(subs), ...links(typings, TYPE)]);
        expect(ask(graph, s, DIRECT.subClassOf, o)).toEqual(asked(direct));
        expect(ask(graph, s, DIRECT.type, o)).toEqual(asked(directTypes));
      }
    });
    fc.assert(property, { seed: 6, numRuns: 400 });
  });

  it('need no stack for a deep hierarchy', () => {
    const graph = new MemoryGraph(links(Array.from({ length: 30_000 }, (_, n) => [n, n + 1])));
    graph.addAll(links([[0, 30_000]]));
    expect(ask(graph, 0, DIRECT.subClassOf, null)).toEqual(['00', '01']);
  });

  it('read only the neighbourhood asked about', () => {
    const graph = new MemoryGraph(links(Array.from({ length: 4094 }, (_, n) => [n + 2, (n + 2) >> 1])));
    const find = vi.spyOn(graph, 'find');
    expect(ask(graph, null, DIRECT.subClassOf, 2)).toEqual(['22', '42', '52']);
    expect(find.mock.calls.length).toBeLessThan(10);
  });
});
