import type * as RDF from '@rdfjs/types';
import { type Dialect, LONGEST_JOIN, where } from '../store/dialect.js';
import { KIND } from '../store/encoding.js';
import { type Atom, type Call, type FlatRule, Unexpressible } from './flatten.js';
import { hasKind, matches, type Operand } from './operand.js';

/** Triples that a pattern can match, as an item of FROM. */
export interface Source {
  readonly from: string;
  readonly conditions: readonly string[];
  readonly operands: readonly Operand[];
}

/** A call of a builtin, in SQL. */
export interface Evaluation {
  readonly conditions: readonly string[];
  readonly outputs?: readonly Operand[];
}

/** Names the value of a text expression, so that it is computed once. */
export type Bind = (expression: string) => string;

/** What turns calls of builtins into SQL. */
export interface Evaluator {
  /** Throws `Unexpressible` if it cannot. The inputs are the arguments that are not outputs. */
  evaluate(call: Call, inputs: readonly Operand[], bind: Bind, rule: FlatRule): Evaluation;
  /** The statements that must have run before any of its evaluations so far can. */
  readonly definitions: readonly string[];
}

/** Where rules run: over ids in a fixpoint, or over text in views. */
export interface Setting {
  readonly dialect: Dialect;
  readonly evaluator: Evaluator;
  /** What stands between the items of FROM. */
  readonly join: string;
  constant(term: RDF.Term): Operand;
  /** All triples that could match. */
  source(pattern: Atom, alias: string): Source;
}

/** A rule's body as the FROM and WHERE of a query. Making one throws `Unexpressible` if SQL cannot say it. */
export class Body {
  private readonly from: string[] = [];
  private readonly conditions: string[] = [];
  /** For each variable, the first term of the join that it matches, and the term whose spelling it takes. */
  private readonly joined = new Map<string, Operand>();
  private readonly spelled = new Map<string, Operand>();

  /** @param special The source of a pattern that is not to match all triples. */
  constructor(
    private readonly setting: Setting,
    private readonly rule: FlatRule,
    order: Iterable<number> = rule.patterns.keys(),
    special: (index: number, alias: string) => Source | undefined = () => undefined,
  ) {
    let waiting = this.evaluateReady(rule.calls);
    for (const index of order) {
      const pattern = rule.patterns[index];
      const source = special(index, `t${index}`) ?? setting.source(pattern, `t${index}`);
      this.from.push(source.from);
      this.conditions.push(
        ...source.conditions,
        ...publicPredicate(setting, pattern[1].termType === 'Variable', source),
      );
      pattern.forEach((node, at) => this.unify(node, source.operands[at], pattern));
      waiting = this.evaluateReady(waiting);
    }
    if (setting.dialect.name === 'sqlite' && this.from.length > LONGEST_JOIN) {
      throw new Unexpressible(`SQLite joins at most ${LONGEST_JOIN} patterns and computed values`);
    }
    rule.negations.forEach((pattern, index) => {
      const known = pattern.map((node) =>
        node.termType === 'Variable' ? this.joined.get(node.value) : this.operand(node),
      );
      this.conditions.push(`NOT ${exists(setting, pattern, known, `n${index}`)}`);
    });
  }

  /** What a constant or a bound variable stands for. */
  operand(node: RDF.Term): Operand {
    return node.termType === 'Variable' ? this.spelled.get(node.value)! : this.setting.constant(node);
  }

  select(columns: readonly string[], distinct: boolean = false): string {
    const from = this.from.length > 0 ? `\n  FROM ${this.from.join(this.setting.join)}\n ` : '';
    return `SELECT ${distinct ? 'DISTINCT ' : ''}${columns.join(', ')}${from}${where(this.conditions)}`;
  }

  private unify(node: RDF.Term, operand: Operand, clause: Atom | Call): void {
    const isVariable = node.termType === 'Variable';
    const other = isVariable ? this.joined.get(node.value) : this.setting.constant(node);
    if (other) this.conditions.push(matches(operand, other));
    else this.joined.set(node.value, operand);
    if (isVariable && this.rule.binders.get(node.value) === clause && !this.spelled.has(node.value)) {
      this.spelled.set(node.value, operand);
    }
  }

  /** Evaluates the calls whose inputs are at hand, and gives the others. */
  private evaluateReady(calls: readonly Call[]): Call[] {
    const bind: Bind = (expression) => {
      const alias = `v${this.from.length}`;
      this.from.push(this.setting.dialect.bind(expression, alias));
      return `${alias}.value`;
    };
    return calls.filter((call) => {
      if (call.inputs.some((node) => node.termType === 'Variable' && !this.spelled.has(node.value))) return true;
      const inputs = call.inputs.map((node) => this.operand(node));
      const { conditions, outputs = [] } = this.setting.evaluator.evaluate(call, inputs, bind, this.rule);
      this.conditions.push(...conditions);
      call.outputs.forEach((node, at) => this.unify(node, outputs[at], call));
      return false;
    });
  }
}

/** The condition that some triple has the known terms. */
export function exists(
  setting: Setting,
  pattern: Atom,
  known: ReadonlyArray<Operand | undefined>,
  alias: string,
): string {
  const source = setting.source(pattern, alias);
  const conditions = known.flatMap((operand, at) => (operand ? [matches(source.operands[at], operand)] : []));
  conditions.push(...source.conditions, ...publicPredicate(setting, !known[1], source));
  return `EXISTS (SELECT 1 FROM ${source.from}${where(conditions)})`;
}

/** A variable never matches a predicate of a rule set's scratch space. */
function publicPredicate({ dialect }: Setting, isVariable: boolean, source: Source): string[] {
  return isVariable ? [`NOT ${hasKind(dialect, source.operands[1], KIND.private)}`] : [];
}
