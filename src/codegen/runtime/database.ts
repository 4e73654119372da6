import type * as RDF from '@rdfjs/types';
import { Graph } from '../../graph/graph.js';
import { MemoryGraph } from '../../graph/memory-graph.js';
import type { Input } from '../../io/bytes.js';
import { formatOfPath } from '../../io/formats.js';
import type { ReadOptions } from '../../io/read.js';
import type { WriteOptions } from '../../io/write.js';
import { PrefixMapping } from '../../model/names.js';
import { RDF as RDF_TERMS } from '../../model/vocabulary.js';
import { distinct, isResource } from '../../ontology/language.js';
import type { InfGraph } from '../../reasoner/inf-graph.js';
import type { Report, ValidityReport } from '../../reasoner/validation.js';
import { PonensError } from '../../terms/errors.js';
import { blankNode, namedNode, triple } from '../../terms/term.js';
import { type DatabaseOptions, reasonerFor } from './binding.js';
import { Constraints } from './constraints.js';
import type { Entity, EntityClass, ResourceTerm } from './entity.js';
import { Objects } from './objects.js';
import type { Schema } from './schema.js';
import type { Values } from './values.js';

/** An IRI, a prefixed name with one of the graph's prefixes, or a term. */
export type ResourceName = string | ResourceTerm;

/** First values for the properties of a class. A property with many values takes one or a list. */
export type InitialValues<T> = {
  readonly [K in Exclude<keyof T, keyof Entity>]?: T[K] extends Values<infer V> ? V | (Iterable<V> & object) : T[K];
};

export interface SaveOptions extends WriteOptions {
  /** Also what the rules have concluded. */
  readonly inferred?: boolean;
}

const ABSOLUTE_IRI = /^[a-z][a-z\d+.-]*:[^\p{Cc} <>"{}|^`\\]*$/iu;
const REPORTS_SHOWN = 5;

/** A commit was refused, and everything in it undone. Its code is `constraint-violation`. */
export class ConstraintError extends PonensError {
  override readonly name: string = 'ConstraintError';

  constructor(readonly reports: readonly Report[]) {
    const shown = reports.slice(0, REPORTS_SHOWN).map(({ description }) => description);
    const more = reports.length > shown.length ? [`and ${reports.length - shown.length} more`] : [];
    super('constraint-violation', [...shown, ...more].join('; '));
  }
}

/**
 * Objects of generated classes over an inference graph. A generated module's `createDatabase` makes one.
 * A write outside `transaction` is a transaction of its own.
 */
export class ObjectDatabase {
  /** The data with its inferences. A write to it is checked only if it is made inside this database's `transaction`. */
  readonly graph: InfGraph;
  /** @internal */
  readonly objects: Objects;
  readonly #schema: Schema;
  readonly #constraints: Constraints;
  readonly #isChecking: boolean;
  readonly #prefixes: PrefixMapping;
  #isInTransaction = false;

  /** Throws a `ConstraintError` if the data that it is given breaks a constraint. */
  constructor(schema: Schema, options: DatabaseOptions = {}) {
    const { data = [], classes = [], constraints = true } = options;
    let isAccepted = false;
    const reasoner = reasonerFor(schema, options, () => (isAccepted ? this.objects : undefined));
    this.graph = reasoner.bind(data instanceof Graph ? data : new MemoryGraph(data));
    this.objects = new Objects(schema, this, this.graph, classes);
    this.#schema = schema;
    this.#constraints = new Constraints(schema, this.graph);
    this.#isChecking = constraints;
    this.#prefixes = new PrefixMapping(this.graph.prefixes);
    this.#addPrefixes(reasoner.rules.prefixes);
    try {
      // In a transaction, so that actions wait for the check.
      this.graph.transaction(() => {
        this.graph.prepare();
        if (constraints) refuse(this.validate().reports);
        isAccepted = true;
      });
    } catch (error) {
      // The data may be the caller's graph, which must not go on calling a database that nobody has.
      this.graph.removeRules(this.graph.rules);
      throw error;
    }
  }

  /** Gives a resource a type and first values, in one change. Without a name it is a new blank node. */
  create<T extends Entity>(type: EntityClass<T>, name?: ResourceName, values?: NoInfer<InitialValues<T>>): T {
    const { term: typeTerm } = this.objects.infoOf(type);
    const term = name === undefined ? blankNode() : this.#termOf(name);
    const typing = triple(term, RDF_TERMS.type, typeTerm);
    if (values === undefined) this.assert(typing);
    else this.transaction(() => this.graph.addAll([typing, ...this.#triplesFor(term, values)]));
    return this.objects.wrap(term, type) as T;
  }

  /** The resource, if it has this type. */
  get<T extends Entity>(type: EntityClass<T>, name: ResourceName): T | undefined {
    const { iri } = this.objects.infoOf(type);
    const term = this.#termOf(name);
    const isKnown = iri !== this.#schema.root.iri || this.graph.contains(term) || this.graph.contains(null, null, term);
    return isKnown && this.objects.isA(term, iri) ? (this.objects.wrap(term, type) as T) : undefined;
  }

  /** The members of a class, inferred ones included. */
  list<T extends Entity>(type: EntityClass<T>): T[] {
    const { iri, term } = this.objects.infoOf(type);
    const typings = this.graph.find(null, RDF_TERMS.type, iri === this.#schema.root.iri ? null : term);
    const members = distinct(Array.from(typings, ({ subject }) => subject));
    return members.flatMap((each) => (isResource(each) ? (this.objects.wrap(each, type) as T) : []));
  }

  /** Gives a resource one more type, with first values as for `create`. */
  addType<T extends Entity>(entity: Entity, type: EntityClass<T>, values?: NoInfer<InitialValues<T>>): T {
    return this.create(type, entity.term, values);
  }

  /** Withdraws an asserted type. The resource keeps it for as long as a rule concludes it. */
  removeType(entity: Entity, type: EntityClass): void {
    const { term } = this.objects.infoOf(type);
    this.transaction(() => this.graph.delete(triple(entity.term, RDF_TERMS.type, term)));
  }

  /** Withdraws all that is asserted about a resource or refers to it. */
  delete({ term }: Entity): void {
    const { rawGraph } = this.graph;
    this.transaction(() => {
      this.graph.deleteAll([...rawGraph.find(term), ...rawGraph.find(null, null, term)]);
      this.graph.afterTransaction((committed) => {
        if (committed && !rawGraph.contains(term)) this.objects.forget(term);
      });
    });
  }

  /**
   * Runs `work`, which must be synchronous, and then checks the constraints. If either throws, every write and
   * inference is undone and no action is called. A transaction inside another is checked with that one.
   */
  transaction<T>(work: () => T): T {
    if (this.#isInTransaction || !this.#isChecking) return this.graph.transaction(work);
    return this.graph.transaction(() => {
      this.#isInTransaction = true;
      try {
        this.#constraints.mark();
        const result = work();
        refuse(this.#constraints.checkChanges());
        return result;
      } finally {
        this.#isInTransaction = false;
      }
    });
  }

  /** Checks the whole graph against the constraints and the validation rules. */
  validate(): ValidityReport {
    return this.#constraints.checkAll();
  }

  /** Adds the triples of files, or of bytes, in one transaction. */
  async load(inputs: Input | readonly Input[], options?: ReadOptions): Promise<void> {
    const { readGraph } = await import('../../io/read.js');
    const loaded = await readGraph(inputs, options);
    this.transaction(() => this.graph.addAll(loaded));
    this.#addPrefixes(loaded.prefixes);
  }

  /** The asserted triples as a document, by default in Turtle. */
  async serialize({ inferred, ...options }: SaveOptions = {}): Promise<string> {
    const triples = [...(inferred ? this.graph : this.graph.rawGraph)];
    const { writeRdf } = await import('../../io/write.js');
    return writeRdf(triples, { prefixes: this.graph.prefixes, ...options });
  }

  /** Writes the asserted triples to a file, whole or not at all, by default in the format of its extension. */
  async save(path: string, options: SaveOptions = {}): Promise<void> {
    const text = await this.serialize({ ...options, format: options.format ?? formatOfPath(path) });
    await (await import('./files.js')).replaceFile(path, text);
  }

  /** @internal */
  assert(quad: RDF.Quad): void {
    if (this.#isInTransaction || !this.#isChecking) this.graph.add(quad);
    else this.transaction(() => this.graph.add(quad));
  }

  #triplesFor(subject: ResourceTerm, values: object): RDF.Quad[] {
    return Object.entries(values).flatMap(([name, given]: [string, unknown]) => {
      const property = this.#schema.properties.get(name);
      if (!property) throw new PonensError('unknown-property', `the schema has no property "${name}"`);
      const isList = typeof given === 'object' && given !== null && Symbol.iterator in given;
      const all = (isList ? [...(given as Iterable<unknown>)] : [given]).filter((value) => value != null);
      return all.map((value) => triple(subject, property.term, property.codec.encode(value)));
    });
  }

  #addPrefixes(prefixes: Iterable<readonly [string, string]>): void {
    const known = this.graph.prefixes;
    for (const [name, namespace] of prefixes) if (!known.has(name)) known.set(name, namespace);
  }

  #termOf(name: ResourceName): ResourceTerm {
    if (typeof name === 'object' && name !== null && isResource(name)) return name;
    const iri = typeof name === 'string' ? this.#prefixes.expand(name) : '';
    if (ABSOLUTE_IRI.test(iri)) return namedNode(iri);
    throw new PonensError('bad-iri', `"${name}" is neither an absolute IRI nor a prefixed name`, {
      hint: 'write it like http://example.org/bob, and pass text from elsewhere through encodeURIComponent',
    });
  }
}

function refuse(reports: readonly Report[]): void {
  const errors = reports.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new ConstraintError(errors);
}
