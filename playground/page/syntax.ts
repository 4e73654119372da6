import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { Tag } from '@lezer/highlight';
import type { FileKind } from '../workspace.js';
import { h } from './dom.js';

/** Each has the CSS class `t-<name>`. */
const TOKENS = [
  'comment',
  'keyword',
  'label',
  'call',
  'variable',
  'prefix',
  'iri',
  'string',
  'number',
  'mark',
] as const;
type Token = (typeof TOKENS)[number];
type Lexicon = readonly (readonly [RegExp, Token | null])[];

const NUMBER = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?(?![^\s,;.()[\]])/i;

const COMMON: Lexicon = [
  [/^\s+/, null],
  [/^(?:"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?)/, 'string'],
  [/^<(?!-[([])[^\s<>]*>/, 'iri'],
  [/^(?:@prefix|@include|@base)\b/, 'keyword'],
  [/^(?:\^\^(?:<[^\s<>]*>|[\w:-]*)|@[a-z-]+)/i, 'prefix'],
  [NUMBER, 'number'],
];

/** For colour only, so it is lenient: the worker's parsers find the mistakes. */
const LEXICONS: Record<FileKind, Lexicon> = {
  rules: [
    ...COMMON,
    [/^(?:#|\/\/).*/, 'comment'],
    [/^(?:->|<-|=>)/, 'keyword'],
    [/^\?[^\s,()[\]]*/, 'variable'],
    [/^[^\s,()[\]:]+:(?=\s*(?:\(|->|\w+\(|$))/, 'label'],
    [/^[^\s,()[\]:]*:/, 'prefix'],
    [/^[^\s,()[\]]+(?=\()/, 'call'],
    [/^[,()[\].]/, 'mark'],
    [/^[^\s,()[\]]+/, null],
  ],
  data: [
    ...COMMON,
    [/^#.*/, 'comment'],
    [/^(?:a|PREFIX|BASE)(?=\s)/, 'keyword'],
    [/^(?:true|false)(?![\w:-])/, 'number'],
    [/^[\p{L}\p{N}_.-]*:/u, 'prefix'],
    [/^[,;.()[\]{}]/, 'mark'],
    [/^[\p{L}\p{N}_-]+/u, null],
  ],
};

/** The length and kind of the token that a text starts with. A word straight after a prefix is a local name. */
function firstToken(text: string, lexicon: Lexicon, isAfterPrefix: boolean): [number, Token | null] {
  const localName = isAfterPrefix && /^[\p{L}\p{N}_][\p{L}\p{N}_:-]*/u.exec(text);
  if (localName) return [localName[0].length, null];
  for (const [pattern, token] of lexicon) {
    const found = pattern.exec(text);
    if (found) return [found[0].length, token];
  }
  return [1, null];
}

const MAX_SHOWN = 3000;

/** A literal can be megabytes long, and laying that out would freeze the page. */
export function clipped(text: string): string {
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

/** A term, clause or rule as coloured text. */
export function code(text: string): HTMLElement {
  const element = h('code');
  let previous: Token | null = null;
  for (let rest = clipped(text); rest;) {
    const [length, token] = firstToken(rest, LEXICONS.rules, previous === 'prefix');
    const piece = rest.slice(0, length);
    element.append(token ? h('span', `t-${token}`, piece) : piece);
    [rest, previous] = [rest.slice(length), token];
  }
  return element;
}

const TAGS = Object.fromEntries(TOKENS.map((token) => [`t_${token}`, Tag.define()]));
const STYLE = HighlightStyle.define(TOKENS.map((token) => ({ tag: TAGS[`t_${token}`], class: `t-${token}` })));
/** How far ahead a token is looked for, so that a very long line costs no more than its length. */
const LOOKAHEAD = 2000;

export function highlighting(kind: FileKind): Extension {
  const language = StreamLanguage.define<{ longQuote: string; previous: Token | null }>({
    startState: () => ({ longQuote: '', previous: null }),
    token(stream, state) {
      if (kind === 'data' && !state.longQuote && (stream.match('"""') || stream.match("'''")))
        state.longQuote = stream.current();
      if (state.longQuote) {
        while (state.longQuote && !stream.eol()) {
          if (stream.match(state.longQuote)) state.longQuote = '';
          else if (stream.next() === '\\') stream.next();
        }
        return 't_string';
      }
      const rest = stream.string.slice(stream.pos, stream.pos + LOOKAHEAD);
      const [length, token] = firstToken(rest, LEXICONS[kind], !stream.sol() && state.previous === 'prefix');
      stream.pos += length;
      state.previous = token;
      return token && `t_${token}`;
    },
    tokenTable: TAGS,
    languageData: { commentTokens: { line: '#' }, closeBrackets: { brackets: ['(', '[', '"', "'"] } },
  });
  return [language, syntaxHighlighting(STYLE)];
}
