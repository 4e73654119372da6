import { literal, namedNode, triple } from '../../src/index.js';
import { withDefaultPrefixes } from '../../src/rules/prefixes.js';
import { formatTriple } from '../../src/terms/format.js';

const PREFIXES = withDefaultPrefixes();
const EG = PREFIXES.get('eg');

/** `a` is `eg:a`, `rdf:type` is what it says, `7` is an xsd:int, `7L` an xsd:long, `7D` an xsd:double and `'text'` a string. */
export function named(word, namespace = EG) {
  const number = /^(-?\d+)([LD]?)$/.exec(word);
  if (number)
    return literal(number[1], namedNode(PREFIXES.get('xsd') + ({ L: 'long', D: 'double' }[number[2]] ?? 'int')));
  if (word.startsWith("'")) return literal(word.slice(1, -1));
  const [prefix, local] = word.split(':');
  return namedNode(local === undefined ? namespace + word : PREFIXES.get(prefix) + local);
}

/** Triples from words, such as `a p b, b p 1`. */
export function triples(text, namespace = EG) {
  const statements = text.split(',').filter((statement) => statement.trim());
  return statements.map((statement) =>
    triple(
      ...statement
        .trim()
        .split(/\s+/)
        .map((word) => named(word, namespace)),
    ),
  );
}

/** Triples as sorted text, with repeats. */
export const lines = (quads) => [...quads].map((quad) => formatTriple(quad, PREFIXES)).sort();

/** The same, in the words that `triples` reads. */
export const words = (quads) =>
  lines(quads)
    .map((line) =>
      line
        .slice(1, -1)
        .replaceAll('eg:', '')
        .replace(/"(-?\d+)"\^\^xsd:int\b/g, '$1')
        .replace(/"(-?\d+)"\^\^xsd:long/g, '$1L')
        .replaceAll('"', "'"),
    )
    .sort();
