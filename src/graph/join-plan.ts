import { ANY, type TermId } from '../terms/ids.js';
import type { IdSource } from './cursor.js';

/** A pattern's subject, predicate and object, as indexes into the join's values. A constant has a slot too. */
export type Slots = readonly [number, number, number];

/**
 * What a pattern costs on top of its estimate, by which of subject (4), predicate (2) and object (1) are known.
 * Estimates leave out what backward rules would conclude, so the more specific goal is preferred.
 */
const SHAPE_COST = [4096, 32, 1024, 4, 8, 2, 1, 0];
/** Multiplies that for a pattern that is to start a join, and of which nothing is known. */
const UNKNOWN_FACTOR = 64;
/** So many patterns are weighed at each step, which keeps a step cheap in a join of thousands. */
const CANDIDATES = 12;

/**
 * Chooses a join's next pattern afresh for every partial solution: the one with the fewest matches among those that
 * share a variable with it. Only when there is none does it start a cross product. Choices are undone in reverse.
 */
export class JoinPlan {
  /** For each variable, the patterns that have it. */
  private readonly users: number[][];
  private readonly taken: Uint8Array;
  /** Patterns with a bound variable, the latest last. Some are taken already. */
  private readonly frontier: number[] = [];
  /** All patterns, the best to start with first. Those before `nextStart` are taken. */
  private readonly starts: number[];
  private nextStart = 0;
  /** For each choice, the frontier's length and `nextStart` before it. */
  private readonly trail: number[] = [];

  /** @param values The value id in each slot, `ANY` while unbound. The join keeps it up to date. */
  constructor(
    private readonly patterns: readonly Slots[],
    private readonly values: Int32Array,
    source: IdSource,
  ) {
    this.users = Array.from(values, () => []);
    this.taken = new Uint8Array(patterns.length);
    const costs = patterns.map((slots, pattern) => {
      for (const slot of new Set(slots)) if (values[slot] === ANY) this.users[slot].push(pattern);
      const [subject, predicate, object] = slots.map((slot) => values[slot]);
      const shape = shapeCost(subject, predicate, object);
      const estimate = shape === 0 || patterns.length === 1 ? 0 : source.estimate(subject, predicate, object);
      return estimate === 0 ? shape * UNKNOWN_FACTOR : shape + estimate;
    });
    this.starts = [...costs.keys()].sort((a, b) => costs[a] - costs[b]);
  }

  /** Takes the best of the remaining patterns, of which there must be one. */
  take(source: IdSource): number {
    const { frontier, taken, starts, values } = this;
    this.trail.push(frontier.length, this.nextStart);
    let pattern = this.cheapestConnected(source);
    if (pattern < 0) {
      while (taken[starts[this.nextStart]]) this.nextStart++;
      pattern = starts[this.nextStart];
    }
    taken[pattern] = 1;
    for (const slot of this.patterns[pattern]) {
      if (values[slot] !== ANY) continue;
      for (const user of this.users[slot]) if (!taken[user]) frontier.push(user);
    }
    return pattern;
  }

  /** Undoes the latest `take`, which gave this pattern. */
  putBack(pattern: number): void {
    this.taken[pattern] = 0;
    this.nextStart = this.trail.pop()!;
    for (const length = this.trail.pop()!; this.frontier.length > length;) this.frontier.pop();
  }

  private cheapestConnected(source: IdSource): number {
    const { frontier, taken, values, patterns } = this;
    const isLast = this.trail.length === patterns.length * 2;
    let best = -1;
    let lowest = Infinity;
    for (let at = frontier.length - 1, stop = 0; at >= stop; at--) {
      const pattern = frontier[at];
      if (taken[pattern]) continue;
      if (best < 0) stop = Math.max(0, at - CANDIDATES);
      const slots = patterns[pattern];
      const subject = values[slots[0]];
      const predicate = values[slots[1]];
      const object = values[slots[2]];
      const shape = shapeCost(subject, predicate, object);
      if (shape === 0 || isLast) return pattern;
      const cost = shape < lowest ? shape + source.estimate(subject, predicate, object) : Infinity;
      if (best < 0 || cost < lowest) {
        best = pattern;
        lowest = cost;
      }
    }
    return best;
  }
}

function shapeCost(subject: TermId, predicate: TermId, object: TermId): number {
  return SHAPE_COST[(subject === ANY ? 0 : 4) | (predicate === ANY ? 0 : 2) | (object === ANY ? 0 : 1)];
}
