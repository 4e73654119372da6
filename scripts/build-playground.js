// Writes the playground, a static site, to dist/playground or to the folder given as an argument.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');
const source = join(root, 'playground');
const site = resolve(process.argv[2] ?? join(root, 'dist', 'playground'));

/** Classic scripts, since a page that was opened as a file may not load modules. */
const options = {
  absWorkingDir: root,
  bundle: true,
  format: 'iife',
  platform: 'browser',
  target: 'es2023',
  minify: true,
  legalComments: 'none',
  metafile: true,
  banner: { js: '/* Ponens. It includes the packages in licences.txt. */' },
};

const worker = await build({
  ...options,
  entryPoints: [join(source, 'worker', 'main.ts')],
  // The RDF/XML and JSON-LD parsers expect these of Node.
  define: { global: 'globalThis' },
  inject: [join(source, 'worker', 'node-globals.ts')],
  write: false,
});

const workerSource = {
  name: 'worker-source',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^worker-source$/ }, ({ path }) => ({ path, namespace: 'worker' }));
    onLoad({ filter: /./, namespace: 'worker' }, () => ({ contents: worker.outputFiles[0].text, loader: 'text' }));
  },
};

mkdirSync(site, { recursive: true });
const page = await build({
  ...options,
  entryPoints: [join(source, 'page', 'main.ts'), join(source, 'styles', 'main.css')],
  entryNames: 'playground',
  outdir: site,
  loader: { '.rules': 'text', '.ttl': 'text' },
  plugins: [workerSource],
});
copyFileSync(join(source, 'index.html'), join(site, 'index.html'));

/** The folders of the packages that have code in a build. */
function packagesIn({ metafile }) {
  return Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((path) => /^(?!\(disabled\)).*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
}

function licence(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0 && !license) throw new Error(`${name} is bundled and states no licence`);
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const stated = `Licence: ${license}${author ? `\nAuthor: ${author.name ?? author}` : ''}`;
  return [`${name} ${version}`, ...(texts.length > 0 ? texts : [stated])].join('\n\n');
}

const folders = [...new Set([worker, page].flatMap(packagesIn))].sort().map((folder) => resolve(root, folder));
writeFileSync(join(site, 'licences.txt'), `${[root, ...folders].map(licence).join(`\n\n${'-'.repeat(80)}\n\n`)}\n`);
