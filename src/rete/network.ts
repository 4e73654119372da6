import { type Atom, constantOf } from '../program/encoded-rule.js';
import type { Estimator } from '../program/planner.js';
import type { Dictionary } from '../terms/dictionary.js';
import { IdMap } from '../terms/id-map.js';
import { ANY, IRI, isRespelled, kindOf, type TermId } from '../terms/ids.js';
import type { ActiveRule } from './active-rule.js';
import { CLOCK, FORK, Node } from './node.js';

/** One pattern of one rule. */
interface Trigger {
  readonly active: ActiveRule;
  readonly atom: Atom;
  readonly alpha: Alpha;
  end?: Node;
}

/** The patterns that have certain constants. Below a predicate come subjects, and below either come objects. */
export class Alpha {
  readonly root = new Node(FORK);
  bySubject: IdMap<Alpha> | undefined = undefined;
  byObject: IdMap<Alpha> | undefined = undefined;
  /** Joins are planned when the first row arrives: there are counts to go by then, and most patterns never get a row. */
  unplanned: Set<Trigger> | undefined = undefined;
}

/** The installed rules: the alpha network that finds a row's patterns by hashing its terms, and the joins behind them. */
export class Network {
  readonly byPredicate = new IdMap<Alpha>();
  anyPredicate: Alpha | undefined = undefined;

  private readonly triggers = new Map<ActiveRule, Trigger[]>();

  /** @param timed Whether each rule gets nodes of its own, under a clock. */
  constructor(
    private readonly dictionary: Dictionary,
    private readonly timed: boolean,
  ) {}

  add(active: ActiveRule): void {
    const triggers = active.atoms.map((atom) => {
      const trigger: Trigger = { active, atom, alpha: this.alphaFor(atom) };
      (trigger.alpha.unplanned ??= new Set()).add(trigger);
      return trigger;
    });
    this.triggers.set(active, triggers);
  }

  remove(active: ActiveRule): void {
    for (const trigger of this.triggers.get(active)!) {
      trigger.alpha.unplanned?.delete(trigger);
      trigger.end?.prune();
    }
    this.triggers.delete(active);
  }

  /** Whether a row is sure to match no pattern, and to install no rule. */
  ignores(predicate: TermId, object: TermId): boolean {
    if (kindOf(predicate) !== IRI || this.anyPredicate !== undefined) return false;
    const alpha = this.byPredicate.get(predicate);
    if (alpha === undefined) return true;
    const isBare = alpha.unplanned === undefined && alpha.root.children.length === 0 && alpha.bySubject === undefined;
    return isBare && !isRespelled(object) && alpha.byObject?.get(object) === undefined;
  }

  plan(alpha: Alpha, estimate: Estimator): void {
    for (const trigger of alpha.unplanned!) trigger.end = this.grow(alpha.root, trigger.active, estimate, trigger.atom);
    alpha.unplanned = undefined;
  }

  /** Has the joins that leave a choice planned again, by the counts of the time. */
  replan(): void {
    for (const [{ atoms }, triggers] of this.triggers) {
      for (const trigger of atoms.length > 2 ? triggers : []) {
        trigger.end?.prune();
        trigger.end = undefined;
        (trigger.alpha.unplanned ??= new Set()).add(trigger);
      }
    }
  }

  /** Lets go of the table's indexes, once it has replaced them. */
  detach(): void {
    for (const triggers of this.triggers.values()) for (const { end } of triggers) end?.detach();
  }

  /** A tree of its own that finds all of a rule's matches. */
  wholeJoin(active: ActiveRule, estimate: Estimator): Node {
    const root = new Node(FORK);
    this.grow(root, active, estimate);
    return root;
  }

  private grow(root: Node, active: ActiveRule, estimate: Estimator, trigger?: Atom): Node {
    const start = this.timed ? Object.assign(root.add(CLOCK), { active }) : root;
    return start.extend(active, active.plan(this.dictionary, estimate, trigger), trigger);
  }

  private alphaFor({ terms }: Atom): Alpha {
    const subject = constantOf(terms[0], this.dictionary);
    const predicate = constantOf(terms[1], this.dictionary);
    const object = constantOf(terms[2], this.dictionary);
    let alpha = predicate === ANY ? (this.anyPredicate ??= new Alpha()) : below(this.byPredicate, predicate);
    if (subject !== ANY) alpha = below((alpha.bySubject ??= new IdMap()), subject);
    return object === ANY ? alpha : below((alpha.byObject ??= new IdMap()), object);
  }
}

function below(index: IdMap<Alpha>, key: TermId): Alpha {
  return index.get(key) ?? index.add(key, new Alpha());
}
