import type * as RDF from '@rdfjs/types';
import { JsonLdParser as LibraryParser } from 'jsonld-streaming-parser';
import type { Util } from 'jsonld-streaming-parser/lib/Util.js';
import { messageOf, PonensError } from '../terms/errors.js';
import { type Document, type Parser, warn } from './document.js';
import { parseJson } from './json.js';
import { LIMITS, megabytes } from './limits.js';

/** The library's time grows with the square of the typed nodes that it is given at once. */
const NODES_AT_ONCE = 250;
const MOST_NAMED = 5;

type JsonObject = Record<string, unknown>;

/** JSON-LD. A context may come last, so no quad comes out before the end. Other documents come only through the loader. */
export class JsonLdParser implements Parser {
  private text = '';
  /** The keys and names that expand to no IRI, whose triples JSON-LD drops. */
  private readonly ignored = new Set<string>();
  private readonly contexts = new Map<string, Promise<JsonObject>>();
  /** The library keeps only the message of what the loader throws. */
  private loadFailure?: PonensError;

  constructor(
    private readonly document: Document,
    private readonly onQuad: (quad: RDF.Quad) => void,
  ) {}

  write(text: string): void {
    this.text += text;
    if (this.text.length <= LIMITS.jsonSize) return;
    throw new PonensError('size-limit', `a JSON-LD document may have at most ${megabytes(LIMITS.jsonSize)}`, {
      file: this.document.options.file,
      hint: 'split it, or convert it to N-Triples, which has no limit',
    });
  }

  async end(): Promise<void> {
    const { options } = this.document;
    const json = parseJson(this.text, options.file);
    this.text = '';
    if (typeof json !== 'object' || json === null) {
      throw new PonensError('rdf-syntax', 'a JSON-LD document is an object or an array', { file: options.file });
    }
    for (const top of [json].flat()) this.reportPrefixes(top);
    try {
      for (const batch of batchesOf(json)) await this.convert(batch);
    } catch (error) {
      throw (
        this.loadFailure ??
        new PonensError('rdf-syntax', messageOf(error).slice(0, 400), { file: options.file, cause: error })
      );
    }
    if (this.ignored.size === 0) return;
    const names = [...this.ignored].slice(0, MOST_NAMED).map((name) => JSON.stringify(name.slice(0, 100)));
    const others = this.ignored.size > MOST_NAMED ? ` and ${this.ignored.size - MOST_NAMED} more` : '';
    warn(options, {
      code: 'ignored-json',
      message: `JSON-LD gives no triples for what does not expand to an IRI: ${names.join(', ')}${others}`,
      hint: 'define the names in the @context, or give it a @vocab or a @base',
    });
  }

  private convert(json: object): Promise<void> {
    const parser = new LibraryParser({
      dataFactory: this.document.factory,
      baseIRI: this.document.options.baseIri,
      documentLoader: { load: (url: string) => this.context(url) as never },
      rdfstar: false,
    });
    this.noteIgnored(parser);
    return new Promise((resolve, reject) => {
      parser.on('data', this.onQuad);
      parser.on('error', reject).on('end', resolve);
      parser.end(JSON.stringify(json));
    });
  }

  /** The library can only fail on such names or keep silent, so this listens in. */
  private noteIgnored(parser: LibraryParser): void {
    const { util } = parser as unknown as { util: Record<string, Util['predicateToTerm']> };
    for (const method of ['predicateToTerm', 'resourceToTerm', 'createVocabOrBaseTerm']) {
      const toTerm = util[method].bind(util);
      util[method] = (context, name) => {
        const term = toTerm(context, name);
        const isDeliberate =
          term !== null || typeof name !== 'string' || name.startsWith('@') || name in context.getContextRaw();
        if (!isDeliberate) this.ignored.add(name);
        return term;
      };
    }
  }

  /** A copy each time, as the library changes what it is given. */
  private async context(url: string): Promise<JsonObject> {
    if (!this.contexts.has(url)) this.contexts.set(url, this.load(url));
    return structuredClone(await this.contexts.get(url)!);
  }

  private async load(url: string): Promise<JsonObject> {
    const { loader, file } = this.document.options;
    try {
      if (!loader) throw new PonensError('remote-refused', `${url} was not fetched`, { hint: 'pass a loader' });
      const json = parseJson(await loader(url), url) as JsonObject;
      this.reportPrefixes(json);
      return json;
    } catch (error) {
      const known = error instanceof PonensError ? error : undefined;
      const details = { file, hint: known?.hint, cause: error };
      throw (this.loadFailure = new PonensError(
        known?.code ?? 'load-failed',
        `cannot load a context: ${messageOf(error)}`,
        details,
      ));
    }
  }

  private reportPrefixes(node: unknown): void {
    for (const context of [(node as JsonObject | null)?.['@context']].flat()) {
      if (typeof context !== 'object' || context === null) continue;
      for (const [name, value] of Object.entries(context)) {
        if (typeof value !== 'string' || !/^[^@:]/.test(name) || !/:.*[/#:]$/.test(value)) continue;
        this.document.options.onPrefix?.(name, value);
      }
    }
  }
}

/** Smaller documents that together say what this one does. */
function* batchesOf(json: object): Generator<object> {
  if (Array.isArray(json)) {
    const isGraph = (node: unknown): boolean => isSplittable(node) && '@id' in node;
    for (const graph of json.filter(isGraph)) yield* batchesOf(graph);
    return yield* slices(json.filter((node) => !isGraph(node)));
  }
  if (!isSplittable(json)) return yield json;
  for (const nodes of slices(json['@graph'])) yield { ...json, '@graph': nodes };
}

function isSplittable(node: unknown): node is { '@graph': unknown[] } {
  if (!Array.isArray((node as JsonObject | null)?.['@graph'])) return false;
  return Object.keys(node as object).every((key) => ['@context', '@id', '@graph'].includes(key));
}

function* slices(nodes: unknown[]): Generator<unknown[]> {
  for (let at = 0; at < nodes.length; at += NODES_AT_ONCE) yield nodes.slice(at, at + NODES_AT_ONCE);
}
