import { explain, whyNot } from '../../src/explain/index.js';
import { triple, variable } from '../../src/index.js';
import { named } from '../support/words.js';

/** A triple in words, in which `?x` is a variable. */
export const goal = (text) =>
  triple(...text.split(' ').map((word) => (word.startsWith('?') ? variable(word.slice(1)) : named(word))));

export const plain = (text) => String(text).replaceAll('eg:', '');

export const proofText = (inf, text, options) => plain(explain(inf, goal(text)).toString(options));
export const whyNotText = (inf, text, options) => plain(whyNot(inf, goal(text), options));

/** Text without the margin of its first line. */
export const block = ([text]) => {
  const [margin] = /\n */.exec(text);
  return text.replaceAll(margin, '\n').trim();
};
