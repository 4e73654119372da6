import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LIMITS } from '../../server/backend.js';
import { portNumber, positiveInteger, positiveNumber, repeated } from '../option-values.js';
import type { ReasonerFlags } from '../reasoner-options.js';

export interface GraphSettings extends ReasonerFlags {
  readonly data: readonly string[];
  readonly writable?: boolean;
}

export interface ServerFlags {
  readonly host: string;
  readonly port: number;
  readonly writable?: boolean;
  readonly token?: string;
  readonly tokenFile?: string;
  readonly allowOrigin?: readonly string[];
  readonly allowHost?: readonly string[];
  readonly maxBodySize: number;
  /** In seconds. */
  readonly requestTimeout: number;
  readonly maxResults: number;
  readonly maxResultSize: number;
}

export function addServerOptions(command: Command): Command {
  const { maxBodySize, requestTimeout, maxResults, maxResultSize } = DEFAULT_LIMITS;
  const size = (flags: string, description: string, bytes: number): Option =>
    new Option(flags, description).argParser(byteSize).default(bytes, `${bytes / 2 ** 20}MB`);
  return command
    .optionsGroup('Server:')
    .option('--host <address>', 'the address to listen on', address, '127.0.0.1')
    .option('--port <n>', 'the port; 0 picks a free one', portNumber, 3030)
    .option('--writable', 'take updates and uploads')
    .addOption(new Option('--token <secret>', 'the bearer token that writes need').env('PONENS_TOKEN'))
    .option('--token-file <file>', 'read that token from a file')
    .option('--allow-origin <origin>', 'let pages of this origin in; * lets any read (repeatable)', repeated)
    .option('--allow-host <name>', 'another name that the server is reached by (repeatable)', repeated)
    .addOption(size('--max-body-size <size>', 'of a request', maxBodySize))
    .option('--request-timeout <seconds>', 'for one query or write', positiveNumber, requestTimeout / 1000)
    .option('--max-results <n>', 'solutions or triples in an answer', positiveInteger, maxResults)
    .addOption(size('--max-result-size <size>', 'of an answer', maxResultSize))
    .optionsGroup('Options:');
}

/** To Node, an empty address means every interface. */
function address(text: string): string {
  if (text.trim() !== '') return text.trim().replace(/^\[(.*)\]$/, '$1');
  throw new InvalidArgumentError('It must be an address, such as 127.0.0.1.');
}

function byteSize(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?) ?([kmg]?)b?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(number) * 1024 ** (unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0));
  if (bytes > 0) return bytes;
  throw new InvalidArgumentError('It must be a size, such as 5000, 64kB or 16MB.');
}
