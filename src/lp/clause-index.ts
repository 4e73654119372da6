import {
  type Atom,
  boundBy,
  constantOf,
  type EncodedRule,
  isAtom,
  isCall,
  isVariable,
  operandsOf,
  type Pattern,
} from '../program/encoded-rule.js';
import { type TransitiveShape, transitiveShape } from '../program/transitive.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, isPrivateId, type TermId } from '../terms/ids.js';

/** A backward rule with one head. */
export class Clause {
  /** The head's value ids, with `ANY` for variables. */
  readonly head: Pattern;
  readonly transitive: TransitiveShape | undefined;
  /** Whether it calls a builtin that may show the order of evaluation. */
  readonly ordered: boolean;
  /** Whether it uses what the goal binds before its body does, so that a general goal may miss a special one's answers. */
  readonly usesGoal: boolean;

  constructor(
    readonly rule: EncodedRule,
    dictionary: Dictionary,
  ) {
    const { terms } = rule.head[0] as Atom;
    this.head = terms.map((term) => constantOf(term, dictionary)) as unknown as Pattern;
    const shape = transitiveShape(rule);
    this.transitive = shape?.distinctions.length === 0 ? shape : undefined;
    this.ordered = rule.body.some((step) => isCall(step) && !step.builtin.pure && !step.builtin.reads);
    this.usesGoal = usesGoal(rule);
  }
}

export function usesGoal({ head, body }: EncodedRule): boolean {
  const open = new Set(
    [...head, ...body.filter((step) => isCall(step) && step.role === 'build')].flatMap(operandsOf).filter(isVariable),
  );
  for (const step of body) {
    if (!isAtom(step) && step.args.some((arg, position) => open.has(arg) && !step.outputs.includes(position)))
      return true;
    for (const variable of boundBy(step)) open.delete(variable);
  }
  return open.size > 0;
}

const NO_CLAUSES: readonly Clause[] = [];

/** The clauses that may conclude one predicate, in the order written, indexed by their heads' other constants. */
export class Procedure {
  /** The same without the transitive clauses: what gives the edges that they extend paths by. */
  readonly edges: Procedure;
  private readonly general: Clause[] = [];
  private readonly withSubject: Clause[] = [];
  private readonly withObject: Clause[] = [];
  private readonly bySubject = new Map<TermId, Clause[]>();
  private readonly byObject = new Map<TermId, Clause[]>();

  constructor(readonly all: readonly Clause[]) {
    for (const clause of all) {
      const [subject, , object] = clause.head;
      if (subject === ANY && object === ANY) {
        this.general.push(clause);
        continue;
      }
      const [list, index, key] =
        object !== ANY ? [this.withObject, this.byObject, object] : [this.withSubject, this.bySubject, subject];
      list.push(clause);
      if (!index.get(key)?.push(clause)) index.set(key, [clause]);
    }
    this.edges = all.some((clause) => clause.transitive)
      ? new Procedure(all.filter((clause) => !clause.transitive))
      : this;
  }

  /** At least the clauses whose heads match. */
  select(subject: TermId, object: TermId): readonly Clause[] {
    if (this.general.length === this.all.length || (subject === ANY && object === ANY)) return this.all;
    const bySubject = subject === ANY ? this.withSubject : (this.bySubject.get(subject) ?? NO_CLAUSES);
    const byObject = object === ANY ? this.withObject : (this.byObject.get(object) ?? NO_CLAUSES);
    if (bySubject.length + byObject.length === 0) return this.general;
    if (bySubject.length + this.general.length === 0) return byObject;
    return inOrder([...this.general, ...bySubject, ...byObject]);
  }
}

/** The backward rules in force. It may extend the index of a schema, which must not change afterwards. */
export class ClauseIndex {
  private readonly clauses = new Map<EncodedRule, Clause>();
  private readonly byPredicate = new Map<TermId, Set<Clause>>();
  private readonly procedures = new Map<TermId, Procedure>();
  private orderedCount = 0;
  private usingGoalCount = 0;
  private callingCount = 0;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly parent?: ClauseIndex,
  ) {}

  get isEmpty(): boolean {
    return this.clauses.size === 0 && (this.parent?.isEmpty ?? true);
  }

  get anyOrdered(): boolean {
    return this.orderedCount > 0 || (this.parent?.anyOrdered ?? false);
  }

  get anyUsesGoal(): boolean {
    return this.usingGoalCount > 0 || (this.parent?.anyUsesGoal ?? false);
  }

  /** Whether an answer can hold a term that is in no triple and no rule. */
  get makesTerms(): boolean {
    return this.callingCount + this.usingGoalCount > 0 || (this.parent?.makesTerms ?? false);
  }

  *rules(): Generator<EncodedRule> {
    if (this.parent) yield* this.parent.rules();
    yield* this.clauses.keys();
  }

  /** Returns the predicate whose goals this changes, or `ANY`. */
  set(rule: EncodedRule, present: boolean): TermId {
    const clause = this.clauses.get(rule) ?? new Clause(rule, this.dictionary);
    const predicate = clause.head[1];
    if (!this.byPredicate.has(predicate)) this.byPredicate.set(predicate, new Set());
    if (present) {
      this.clauses.set(rule, clause);
      this.byPredicate.get(predicate)!.add(clause);
    } else {
      this.clauses.delete(rule);
      this.byPredicate.get(predicate)!.delete(clause);
    }
    const change = present ? 1 : -1;
    if (clause.ordered) this.orderedCount += change;
    if (clause.usesGoal) this.usingGoalCount += change;
    if (rule.body.some((step) => isCall(step) && step.outputs.length > 0)) this.callingCount += change;
    if (predicate === ANY) this.procedures.clear();
    this.procedures.delete(predicate);
    this.procedures.delete(ANY);
    return predicate;
  }

  /** For a goal's predicate. A goal without one is not after private triples. */
  procedure(predicate: TermId): Procedure {
    let procedure = this.procedures.get(predicate);
    if (procedure) return procedure;
    if (this.clauses.size === 0 && this.parent) return this.parent.procedure(predicate);
    // Predicates that no head names share one procedure, so that asking about them leaves nothing behind.
    if (predicate !== ANY && predicate !== UNNAMED && !this.names(predicate)) return this.procedure(UNNAMED);
    const keys = predicate === ANY ? [...this.byPredicate.keys()].filter((key) => !isPrivateId(key)) : [predicate, ANY];
    const own = keys.flatMap((key) => [...(this.byPredicate.get(key) ?? [])]);
    const inherited = this.parent?.procedure(predicate);
    procedure = inherited && own.length === 0 ? inherited : new Procedure(inOrder([...(inherited?.all ?? []), ...own]));
    this.procedures.set(predicate, procedure);
    return procedure;
  }

  private names(predicate: TermId): boolean {
    return this.byPredicate.has(predicate) || (this.parent?.names(predicate) ?? false);
  }
}

const UNNAMED: TermId = -1;

function inOrder(clauses: Clause[]): Clause[] {
  return clauses.sort((a, b) => a.rule.id - b.rule.id);
}
