import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { checkOutput, writeOutput } from '../../src/cli/output.js';
import { withProgressBar } from '../../src/cli/progress.js';
import { folderWith, ponens, startPonens } from '../support/cli.js';
import { root } from '../support/environment.js';
import { familyWith, PREFIX, run } from './support.js';

/** Turtle that is small, for N-Triples of `size` megabytes. */
const swelling = (size) =>
  `@prefix : <urn:${'x'.repeat(3300)}:> . :a :p ${Array.from({ length: size * 100 }, (_, n) => `:n${n}`)} .`;

describe('usage', () => {
  it('is shown with examples', () => {
    expect(ponens(['--help'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/validate[^]*Examples:/) });
    expect(ponens(['help', 'infer'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/--only-inferred[^]*Examples:/),
    });
  });

  it('has the version', () => {
    expect(ponens(['--version']).stdout).toBe(
      `${JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8')).version}\n`,
    );
  });

  it.each([
    ['infre', 'Did you mean infer?'],
    ['infer --timeout soon family.ttl', 'a number above 0'],
    ['infer --format csv family.ttl', 'The formats are'],
  ])('is wrong in "%s"', (line, message) => {
    expect(run(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('the process', () => {
  it('runs the everyday commands from one bundle, with the same result as without', () => {
    const listLoaded =
      "process.on('exit', () => console.error(Object.keys(require.cache).map((path) => path.split(/[\\\\/]/).pop()).join()));";
    const [bundled, plain] = ['', '1'].map((debug) =>
      run(
        'infer --rules family.rules family.ttl',
        { 'list.cjs': listLoaded },
        { node: ['-r', './list.cjs'], env: { PONENS_DEBUG: debug } },
      ),
    );
    expect(bundled.stderr).toBe('list.cjs,launcher.cjs\n');
    expect(plain.stderr).toContain('N3Parser.js');
    expect(bundled.stdout).toContain('grandparent');
    expect(bundled.stdout).toBe(plain.stdout);
  });

  it('gives a slow reader all of the output', async () => {
    const child = startPonens(['infer', 'big.ttl'], { cwd: folderWith({ 'big.ttl': swelling(3) }) });
    child.stdout.pause();
    await once(child.stdout, 'readable');
    await setTimeout(100);
    child.stdout.resume();
    expect((await child.ended).stdout.match(/> \.\n/g)).toHaveLength(300);
  });

  it('ends quietly when its reader has seen enough', async () => {
    const child = startPonens(['infer', 'big.ttl'], { cwd: folderWith({ 'big.ttl': swelling(5) }) });
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await child.ended).toMatchObject({ status: 0, stderr: '' });
  });

  it('ends on Ctrl-C in the middle of synchronous work', async () => {
    const cwd = familyWith({
      'spin.rules': `${PREFIX}[(?a ex:parent ?b) spin() -> (?b ex:child ?a)]`,
      'spin.mjs':
        "export const spin = { name: 'spin', arity: [0, 0], body() { console.error('spinning'); for (;;); } };",
    });
    const child = startPonens('infer --builtins spin.mjs --rules spin.rules family.ttl -o out.nt'.split(' '), { cwd });
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await child.ended).toMatchObject({ signal: 'SIGINT', stderr: 'spinning\n' });
    expect(fs.readdirSync(cwd)).toHaveLength(4);
  });

  it('leaves no partial file on Ctrl-C while it writes', async () => {
    const cwd = folderWith({ 'big.ttl': swelling(100), 'out.nt.gz': 'earlier' });
    const child = startPonens(['infer', 'big.ttl', '-o', 'out.nt.gz'], { cwd });
    while (fs.readdirSync(cwd).length === 2 && child.exitCode === null) await setTimeout(2);
    child.kill('SIGINT');
    expect(await child.ended).toMatchObject({ signal: 'SIGINT', stderr: '' });
    expect(fs.readdirSync(cwd).sort()).toEqual(['big.ttl', 'out.nt.gz']);
    expect(fs.readFileSync(join(cwd, 'out.nt.gz'), 'utf8')).toBe('earlier');
  });
});

describe('the progress bar', () => {
  it('shows only in a long run, fits the terminal, and is cleared even after a failure', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const written = [];
    const work = async (onProgress) => {
      for (const wait of [0, 1000, 1]) {
        vi.advanceTimersByTime(wait);
        onProgress({ inferred: 1200, done: 1, total: 4 });
      }
      throw new Error('stopped');
    };
    await expect(withProgressBar({ columns: 51, write: (text) => written.push(text) }, work)).rejects.toThrow(
      'stopped',
    );
    expect(written).toEqual(['\r\x1b[Kreasoning [######------------------] 1,200 triples', '\r\x1b[K']);
  });
});

describe('an output file', () => {
  it('keeps its mode, and a link to it stays a link', async () => {
    const folder = folderWith({ real: 'earlier' });
    fs.chmodSync(join(folder, 'real'), 0o600);
    fs.symlinkSync('real', join(folder, 'link'));
    await writeOutput('later', join(folder, 'link'));
    expect(fs.readFileSync(join(folder, 'real'), 'utf8')).toBe('later');
    expect(fs.statSync(join(folder, 'real')).mode & 0o777).toBe(0o600);
    expect(fs.lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
  });

  it.each(['out', 'out.gz'])('does not appear if its content fails half-way: %s', async (name) => {
    const folder = folderWith();
    function* failing() {
      yield 'some';
      throw new Error('no more');
    }
    await expect(writeOutput(failing(), join(folder, name))).rejects.toThrow('no more');
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  it('is made even if it is empty', async () => {
    const file = join(folderWith(), 'out');
    await writeOutput([], file);
    expect(fs.readFileSync(file, 'utf8')).toBe('');
  });

  it('is found unwritable before the work starts', () => {
    const folder = folderWith();
    expect(() => checkOutput(folder)).toThrow('it is a folder');
    expect(() => checkOutput(join(folder, 'gone', 'out.nt'))).toThrow('no such file or folder');
  });
});
