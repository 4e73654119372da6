import type * as RDF from '@rdfjs/types';
import { termKey } from '../terms/format.js';
import { groupBy } from './grouping.js';
import { type ColouredGraph, refine } from './refinement.js';

/** A test that yields the tests whose answers it needs, so that depth costs no call stack. */
type Search = Generator<Search, boolean, boolean>;

const BLANK_COLOUR = 0;
const FRESH_COLOUR = -1;

/**
 * Whether the two have the same triples, once blank nodes are renamed. Literals are compared by term.
 *
 * The answer is exact. It takes near-linear time unless blank nodes form large and highly regular structures.
 */
export function isomorphic(left: Iterable<RDF.Quad>, right: Iterable<RDF.Quad>): boolean {
  const shapes = new Map<string, number>();
  const [a, b] = [encode(left, shapes), encode(right, shapes)];
  if (a.ground.size !== b.ground.size) return false;
  for (const key of a.ground) if (!b.ground.has(key)) return false;

  const stack = [sameGraph(a, b)];
  let answer = false;
  while (stack.length > 0) {
    const step = stack.at(-1)!.next(answer);
    if (step.done) {
      answer = step.value;
      stack.pop();
    } else {
      stack.push(step.value);
    }
  }
  return answer;
}

/**
 * A vertex for each blank node, and one for each triple that has any, coloured by the rest of the triple.
 * An edge's label says where in the triple the node stands. Other triples go into `ground`.
 */
function encode(triples: Iterable<RDF.Quad>, shapes: Map<string, number>): ColouredGraph & { ground: Set<string> } {
  const ground = new Set<string>();
  const seen = new Set<string>();
  const vertices = new Map<string, number>();
  const colours: number[] = [];
  const edges: number[][] = [];
  const addVertex = (colour: number): number => (edges.push([]), colours.push(colour) - 1);

  for (const triple of triples) {
    const labels: string[] = [];
    const shape = shapeOf(triple, labels);
    if (labels.length === 0) {
      ground.add(shape);
      continue;
    }
    for (const label of labels) if (!vertices.has(label)) vertices.set(label, addVertex(BLANK_COLOUR));
    if (!shapes.has(shape)) shapes.set(shape, shapes.size + 1);
    const nodes = labels.map((label) => vertices.get(label)!);
    const key = `${shapes.get(shape)} ${nodes}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const vertex = addVertex(shapes.get(shape)!);
    nodes.forEach((node, position) => {
      edges[vertex].push(node, position);
      edges[node].push(vertex, position);
    });
  }
  return { ground, colours, edges };
}

/** The triple's key with its blank nodes, which are collected in `labels`, left out. */
function shapeOf({ subject, predicate, object }: RDF.BaseQuad, labels: string[]): string {
  const keys = [subject, predicate, object].map((term) => {
    if (term.termType === 'Quad') return shapeOf(term, labels);
    if (term.termType !== 'BlankNode') return termKey(term);
    labels.push(term.value);
    return '_';
  });
  return `(${keys.join(' ')})`;
}

/**
 * Refines both graphs together. A vertex that is then alone in its colour has found its partner, and can be left out.
 * The rest falls into components, which are matched one by one, so that a failure in one never retries another.
 */
function* sameGraph(a: ColouredGraph, b: ColouredGraph): Search {
  const size = a.colours.length;
  if (size !== b.colours.length) return false;
  const shifted = b.edges.map((own) => own.map((value, at) => (at % 2 === 0 ? value + size : value)));
  const edges = [...a.edges, ...shifted];
  const colours = refine({ colours: [...a.colours, ...b.colours], edges });

  const open = new Set<number>();
  for (const members of groupBy(colours.keys(), (vertex) => colours[vertex])) {
    if (members.filter((vertex) => vertex < size).length * 2 !== members.length) return false;
    if (members.length > 2) for (const vertex of members) open.add(vertex);
  }

  const components = [...componentsOf({ colours, edges }, open)];
  for (const alike of groupBy(components, ({ graph }) => graph.colours.toSorted().join())) {
    const kinds: Array<{ example: ColouredGraph; balance: number }> = [];
    for (const { graph, start } of alike) {
      let kind = 0;
      while (kind < kinds.length && !(yield sameComponent(kinds[kind].example, graph))) kind++;
      (kinds[kind] ??= { example: graph, balance: 0 }).balance += start < size ? 1 : -1;
    }
    if (kinds.some(({ balance }) => balance !== 0)) return false;
  }
  return true;
}

/** Pairs one vertex of `a` with each of its colour in `b` in turn. Both are refined, and have the same colours. */
function* sameComponent(a: ColouredGraph, b: ColouredGraph): Search {
  const classes = groupBy(a.colours.keys(), (vertex) => a.colours[vertex]).filter((members) => members.length > 1);
  if (classes.length === 0) return true;
  const smallest = classes.reduce((best, members) => Math.min(best, members.length), Infinity);
  const candidates = classes.filter((members) => members.length === smallest);
  // Vertices are numbered by distance, so one from the middle tends to cut a long component in halves.
  const [chosen] = candidates[candidates.length >> 1];
  for (const [vertex, colour] of b.colours.entries()) {
    if (colour === a.colours[chosen] && (yield sameGraph(singleOut(a, chosen), singleOut(b, vertex)))) return true;
  }
  return false;
}

function singleOut({ colours, edges }: ColouredGraph, vertex: number): ColouredGraph {
  return { colours: colours.with(vertex, FRESH_COLOUR), edges };
}

/** The connected parts among the `open` vertices, each numbered afresh, with one of its vertices. */
function* componentsOf(whole: ColouredGraph, open: Set<number>): Generator<{ graph: ColouredGraph; start: number }> {
  const numbers = new Map<number, number>();
  for (const start of open) {
    if (numbers.has(start)) continue;
    const members = [start];
    const edges: number[][] = [];
    numbers.set(start, 0);
    for (const member of members) {
      const all = whole.edges[member];
      const kept: number[] = [];
      for (let at = 0; at < all.length; at += 2) {
        if (!open.has(all[at])) continue;
        if (!numbers.has(all[at])) numbers.set(all[at], members.push(all[at]) - 1);
        kept.push(numbers.get(all[at])!, all[at + 1]);
      }
      edges.push(kept);
    }
    yield { graph: { colours: members.map((member) => whole.colours[member]), edges }, start };
  }
}
