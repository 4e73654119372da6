import { clipped, quoted } from './diagnostics.js';
import type { Token } from './lexer.js';
import { unescapeCodePoints } from './node-reader.js';
import type { Span } from './rule.js';
import { type Source, partOf } from './source.js';

export interface Include {
  /** What stands between the angle brackets. */
  readonly target: string;
  readonly span: Span;
}

export interface Directives {
  readonly prefixes: ReadonlyMap<string, string>;
  readonly includes: readonly Include[];
}

const PREFIX_NAME = /^@prefix[ \t]*(?::|([^ \t:<>@]+)(?:[ \t]*:|[ \t]))/;
const TARGET = /^[ \t]*(?:<([^<>]*)>|([^ \t<>"']+))[ \t]*[.;]?[ \t]*/;

/** Reads a file's `@prefix` and `@include` lines. As in Jena, each holds for the whole file, wherever it stands. */
export function readDirectives(tokens: readonly Token[], source: Source): Directives {
  const prefixes = new Map<string, string>();
  const includes: Include[] = [];
  for (const token of tokens) {
    if (token.text.startsWith('@include')) {
      const target = readTarget(token, '@include'.length, source, '@include <other.rules>.');
      if (target !== undefined) includes.push({ target, span: source.span(token) });
      continue;
    }
    const example = '@prefix ex: <http://example.org/>.';
    const match = PREFIX_NAME.exec(token.text);
    if (!match) {
      source.error(token, {
        code: 'bad-directive',
        message: 'this @prefix has no name',
        hint: `write it like ${example}`,
      });
      continue;
    }
    const name = match[1] ?? '';
    // A prefix with a broken IRI is still declared, so that its uses aren't reported too.
    const namespace = unescapeCodePoints(readTarget(token, match[0].length, source, example) ?? '');
    if ((prefixes.get(name) ?? namespace) !== namespace) {
      source.warn(token, {
        code: 'prefix-redeclared',
        message: `the prefix ${quoted(name)} is declared again with another IRI, which holds for the rules above as well`,
        hint: 'give one of the two namespaces another prefix',
      });
    }
    prefixes.set(name, namespace);
  }
  return { prefixes, includes };
}

function readTarget(token: Token, offset: number, source: Source, example: string): string | undefined {
  const match = TARGET.exec(token.text.slice(offset));
  if (!match || match[2] === '.') {
    const message = 'this directive needs an IRI in angle brackets, on the same line';
    return source.error(token, { code: 'bad-directive', message, hint: `write it like ${example}` });
  }
  const [whole, bracketed, bare] = match;
  const rest = token.text.slice(offset + whole.length);
  if (rest !== '' && !/^(?:#|\/\/)/.test(rest)) {
    source.warn(partOf(token, offset + whole.length, rest.length), {
      code: 'ignored-text',
      message: `${quoted(rest)} follows a directive and is ignored`,
      hint: 'start a comment with #, and a rule on a line of its own',
    });
  }
  if (bracketed !== undefined) return bracketed.trim();
  if (!bare.endsWith('.')) return bare;
  if (token.text.startsWith('@include')) return bare.slice(0, -1);
  source.warn(token, {
    code: 'dot-in-namespace',
    message: 'without angle brackets, the final dot is part of the namespace',
    hint: `write <${clipped(bare.slice(0, -1))}>.`,
  });
  return bare;
}
