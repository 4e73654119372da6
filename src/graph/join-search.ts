import type * as RDF from '@rdfjs/types';
import { ANY, type TermId } from '../terms/ids.js';
import type { Graph } from './graph.js';
import { JoinLevel, type JoinState } from './join-level.js';
import { JoinPlan, type Slots } from './join-plan.js';
import { FindSource, sourceFor } from './join-source.js';

/** So many matches are tried between two pauses. */
const STEPS = 2048;
const NO_LEVEL = -1;

export type Progress = 'solution' | 'paused' | 'done';

/**
 * A depth-first search for the solutions of some patterns, on ids and on a stack of its own.
 *
 * From a dead end it jumps back to the latest level that had a part in it (conflict-directed backjumping), so patterns
 * that have nothing to do with a failure are not tried again in every combination.
 */
export class JoinSearch {
  private readonly variables = new Map<string, number>();
  private readonly patterns: Slots[] = [];
  /** For each pattern, a bit for each position that is a variable's first mention. */
  private readonly firstMentions: number[] = [];
  private readonly state: JoinState;
  private readonly plan: JoinPlan | undefined;
  private readonly levels: JoinLevel[] = [];
  /** The level that binds each slot. */
  private readonly binders: Int32Array;
  /** How many levels are open. */
  private depth = 0;
  /** So many of them have led to a solution, and can't be jumped over. */
  private fruitful = 0;
  private started = false;
  private steps = STEPS;
  private readonly graphVersion: number;
  private readonly sourceVersion: number;

  constructor(
    private readonly graph: Graph,
    patterns: readonly RDF.BaseQuad[],
  ) {
    const source = sourceFor(graph, patterns);
    const initial: TermId[] = [];
    for (const { subject, predicate, object } of patterns) {
      let first = 0;
      const [s, p, o] = [subject, predicate, object].map((term, position) => {
        if (term.termType !== 'Variable') return initial.push(source.patternId(term)) - 1;
        if (!this.variables.has(term.value)) {
          this.variables.set(term.value, initial.push(ANY) - 1);
          first |= 1 << position;
        }
        return this.variables.get(term.value)!;
      });
      this.patterns.push([s, p, o]);
      this.firstMentions.push(first);
    }
    const values = Int32Array.from(initial);
    this.state = { source, dictionary: source.dictionary, values, spellings: new Int32Array(values.length) };
    this.binders = new Int32Array(values.length).fill(NO_LEVEL);
    const knowsEveryConstant = initial.filter((id) => id === ANY).length === this.variables.size;
    this.plan = knowsEveryConstant ? new JoinPlan(this.patterns, values, source) : undefined;
    this.graphVersion = graph.version;
    this.sourceVersion = source.version;
  }

  slotOf(variable: string): number | undefined {
    return this.variables.get(variable);
  }

  /** A variable's term in the current solution. */
  term(slot: number): RDF.Term {
    return this.state.dictionary.term(this.state.spellings[slot]);
  }

  /** Searches on, but only for a moment, so that a caller can keep a deadline or let other work run. */
  advance(): Progress {
    if (!this.started) {
      this.started = true;
      if (this.patterns.length === 0) return 'solution';
      if (this.plan) this.descend();
    }
    const changed = this.graph.version !== this.graphVersion;
    if (changed || this.state.source.version !== this.sourceVersion) this.leaveIds();
    while (this.depth > 0) {
      if (--this.steps < 0) {
        this.steps = STEPS;
        return 'paused';
      }
      if (!this.levels[this.depth - 1].next()) {
        this.retreat();
      } else if (this.depth < this.patterns.length) {
        this.descend();
      } else {
        this.fruitful = this.depth;
        if (!changed || this.stillHolds()) return 'solution';
      }
    }
    return 'done';
  }

  private descend(): void {
    const pattern = this.plan!.take(this.state.source);
    const slots = this.patterns[pattern];
    const level = (this.levels[this.depth] ??= new JoinLevel(this.state));
    level.open(pattern, slots, this.firstMentions[pattern]);
    for (let position = 0; position < 3; position++) {
      if (level.binds & (1 << position)) this.binders[slots[position]] = this.depth;
    }
    this.depth++;
  }

  /** Leaves the deepest level, which has no more matches. */
  private retreat(): void {
    let target = this.depth - 2;
    if (this.depth > this.fruitful) {
      const { culprits, slots, binds } = this.levels[this.depth - 1];
      for (let position = 0; position < 3; position++) {
        if (!(binds & (1 << position))) culprits.push(this.binders[slots[position]]);
      }
      target = NO_LEVEL;
      for (const culprit of culprits) if (culprit > target) target = culprit;
      for (const culprit of culprits) {
        if (culprit === target || culprit === NO_LEVEL) continue;
        const inherited = this.levels[target].culprits;
        if (!inherited.includes(culprit)) inherited.push(culprit);
      }
    }
    while (this.depth > target + 1) {
      const level = this.levels[--this.depth];
      level.close();
      this.plan!.putBack(level.pattern);
    }
    if (this.fruitful > this.depth) this.fruitful = this.depth;
  }

  /** A change spoils cursors over ids, and perhaps the ids themselves, so the rest of the search goes through `find`. */
  private leaveIds(): void {
    const { state } = this;
    if (state.source instanceof FindSource) return;
    const old = state.dictionary;
    state.source = new FindSource(this.graph);
    const dictionary = (state.dictionary = state.source.dictionary);
    const moved = (id: TermId): TermId => (id === ANY ? ANY : dictionary.intern(old.term(id)));
    state.spellings.set(state.spellings.map(moved));
    state.values.set(state.values.map((id) => dictionary.valueId(moved(id))));
    for (const level of this.levels.slice(0, this.depth)) level.reopen(old);
  }

  /** Whether the triples that the upper levels matched before a change are still there. */
  private stillHolds(): boolean {
    const { values, dictionary } = this.state;
    const term = (slot: number): RDF.Term => dictionary.term(values[slot]);
    return this.patterns.every(([s, p, o]) => this.graph.contains(term(s), term(p), term(o)));
  }
}
