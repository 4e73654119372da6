import { QUERY_LIMITS, QueryText } from './query-text.js';

export interface Token {
  /** `keyword`, `symbol`, or a `%name` of the grammar. */
  readonly type: string;
  /** What the grammar's quoted terminals match: a symbol, or a keyword in upper case. Empty for other tokens. */
  readonly text: string;
  /** The meaning, without quotes and escapes. */
  readonly value: string;
  /** A regular expression's modifiers. */
  readonly flags?: string;
  readonly offset: number;
  readonly length: number;
}

const KEYWORDS = new Set('SELECT SOURCE FROM WHERE AND USING FOR EQ NE LANGEQ TRUE FALSE NULL'.split(' '));
const OPERAND_ENDS = new Set([
  'variable',
  'iri',
  'qname',
  'numeral',
  'quoted',
  'language',
  ')',
  'TRUE',
  'FALSE',
  'NULL',
]);
const MATCH_OPERATORS = new Set(['=~', '~~', '!~']);
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

const LETTER = String.raw`(?:[\p{L}_]|\\u[0-9a-fA-F]{4})`;
const NAME_PART = String.raw`(?:[\p{L}\p{M}\p{N}_.-]|\\u[0-9a-fA-F]{4})`;
const SPACE = /[ \t\n\f]+|(?:\/\/|#)[^\n]*|\/\*[^]*?\*\//y;
const BLANKS = /[ \t\n\f]*/y;
const IRI = /<[^\s<>"]*>/y;
const VARIABLE = /\?[\p{L}\p{M}\p{N}_$]+/uy;
const NAME = new RegExp(`(?:${LETTER}${NAME_PART}*)?:${NAME_PART}*|${LETTER}${NAME_PART}*`, 'uy');
const NUMERAL = /0[xX][0-9a-fA-F]+[lL]?|\d+[lL]|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const LANGUAGE = /@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*/y;
const SYMBOL = />>>|<<|>>|<=|>=|==|!=|=~|~~|!~|&&|\|\||\^\^|[-+*/%<>!~&|^(),]/y;
const FLAGS = /[a-zA-Z]*/y;

/**
 * RDQL's tokens, in the shape that nearley reads. What a character starts depends on the token before it:
 * after a match operator comes a regular expression between any delimiters, and in a constraint `<` may be "less than".
 */
export class RdqlLexer {
  private at = 0;
  private depth = 0;
  private previous = '';
  private clause = '';

  constructor(private readonly source: QueryText = new QueryText('')) {}

  next(): Token | undefined {
    const token = MATCH_OPERATORS.has(this.previous) ? this.regex() : this.token();
    this.previous = token ? token.text || token.type : '';
    if (this.previous === 'AND' || this.previous === 'USING') this.clause = this.previous;
    if (this.previous === ')') this.depth--;
    if (this.previous === '(' && ++this.depth > QUERY_LIMITS.nesting) throw this.source.tooDeepAt(this.at - 1);
    return token;
  }

  // The rest of nearley's interface. The text is given at the start, and errors are worded by the parser.
  reset(): void {}

  save(): object {
    return {};
  }

  formatError(): string {
    return '';
  }

  has(): boolean {
    return true;
  }

  private token(): Token | undefined {
    while (this.take(SPACE) !== undefined);
    const { source, at: offset } = this;
    const first = source.text[offset];
    if (first === undefined) return undefined;
    const token = (type: string, value: string, text = ''): Token => ({
      type,
      text,
      value,
      offset,
      length: this.at - offset,
    });
    if (source.text.startsWith('/*', offset))
      throw source.errorAt(offset, 'query-syntax', 'this comment is not closed');
    if (first === '"' || first === "'") return token('quoted', unescaped(this.delimited('string')));

    let found;
    if (first === '<' && !(this.clause === 'AND' && OPERAND_ENDS.has(this.previous))) {
      if (!(found = this.take(IRI))) throw source.strayCharacterAt(offset);
      return token('iri', withCodePoints(found.slice(1, -1)));
    }
    if ((found = this.take(VARIABLE))) return token('variable', found.slice(1));
    if ((found = this.take(LANGUAGE))) return token('language', found.slice(1).toLowerCase());
    if ((found = this.take(NUMERAL))) {
      if (found.length <= QUERY_LIMITS.numberLength) return token('numeral', found);
      throw source.errorAt(offset, 'number-limit', `a number may have at most ${QUERY_LIMITS.numberLength} characters`);
    }
    if ((found = this.take(NAME))) {
      const upper = found.toUpperCase();
      // In USING, a keyword can be the name of a prefix.
      const isKeyword = this.clause === 'USING' ? upper === 'FOR' && this.previous === 'word' : KEYWORDS.has(upper);
      if (isKeyword) return token('keyword', upper, upper);
      return token(found.includes(':') ? 'qname' : 'word', withCodePoints(found));
    }
    if ((found = this.take(SYMBOL))) return token('symbol', found, found);
    throw source.strayCharacterAt(offset);
  }

  /** `/pattern/flags`, with an optional `m` before it and any mark in place of the slashes. */
  private regex(): Token | undefined {
    this.take(BLANKS);
    const { source, at: offset } = this;
    if (offset === source.text.length) return undefined;
    if (source.text[offset] === 'm') this.at++;
    if (!/[!-/:-@[\]^`{-~]/.test(source.text[this.at] ?? '')) {
      throw source.errorAt(offset, 'query-syntax', 'expected a regular expression, such as /^abc/i');
    }
    const value = this.delimited('regular expression');
    const flags = this.take(FLAGS);
    return { type: 'pattern', text: '', value, flags, offset, length: this.at - offset };
  }

  /** The text from here to the same character again, on this line and not after a backslash. */
  private delimited(what: string): string {
    const { text } = this.source;
    const start = this.at;
    for (let at = start + 1; at < text.length && text[at] !== '\n'; at += text[at] === '\\' ? 2 : 1) {
      if (text[at] !== text[start]) continue;
      this.at = at + 1;
      return text.slice(start + 1, at);
    }
    throw this.source.errorAt(start, 'query-syntax', `this ${what} is not closed`);
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }
}

function withCodePoints(text: string): string {
  return text.replace(/\\u([0-9a-fA-F]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** A backslash before any other character stands for that character. */
function unescaped(text: string): string {
  return text.replace(/\\(u[0-9a-fA-F]{4}|[^])/g, (all, escaped: string) =>
    escaped.length > 1 ? withCodePoints(all) : (ESCAPES[escaped] ?? escaped),
  );
}
