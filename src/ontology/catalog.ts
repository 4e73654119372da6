import { pathToFileURL } from 'node:url';
import { SaxesParser } from 'saxes';
import { readText } from '../io/text.js';
import { messageOf, PonensError } from '../terms/errors.js';
import { documentIri } from './header.js';

/** Gives the URL that stands for an IRI, if the catalog knows one. */
export type Catalog = (iri: string) => string | undefined;

/** Reads the `uri` and `rewriteURI` entries of an OASIS XML catalog, such as Protégé's `catalog-v001.xml`. */
export async function readCatalog(file: string): Promise<Catalog> {
  const text = await readText(file);
  const exact = new Map<string, string>();
  const rewrites: Array<[start: string, replacement: string]> = [];
  const bases = [pathToFileURL(file).href];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = name.replace(/^.*:/, '');
    if (bases.length === 1 && element !== 'catalog') throw new Error(`its root is <${name}>, not <catalog>`);
    const base = new URL(attributes['xml:base'] ?? '', bases.at(-1)).href;
    bases.push(base);
    const required = (attribute: string): string => {
      if (attribute in attributes) return attributes[attribute].trim();
      throw new Error(`<${name}> has no ${attribute} attribute`);
    };
    if (element === 'uri') {
      const iri = documentIri(required('name'));
      if (!exact.has(iri)) exact.set(iri, new URL(required('uri'), base).href);
    } else if (element === 'rewriteURI') {
      rewrites.push([required('uriStartString'), new URL(required('rewritePrefix'), base).href]);
    }
  });
  parser.on('closetag', () => void bases.pop());
  try {
    parser.write(text).close();
  } catch (cause) {
    const message = `not a valid XML catalog: ${messageOf(cause).replace(/^\d+:\d+: /, '')}`;
    throw new PonensError('bad-catalog', message, { file, line: parser.line, cause });
  }
  rewrites.sort(([a], [b]) => b.length - a.length);
  return (iri) => {
    const rewrite = rewrites.find(([start]) => iri.startsWith(start));
    return exact.get(iri) ?? (rewrite && rewrite[1] + iri.slice(rewrite[0].length));
  };
}
