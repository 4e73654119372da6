import fc from 'fast-check';
import { parseRules } from '../../src/reasoner/parse-rules.js';
import { PonensError } from '../../src/terms/errors.js';

/** All that reading a text says, whether it succeeds or not. */
export function findings(text, options = {}, parse = parseRules) {
  try {
    return parse(text, options).warnings;
  } catch (error) {
    if (!(error instanceof PonensError)) throw error;
    return error.diagnostics;
  }
}

/** What a diagnostic's carets stand under. */
export const underlined = ({ excerpt, column, length }) => excerpt.slice(column - 1, column - 1 + length);

export const summary = (diagnostic) => `${diagnostic.severity} ${diagnostic.code} at ${underlined(diagnostic)}`;

/** One of the texts after a few cuts, copies and insertions of the given pieces or of any characters. */
export function mutationsOf(texts, pieces) {
  const edit = fc.record({
    at: fc.nat(),
    cut: fc.oneof(fc.constant(0), fc.nat(3), fc.nat(60)),
    insert: fc.oneof(
      fc.constant(''),
      fc.constantFrom(...pieces),
      fc.string({ unit: 'binary', maxLength: 2 }),
      fc.nat(),
    ),
  });
  return fc
    .tuple(fc.constantFrom(...texts), fc.array(fc.noBias(edit), { minLength: 1, maxLength: 4 }))
    .map(([original, edits]) =>
      edits.reduce((text, { at, cut, insert }) => {
        const start = at % (text.length + 1);
        const piece = typeof insert === 'string' ? insert : text.substr(insert % (text.length + 1), 25);
        return text.slice(0, start) + piece + text.slice(start + cut);
      }, original),
    );
}
