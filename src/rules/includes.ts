import { type Diagnostic, PonensError, messageOf } from '../terms/errors.js';
import { type Finding, diagnose, failure, isError, quoted } from './diagnostics.js';
import type { Include } from './directives.js';
import { RULE_FILES } from './generated/rulesets.js';
import { parseFile } from './parse-file.js';
import { type PrefixMap, prefixEntries } from './prefixes.js';
import { RuleSet } from './rule-set.js';
import type { Rule } from './rule.js';
import type { Signatures } from './signature.js';
import { closest } from './spelling.js';

export interface RuleFile {
  /** The name that messages use. Two includes are the same file if they give the same name. */
  readonly file: string;
  readonly text: string;
}

/** Fetches what `@include <target>` names in the file `from`. Returns undefined if there is no such file. */
export type RuleLoader = (target: string, from: string | undefined) => RuleFile | undefined;

export interface LoadOptions {
  /** Prefixes that the text, and the files it includes, can use without declaring them. */
  readonly prefixes?: PrefixMap;
  /** The name that messages give the text, and that its includes are resolved against. */
  readonly file?: string;
  /** Without one, only the built-in rule sets can be included. */
  readonly loader?: RuleLoader;
  /** Makes every warning an error. */
  readonly strict?: boolean;
}

const MAX_INCLUDE_DEPTH = 64;
const RULE_SETS = ['transitive', 'rdfs', 'rdfs-simple', 'rdfs-full', 'owl-micro', 'owl-mini', 'owl', 'owl2-rl'];

/** The rule set that a keyword such as `OWLMicro`, or a reasoner's name, stands for. */
function ruleSetNamed(keyword: string): string | undefined {
  const wanted = keyword.toLowerCase();
  return RULE_SETS.find((name) => name === wanted || name.replace('-', '') === wanted);
}

/** Gathers a text's rules with those that it includes, which come first. */
class Collector {
  private readonly rules: Rule[] = [];
  private readonly diagnostics: Diagnostic[] = [];
  private readonly prefixes: Map<string, string>;
  private readonly seenFiles = new Set<string>();
  private readonly seenBuiltIn = new Set<string>();
  /** The files that are being read, outermost first. */
  private readonly chain: Array<string | undefined> = [];

  constructor(
    private readonly builtins: Signatures,
    private readonly options: LoadOptions,
  ) {
    this.prefixes = new Map(prefixEntries(options.prefixes));
    this.options = { ...options, prefixes: [...this.prefixes] };
  }

  addText(text: string, file: string | undefined): void {
    const parsed = parseFile(text, file, this.builtins, this.options.prefixes);
    this.chain.push(file);
    for (const include of parsed.includes) {
      const problem = this.follow(include, file);
      if (problem) this.diagnostics.push(diagnose('error', include.span, problem));
    }
    this.chain.pop();
    for (const [name, namespace] of parsed.prefixes) this.prefixes.set(name, namespace);
    for (const diagnostic of parsed.diagnostics) this.diagnostics.push(diagnostic);
    for (const rule of parsed.rules) this.rules.push(rule);
  }

  /** Adds rulesets/<name>.rules, and says whether there is such a file. It sees neither the caller's prefixes nor files. */
  addBuiltIn(name: string, broughtBy = name): boolean {
    const text = RULE_FILES.get(`${name}.rules`);
    if (text === undefined) return false;
    if (this.seenBuiltIn.has(name)) return true;
    this.seenBuiltIn.add(name);
    const ruleSet = RULE_SETS.includes(name) ? name : broughtBy;
    const parsed = parseFile(text, `rulesets/${name}.rules`, this.builtins);
    for (const { target, span } of parsed.includes) {
      if (this.addBuiltIn(ruleSetNamed(target) ?? embeddedName(target), ruleSet)) continue;
      this.diagnostics.push(diagnose('error', span, this.notFound(target)));
    }
    for (const diagnostic of parsed.diagnostics) this.diagnostics.push(diagnostic);
    for (const rule of parsed.rules) this.rules.push({ ...rule, ruleSet });
    return true;
  }

  finish(): RuleSet {
    const diagnostics = this.options.strict
      ? this.diagnostics.map((diagnostic): Diagnostic => ({ ...diagnostic, severity: 'error' }))
      : this.diagnostics;
    if (diagnostics.some(isError)) throw failure(diagnostics);
    return new RuleSet(this.rules, this.prefixes, diagnostics);
  }

  private follow({ target }: Include, from: string | undefined): Finding | undefined {
    const ruleSet = ruleSetNamed(target);
    if (ruleSet && this.addBuiltIn(ruleSet)) return undefined;
    let loaded: RuleFile | undefined;
    try {
      loaded = this.options.loader?.(target, from);
    } catch (error) {
      const { code = 'include-failed', hint = undefined } = error instanceof PonensError ? error : {};
      return { code, message: `can't include ${quoted(target)}: ${messageOf(error)}`, hint };
    }
    if (!loaded)
      return target.endsWith('.rules') && this.addBuiltIn(embeddedName(target)) ? undefined : this.notFound(target);
    if (typeof loaded.text !== 'string') {
      return {
        code: 'include-failed',
        message: `the loader gave no text for ${quoted(target)}`,
        hint: 'a loader returns { file, text }, and not a promise',
      };
    }
    if (this.chain.includes(loaded.file)) {
      const cycle = [...this.chain.slice(this.chain.indexOf(loaded.file)), loaded.file].join(' -> ');
      return {
        code: 'include-cycle',
        message: `these files include each other: ${cycle}`,
        hint: 'move what they share to a file of its own',
      };
    }
    if (this.chain.length > MAX_INCLUDE_DEPTH) {
      return { code: 'nesting-limit', message: `includes can nest at most ${MAX_INCLUDE_DEPTH} deep` };
    }
    if (!this.seenFiles.has(loaded.file)) {
      this.seenFiles.add(loaded.file);
      this.addText(loaded.text, loaded.file);
    }
    return undefined;
  }

  private notFound(target: string): Finding {
    const similar = closest(target, ['RDFS', 'OWL', 'OWLMicro', 'OWLMini', 'OWL2RL', ...RULE_SETS]);
    let hint = 'it is looked for beside the including file, and then in the working directory';
    if (!this.options.loader) hint = "parseRules reads no files: use readRules from 'ponens/io', or pass a loader";
    if (similar) hint = `did you mean the built-in rule set <${similar}>?`;
    return { code: 'include-not-found', message: `can't find "${target}" to include`, hint };
  }
}

function embeddedName(target: string): string {
  return target.replace(/^(?:file:)?(?:\.\/)?/, '').replace(/\.rules$/, '');
}

/** The rules of a text and of all that it includes. Throws one error with every finding if any is an error. */
export function loadRules(text: string, builtins: Signatures, options: LoadOptions = {}): RuleSet {
  const collector = new Collector(builtins, options);
  collector.addText(text, options.file);
  return collector.finish();
}

/** The rules of rulesets/<name>.rules, each tagged with its `ruleSet`. */
export function builtInRules(name: string, builtins: Signatures): RuleSet {
  const collector = new Collector(builtins, {});
  if (collector.addBuiltIn(ruleSetNamed(name) ?? name)) return collector.finish();
  const hint = `the built-in rule sets are ${RULE_SETS.join(', ')}`;
  throw new PonensError('unknown-rule-set', `there is no built-in rule set ${quoted(name)}`, { hint });
}
