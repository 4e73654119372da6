import { append, groupBy } from './grouping.js';

/** Vertices, numbered from 0, with colours, and undirected edges with labels. */
export interface ColouredGraph {
  readonly colours: readonly number[];
  /** For each vertex, its neighbours and the edges' labels in turn. */
  readonly edges: readonly (readonly number[])[];
}

/**
 * Splits the colours until vertices of one colour have, for each label, equally many neighbours of each colour.
 * A class that splits passes on all its parts but the largest, so a path of n vertices costs n log n and not n².
 */
export function refine(graph: ColouredGraph): number[] {
  const classes = groupBy(graph.colours.keys(), (vertex) => graph.colours[vertex]).map((members) => new Set(members));
  const colours = new Array<number>(graph.colours.length);
  classes.forEach((members, colour) => members.forEach((vertex) => (colours[vertex] = colour)));

  const pending = new Set(classes.keys());
  for (const splitter of pending) {
    pending.delete(splitter);
    const labels = labelsTowards(graph, classes[splitter]);
    for (const reached of groupBy(labels.keys(), (vertex) => colours[vertex])) {
      const colour = colours[reached[0]];
      const old = classes[colour];
      const parts = groupBy(reached, (vertex) => labels.get(vertex)!.sort().join());
      if (reached.length === old.size) parts.pop();
      const split = [colour];
      for (const part of parts) {
        for (const vertex of part) {
          old.delete(vertex);
          colours[vertex] = classes.length;
        }
        split.push(classes.push(new Set(part)) - 1);
      }
      const spared = pending.has(colour) ? colour : split.reduce((a, b) => (classes[b].size > classes[a].size ? b : a));
      for (const part of split) if (part !== spared) pending.add(part);
    }
  }
  return colours;
}

/** For each neighbour of the members, the labels of its edges to them. */
function labelsTowards({ edges }: ColouredGraph, members: Iterable<number>): Map<number, number[]> {
  const labels = new Map<number, number[]>();
  for (const member of members) {
    const own = edges[member];
    for (let at = 0; at < own.length; at += 2) append(labels, own[at], own[at + 1]);
  }
  return labels;
}
