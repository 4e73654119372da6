import type * as RDF from '@rdfjs/types';
import { components } from '../rules/components.js';
import { termKey } from '../terms/format.js';

/** The stated links of a transitive relation, which may or may not include those that follow from others. */
export interface Links {
  up(term: RDF.Term): Iterable<RDF.Term>;
  down(term: RDF.Term): Iterable<RDF.Term>;
}

/** Terms that are all above each other: the members of a cycle, or one term. */
interface Level {
  readonly members: RDF.Term[];
  /** Every level above this one has a smaller rank. */
  readonly rank: number;
  /** Levels from which all above can be reached; once `reduced`, only the nearest. */
  parents: Level[];
  reduced: boolean;
}

interface Vertex {
  readonly term: RDF.Term;
  /** Links up, until it has its level. */
  links: Vertex[];
  level?: Level;
}

/**
 * A class or property hierarchy, read on demand. A question about a term reads the links of its ancestors, and for
 * `children` those of the terms linked to it, and no others. What was read is kept, so make a new one after a change.
 */
export class Hierarchy {
  readonly #vertices = new Map<string, Vertex>();
  #ranks = 0;

  constructor(private readonly links: Links) {}

  /** The term and those on a cycle with it. */
  equivalents(term: RDF.Term): readonly RDF.Term[] {
    return this.#levelOf(term).members;
  }

  /** The terms strictly above, with none in between. */
  parents(term: RDF.Term): RDF.Term[] {
    return membersOf(parentsOf(this.#levelOf(term)));
  }

  /** The terms strictly below, with none in between. */
  children(term: RDF.Term): RDF.Term[] {
    const level = this.#levelOf(term);
    const linked = this.#levelsOf(level.members.flatMap((member) => [...this.links.down(member)]));
    return membersOf(topDown(linked).filter((other) => parentsOf(other).includes(level)));
  }

  /** These terms and all above them. */
  closureUp(terms: Iterable<RDF.Term>): RDF.Term[] {
    const levels = new Set(this.#levelsOf(terms));
    for (const level of levels) for (const parent of level.parents) levels.add(parent);
    return membersOf([...levels]);
  }

  /** These terms and all below them. */
  closureDown(terms: Iterable<RDF.Term>): RDF.Term[] {
    const found = new Map<string, RDF.Term>();
    for (const term of terms) found.set(termKey(term), term);
    for (const term of found.values()) for (const below of this.links.down(term)) found.set(termKey(below), below);
    return [...found.values()];
  }

  /** Those of the terms that have no other strictly below them, with their equivalents. */
  lowest(terms: Iterable<RDF.Term>): RDF.Term[] {
    return membersOf(lowestOf(this.#levelsOf(terms)));
  }

  /** The terms, each once and after all that are strictly above it: the cheapest order to ask about many. */
  sorted(terms: Iterable<RDF.Term>): RDF.Term[] {
    const vertices = new Set(Array.from(terms, (term) => this.#place(this.#vertexOf(term))));
    return [...vertices].sort((a, b) => a.level!.rank - b.level!.rank).map((vertex) => vertex.term);
  }

  #levelsOf(terms: Iterable<RDF.Term>): Level[] {
    return [...new Set(Array.from(terms, (term) => this.#levelOf(term)))];
  }

  #levelOf(term: RDF.Term): Level {
    return this.#place(this.#vertexOf(term)).level!;
  }

  #vertexOf(term: RDF.Term): Vertex {
    const key = termKey(term);
    let vertex = this.#vertices.get(key);
    if (!vertex) this.#vertices.set(key, (vertex = { term, links: [] }));
    return vertex;
  }

  /** Gives a level to the vertex and all above it. */
  #place(start: Vertex): Vertex {
    const unplacedAbove = (vertex: Vertex): Vertex[] => {
      vertex.links = Array.from(this.links.up(vertex.term), (term) => this.#vertexOf(term));
      return vertex.links.filter(({ level }) => !level);
    };
    if (!start.level) for (const vertices of components([start], unplacedAbove)) this.#addLevel(vertices);
    return start;
  }

  #addLevel(vertices: Vertex[]): void {
    const level: Level = {
      members: vertices.map(({ term }) => term),
      rank: this.#ranks++,
      parents: [],
      reduced: false,
    };
    const parents = new Set<Level>();
    for (const vertex of vertices) {
      for (const link of vertex.links) if (link.level && link.level !== level) parents.add(link.level);
      vertex.level = level;
      vertex.links = [];
    }
    level.parents = [...parents];
  }
}

function membersOf(levels: readonly Level[]): RDF.Term[] {
  return levels.flatMap((level) => level.members);
}

function topDown(levels: readonly Level[]): Level[] {
  return levels.toSorted((a, b) => a.rank - b.rank);
}

function parentsOf(level: Level): Level[] {
  if (!level.reduced) level.parents = lowestOf(level.parents);
  level.reduced = true;
  return level.parents;
}

function lowestOf(levels: Level[]): Level[] {
  if (levels.length < 2) return levels;
  const highest = levels.reduce((rank, level) => Math.min(rank, level.rank), Infinity);
  const above = new Set<Level>();
  const climb = (level: Level): void => {
    for (const parent of level.parents) if (parent.rank >= highest) above.add(parent);
  };
  levels.forEach(climb);
  for (const level of above) climb(level);
  return levels.filter((level) => !above.has(level));
}
