import type * as RDF from '@rdfjs/types';
import { type PrefixMap, withDefaultPrefixes } from '../rules/prefixes.js';
import { literal, namedNode } from '../terms/term.js';
import type { QueryText } from './query-text.js';
import type { Token } from './rdql-lexer.js';
import type { RdqlSyntax, TermSyntax } from './rdql-syntax.js';
import type { Value } from './rdql-values.js';

/** The prefixes that may stand between angle brackets, as in `<rdf:type>`, without being in `USING`. */
const BRACKETED = new Set(['rdf', 'rdfs', 'owl', 'xsd']);

/** Gives the constants of one query their meaning. */
export class RdqlTerms {
  readonly declared: ReadonlyMap<string, string>;
  private readonly prefixes: ReadonlyMap<string, string>;

  constructor(
    readonly source: QueryText,
    declarations: RdqlSyntax['prefixes'],
    given?: PrefixMap,
  ) {
    this.declared = new Map(declarations.map(({ name, namespace }) => [name.value, namespace.value]));
    this.prefixes = new Map([...withDefaultPrefixes(given), ...this.declared]);
  }

  iri({ type, value, offset }: Token): string {
    const [, name, local] = /^([^:]*):(?!\/\/)(.*)$/s.exec(value) ?? [];
    if (type === 'iri' && !this.declared.has(name) && !BRACKETED.has(name)) return value;
    const namespace = this.prefixes.get(name);
    if (namespace !== undefined) return namespace + local;
    throw this.source.unknownPrefixAt(offset, name, this.prefixes.keys(), `USING ${name} FOR <...>`);
  }

  constant(syntax: TermSyntax): Value {
    const { value } = syntax.token;
    if (syntax.kind === 'text') return this.text(syntax);
    if (syntax.kind === 'boolean') return value === 'TRUE';
    if (syntax.kind !== 'number') return namedNode(this.iri(syntax.token));
    const number = /^0x|^\d+l?$/i.test(value) ? BigInt(value.replace(/l$/i, '')) : Number(value);
    return syntax.sign === '-' ? -number : number;
  }

  /** Beside a datatype, a language tag means nothing. */
  private text({ token, language, datatype }: TermSyntax & { kind: 'text' }): RDF.Literal {
    return literal(token.value, datatype ? namedNode(this.iri(datatype)) : language?.value);
  }
}
