import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import type { Row } from '../graph/join.js';
import { PonensError } from '../terms/errors.js';
import type { Answer, Answerable } from './answer.js';
import { collect, type Pacer } from './pacer.js';
import { inputOf, namesOf, type Operation, type Pattern } from './sparql-algebra.js';
import { type ParsedSparql, parseSparql, type SparqlSyntaxOptions } from './sparql-parser.js';
import { rowsOf, type Scope } from './sparql-rows.js';
import { Template } from './sparql-template.js';
import { describe, TripleFilter } from './subgraphs.js';

const ANSWER_TYPES: Readonly<Record<string, Answer['type']>> = {
  project: 'bindings',
  ask: 'boolean',
  construct: 'triples',
  describe: 'triples',
};

export class SparqlQuery implements Answerable {
  readonly type: Answer['type'];
  readonly sources: readonly string[] = [];
  readonly prefixes: ReadonlyMap<string, string>;

  /** The `project`, `ask`, `construct` or `describe` operation. */
  private readonly form: Operation;
  /** What gives the solutions that the form works on. */
  private readonly solutions: Operation;
  private readonly baseIri?: string;

  static async parse(text: string, options: SparqlSyntaxOptions): Promise<SparqlQuery> {
    const parsed = await parseSparql(text, options);
    if (!parsed.isUpdate) return new SparqlQuery(parsed, options.file);
    const message =
      parsed.operation.type === 'nop' ? 'there is no query in the text' : 'this is an update, not a query';
    throw new PonensError('not-a-query', message, { file: options.file });
  }

  private constructor({ operation, prefixes, baseIri }: ParsedSparql, file?: string) {
    const modifiers: Operation[] = [];
    for (; !(operation.type in ANSWER_TYPES); operation = inputOf(operation)) {
      if (operation.type !== 'from') modifiers.push(operation);
      else if ((operation.named as RDF.Term[]).length === 0) this.sources = namesOf(operation.default as RDF.Term[]);
      else throw new PonensError('named-graph', 'FROM NAMED is not supported: there are no named graphs', { file });
    }
    const innermost = operation.type === 'project' ? operation : inputOf(operation);
    this.solutions = modifiers.reduceRight((input, modifier) => ({ ...modifier, input }), innermost);
    this.form = operation;
    this.type = ANSWER_TYPES[operation.type];
    this.prefixes = prefixes;
    this.baseIri = baseIri;
  }

  async answer(graph: Graph, pacer: Pacer): Promise<Answer> {
    const { form, solutions } = this;
    const scope = { graph, pacer, baseIri: this.baseIri };
    switch (form.type) {
      case 'project': {
        const variables = namesOf(form.variables!);
        return { type: 'bindings', variables, rows: await rowsOf(solutions, variables, scope) };
      }
      case 'ask': {
        const first = await rowsOf({ type: 'slice', input: solutions, start: 0, length: 1 }, [], scope);
        return { type: 'boolean', value: (await collect(first)).length > 0 };
      }
      case 'construct':
        return { type: 'triples', triples: this.constructed(scope) };
      default:
        return { type: 'triples', triples: this.described(scope) };
    }
  }

  private async *constructed(scope: Scope): AsyncGenerator<RDF.Quad[]> {
    const template = new Template(this.form.template as Pattern[]);
    const filter = new TripleFilter();
    function* triplesOf(rows: readonly Row[]): Generator<RDF.Quad | undefined> {
      for (const row of rows) for (const triple of template.instantiate(row)) yield filter.unseen(triple);
    }
    for await (const rows of await rowsOf(this.solutions, template.names, scope)) {
      yield* scope.pacer.batches(triplesOf(rows));
    }
  }

  private async *described(scope: Scope): AsyncGenerator<RDF.Quad[]> {
    const terms = this.form.terms as RDF.Term[];
    const names = namesOf(terms.filter((term) => term.termType === 'Variable'));
    const rows = names.length > 0 ? await collect(await rowsOf(this.solutions, names, scope)) : [];
    yield* scope.pacer.batches(describe(scope.graph, [...terms, ...rows.flat()]));
  }
}
