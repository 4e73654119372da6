import { PonensError } from '../terms/errors.js';
import { formatOfPath, inputFormatNamed, type RdfFormat } from './formats.js';

/** A format, or any mixture of Turtle, TriG and N-Quads, which cannot be told apart by how they start. */
export type Syntax = RdfFormat | 'turtle-family';

/** How much of a document `detectSyntax` wants to see. */
export const HEAD_LENGTH = 4096;

// An IRI holds no white space, so `<name ` can only be a tag.
const XML_START = /^<(?:[?!]|(?:[\w.-]+:)?RDF\/?>|[\w.:-]+\s+[\w.:-]+\s*=)/;
const JSON_START = /^(?:\{\s*(?:"|\}\s*$)|\[\s*(?:\{\s*["}]|\]\s*$))/;
const TURTLE_START = /^(?:#|@prefix|@base|@version|prefix\s|base\s|version\s|_:|\[|<[^\s>]*>\s*(?:a\s|<[^\s>]*:))/i;

const NOT_RDF: readonly (readonly [RegExp, string])[] = [
  [/^(?:Prefix|Ontology)\s*\(/, 'OWL functional syntax'],
  [/^(?:Prefix|Ontology):\s/, 'OWL Manchester syntax'],
  [/^(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|html[\s>])/i, 'an HTML page'],
  [/^format-version:/, 'an OBO file'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer'],
];

/** The syntax of a document that starts with `head`: the one asked for, else the extension's unless the content plainly differs. */
export function detectSyntax(head: string, { format, file }: { format?: string; file?: string }): Syntax {
  if (format !== undefined) return inputFormatNamed(format);
  const start = head.slice(0, HEAD_LENGTH).trimStart();
  const code = start.replace(/^(?:#.*\s*)+/, '');
  for (const [pattern, what] of NOT_RDF) {
    if (!pattern.test(code)) continue;
    throw new PonensError('unknown-format', `this is ${what}, not RDF`, {
      file,
      hint: 'Ponens reads Turtle, N-Triples, N-Quads, TriG, N3, RDF/XML and JSON-LD',
    });
  }
  if (XML_START.test(start)) return 'rdf-xml';
  if (JSON_START.test(start)) return 'json-ld';
  const named = file === undefined ? undefined : formatOfPath(file);
  if ((named === 'rdf-xml' || named === 'json-ld') && TURTLE_START.test(start)) {
    return named === 'json-ld' && start.startsWith('[') ? named : 'turtle-family';
  }
  return named ?? 'turtle-family';
}
