import type { Command } from 'commander';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, normalize, resolve, sep } from 'node:path';
import { standardBuiltins } from '../../builtins/standard.js';
import { nameOf } from '../../io/bytes.js';
import { readText } from '../../io/text.js';
import { createReasoner, standardReasoners } from '../../reasoner/registry.js';
import { parseFile } from '../../rules/parse-file.js';
import { isLoopback } from '../../server/access.js';
import { Listener } from '../../server/listener.js';
import { messageOf, PonensError } from '../../terms/errors.js';
import { portNumber, repeated } from '../option-values.js';
import { note, printDiagnostic } from '../report.js';
import { modeOption } from '../rule-options.js';

interface PlaygroundFlags {
  readonly rules?: readonly string[];
  readonly reasoner?: string;
  readonly mode?: string;
  readonly port: number;
}

interface TextFile {
  readonly name: string;
  readonly text: string;
}

const SITE = new URL('../../playground/', import.meta.url);
const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  ['index.html', 'text/html'],
  ['playground.js', 'text/javascript'],
  ['playground.css', 'text/css'],
  ['licences.txt', 'text/plain'],
]);
/** The element of index.html that holds, as JSON, what the page starts with. */
const PRELOAD = /(?<=<script id="preload" type="application\/json">)\s*(?=<\/script>)/;

const EXAMPLES = `
Examples:
  ponens playground
  ponens playground --rules family.rules family.ttl
  ponens playground --reasoner owl2-rl pizza.owl --port 0`;

export function define(command: Command): void {
  command
    .description('Serve a page on this machine for trying rules, with proofs and why-not. It never writes your files.')
    .argument('[data...]', 'RDF files to start with, in any format, gzipped or not')
    .option('--rules <file>', 'a rule file to start with (repeatable)', repeated)
    .option('--reasoner <name>', 'a built-in reasoner to start with, such as rdfs or owl2-rl')
    .addOption(modeOption())
    .option('--port <n>', 'the port; 0 picks a free one', portNumber, 3040)
    .addHelpText('after', EXAMPLES)
    .action(serve);
}

async function serve(data: string[], flags: PlaygroundFlags): Promise<void> {
  if (flags.reasoner !== undefined) createReasoner(flags.reasoner);
  const files = new Files();
  const preload = async (): Promise<object> => ({
    rules: await files.withIncludes(flags.rules ?? []),
    data: await Promise.all(data.map((path) => files.read(path))),
    reasoner: flags.reasoner && standardReasoners.get(flags.reasoner)?.name,
    mode: flags.mode,
  });
  await preload();
  if (!existsSync(new URL('index.html', SITE)))
    throw new PonensError('file-not-found', 'the playground has not been built', { hint: 'run npm run build' });
  const isPreloaded = data.length > 0 || [flags.rules, flags.reasoner, flags.mode].some(Boolean);

  const listener = new Listener(async (request) => {
    const { hostname, pathname } = new URL(request.url);
    // A page elsewhere can have its own name resolve to this machine, and could then read the preloaded files.
    if (!isLoopback(hostname)) return respond(403, `the playground is not known as "${hostname}"`);
    if (request.method !== 'GET' && request.method !== 'HEAD') return respond(405, 'only GET and HEAD are served');
    const name = pathname.slice(1) || 'index.html';
    if (!MEDIA_TYPES.has(name)) return respond(404, 'not found');
    try {
      const text = readFileSync(new URL(name, SITE), 'utf8');
      const json = name === 'index.html' && isPreloaded && JSON.stringify(await preload()).replaceAll('<', '\\u003c');
      return respond(200, json ? text.replace(PRELOAD, () => json) : text, MEDIA_TYPES.get(name));
    } catch (error) {
      return respond(500, messageOf(error));
    }
  });
  const url = await listener.open('127.0.0.1', flags.port);
  const stopped = new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
  note(`The playground is at ${url}/ (Ctrl+C stops it)`);
  await stopped;
  await listener.drain(0, () => {});
}

/** The rest of the content security policy is in index.html, so that it holds without this server too. */
function respond(status: number, body: string, mediaType = 'text/plain'): Response {
  const headers = {
    'content-type': `${mediaType}; charset=utf-8`,
    'content-security-policy': "frame-ancestors 'none'",
    'cross-origin-resource-policy': 'same-origin',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
    ...(status === 405 && { allow: 'GET, HEAD' }),
  };
  return new Response(body, { status, headers });
}

/** Reads the files anew for each load of the page. Mistakes in them are left for the page to show. */
class Files {
  private readonly last = new Map<string, string>();

  async read(path: string): Promise<TextFile> {
    const known = this.last.get(path);
    // A pipe can be read only once.
    const isSpent = known !== undefined && (path === '-' || (existsSync(path) && !statSync(path).isFile()));
    const text = isSpent
      ? known
      : await readText(path, { onWarning: known === undefined ? printDiagnostic : () => {} });
    this.last.set(path, text);
    return { name: normalize(nameOf(path)!).replaceAll(sep, '/').replace(/\.gz$/i, ''), text };
  }

  /** Rule files, and the local files that they include. */
  async withIncludes(paths: readonly string[]): Promise<TextFile[]> {
    const found = new Map<string, TextFile>();
    const queue = [...paths];
    for (const path of queue) {
      if (found.has(resolve(path))) continue;
      const file = await this.read(path);
      found.set(resolve(path), file);
      for (const { target } of parseFile(file.text, path, standardBuiltins).includes) {
        const local = target.replace(/^file:(?:\/\/)?/i, '');
        const places = isAbsolute(local) ? [local] : [join(dirname(path), local), local];
        queue.push(...places.filter((place) => existsSync(place) && statSync(place).isFile()).slice(0, 1));
      }
    }
    return [...found.values()];
  }
}
