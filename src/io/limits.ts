const MB = 2 ** 20;

/** What the readers accept. docs/files.md states each; all are far above real use. */
export const LIMITS = {
  /** Characters in one literal, IRI or comment. */
  termLength: 32 * MB,
  /** Bytes of a file that is read whole: rules, queries, contexts. */
  textSize: 64 * MB,
  /** Characters of a JSON-LD document, which its parser holds in memory at many times that. */
  jsonSize: 256 * MB,
  jsonDepth: 100,
  xmlDepth: 5000,
  /** Open brackets in Turtle. */
  turtleDepth: 100_000,
  tripleTermDepth: 100,
  /** Characters in one XML entity, expanded. */
  entityLength: MB,
  /** Entities may add this many characters, and beyond that `entityRatio` times the document's own length. */
  entityAllowance: 8 * MB,
  entityRatio: 20,
  /** A gzipped input may grow to this many bytes, and beyond that to `gzipRatio` times its own size. */
  gzipAllowance: 64 * MB,
  gzipRatio: 400,
  remoteIncludes: 100,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MB)} MB`;
}
