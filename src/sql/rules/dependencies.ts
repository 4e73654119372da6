import type * as RDF from '@rdfjs/types';
import { components } from '../../rules/components.js';
import { RDF_NS } from '../../terms/namespaces.js';
import { keyOf } from '../store/encoding.js';
import { type Atom, type FlatRule, refusal } from './flatten.js';

/** A head that could conclude a match of some pattern. */
export interface Supply {
  readonly rule: FlatRule;
  readonly head: Atom;
}

const ANY = '';
const keyAt = (node: RDF.Term): string => (node.termType === 'Variable' ? ANY : keyOf(node));

/** Which rules feed which patterns. It goes by whole patterns, so rules for different classes don't feed each other. */
export class Dependencies {
  /** By the keys of predicate and object. */
  private readonly heads = new Map<string, Map<string, Supply[]>>();

  constructor(
    private readonly rules: readonly FlatRule[],
    counts: (head: Atom) => boolean = () => true,
  ) {
    for (const rule of rules) {
      for (const head of rule.heads.filter(counts)) {
        const [, predicate, object] = head.map(keyAt);
        const byObject = this.heads.get(predicate) ?? this.heads.set(predicate, new Map()).get(predicate)!;
        (byObject.get(object) ?? byObject.set(object, []).get(object)!).push({ rule, head });
      }
    }
  }

  suppliersOf(pattern: Atom): Supply[] {
    const [subject, predicate, object] = pattern.map(keyAt);
    const fitting = <T>(map: Map<string, T>, key: string): T[] =>
      key === ANY ? [...map.values()] : [map.get(key), map.get(ANY)].filter((each) => each !== undefined);
    return fitting(this.heads, predicate)
      .flatMap((byObject) => fitting(byObject, object).flat())
      .filter(({ head }) => subject === ANY || [ANY, subject].includes(keyAt(head[0])));
  }

  /** The groups of rules that feed each other, each after all that feed it. */
  components(): FlatRule[][] {
    return components(this.rules, (rule) =>
      [...rule.patterns, ...rule.negations]
        .flatMap((pattern) => this.suppliersOf(pattern))
        .map((supply) => supply.rule),
    );
  }

  /** The rules of a component with a `noValue` that a rule of the component could satisfy. */
  defeasible(component: readonly FlatRule[]): FlatRule[] {
    const members = new Set(component);
    return component.filter((rule) =>
      rule.negations.some((pattern) => this.suppliersOf(pattern).some((supply) => members.has(supply.rule))),
    );
  }
}

export const NEGATION_CYCLE =
  'its noValue looks for triples that depend on its own conclusions, so it has to fire one match at a time';

export interface Strata {
  /** Each stratum's rules join in when all before them have come to rest. The first has every rule without negation. */
  readonly strata: readonly FlatRule[][];
  /** Rules whose turn rests on a guess that the run must check: that no generic rule undoes their `noValue`. */
  readonly unsure: ReadonlySet<FlatRule>;
}

export function stratify(rules: readonly FlatRule[]): Strata {
  const negates = (rule: FlatRule): boolean => rule.negations.length > 0;
  const strata = [rules.filter((rule) => !negates(rule))];
  const unsure = new Set<FlatRule>();
  const cyclic: FlatRule[] = [];
  const dependencies = new Dependencies(rules);
  const written = new Map(rules.map((rule, index) => [rule, index]));
  for (const component of rules.some(negates) ? dependencies.components() : []) {
    if (dependencies.defeasible(component).length === 0) {
      strata.push(component.filter(negates));
      continue;
    }
    // On paper RDFS feeds everything with everything. Where that ties a knot, the other rules' own order decides.
    const knot = new Dependencies(
      component.sort((a, b) => written.get(a)! - written.get(b)!),
      (head) => !isGeneric(head),
    );
    for (const part of knot.components()) {
      cyclic.push(...knot.defeasible(part));
      strata.push(part.filter(negates));
    }
    for (const rule of component.filter(negates)) unsure.add(rule);
  }
  if (cyclic.length > 0) throw refusal(cyclic.map((rule) => [rule.source, NEGATION_CYCLE]));
  return { strata: strata.filter((stratum) => stratum.length > 0), unsure };
}

function isGeneric([, predicate, object]: Atom): boolean {
  return predicate.termType === 'Variable' || (predicate.value === `${RDF_NS}type` && object.termType === 'Variable');
}
