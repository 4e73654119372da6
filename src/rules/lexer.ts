import moo from 'moo';

export type TokenType =
  | 'open'
  | 'close'
  | 'begin'
  | 'end'
  | 'dot'
  | 'arrow'
  /** A rule's name, with its colon. */
  | 'label'
  /** The name of a builtin or a functor: a word before a `(`. */
  | 'name'
  /** A word, an IRI in angle brackets, or a string with its tag or datatype. */
  | 'node'
  | 'directive'
  /** The rest of a line after a quote that nothing closes. */
  | 'unclosed'
  /** A line that a merge left behind. */
  | 'conflict';

export interface Token {
  type: TokenType;
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

/** A regular expression needs stack for each escape in a string. */
const MAX_ESCAPES = 500_000;
const WORD_CHARACTER = String.raw`[^ \t\n,()[\]]`;
const IRI = String.raw`<(?!-[([])[^ \t\n<>]*>`;
const SUFFIX = String.raw`(?:[ \t]*\^\^[ \t]*(?:${IRI}|${WORD_CHARACTER}*)|@${WORD_CHARACTER}*)?`;

/**
 * A string may run over several lines, but then a separator has to follow it.
 * Otherwise one forgotten quote would turn the rest of the file inside out.
 */
function stringPattern(quote: string): string {
  const within = (plain: string, escaped: string): string =>
    `${quote}${plain}*(?:\\\\${escaped}${plain}*){0,${MAX_ESCAPES}}${quote}`;
  const onOneLine = within(`[^${quote}\\\\\\n]`, '.');
  const onSeveralLines = `${within(`[^${quote}\\\\]`, '[^]')}(?![^ \\t\\n,)^@])`;
  return `(?:${onOneLine}|${onSeveralLines})${SUFFIX}`;
}

/** As in Jena, only blanks, commas and brackets end a word: `?a?b` and `eg:it's` are one word each. */
const LEXER = moo.compile({
  space: { match: /[ \t\n,]+|^\ufeff/, lineBreaks: true },
  // In `(?x rdf:type #Person)` the `#` starts no comment: Jena reads a relative IRI.
  fragment: new RegExp(String.raw`#(?<=\([^()\n]{1,200})${WORD_CHARACTER}+(?=[^(\n]{0,200}\))`),
  comment: /(?:#|\/\/)[^\n]*/,
  open: '(',
  close: ')',
  begin: '[',
  end: ']',
  conflict: /^(?:<{7}|={7}|>{7}|\|{7})(?: [^\n]*)?$/,
  // Up to the IRI's end, and then whatever on the line can't be the start of a comment, a rule or another directive.
  directive:
    /@(?:prefix|include)(?![^ \t\n:<])(?:[^\n<>]*<[^\n<>]*>(?:[ \t]*\.)?(?:[ \t]*[^ \t\n#/@([-][^\n]*)?|[^\n]*)/,
  string: { match: new RegExp(`${stringPattern("'")}|${stringPattern('"')}`), lineBreaks: true },
  unclosed: /['"][^\n]*/,
  iri: new RegExp(`${IRI}(?!:)`),
  arrow: /->|<-|=>/,
  dot: /\.(?=[ \t\n,()[\]#]|\/\/|->|$)/,
  word: new RegExp(`${WORD_CHARACTER}+`),
});

/** The tokens of a text whose lines end in `\n`, without blanks, commas and comments. Any text has tokens. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const lexer = LEXER.reset(text);
  let lastWord: Token | undefined;
  let inParentheses = 0;
  for (let next = lexer.next(); next; next = lexer.next()) {
    const { type, text, line, col: column } = next;
    if (type === 'space' || type === 'comment') continue;
    const token: Token = { type: type as TokenType, text, line, column };
    if (type === 'open') {
      if (lastWord?.type === 'node' && (inParentheses === 0 || canNameFunctor(lastWord.text))) lastWord.type = 'name';
      inParentheses++;
    } else if (type === 'close') inParentheses = Math.max(0, inParentheses - 1);
    else if (type === 'begin' || type === 'end' || type === 'arrow' || type === 'dot') inParentheses = 0;
    else if (type === 'word') token.type = inParentheses === 0 && text.endsWith(':') ? 'label' : 'node';
    else if (type === 'string' || type === 'iri' || type === 'fragment') token.type = 'node';
    lastWord = type === 'word' ? token : undefined;
    tokens.push(token);
  }
  lexer.reset('');
  return tokens;
}

function canNameFunctor(word: string): boolean {
  return !/^(?:[?_<]|-?\d)|:/.test(word);
}
