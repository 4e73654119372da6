// Writes dist/cli/bundle.js and bundle.cache, which src/cli/launcher.cts runs. Takes another dist folder as an argument.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const cli = resolve(process.argv[2] ?? 'dist', 'cli');
const [bundle, cache] = [join(cli, 'bundle.js'), join(cli, 'bundle.cache')];
/** Test files may run this side by side, so each file is replaced in one step. */
const temporary = join(cli, `bundle.${process.pid}`);

/** The packages that every run needs. Others are loaded from node_modules when a run needs them. */
const PACKAGES = ['commander', 'immutable', 'moo', 'n3', 'nearley'];
/** What the launcher never sends to the bundle. */
const LEFT_OUT = /commands\/(?!infer|validate|entails|check)|\/(?:sql|ontology)\//;

const selection = {
  name: 'selection',
  setup({ onResolve, onLoad }) {
    // Commander needs it only for subcommands in other executables, and it is slow to load.
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes('commander') ? { path, namespace: 'empty' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
    onResolve({ filter: /./ }, ({ path, kind }) => {
      if (kind === 'entry-point') return undefined;
      const isBundled = path.startsWith('.')
        ? kind !== 'dynamic-import' || !LEFT_OUT.test(path)
        : PACKAGES.includes(path.split('/')[0]);
      return isBundled ? undefined : { path, external: true };
    });
  },
};

function licence(name) {
  const folder = join(import.meta.dirname, '..', 'node_modules', name);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(join(folder, file), 'utf8')}`;
}

const { outputFiles } = await build({
  entryPoints: [join(cli, 'main.js')],
  bundle: true,
  write: false,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  mainFields: ['module', 'main'],
  supported: { 'dynamic-import': false },
  minify: true,
  legalComments: 'none',
  // Only `ponens --version` uses it.
  logOverride: { 'empty-import-meta': 'silent' },
  plugins: [selection],
});
// esbuild leaves regular expressions as they are, and one wide character would double the size of the text in memory.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const code = outputFiles[0].text.replace(/^#!.*/, '').replace(/[\u0080-\uffff]/g, escape);
writeFileSync(
  temporary,
  `// Includes the packages in bundle-licences.txt.\n(function (require) {'use strict';${code}\n});\n`,
);
renameSync(temporary, bundle);
writeFileSync(join(cli, 'bundle-licences.txt'), PACKAGES.map(licence).join('\n\n'));

// V8 compiles a function when it is first called, so the cache is taken at the end of a typical run.
const WARM_UP = `
  const [bundle, cache] = process.argv.splice(1, 2);
  const script = new vm.Script(fs.readFileSync(bundle, 'utf8'), { filename: bundle });
  process.argv.splice(1, 0, bundle);
  process.execArgv = [];
  process.on('exit', () => fs.writeFileSync(cache, script.createCachedData()));
  script.runInThisContext()(require('node:module').createRequire(bundle));`;
const sample = (name) => join(import.meta.dirname, '..', 'test', 'cases', 'loose-syntax', name);
const job = ['infer', '--reasoner', 'rdfs', '--rules', sample('rules.rules'), sample('data.ttl')];
execFileSync(process.execPath, ['-e', WARM_UP, bundle, temporary, ...job], { stdio: 'pipe' });
renameSync(temporary, cache);
