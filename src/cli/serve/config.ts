import { Command, type Option } from 'commander';
import { dirname, isAbsolute, join } from 'node:path';
import { parseJson } from '../../io/json.js';
import { lookAlikeIn } from '../../io/look-alikes.js';
import { readText } from '../../io/text.js';
import { closest } from '../../rules/spelling.js';
import { pathOfName } from '../../server/app.js';
import { messageOf, PonensError } from '../../terms/errors.js';
import { repeated } from '../option-values.js';
import { addReasonerOptions } from '../reasoner-options.js';
import { printDiagnostic } from '../report.js';
import { addServerOptions, type GraphSettings, type ServerFlags } from './settings.js';

export interface Config {
  readonly server: Partial<ServerFlags>;
  /** By the path of each graph's URL. */
  readonly graphs: ReadonlyMap<string, GraphSettings>;
}

const PATH_KEYS = ['data', 'rules', 'schema', 'builtins', 'db', 'tokenFile'];

/** A config file's keys are the command's flags in camel case, and its values go through the flags' own checks. */
export async function readConfig(file: string): Promise<Config> {
  return new ConfigReader(await readText(file, { onWarning: printDiagnostic }), file).config();
}

class ConfigReader {
  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  config(): Config {
    const { graphs = {}, ...server } = this.object(this.json(), []);
    const serverOptions = addServerOptions(new Command()).options;
    const graphOptions = addReasonerOptions(
      new Command().option('--data <file>', '', repeated).option('--writable'),
    ).options;
    const settings = this.settings(server, serverOptions, []);
    const entries = Object.entries(this.object(graphs, ['graphs'])).map(([name, graph]): [string, GraphSettings] => {
      const keys = ['graphs', name];
      const given = this.settings(this.object(graph, keys), graphOptions, keys);
      try {
        return [pathOfName(name), { data: [], ...given }];
      } catch (error) {
        throw this.error(keys, 'is not a name that a graph can have', (error as PonensError).hint);
      }
    });
    if (entries.length > 0) return { server: settings, graphs: new Map(entries) };
    throw this.error([], 'has no graph', 'add one, as in "graphs": { "family": { "data": "family.ttl" } }');
  }

  private json(): unknown {
    try {
      return parseJson(this.text, this.file);
    } catch (error) {
      if (!(error instanceof PonensError) || error.code.endsWith('-limit')) throw error;
      const { message, ...place } = error.diagnostics[0];
      throw new PonensError('bad-config', message, {
        ...place,
        hint: lookAlikeIn(message)?.hint,
      });
    }
  }

  private settings(values: Record<string, unknown>, options: readonly Option[], keys: readonly string[]): object {
    const byName = new Map(options.map((option) => [option.attributeName(), option]));
    const entries = Object.entries(values).map(([key, value]) => {
      const option = byName.get(key);
      if (option) return [key, this.value(value, option, [...keys, key])];
      const names = keys.length > 0 ? [...byName.keys()] : [...byName.keys(), 'graphs'];
      const similar = closest(key, names);
      throw this.error(
        [...keys, key],
        'is not a setting',
        similar ? `did you mean "${similar}"?` : `there are ${names.join(', ')}`,
      );
    });
    return Object.fromEntries(entries);
  }

  private value(value: unknown, option: Option, keys: readonly string[]): unknown {
    const key = option.attributeName();
    if (option.isBoolean()) {
      if (typeof value !== 'boolean') throw this.error(keys, 'must be true or false');
      return value || undefined;
    }
    const prefixes = key === 'prefix' && Object.entries(this.object(value, keys));
    const items = prefixes
      ? prefixes.map((pair) => pair.join('='))
      : option.parseArg === repeated
        ? [value].flat()
        : [value];
    return items.reduce((earlier, item) => {
      if (typeof item !== 'string' && typeof item !== 'number') throw this.error(keys, 'must be a string or a number');
      const text = PATH_KEYS.includes(key) ? this.beside(String(item)) : String(item);
      try {
        return option.parseArg ? option.parseArg(text, earlier) : text;
      } catch (error) {
        throw this.error(keys, `cannot be ${JSON.stringify(item)}`, messageOf(error));
      }
    }, undefined);
  }

  /** A relative path starts at the config file's folder. */
  private beside(path: string): string {
    if (isAbsolute(path) || /^[a-z][a-z0-9+.-]+:\/\//i.test(path)) return path;
    return join(dirname(this.file), path);
  }

  private object(value: unknown, keys: readonly string[]): Record<string, unknown> {
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
    throw this.error(keys, 'must be an object');
  }

  private error(keys: readonly string[], complaint: string, hint?: string): PonensError {
    const offset = keys.reduce((from, key) => Math.max(from, this.text.indexOf(JSON.stringify(key), from)), 0);
    const line = this.text.slice(0, offset).split('\n').length;
    return new PonensError('bad-config', `${keys.join('.') || 'the configuration'} ${complaint}`, {
      file: this.file,
      line,
      hint,
    });
  }
}
