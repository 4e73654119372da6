import type { ChainIndex } from '../graph/chain-index.js';
import type { Relation, TableIndexes } from '../graph/table-indexes.js';
import type { Atom, Operand } from '../program/encoded-rule.js';
import type { CallStep, MatchStep, Plan } from '../program/plan.js';
import { ANY, hashIds, isLiteralId, type TermId } from '../terms/ids.js';
import type { ActiveRule } from './active-rule.js';

/** Passes everything on: an alpha node, or a branch of a switch. */
export const FORK = 0;
/** Tests the trigger's row. */
export const GATE = 1;
export const JOIN = 2;
/** Joins that differ only in their constant object. One look at the subject's rows serves them all. */
export const SWITCH = 3;
export const CALL = 4;
export const END = 5;
/** Times what lies below it. */
export const CLOCK = 6;

/**
 * A step that some rules share. The nodes form trees, whose roots a new row reaches by its constants, and whose leaves
 * are rules. A node holds no matches, so the layers over a schema all use the schema's nodes.
 *
 * There is one class for all kinds, so that the join loop meets one shape.
 */
export class Node {
  children: Node[] = NO_CHILDREN;
  /** The children that rules can share. A switch has them by the value id of their object. */
  shared: Map<number, Node> | undefined = undefined;

  subject: Operand = ANY;
  predicate: Operand = ANY;
  object: Operand = ANY;
  checks = 0;
  base = 0;
  /** Whether the trigger's row is barred here. It is, in patterns before the trigger's, so no match is met twice. */
  strict = false;
  /** Whether only edges pass, and no paths. */
  edgesOnly = false;
  call: CallStep | undefined = undefined;
  /** The indexes that `relation` and `chains` belong to. */
  indexes: TableIndexes | undefined = undefined;
  /** For a join with a register at one end and the other open, the index by that end, once it is built. */
  chains: ChainIndex | undefined = undefined;
  private relation: Relation | undefined = undefined;

  /** At an end or a clock the rule, and at a call the first that needed it. */
  active: ActiveRule | undefined = undefined;
  /** At an end, the register of each variable. */
  variables: readonly Operand[] = NONE;
  /** At an end, the first register of each pattern, in the order written. */
  premises: readonly number[] = NONE;
  /** At an end, the terms of all heads. */
  heads: readonly Operand[] = NONE;

  private parent: Node | undefined = undefined;
  private key = UNSHARED;
  private position = 0;

  constructor(readonly kind: number) {}

  /** Adds the nodes for a plan below this one, as far as no other rule has them, and returns the plan's end. */
  extend(active: ActiveRule, { steps, head, variables }: Plan, trigger: Atom | undefined): Node {
    const { atoms } = active;
    const triggerIndex = trigger ? atoms.indexOf(trigger) : -1;
    const edgesOnly = active.rule.closure === 'edges';
    const premises = new Array<number>(atoms.length);
    const last = steps.reduce((node: Node, step) => {
      if (step.kind === 'call') return node.addCall(active, step);
      const index = atoms.indexOf(step.atom);
      premises[index] = step.base;
      if (index === triggerIndex)
        return step.checks === 0 && !edgesOnly ? node : node.addMatch(GATE, step, false, edgesOnly);
      const strict = index < triggerIndex && overlap(step.atom, trigger!);
      if (step.subject >= 0 || step.predicate === ANY || step.object <= 0)
        return node.addMatch(JOIN, step, strict, edgesOnly);
      return node.addMatch(SWITCH, step, strict, edgesOnly).addBranch(step.object);
    }, this);

    const end = last.add(END);
    end.active = active;
    end.variables = variables;
    end.premises = premises;
    end.heads = head.length === 1 ? head[0] : NONE.concat(...head);
    return end;
  }

  /** For a join with a constant predicate in a table of one layer: notes where its rows are, and returns them. */
  attach(indexes: TableIndexes): Relation {
    const { subject, object } = this;
    if (this.indexes !== indexes) this.relation = (this.indexes = indexes).lasting(this.predicate);
    const relation = this.relation!;
    if (subject < 0 && object === ANY) this.chains = relation.bySubject;
    else if (object < 0 && subject === ANY) this.chains = relation.byObject;
    return relation;
  }

  /** Undoes `attach`, here and above. */
  detach(): void {
    this.indexes = this.relation = this.chains = undefined;
    this.parent?.detach();
  }

  /** A new child. It is shared with no one if it has no key, or if another has that. */
  add(kind: number, key = UNSHARED): Node {
    const child = new Node(kind);
    child.parent = this;
    child.position = this.children.length;
    if (child.position === 0) this.children = [child];
    else this.children.push(child);
    if (key !== UNSHARED && !(this.shared ??= new Map()).has(key)) this.shared.set((child.key = key), child);
    return child;
  }

  /** Takes out this end, and the nodes above it that served nothing else. */
  prune(): void {
    const { parent } = this;
    if (!parent || this.children.length > 0) return;
    const last = parent.children.pop()!;
    if (last !== this) parent.children[(last.position = this.position)] = last;
    parent.shared?.delete(this.key);
    parent.prune();
  }

  private addMatch(kind: number, step: MatchStep, strict: boolean, edgesOnly: boolean): Node {
    const { subject, predicate, checks } = step;
    const object = kind === SWITCH ? ANY : step.object;
    // For the same terms, other flags give another key.
    const key =
      hashIds(subject, predicate, object) ^ ((checks << 5) | (kind << 2) | (strict ? 2 : 0) | (edgesOnly ? 1 : 0));
    const known = this.shared?.get(key);
    if (known?.kind === kind && known.subject === subject && known.predicate === predicate && known.object === object)
      return known;
    const child = this.add(kind, key);
    child.subject = subject;
    child.predicate = predicate;
    child.object = object;
    child.checks = checks;
    child.base = step.base;
    child.strict = strict;
    child.edgesOnly = edgesOnly;
    return child;
  }

  private addBranch(object: TermId): Node {
    const child = this.shared?.get(object) ?? this.add(FORK, object);
    child.object = object;
    return child;
  }

  private addCall(active: ActiveRule, step: CallStep): Node {
    const { call, inputs, expected } = step;
    const key = inputs.concat(expected).reduce((hash, operand) => hashIds(hash, operand, 0), call.builtin.name.length);
    const known = this.shared?.get(key);
    if (
      known?.call?.call.builtin === call.builtin &&
      same(known.call.inputs, inputs) &&
      same(known.call.expected, expected)
    )
      return known;
    const child = this.add(CALL, key);
    child.call = step;
    child.active = active;
    return child;
  }
}

const NONE: readonly number[] = [];
/** It is replaced, never added to: an empty array that is pushed to takes room for seventeen. */
const NO_CHILDREN: Node[] = [];
const UNSHARED = -1;

function same(a: readonly Operand[], b: readonly Operand[]): boolean {
  return a.length === b.length && a.every((operand, index) => operand === b[index]);
}

/** Whether one row could match both. Literals are taken to, since their ids do not tell. */
function overlap(a: Atom, b: Atom): boolean {
  return a.terms.every(
    (term, position) => term < 0 || b.terms[position] < 0 || term === b.terms[position] || isLiteralId(term),
  );
}
