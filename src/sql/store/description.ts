import type * as RDF from '@rdfjs/types';
import { MemoryGraph } from '../../graph/memory-graph.js';
import { PonensError } from '../../terms/errors.js';
import { RDF_NS, XSD_NS } from '../../terms/namespaces.js';
import { literal, namedNode, triple } from '../../terms/term.js';
import type { Dialect } from './dialect.js';
import { parseTerm, termText } from './encoding.js';
import { graphNames } from './graphs.js';
import {
  catalogDefinition,
  FORMAT_VERSION,
  MAIN_TABLE,
  Store,
  tripleTableDefinition,
  type TripleTable,
} from './layout.js';
import { execute, executeAll, type Program, rowsOf } from './program.js';
import { findTerm, internTerm } from './terms.js';

/* A store describes its layout in RDF, in the table `ponens_layout`, and is opened by reading that description. */

const DB_NS = 'urn:ponens:db:';
const db = (name: string): RDF.NamedNode => namedNode(DB_NS + name);
const count = (value: number): RDF.Literal => literal(String(value), namedNode(`${XSD_NS}integer`));
const TYPE = namedNode(`${RDF_NS}type`);
const STORE = db('store');

export interface ConnectionOptions {
  /** Whether to make the store if there is none. True unless `readOnly`. */
  readonly create?: boolean;
  readonly readOnly?: boolean;
  /** How many milliseconds to wait for another writer. 5,000 by default. */
  readonly lockTimeout?: number;
}

export interface LayoutOptions {
  /** Predicates whose triples get a table of their own. They are chosen when the store is made. */
  readonly propertyTables?: ReadonlyArray<string | RDF.NamedNode>;
}

function propertyTablesOf({ propertyTables = [] }: LayoutOptions): string[] {
  return [...new Set(propertyTables.map((predicate) => (typeof predicate === 'string' ? predicate : predicate.value)))];
}

export function plannedTables(options: LayoutOptions): TripleTable[] {
  const own = propertyTablesOf(options).map((iri, at) => ({
    name: `ponens_property_${at + 1}`,
    predicate: { iri, id: 0 },
  }));
  return [MAIN_TABLE, ...own];
}

/** Tables and views by their names in lower case. */
export function* relationsIn(dialect: Dialect): Program<Map<string, string>> {
  const rows = yield* rowsOf<[string, string]>(dialect.relations);
  return new Map(rows.map(([name, type]) => [dialect.name === 'sqlite' ? name.toLowerCase() : name, type]));
}

/** Makes a store. `define` gives the statements that make a table of triples. */
export function* createStore(
  dialect: Dialect,
  options: LayoutOptions,
  shards: number = 0,
  define: (table: TripleTable) => string[] = (table) => tripleTableDefinition(dialect, table),
): Program<void> {
  const tables = plannedTables(options);
  yield* executeAll([...catalogDefinition(dialect), ...tables.flatMap(define)]);
  const description = [
    triple(STORE, TYPE, db('Store')),
    triple(STORE, db('formatVersion'), count(FORMAT_VERSION)),
    triple(STORE, db('dialect'), literal(dialect.name)),
    triple(STORE, db('shards'), count(shards)),
  ];
  const describeTable = (name: string, type: string): void => {
    description.push(triple(STORE, db('table'), db(name)), triple(db(name), TYPE, db(type)));
    description.push(triple(db(name), db('name'), literal(name)));
  };
  describeTable('ponens_terms', 'TermTable');
  describeTable('ponens_graphs', 'GraphTable');
  describeTable('ponens_prefixes', 'PrefixTable');
  const store = new Store(dialect, [MAIN_TABLE], shards);
  for (const { name, predicate } of tables) {
    describeTable(name, predicate ? 'PropertyTable' : 'TripleTable');
    if (!predicate) continue;
    description.push(triple(db(name), db('predicate'), namedNode(predicate.iri)));
    yield* internTerm(store, namedNode(predicate.iri));
  }
  for (const { subject, predicate, object } of description) {
    const texts = [subject, predicate, object].map((term) => termText(term));
    yield* execute('INSERT INTO ponens_layout VALUES (?, ?, ?)', ...texts);
  }
}

/** Reads the layout, and writes nothing. `label` names the database in messages. */
export function* readStore(dialect: Dialect, label: string, options: LayoutOptions): Program<Store> {
  const damaged = (): PonensError =>
    new PonensError('not-a-store', `${label} has a table ponens_layout that does not describe a Ponens store`);
  // The version comes first and alone: a later format may spell the rest in ways unknown to this one.
  const rows = yield* rowsOf('SELECT * FROM ponens_layout');
  const versionText = rows.find((row) => row[1] === termText(db('formatVersion')))?.[2];
  const version = Number(/ (\d+)$/.exec(String(versionText))?.[1]);
  if (!(version >= 1)) throw damaged();
  if (version > FORMAT_VERSION) {
    const message = `${label} has format ${version}, and this release of Ponens reads formats up to ${FORMAT_VERSION}`;
    throw new PonensError('newer-format', message, { hint: 'upgrade Ponens' });
  }

  const description = yield* storedDescription();
  const tables = [MAIN_TABLE];
  for (const { subject, object } of description.find(null, db('predicate'), null)) {
    const name = subject.value.slice(DB_NS.length);
    const stored = yield* findTerm(object);
    if (!/^ponens_property_\d+$/.test(name) || !stored) throw damaged();
    tables.push({ name, predicate: { iri: object.value, id: stored.id } });
  }
  const missing = propertyTablesOf(options).find((iri) => !tables.some((table) => table.predicate?.iri === iri));
  if (missing !== undefined) {
    throw new PonensError('layout-mismatch', `${label} was made without a property table for <${missing}>`, {
      hint: 'the layout is fixed when a store is made: dump this one, and load it into a new one',
    });
  }
  const [shards] = description.find(STORE, db('shards'), null);
  return new Store(dialect, tables, Number(shards?.object.value ?? 0));
}

function* storedDescription(): Program<MemoryGraph> {
  const rows = yield* rowsOf<string[]>('SELECT subject, predicate, object FROM ponens_layout');
  return new MemoryGraph(rows.map(([s, p, o]) => triple(parseTerm(s), parseTerm(p), parseTerm(o))));
}

/** The layout, and the names of the graphs. */
export function* describeStore(): Program<MemoryGraph> {
  const description = yield* storedDescription();
  for (const name of yield* graphNames()) description.add(triple(STORE, db('graph'), literal(name)));
  description.prefixes.set('db', DB_NS);
  return description;
}
