import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { onTestFinished } from 'vitest';
import { root } from './environment.js';

/** A copy of the package with src/ compiled to dist/, kept between runs. It finds its dependencies above it. */
const copy = join(
  root,
  'node_modules',
  '.cache',
  `ponens-${createHash('sha1').update(root).digest('hex').slice(0, 8)}`,
);
/** Without it, the launcher loads the command module by module. */
const bundleCache = join(copy, 'dist/cli/bundle.cache');
const tsconfigRaw = fs.readFileSync(join(root, 'tsconfig.json'), 'utf8');
let isCurrent = false;

/** Rewrites `target` if `source` has changed. Test files run side by side, so each file is replaced in one step. */
function refresh(source, target, convert = (text) => text) {
  const { mtimeMs } = fs.statSync(source);
  if (Math.abs(fs.statSync(target, { throwIfNoEntry: false })?.mtimeMs - mtimeMs) < 1) return;
  const temporary = `${target}.${process.pid}-${Math.random()}`;
  fs.mkdirSync(dirname(target), { recursive: true });
  fs.writeFileSync(temporary, convert(fs.readFileSync(source, 'utf8')));
  fs.utimesSync(temporary, mtimeMs / 1000, mtimeMs / 1000);
  fs.renameSync(temporary, target);
  fs.rmSync(bundleCache, { force: true });
}

/** A module that doesn't compile fails only the tests that load it. */
function compile(text, sourcefile) {
  try {
    return transformSync(text, { loader: 'ts', target: 'es2023', sourcefile, tsconfigRaw }).code;
  } catch (error) {
    return `throw new SyntaxError(${JSON.stringify(error.message)});`;
  }
}

/** The path of a file of the package as built from today's source, such as `built('dist/io/index.js')`. */
export function built(path = 'dist/cli/launcher.cjs') {
  if (!isCurrent) {
    refresh(join(root, 'package.json'), join(copy, 'package.json'));
    for (const file of fs.readdirSync(join(root, 'src'), { recursive: true })) {
      if (!/(?<!\.d)\.c?ts$/.test(file)) continue;
      refresh(join(root, 'src', file), join(copy, 'dist', file.replace(/ts$/, 'js')), (text) => compile(text, file));
    }
    if (!fs.existsSync(bundleCache))
      spawnSync(process.execPath, ['scripts/bundle-cli.js', join(copy, 'dist')], { cwd: root });
    isCurrent = true;
  }
  return join(copy, path);
}

/**
 * Runs the command to its end, and gives `{ status, stdout, stderr }`.
 * Options: `input`, `cwd` (the repository), `env` (added), `node` (flags for Node) and `timeout`.
 */
export function ponens(args, { input = '', cwd = root, env = {}, node = [], timeout = 100_000 } = {}) {
  const options = { input, cwd, env: { ...process.env, ...env }, timeout, encoding: 'utf8', maxBuffer: 2 ** 30 };
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [...node, built(), ...args], options);
  return { status, signal, stdout, stderr };
}

/** Starts the command and gives the process, with `ended`: a promise of what `ponens` gives. It dies with the test. */
export function startPonens(args, { cwd = root, env = {}, node = [] } = {}) {
  const child = spawn(process.execPath, [...node, built(), ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output })));
  onTestFinished(() => void child.kill('SIGKILL'));
  return Object.assign(child, { ended });
}

/** A new folder with these files (name: content) in it. It is removed after the test. */
export function folderWith(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ponens-')));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}
