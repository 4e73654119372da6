import type { Diagnostic } from '../terms/errors.js';
import { findImpostor } from './characters.js';
import { mistakesIn } from './mistakes.js';
import { byPosition, isError } from './diagnostics.js';
import { type Directives, readDirectives } from './directives.js';
import { type Token, tokenize } from './lexer.js';
import { type PrefixMap, withDefaultPrefixes } from './prefixes.js';
import { RuleReader } from './rule-reader.js';
import type { Rule } from './rule.js';
import type { Signatures } from './signature.js';
import { Source } from './source.js';
import { statementsIn } from './statements.js';
import { reportSyntaxError } from './syntax-errors.js';

export interface ParsedFile extends Directives {
  /** The rules that have no error. */
  readonly rules: readonly Rule[];
  /** In the order of the text. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Parses one text, without following its includes. It reports errors and never throws. */
export function parseFile(text: string, file: string | undefined, builtins: Signatures, given?: PrefixMap): ParsedFile {
  const source = new Source(text, file);
  const tokens = tokenize(source.text);
  const directiveTokens = tokens.filter(({ type }) => type === 'directive');
  const directives = readDirectives(directiveTokens, source);
  reportDirectiveImpostors(directiveTokens, source);
  for (const token of tokens) {
    if (token.type !== 'conflict') continue;
    const hint = 'finish the merge: keep one side and delete the markers';
    source.error(token, { code: 'merge-conflict', message: 'this is a merge conflict marker', hint });
  }

  // The file's own come first in the map, so that a spelling hint prefers them.
  const prefixes = new Map([...directives.prefixes, ...withDefaultPrefixes(given), ...directives.prefixes]);
  const reader = new RuleReader(source, prefixes);
  const rules: Rule[] = [];
  for (const statement of statementsIn(tokens.filter(({ type }) => type !== 'directive' && type !== 'conflict'))) {
    const before = source.diagnostics.length;
    const isSound = (): boolean => !source.diagnostics.slice(before).some(isError);
    if (statement.syntax) {
      const rule = reader.readRule(statement.syntax, statement.tokens[0]);
      if (isSound()) for (const mistake of mistakesIn(rule, builtins)) source.diagnostics.push(mistake);
      if (isSound()) rules.push(rule);
    } else reportSyntaxError(statement.tokens, statement.at, statement.tooDeep, source);
    blameImpostor(statement.tokens, before, source);
  }
  return { ...directives, rules, diagnostics: source.diagnostics.sort(byPosition) };
}

/** A character that only looks like syntax is the cause of whatever else was found in its rule, so it takes their place. */
export function blameImpostor(tokens: readonly Token[], firstFinding: number, source: Source): void {
  const impostor = findImpostor(tokens);
  if (!impostor || source.diagnostics[firstFinding]?.code === 'comment-without-hash') return;
  if (source.diagnostics.splice(firstFinding).some(isError)) source.error(impostor.at, impostor.finding);
  else source.warn(impostor.at, impostor.finding);
}

function reportDirectiveImpostors(tokens: readonly Token[], source: Source): void {
  for (const token of tokens) {
    const impostor = findImpostor([{ ...token, text: token.text.replace(/(?<=>).*|[ \t](?:#|\/\/).*/, '') }]);
    if (impostor) source.warn(impostor.at, impostor.finding);
  }
}
