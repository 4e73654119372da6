import nearley from 'nearley';
import compiled from './generated/grammar.js';
import type { Token } from './lexer.js';
import type { RuleSyntax } from './syntax.js';

/** How deep rules may nest in rules, and functors in functors. */
export const MAX_NESTING = 64;

const GRAMMAR = nearley.Grammar.fromCompiled(compiled as nearley.CompiledRules);

/** The tokens of one rule, or those that were skipped to get past one that can't be parsed. */
export type Statement = { readonly tokens: readonly Token[] } & (
  | { readonly syntax: RuleSyntax }
  /** `at` indexes `tokens`; it is their length if the rule breaks off. */
  | { readonly syntax?: undefined; readonly at: number; readonly tooDeep: boolean }
);

/** Hands nearley the tokens of one rule, and stops at the rule's end. */
class RuleFeed {
  tooDeep = false;
  private brackets = 1;
  private parentheses = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly start: number,
    private readonly limit: number,
    public position = start,
  ) {}

  next(): Token | undefined {
    if (this.brackets === 0 || this.tooDeep || this.position === this.limit) return undefined;
    const token = this.tokens[this.position++];
    if (token.type === 'open') this.parentheses++;
    else if (token.type === 'close') this.parentheses--;
    else if (token.type === 'end' || token.type === 'dot') this.brackets--;
    else if (token.type === 'begin' && this.position > this.start + 1) this.brackets++;
    this.tooDeep = Math.max(this.brackets, this.parentheses) > MAX_NESTING;
    return token;
  }

  reset(): void {}

  save(): void {}
}

class RuleParser extends nearley.Parser {
  /** nearley's own report takes far longer than the parse, and is written for authors of grammars. */
  reportError(): string {
    return 'syntax error';
  }
}

/** Splits tokens into rules and parses each. After an error it goes on where the next rule seems to start. */
export function* statementsIn(tokens: readonly Token[]): Generator<Statement> {
  let partners: Map<number, number> | undefined;
  for (let start = 0; start < tokens.length;) {
    // Once the file is known to be faulty, a rule that nothing closes is not followed into those after it.
    const isUnclosed = tokens[start].type === 'begin' && partners?.has(start) === false;
    const feed = new RuleFeed(tokens, start, isUnclosed ? resumption(tokens, start, start, partners!) : tokens.length);
    // One rule's history is small, and keeping it is faster than nearley's way of dropping it.
    const parser = new RuleParser(GRAMMAR, { lexer: feed as unknown as nearley.Lexer, keepHistory: true });
    let stuck: number;
    try {
      const [syntax] = parser.feed('').results as RuleSyntax[];
      if (syntax) {
        yield { tokens: tokens.slice(start, feed.position), syntax };
        start = afterEnding(tokens, start, feed.position);
        continue;
      }
      stuck = feed.tooDeep ? feed.position - 1 : feed.position;
    } catch (error) {
      if (!(error instanceof Error && 'token' in error)) throw error;
      stuck = feed.position - 1;
    }
    partners ??= matchBrackets(tokens);
    const end = resumption(tokens, start, stuck, partners);
    yield { tokens: tokens.slice(start, end), at: Math.min(stuck, end) - start, tooDeep: feed.tooDeep && stuck < end };
    start = afterEnding(tokens, start, end);
  }
}

/** Steps over the second half of `].` or `.]`, which end a rule in brackets twice. */
function afterEnding(tokens: readonly Token[], start: number, end: number): number {
  const endings = `${tokens[end - 1].type} ${tokens[end]?.type}`;
  return tokens[start].type === 'begin' && (endings === 'end dot' || endings === 'dot end') ? end + 1 : end;
}

/** For each `[` that has one, the position of its `]`. */
function matchBrackets(tokens: readonly Token[]): Map<number, number> {
  const partners = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach(({ type }, position) => {
    if (type === 'begin') open.push(position);
    else if (type === 'end' && open.length > 0) partners.set(open.pop()!, position);
  });
  return partners;
}

/** Where reading goes on after the rule at `start` got stuck. That can be earlier, if the rule was never closed. */
function resumption(tokens: readonly Token[], start: number, stuck: number, partners: Map<number, number>): number {
  const partner = partners.get(start);
  if (partner !== undefined) return partner + 1;
  const first = tokens[start];
  const isStray = first.type !== 'begin' && stuck - start <= (first.type === 'label' ? 1 : 0);
  for (let position = start + 1; position < tokens.length; position++) {
    const { type, line, column } = tokens[position];
    const startsLine = line > tokens[position - 1].line;
    if (startsLine && (isStray || (type === 'begin' && column <= first.column))) return position;
    if (isStray && type === 'begin' && !/\p{L}/u.test(first.text)) return position;
    if (!isStray && type === 'dot' && position >= stuck) return position + 1;
  }
  return tokens.length;
}
