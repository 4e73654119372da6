import { folderWith, ponens } from '../support/cli.js';

export const EX = 'http://example.org/';
export const PREFIX = `@prefix ex: <${EX}> .\n`;

const FAMILY = {
  'family.ttl': `${PREFIX}ex:ann ex:parent ex:bob . ex:bob ex:parent ex:cy .`,
  'family.rules': `${PREFIX}[grand: (?a ex:parent ?b) (?b ex:parent ?c) -> (?a ex:grandparent ?c)]`,
};

/** A folder with a small family, its rules, and these files. */
export const familyWith = (files = {}) => folderWith({ ...FAMILY, ...files });

/** Runs a command line, split at spaces outside single quotes, in a new `familyWith(files)`. */
export function run(line, files = {}, options = {}) {
  const args = line.match(/'[^']*'|\S+/g).map((arg) => arg.replace(/^'|'$/g, ''));
  const cwd = familyWith(files);
  return { cwd, ...ponens(args, { cwd, ...options }) };
}

/** N-Triples as sorted lines, without the example namespace and the final dots. */
export const lines = (text) =>
  text
    .replace(/<http:\/\/example.org\/([^>]*)>/g, '$1')
    .split(' .\n')
    .filter(Boolean)
    .sort();
