import type * as RDF from '@rdfjs/types';
import type { Dialect } from '../store/dialect.js';
import { KIND } from '../store/encoding.js';
import type { Bind, Evaluation } from './body.js';
import { type Call, Unexpressible } from './flatten.js';
import { hasKind, lexicalOf, type Operand, plainOperand } from './operand.js';

/*
 * Java's regular expressions, as far as another engine is sure to agree: PostgreSQL's own, or SQLite's GLOB.
 */

type Range = readonly [number, number];

/** One character out of a set, a group's bracket or bar, or a quantifier. */
type Token =
  | { readonly kind: 'set'; readonly ranges: readonly Range[]; readonly negated: boolean }
  | { readonly kind: '(' | '(?:' | ')' | '|' }
  | { readonly kind: 'repeat'; readonly text: string; readonly lazy: boolean };

const rangesOf = (pairs: string): Range[] =>
  pairs.match(/../gs)!.map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]);
const LINE_ENDS = rangesOf('\n\n\r\r\x85\x85\u2028\u2029');
const CLASSES: Record<string, Range[]> = { d: rangesOf('09'), w: rangesOf('09AZ__az'), s: rangesOf('\t\r  ') };
const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };

const CHARACTER = String.raw`\\[tnrf]|\\[^\p{L}\p{N}]`;
const MEMBER = String.raw`${CHARACTER}|[^\\\[\]&]`;
const TOKEN = new RegExp(
  String.raw`(?<bracket>\(\?:|\((?!\?)|[)|])|(?<repeat>[*+?]|\{\d{1,2}(?:,\d{0,2})?\})(?<lazy>\?)?(?![*+?{])|\\(?<named>[dwsDWS])` +
    String.raw`|\[(?<negated>\^)?(?<members>(?:\\[dws]|${MEMBER})+)\]|(?<single>${CHARACTER}|[^\\\[{*+?^$(])`,
  'guy',
);
const MEMBERS = new RegExp(String.raw`\\(?<named>[dws])|(?<low>${MEMBER})(?:-(?<high>${MEMBER}))?`, 'gu');

function codeOf(character: string): number {
  return (character[0] === '\\' ? (CONTROLS[character[1]] ?? character.slice(1)) : character).codePointAt(0)!;
}

function tokensOf(pattern: string): Token[] {
  // The whole text must match, so an anchor at either end says nothing.
  const source = pattern.replace(/^\^/, '').replace(/(?<!\\)((?:\\\\)*)\$$/, '$1');
  const pieces = [...source.matchAll(TOKEN)];
  const read = pieces.reduce((length, piece) => length + piece[0].length, 0);
  if (read < source.length)
    throw new Unexpressible(
      `SQL has no sure match for its regex, from ${JSON.stringify(source.slice(read, read + 12))} on`,
    );
  return pieces.map(({ groups }): Token => {
    const { bracket, repeat, lazy, named, negated, members, single } = groups!;
    if (bracket) return { kind: bracket as '(' };
    if (repeat) return { kind: 'repeat', text: repeat, lazy: lazy !== undefined };
    if (named) return { kind: 'set', ranges: CLASSES[named.toLowerCase()], negated: named < 'a' };
    if (single === '.') return { kind: 'set', ranges: LINE_ENDS, negated: true };
    if (single) return { kind: 'set', ranges: [[codeOf(single), codeOf(single)]], negated: false };
    const ranges = [...members.matchAll(MEMBERS)].flatMap(({ groups: member }): Range[] =>
      member!.named ? CLASSES[member!.named] : [[codeOf(member!.low), codeOf(member!.high ?? member!.low)]],
    );
    return { kind: 'set', ranges, negated: negated !== undefined };
  });
}

export function regexEvaluation(
  dialect: Dialect,
  call: Call,
  subject: Operand,
  pattern: RDF.Term | undefined,
  bind: Bind,
): Evaluation {
  if (pattern?.termType !== 'Literal') throw new Unexpressible('the pattern of regex must be a constant string');
  const tokens = tokensOf(pattern.value);
  const lexical = lexicalOf(dialect, subject.text);
  const escaped = `${dialect.position(lexical, dialect.text('\x01'))} > 0`;
  // A server without an encoding counts bytes for characters.
  const bytes = `length(${dialect.text('é')}) > 1 AND ${lexical} !~ '^[[:ascii:]]*$'`;
  const untold = [KIND.blank, KIND.triple].map((kind) => hasKind(dialect, subject, kind)).join(' OR ');
  const refuse = dialect.fail(`'SQL cannot match a regex against ' || ${subject.text}`);
  const isPlain = (token: Token): boolean =>
    token.kind !== 'set' || (!token.negated && token.ranges.every(([low, high]) => low > 1 && high < 128));
  const unsure = tokens.every(isPlain) ? '1 = 0' : dialect.name === 'postgres' ? `${escaped} OR ${bytes}` : escaped;
  const text = bind(`CASE WHEN ${untold} THEN NULL WHEN ${unsure} THEN ${refuse} ELSE ${lexical} END`);
  if (dialect.name === 'sqlite') {
    if (call.outputs.length > 0) throw new Unexpressible('a SQLite view cannot capture the groups of a regex');
    return { conditions: globConditions(dialect, tokens, text) };
  }
  // Perl's first match is POSIX's longest as long as only single characters are repeated, and greedily.
  const isAmbiguous = (token: Token, at: number): boolean =>
    token.kind === '|' || (token.kind === 'repeat' && (token.lazy || tokens[at - 1]?.kind !== 'set'));
  if (call.outputs.length > 0 && tokens.some(isAmbiguous)) {
    throw new Unexpressible(
      'PostgreSQL may capture other groups than Java in a regex with |, a lazy quantifier or a repeated group',
    );
  }
  const expression = dialect.text(`^(?:${tokens.map(posix).join('')})$`);
  const captures = tokens.filter(({ kind }) => kind === '(').length;
  const group = (at: number): string =>
    at < captures ? `coalesce((regexp_match(${text}, ${expression}))[${at + 1}], '')` : `''`;
  return {
    conditions: [`${text} ~ ${expression}`],
    outputs: call.outputs.map((_, at) => plainOperand(bind(`'"' || ${group(at)}`))),
  };
}

function posix(token: Token): string {
  if (token.kind === 'repeat') return token.text;
  if (token.kind !== 'set') return token.kind;
  const character = (code: number): string => `\\U${code.toString(16).padStart(8, '0')}`;
  return `[${token.negated ? '^' : ''}${token.ranges.map((range) => range.map(character).join('-')).join('')}]`;
}

/** GLOB knows sets and "anything". `.*` is "anything" in a text without line ends, which no other part may match then. */
function globConditions(dialect: Dialect, tokens: readonly Token[], text: string): string[] {
  const beyond = new Unexpressible('a SQLite view can match only a regex of single characters, sets, .* and .+');
  const globSet = (ranges: readonly Range[], negated: boolean): string => {
    const characters = ranges.map((range) => [...new Set(range)].map((code) => String.fromCodePoint(code)));
    if (!negated && characters.flat().length === 1 && /[\]^-]/.test(characters[0][0])) return characters[0][0];
    if (characters.flat().some((character) => /[\]^\0-]/.test(character))) throw beyond;
    return `[${negated ? '^' : ''}${characters.map((range) => range.join('-')).join('')}]`;
  };
  const isDot = (token?: Token): boolean => token?.kind === 'set' && token.ranges === LINE_ENDS;
  const mayEndLine = (token: Token): boolean =>
    token.kind === 'set' &&
    !isDot(token) &&
    (token.negated ||
      token.ranges.some(([low, high]) => LINE_ENDS.some(([first, last]) => low <= last && first <= high)));
  const glob = tokens.map((token, at) => {
    const next = tokens[at + 1];
    if (token.kind === 'set')
      return next?.kind === 'repeat' && next.text === '*' ? '' : globSet(token.ranges, token.negated);
    if (token.kind === 'repeat' && '*+'.includes(token.text) && isDot(tokens[at - 1]) && !tokens.some(mayEndLine))
      return '*';
    throw beyond;
  });
  const conditions = [`${text} GLOB ${dialect.text(glob.join(''))}`];
  if (glob.includes('*')) conditions.push(`${text} NOT GLOB ${dialect.text(`*${globSet(LINE_ENDS, false)}*`)}`);
  return conditions;
}
