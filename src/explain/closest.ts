import {
  atom,
  type Atom,
  type EncodedRule,
  isAtom,
  isCall,
  isVariable,
  type Operand,
  type Pattern,
  type Step,
} from '../program/encoded-rule.js';
import type { Evidence, Reading } from '../reasoner/derivation-evidence.js';
import { Match } from '../reasoner/derivation-match.js';
import { type Head, unify } from '../reasoner/derivation-rules.js';
import { ANY, type TermId } from '../terms/ids.js';

/** A head, with the bodies of the rules around its rule in front of that rule's own. */
export interface Unnested extends Head {
  /** The rule that each step is from. */
  readonly owners: readonly EncodedRule[];
  /** Outermost first. */
  readonly nesting: readonly EncodedRule[];
}

/** A step that failed. */
export interface Failure {
  /** The call's inputs, or the pattern with all that the whole match binds. */
  readonly terms: readonly TermId[];
  /** The pattern as it was looked for, which may be more open. */
  readonly sought: readonly TermId[];
  /** For a call that passes, but not with the outputs that are wanted: its arguments. */
  readonly gave?: readonly TermId[];
  readonly readings: readonly Reading[];
}

/** A match of part of a body. By step. */
export interface PartialMatch {
  readonly values: readonly TermId[];
  readonly terms: readonly (readonly TermId[] | undefined)[];
  readonly failures: readonly (Failure | undefined)[];
}

/** How many partial matches are looked at from each starting clause, and how many of the best are kept. */
const MOST_VISITS = 2000;
const MOST_KEPT = 24;
/** The effort for one rule, backward goals included, in `Evidence.within`'s rounds. */
const ROUNDS = 24;

export function unnest(evidence: Evidence, head: Head): Unnested {
  const { rule } = head;
  const template = evidence.index.templateOf(rule);
  if (!template) return { ...head, owners: rule.body.map(() => rule), nesting: [rule] };

  const outer = unnest(evidence, evidence.index.headsFor(template.predicate)[0]);
  const [first, , rest] = outer.atom.terms;
  const pack = outer.rule.body.filter(isCall).find(({ role, args }) => role === 'build' && args[0] === rest);
  const captured = [first, ...(pack ? pack.args.slice(1) : [rest])].slice(0, template.arity);
  const shift = outer.rule.variables.length;
  const move = (operand: Operand): Operand =>
    isVariable(operand) ? (captured[~operand] ?? ~(~operand + shift)) : operand;
  const moved = (step: Step): Step =>
    isAtom(step)
      ? atom(move(step.terms[0]), move(step.terms[1]), move(step.terms[2]), step.clause)
      : { ...step, args: step.args.map(move) };
  const inBody = (_: unknown, at: number): boolean => {
    const step = outer.rule.body[at];
    return isAtom(step) || step.role !== 'build';
  };
  const body = [...outer.rule.body.filter(inBody), ...rule.body.map(moved)];
  return {
    rule: { ...rule, variables: [...outer.rule.variables, ...rule.variables], body },
    atom: moved(head.atom) as Atom,
    owners: [...outer.owners.filter(inBody), ...rule.body.map(() => rule)],
    nesting: [...outer.nesting, rule],
  };
}

/**
 * The partial matches of a body that satisfy the most clauses, or undefined if the head cannot be the goal.
 *
 * A match grows from the goal's terms along shared variables, and goes on past a clause that fails. It never guesses a
 * value for what such a clause would have bound: that would blame a triple that nobody expects.
 */
export function closestMatches(evidence: Evidence, head: Unnested, goal: Pattern): PartialMatch[] | undefined {
  const given = unify(head, goal, evidence.dictionary);
  return given && new Search(evidence, new Match(evidence, head.rule, given, 0, head.owners)).run();
}

class Search {
  private readonly body: readonly Step[];
  private readonly failures: (Failure | undefined)[];
  private readonly best = new Map<string, PartialMatch>();
  private readonly inOrder: boolean;
  private score = -Infinity;
  private visits = 0;

  constructor(
    private readonly evidence: Evidence,
    private readonly match: Match,
  ) {
    this.body = match.rule.body;
    this.failures = this.body.map(() => undefined);
    this.inOrder = match.rule.direction === 'backward' && evidence.reasoning.solver.clauses.anyUsesGoal;
  }

  /** Which clause fails depends on which is tried first, so each that the goal reaches gets its turn. */
  run(): PartialMatch[] {
    const first = this.nextStep();
    const others = this.body.flatMap((step, at) =>
      at !== first && !this.inOrder && isAtom(step) && this.isReached(step) ? [at] : [],
    );
    // One match is found whatever it costs, and better ones for as long as the effort lasts.
    this.visits = MOST_VISITS;
    this.visit(first);
    this.evidence.within(ROUNDS, () => {
      for (const start of [first, ...others]) {
        this.visits = 0;
        this.visit(start);
      }
    });
    return [...this.best.values()];
  }

  private visit(at: number): void {
    if (at < 0) return this.keep();
    const { match } = this;
    let matched = false;
    const [values, taken] = [[...match.values], [...match.terms]];
    for (const attempts = this.attempts(at); !attempts.next().done;) {
      this.visit(this.nextStep());
      matched = true;
      if (++this.visits >= MOST_VISITS) break;
    }
    Object.assign(match.values, values);
    Object.assign(match.terms, taken);
    if (matched) return;
    const step = this.body[at];
    const readings: Reading[] = [];
    const terms = isAtom(step) ? match.pattern(step) : match.inputs(at);
    const gave = isAtom(step) ? undefined : match.evaluate(at, readings);
    this.failures[at] = { terms, sought: terms, gave, readings };
    this.visit(this.nextStep());
    this.failures[at] = undefined;
  }

  /** Taking a functor apart belongs to the pattern that has it. */
  private *attempts(at: number): Generator<void> {
    const following = this.body[at + 1];
    const unpacks = following !== undefined && isCall(following) && following.role === 'unpack';
    for (const attempts = this.match.attempts(at); !attempts.next().done;) {
      if (isAtom(this.body[at]) && this.match.terms[at]!.some((term) => standIn(this.evidence, term) !== term))
        continue;
      if (unpacks) yield* this.attempts(at + 1);
      else yield;
    }
  }

  private nextStep(): number {
    const { body, match, failures } = this;
    const hasFailed = failures.some(Boolean);
    const open = body.flatMap((_, at) => (match.terms[at] || failures[at] ? [] : [at]));
    if (this.inOrder) return hasFailed ? -1 : (open[0] ?? -1);
    return (
      open.find((at) => isCall(body[at]) && match.isReady(at)) ??
      open.find((at) => isAtom(body[at]) && this.isReached(body[at])) ??
      (hasFailed ? -1 : (open[0] ?? -1))
    );
  }

  private isReached({ terms }: Atom): boolean {
    const bound = terms.map((term) => this.match.valueOf(term) !== ANY);
    return !bound.includes(false) || [0, 2].some((position) => isVariable(terms[position]) && bound[position]);
  }

  private keep(): void {
    const { match, body, best } = this;
    const count = (test: (step: Step, at: number) => unknown): number => body.filter(test).length;
    const patterns = count((step, at) => isAtom(step) && match.terms[at]);
    // Which calls can run depends on which pattern is missing, so they tell matches apart only if none is.
    const calls = patterns === count(isAtom) ? count((step, at) => isCall(step) && match.terms[at]) : 0;
    const score = (patterns + calls) * (body.length + 1) - count((_, at) => this.failures[at]);
    if (score > this.score) best.clear();
    this.score = Math.max(this.score, score);
    const key = match.terms.filter((_, at) => isAtom(body[at])).join(';');
    if (score < this.score || best.size === MOST_KEPT || best.has(key)) return;
    const failures = body.map((step, at) => {
      const failure = this.failures[at];
      return failure && isAtom(step) ? { ...failure, terms: match.pattern(step) } : failure;
    });
    best.set(key, { values: [...match.values], terms: [...match.terms], failures });
  }
}

/** The name under which the rules know all about a term: under equality, that may be another's. */
export function standIn({ reasoning }: Evidence, term: TermId): TermId {
  const { equals, program } = reasoning;
  if (!equals?.links.has(term) || program.book.placed.tellsEqualsApart || equals.isNamedByRule(term)) return term;
  return equals.representative(term);
}
