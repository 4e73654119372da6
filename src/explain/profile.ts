import type { EncodedRule } from '../program/encoded-rule.js';
import { nestingOf } from '../reasoner/derivation-levels.js';
import type { InfGraph } from '../reasoner/inf-graph.js';
import { ruleName } from '../reasoner/instruments-trace.js';
import type { Rule } from '../rules/rule.js';
import { PonensError } from '../terms/errors.js';
import { checkGraph } from './arguments.js';
import { counted, Names, type RuleJson } from './names.js';
import { plansOf } from './plans.js';

/** What one rule has done. A nested rule has one entry for all its instances. */
export interface RuleProfile {
  readonly rule: Rule;
  /** The rules around a nested rule, innermost first. */
  readonly generatedBy: readonly Rule[];
  readonly direction: 'forward' | 'backward';
  readonly matches: number;
  /** The conclusions that were new, and those that held already. Backward, that is counted for each goal. */
  readonly added: number;
  readonly duplicates: number;
  /** How many instances of a nested rule were made. */
  readonly instances: number;
  readonly milliseconds: number;
  /** The order of its joins: a line for each pattern that can trigger it, or each shape of goal. */
  readonly plans: readonly string[];
}

export interface ProfileOptions {
  /** With `false`, the profile is of the latest run as far as it got, which is how to see why it reached a limit. */
  readonly prepare?: boolean;
}

export interface ProfileJson {
  milliseconds: number;
  rules: Array<
    Omit<RuleProfile, 'rule' | 'generatedBy'> & { rule: RuleJson; generatedBy: RuleJson[]; builtIn: boolean }
  >;
}

/** How many rules' rows and plans the text has, besides those of the user's own rules. */
const MOST_BUILT_IN_ROWS = 15;
const PLANS_SHOWN = 5;

/** Where the reasoner's work has gone. */
export class Profile {
  /** The rules that have not matched once. A backward rule matches only when a query needs it. */
  readonly neverFired: readonly Rule[];
  readonly milliseconds: number;
  readonly #names: Names;

  /** @internal */
  constructor(
    /** The slowest first. */
    readonly rules: readonly RuleProfile[],
    names: Names,
  ) {
    const fired = new Set(rules.filter(({ matches }) => matches > 0).map(({ rule }) => rule));
    this.neverFired = [...new Set(rules.map(({ rule }) => rule))].filter((rule) => !fired.has(rule));
    this.milliseconds = rules.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
    this.#names = names;
  }

  /** A table, the rules that never fired, and the plans of the slowest. */
  toString(): string {
    const names = this.#names;
    const worked = this.rules.filter(({ matches, milliseconds }) => matches > 0 || milliseconds >= 0.05);
    const cut = new Set(worked.filter(isBuiltIn).slice(MOST_BUILT_IN_ROWS));
    const shown = worked.filter((entry) => !cut.has(entry));
    const rows = shown.map(({ rule, direction, matches, added, duplicates, milliseconds }) => [
      `${ruleName(rule)}${direction === 'backward' ? ' <-' : ''}`,
      ...[matches, added, duplicates].map((count) => count.toLocaleString('en')),
      milliseconds.toFixed(1),
    ]);
    const lines = table([['rule', 'matches', 'new', 'duplicates', 'ms'], ...rows]);
    if (cut.size > 0) lines.push(`and ${counted(cut.size, 'quicker built-in rule')}`);

    const idle = this.neverFired.map((rule) => this.rules.find((entry) => entry.rule === rule)!);
    const own = idle.filter((entry) => !isBuiltIn(entry));
    if (idle.length > 0) lines.push('', 'Never fired:');
    for (const { rule, direction } of own)
      lines.push(`  ${names.rule(rule)}${direction === 'backward' ? ', which runs only when a query needs it' : ''}`);
    if (idle.length > own.length) lines.push(`  ${counted(idle.length - own.length, 'built-in rule')}`);

    for (const { rule, generatedBy, plans } of shown.filter(({ plans }) => plans.length > 0).slice(0, PLANS_SHOWN))
      lines.push('', `Plan of ${names.rules([rule, ...generatedBy])}:`, ...plans.map((plan) => `  ${plan}`));
    return lines.join('\n');
  }

  toJSON(): ProfileJson {
    const names = this.#names;
    return {
      milliseconds: this.milliseconds,
      rules: this.rules.map((entry) => ({
        ...entry,
        rule: names.ruleJson(entry.rule),
        generatedBy: entry.generatedBy.map((rule) => names.ruleJson(rule)),
        builtIn: isBuiltIn(entry),
      })),
    };
  }
}

function isBuiltIn({ rule, generatedBy }: RuleProfile): boolean {
  return (generatedBy[generatedBy.length - 1] ?? rule).ruleSet !== undefined;
}

function table(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  return rows.map((row) =>
    row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join('  '),
  );
}

/**
 * What each rule has done since the graph last started afresh. The reasoner needs the option `profiling`.
 * The forward rules run first, if they have work left; backward rules count for the queries made so far.
 */
export function profile(graph: InfGraph, { prepare = true }: ProfileOptions = {}): Profile {
  checkGraph(graph);
  if (!graph.binding.book.options.profiling) {
    const hint = 'make the reasoner with { profiling: true }';
    throw new PonensError('bad-argument', 'this graph has not been profiled', { hint });
  }
  const reasoning = (prepare ? undefined : graph.instruments.watched) ?? graph.reasoning();
  const names = new Names(graph.binding.prefixes());
  const index = graph.instruments.headIndex(reasoning);
  const { tallies } = graph.instruments;
  const outerOf = (rule: EncodedRule): EncodedRule | undefined => {
    const template = index.templateOf(rule);
    return template && index.headsFor(template.predicate)[0].rule;
  };
  const nesting = (rule: EncodedRule | undefined): Rule[] =>
    rule ? [...nesting(outerOf(rule)), ...nestingOf(rule)] : [];

  // A backward rule is encoded once for each head, under one id. A guarded transitive rule is two, with one source.
  const groups = new Map<Rule, EncodedRule[]>();
  for (const rule of index.rules) if (!groups.get(rule.placed)?.push(rule)) groups.set(rule.placed, [rule]);
  const entries = Array.from(groups.values(), (parts): RuleProfile => {
    const working = parts.find((part) => outerOf(part)?.placed === part.placed) ?? parts[0];
    const [rule, ...generatedBy] = [...new Set(nesting(working))].reverse();
    const { matches = 0, added = 0, duplicates = 0, instances = 0, sample = working } = tallies.get(working.id) ?? {};
    const ids = [...new Set(parts.map(({ id }) => id))];
    const milliseconds = ids.reduce((sum, id) => sum + (tallies.get(id)?.milliseconds ?? 0), 0);
    const plans = plansOf(reasoning, working, sample, names);
    return {
      rule,
      generatedBy,
      direction: working.direction,
      matches,
      added,
      duplicates,
      instances,
      milliseconds,
      plans,
    };
  });
  return new Profile(
    entries.sort((a, b) => b.milliseconds - a.milliseconds),
    names,
  );
}
