import { type Map as ImmutableMap, List, OrderedMap } from 'immutable';
import { type Diagnostic, type Place, formatPlace } from '../terms/errors.js';
import { sameRule } from './equality.js';
import { type PrefixMap, prefixEntries } from './prefixes.js';
import { printRules } from './print.js';
import type { Rule } from './rule.js';

/** Rules in order, with the prefixes that were declared for them and the warnings that reading them gave. Immutable. */
export class RuleSet implements Iterable<Rule> {
  readonly rules: List<Rule>;
  /** Those that were declared or passed in; not the default ones, nor those of built-in rule sets. */
  readonly prefixes: ImmutableMap<string, string>;
  readonly warnings: readonly Diagnostic[];

  constructor(rules: Iterable<Rule> = [], prefixes?: PrefixMap, warnings: Iterable<Diagnostic> = []) {
    this.rules = List(rules);
    this.prefixes = OrderedMap(prefixEntries(prefixes) as Iterable<[string, string]>);
    this.warnings = Object.freeze([...warnings]);
  }

  get size(): number {
    return this.rules.size;
  }

  [Symbol.iterator](): Iterator<Rule> {
    return this.rules[Symbol.iterator]();
  }

  /** These rules, then the others. A file that several of the sets include counts once; of two prefixes the later wins. */
  concat(...others: Array<Iterable<Rule>>): RuleSet {
    const sets = [this, ...others.map((other) => (other instanceof RuleSet ? other : new RuleSet(other)))];
    return new RuleSet(
      withoutRepeats(
        sets.map(({ rules }) => rules),
        ({ span }) => span ?? {},
        sameRule,
      ),
      sets.flatMap(({ prefixes }) => [...prefixes]),
      withoutRepeats(
        sets.map(({ warnings }) => warnings),
        (warning) => warning,
        (a, b) => a.message === b.message,
      ),
    );
  }

  /** A rule file that parses to the same rules. */
  toString(): string {
    return printRules(this);
  }
}

/** The items of all lists, but for those that an earlier list has at the same place in the same file. */
function withoutRepeats<T>(
  lists: ReadonlyArray<Iterable<T>>,
  placeOf: (item: T) => Place,
  same: (a: T, b: T) => boolean,
): T[] {
  const earlier = new Map<string, T[]>();
  return lists.flatMap((list) => {
    const fresh = [...list].filter(
      (item) => !earlier.get(formatPlace(placeOf(item)))?.some((other) => same(item, other)),
    );
    for (const item of fresh) {
      if (placeOf(item).file === undefined) continue;
      const place = formatPlace(placeOf(item));
      earlier.set(place, [...(earlier.get(place) ?? []), item]);
    }
    return fresh;
  });
}
