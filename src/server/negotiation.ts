import { parseAccept } from 'hono/utils/accept';
import { mediaTypeOf, type RdfFormat } from '../io/formats.js';
import type { ResultFormat } from '../query/results.js';
import { PonensError } from '../terms/errors.js';

/** Media types with their formats, the default first. */
type Offers<Format> = ReadonlyMap<string, Format>;

const RDF_FORMATS: readonly RdfFormat[] = ['turtle', 'n-triples', 'json-ld', 'rdf-xml', 'n-quads', 'trig', 'n3'];

export const RDF_TYPES: Offers<RdfFormat> = new Map([
  ...RDF_FORMATS.map((format) => [mediaTypeOf(format), format] as const),
  ['application/json', 'json-ld'],
  ['text/plain', 'n-triples'],
]);

export const RESULT_TYPES: Offers<ResultFormat> = new Map([
  ['application/sparql-results+json', 'json'],
  ['application/sparql-results+xml', 'xml'],
  ['text/csv', 'csv'],
  ['text/tab-separated-values', 'tsv'],
  ['application/json', 'json'],
]);

/** The offer with the highest weight. Among equals, the one that is named outright, and then the one named first. */
export function negotiate<Format>(accept: string | undefined, offers: Offers<Format>): [string, Format] {
  const ranges = parseAccept(accept?.trim().toLowerCase() || '*/*');
  const ranked = [...offers].flatMap((offer) => {
    for (const [vagueness, name] of [offer[0], offer[0].replace(/\/.*/, '/*'), '*/*'].entries()) {
      const position = ranges.findIndex(({ type }) => type === name);
      if (position >= 0)
        return ranges[position].q > 0 ? [{ offer, weight: ranges[position].q, vagueness, position }] : [];
    }
    return [];
  });
  const [best] = ranked.sort((a, b) => b.weight - a.weight || a.vagueness - b.vagueness || a.position - b.position);
  if (best) return best.offer;
  throw new PonensError('not-acceptable', `this answer comes as ${[...offers.keys()].join(', ')}`);
}
