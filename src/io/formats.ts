import { PonensError } from '../terms/errors.js';

/** A syntax that Ponens reads. */
export type RdfFormat = 'turtle' | 'n-triples' | 'n-quads' | 'trig' | 'n3' | 'rdf-xml' | 'json-ld';

/** A syntax that Ponens writes. `rdf-xml` is the abbreviated form; `rdf-xml-plain` has one flat element a subject. */
export type OutputFormat = RdfFormat | 'rdf-xml-plain';

interface Description {
  /** The first is the registered one. */
  readonly mediaTypes: readonly string[];
  readonly extensions: readonly string[];
  /** Other names, in lower case and without punctuation. */
  readonly aliases?: readonly string[];
}

const FORMATS: Readonly<Record<OutputFormat, Description>> = {
  turtle: { mediaTypes: ['text/turtle', 'application/x-turtle'], extensions: ['ttl', 'turtle'] },
  'n-triples': { mediaTypes: ['application/n-triples'], extensions: ['nt', 'ntriples'] },
  'n-quads': { mediaTypes: ['application/n-quads'], extensions: ['nq', 'nquads'] },
  trig: { mediaTypes: ['application/trig'], extensions: ['trig'] },
  n3: { mediaTypes: ['text/n3'], extensions: ['n3'] },
  'rdf-xml': {
    mediaTypes: ['application/rdf+xml', 'application/xml', 'text/xml'],
    extensions: ['rdf', 'rdfs', 'owl', 'xml', 'daml'],
    aliases: ['rdfxmlabbrev', 'rdfxmlabbreviated'],
  },
  'rdf-xml-plain': { mediaTypes: ['application/rdf+xml'], extensions: [] },
  'json-ld': {
    mediaTypes: ['application/ld+json', 'application/json'],
    extensions: ['jsonld', 'json'],
  },
};

export const OUTPUT_FORMATS = Object.keys(FORMATS) as readonly OutputFormat[];

function findFormat(test: (description: Description, format: OutputFormat) => boolean): OutputFormat | undefined {
  return OUTPUT_FORMATS.find((format) => test(FORMATS[format], format));
}

export function mediaTypeOf(format: OutputFormat): string {
  return FORMATS[outputFormatNamed(format)].mediaTypes[0];
}

/** The format that a `Content-Type` stands for. Parameters such as `charset` are ignored. */
export function formatOfMediaType(mediaType: string): RdfFormat | undefined {
  const bare = mediaType.split(';')[0].trim().toLowerCase();
  return findFormat(({ mediaTypes }) => mediaTypes.includes(bare)) as RdfFormat | undefined;
}

/** The format that a file's extension stands for, in any letter case and before an optional `.gz`. */
export function formatOfPath(path: string): RdfFormat | undefined {
  const extension = /\.([a-z0-9]+?)(?:\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
  return findFormat(({ extensions }) => extensions.includes(extension)) as RdfFormat | undefined;
}

/** The format for any of its usual names: `n-triples`, `NT`, `ntriples` or its media type. */
export function outputFormatNamed(name: string): OutputFormat {
  const squeeze = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');
  const wanted = squeeze(String(name));
  const found =
    findFormat(({ extensions, aliases = [] }, format) =>
      [squeeze(format), ...extensions, ...aliases].includes(wanted),
    ) ?? formatOfMediaType(String(name));
  if (found) return found;
  throw new PonensError('unknown-format', `there is no RDF format "${name}"`, {
    hint: `the formats are ${OUTPUT_FORMATS.join(', ')}`,
  });
}

export function inputFormatNamed(name: string): RdfFormat {
  const format = outputFormatNamed(name);
  return format === 'rdf-xml-plain' ? 'rdf-xml' : format;
}
