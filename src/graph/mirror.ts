import type * as RDF from '@rdfjs/types';
import type { ChangeListener } from './changes.js';
import type { Graph } from './graph.js';
import { MemoryGraph } from './memory-graph.js';

/**
 * A computed graph as its listeners last heard of it.
 *
 * An operand's change alone does not tell what the result was before: operands may share data, or change together and
 * report one after the other. So the triples that they report are looked up in the graph, and compared with this copy.
 */
export class Mirror {
  private readonly heard: MemoryGraph;
  private listeners = 0;
  private unsubscribes: Array<() => void> = [];
  /** The triples that may differ from the copy, or undefined if any may. */
  private suspects: RDF.Quad[] | undefined = [];

  /** @param onIdle Called when the last listener has left, and the mirror is of no more use. */
  constructor(
    private readonly graph: Graph,
    operands: readonly Graph[],
    private readonly onIdle: () => void,
  ) {
    this.heard = new MemoryGraph(graph);
    this.listenTo(operands);
    // The copy then holds writes that may yet be undone.
    if (graph.afterTransaction(this.catchUp)) this.suspects = undefined;
  }

  subscribe(listener: ChangeListener): () => void {
    const unsubscribe = this.heard.subscribe(listener);
    let subscribed = true;
    this.listeners++;
    return () => {
      if (!subscribed) return;
      subscribed = false;
      unsubscribe();
      if (--this.listeners > 0) return;
      this.listenTo([]);
      this.onIdle();
    };
  }

  /** Goes on with other operands. */
  follow(operands: readonly Graph[]): void {
    this.listenTo(operands);
    this.suspects = undefined;
    this.catchUp();
  }

  private listenTo(operands: readonly Graph[]): void {
    const previous = this.unsubscribes;
    this.unsubscribes = operands.map((operand) =>
      operand.subscribe(({ added, deleted }) => {
        for (const triple of [...added, ...deleted]) this.suspects?.push(triple);
        this.catchUp();
      }),
    );
    for (const unsubscribe of previous) unsubscribe();
  }

  private readonly catchUp = (): void => {
    const { graph, heard } = this;
    if (this.listeners === 0 || graph.afterTransaction(this.catchUp)) return;
    const suspects = this.suspects ?? [...heard, ...graph];
    this.suspects = [];
    heard.transaction(() => {
      for (const triple of suspects) {
        if (graph.hasExactly(triple)) heard.add(triple);
        else heard.delete(triple);
      }
    });
  };
}
