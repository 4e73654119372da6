import type * as RDF from '@rdfjs/types';
import { warnOnConsole } from '../rules/diagnostics.js';
import type { Diagnostic } from '../terms/errors.js';
import { BlankNode, literal, namedNode, randomLabel, Triple, variable } from '../terms/term.js';
import type { RdfFormat } from './formats.js';

export interface ParseOptions {
  /** By default, from the extension of `file` or else from the content. */
  readonly format?: RdfFormat;
  /** What relative IRIs resolve against. By default a file's own URL. */
  readonly baseIri?: string;
  /** The document's name, for messages. */
  readonly file?: string;
  /** Gives the text at an absolute URL that a document refers to, such as a JSON-LD context. */
  readonly loader?: (url: string) => string | Promise<string>;
  /** Hears each prefix that the document declares. */
  readonly onPrefix?: (name: string, namespace: string) => void;
  /** By default `console.warn`. */
  readonly onWarning?: (diagnostic: Diagnostic) => void;
  /** @internal Gives each document the start of its blank node labels, which is otherwise random. */
  readonly blankScope?: () => string;
}

/** Takes a document piece by piece, and hands its quads to a callback. Both methods throw `PonensError`s. */
export interface Parser {
  write(text: string): void;
  end(): void | Promise<void>;
}

const DEFAULT_GRAPH = new Triple(namedNode(''), namedNode(''), namedNode('')).graph;

class NamedQuad implements RDF.Quad {
  readonly termType = 'Quad';
  readonly value = '';

  constructor(
    readonly subject: RDF.Quad_Subject,
    readonly predicate: RDF.Quad_Predicate,
    readonly object: RDF.Quad_Object,
    readonly graph: RDF.Quad_Graph,
  ) {}

  equals(other: RDF.Term | null | undefined): boolean {
    if (other?.termType !== 'Quad') return false;
    return (['subject', 'predicate', 'object', 'graph'] as const).every((part) => this[part].equals(other[part]));
  }
}

/** One document as it is read: its options, and the factory of its terms, whose blank nodes no other document has. */
export class Document {
  readonly factory: RDF.DataFactory;

  constructor(readonly options: ParseOptions) {
    const scope = options.blankScope?.() ?? randomLabel().slice(0, 12);
    let unlabelled = 0;
    const factory: Omit<RDF.DataFactory, 'fromTerm' | 'fromQuad'> = {
      namedNode,
      literal,
      variable,
      blankNode: (label) => new BlankNode(label === undefined ? `${scope}-${++unlabelled}` : `${scope}_${label}`),
      defaultGraph: () => DEFAULT_GRAPH,
      quad: (subject, predicate, object, graph) =>
        graph && graph.termType !== 'DefaultGraph'
          ? new NamedQuad(subject, predicate, object, graph)
          : new Triple(subject, predicate, object),
    };
    this.factory = factory as RDF.DataFactory;
  }
}

export function warn({ file, onWarning = warnOnConsole }: ParseOptions, warning: Omit<Diagnostic, 'severity'>): void {
  onWarning({ severity: 'warning', file, ...warning });
}
