import { Command } from 'commander';
import { setMaxListeners } from 'node:events';
import { hostname, networkInterfaces } from 'node:os';
import { Worker } from 'node:worker_threads';
import { readText } from '../../io/text.js';
import { Access, isLoopback } from '../../server/access.js';
import { createApp } from '../../server/app.js';
import { Listener } from '../../server/listener.js';
import { ThreadBackend } from '../../server/threads.js';
import { DATA_ARGUMENT } from '../data-options.js';
import { addReasonerOptions, type ReasonerFlags } from '../reasoner-options.js';
import { note, usageError } from '../report.js';
import { readConfig } from '../serve/config.js';
import { addServerOptions, type GraphSettings, type ServerFlags } from '../serve/settings.js';

interface ServeFlags extends ReasonerFlags, ServerFlags {
  readonly config?: string;
}

type Graphs = ReadonlyMap<string, GraphSettings>;

/** Milliseconds that a request in hand gets, beyond its time limit, when the server stops. */
const DRAIN_MARGIN = 5000;

const EXAMPLES = `
Examples:
  ponens serve --rules family.rules family.ttl
  ponens serve --reasoner owl2-rl --schema schema.owl --db data.sqlite --writable
  PONENS_TOKEN=secret ponens serve --config ponens.json --host 0.0.0.0
  curl http://127.0.0.1:3030/sparql --data-urlencode 'query=SELECT * { ?s ?p ?o } LIMIT 5'`;

export function define(command: Command): void {
  command
    .description('Serve a graph with all that follows from it: SPARQL, RDQL, the Graph Store Protocol and more.')
    .argument(...DATA_ARGUMENT)
    .option('--config <file>', 'a JSON file that describes several graphs');
  addReasonerOptions(addServerOptions(command))
    .addHelpText('after', EXAMPLES)
    .action(async (data: string[], flags: ServeFlags) => {
      if (flags.config === undefined) return serve(flags, new Map([['', { ...flags, data, token: undefined }]]));
      const graphOption = addReasonerOptions(new Command()).options.find((option) => option.attributeName() in flags);
      if (graphOption || data.length > 0) {
        throw usageError(`with --config, ${graphOption?.long ?? 'the data'} belongs in the file, under a graph`);
      }
      const { server, graphs } = await readConfig(flags.config);
      const given = Object.entries(flags).filter(([name]) => command.getOptionValueSource(name) !== 'default');
      const merged = { ...flags, ...server, ...Object.fromEntries(given) };
      return serve(
        merged,
        new Map([...graphs].map(([path, graph]) => [path, { writable: merged.writable, ...graph }])),
      );
    });
}

async function serve(flags: ServerFlags, graphs: Graphs): Promise<void> {
  const access = await accessFor(flags, graphs);
  const { maxBodySize, maxResults, maxResultSize } = flags;
  const requestTimeout = flags.requestTimeout * 1000;
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const mounts = [...graphs].map(([path, settings]) => ({
    path,
    writable: !!settings.writable,
    backend: startThread(settings),
  }));
  const backends = mounts.map(({ backend }) => backend);
  let isReady = false;
  const app = createApp(mounts, {
    access,
    limits: { maxBodySize, requestTimeout, maxResults, maxResultSize },
    basePath: '',
    signal: closing.signal,
    isPrivate: isLoopback(flags.host),
    isReady: () => isReady,
  });
  const listener = new Listener(app);
  try {
    const url = await listener.open(flags.host, flags.port);
    await Promise.all(backends.map((backend) => backend.ready()));
    isReady = true;
    const stopped = stopSignal();
    for (const [path, settings] of graphs) note(`Serving ${url}${path || '/'} (${describe(settings)})`);
    await Promise.race([stopped, ...backends.map(({ lost }) => lost)]);
  } finally {
    // The streams of changes end last, as they are to report the writes in hand.
    await listener.drain(isReady ? requestTimeout + DRAIN_MARGIN : 0, () => closing.abort());
    if (isReady) await Promise.all(backends.map((backend) => backend.close()));
    await Promise.all(backends.map((backend) => backend.terminate()));
  }
}

async function accessFor(flags: ServerFlags, graphs: Graphs): Promise<Access> {
  const { host, tokenFile, allowOrigin, allowHost = [] } = flags;
  const token = tokenFile === undefined ? flags.token : (await readText(tokenFile)).trim();
  const written = [...graphs.values()].filter(({ writable }) => writable);
  if (written.some(({ dbInferred }) => dbInferred)) throw usageError('a graph with --db-inferred cannot be writable');
  if (isLoopback(host)) return new Access({ token, allowOrigins: allowOrigin, allowHosts: allowHost });
  if (written.length > 0 && token === undefined) {
    throw usageError(`a writable server on ${host} needs a token`, 'set PONENS_TOKEN, or pass --token-file');
  }
  const addresses = Object.values(networkInterfaces()).flatMap((list = []) => list.map(({ address }) => address));
  return new Access({ token, allowOrigins: allowOrigin, allowHosts: [...allowHost, host, hostname(), ...addresses] });
}

function startThread(settings: GraphSettings): ThreadBackend {
  const stdin = Object.values(settings).flat().includes('-');
  const worker = new Worker(new URL('../serve/worker.js', import.meta.url), { workerData: settings, stdin });
  if (stdin) process.stdin.pipe(worker.stdin!);
  return new ThreadBackend(worker);
}

function describe({ writable, db }: GraphSettings): string {
  if (!writable) return 'read-only';
  return db === undefined ? 'writable; changes are kept in memory only' : 'writable';
}

/** Resolves at the first SIGTERM or SIGINT. A second one ends the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGTERM', stop).off('SIGINT', stop);
      resolve();
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
}
