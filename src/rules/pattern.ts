import { failure, isError } from './diagnostics.js';
import { type Token, tokenize } from './lexer.js';
import { blameImpostor } from './parse-file.js';
import { type PrefixMap, withDefaultPrefixes } from './prefixes.js';
import { RuleReader } from './rule-reader.js';
import type { TriplePattern } from './rule.js';
import { Source } from './source.js';
import { statementsIn } from './statements.js';
import { reportSyntaxError } from './syntax-errors.js';

/**
 * One triple pattern in rule syntax, such as `(?s rdf:type ex:Person)`. The parentheses may be left out.
 * Since there is nobody to hand a warning to, a likely mistake such as `a` for `rdf:type` is an error here.
 */
export function parsePattern(text: string, prefixes?: PrefixMap): TriplePattern {
  const source = new Source(/^\s*\(/.test(text) ? text : `(${text})`);
  const tokens = tokenize(source.text);
  const ending = (type: Token['type'], text: string): Token => ({ ...tokens[tokens.length - 1], type, text });
  const [statement, ...others] = statementsIn([...tokens, ending('arrow', '->'), ending('dot', '.')]);
  let pattern: TriplePattern | undefined;
  if (!statement.syntax) reportSyntaxError(tokens, Math.min(statement.at, tokens.length), statement.tooDeep, source);
  else if (others.length === 0 && statement.syntax.left.length === 1 && !statement.syntax.left[0].name) {
    pattern = new RuleReader(source, withDefaultPrefixes(prefixes)).readPattern(statement.syntax.left[0]);
  }
  if (!pattern && !source.diagnostics.some(({ code }) => /^unclosed-(?:string|parenthesis)|^nesting/.test(code))) {
    source.diagnostics.length = 0;
    const finding = {
      code: 'bad-pattern',
      message: 'expected one triple pattern',
      hint: 'write it like (?s rdf:type ?o)',
    };
    source.error(source.span(tokens[0], tokens[tokens.length - 1]), finding);
  }
  blameImpostor(tokens, 0, source);
  if (pattern && source.diagnostics.length === 0) return pattern;
  throw failure(source.diagnostics.map((finding) => (isError(finding) ? finding : { ...finding, severity: 'error' })));
}
