import type { BuiltinRegistry } from '../builtins/registry.js';
import { standardBuiltins } from '../builtins/standard.js';
import { usesGoal } from '../lp/clause-index.js';
import { Encoder } from '../program/encoder.js';
import { stratify } from '../program/strata.js';
import { formatDiagnostic, warnOnConsole } from '../rules/diagnostics.js';
import { builtInRules } from '../rules/includes.js';
import type { PrefixMap } from '../rules/prefixes.js';
import { RuleSet } from '../rules/rule-set.js';
import { type BodyClause, type BuiltinCall, clausesIn, type Rule } from '../rules/rule.js';
import { Dictionary } from '../terms/dictionary.js';
import { type Diagnostic, PonensError } from '../terms/errors.js';
import type { Mode, ReasonerOptions } from './options.js';
import { parseRules } from './parse-rules.js';
import { place, type Placed } from './placement.js';

const OPTIONAL_SETS = [
  ['transitiveClosureCaching', 'transitive'],
  ['owlTranslation', 'owl-translation'],
  ['containerMembershipScan', 'container-membership'],
  ['datatypeRangeCheck', 'datatype-range'],
] as const;

/** Rules and options, and what follows from them before there is any data. Every graph of a reasoner shares it. */
export class RuleBook {
  readonly builtins: BuiltinRegistry;
  readonly placed: Placed;
  /** Whether the rules call the application's builtins at all, and whether they do in a head. */
  readonly callsOut: boolean;
  readonly reacts: boolean;
  /** Whether the user's rules compute terms. */
  readonly makesTerms: boolean;
  /** Whether nothing that runs forward looks at the data, and no rule makes nodes that are new each time. */
  readonly onlyAnswers: boolean;

  constructor(
    readonly rules: RuleSet,
    readonly options: ReasonerOptions,
  ) {
    const builtins = (this.builtins = options.builtins ?? standardBuiltins);
    const ownCalls: BuiltinCall[] = [];
    const calls: BuiltinCall[] = [];
    for (const rule of rules) {
      for (const clause of clausesIn(rule)) {
        if (clause.kind !== 'call') continue;
        calls.push(clause);
        if (!rule.ruleSet) ownCalls.push(clause);
      }
    }
    const foreign = calls.filter(({ name }) => builtins.get(name) !== standardBuiltins.get(name));
    this.makesTerms = ownCalls.some(({ name }) => builtins.get(name)?.outputs);
    this.callsOut = foreign.length > 0;
    this.reacts = foreign.some(({ name }) => builtins.get(name)?.head);

    const names: string[] = OPTIONAL_SETS.filter(([option]) => options[option]).map(([, name]) => name);
    if (calls.some(({ name }) => name === 'equality')) names.push('equality');
    const [first, ...rest] = [...names.map((name) => builtInRules(name, builtins)), rules];
    let all = [...(rest.length > 0 ? first.concat(...rest) : first)];
    for (const [option, name] of OPTIONAL_SETS.slice(2)) {
      if (options[option] === false)
        all = all.filter(({ ruleSet, span }) => !ruleSet || !span?.file?.endsWith(`${name}.rules`));
    }
    const placeFor = (mode: Mode): Placed => place(all, mode, builtins);
    const placed = placeFor(options.mode ?? 'hybrid');
    this.placed = options.mode === 'backward' && this.needsForward(placed) ? placeFor('materialize') : placed;
    const isFact = ({ body, head }: Rule): boolean =>
      body.length === 0 &&
      head.every(
        (clause) => clause.kind === 'pattern' || (clause.kind === 'call' && !builtins.get(clause.name)?.reads),
      );
    this.onlyAnswers =
      !options.hooks?.length &&
      !calls.some(({ name }) => builtins.get(name)?.fresh) &&
      this.placed.placements.every(({ rule }) => rule.direction === 'backward' || isFact(rule));
  }

  /** Hands the caller the warnings that an earlier book did not have. */
  warn(earlier?: RuleBook): void {
    const known = new Set(earlier?.placed.warnings.map(formatDiagnostic));
    for (const warning of this.placed.warnings)
      if (!known.has(formatDiagnostic(warning))) reportWarning(warning, this.options);
  }

  /**
   * Backward mode cannot feed a built-in set's forward rules, nor let rules take turns on a cycle through negation.
   * Such programs are materialized instead, unless a rule depends on its goal.
   */
  private needsForward({ placements }: Placed): boolean {
    const own = placements.filter(({ source }) => !source.ruleSet);
    const reads = (clause: BodyClause): boolean =>
      clause.kind === 'call' && this.builtins.get(clause.name)?.reads !== undefined;
    if (own.length === placements.length && !own.some(({ rule }) => rule.body.some(reads))) return false;
    const dictionary = new Dictionary();
    const encoder = new Encoder(dictionary, this.builtins);
    const clauses = own
      .flatMap((placement) => encoder.encode(placement).rules)
      .filter(({ direction }) => direction === 'backward');
    if (clauses.length === 0 || clauses.some(usesGoal)) return false;
    return (
      own.length < placements.length ||
      [...stratify(clauses, [], dictionary).values()].some(({ guarded }) => guarded.length > 0)
    );
  }
}

/** Rules in any form that the API takes. The warnings about text go to the caller, who has no other way to see them. */
export function asRuleSet(
  rules: RuleSet | Iterable<Rule> | string,
  options: ReasonerOptions,
  prefixes?: PrefixMap,
): RuleSet {
  if (rules instanceof RuleSet) return rules;
  if (typeof rules === 'string') {
    const parsed = parseRules(rules, { builtins: options.builtins, prefixes });
    if (parsed.warnings.length === 0) return parsed;
    // Those that placing the rules finds again are reported then.
    const { warnings } = place([...parsed], options.mode ?? 'hybrid', options.builtins ?? standardBuiltins);
    const later = new Set(warnings.map(formatDiagnostic));
    for (const warning of parsed.warnings) if (!later.has(formatDiagnostic(warning))) reportWarning(warning, options);
    return parsed;
  }
  if (typeof rules?.[Symbol.iterator] === 'function') return new RuleSet(rules);
  const hint = rules instanceof Promise ? 'await it first' : undefined;
  throw new PonensError('bad-argument', 'the rules must be a RuleSet, an iterable of rules or their text', { hint });
}

function reportWarning(warning: Diagnostic, { onWarning = warnOnConsole }: ReasonerOptions): void {
  onWarning(warning);
}
