import type * as RDF from '@rdfjs/types';
import { statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { type Input, isRemote, nameOf, pathOf } from '../io/bytes.js';
import { formatOfPath } from '../io/formats.js';
import { readGraph, type ReadOptions } from '../io/read.js';
import { ModelError } from '../model/errors.js';
import { PonensError } from '../terms/errors.js';
import { namedNode } from '../terms/term.js';
import { type Catalog, readCatalog } from './catalog.js';
import { documentIri, importsOf, namesOf } from './header.js';

type Triples = Iterable<RDF.Quad>;

export interface DocumentManagerOptions extends Pick<ReadOptions, 'allowRemote' | 'onWarning'> {
  /** For an import's IRI, the path or URL to read instead. */
  readonly locations?: Readonly<Record<string, string>>;
  /** Paths of XML catalogs. A `catalog-v001.xml` beside an importing file or in the working directory needs no mention. */
  readonly catalogs?: readonly string[];
  /** Imports to leave out. */
  readonly ignore?: Iterable<string>;
  /** Asked for an import that no local file holds. */
  readonly loadImport?: (iri: string) => Triples | undefined | Promise<Triples | undefined>;
}

/** @internal */
export interface OntDocument {
  readonly graph: Graph;
  /** An absolute path or a URL. */
  readonly location?: string;
}

const EXTENSIONS = ['', '.ttl', '.owl', '.rdf', '.rdfs', '.nt', '.n3', '.jsonld', '.xml', '.daml'];

/** Finds, reads and keeps imported ontologies. Models that share a manager share its graphs. */
export class OntDocumentManager {
  readonly #options: DocumentManagerOptions;
  readonly #locations = new Map<string, string>();
  readonly #ignored: Set<string>;
  /** By IRI, what the caller has supplied. */
  readonly #given = new Map<string, Graph>();
  /** By location, or by IRI for what `loadImport` gave. */
  readonly #cache = new Map<string, Graph>();
  readonly #catalogs = new Map<string, Catalog>();

  constructor(options: DocumentManagerOptions = {}) {
    this.#options = options;
    this.#ignored = new Set(Array.from(options.ignore ?? [], documentIri));
    for (const [iri, location] of Object.entries(options.locations ?? {})) this.addAltEntry(iri, location);
  }

  /** Has an import read from this path or URL. */
  addAltEntry(iri: string, location: string): this {
    this.#locations.set(documentIri(iri), location);
    return this;
  }

  /** Has an import answered with this graph, live. */
  addGraph(iri: string, graph: Graph): this {
    this.#given.set(documentIri(iri), graph);
    return this;
  }

  addIgnoreImport(iri: string): this {
    this.#ignored.add(documentIri(iri));
    return this;
  }

  /** Has documents and catalogs read again when next imported. Models keep the graphs that they have. */
  clearCache(): this {
    this.#cache.clear();
    this.#catalogs.clear();
    return this;
  }

  /** @internal Reads documents to import from. They are the caller's to change, and so are not cached. */
  async open(inputs: Input | readonly Input[], options: ReadOptions = {}): Promise<OntDocument[]> {
    const { allowRemote, onWarning } = this.#options;
    const documents: OntDocument[] = [];
    for (const input of [inputs].flat() as Input[]) {
      const graph = await readGraph(input, { allowRemote, onWarning, ...options });
      documents.push({ graph, location: locationOf(input) });
    }
    return documents;
  }

  /** @internal What the roots import at any depth, by IRI, apart from each other and the ontologies `held`. */
  async closureOf(roots: readonly OntDocument[], held: Iterable<string> = []): Promise<Map<string, Graph>> {
    const imported = new Map<string, Graph>();
    const known = new Set([...held, ...roots.flatMap(({ graph }) => namesOf(graph))]);
    const folders = new Set<string>();
    const documents = [...roots];
    for (const importer of documents) {
      const folder = folderOf(importer);
      if (folder !== undefined) folders.add(folder);
      for (const iri of importsOf(importer.graph)) {
        if (known.has(iri) || this.#ignored.has(iri)) continue;
        const found = await this.#find(iri, importer, [...new Set([...folders, resolve()])]);
        for (const name of [iri, ...namesOf(found.graph)]) known.add(name);
        const isSame = ({ graph, location }: OntDocument): boolean =>
          graph === found.graph || (location !== undefined && location === found.location);
        if (!roots.some(isSame)) imported.set(iri, found.graph);
        if (!documents.some(isSame)) documents.push(found);
      }
    }
    return imported;
  }

  async #find(iri: string, importer: OntDocument, folders: readonly string[]): Promise<OntDocument> {
    const given = this.#given.get(iri);
    if (given) return { graph: given };
    const missing = (why: string, cause?: unknown): ModelError =>
      new ModelError('missing-import', namedNode(iri), `cannot import <${iri}>: ${why}`, {
        file: importer.location && displayed(importer.location),
        cause,
        hint: 'put a copy beside the importing file, or map the IRI to one in a catalog-v001.xml there',
      });
    const read = (location: string): Promise<OntDocument> =>
      this.#read(location).catch((error: unknown) => {
        const unreachable = error instanceof PonensError && /^(file-not-found|read-failed)$/.test(error.code);
        throw unreachable ? missing(error.message, error) : error;
      });

    const mapped = this.#locations.get(iri) ?? (await this.#lookUp(iri, folders));
    if (mapped !== undefined) return read(mapped);
    const folder = folderOf(importer);
    if (/^file:/i.test(iri)) {
      if (folder === undefined) throw missing('a document from the network cannot import a local file');
      const path = pathOf(iri)!;
      return read([path, relative(folder, path)].find(isFile) ?? path);
    }
    let rejected = '';
    for (const path of folder === undefined ? [] : candidates(iri, [folder, ...folders])) {
      const document = await read(path);
      const names = namesOf(document.graph);
      if (names.includes(iri) || (names.length === 0 && basename(path) === lastSegment(iri))) return document;
      rejected ||= ` (${displayed(path)} holds ${names.length > 0 ? `<${names[0]}>` : 'no owl:Ontology'})`;
    }
    const loaded = this.#cache.get(iri) ?? (await this.#options.loadImport?.(iri));
    if (loaded) {
      const graph = loaded instanceof Graph ? loaded : new MemoryGraph(loaded);
      this.#cache.set(iri, graph);
      return { graph, location: isRemote(iri) ? iri : undefined };
    }
    if (isRemote(iri) && this.#options.allowRemote) return read(iri);
    const network = isRemote(iri) ? ', and fetching it takes --allow-remote (in code: allowRemote)' : '';
    throw missing(`no local file holds it${rejected}${network}`);
  }

  async #lookUp(iri: string, folders: readonly string[]): Promise<string | undefined> {
    const beside = folders.map((folder) => join(folder, 'catalog-v001.xml')).filter(isFile);
    for (const file of [...(this.#options.catalogs ?? []), ...beside]) {
      const catalog = this.#catalogs.get(file) ?? (await readCatalog(displayed(file)));
      this.#catalogs.set(file, catalog);
      const location = catalog(iri);
      if (location !== undefined) return location;
    }
    return undefined;
  }

  async #read(input: string): Promise<OntDocument> {
    const { allowRemote, onWarning } = this.#options;
    const location = locationOf(input) ?? resolve(input);
    const path = pathOf(location);
    // A device or a pipe might never end.
    if (path !== undefined && !isFile(path))
      throw new PonensError('file-not-found', `there is no file ${displayed(path)}`);
    const graph =
      this.#cache.get(location) ?? (await readGraph(location, { allowRemote, onWarning, file: displayed(location) }));
    if (!this.#cache.has(location)) this.#cache.set(location, graph);
    return { graph: this.#cache.get(location)!, location };
  }
}

function locationOf(input: Input): string | undefined {
  if (isRemote(input)) return nameOf(input);
  const path = pathOf(input);
  return path === undefined ? undefined : resolve(path);
}

/** A document without a place of its own is taken to lie in the working directory. A remote one has no folder. */
function folderOf({ location }: OntDocument): string | undefined {
  if (location === undefined) return resolve();
  return isRemote(location) ? undefined : dirname(location);
}

function displayed(location: string): string {
  const fromHere = relative('', location);
  return isRemote(location) || fromHere.startsWith('..') ? location : fromHere;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function lastSegment(iri: string): string {
  return /([^/\\:]*)\/?$/.exec(iri.replace(/[?#].*/, ''))![1];
}

/** The files that are named like the end of the IRI. */
function candidates(iri: string, folders: readonly string[]): string[] {
  const names = EXTENSIONS.map((extension) => lastSegment(iri) + extension).filter((name) => formatOfPath(name));
  const paths = [...new Set(folders)].flatMap((folder) => names.map((name) => join(folder, name)));
  return paths.flatMap((path) => [path, `${path}.gz`]).filter(isFile);
}
