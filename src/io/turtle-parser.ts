import type * as RDF from '@rdfjs/types';
import lexerModule, { type Token } from 'n3/lib/N3Lexer.js';
import parserModule, { type ParseError } from 'n3/lib/N3Parser.js';
import { PonensError } from '../terms/errors.js';
import type { Syntax } from './detect-format.js';
import type { Document, Parser } from './document.js';
import { LIMITS, megabytes } from './limits.js';
import { lookAlikeIn } from './look-alikes.js';

/** Node gives a CommonJS module's exports as its default; some bundlers give the default export itself. */
const exported = <T>(module: { default: T }): T => module.default ?? (module as T);

/** n3 reads any mixture when it is given no format. Its line formats would refuse the relative IRIs that Jena writes. */
const N3_FORMATS: Partial<Record<Syntax, string>> = { turtle: 'turtle', 'n-triples': 'turtle', trig: 'trig', n3: 'n3' };

/** How much of a document is kept in order to quote a faulty line. */
const QUOTABLE_LENGTH = 1 << 20;
const LONGEST_EXCERPT = 400;

const ESCAPED_PAIR = /\\\\|\\u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/g;

/** Programs in Java and JavaScript often escape an emoji as two surrogates. Jena takes that, and n3 does not. */
class Lexer extends exported(lexerModule) {
  override _unescape(text: string, replacements: object): string | null {
    const joined = (found: string, ...halves: string[]): string =>
      halves[0] ? String.fromCharCode(Number(`0x${halves[0]}`), Number(`0x${halves[1]}`)) : found;
    return super._unescape(text.includes('\\u') ? text.replace(ESCAPED_PAIR, joined) : text, replacements);
  }
}

/** Turtle, TriG, N3 data, N-Triples and N-Quads, through n3. */
export class TurtleParser implements Parser {
  private readonly listeners: Record<string, (text?: string) => void> = {};
  private readonly file?: string;
  private readonly lineMode: boolean;
  private quotable = '';
  private sinceToken = 0;
  private depth = 0;
  private line = 1;
  private ended = false;

  /** @param linesBefore How many lines of the document another reader has taken. */
  constructor(
    private readonly syntax: Syntax,
    { options, factory }: Document,
    onQuad: (quad: RDF.Quad) => void,
    private readonly linesBefore = 0,
  ) {
    this.file = options.file;
    this.lineMode = syntax === 'n-triples' || syntax === 'n-quads';
    const parser = new (exported(parserModule))({
      factory,
      format: N3_FORMATS[syntax],
      // An empty base leaves relative IRIs alone. With none at all, n3 would turn </a> into <undefined/a>.
      baseIRI: (!this.lineMode && options.baseIri) || '#',
      lexer: new Lexer({ lineMode: this.lineMode, n3: syntax === 'n3' }),
      blankNodePrefix: '_:',
      formulaScopedBlankNodes: true,
      maxTripleTermDepth: LIMITS.tripleTermDepth,
    });
    parser.parse(
      { on: (event, listener) => (this.listeners[event] = listener) },
      {
        onQuad: (error, quad) => {
          if (error) throw this.translate(error);
          if (quad) onQuad(quad);
        },
        onPrefix: (name, namespace) => options.onPrefix?.(name, namespace.value),
        onToken: (token) => this.watch(token),
        // Only so that comments count as tokens.
        onComment: () => {},
      },
    );
  }

  write(text: string): void {
    if (this.quotable.length < QUOTABLE_LENGTH) this.quotable += text;
    // n3 looks at an unfinished token again only when it has doubled.
    if (this.sinceToken > 2 * LIMITS.termLength) throw this.tooLong();
    this.sinceToken += text.length;
    this.listeners.data(text);
  }

  end(): void {
    this.ended = true;
    this.listeners.end();
  }

  private watch(token: Token): void {
    this.sinceToken = 0;
    this.line = token.line;
    if (token.value.length > LIMITS.termLength) throw this.tooLong();
    switch (token.type) {
      case '[':
      case '(':
      case '{|':
        if (++this.depth <= LIMITS.turtleDepth) return;
        throw this.error('nesting-limit', `brackets are nested more than ${LIMITS.turtleDepth} deep`, token);
      case ']':
      case ')':
      case '|}':
        this.depth--;
        return;
      case '{':
      case 'var':
      case '@forAll':
      case '@forSome':
        if (this.syntax !== 'n3') return;
        throw this.error(
          'rdf-syntax',
          'N3 formulas and variables are not RDF data',
          token,
          "write N3 rules in Jena's syntax, as [(?a ex:p ?b) -> (?b ex:q ?a)], in a rule file",
        );
    }
  }

  private tooLong(): PonensError {
    const message = `a literal, IRI or comment is longer than ${megabytes(LIMITS.termLength)}`;
    return this.error('size-limit', message, { line: this.line }, 'is a closing quote missing?');
  }

  private translate({ message, context = {} }: ParseError): PonensError {
    const { token, previousToken, line = this.line } = context;
    const cause = message.replace(/ on line \d+\.$/, '').replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
    if (cause.startsWith('token too long')) return this.tooLong();
    if (cause.startsWith('triple terms nested')) return this.error('nesting-limit', cause, token ?? { line });
    if (token?.type === 'eof') {
      return this.error(
        'rdf-syntax',
        'the input ends in the middle of a statement',
        previousToken ?? token,
        'is it cut short, or is a final "." missing?',
      );
    }
    const shown = cause.length > 200 ? `${cause.slice(0, 200)}…` : cause;
    if (token) return this.error('rdf-syntax', shown, token, hintFor(cause));

    // The lexer gives the text that it stopped at, but no column.
    const text = /^unexpected "(.*)"$/s.exec(cause)?.[1] ?? '';
    const excerpt = this.excerpt(line) ?? '';
    const after = previousToken?.line === line ? previousToken.end : 0;
    const start = after + Math.max(excerpt.slice(after).search(/[^ \t]/), 0);
    const place = excerpt ? { line, start, end: start + text.length } : { line };
    const stoppedAt = text || excerpt.charAt(start);
    const lookAlike = /^["'<]/.test(text) ? undefined : lookAlikeIn(stoppedAt + excerpt.charAt(start + text.length));
    if (lookAlike) return this.error('rdf-syntax', lookAlike.message, place, lookAlike.hint);
    return this.error('rdf-syntax', shown, place, this.lexerHint(text));
  }

  private lexerHint(text: string): string | undefined {
    const cutShort = this.ended ? ', or is the input cut short' : '';
    if (text.startsWith('<')) return `is there a space in the IRI, or a ">" missing${cutShort}?`;
    if (/^["']/.test(text)) return `is a closing quote missing, or an escape wrong${cutShort}?`;
    if (this.lineMode) return 'N-Triples has no prefixes or abbreviations; if this is Turtle, name the file .ttl';
    return this.ended ? 'is the input cut short?' : undefined;
  }

  private excerpt(line: number): string | undefined {
    const lines = this.quotable.split(/\r\n?|\n/, line + 1);
    const isWhole = lines.length > line || this.quotable.length < QUOTABLE_LENGTH;
    return isWhole && lines[line - 1]?.length <= LONGEST_EXCERPT ? lines[line - 1] : undefined;
  }

  private error(code: string, message: string, at: Partial<Token> & { line: number }, hint?: string): PonensError {
    const place = {
      file: this.file,
      line: at.line + this.linesBefore,
      column: at.start === undefined ? undefined : at.start + 1,
    };
    const length = Math.max((at.end ?? 0) - (at.start ?? 0), 1);
    const diagnostic = {
      severity: 'error',
      code,
      message,
      ...place,
      length,
      excerpt: this.excerpt(at.line),
      hint,
    } as const;
    return new PonensError(code, message, { ...place, hint, diagnostics: [diagnostic] });
  }
}

function hintFor(cause: string): string | undefined {
  const prefix = /^undefined prefix "(.*)"$/.exec(cause)?.[1];
  return prefix === undefined ? undefined : `declare it: @prefix ${prefix} <...> .`;
}
