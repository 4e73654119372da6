import type { Atom, Operand } from '../program/encoded-rule.js';
import type { CallStep, MatchStep, Plan, PlanStep } from '../program/plan.js';
import { ANY, isLiteralId, type TermId } from '../terms/ids.js';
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
 * are rules. A node holds nothing of a run, so the layers over a schema all use the schema's nodes.
 *
 * There is one class for all kinds, so that the join loop meets one shape.
 */
export class Node {
  readonly children: Node[] = [];
  /** For a switch, its children by the value id of their object. */
  branches: Map<TermId, Node> | undefined = undefined;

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

  /** At an end or a clock the rule, and at a call the first that needed it. */
  active: ActiveRule | undefined = undefined;
  plan: Plan | undefined = undefined;
  /** At an end, the first register of each pattern, in the order written. */
  premises: readonly number[] = NONE;
  /** At an end, the terms of all heads. */
  heads: readonly Operand[] = NONE;

  private parent: Node | undefined = undefined;
  private key: string | TermId | undefined = undefined;
  private position = 0;
  private shared: Map<string | TermId, Node> | undefined = undefined;

  constructor(readonly kind: number) {}

  /** Adds the nodes for a plan below this one, as far as no other rule has them, and returns the plan's end. */
  extend(active: ActiveRule, plan: Plan, trigger: Atom | undefined, keyOfBuiltin: (builtin: object) => number): Node {
    const triggerIndex = trigger ? active.atoms.indexOf(trigger) : -1;
    const last = plan.steps.reduce((node: Node, step: PlanStep) => {
      if (step.kind === 'call') return node.addCall(active, step, keyOfBuiltin(step.call.builtin));
      const edgesOnly = active.rule.closure === 'edges';
      if (step.atom === trigger)
        return step.checks === 0 && !edgesOnly ? node : node.addMatch(GATE, step, false, edgesOnly);
      const strict = active.atoms.indexOf(step.atom) < triggerIndex && overlap(step.atom, trigger!);
      if (step.subject >= 0 || step.predicate === ANY || step.object <= 0)
        return node.addMatch(JOIN, step, strict, edgesOnly);
      return node.addMatch(SWITCH, { ...step, object: ANY }, strict, edgesOnly).addBranch(step.object);
    }, this);

    const end = last.add(END);
    end.active = active;
    end.plan = plan;
    end.premises = active.atoms.map(
      (atom) => plan.steps.find((step) => step.kind === 'match' && step.atom === atom)!.base,
    );
    end.heads = plan.head.length === 1 ? plan.head[0] : plan.head.flat();
    return end;
  }

  /** The child with this key, or a new one. Without a key, it is shared with no one. */
  add(kind: number, key?: string | TermId): Node {
    const known = key === undefined ? undefined : this.shared?.get(key);
    if (known) return known;
    const child = new Node(kind);
    child.parent = this;
    child.key = key;
    child.position = this.children.push(child) - 1;
    if (key !== undefined) (this.shared ??= new Map()).set(key, child);
    return child;
  }

  /** Takes out this end, and the nodes above it that served nothing else. */
  prune(): void {
    const { parent } = this;
    if (!parent || this.children.length > 0) return;
    const last = parent.children.pop()!;
    if (last !== this) parent.children[(last.position = this.position)] = last;
    if (this.key !== undefined) parent.shared!.delete(this.key);
    parent.prune();
  }

  private addMatch(
    kind: number,
    { subject, predicate, object, checks, base }: MatchStep,
    strict: boolean,
    edgesOnly: boolean,
  ): Node {
    const child = this.add(kind, `${kind} ${subject} ${predicate} ${object} ${checks} ${strict} ${edgesOnly}`);
    child.subject = subject;
    child.predicate = predicate;
    child.object = object;
    child.checks = checks;
    child.base = base;
    child.strict = strict;
    child.edgesOnly = edgesOnly;
    return child;
  }

  private addBranch(object: TermId): Node {
    const child = this.add(FORK, object);
    child.object = object;
    this.branches = this.shared as Map<TermId, Node>;
    return child;
  }

  private addCall(active: ActiveRule, step: CallStep, builtin: number): Node {
    const child = this.add(CALL, `${CALL} ${builtin} ${step.inputs.join()} ${step.expected.join()}`);
    child.call ??= step;
    child.active ??= active;
    return child;
  }
}

const NONE: readonly number[] = [];

/** Whether one row could match both. Literals are taken to, since their ids do not tell. */
function overlap(a: Atom, b: Atom): boolean {
  return a.terms.every(
    (term, position) => term < 0 || b.terms[position] < 0 || term === b.terms[position] || isLiteralId(term),
  );
}
