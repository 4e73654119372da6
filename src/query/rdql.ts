import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { type Row, type Solution, solveRows, variablesOf } from '../graph/join.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import type { PrefixMap } from '../rules/prefixes.js';
import { XSD_NS } from '../terms/namespaces.js';
import { literal, namedNode, Triple, variable, XSD_STRING } from '../terms/term.js';
import { type Answerable, type RowsAnswer, solutionOf, type TriplesAnswer } from './answer.js';
import type { Pacer } from './pacer.js';
import { QueryText } from './query-text.js';
import { ConstraintCompiler } from './rdql-constraints.js';
import { parseRdqlSyntax, type TermSyntax } from './rdql-syntax.js';
import { RdqlTerms } from './rdql-terms.js';
import { booleanOf, numberOf } from './rdql-values.js';
import { TripleFilter } from './subgraphs.js';

export interface RdqlOptions {
  /** Prefixes that the query may use without `USING`. */
  readonly prefixes?: PrefixMap;
  /** The query's name, for messages. */
  readonly file?: string;
}

/** A parsed RDQL query, which can be run on any graph, any number of times. */
export interface RdqlQuery {
  /** The names that it selects. */
  readonly variables: readonly string[];
  /** What `SOURCE` or `FROM` names. Nothing reads these: the query runs on the graph that it is given. */
  readonly sources: readonly string[];
  /** The solutions, lazily. */
  select(graph: Graph): IterableIterator<Solution>;
  /** The triples that the solutions matched: the smallest graph on which the query has the same answer. */
  subgraph(graph: Graph): MemoryGraph;
}

/**
 * ```ts
 * const query = parseRdql('SELECT ?x WHERE (?x ex:age ?age) AND ?age >= 18 USING ex FOR <http://example.org/>');
 * for (const solution of query.select(graph)) console.log(solution.get('x'));
 * ```
 */
export function parseRdql(text: string, options: RdqlOptions = {}): RdqlQuery {
  return new CompiledRdql(text, options);
}

export class CompiledRdql implements RdqlQuery, Answerable {
  readonly type = 'bindings';
  readonly variables: readonly string[];
  readonly sources: readonly string[];
  readonly prefixes: ReadonlyMap<string, string>;

  private readonly patterns: readonly RDF.Quad[];
  /** The columns of the rows that tests see: every variable of the patterns. */
  private readonly columns: ReadonlyMap<string, number>;
  private readonly tests: Array<(row: Row) => boolean> = [];

  constructor(text: string, options: RdqlOptions) {
    const source = new QueryText(text, options.file);
    const syntax = parseRdqlSyntax(source);
    const terms = new RdqlTerms(source, syntax.prefixes, options.prefixes);
    this.prefixes = terms.declared;
    this.sources = syntax.sources.map((token) => terms.iri(token));
    this.patterns = syntax.patterns.map((nodes) => {
      const [subject, predicate, object] = nodes.map((node) => this.patternTerm(node, terms));
      return new Triple(subject, predicate, object);
    });
    const names = variablesOf(this.patterns);
    this.columns = new Map(names.map((name, column) => [name, column]));
    const compiler = new ConstraintCompiler(terms, this.columns);
    for (const constraint of syntax.constraints) {
      const evaluate = compiler.compile(constraint);
      this.tests.push((row) => booleanOf(evaluate(row)) === true);
    }
    const selected = syntax.selection === '*' ? names : syntax.selection.map(({ value }) => value);
    this.variables = [...new Set(selected)].filter((name) => !name.startsWith(' '));
  }

  *select(graph: Graph): IterableIterator<Solution> {
    for (const row of this.selectedRows(graph)) if (row) yield solutionOf(this.variables, row);
  }

  subgraph(graph: Graph): MemoryGraph {
    const subgraph = new MemoryGraph();
    for (const triple of this.matchedTriples(graph)) if (triple) subgraph.add(triple);
    for (const [name, namespace] of [...graph.prefixes, ...this.prefixes]) subgraph.prefixes.set(name, namespace);
    return subgraph;
  }

  async answer(graph: Graph, pacer: Pacer): Promise<RowsAnswer> {
    return { type: this.type, variables: this.variables, rows: pacer.batches(this.selectedRows(graph)) };
  }

  subgraphAnswer(graph: Graph, pacer: Pacer): TriplesAnswer {
    return { type: 'triples', triples: pacer.batches(this.matchedTriples(graph)) };
  }

  /** The subgraph's triples, with undefined for a step that found no new one. */
  private *matchedTriples(graph: Graph): Generator<RDF.Quad | undefined> {
    const filter = new TripleFilter();
    for (const row of this.rows(graph)) {
      yield undefined;
      if (!row) continue;
      const bound = (term: RDF.Term): RDF.Term =>
        term.termType === 'Variable' ? row[this.columns.get(term.value)!]! : term;
      for (const pattern of this.patterns) {
        const [subject, predicate, object] = [pattern.subject, pattern.predicate, pattern.object].map(bound);
        // The graph may spell a literal otherwise than the query does.
        const isLiteral = object.termType === 'Literal';
        const found = isLiteral ? graph.find(subject, predicate, object) : [new Triple(subject, predicate, object)];
        for (const triple of found) yield filter.unseen(triple);
      }
    }
  }

  private *rows(graph: Graph): Generator<Row | undefined> {
    for (const row of solveRows(graph, this.patterns, [...this.columns.keys()])) {
      yield row && this.tests.every((test) => test(row)) ? row : undefined;
    }
  }

  private *selectedRows(graph: Graph): Generator<Row | undefined> {
    const columns = this.variables.map((name) => this.columns.get(name));
    for (const row of this.rows(graph)) yield row && columns.map((at) => (at === undefined ? undefined : row[at]));
  }

  /**
   * A bare `true` or `5.7` doesn't say which datatype is meant. It becomes a variable, whose name no query can spell,
   * and a test: the first matches the boolean and the string, the second a decimal, a float or a double.
   */
  private patternTerm(node: TermSyntax, terms: RdqlTerms): RDF.Term {
    if (node.kind === 'variable') return variable(node.token.value);
    const value = terms.constant(node);
    if (typeof value === 'object') return value!;
    if (typeof value === 'bigint') return literal(String(value), namedNode(`${XSD_NS}integer`));
    const name = ` ${this.tests.length}`;
    this.tests.push((row) => {
      const term = row[this.columns.get(name)!]!;
      if (typeof value === 'boolean') return booleanOf(term) === value;
      return term.termType === 'Literal' && !term.datatype.equals(XSD_STRING) && Number(numberOf(term)) === value;
    });
    return variable(name);
  }
}
