import type { ProofStep, Prover } from '../reasoner/derivation-proof.js';
import { type Fact, type Way, wayKey } from '../reasoner/derivation-steps.js';

/** A fact in one graph of a stack. */
interface Goal {
  readonly prover: Prover;
  readonly fact: Fact;
}

/** One step to a goal. Without `step`, the goal is that of its one premise, in the graph below. */
interface Option {
  readonly step?: Omit<ProofStep, 'premises'>;
  readonly premises: readonly Goal[];
}

/** A proof, and where it stands among the proofs of its goal. */
interface Tree {
  readonly goal: Goal;
  readonly option: number;
  readonly children: readonly Tree[];
  /** The first proof of each premise, to start over from. */
  readonly firsts: readonly Tree[];
  readonly shown: ProofStep;
}

/** A recursive computation that keeps its stack on the heap: it yields the calls that it would make. */
type Task = Generator<Task, Tree | undefined, Tree | undefined>;

function run(task: Task): Tree | undefined {
  let result: Tree | undefined;
  for (const stack = [task]; stack.length > 0;) {
    const next = stack[stack.length - 1].next(result);
    result = next.done ? next.value : undefined;
    if (next.done) stack.pop();
    else stack.push(next.value);
  }
  return result;
}

/** Counts through a fact's proofs like an odometer. Each shares with the last all the parts that have not changed. */
export class Enumeration {
  private readonly options = new Map<Fact, { known: Option[]; rest: Iterator<Option> }>();
  /** The facts between the root and the one at hand. */
  private readonly path = new Set<Fact>();
  /** The facts that have no proof without one on the path, in the order found. It keeps dead ends from multiplying. */
  private readonly dead = new Set<Fact>();
  private readonly deaths: Fact[] = [];
  private readonly bests = new Map<Fact, Tree>();
  private readonly provers = new Set<Prover>();

  *proofs(prover: Prover, fact: Fact): Generator<ProofStep> {
    prover.best(fact);
    for (let tree = run(this.from({ prover, fact }, 0, true)); tree; tree = run(this.after(tree))) {
      yield tree.shown;
      // The time limit is for each proof, not for the caller's time in between.
      for (const { evidence } of this.provers) evidence.budget = evidence.newBudget();
    }
  }

  /** @param isBest Whether the path consists of best steps, so that the goal's best proof cannot run into it. */
  private *from(goal: Goal, start: number, isBest: boolean): Task {
    const { fact } = goal;
    if (isBest && this.bests.has(fact)) return this.bests.get(fact);
    const { path, dead, deaths } = this;
    const earlier = deaths.length;
    let tree: Tree | undefined;
    path.add(fact);
    for (let at = start, option; !tree && (option = this.option(goal, at)); at++) {
      if (option.premises.some((premise) => path.has(premise.fact) || dead.has(premise.fact))) continue;
      const children: Tree[] = [];
      for (const premise of option.premises) {
        const child = yield this.from(premise, 0, isBest);
        if (!child) break;
        children.push(child);
      }
      if (children.length === option.premises.length) tree = this.tree(goal, at, children, children);
    }
    path.delete(fact);
    // What failed for want of this fact may succeed, now that it is off the path and has a proof.
    if (tree || start > 0) for (const revived of deaths.splice(earlier)) dead.delete(revived);
    else if (dead.size < dead.add(fact).size) deaths.push(fact);
    if (isBest && tree) this.bests.set(fact, tree);
    return tree;
  }

  private *after({ goal, option, children, firsts }: Tree): Task {
    let tree: Tree | undefined;
    this.path.add(goal.fact);
    for (let at = children.length - 1; at >= 0 && !tree; at--) {
      const next = yield this.after(children[at]);
      if (next) tree = this.tree(goal, option, [...children.slice(0, at), next, ...firsts.slice(at + 1)], firsts);
    }
    this.path.delete(goal.fact);
    return tree ?? (yield this.from(goal, option + 1, false));
  }

  private tree(goal: Goal, option: number, children: readonly Tree[], firsts: readonly Tree[]): Tree {
    const { step } = this.option(goal, option)!;
    const premises = children.map(({ shown }) => shown);
    return { goal, option, children, firsts, shown: step ? { ...step, premises } : premises[0] };
  }

  private option(goal: Goal, at: number): Option | undefined {
    const { prover, fact } = goal;
    prover.evidence.budget.tick();
    if (!this.options.has(fact)) this.options.set(fact, { known: [], rest: this.optionsOf(goal) });
    const { known, rest } = this.options.get(fact)!;
    if (at === known.length) known.push(rest.next().value as Option);
    return known[at];
  }

  private *optionsOf({ prover, fact }: Goal): Generator<Option> {
    this.provers.add(prover);
    prover.settle(fact);
    const asOption = (way: Way): Option => {
      const { step, facts } = prover.describe(fact, way);
      return { step, premises: facts.map((premise) => ({ prover, fact: premise })) };
    };
    if (fact.best) {
      yield asOption(fact.best);
      const best = this.keyOf(prover, fact.best);
      for (const way of prover.ways(fact)) if (this.keyOf(prover, way) !== best) yield asOption(way);
      return;
    }
    const triple = prover.evidence.dictionary.triple(...fact.ids);
    const below = fact.ground === 'given' ? prover.under(triple) : undefined;
    const inner = below?.find(triple);

    yield inner ? { premises: [{ prover: below!, fact: inner }] } : { step: prover.grounded(fact), premises: [] };
  }

  /** Tells steps apart, by the matches that made their rules too. */
  private keyOf(prover: Prover, way: Way): string {
    const maker = way.rule && prover.evidence.index.templateOf(way.rule) && way.premises[0].best;
    return wayKey(way) + (maker ? `/${this.keyOf(prover, maker)}` : '');
  }
}
