import type * as RDF from '@rdfjs/types';
import { explain, profile } from '../../src/explain/index.js';
import { type Diagnostic, GenericRuleReasoner, type InfGraph, standardBuiltins } from '../../src/index.js';
import { writeRdfChunks } from '../../src/io/write.js';
import { isError } from '../../src/rules/diagnostics.js';
import { formatPlace } from '../../src/terms/errors.js';
import type {
  Listing,
  ListQuery,
  News,
  Operations,
  Outcome,
  ProfileView,
  ProofView,
  Summary,
  ValidationView,
  WhyNotView,
} from '../protocol.js';
import type { Workspace } from '../workspace.js';
import { proofView } from './proof-view.js';
import { DataReader, diagnosticsOf, readRules } from './reading.js';
import { profileView, validationView, whyNotView } from './report-views.js';
import { Table } from './table.js';
import { Wording } from './wording.js';

/** A worker that runs out of memory takes the whole page with it, so the limit comes first. */
const MAX_TRIPLES = 2_000_000;
const LIMIT_HINT = 'if the rules feed themselves for ever, add a guard or a bound; otherwise use the ponens command';
const MAX_LINES = 1000;
const MAX_LINE_LENGTH = 2000;
const MAX_DIAGNOSTICS = 500;
const MAX_COMPLETIONS = 2000;

interface Results {
  readonly graph: InfGraph;
  readonly wording: Wording;
  readonly table: Table;
  /** Triples that the page has been shown and the table may lack, by their text. */
  readonly known: Map<string, RDF.Quad>;
  validation?: ValidationView;
  profile?: ProfileView;
}

/** Runs workspaces, and answers questions about the last one that ran to its end. */
export class Session implements Operations {
  private readonly dataReader = new DataReader();
  private last: Results | undefined;

  constructor(private readonly tell: (news: News) => void) {}

  async run(workspace: Workspace): Promise<Outcome> {
    const found: Diagnostic[] = [];
    const output = { lines: [] as string[], omitted: 0 };
    const onPrint = (line: string): void => {
      if (output.lines.length < MAX_LINES) output.lines.push(line.slice(0, MAX_LINE_LENGTH));
      else output.omitted++;
    };
    let summary: Summary | undefined;
    try {
      const rules = readRules(workspace, found);
      const data = await this.dataReader.read(workspace.data);
      for (const diagnostic of data.diagnostics) found.push(diagnostic);
      if (!found.some(isError)) {
        this.tell({ diagnostics: worthShowing(found) });
        const onWarning = (warning: Diagnostic): void => void found.push(warning);
        const options = { mode: workspace.mode, maxTriples: MAX_TRIPLES, derivationLogging: true, onWarning, onPrint };
        summary = await this.reason(new GenericRuleReasoner(rules, options).bind(data.graph));
      }
    } catch (error) {
      for (const diagnostic of diagnosticsOf(error))
        found.push(diagnostic.code === 'triple-limit' ? { ...diagnostic, hint: LIMIT_HINT } : diagnostic);
    }
    return { diagnostics: worthShowing(found), output, summary, hasResults: this.last !== undefined };
  }

  list(query: ListQuery, start: number, end: number): Listing {
    return this.results.table.list(query, start, end);
  }

  async turtle(query: ListQuery): Promise<Blob> {
    const { table, wording } = this.results;
    const chunks: BlobPart[] = [];
    for await (const chunk of writeRdfChunks(table.triples(query), { prefixes: wording.prefixes }))
      chunks.push(chunk as BlobPart);
    return new Blob(chunks, { type: 'text/turtle' });
  }

  proof(text: string): ProofView | undefined {
    const { graph, wording, table, known } = this.results;
    const report = text.includes('violation ')
      ? this.validate().reports.find(({ violation }) => violation === text)
      : undefined;
    const triple = known.get(text) ?? table.find(text);
    const proof = triple && explain(graph, triple);
    const view = proof && proofView(proof, wording, known);
    if (view) view.nodes[0].caption = report?.description;
    return view;
  }

  whyNot(question: string): WhyNotView {
    return whyNotView(this.results.graph, question, this.results.wording);
  }

  validate(): ValidationView {
    const { results } = this;
    return (results.validation ??= validationView(results.graph, results.wording, results.known));
  }

  /** Profiling slows the rules, so it has a run of its own. */
  profile(): ProfileView {
    const { results } = this;
    if (results.profile) return results.profile;
    const { reasoner, rawGraph } = results.graph;
    const graph = reasoner.with({ profiling: true, onWarning() {}, onPrint() {} }).bind(rawGraph);
    // Backward rules run only for a query.
    graph.count();
    return (results.profile = profileView(profile(graph), results.wording));
  }

  private get results(): Results {
    if (this.last) return this.last;
    throw new Error('there are no results yet');
  }

  private async reason(graph: InfGraph): Promise<Summary> {
    const started = performance.now();
    await graph.prepareAsync({ onProgress: ({ inferred }) => this.tell({ progress: inferred }) });
    const wording = new Wording(graph.prefixes);
    const table = new Table(graph, wording, (progress) => this.tell({ progress }));
    this.last = { graph, wording, table, known: new Map() };
    return {
      asserted: table.asserted,
      inferred: table.inferred,
      milliseconds: performance.now() - started,
      vocabulary: [...standardBuiltins.names(), ...table.names(MAX_COMPLETIONS)],
    };
  }
}

/** Errors first, and each once: the checker and the reasoner say some of the same things. */
function worthShowing(found: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(found.map((diagnostic) => [`${formatPlace(diagnostic)} ${diagnostic.code}`, diagnostic]));
  return [...distinct.values()]
    .sort((a, b) => Number(isError(b)) - Number(isError(a)))
    .slice(0, MAX_DIAGNOSTICS)
    .map((diagnostic) => ({ ...diagnostic, excerpt: undefined }));
}
