import nearley from 'nearley';
import { PonensError } from '../terms/errors.js';
import grammar from './generated/grammar.js';
import { QUERY_LIMITS, type QueryText } from './query-text.js';
import { RdqlLexer, type Token } from './rdql-lexer.js';

export type TermSyntax =
  | { readonly kind: 'variable' | 'uri' | 'boolean'; readonly token: Token }
  | { readonly kind: 'number'; readonly token: Token; readonly sign?: string }
  | { readonly kind: 'text'; readonly token: Token; readonly language: Token | null; readonly datatype: Token | null };

export interface BinarySyntax {
  readonly kind: 'binary';
  readonly operator: Token;
  readonly left: ExpressionSyntax;
  readonly right: ExpressionSyntax | { readonly kind: 'regex'; readonly token: Token };
}

export type ExpressionSyntax =
  | TermSyntax
  | BinarySyntax
  | { readonly kind: 'unary'; readonly operators: readonly Token[]; readonly operand: ExpressionSyntax }
  | { readonly kind: 'null' };

/** What grammar/rdql.ne builds. Names are resolved afterwards, since `USING` comes last. */
export interface RdqlSyntax {
  readonly selection: '*' | readonly Token[];
  readonly sources: readonly Token[];
  readonly patterns: ReadonlyArray<readonly TermSyntax[]>;
  readonly constraints: readonly ExpressionSyntax[];
  readonly prefixes: ReadonlyArray<{ readonly name: Token; readonly namespace: Token }>;
}

/** What nearley knows and its types leave out. */
interface Chart {
  readonly table: ReadonlyArray<{ scannable: ReadonlyArray<{ dot: number; rule: { symbols: Terminal[] } }> }>;
  readonly current: number;
  reportError(): string;
}
type Terminal = { readonly type?: string; readonly literal?: string };

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  variable: 'a variable',
  iri: 'an IRI',
  qname: 'an IRI',
  numeral: 'a number',
  quoted: 'a string',
  language: 'a language tag',
  word: 'the name of a prefix',
  pattern: 'a regular expression',
};

export function parseRdqlSyntax(source: QueryText): RdqlSyntax {
  if (source.text.length > QUERY_LIMITS.rdqlLength) {
    const message = `an RDQL query may have at most ${QUERY_LIMITS.rdqlLength} characters`;
    throw new PonensError('size-limit', message, { file: source.file });
  }
  const lexer = new RdqlLexer(source);
  const rules = nearley.Grammar.fromCompiled(grammar as nearley.CompiledRules);
  const parser = new nearley.Parser(rules, { lexer: lexer as unknown as nearley.Lexer });
  const chart = parser as unknown as Chart;
  // nearley's own report follows every path to the error, which can take minutes.
  chart.reportError = () => '';
  let failure: unknown;
  const next = lexer.next.bind(lexer);
  // nearley replaces what a lexer throws.
  lexer.next = () => {
    try {
      return next();
    } catch (error) {
      failure = error;
      return undefined;
    }
  };
  try {
    parser.feed('');
  } catch (error) {
    const { token } = error as { token?: Token };
    if (!token) throw error;
    const found = source.text.substr(token.offset, Math.min(token.length, 60));
    const message = `expected ${expectations(chart)} but found ${token.type === 'quoted' ? found : `"${found}"`}`;
    throw source.errorAt(token.offset, 'query-syntax', message, undefined, token.length);
  }
  if (failure) throw failure;
  if (parser.results.length > 0) return parser.results[0];
  throw source.errorAt(source.end, 'query-syntax', `the query ends where ${expectations(chart)} should follow`);
}

function expectations({ table, current }: Chart): string {
  const terminals = table[current].scannable.map(({ rule, dot }) => rule.symbols[dot]);
  let names = [...new Set(terminals.map(({ type, literal }) => (type ? DESCRIPTIONS[type] : `"${literal}"`)))];
  if (names.includes('"NULL"')) return 'a value';
  if (names.includes('"&&"')) names = ['an operator', ...names.filter((name) => /^"([),]|AND|USING)"$/.test(name))];
  if (names.includes('"TRUE"')) names = [...names.filter((name) => /variable|IRI|,/.test(name)), 'a literal'];
  const last = names.pop();
  return names.length > 0 ? `${names.join(', ')} or ${last}` : last!;
}
