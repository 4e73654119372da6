import type { Quad } from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { ReadOnlyGraph } from '../graph/operators.js';
import { MultiUnion } from '../graph/unions.js';
import type { Input } from '../io/bytes.js';
import type { ReadOptions } from '../io/read.js';
import { InfModel } from '../model/inf-model.js';
import { bare } from '../model/inputs.js';
import { Model, type ModelOptions } from '../model/model.js';
import type { InfGraph } from '../reasoner/inf-graph.js';
import type { GenericRuleReasoner } from '../reasoner/rule-reasoner.js';
import { type OntDocument, OntDocumentManager } from './document-manager.js';
import { documentIri, importsOf, namesOf } from './header.js';

/** The graphs of an `OntModel`: a base graph, united with its imports, under a reasoner if there is one. */
export abstract class ImportingModel extends Model {
  /** The base graph alone, live: what was read or written, without imports and inferences. */
  readonly baseModel: Model;
  /** The base graph with its imports, live and without inferences. */
  readonly unionModel: Model;
  /** This model with the reasoner's own operations, such as `validate`. Undefined without a reasoner. */
  readonly infModel: InfModel | undefined;
  readonly documentManager: OntDocumentManager;
  readonly #union: MultiUnion;
  #imports = new Map<string, Graph>();
  /** The headers of the documents in the base graph, for where they lie and what they are called. */
  readonly #sources: Array<{ location?: string; names: string[]; imports: string[] }> = [];

  /** @internal */
  constructor(
    base: Graph,
    reasoner: GenericRuleReasoner | undefined,
    manager = new OntDocumentManager(),
    options: ModelOptions,
  ) {
    const union = new MultiUnion(base);
    const inf: InfGraph | undefined = reasoner?.bind(union);
    super(inf ?? union, options);
    const { hideReification } = options;
    this.#union = union;
    this.documentManager = manager;
    this.baseModel = new Model(base, { hideReification });
    this.unionModel = new Model(union, { hideReification });
    this.infModel = inf && new InfModel(inf, { hideReification });
  }

  /**
   * Reads documents into the base graph and, unless `imports` is false, what they import into graphs of their own.
   * If any of it cannot be read, the model stays as it is.
   */
  async read(inputs: Input | readonly Input[], options: ReadOptions & { imports?: boolean } = {}): Promise<this> {
    const documents = await this.documentManager.open(inputs, options);
    const held = [...this.#heldByBase(), ...this.#imports.keys()];
    const found = options.imports === false ? [] : await this.documentManager.closureOf(documents, held);
    const nowInBase = new Set(documents.flatMap(({ graph }) => namesOf(graph)));
    const imports = [...this.#imports, ...found].filter(([iri]) => !nowInBase.has(iri));
    this.#setImports(new Map(imports), documents);
    for (const { graph, location } of documents) {
      this.#sources.push({ location, names: namesOf(graph), imports: importsOf(graph) });
      for (const [name, namespace] of graph.prefixes) {
        for (const { prefixes } of [this.#union, this.graph]) if (!prefixes.has(name)) prefixes.set(name, namespace);
      }
    }
    return this;
  }

  /** Brings the imported graphs into line with the base graph's import statements: all of them, or on an error none. */
  async loadImports(): Promise<this> {
    const base = this.#union.base;
    const sourceOf = (iri: string): string | undefined =>
      (this.#sources.find(({ imports }) => imports.includes(iri)) ?? this.#sources.at(0))?.location;
    const roots = this.#sources.map(({ location }): OntDocument => {
      const isElsewhere = (triple: Quad): boolean => sourceOf(documentIri(triple.object.value)) !== location;
      return { graph: new ReadOnlyGraph(base, (triple) => !isElsewhere(triple)), location };
    });
    this.#setImports(
      await this.documentManager.closureOf(roots.length > 0 ? roots : [{ graph: base }], this.#heldByBase()),
    );
    return this;
  }

  /** The IRIs of the ontologies that have been imported, at any depth. */
  listImportedOntologyIris(): string[] {
    return [...this.#imports.keys()];
  }

  /** One imported document by itself. Other models with the same document manager share its graph. */
  getImportedModel(iri: string): Model | undefined {
    const graph = this.#imports.get(documentIri(iri));
    return graph && new Model(graph);
  }

  /** Shows another model's statements in this one, live, as an import does. */
  addSubModel(model: Model): this {
    this.#union.addGraph(model.graph);
    return this;
  }

  removeSubModel(model: Model): this {
    this.#union.removeGraph(model.graph);
    for (const [iri, graph] of this.#imports) if (graph === model.graph) this.#imports.delete(iri);
    return this;
  }

  /** The imports and the models that were added. */
  listSubModels(): Model[] {
    return this.#union.subGraphs.map((graph) => new Model(graph));
  }

  isInBaseModel(statement: Quad): boolean {
    return this.#union.base.hasExactly(bare(statement) as Quad);
  }

  #heldByBase(): string[] {
    return [...namesOf(this.#union.base), ...this.#sources.flatMap(({ names }) => names)];
  }

  #setImports(imports: Map<string, Graph>, documents: readonly OntDocument[] = []): void {
    const kept = new Set(imports.values());
    this.transaction(() => {
      for (const graph of this.#imports.values()) if (!kept.has(graph)) this.#union.removeGraph(graph);
      for (const graph of kept) this.#union.addGraph(graph);
      for (const { graph } of documents) this.graph.addAll(graph);
    });
    this.#imports = imports;
  }
}
