// Runs the examples in the README and docs/ against dist/, and checks their links.
// A js or ts block that starts with `import` is a whole program. In a `console` block, each `$ npx ponens ...` line is run
// and must print the lines below it.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const root = join(import.meta.dirname, '..');
const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const pages = ['README.md', 'CONTRIBUTING.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md'),
);

// Inside the package, so that 'ponens' resolves to it.
mkdirSync(join(root, 'temp'), { recursive: true });
const folder = mkdtempSync(join(root, 'temp', 'docs-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

let ran = 0;
function fail(place, message) {
  console.error(`${place}: ${message}`);
  process.exitCode = 1;
}

function run(command, args) {
  ran++;
  return spawnSync(command, args, { cwd: root, encoding: 'utf8', timeout: 120_000 });
}

function checkProgram(place, language, code) {
  const file = join(folder, `${ran}.m${language}`);
  // A program's relative imports start from the root.
  writeFileSync(file, code.replaceAll("from './", "from '../../"));
  const { status, stderr } = run(process.execPath, language === 'ts' ? ['--import', 'tsx', file] : [file]);
  if (status !== 0) fail(place, `the program failed\n${stderr}`);
}

function checkTranscript(place, transcript) {
  for (const [, args, expected] of transcript.matchAll(/^\$ (?:npx )?ponens ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const { stdout } = run('sh', ['-c', `exec 2>&1; "${process.execPath}" ${bin.ponens} ${args}`]);
    if (stdout.trim() !== expected.trim()) fail(place, `ponens ${args} printed\n${stdout}`);
  }
}

for (const page of pages) {
  const text = readFileSync(join(root, page), 'utf8');
  const placeOf = (index) => `${page}:${text.slice(0, index).split('\n').length}`;
  for (const { 1: language, 2: code, index } of text.matchAll(/^```(\w+)\n([^]*?)^```/gm)) {
    if (/^[jt]s$/.test(language) && code.startsWith('import')) checkProgram(placeOf(index), language, code);
    if (language === 'console') checkTranscript(placeOf(index), code);
  }
  const prose = text.replace(/^```[^]*?^```|`[^`\n]*`/gm, (code) => code.replace(/./g, ' '));
  for (const { 1: target, index } of prose.matchAll(/\]\((?!\w+:)([^)#]+)/g)) {
    if (!existsSync(join(root, dirname(page), target))) fail(placeOf(index), `there is no ${target}`);
  }
}
console.log(`ran ${ran} examples from ${pages.length} pages`);
