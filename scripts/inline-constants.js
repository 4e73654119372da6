// V8 folds a module's own constants into the code that it compiles, but reads an imported or exported one from memory
// each time. The engine's loops are full of field offsets and flags, so this makes those numbers local in dist/.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

const dist = join(import.meta.dirname, '..', 'dist');
const files = ['terms', 'graph', 'program', 'rete', 'lp', 'reasoner'].flatMap((folder) =>
  readdirSync(join(dist, folder))
    .filter((name) => name.endsWith('.js'))
    .map((name) => join(dist, folder, name)),
);

const rewritten = new Map();
for (const file of files) {
  let code = readFileSync(file, 'utf8');
  for (const [statement, list, source] of code.matchAll(/^import \{ (.*?),? \} from '(\..*)';$/gm)) {
    const exported = await import(pathToFileURL(join(dirname(file), source)));
    const names = list.split(', ');
    const numbers = names.filter((name) => /^[A-Z_]+$/.test(name) && typeof exported[name] === 'number');
    const kept = names.filter((name) => !numbers.includes(name));
    const constants = numbers.map((name) => ` const ${name} = ${exported[name]};`).join('');
    code = code.replace(statement, () => `import { ${kept.join(', ')} } from '${source}';${constants}`);
  }
  const own = /^export const ([A-Z_]+) = (-?\d+);$/gm;
  rewritten.set(file, code.replace(own, 'const $1 = $2, $1_ = $2; export { $1_ as $1 };'));
}
for (const [file, code] of rewritten) writeFileSync(file, code);
