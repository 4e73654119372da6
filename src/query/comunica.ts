import { QueryEngine } from '@comunica/query-sparql-rdfjs-lite';
import { BindingsFactory } from '@comunica/utils-bindings-factory';
import type * as RDF from '@rdfjs/types';
import type { AsyncIterator } from 'asynciterator';
import type { Graph } from '../graph/graph.js';
import { independentParts, type Row, solveRows, variablesOf } from '../graph/join.js';
import { ANY } from '../terms/ids.js';
import { variable } from '../terms/term.js';
import { Execution } from './comunica-execution.js';
import { conjunctionOf, type Operation, type Pattern } from './sparql-algebra.js';
import { withBoundedRegexes } from './sparql-regex.js';
import type { Scope } from './sparql-rows.js';

interface Action {
  readonly operation: Operation;
  readonly context: { get(key: { name: string }): unknown };
}

interface Output {
  readonly type: string;
  readonly bindingsStream?: AsyncIterator<RDF.Bindings>;
  readonly metadata?: () => Promise<object>;
}

/** What every actor of the engine asks to evaluate an operation. */
interface Mediator {
  mediate(action: Action): Promise<Output>;
}

const EXECUTION = { name: 'ponens:execution' };
const DATA_FACTORY = { name: '@comunica/actor-init-query:dataFactory' };

/** Comunica wants a source, to plan paths and unions. Patterns are answered before they reach it. */
const PLACEHOLDER_SOURCE = { match: () => [], countQuads: () => 1 };
const ALWAYS_VALID = { valid: true, invalidate() {}, addInvalidateListener() {} };
/** Guessed matches of a pattern, by the number of its variables, when the graph gives no estimate. */
const GUESSES = [1, 20, 10_000, 1_000_000];

const engine = createEngine();

/** Runs an operation in Comunica, which hands each basic graph pattern in it to the graph's query handler. */
export async function evaluate(
  operation: Operation,
  names: readonly string[],
  scope: Scope,
): Promise<AsyncIterable<Row[]>> {
  const execution = new Execution(scope);
  const context = {
    sources: [PLACEHOLDER_SOURCE],
    baseIRI: scope.baseIri,
    extensionFunctions: withBoundedRegexes(operation, execution),
    [EXECUTION.name]: execution,
  };
  const projection = { type: 'project', input: operation, variables: names.map(variable) };
  return execution.rows(() => engine.queryBindings(projection as never, context as never) as Promise<never>, names);
}

/** An engine of our own, with a step in front of its mediator. No actor could pace the streams of the other actors. */
function createEngine(): QueryEngine {
  const created = new QueryEngine();
  type Wiring = {
    actorInitQuery: { mediatorQueryProcess: { bus: { actors: Array<{ mediatorQueryOperation?: Mediator }> } } };
  };
  const { actors } = (created as unknown as Wiring).actorInitQuery.mediatorQueryProcess.bus;
  const mediator = actors.find((actor) => actor.mediatorQueryOperation)!.mediatorQueryOperation!;
  const standard = mediator.mediate.bind(mediator);
  mediator.mediate = async (action) => {
    const execution = action.context.get(EXECUTION) as Execution;
    await execution.turn();
    const output =
      answerPatterns(action, execution) ?? (await standard({ ...action, operation: grouped(action.operation) }));
    if (output.bindingsStream) execution.pace(output.bindingsStream);
    return output;
  };
  return created;
}

function answerPatterns({ operation, context }: Action, execution: Execution): Output | undefined {
  const inNamedGraph = operation.type === 'pattern' && (operation as Pattern).graph.termType !== 'DefaultGraph';
  const patterns = inNamedGraph ? [operation as Pattern] : conjunctionOf(operation);
  if (!patterns) return undefined;
  const { graph } = execution.scope;
  const dataFactory = context.get(DATA_FACTORY) as ConstructorParameters<typeof BindingsFactory>[0];
  const factory = new BindingsFactory(dataFactory);
  const names = variablesOf(patterns);
  const variables = names.map((name) => dataFactory.variable(name));
  const metadata = {
    state: ALWAYS_VALID,
    cardinality: { type: 'estimate', value: inNamedGraph ? 0 : estimate(graph, patterns) },
    variables: variables.map((term) => ({ variable: term, canBeUndef: false })),
    requestTime: 0,
  };
  const bindingsStream = execution.stream(inNamedGraph ? [].values() : solveRows(graph, patterns, names), (row) =>
    factory.bindings(variables.map((term, column) => [term, row[column]!])),
  );
  return { type: 'bindings', bindingsStream, metadata: async () => metadata };
}

/** A join of patterns and other things, with the patterns that share variables as one part. */
function grouped(operation: Operation): Operation {
  if (operation.type !== 'join') return operation;
  const inputs = operation.input as Operation[];
  const others = inputs.filter((input) => !conjunctionOf(input));
  if (inputs.length - others.length < 2) return operation;
  const parts = independentParts(inputs.flatMap((input) => conjunctionOf(input) ?? []));
  return { ...operation, input: [...parts.map((patterns) => ({ type: 'bgp', patterns })), ...others] };
}

/** Never 0, from which Comunica would conclude that there is no solution. */
function estimate(graph: Graph, patterns: readonly Pattern[]): number {
  const source = graph.ids();
  return patterns.reduce(
    (least, { subject, predicate, object }) => {
      const terms = [subject, predicate, object];
      const [s, p, o] = terms.map((term) => (term.termType === 'Variable' || !source ? ANY : source.patternId(term)));
      const open = terms.filter((term) => term.termType === 'Variable').length;
      return Math.min(least, source?.estimate(s, p, o) || GUESSES[open]);
    },
    patterns.length > 0 ? Infinity : 1,
  );
}
