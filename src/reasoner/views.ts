import type * as RDF from '@rdfjs/types';
import type { ChangeFeed } from '../graph/changes.js';
import type { Cursor, IdSource } from '../graph/cursor.js';
import { type Capabilities, Graph, READ_ONLY } from '../graph/graph.js';
import { type Findable, Matches, openCursor, type TermPattern } from '../graph/matches.js';
import type { Dictionary } from '../terms/dictionary.js';
import type { TermId } from '../terms/ids.js';
import type { InfGraph } from './inf-graph.js';
import type { Reasoning, Scope } from './reasoning.js';

/** One scope of an inference graph, for iterators and joins. */
export class View implements Findable, IdSource {
  constructor(
    private readonly graph: InfGraph,
    private readonly scope: Scope,
  ) {}

  get version(): number {
    return this.graph.version;
  }

  get dictionary(): Dictionary {
    return this.reasoning.dictionary;
  }

  private get reasoning(): Reasoning {
    return this.graph.reasoning();
  }

  ids(): IdSource {
    return this;
  }

  patternId(term: RDF.Term): TermId {
    return this.reasoning.patternId(term);
  }

  cursor(subject: TermId, predicate: TermId, object: TermId): Cursor {
    return this.reasoning.cursor(subject, predicate, object, this.scope);
  }

  estimate(subject: TermId, predicate: TermId, object: TermId): number {
    return this.reasoning.estimate(subject, predicate, object);
  }

  find(pattern: readonly TermPattern[]): IterableIterator<RDF.Quad> {
    return new Matches(this, pattern);
  }

  open(pattern: readonly TermPattern[]): Cursor {
    return openCursor(this, this, pattern);
  }

  stillHas({ subject, predicate, object }: RDF.Quad): boolean {
    for (const found = this.open([subject, predicate, object]); found.next();) {
      if (this.dictionary.term(found.object).equals(object)) return true;
    }
    return false;
  }
}

/** What the forward rules have concluded and the data does not say. */
export class Deductions extends Graph {
  readonly #graph: InfGraph;
  readonly #view: View;

  constructor(graph: InfGraph) {
    super();
    this.#graph = graph;
    this.#view = new View(graph, 'forward');
    for (const [name, namespace] of graph.prefixes) this.prefixes.set(name, namespace);
  }

  override get capabilities(): Capabilities {
    return READ_ONLY;
  }

  override get version(): number {
    return this.#graph.version;
  }

  *find(subject?: TermPattern, predicate?: TermPattern, object?: TermPattern): IterableIterator<RDF.Quad> {
    for (const triple of this.#view.find([subject, predicate, object]))
      if (!this.#graph.isAsserted(triple)) yield triple;
  }

  override feed(): ChangeFeed {
    let { version } = this;
    return { take: () => (version === (version = this.version) ? [] : undefined) };
  }

  protected insert(): boolean {
    return false;
  }

  protected erase(): boolean {
    return false;
  }
}
