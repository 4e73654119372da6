import type * as RDF from '@rdfjs/types';
import { BuiltinRegistry } from '../builtins/registry.js';
import { standardBuiltins } from '../builtins/standard.js';
import { builtInRules, loadRules, type RuleLoader } from '../rules/includes.js';
import { RuleSet } from '../rules/rule-set.js';
import { closest } from '../rules/spelling.js';
import { PonensError } from '../terms/errors.js';
import type { PreprocessingHook, ReasonerOptions } from './options.js';

export const JENA_NS = 'http://jena.hpl.hp.com/2003/';
export const REASONER_NS = `${JENA_NS}JenaReasoner#`;
export const PARAMETER_NS = `${JENA_NS}RuleReasoner#`;

export interface Configuration {
  readonly rules: RuleSet;
  readonly options: ReasonerOptions;
}

/** Gives the changed configuration, or what the value should have been. */
type Setter = (config: Configuration, value: unknown, loader: RuleLoader | undefined) => Configuration | string;

const MODES: readonly unknown[] = ['forward', 'forwardRETE', 'backward', 'hybrid', 'materialize'];
const RDFS_LEVELS = new Map<unknown, string>([
  ['simple', 'rdfs-simple'],
  ['default', 'rdfs'],
  ['full', 'rdfs-full'],
]);
const TRUTHS = new Map<string, boolean>([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** What an option's value must be, and how to read one. `read` gives undefined for a value that will not do. */
interface OptionType {
  readonly expected: string;
  read(value: unknown): unknown;
}

function only(expected: string, test: (value: unknown) => boolean): OptionType {
  return { expected, read: (value) => (test(value) ? value : undefined) };
}

const FLAG: OptionType = {
  expected: 'true or false',
  read: (value) => (typeof value === 'object' ? undefined : TRUTHS.get(String(value).trim().toLowerCase())),
};
const LIMIT: OptionType = {
  expected: 'a number above 0',
  read: (value) => ((typeof value === 'number' || typeof value === 'string') && +value > 0 ? +value : undefined),
};
const CALLBACK = only('a function', (value) => typeof value === 'function');
const isHook = (hook: Partial<PreprocessingHook> | undefined): boolean => typeof hook?.run === 'function';

const OPTIONS: Record<keyof ReasonerOptions, OptionType> = {
  mode: only(`one of ${MODES.join(', ')}`, (value) => MODES.includes(value)),
  builtins: only('a BuiltinRegistry', (value) => value instanceof BuiltinRegistry),
  hooks: only('an array of hooks, each with a run function', (value) => Array.isArray(value) && value.every(isHook)),
  derivationLogging: FLAG,
  traceOn: FLAG,
  profiling: FLAG,
  transitiveClosureCaching: FLAG,
  owlTranslation: FLAG,
  functorFiltering: FLAG,
  containerMembershipScan: FLAG,
  datatypeRangeCheck: FLAG,
  maxTriples: LIMIT,
  timeout: LIMIT,
  onTrace: CALLBACK,
  onWarning: CALLBACK,
  onPrint: CALLBACK,
};

function optionSetter(name: string, { expected, read }: OptionType): Setter {
  return ({ rules, options }, given) => {
    const value = read(given);
    return value === undefined ? expected : { rules, options: { ...options, [name]: value } };
  };
}

const SETTERS: ReadonlyMap<string, Setter> = new Map([
  ...Object.entries(OPTIONS).map(([name, type]) => [name, optionSetter(name, type)] as const),
  ['ruleSet', addRules],
  ['setRDFSLevel', setRdfsLevel],
]);

/** Jena's local names, with the setter of each. */
const JENA_NAMES: ReadonlyMap<string, string> = new Map([
  ['ruleMode', 'mode'],
  ['ruleSet', 'ruleSet'],
  ['setRDFSLevel', 'setRDFSLevel'],
  ['enableTGCCaching', 'transitiveClosureCaching'],
  ['enableFunctorFiltering', 'functorFiltering'],
  ['enableOWLTranslation', 'owlTranslation'],
  ['enableCMPScan', 'containerMembershipScan'],
  ['traceOn', 'traceOn'],
  ['derivationLogging', 'derivationLogging'],
]);

export const JENA_PARAMETERS: readonly string[] = Array.from(JENA_NAMES.keys(), (name) => PARAMETER_NS + name);

/**
 * The configuration with one parameter changed. `name` is one of our options, or Jena's IRI for a parameter, its local
 * name, or that with `PROP` in front. An RDF term as `value` counts as its text.
 */
export function applyParameter(
  config: Configuration,
  name: string | RDF.NamedNode,
  value: unknown,
  loader?: RuleLoader,
): Configuration {
  const given = String(textOf(name));
  const local = given.startsWith(PARAMETER_NS) ? given.slice(PARAMETER_NS.length) : given.replace(/^PROP/, '');
  const set = SETTERS.get(JENA_NAMES.get(local) ?? local);
  if (!set) {
    const similar = closest(local, [...SETTERS.keys(), ...JENA_NAMES.keys()]);
    const hint = similar ? `did you mean "${similar}"?` : `the parameters are ${[...SETTERS.keys()].join(', ')}`;
    throw new PonensError('unknown-parameter', `a reasoner has no parameter "${given}"`, { hint });
  }
  const plain = textOf(value);
  const changed = set(config, plain, loader);
  if (typeof changed !== 'string') return changed;
  const shown = typeof plain === 'string' ? `"${plain}"` : Object(plain) === plain ? 'the value given' : String(plain);
  throw new PonensError('bad-parameter', `the parameter ${local} must be ${changed}, not ${shown}`);
}

function textOf(value: unknown): unknown {
  return typeof value === 'object' && value !== null && 'termType' in value ? (value as RDF.Term).value : value;
}

/** As in Jena, the rules are added to those that the reasoner has. */
function addRules(
  { rules, options }: Configuration,
  value: unknown,
  loader: RuleLoader | undefined,
): Configuration | string {
  if (value instanceof RuleSet) return { rules: rules.concat(value), options };
  if (typeof value !== 'string') return 'a RuleSet or the name of a rule file';
  const loaded = loader?.(value, undefined);
  if (!loaded) {
    const hint = loader
      ? undefined
      : "the core reads no files: pass a loader, or the RuleSet from readRules in 'ponens/io'";
    throw new PonensError('rules-not-found', `can't find the rule file "${value}"`, { hint });
  }
  const more = loadRules(loaded.text, options.builtins ?? standardBuiltins, { file: loaded.file, loader });
  return { rules: rules.concat(more), options };
}

function setRdfsLevel({ rules, options }: Configuration, value: unknown): Configuration | string {
  const level = RDFS_LEVELS.get(typeof value === 'string' && value.toLowerCase());
  if (!level) return 'one of simple, default, full';
  const included = Array.from(rules, ({ ruleSet = '' }) => ruleSet);
  if (!included.some((name) => name.startsWith('rdfs')) || included.some((name) => name.startsWith('owl'))) {
    throw new PonensError('bad-parameter', 'the parameter setRDFSLevel is for the RDFS reasoners only', {
      hint: `use createReasoner('${level}'), or @include <${level}> in the rules`,
    });
  }
  const others = rules.rules.filter(({ ruleSet = '' }) => ruleSet !== 'transitive' && !ruleSet.startsWith('rdfs'));
  const replacement = builtInRules(level, options.builtins ?? standardBuiltins);
  return { rules: replacement.concat(new RuleSet(others, rules.prefixes, rules.warnings)), options };
}
