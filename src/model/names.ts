import { NAME_START } from '../io/term-syntax.js';
import { PonensError } from '../terms/errors.js';

const START = `${NAME_START}_\\u{10000}-\\u{EFFFF}`;
const STARTS_NAME = new RegExp(`[${START}]`, 'u');
const NAME_CHARACTER = new RegExp(`[\\u0300-\\u036F${START}.0-9\\u00B7\\u203F\\u2040-]`, 'u');

/** Where the longest ending of `text` starts that is an XML name without a colon; its length if there is none. */
function nameStart(text: string): number {
  let start = text.length;
  let at = text.length;
  for (const character of [...text].reverse()) {
    if (!NAME_CHARACTER.test(character)) break;
    at -= character.length;
    const inEscape = text[at - 1] === '%' || text[at - 2] === '%';
    if (STARTS_NAME.test(character) && !inEscape) start = at;
  }
  return start;
}

const isName = (text: string): boolean => text !== '' && nameStart(text) === 0;

/** An IRI as namespace and local name. The local name is the longest XML name that ends it, and may be empty. */
export function splitIri(iri: string): [namespace: string, localName: string] {
  const start = nameStart(iri);
  return [iri.slice(0, start), iri.slice(start)];
}

/** A graph's prefixes, with the ways to use them. Prefixes are no triples: a failed transaction keeps them. */
export class PrefixMapping implements Iterable<[string, string]> {
  readonly #namespaces: Map<string, string>;

  /** @internal */
  constructor(namespaces: Map<string, string>) {
    this.#namespaces = namespaces;
  }

  [Symbol.iterator](): IterableIterator<[string, string]> {
    return this.#namespaces.entries();
  }

  get(prefix: string): string | undefined {
    return this.#namespaces.get(prefix);
  }

  /** @param prefix An XML name, or the empty string. */
  set(prefix: string, namespace: string): this {
    return this.setAll([[prefix, namespace]]);
  }

  setAll(prefixes: Iterable<readonly [string, string]> | Readonly<Record<string, string>>): this {
    const entries = Symbol.iterator in prefixes ? [...prefixes] : Object.entries(prefixes);
    for (const [prefix] of entries) {
      if (prefix !== '' && (!isName(prefix) || prefix.endsWith('.'))) {
        throw new PonensError('bad-prefix', `${JSON.stringify(prefix)} cannot be a prefix: it is not a name`);
      }
    }
    for (const [prefix, namespace] of entries) this.#namespaces.set(prefix, namespace);
    return this;
  }

  delete(prefix: string): boolean {
    return this.#namespaces.delete(prefix);
  }

  /** The last declared prefix of exactly this namespace. */
  prefixOf(namespace: string): string | undefined {
    return [...this].findLast((entry) => entry[1] === namespace)?.[0];
  }

  /** `ex:a` as an IRI. Text that starts with no declared prefix comes back as it is. */
  expand(name: string): string {
    const colon = name.indexOf(':');
    const namespace = colon < 0 || name.startsWith('//', colon + 1) ? undefined : this.get(name.slice(0, colon));
    return namespace === undefined ? name : namespace + name.slice(colon + 1);
  }

  /** The IRI shortened by the longest namespace that starts it, or as it is. For people; see `qnameFor`. */
  shortForm(iri: string): string {
    return this.#shorten(iri, (rest) => !rest.startsWith('//')) ?? iri;
  }

  /** The IRI as a valid XML qualified name, if some prefix allows one. */
  qnameFor(iri: string): string | undefined {
    return this.#shorten(iri, isName);
  }

  #shorten(iri: string, fits: (rest: string) => boolean): string | undefined {
    let best: [string, string] | undefined;
    for (const [prefix, namespace] of this) {
      const longest = !best || namespace.length >= best[1].length;
      if (longest && iri.startsWith(namespace) && fits(iri.slice(namespace.length))) best = [prefix, namespace];
    }
    return best && `${best[0]}:${iri.slice(best[1].length)}`;
  }
}
