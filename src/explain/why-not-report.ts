import type * as RDF from '@rdfjs/types';
import { RDF_NS } from '../terms/namespaces.js';
import { type Absence, type Attempt, type ClauseResult, type Hint, type HintCode, likeliest } from './absence.js';
import { type Branch, Dot, drawTree, leaf } from './drawing.js';
import {
  type CallJson,
  counted,
  hasPrivateTerm,
  isHousekeeping,
  type Names,
  type RuleJson,
  type TripleJson,
} from './names.js';

interface HintJson {
  code: HintCode;
  message: string;
  triple?: TripleJson;
}

export interface AttemptJson {
  rule: RuleJson;
  generatedBy: RuleJson[];
  clauses: Array<{
    status: ClauseResult['status'];
    text: string;
    line?: number;
    pattern?: TripleJson;
    call?: CallJson;
  }>;
  /** The position in `clauses` of the first that fails. */
  failed?: number;
  hints: HintJson[];
  because?: AbsenceJson;
}

export interface AbsenceJson {
  goal: TripleJson;
  attempts: AttemptJson[];
  otherRules: number;
}

export interface WhyNotJson extends AbsenceJson {
  holds: boolean;
  hints: HintJson[];
  cause?: HintJson;
}

const MARKS = { matched: '✓', failed: '✗', untried: '·' };

/** What `whyNot` found. It stays as it is when the graph changes. */
export class WhyNot implements Absence {
  readonly goal: RDF.BaseQuad;
  readonly attempts: readonly Attempt[];
  readonly otherRules: number;
  /** Of all the hints at any depth, the one that most likely names the mistake. */
  readonly cause: Hint | undefined;
  readonly #names: Names;

  /** @internal */
  constructor(
    { goal, attempts, otherRules }: Absence,
    /** Set if the triple holds after all. */
    readonly holds: boolean,
    /** What was noticed about the triple itself. */
    readonly hints: readonly Hint[],
    names: Names,
  ) {
    this.goal = goal;
    this.attempts = attempts;
    this.otherRules = otherRules;
    this.cause = likeliest(hints, attempts);
    this.#names = names;
  }

  toString(): string {
    const goal = this.#names.triple(this.goal);
    if (this.holds) return `${goal} holds`;
    const isHidden = this.cause?.code === 'hidden';
    const children = [...this.hints.map(hintLine), ...(isHidden ? [] : this.#branches(this, true))];
    const lines = drawTree({ text: `${goal} does not hold`, children });
    if (this.cause && this.attempts.length > 0) lines.push('', `Likely cause: ${this.cause.message}.`);
    return lines.join('\n');
  }

  toJSON(): WhyNotJson {
    const names = this.#names;
    const hintJson = ({ code, message, triple }: Hint): HintJson => ({
      code,
      message,
      ...(triple && { triple: names.tripleJson(triple) }),
    });
    const absenceJson = ({ goal, attempts, otherRules }: Absence): AbsenceJson => ({
      goal: names.tripleJson(goal),
      attempts: attempts.map(({ rule, generatedBy, clauses, failed, hints, because }) => ({
        rule: names.ruleJson(rule),
        generatedBy: generatedBy.map((outer) => names.ruleJson(outer)),
        clauses: clauses.map((result) => ({
          status: result.status,
          text: this.#clause(result),
          line: result.clause.span?.line,
          ...(result.call ? { call: names.callJson(result.call) } : { pattern: names.tripleJson(result.pattern!) }),
        })),
        ...(failed && { failed: clauses.indexOf(failed) }),
        hints: hints.map(hintJson),
        ...(because && { because: absenceJson(because) }),
      })),
      otherRules,
    });
    const { holds, cause } = this;
    return { holds, ...(cause && { cause: hintJson(cause) }), hints: this.hints.map(hintJson), ...absenceJson(this) };
  }

  /** For Graphviz. */
  toDot(): string {
    const names = this.#names;
    const dot = new Dot();
    const draw = (goal: string, hints: readonly Hint[], attempts: readonly Attempt[]): void => {
      for (const { message } of hints) dot.edge(dot.node('note', message), goal);
      for (const { rule, generatedBy, clauses, failed, hints, because } of attempts) {
        const step = dot.node('step', names.rules([rule, ...generatedBy]));
        dot.edge(step, goal);
        for (const result of clauses) {
          const style = ({ matched: 'given', failed: 'missing', untried: 'call' } as const)[result.status];
          const node = dot.node(style, this.#clause(result));
          dot.edge(node, step);
          if (result === failed) draw(node, hints, because?.attempts ?? []);
        }
        if (!failed) draw(step, hints, []);
      }
    };
    draw(dot.node(this.holds ? 'derived' : 'missing', names.triple(this.goal)), this.hints, this.attempts);
    return dot.toString();
  }

  #clause({ pattern, call }: ClauseResult): string {
    return call ? this.#names.call(call) : this.#names.triple(pattern!);
  }

  #branches({ attempts, otherRules }: Absence, isTop: boolean): (() => Branch)[] {
    const branches = attempts.map((attempt) => (): Branch => this.#branch(attempt));
    if (!isTop) return branches;
    if (otherRules === 0)
      return attempts.length > 0 ? branches : [leaf('it is not asserted, and no rule could conclude it')];
    const rules = counted(otherRules, attempts.length > 0 ? 'more built-in rule' : 'built-in rule');
    return [...branches, leaf(`${rules} could conclude it, but ${otherRules === 1 ? 'does' : 'do'} not come close`)];
  }

  #branch(attempt: Attempt): Branch {
    return { text: this.#names.rules([attempt.rule, ...attempt.generatedBy]), children: this.#clauses(attempt) };
  }

  /** A built-in rule set's scratch triples and list cells are left out, and a missing one gives way to what it lacks in turn. */
  #clauses({ rule, generatedBy, clauses, failed, hints, because }: Attempt): (() => Branch)[] {
    const outermost = generatedBy[generatedBy.length - 1] ?? rule;
    const lines = clauses.flatMap((result) => {
      const { status, call, pattern } = result;
      if (call && isHousekeeping(call, outermost)) return [];
      if (pattern && outermost.ruleSet && hasPrivateTerm(pattern))
        return result === failed && because?.attempts.length ? this.#clauses(because.attempts[0]) : [];
      if (pattern?.predicate.value === `${RDF_NS}first` && outermost.ruleSet && status === 'matched') return [];
      const text = `${MARKS[status]} ${this.#clause(result)}`;
      if (status !== 'failed') return leaf(status === 'matched' ? text : `${text}  not tried`);
      const verdict = call ? 'fails' : 'is missing';
      if (result !== failed) return leaf(`${text}  ${verdict} too`);
      const isData = because?.attempts.length === 0 && because.otherRules === 0;
      return (): Branch => ({
        text: `${text}  ${verdict}${isData ? ', and no rule concludes it' : ''}`,
        children: [...hints.map(hintLine), ...(because ? this.#branches(because, false) : [])],
      });
    });
    return failed ? lines : [...lines, ...hints.map(hintLine)];
  }
}

function hintLine({ message }: Hint): () => Branch {
  return leaf(`! ${message}`);
}
