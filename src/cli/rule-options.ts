import { type Command, Option } from 'commander';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Builtin } from '../builtins/builtin.js';
import type { BuiltinRegistry } from '../builtins/registry.js';
import { standardBuiltins } from '../builtins/standard.js';
import type { RuleOptions } from '../io/read-rules.js';
import { messageOf, PonensError } from '../terms/errors.js';
import { prefixDeclaration, repeated } from './option-values.js';

/** The flags that say how to read rule files. */
export interface RuleFlags {
  readonly prefix?: Readonly<Record<string, string>>;
  readonly builtins?: readonly string[];
  readonly strict?: boolean;
  readonly allowRemote?: boolean;
}

const HOW_TO_EXPORT =
  "export what defineTest, defineFunction or defineAction from 'ponens' returns, or an array of those";

export function addRuleOptions(command: Command): Command {
  return command
    .option('--prefix <name=iri>', 'declare a prefix (repeatable)', prefixDeclaration)
    .option('--builtins <module>', 'a JavaScript file that exports builtins (repeatable)', repeated)
    .option('--strict', 'treat warnings about rules as errors');
}

export function modeOption(): Option {
  const modes = ['forward', 'forwardRETE', 'backward', 'hybrid', 'materialize'];
  return new Option('--mode <mode>', 'how the rules run; hybrid unless given').choices(modes);
}

/** The options for `readRules`, with the user's builtins loaded. */
export async function ruleOptions(flags: RuleFlags): Promise<RuleOptions & { builtins: BuiltinRegistry }> {
  let builtins = standardBuiltins;
  for (const file of flags.builtins ?? []) builtins = builtins.with(...(await importBuiltins(file)));
  return {
    builtins,
    prefixes: flags.prefix,
    strict: flags.strict,
    allowRemote: flags.allowRemote,
  };
}

/** Every builtin that a module exports, by name or by default, alone or in an array, an object or a registry. */
async function importBuiltins(file: string): Promise<Builtin[]> {
  if (!existsSync(file)) throw new PonensError('file-not-found', 'cannot read it: no such file or folder', { file });
  let exports: object;
  try {
    exports = await import(pathToFileURL(file).href);
  } catch (error) {
    throw new PonensError('bad-builtins', `the module does not load: ${messageOf(error)}`, { file, cause: error });
  }
  const found = new Set(builtinsIn(exports, 3));
  if (found.size > 0) return [...found];
  throw new PonensError('bad-builtins', 'the module exports no builtin', { file, hint: HOW_TO_EXPORT });
}

// By shape, not by class: the module may have its own copy of Ponens.
function builtinsIn(value: unknown, depth: number): Builtin[] {
  if (typeof value !== 'object' || value === null || depth < 0) return [];
  const builtin = value as Builtin;
  if (typeof builtin.name === 'string' && [builtin.body, builtin.head].some((part) => typeof part === 'function'))
    return [builtin];
  const registry = value as BuiltinRegistry;
  if (typeof registry.names === 'function' && typeof registry.get === 'function') {
    return [...registry.names()].filter((name) => !standardBuiltins.get(name)).map((name) => registry.get(name)!);
  }
  return Object.values(value).flatMap((inner) => builtinsIn(inner, depth - 1));
}
