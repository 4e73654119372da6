import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { parseRules, type ParseRulesOptions } from '../reasoner/parse-rules.js';
import { failure } from '../rules/diagnostics.js';
import type { RuleFile } from '../rules/includes.js';
import { RuleSet } from '../rules/rule-set.js';
import { type Diagnostic, PonensError } from '../terms/errors.js';
import { type Input, isRemote, nameOf, pathOf, remoteRefused } from './bytes.js';
import { LIMITS } from './limits.js';
import { percentDecoded } from './term-syntax.js';
import { readText, readTextSync, type TextOptions } from './text.js';

export interface RuleOptions extends Omit<ParseRulesOptions, 'file'>, Pick<TextOptions, 'allowRemote'> {}

/** Jena's syntax never starts with a tag. */
const XML_START = /^\s*<(?:[?!]|[A-Za-z][\w.:-]*(?:\s|\/?>))/;

/**
 * The rules of one or more files, in Jena's syntax or RuleML. `@include` is looked for beside the including file, then
 * in the working directory. Warnings are in the result; an error has the findings of all the files.
 *
 * ```ts
 * const reasoner = new GenericRuleReasoner(await readRules('family.rules'));
 * ```
 */
export async function readRules(inputs: Input | readonly Input[], options: RuleOptions = {}): Promise<RuleSet> {
  const files = new RuleFiles(options);
  const sets: RuleSet[] = [];
  const failures: PonensError[] = [];
  for (const input of [inputs].flat() as Input[]) {
    const source = await files.read(input);
    try {
      sets.push(await files.parse(source));
    } catch (error) {
      if (!(error instanceof PonensError)) throw error;
      failures.push(error);
    }
  }
  const warnings = files.warnings.map((warning): Diagnostic =>
    options.strict ? { ...warning, severity: 'error' } : warning,
  );
  if (failures.length > 0 || (options.strict && warnings.length > 0)) {
    throw failure([...warnings, ...failures.flatMap(({ diagnostics }) => diagnostics)]);
  }
  return new RuleSet([], [], warnings).concat(...sets);
}

/** Finds and reads rule files, each once and under one name, however it is reached. */
class RuleFiles {
  readonly warnings: Diagnostic[] = [];
  /** By real path or URL. */
  private readonly known = new Map<string, RuleFile | PonensError>();
  /** The URLs that the parser, which cannot wait, has asked for in vain. */
  private readonly wanted = new Set<string>();
  private readonly reading: TextOptions;
  private fetched = 0;

  constructor(private readonly options: RuleOptions) {
    this.reading = { allowRemote: options.allowRemote, onWarning: (warning) => this.warnings.push(warning) };
  }

  async read(input: Input): Promise<Partial<RuleFile> & { text: string }> {
    const text = await readText(input, this.reading);
    const file = nameOf(input);
    if (file === undefined || input === '-') return { file, text };
    const key = isRemote(input) ? file : identity(file);
    if (!this.known.has(key)) this.known.set(key, { file, text });
    return this.knownAs(key);
  }

  async parse({ file, text }: Partial<RuleFile> & { text: string }): Promise<RuleSet> {
    if (XML_START.test(text)) return this.parseXml(text, file);
    const loader: RuleOptions['loader'] = (target, from) =>
      this.options.loader?.(target, from) ?? this.include(target, from);
    for (;;) {
      try {
        return parseRules(text, { ...this.options, file, loader });
      } catch (error) {
        if (this.wanted.size === 0) throw error;
        await this.fetchWanted();
      }
    }
  }

  private async parseXml(text: string, file: string | undefined): Promise<RuleSet> {
    const { parseRuleML } = await import('./ruleml.js');
    const rules = parseRuleML(text, { file, builtins: this.options.builtins });
    if (!this.options.strict || rules.warnings.length === 0) return rules;
    throw failure(rules.warnings.map((warning) => ({ ...warning, severity: 'error' })));
  }

  private include(target: string, from: string | undefined): RuleFile | undefined {
    if (isRemote(target)) return this.remote(target);
    if (from !== undefined && isRemote(from)) return this.remote(new URL(target, from).href);
    // Jena also takes `file:name.rules`, which is no URL.
    const path = /^file:\//i.test(target) ? pathOf(target)! : target.replace(/^file:/i, '');
    const spellings = [path, percentDecoded(path), path.replaceAll('\\', '/')];
    const beside =
      isAbsolute(path) || from === undefined ? [] : spellings.map((spelling) => join(dirname(from), spelling));
    const file = [...beside, ...spellings].find((candidate) => existsSync(candidate));
    if (file === undefined) return undefined;
    const key = identity(file);
    if (!this.known.has(key)) this.known.set(key, { file, text: readTextSync(file, this.reading) });
    return this.knownAs(key);
  }

  private remote(url: string): RuleFile {
    if (!isRemote(url)) throw new PonensError('include-failed', 'a remote file cannot include a local one');
    if (!this.options.allowRemote) throw remoteRefused(url);
    if (this.known.has(url)) return this.knownAs(url);
    if (this.fetched + this.wanted.size >= LIMITS.remoteIncludes) {
      throw new PonensError('include-limit', `at most ${LIMITS.remoteIncludes} remote files can be included`);
    }
    this.wanted.add(url);
    throw new PonensError('include-failed', 'it has yet to be fetched');
  }

  private async fetchWanted(): Promise<void> {
    for (const url of this.wanted) {
      this.fetched++;
      const loaded = await readText(url, this.reading).then(
        (text) => ({ file: url, text }),
        (error: PonensError) => error,
      );
      this.known.set(url, loaded);
    }
    this.wanted.clear();
  }

  private knownAs(key: string): RuleFile {
    const found = this.known.get(key)!;
    if (found instanceof PonensError) throw found;
    return found;
  }
}

/** A pipe, as from the shell's `<(…)`, has no real path. */
function identity(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
