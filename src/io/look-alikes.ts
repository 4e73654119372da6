import { hex4 } from '../terms/format.js';

const LOOK_ALIKES: ReadonlyArray<readonly [pattern: RegExp, name: string, hint: string]> = [
  [/[\u201c-\u201f\u00ab\u00bb]/, 'a curly quote', 'use a straight one: "'],
  [/[\u2018-\u201b]/, 'a curly quote', "use a straight one: '"],
  [/[\u00a0\u2007\u202f]/, 'a non-breaking space', 'use a plain space'],
  [/[\u200b\ufeff]/, 'an invisible character', 'delete it'],
  [/[\u2010-\u2015\u2212]/, 'a dash', 'use a hyphen: -'],
];

/** Names a character in the text that word processors put in the place of a sign of a syntax. */
export function lookAlikeIn(text: string): { message: string; hint: string } | undefined {
  for (const [pattern, name, hint] of LOOK_ALIKES) {
    const [found] = pattern.exec(text) ?? [];
    if (found) return { message: `this is ${name} (U+${hex4(found)})`, hint };
  }
  return undefined;
}
