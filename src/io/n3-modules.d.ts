// n3's own index also loads its store, its streams and their dependencies, which takes longer than a small run.

declare module 'n3/lib/N3Lexer.js' {
  export interface Token {
    readonly type: string;
    readonly value: string;
    readonly line: number;
    /** Columns, from 0. */
    readonly start: number;
    readonly end: number;
  }
  interface Lexer {
    _unescape(text: string, replacements: object): string | null;
  }
  const module: { default: new (options: { lineMode: boolean; n3: boolean }) => Lexer };
  export default module;
}

declare module 'n3/lib/N3Parser.js' {
  import type * as RDF from '@rdfjs/types';
  import type { Token } from 'n3/lib/N3Lexer.js';

  export interface ParseError extends Error {
    readonly context?: { line?: number; token?: Token; previousToken?: Token };
  }
  interface Callbacks {
    onQuad(error: ParseError | null, quad?: RDF.Quad | null): void;
    onPrefix(name: string, namespace: RDF.NamedNode): void;
    onToken(token: Token): void;
    onComment(): void;
  }
  interface Parser {
    parse(input: { on(event: string, listener: (text?: string) => void): void }, callbacks: Callbacks): void;
  }
  const module: { default: new (options: object) => Parser };
  export default module;
}
