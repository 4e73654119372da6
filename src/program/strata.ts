import type { Dictionary } from '../terms/dictionary.js';
import type { TermId } from '../terms/ids.js';
import { type EncodedRule, isDestructive, type Pattern, type Template } from './encoded-rule.js';
import { RuleGraph, type Vertex } from './rule-graph.js';

/** Rules that can feed each other. A stratum runs after every stratum of a lower level. */
export interface Stratum {
  readonly level: number;
  readonly vertices: readonly Vertex[];
  /**
   * The ids of the rules that have to take turns, in the order written: those that read what the stratum itself
   * concludes, or take triples out. Empty unless there is a cycle through negation.
   */
  readonly guarded: readonly number[];
}

export function isGuarded(rule: EncodedRule): boolean {
  return rule.reads.length > 0 || isDestructive(rule);
}

/** Each rule's stratum, by id. Empty where no rule reads the graph or removes from it, as order is then of no account. */
export function stratify(
  rules: readonly EncodedRule[],
  templates: readonly Template[],
  dictionary: Dictionary,
): Map<number, Stratum> {
  const strata = new Map<number, Stratum>();
  if (!rules.some(isGuarded) && !templates.some((template) => template.rules.some(isGuarded))) return strata;
  const components = new Map<number, Vertex[]>();
  for (const vertex of new RuleGraph(rules, templates, dictionary).rules) {
    if (!components.get(vertex.component)?.push(vertex)) components.set(vertex.component, [vertex]);
  }
  for (const [level, vertices] of [...components].sort(([a], [b]) => a - b)) {
    const cyclic = vertices.some(
      ({ rule, reads }) => isDestructive(rule!) || reads.some((read) => read.component === level),
    );
    const guarded = cyclic ? vertices.filter(({ rule }) => isGuarded(rule!)).map(({ rule }) => rule!.id) : [];
    const stratum: Stratum = { level, vertices, guarded: [...new Set(guarded)].sort((a, b) => a - b) };
    // The clauses of a backward rule with several heads share an id, and it stands for the cyclic or else the last of them.
    for (const { rule } of vertices) if (!strata.get(rule!.id)?.guarded.length) strata.set(rule!.id, stratum);
  }
  return strata;
}

/** The predicates, or `ANY`, that a cycle through negation or a rule before it looks for. */
export function predicatesUnderCycles(strata: ReadonlyMap<number, Stratum>): Set<TermId> {
  const all = [...new Set(strata.values())];
  const last = all.reduce(
    (level, stratum) => (stratum.guarded.length > 0 ? Math.max(level, stratum.level) : level),
    -1,
  );
  const vertices = all.filter(({ level }) => level <= last).flatMap((stratum) => stratum.vertices);
  return new Set(vertices.flatMap(({ joins, reads }) => [...joins, ...reads]).map(({ pattern }) => pattern![1]));
}

/**
 * The order in which the guarded rules on a cycle take turns.
 *
 * Many a cycle is only apparent: it runs through a rule that cannot fire on this data, or through a generic head. So a
 * rule goes after those that feed it by live rules and specific heads, unless it feeds them too. Otherwise the order
 * is as written.
 */
export class Turns {
  order: readonly number[] = [];
  /** For each guarded rule, those that it feeds. */
  private readonly feeds = new Map<number, Set<number>>();

  /** @param holds Whether any triple matches a pattern now. */
  constructor(
    private readonly stratum: Stratum,
    holds: (pattern: Pattern) => boolean,
  ) {
    for (const id of stratum.guarded) this.feeds.set(id, new Set());
    if (stratum.guarded.length > 1) {
      const live = liveRules(stratum, holds);
      for (const vertex of live) if (this.feeds.has(vertex.rule!.id)) this.explore(vertex, live);
    }
    this.sort();
  }

  /** Whether it would be news that one rule feeds another, and make no cycle. */
  canLearn(feeder: number, fed: number): boolean {
    return feeder !== fed && !this.feeds.get(feeder)!.has(fed) && !this.feeds.get(fed)!.has(feeder);
  }

  /** Takes in that one rule was seen to feed another. */
  learn(feeder: number, fed: number): void {
    const reached = [fed, ...this.feeds.get(fed)!];
    for (const [id, feeds] of this.feeds) {
      if (id === feeder || feeds.has(feeder)) for (const other of reached) feeds.add(other);
    }
    this.sort();
  }

  private explore(start: Vertex, live: ReadonlySet<Vertex>): void {
    const feeds = this.feeds.get(start.rule!.id)!;
    const seen = new Set(start.next);
    for (const vertex of seen) {
      if (vertex.generic || vertex.component !== this.stratum.level || (vertex.rule && !live.has(vertex))) continue;
      if (vertex.rule && this.feeds.has(vertex.rule.id)) feeds.add(vertex.rule.id);
      for (const next of vertex.next) seen.add(next);
    }
  }

  private sort(): void {
    const after = (id: number): number[] => [...this.feeds.get(id)!].filter((fed) => !this.feeds.get(fed)!.has(id));
    const waiting = new Map(this.stratum.guarded.map((id) => [id, 0]));
    for (const id of this.stratum.guarded) for (const fed of after(id)) waiting.set(fed, waiting.get(fed)! + 1);
    const order: number[] = [];
    while (waiting.size > 0) {
      for (const [id, count] of waiting) {
        if (count > 0) continue;
        waiting.delete(id);
        order.push(id);
        for (const fed of after(id)) waiting.set(fed, waiting.get(fed)! - 1);
        break;
      }
    }
    this.order = order;
  }
}

/** The stratum's rules for which each pattern has a match now or may get one from another such rule. */
function liveRules({ vertices, level }: Stratum, holds: (pattern: Pattern) => boolean): Set<Vertex> {
  const met = new Set(vertices.flatMap(({ joins }) => joins).filter(({ pattern }) => holds(pattern!)));
  const canFire = (rule: Vertex): boolean => rule.component === level && rule.joins.every((join) => met.has(join));
  const live = new Set(vertices.filter(canFire));
  for (const rule of live) {
    for (const body of rule.next.flatMap((head) => head.next)) {
      if (met.has(body)) continue;
      met.add(body);
      for (const fed of body.next.filter(canFire)) live.add(fed);
    }
  }
  return live;
}
