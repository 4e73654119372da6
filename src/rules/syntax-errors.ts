import { type Finding, clipped, quoted } from './diagnostics.js';
import type { Token } from './lexer.js';
import type { Source } from './source.js';
import { MAX_NESTING } from './statements.js';

const ARROWS = 'a rule is written body -> head, or head <- body';

/** What to say of a word that other rule languages have and this one hasn't. */
export function foreignKeyword(word: string): Finding | undefined {
  const finding = (code: string, hint: string): Finding => ({ code, message: `rules have no ${quoted(word)}`, hint });
  if (/^(?:or|union|\|\|?|∨)$/i.test(word)) return finding('no-disjunction', 'write a rule for each alternative');
  if (/^(?:and|&&?|\^|∧)$/i.test(word))
    return finding('foreign-keyword', 'leave it out: all clauses of a body must hold');
  if (/^(?:not|!|\\\+|¬)$/i.test(word)) {
    return finding(
      'foreign-keyword',
      'noValue(?s ?p ?o) tests that a triple is absent, notEqual(?a ?b) that terms differ',
    );
  }
  if (/^filter$/i.test(word)) return finding('foreign-keyword', 'call a builtin instead, as in lessThan(?a ?b)');
  return undefined;
}

/** Reports why the parser got stuck at `tokens[at]`, or at the end of the tokens, naming the mistake if it is a common one. */
export function reportSyntaxError(tokens: readonly Token[], at: number, tooDeep: boolean, source: Source): void {
  if (tooDeep) {
    const message = `rules and functors can nest at most ${MAX_NESTING} deep`;
    return source.error(tokens[at], { code: 'nesting-limit', message });
  }
  const { parenthesis, arrow } = contextOf(tokens.slice(0, at));
  const token = tokens[at] as Token | undefined;
  if (token?.type === 'unclosed') {
    const hint = `end it with ${token.text[0]}, and write \\${token.text[0]} for a quote inside it`;
    return source.error(token, { code: 'unclosed-string', message: 'this string is never closed', hint });
  }
  if (parenthesis !== undefined) return reportInParentheses(tokens, at, parenthesis, source);
  if (token) return source.error(token, betweenClauses(tokens, at, arrow));
  const last = tokens[at - 1];
  if (!arrow)
    return source.error(source.span(tokens[0], last), {
      code: 'missing-arrow',
      message: 'this rule has no arrow',
      hint: ARROWS,
    });
  const bracketed = tokens[0].type === 'begin';
  source.error(bracketed ? tokens[0] : last, {
    code: 'unclosed-rule',
    message: bracketed ? 'this "[" is never closed' : 'a rule without brackets must end with a dot',
    hint: `add "${bracketed ? ']' : '.'}" at the end of line ${last.line}`,
  });
}

/** After some tokens that parse: the position of the innermost open `(`, and the arrow of the innermost open rule. */
function contextOf(tokens: readonly Token[]): { parenthesis?: number; arrow?: Token } {
  const parentheses: number[] = [];
  const arrows: Array<Token | undefined> = [undefined];
  tokens.forEach((token, position) => {
    if (token.type === 'open') parentheses.push(position);
    else if (token.type === 'close') parentheses.pop();
    else if (token.type === 'begin') arrows.push(undefined);
    else if (token.type === 'end') arrows.pop();
    else if (token.type === 'arrow') arrows[arrows.length - 1] = token;
  });
  return { parenthesis: parentheses.at(-1), arrow: arrows.at(-1) };
}

function reportInParentheses(tokens: readonly Token[], at: number, parenthesis: number, source: Source): void {
  const [before, token] = [tokens[at - 1], tokens[at] as Token | undefined];
  const caller = tokens[parenthesis - 1]?.type === 'name' ? tokens[parenthesis - 1] : undefined;
  const keyword = caller && foreignKeyword(caller.text);
  if (caller && keyword) return source.error(caller, keyword);
  if (token?.type === 'open' && at === parenthesis + 1) {
    const or = tokens.find(({ type, text }) => type !== 'label' && foreignKeyword(text)?.code === 'no-disjunction');
    if (or) return source.error(or, foreignKeyword(or.text)!);
    const hint = 'write the patterns one after another, each in its own parentheses';
    return source.error(token, {
      code: 'nested-parentheses',
      message: "clauses can't be grouped in parentheses",
      hint,
    });
  }
  if (
    token?.type === 'open' &&
    before.type === 'node' &&
    at - parenthesis === 4 &&
    !caller &&
    closesTwice(tokens, at)
  ) {
    const hint = 'a functor has a plain name, as in pair(?a ?b)';
    return source.error(before, { code: 'bad-functor', message: `${quoted(before.text)} can't name a functor`, hint });
  }
  if (token?.type === 'begin' && tokens[at + 1]?.type === 'end') {
    const hint = 'use a variable in a body, and makeTemp or makeSkolem for a new node';
    return source.error(token, { code: 'unexpected-token', message: 'rules have no "[]" for a blank node', hint });
  }
  source.error(tokens[parenthesis], {
    code: 'unclosed-parenthesis',
    message: 'this "(" is never closed',
    hint: token ? `add ")" before the ${quoted(token.text)} on line ${token.line}` : 'add ")"; is the text cut off?',
  });
}

function closesTwice(tokens: readonly Token[], from: number): boolean {
  const close = tokens.findIndex(({ type }, position) => position > from && type === 'close');
  return close >= 0 && tokens[close + 1]?.type === 'close';
}

function betweenClauses(tokens: readonly Token[], at: number, arrow: Token | undefined): Finding {
  const { type, text } = tokens[at];
  const unexpected = (hint: string): Finding => ({
    code: 'unexpected-token',
    message: `unexpected ${quoted(text)}`,
    hint,
  });
  switch (type) {
    case 'arrow':
      return {
        code: 'second-arrow',
        message: `a rule has one arrow, and this one has its first on line ${arrow?.line}`,
        hint: 'end the first rule with "]" or "." before the next begins; a later step is a rule of its own',
      };
    case 'close':
      return unexpected('no "(" is open here');
    case 'begin':
      return {
        code: 'misplaced-rule',
        message: 'a rule can be nested only after the arrow of a forward rule',
        hint: ARROWS,
      };
    case 'end':
    case 'dot':
      if (at === 0) return unexpected('no rule is open here');
      if (arrow) return unexpected('a nested rule ends with "]"');
      if (type === 'dot' && tokens.slice(at).some((later) => later.type === 'arrow')) {
        return unexpected('a dot ends a rule; between clauses write a comma or nothing');
      }
      return {
        code: 'missing-arrow',
        message: 'this rule ends without an arrow',
        hint: `${ARROWS}; a fact is -> (s p o)`,
      };
    default:
      return strayWord(tokens, at) ?? unexpected('a clause is a pattern (s p o) or a call name(arguments)');
  }
}

function strayWord(tokens: readonly Token[], at: number): Finding | undefined {
  const { type, text, line } = tokens[at];
  const next = tokens[at + 1]?.line === line ? tokens[at + 1] : undefined;
  const finding = (code: string, message: string, hint: string): Finding => ({ code, message, hint });
  const startsLine = at === 0 || tokens[at - 1].line < line;
  const keyword = foreignKeyword(text);
  if (keyword && at > 0) return keyword;
  if (/^(?:@\w+|prefix|base|import)$/i.test(text) && (text.startsWith('@') || /^<|:$/.test(next?.text ?? ''))) {
    const hint = 'the directives are @prefix ex: <...>. and @include <...>., in lower case';
    return finding('bad-directive', `${quoted(text)} is not a directive`, hint);
  }
  if (/^(?::-|<=|[-=]+>|<[-=]+|-|>|-&gt;|&lt;-)$/.test(text) && at > 0)
    return finding('bad-arrow', `${quoted(text)} is not an arrow`, ARROWS);
  if (at === 0 && /^(?:<[?!]|<[\w:]+$|<html|\{)/i.test(text)) {
    return finding('not-rules', "this is not in Jena's rule syntax", 'is it XML, HTML, JSON or N3?');
  }
  if (text.startsWith('?') || (/^<|.:./.test(text) && next?.type === 'node')) {
    return finding(
      'missing-parentheses',
      `${quoted(text)} stands outside a clause`,
      'a triple pattern is written (s p o)',
    );
  }
  if (tokens[at - 1]?.type === 'begin' && tokens.slice(at, at + 8).some((later) => later.type === 'label')) {
    return finding(
      'bad-rule-name',
      "a rule's name is one word, with a colon right after it",
      'write it like [myRule: ...]',
    );
  }
  if (type === 'label' && !startsLine) return undefined;
  if (type === 'label' && next?.type !== 'node') {
    return finding(
      'unclosed-rule',
      `a new rule, ${quoted(text)}, starts inside another`,
      'end the one before with "]" or "."',
    );
  }
  const isProse =
    /^(?:\/\*|\*|--|%|;;|<!--)/.test(text) ||
    (/^\p{L}/u.test(text) && (at === 0 || next?.type === 'node' || tokens[at - 1].type === 'label'));
  if (isProse)
    return finding(
      'comment-without-hash',
      `${quoted(text)} starts no clause: is this a comment without its "#"?`,
      'a comment starts with # or // and runs to the end of the line',
    );
  if (/^\p{L}\w*$/u.test(text))
    return finding(
      'unexpected-token',
      `expected "(" after ${quoted(text)}`,
      `a call is written ${clipped(text)}(...), and a comment starts with #`,
    );
  return undefined;
}
