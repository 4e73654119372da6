import type { GraphChange } from '../graph/changes.js';
import type { Graph } from '../graph/graph.js';
import type { Row } from '../graph/join.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { tripleFault } from '../io/term-syntax.js';
import { InfGraph } from '../reasoner/inf-graph.js';
import { PonensError } from '../terms/errors.js';
import { formatTriple } from '../terms/format.js';
import { collect, type Pacer } from './pacer.js';
import { type Operation, operationsIn, type Pattern } from './sparql-algebra.js';
import { parseSparql, type SparqlSyntaxOptions } from './sparql-parser.js';
import { pushedDown, rowsOf } from './sparql-rows.js';
import { Template, variablesIn, withUniqueBlankNodes } from './sparql-template.js';

/** One operation of an update. Without `where` it empties the graph. */
interface Step {
  readonly where?: Operation;
  readonly deleted: Template;
  readonly added: Template;
}

export interface UpdateScope {
  readonly pacer: Pacer;
  /** Whether `WHERE` matches only asserted triples. */
  readonly asserted?: boolean;
}

/** The triples that were put into a graph, without what follows from them. */
export function assertedPart(graph: Graph): Graph {
  return graph instanceof InfGraph ? graph.rawGraph : graph;
}

/**
 * A SPARQL update, applied in one transaction.
 *
 * A transaction is synchronous and Comunica is not. So a `WHERE` that needs Comunica is evaluated beforehand, and if it
 * must see what earlier operations wrote, the whole update is first rehearsed on a copy of the graph.
 */
export class SparqlUpdate {
  static async parse(text: string, options: SparqlSyntaxOptions): Promise<SparqlUpdate> {
    const { isUpdate, operation, baseIri } = await parseSparql(text, options);
    if (!isUpdate) throw new PonensError('not-an-update', 'this is a query, not an update', { file: options.file });
    const operations = operation.type === 'compositeupdate' ? (operation.updates as Operation[]) : [operation];
    const steps = operations.flatMap((one) => stepsOf(one, options.file));
    return new SparqlUpdate(steps, baseIri);
  }

  private constructor(
    private readonly steps: readonly Step[],
    private readonly baseIri?: string,
  ) {}

  /** Does all that must wait, and returns the rest: a function to call in a transaction before the graph changes. */
  async plan(graph: Graph, scope: UpdateScope): Promise<() => void> {
    const lastToWait = this.steps.findLastIndex(({ where, added }) => where && !pushedDown(where, added.names));
    const stage = lastToWait > 0 ? copyOf(graph) : graph;
    const changes: GraphChange[] = [];
    // The first step can always be evaluated now, which lets other work run meanwhile.
    for (const step of this.steps.slice(0, Math.max(lastToWait, 0) + 1)) {
      if (changes.length > 0) stage.transaction(() => write(stage, changes.at(-1)!, scope.pacer));
      changes.push(changeOf(step, await this.awaitedRows(step, stage, scope), stage));
    }
    return () => {
      for (const change of changes) write(graph, change, scope.pacer);
      for (const step of this.steps.slice(changes.length)) {
        write(graph, changeOf(step, immediateRows(step, graph, scope), graph), scope.pacer);
      }
    };
  }

  private async awaitedRows({ where, added }: Step, stage: Graph, { pacer, asserted }: UpdateScope): Promise<Row[]> {
    if (!where) return [];
    const graph = asserted ? assertedPart(stage) : stage;
    const rows = await collect(await rowsOf(where, added.names, { graph, pacer, baseIri: this.baseIri }));
    const makesNodes = [...operationsIn(where)].some(({ operator }) => operator === 'bnode');
    return makesNodes ? withUniqueBlankNodes(rows, graph) : rows;
  }
}

function immediateRows({ where, added }: Step, graph: Graph, { pacer, asserted }: UpdateScope): Row[] {
  const rows: Row[] = [];
  for (const row of where ? pushedDown(where, added.names)!(asserted ? assertedPart(graph) : graph) : []) {
    if (row) rows.push(row);
    if (pacer.step()) pacer.check();
  }
  return rows;
}

function changeOf({ where, deleted, added }: Step, rows: readonly Row[], graph: Graph): GraphChange {
  if (!where) return { deleted: [...assertedPart(graph)], added: [] };
  return {
    deleted: rows.flatMap((row) => deleted.instantiate(row)),
    added: rows.flatMap((row) => added.instantiate(row)),
  };
}

/** Makes a change. A triple that no document could hold is refused, since the graph could never be saved again. */
export function write(graph: Graph, { deleted, added }: GraphChange, pacer: Pacer): void {
  pacer.check();
  for (const triple of deleted) graph.delete(triple);
  for (const triple of added) {
    const fault = tripleFault(triple);
    if (fault) throw new PonensError('not-a-triple', `${formatTriple(triple)} cannot be added: ${fault}`);
    graph.add(triple);
  }
}

function copyOf(graph: Graph): Graph {
  return graph instanceof InfGraph ? graph.reasoner.bind(copyOf(graph.rawGraph)) : new MemoryGraph(graph);
}

function stepsOf(operation: Operation, file?: string): Step[] {
  const { type, source, destination, silent } = operation;
  const nothing = new Template([]);
  if (type === 'deleteinsert') {
    const { delete: deleted = [], insert: added = [] } = operation as { delete?: Pattern[]; insert?: Pattern[] };
    const where = (operation.where as Operation | undefined) ?? { type: 'bgp', patterns: [] };
    const all = [...deleted, ...added];
    const names = variablesIn(all);
    if (where.type !== 'from' && all.every(({ graph }) => graph.termType === 'DefaultGraph')) {
      return [{ where, deleted: new Template(deleted, names), added: new Template(added, names) }];
    }
  } else if ((type === 'clear' || type === 'drop') && (source === 'DEFAULT' || source === 'ALL')) {
    return [{ deleted: nothing, added: nothing }];
  } else if (type === 'nop' || source === 'NAMED' || (source === 'DEFAULT' && destination === 'DEFAULT') || silent) {
    return [];
  }
  throw new PonensError('named-graph', 'the update names a graph, and there is only the default graph', { file });
}
