import { NO_ROW } from '../graph/triple-table.js';
import { Heap } from '../rete/heap.js';
import type { Fact, Steps, Way } from './derivation-steps.js';

/** Sizes count a shared premise each time that it is used, so they can explode. They stop where sums are still exact. */
const LARGEST = 2 ** 50;
/** Any derivation is better than none. */
const UNRECORDED = 2 ** 30;
/**
 * The effort for making a proof shorter, in `Evidence.within`'s rounds: some for any proof, and more for a long one.
 * The forward engine works breadth first, so its proofs are nearly the shortest to begin with.
 */
const FORWARD_ROUNDS = 2;
const BACKWARD_ROUNDS = 16;
const STEPS_PER_ROUND = 16;
const MOST_ROUNDS = 64;

/**
 * Gives a fact, and all that it rests on, a `best` way. Following those never leads in a circle.
 * The proof is the smallest there is, unless finding that one would take more than a bounded effort.
 */
export function prove(steps: Steps, root: Fact): void {
  const size = proveSomehow(steps, root);
  const isForward = steps.evidence.reasoning.table.rowOf(...root.ids) !== NO_ROW;
  const rounds = Math.min(
    (isForward ? FORWARD_ROUNDS : BACKWARD_ROUNDS) + Math.floor(size / STEPS_PER_ROUND),
    MOST_ROUNDS,
  );
  if (!root.ground || root.ground === 'unrecorded') steps.evidence.within(rounds, () => shorten(steps, root));
}

/** Follows the order in which the engines came to things. Returns how many steps that took. */
export function proveSomehow(steps: Steps, root: Fact): number {
  const chosen = new Map<Fact, Way | undefined>();
  for (const stack = [root]; stack.length > 0;) {
    const fact = stack[stack.length - 1];
    if (fact.cost < Infinity) {
      stack.pop();
    } else if (!chosen.has(fact)) {
      const way = steps.founded(fact);
      chosen.set(fact, way);
      for (const premise of way?.premises ?? []) if (!chosen.has(premise)) stack.push(premise);
    } else {
      const way = chosen.get(fact);
      if (way?.premises.every(({ cost }) => cost < Infinity)) [fact.best, fact.cost] = [way, costOf(steps, fact, way)];
      else [fact.ground, fact.cost] = ['unrecorded', UNRECORDED];
    }
  }
  return chosen.size;
}

/** The triple that installs a nested rule is no step of its own. */
function ownCost(steps: Steps, { ids }: Fact): number {
  return steps.evidence.index.installs(ids[1]) ? 0 : 1;
}

function costOf(steps: Steps, fact: Fact, { premises }: Way): number {
  return Math.min(
    premises.reduce((sum, { cost }) => sum + cost, ownCost(steps, fact)),
    LARGEST,
  );
}

/** Looks at other derivations, nearest to the root first, for as long as one could still be part of a smaller proof. */
function shorten(steps: Steps, root: Fact): void {
  const uses = new Map<Fact, [Fact, Way][]>();
  const expanded = new Set<Fact>();
  /** `around` is the least that the rest of a proof through the fact costs. */
  const open = new Heap<{ fact: Fact; around: number; turn: number }>((a, b) => a.around - b.around || a.turn - b.turn);
  let turn = 0;

  const offer = (first: [Fact, Way]): void => {
    const offers = [first];
    for (const [fact, way] of offers) {
      const cost = costOf(steps, fact, way);
      if (cost >= fact.cost || cost === LARGEST) continue;
      Object.assign(fact, { best: way, cost, ground: undefined });
      for (const use of uses.get(fact) ?? []) offers.push(use);
      steps.evidence.budget.tick();
    }
  };

  open.push({ fact: root, around: 0, turn });
  for (let next = open.pop(); next && next.around + 1 < root.cost; next = open.pop()) {
    const { fact, around } = next;
    if (expanded.has(fact)) continue;
    expanded.add(fact);
    for (const way of steps.all(fact, root.cost - around - ownCost(steps, fact) - 1)) {
      const others = around + ownCost(steps, fact) + way.premises.length - 1;
      for (const premise of way.premises) {
        if (premise.ground === 'given' || premise.ground === 'removed') continue;
        if (!uses.get(premise)?.push([fact, way])) uses.set(premise, [[fact, way]]);
        open.push({ fact: premise, around: others, turn: ++turn });
      }
      offer([fact, way]);
    }
  }
}
