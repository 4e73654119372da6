import type { Token } from './lexer.js';

/** Nodes in parentheses: a pattern or, with a name, a call or a functor. */
export interface GroupSyntax {
  readonly type: 'group';
  readonly name?: Token;
  readonly open: Token;
  readonly nodes: ReadonlyArray<Token | GroupSyntax>;
  readonly close: Token;
}

/** A rule as the grammar sees it, before names are resolved and anything is checked. */
export interface RuleSyntax {
  readonly type: 'rule';
  /** The `[` of a nested rule. */
  readonly begin?: Token;
  readonly label?: Token;
  readonly left: readonly GroupSyntax[];
  readonly arrow: Token;
  readonly right: ReadonlyArray<GroupSyntax | RuleSyntax>;
}

export function groupSyntax(
  name: Token | undefined,
  open: Token,
  nodes: GroupSyntax['nodes'],
  close: Token,
): GroupSyntax {
  return { type: 'group', name, open, nodes, close };
}

export function ruleSyntax(
  label: Token | undefined,
  left: RuleSyntax['left'],
  arrow: Token,
  right: RuleSyntax['right'],
): RuleSyntax {
  return { type: 'rule', label, left, arrow, right };
}

/** Appends in place, which is safe because the grammar is unambiguous: no list is continued in two ways. */
export function append<T>(list: T[], item: T): T[] {
  list.push(item);
  return list;
}

export function terminal(type: string): { test: (token: Token) => boolean } {
  return { test: (token) => token.type === type };
}
