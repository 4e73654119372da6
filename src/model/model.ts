import type { NamedNode, Quad, Term } from '@rdfjs/types';
import type { ChangeListener } from '../graph/changes.js';
import type { Graph } from '../graph/graph.js';
import { isomorphic } from '../graph/isomorphism.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { ReadOnlyGraph } from '../graph/operators.js';
import type { ParseOptions } from '../io/document.js';
import { parseRdf } from '../io/parse.js';
import { type WriteOptions, writeRdf } from '../io/write.js';
import { termKey } from '../terms/format.js';
import { fromJsValue, type JsValue } from '../terms/js-values.js';
import { blankNode, literal, namedNode } from '../terms/term.js';
import { Alt, Bag, type Container, Seq } from './containers.js';
import {
  bare,
  patternOf,
  type PropertyInput,
  type ResourceInput,
  resourceTerm,
  statementTerm,
  triplesOf,
  type ValueInput,
} from './inputs.js';
import { buildList, type ListVocabulary, type RDFList } from './list.js';
import { Literal } from './literal.js';
import { PrefixMapping } from './names.js';
import type { RDFNode } from './node.js';
import type { Personality } from './personality.js';
import { ReifiedStatement } from './reified-statement.js';
import { Reifier } from './reifier.js';
import { Property, QualifiedProperty, Resource } from './resource.js';
import { isSelector, select, type Selector } from './selector.js';
import { standardPersonality } from './standard-personality.js';
import { Statement, Statements, wrap } from './statement.js';
import { RDF } from './vocabulary.js';

export interface ModelOptions {
  /** The views that `as` can give. */
  readonly personality?: Personality;
  /** Keeps the triples of reification quads out of `size`, `contains` and listings. They stay in the graph. */
  readonly hideReification?: boolean;
}

/** A subject, predicate and object, of which any may be left open. */
type Pattern = [subject?: ResourceInput | null, predicate?: PropertyInput | null, object?: ValueInput | null];
/** One statement by its parts, one quad, or many. */
type Triples =
  [subject: ResourceInput, predicate: PropertyInput, object: ValueInput] | [triples: Quad | Iterable<Quad>];

/**
 * A graph seen as resources and statements. All state is in the graph, which others may read and write meanwhile.
 *
 * A string is an IRI where a subject or a predicate is wanted, and a literal where an object is.
 */
export class Model<G extends Graph = Graph> implements Iterable<Statement> {
  readonly graph: G;
  readonly personality: Personality;
  readonly prefixes: PrefixMapping;
  readonly reifier: Reifier;
  readonly #options: ModelOptions;
  readonly #visible: Graph;

  constructor(graph: G = new MemoryGraph() as Graph as G, options: ModelOptions = {}) {
    this.graph = graph;
    this.personality = options.personality ?? standardPersonality;
    this.prefixes = new PrefixMapping(graph.prefixes);
    this.reifier = new Reifier(graph);
    this.#options = options;
    this.#visible = options.hideReification ? new ReadOnlyGraph(graph, (each) => !this.reifier.handles(each)) : graph;
  }

  get size(): number {
    return this.#visible.size;
  }

  get isEmpty(): boolean {
    return !this.#visible.contains();
  }

  /** @internal */
  get listVocabulary(): ListVocabulary {
    return RDF;
  }

  [Symbol.iterator](): IterableIterator<Statement> {
    return this.listStatements();
  }

  /** Without an IRI, a new blank node. Only a `type` writes anything. */
  createResource(iri?: ResourceInput | null, type?: ResourceInput): Resource {
    const resource = this.getResource(iri ?? blankNode());
    return type === undefined ? resource : resource.addProperty(RDF.type, resourceTerm(type));
  }

  /** The resource in this model, whether or not any statement mentions it. */
  getResource(resource: ResourceInput): Resource {
    return new Resource(resourceTerm(resource), this);
  }

  /** Any RDF/JS term in this model. */
  getNode(term: Term): RDFNode {
    return wrap(bare(term), this);
  }

  /** Takes an IRI, or a namespace and a local name. */
  createProperty(iriOrNamespace: string, localName?: string): Property {
    if (localName !== undefined) return new QualifiedProperty(iriOrNamespace, localName, this);
    return new Property(namedNode(iriOrNamespace), this);
  }

  createLiteral(text: string, language?: string): Literal {
    return new Literal(literal(text, language), this);
  }

  /** A string is the lexical form. Throws unless the value fits the datatype without loss. */
  createTypedLiteral(value: JsValue, datatype?: NamedNode | string): Literal {
    const type = datatype === undefined ? undefined : namedNode(resourceTerm(datatype).value);
    return new Literal(fromJsValue(value, type), this);
  }

  /** Makes a statement without adding it. */
  createStatement(subject: ResourceInput, predicate: PropertyInput, object: ValueInput): Statement {
    return new Statement(statementTerm(subject, predicate, object), this);
  }

  createBag(members: Iterable<ValueInput> = [], iri?: ResourceInput): Bag {
    return this.#createContainer(Bag, RDF.Bag, members, iri);
  }

  createSeq(members: Iterable<ValueInput> = [], iri?: ResourceInput): Seq {
    return this.#createContainer(Seq, RDF.Seq, members, iri);
  }

  createAlt(members: Iterable<ValueInput> = [], iri?: ResourceInput): Alt {
    return this.#createContainer(Alt, RDF.Alt, members, iri);
  }

  createList(members: Iterable<ValueInput> = []): RDFList {
    return buildList(this, members);
  }

  /** Adds one statement, or all of a model or other iterable. If one fails, none is added. */
  add(...given: Triples): this {
    const triples = triplesOf(given);
    if (triples.length === 1) this.graph.add(triples[0]);
    else this.graph.addAll(triples);
    return this;
  }

  /** Removes exactly these statements. `removeAll` matches literals by value. */
  remove(...given: Triples): this {
    this.graph.deleteAll(triplesOf(given));
    return this;
  }

  /** Removes the statements that match, hidden ones too. */
  removeAll(...pattern: Pattern): this {
    this.graph.deleteAll(this.graph.find(...patternOf(...pattern)));
    return this;
  }

  /** Whether any statement matches. A quad alone is a statement to look for. */
  contains(...pattern: Pattern | [statement: Quad]): boolean {
    const [first] = pattern;
    if (pattern.length === 1 && typeof first === 'object' && first?.termType === 'Quad') {
      return this.#visible.has(bare(first) as Quad);
    }
    return this.#visible.contains(...patternOf(...(pattern as Pattern)));
  }

  containsAll(statements: Iterable<Quad>): boolean {
    for (const statement of statements) if (!this.contains(statement)) return false;
    return true;
  }

  containsAny(statements: Iterable<Quad>): boolean {
    for (const statement of statements) if (this.contains(statement)) return true;
    return false;
  }

  /** Whether any statement mentions it, in any position. */
  containsResource(resource: ResourceInput): boolean {
    const term = resourceTerm(resource);
    return this.contains(term, null) || this.contains(null, term) || this.contains(null, null, term);
  }

  /** The statements that match a pattern or a selector, lazily. */
  listStatements(...pattern: Pattern | [selector: Selector]): IterableIterator<Statement> {
    const [first] = pattern;
    if (isSelector(first)) return select(this.listStatements(first.subject, first.predicate, first.object), first);
    return new Statements(this.#visible.find(...patternOf(...(pattern as Pattern))), this);
  }

  /** Each subject of a matching statement, once. */
  listSubjects(predicate?: PropertyInput | null, object?: ValueInput | null): IterableIterator<Resource> {
    return this.#distinct('subject', [null, predicate, object]) as IterableIterator<Resource>;
  }

  /** Each object of a matching statement, once. */
  listObjects(subject?: ResourceInput | null, predicate?: PropertyInput | null): IterableIterator<RDFNode> {
    return this.#distinct('object', [subject, predicate]);
  }

  /** A new model of the statements that the selector picks. */
  query(selector: Selector): Model {
    return this.#copyOf(Array.from(this.listStatements(selector), ({ term }) => term));
  }

  /** A new model. Like `intersection` and `difference`, it goes by term and counts hidden triples. */
  union(other: Model): Model {
    return this.#copyOf([...this.graph, ...other.graph], other);
  }

  intersection(other: Model): Model {
    return this.#copyOf(
      [...this.graph].filter((each) => other.graph.hasExactly(each)),
      other,
    );
  }

  difference(other: Model): Model {
    return this.#copyOf([...this.graph].filter((each) => !other.graph.hasExactly(each)));
  }

  isIsomorphicWith(other: Model): boolean {
    return isomorphic(this.graph, other.graph);
  }

  /**
   * Adds the statements of a document, all or none, and the prefixes that are new.
   * For a file, use `readGraph` from `ponens/io`.
   */
  async parse(text: string, options: ParseOptions = {}): Promise<this> {
    const declared: Array<[string, string]> = [];
    const onPrefix = (name: string, namespace: string): void => {
      declared.push([name, namespace]);
      options.onPrefix?.(name, namespace);
    };
    this.graph.addAll(await parseRdf(text, { ...options, onPrefix }));
    const { prefixes } = this.graph;
    for (const [name, namespace] of declared) if (!prefixes.has(name)) prefixes.set(name, namespace);
    return this;
  }

  /** The model as a document, hidden statements included. */
  write(options?: WriteOptions): Promise<string> {
    return writeRdf(this.graph, options);
  }

  /** Runs `work`, which must be synchronous, and undoes its writes if it throws. */
  transaction<T>(work: () => T): T {
    return this.graph.transaction(work);
  }

  /** As `Graph.subscribe`, for the statements that the model shows. */
  subscribe(listener: (change: { added: Statement[]; deleted: Statement[] }) => void): () => void {
    const hidden = (each: Quad): boolean => this.#visible !== this.graph && this.reifier.handles(each);
    const shown: (triples: readonly Quad[]) => Statement[] = (triples) =>
      triples.filter((each) => !hidden(each)).map((each) => new Statement(bare(each) as Quad, this));
    const relay: ChangeListener = (change) => {
      const [added, deleted] = [shown(change.added), shown(change.deleted)];
      if (added.length + deleted.length > 0) listener({ added, deleted });
    };
    return this.graph.subscribe(relay);
  }

  /** Adds a reification quad, not the statement. Throws `already-reified` if `node` reifies another. */
  createReifiedStatement(statement: Quad, node: ResourceInput = blankNode()): ReifiedStatement {
    const [triple] = triplesOf([statement]);
    return this.transaction(() => new ReifiedStatement(this.reifier.reifyAs(triple, resourceTerm(node)), this));
  }

  isReified(statement: Quad): boolean {
    return this.reifier.hasTriple(statement);
  }

  /** Some reification of the statement; a new one if it has none. */
  getAnyReifiedStatement(statement: Quad): ReifiedStatement {
    const [existing] = this.listReifiedStatements(statement);
    return existing ?? this.createReifiedStatement(statement);
  }

  *listReifiedStatements(statement?: Quad): IterableIterator<ReifiedStatement> {
    for (const node of this.reifier.allNodes(statement)) {
      if (node.termType === 'NamedNode' || node.termType === 'BlankNode') yield new ReifiedStatement(node, this);
    }
  }

  /** Removes the quad. Other statements about the resource stay. */
  removeReifiedStatement(reified: ReifiedStatement): this {
    this.reifier.remove(reified.statement.term, reified.term);
    return this;
  }

  removeAllReifications(statement: Quad): this {
    this.reifier.remove(bare(statement) as Quad);
    return this;
  }

  /** Whether the graph was given this statement, as opposed to inferring it. */
  isAsserted(statement: Quad): boolean {
    const graph: Graph & { isAsserted?(triple: Quad): boolean } = this.graph;
    const triple = bare(statement) as Quad;
    return graph.isAsserted?.(triple) ?? graph.hasExactly(triple);
  }

  /** @internal A plain model of another graph, with this one's options. */
  protected viewOf(graph: Graph): Model {
    return new Model(graph, this.#options);
  }

  #createContainer<C extends Container>(
    view: new (term: Resource['term'], model: Model) => C,
    type: NamedNode,
    members: Iterable<ValueInput>,
    iri: ResourceInput | undefined,
  ): C {
    return this.transaction(() => new view(this.createResource(iri, type).term, this).addAll(members));
  }

  *#distinct(position: 'subject' | 'object', pattern: Pattern): IterableIterator<RDFNode> {
    const seen = new Set<string>();
    for (const { [position]: term } of this.#visible.find(...patternOf(...pattern))) {
      if (seen.size < seen.add(termKey(term)).size) yield wrap(term, this);
    }
  }

  #copyOf(triples: Iterable<Quad>, other?: Model): Model {
    const graph = new MemoryGraph(triples);
    for (const [name, namespace] of [...(other?.prefixes ?? []), ...this.prefixes]) graph.prefixes.set(name, namespace);
    return this.viewOf(graph);
  }
}
