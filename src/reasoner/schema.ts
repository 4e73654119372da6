import type { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { TripleTable } from '../graph/triple-table.js';
import { Dictionary } from '../terms/dictionary.js';
import { randomLabel } from '../terms/term.js';
import { Actions } from './actions.js';
import { Reasoning, type Surroundings } from './reasoning.js';
import type { RuleBook } from './rule-book.js';

/** The triples that `bindSchema` was given, as they were then, and what each rule book concludes from them alone. */
export class Schema {
  readonly graph: MemoryGraph;
  private readonly closed = new WeakMap<RuleBook, Reasoning>();

  constructor(graphs: readonly Graph[]) {
    this.graph = new MemoryGraph(graphs.flatMap((graph) => [...graph]));
    for (const [name, namespace] of graphs.flatMap(({ prefixes }) => [...prefixes]))
      this.graph.prefixes.set(name, namespace);
  }

  /** The reasoning to put layers over, which may have work left; undefined if these rules need all triples in one table. */
  reasoning(book: RuleBook, surroundings: Surroundings): Reasoning | undefined {
    if (book.options.hooks?.length || book.reacts || surroundings.monitor) return undefined;
    let reasoning = this.closed.get(book);
    if (!reasoning) {
      const { maxTriples, timeout } = surroundings.limits;
      const prefixes = [...surroundings.prefixes()];
      const own = {
        salt: randomLabel(),
        actions: new Actions(),
        limits: { maxTriples, timeout },
        monitor: undefined,
        prefixes: () => prefixes,
      };
      // A dictionary of its own, since layers need one that never grows again.
      reasoning = new Reasoning(book, this.graph.table.copy(new Dictionary(this.graph.table.dictionary)), own);
      this.closed.set(book, reasoning);
    }
    return reasoning;
  }

  forget(book: RuleBook): void {
    this.closed.delete(book);
  }
}

/** An empty table over a schema's. */
export function layerOver({ table }: Reasoning): TripleTable {
  return new TripleTable(new Dictionary(table.dictionary), table);
}
