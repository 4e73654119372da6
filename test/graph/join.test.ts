import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Graph } from '../../src/graph/graph.js';
import { solve, solveRows } from '../../src/graph/join.js';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { DIRECT } from '../../src/reasoner/direct.js';
import { GenericRuleReasoner } from '../../src/reasoner/rule-reasoner.js';
import { formatTerm } from '../../src/terms/format.js';
import { RDFS_NS, XSD_NS } from '../../src/terms/namespaces.js';
import { blankNode, literal, namedNode, triple, variable } from '../../src/terms/term.js';

const ex = (name) => namedNode(`ex:${name}`);
const integer = (lexical) => literal(lexical, namedNode(`${XSD_NS}integer`));
const [x, y, z] = ['x', 'y', 'z'].map(variable);
const [p, q] = [ex('p'), ex('q')];
const show = (solution) => [...solution].map(([name, term]) => `${name}=${formatTerm(term)}`).join(' ');
const solutions = (graph, patterns) => [...solve(graph, patterns)].map(show).sort();
const range = (length) => [...Array(length).keys()];

/** A graph without ids, which counts the triples that are read. */
class PlainGraph extends Graph {
  reads = 0;
  constructor(triples) {
    super();
    this.inner = new MemoryGraph(triples);
  }
  *find(...pattern) {
    for (const found of this.inner.find(...pattern)) {
      this.reads++;
      yield found;
    }
  }
  insert(quad) {
    return !this.inner.hasExactly(quad) && Boolean(this.inner.add(quad));
  }
  erase(quad) {
    return this.inner.hasExactly(quad) && Boolean(this.inner.delete(quad));
  }
}

/** Nested loops over all triples, in the order of the patterns. */
function naive(graph, patterns) {
  const same = (a, b) => a.equals(b) || (a.termType === 'Literal' && b.termType === 'Literal' && +a.value === +b.value);
  let partial = [new Map()];
  for (const pattern of patterns) {
    partial = partial.flatMap((solution) =>
      [...graph].flatMap((found) => {
        const extended = new Map(solution);
        const fits = ['subject', 'predicate', 'object'].every((position) => {
          const term = pattern[position];
          if (term.termType !== 'Variable') return same(term, found[position]);
          if (!extended.has(term.value)) extended.set(term.value, found[position]);
          return same(extended.get(term.value), found[position]);
        });
        return fits ? [extended] : [];
      }),
    );
  }
  return [...new Set(partial.map(show))].sort();
}

const resources = [ex('a'), ex('b'), blankNode('c'), p];
const objects = [...resources, integer('1'), integer('01'), integer('2')];
const anyVariable = fc.constantFrom(x, y, z, variable('v'), variable('w'));
const triplesOf = (s, p, o) => fc.tuple(s, p, o).map((terms) => triple(...terms));
const anyTriple = triplesOf(fc.constantFrom(...resources), fc.constantFrom(p, q), fc.constantFrom(...objects));
const anyData = fc.array(anyTriple, { minLength: 4, maxLength: 24, size: 'max' });
const anyPatterns = fc.array(
  triplesOf(
    fc.oneof(anyVariable, anyVariable, fc.constantFrom(...resources)),
    fc.oneof(anyVariable, fc.constantFrom(p, q), fc.constantFrom(p, q)),
    fc.oneof(anyVariable, anyVariable, fc.constantFrom(...objects, integer('+1'))),
  ),
  { maxLength: 5 },
);

describe.each([MemoryGraph, PlainGraph].map((kind) => [kind.name, kind]))('solve on a %s', (_, Kind) => {
  it('agrees with nested loops', () => {
    const agrees = (data, patterns) => {
      const graph = new Kind(data);
      expect(solutions(graph, patterns)).toEqual(naive(graph, patterns));
    };
    fc.assert(fc.property(anyData, anyPatterns, agrees), { seed: 7, numRuns: 600 });
  });

  it('repeats nothing, loses nothing and gives nothing stale while the graph changes', () => {
    const writes = fc.array(fc.tuple(fc.boolean(), anyTriple), { minLength: 1, maxLength: 6 });
    const safe = (data, patterns, writes) => {
      const graph = new Kind(data);
      let lasting = naive(graph, patterns);
      const given = [];
      for (const solution of solve(graph, patterns)) {
        given.push(show(solution));
        const bound = (term) => (term.termType === 'Variable' ? solution.get(term.value) : term);
        for (const { subject, predicate, object } of patterns) {
          expect(graph.contains(bound(subject), bound(predicate), bound(object))).toBe(true);
        }
        const [add, written] = writes[given.length - 1] ?? [];
        if (!written) continue;
        graph[add ? 'add' : 'delete'](written);
        const now = new Set(naive(graph, patterns));
        lasting = lasting.filter((key) => now.has(key));
      }
      expect(new Set(given).size).toBe(given.length);
      expect(lasting.filter((key) => !given.includes(key))).toEqual([]);
    };
    fc.assert(fc.property(anyData, anyPatterns, writes, safe), { seed: 8, numRuns: 300 });
  });

  it('joins twenty thousand patterns', () => {
    const chain = (node) => range(20_000).map((i) => triple(node(`n${i}`), p, node(`n${i + 1}`)));
    const graph = new Kind([...chain(ex), triple(ex('n0'), q, ex('start'))]);
    const [only, ...others] = solve(graph, [...chain(variable), triple(variable('n0'), q, ex('start'))]);
    expect(only.get('n20000')).toEqual(ex('n20000'));
    expect(others).toEqual([]);
  });

  it('does not retry patterns that have no part in a failure', () => {
    const ways = range(2).map((i) => triple(ex('hub'), p, ex(i)));
    const deadEnds = range(9).flatMap((i) => [triple(ex('hub'), q, ex(`d${i}`)), triple(ex(`e${i}`), ex('r'), ex(i))]);
    const graph = new Kind([...ways, ...deadEnds]);
    const choices = range(60).map((i) => triple(x, p, variable(`v${i}`)));
    expect(solutions(graph, [triple(x, q, y), triple(y, ex('r'), z), ...choices])).toEqual([]);
    expect(solutions(graph, [...choices, triple(x, q, y), triple(y, ex('r'), z)])).toEqual([]);
  });

  it('matches nothing with a variable inside a triple term', () => {
    const graph = new Kind([triple(ex('a'), p, triple(ex('a'), q, ex('b')))]);
    expect(solutions(graph, [triple(x, p, triple(ex('a'), q, ex('b')))])).toEqual(['x=<ex:a>']);
    expect(solutions(graph, [triple(x, p, triple(y, q, ex('b')))])).toEqual([]);
  });
});

describe('solve on an InfGraph', () => {
  const rules = '[(?a <ex:q> ?b) <- (?b <ex:p> ?a)]';
  const chain = range(5).map((i) => triple(ex(i), p, ex(i + 1)));

  it('goes on when the graph starts afresh with other ids', () => {
    const inf = new GenericRuleReasoner(rules).bind(chain);
    const found = [];
    for (const solution of solve(inf, [triple(x, q, y), triple(y, q, z)])) {
      if (found.push(show(solution)) === 2) inf.rebind(chain.toReversed());
    }
    expect(found.sort()).toEqual(range(4).map((i) => `x=<ex:${i + 2}> y=<ex:${i + 1}> z=<ex:${i}>`));
  });

  it('joins on direct predicates', () => {
    const below = (a, b) => triple(ex(a), namedNode(`${RDFS_NS}subClassOf`), ex(b));
    const inf = new GenericRuleReasoner(rules).bind([below(0, 1), below(1, 2), below(0, 2), ...chain]);
    expect(solutions(inf, [triple(x, DIRECT.subClassOf, y), triple(ex(1), q, x)])).toEqual([
      'x=<ex:0> y=<ex:0>',
      'x=<ex:0> y=<ex:1>',
    ]);
  });
});

describe('solve', () => {
  const many = range(3000).map((i) => triple(ex(i), p, ex(i + 1)));

  it('reads no more than it is asked for, starting with the most specific pattern', () => {
    const graph = new PlainGraph(many);
    const [first] = solve(graph, [triple(x, p, y), triple(y, p, z)]);
    expect([first.size, graph.reads]).toEqual([3, 2]);
    expect(solutions(graph, [triple(x, p, y), triple(y, p, ex(9))])).toEqual(['x=<ex:7> y=<ex:8>']);
    expect(graph.reads).toBe(4);
  });

  it('goes on after deletions that compact the table', () => {
    const graph = new MemoryGraph(many);
    let count = 0;
    for (const solution of solve(graph, [triple(x, p, y)])) {
      graph.delete(triple(solution.get('x'), p, solution.get('y')));
      count++;
    }
    expect([count, graph.size]).toEqual([3000, 0]);
  });

  it('pauses during a search that finds nothing', () => {
    const steps = [...solveRows(new MemoryGraph(many), [triple(x, p, y), triple(y, p, x)], ['x'])];
    expect(new Set(steps)).toEqual(new Set([undefined]));
  });

  it('asks a graph that has a handler of its own, which may decline', () => {
    const handler = { solve: (patterns) => (patterns.length === 2 ? [new Map([['x', ex('own')]])] : undefined) };
    const graph = Object.assign(new MemoryGraph(many), handler);
    expect(solutions(graph, [triple(x, p, x), triple(x, q, x)])).toEqual(['x=<ex:own>']);
    expect(solutions(graph, [triple(x, p, ex(1))])).toEqual(['x=<ex:0>']);
  });
});
