// Writes the sources that are derived from data files: parsers from grammar/*.ne, and rulesets/*.rules as strings.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = join(dirname(fileURLToPath(import.meta.url)), '..');
const nearleyc = createRequire(import.meta.url).resolve('nearley/bin/nearleyc.js');
const PARSER_FOLDERS = { 'rules.ne': 'rules', 'rdql.ne': 'query' };

function write(folder, name, text) {
  mkdirSync(join(root, 'src', folder, 'generated'), { recursive: true });
  writeFileSync(join(root, 'src', folder, 'generated', name), text);
}

for (const file of readdirSync(join(root, 'grammar'))) {
  const parser = execFileSync(process.execPath, [nearleyc, join(root, 'grammar', file)], { encoding: 'utf8' });
  write(PARSER_FOLDERS[file], 'grammar.ts', parser);
}

/** Comment lines are emptied, not dropped, so that each rule keeps its line number. */
const withoutComments = (text) => text.replace(/^ *#.*/gm, '');
const ruleSets = readdirSync(join(root, 'rulesets'))
  .filter((file) => file.endsWith('.rules'))
  .map((file) => [file, withoutComments(readFileSync(join(root, 'rulesets', file), 'utf8'))]);
write(
  'rules',
  'rulesets.ts',
  `export const RULE_FILES: ReadonlyMap<string, string> = new Map<string, string>(${JSON.stringify(ruleSets, null, 2)});\n`,
);
