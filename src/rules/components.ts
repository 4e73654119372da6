interface Visit<Vertex> {
  readonly successors: Iterator<Vertex>;
  /** Where the vertex stands among the open ones. */
  readonly depth: number;
  /** The least depth of an open vertex that it reaches. */
  reach: number;
}

/**
 * The strongly connected components of all that the roots lead to, each after those that it leads to.
 * Tarjan's algorithm, on a stack of its own, so a chain may be of any length.
 */
export function components<Vertex>(roots: Iterable<Vertex>, next: (vertex: Vertex) => Iterable<Vertex>): Vertex[][] {
  const found: Vertex[][] = [];
  const open: Vertex[] = [];
  /** Infinity once the vertex has its component. */
  const depths = new Map<Vertex, number>();
  const path: Visit<Vertex>[] = [];
  const enter = (vertex: Vertex): void => {
    const depth = open.push(vertex) - 1;
    depths.set(vertex, depth);
    path.push({ successors: next(vertex)[Symbol.iterator](), depth, reach: depth });
  };
  for (const root of roots) {
    if (!depths.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const step = visit.successors.next();
      if (!step.done) {
        const depth = depths.get(step.value);
        if (depth === undefined) enter(step.value);
        else visit.reach = Math.min(visit.reach, depth);
        continue;
      }
      path.pop();
      if (visit.reach < visit.depth) {
        path[path.length - 1].reach = Math.min(path[path.length - 1].reach, visit.reach);
        continue;
      }
      found.push(open.splice(visit.depth));
      for (const vertex of found[found.length - 1]) depths.set(vertex, Infinity);
    }
  }
  return found;
}
