import { hex4 } from '../terms/format.js';
import type { Finding } from './diagnostics.js';
import type { Token } from './lexer.js';
import { partOf } from './source.js';

interface Impostor {
  readonly pattern: RegExp;
  readonly code: string;
  readonly name: string;
  readonly hint: string;
}

const RETYPE = 'replace it with an ordinary space';

/** What word processors and web pages put in the place of the characters that rules are made of. */
const IMPOSTORS: readonly Impostor[] = [
  {
    pattern: /[“”„«»]|^[‘’‚´`]|’$/,
    code: 'curly-quote',
    name: 'a curly quote',
    hint: `strings take straight quotes: ' or "`,
  },
  { pattern: /[\u00a0\u2007\u202f]/, code: 'invisible-character', name: 'a non-breaking space', hint: RETYPE },
  { pattern: /[\p{Zs}\p{Zl}\p{Zp}]/u, code: 'invisible-character', name: 'a typographic space', hint: RETYPE },
  {
    pattern: /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/,
    code: 'invisible-character',
    name: 'an invisible character',
    hint: 'delete it',
  },
  {
    pattern: /\p{Cc}/u,
    code: 'invisible-character',
    name: 'a control character',
    hint: 'delete it; if there are many, the file is not text, or was read in the wrong encoding',
  },
  {
    pattern: /[→←⇒⟶⟵]|^[–—−](?=>)|(?<=^<)[–—−]/,
    code: 'typographic-sign',
    name: 'a typographic arrow',
    hint: 'write -> or <-',
  },
  { pattern: /^[–—−](?=\d)/, code: 'typographic-sign', name: 'a typographic minus', hint: 'write -' },
];

/** The first character, outside strings, that only looks like rule syntax. */
export function findImpostor(tokens: readonly Token[]): { at: Token; finding: Finding } | undefined {
  for (const token of tokens) {
    if (!/[^ -_a-~]/.test(token.text) || (token.type === 'node' && /^['"]/.test(token.text))) continue;
    const text = token.text.replace(/[ \t]/g, '_');
    for (const { pattern, code, name, hint } of IMPOSTORS) {
      const index = text.search(pattern);
      if (index < 0) continue;
      const message = `${name} (U+${hex4(text[index])}) is not rule syntax, and is read as part of a name`;
      return { at: partOf(token, index, 1), finding: { code, message, hint } };
    }
  }
  return undefined;
}
