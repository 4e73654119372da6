import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { fitsRepeats } from '../graph/repeats.js';
import { writeRdfChunks } from '../io/write.js';
import type { Answer } from '../query/answer.js';
import { parseQuery } from '../query/languages.js';
import { collect, type Pacer } from '../query/pacer.js';
import { CompiledRdql } from '../query/rdql.js';
import { resultText } from '../query/results.js';
import { assertedPart } from '../query/sparql-update.js';
import { describe } from '../query/subgraphs.js';
import { parsePattern } from '../rules/pattern.js';
import { PonensError } from '../terms/errors.js';
import type { Prefixes } from '../terms/format.js';
import { namedNode, Triple } from '../terms/term.js';
import type { Call, Content, ReadTask } from './backend.js';
import { badRequest } from './failures.js';
import { negotiate, RDF_TYPES, RESULT_TYPES } from './negotiation.js';
import { REPORTS } from './reports.js';

/** One read of a graph. Its whole answer is made before any is sent, so that a limit can still decide the status. */
export class Reading {
  private readonly graph: Graph;

  constructor(
    private readonly served: Graph,
    private readonly call: Call<ReadTask>,
    private readonly pacer: Pacer,
  ) {
    this.graph = call.asserted ? assertedPart(served) : served;
  }

  content(): Promise<Content> {
    const { task } = this.call;
    if (task.kind === 'query') return this.query(task);
    if (task.kind === 'triples')
      return this.encoded({ type: 'triples', triples: this.pacer.batches(this.triples(task)) });
    const report =
      task.kind === 'validate'
        ? REPORTS.validate(this.served)
        : REPORTS[task.kind](this.served, this.pattern(task.triple));
    return this.joined('application/json', [`${JSON.stringify(report)}\n`]);
  }

  private async query({ text, language, subgraph }: ReadTask & { kind: 'query' }): Promise<Content> {
    const { graph, pacer } = this;
    const query = await parseQuery(text, { prefixes: this.served.prefixes, baseIri: this.call.baseIri }, language);
    if (query.sources.length > 0) {
      throw new PonensError(
        'outside-source',
        'FROM and SOURCE are not allowed: a query reads only the graph at this URL',
      );
    }
    // Other requests may have run since this one last looked up.
    pacer.check();
    const isSubgraph = subgraph && query instanceof CompiledRdql;
    return this.encoded(
      isSubgraph ? query.subgraphAnswer(graph, pacer) : await query.answer(graph, pacer),
      query.prefixes,
    );
  }

  private *triples({ pattern, about }: ReadTask & { kind: 'triples' }): Generator<RDF.Quad | undefined> {
    const { graph } = this;
    if (about !== undefined) return yield* describe(graph, [this.resource(about)]);
    if (pattern === undefined) return yield* graph.find();
    const wanted = this.pattern(pattern);
    for (const found of graph.find(wanted.subject, wanted.predicate, wanted.object))
      yield fitsRepeats(wanted, found) ? found : undefined;
  }

  private pattern(text: string): RDF.Quad {
    const { subject, predicate, object } = parsePattern(text, this.served.prefixes);
    if ([subject, predicate, object].some(({ termType }) => termType === 'Functor')) {
      throw badRequest('a pattern takes no functor, since functor values never leave the graph');
    }
    return new Triple(subject as RDF.Term, predicate as RDF.Term, object as RDF.Term);
  }

  /** An IRI, bare or in angle brackets, or a name with one of the graph's prefixes. */
  private resource(text: string): RDF.NamedNode {
    const [, prefix, local] = /^([^:<]*):(?!\/\/)(.*)$/.exec(text) ?? [];
    const namespace = this.served.prefixes.get(prefix);
    return namedNode(namespace === undefined ? text.replace(/^<(.*)>$/, '$1') : namespace + local);
  }

  private async encoded(answer: Answer, declared: Prefixes = []): Promise<Content> {
    const { accept } = this.call;
    if (answer.type === 'triples') {
      const [mediaType, format] = negotiate(accept, RDF_TYPES);
      const triples = await collect(this.counted(answer.triples, 'triples'));
      const prefixes = new Map([...this.served.prefixes, ...declared]);
      return this.joined(mediaType, writeRdfChunks(triples, { format, prefixes }));
    }
    const [mediaType, format] = negotiate(accept, RESULT_TYPES);
    const limited = answer.type === 'boolean' ? answer : { ...answer, rows: this.counted(answer.rows, 'solutions') };
    return this.joined(mediaType, resultText(limited, format));
  }

  private async *counted<T>(batches: AsyncIterable<readonly T[]>, noun: string): AsyncGenerator<readonly T[]> {
    const { maxResults } = this.call.limits;
    let count = 0;
    for await (const batch of batches) {
      if ((count += batch.length) > maxResults) throw tooLarge(`${maxResults} ${noun}`);
      yield batch;
    }
  }

  private async joined(mediaType: string, pieces: AsyncIterable<string | Uint8Array> | string[]): Promise<Content> {
    const { maxResultSize } = this.call.limits;
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const piece of pieces) {
      const chunk = typeof piece === 'string' ? Buffer.from(piece) : piece;
      if ((size += chunk.length) > maxResultSize) throw tooLarge(`${maxResultSize} bytes`);
      chunks.push(chunk);
      if (this.pacer.isDue) await this.pacer.pause();
    }
    // A buffer of its own, which can be handed to another thread.
    const bytes = new Uint8Array(size);
    chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
    return { mediaType, bytes };
  }
}

function tooLarge(limit: string): PonensError {
  const hint = 'ask for less, or for a page at a time with LIMIT and OFFSET';
  return new PonensError('result-limit', `the answer is larger than the limit of ${limit}`, { hint });
}
