import type * as RDF from '@rdfjs/types';
import type { Builtin } from '../../builtins/builtin.js';
import type { BuiltinRegistry } from '../../builtins/registry.js';
import { standardBuiltins } from '../../builtins/standard.js';
import { parseRules } from '../../reasoner/parse-rules.js';
import { warnOnConsole } from '../../rules/diagnostics.js';
import {
  type BuiltinCall,
  type HeadClause,
  nodesOf,
  type Rule,
  ruleLabel,
  type RuleNode,
  type TriplePattern,
} from '../../rules/rule.js';
import { whyUnrunnable } from '../../rules/runnable.js';
import { type Diagnostic, PonensError } from '../../terms/errors.js';
import { RB_NS } from '../../terms/namespaces.js';
import { FunctorValue, variable } from '../../terms/term.js';

/** Rules, or their text. For a built-in rule set, `createReasoner('rdfs').rules`. */
export type RuleInput = Iterable<Rule> | string;

export interface RuleOptions {
  readonly builtins?: BuiltinRegistry;
  /** Hears of likely mistakes, and of rules that are skipped as in memory. `console.warn` by default. */
  readonly onWarning?: (diagnostic: Diagnostic) => void;
}

/** Subject, predicate and object: constants and variables. */
export type Atom = readonly RDF.Term[];

export interface Call {
  readonly builtin: Builtin;
  /** Its name, unless the user's registry has put another builtin in the standard one's place. */
  readonly standard: string | undefined;
  readonly isOutput: readonly boolean[];
  readonly inputs: readonly RDF.Term[];
  readonly outputs: readonly RDF.Term[];
}

/** A rule without nesting or direction. */
export interface FlatRule {
  readonly source: Rule;
  readonly patterns: readonly Atom[];
  /** Pure, each after those that bind its inputs. */
  readonly calls: readonly Call[];
  /** The patterns of `noValue`. A variable without a binder stands for any term. */
  readonly negations: readonly Atom[];
  readonly heads: readonly Atom[];
  /** For each variable, the clause that gives it its spelling. */
  readonly binders: ReadonlyMap<string, Atom | Call>;
}

/** Thrown with the reason why SQL cannot express the rule at hand. */
export class Unexpressible extends Error {}

/** The error that names some rules, each with its reason. */
export function refusal(reasons: ReadonlyArray<readonly [Rule, string]>): PonensError {
  const hint = 'run it in memory instead, with a reasoner or "ponens infer --db"';
  const diagnostics = [...new Map(reasons)].map(([rule, reason]): Diagnostic => ({
    ...rule.span,
    severity: 'error',
    code: 'not-sql',
    message: `${ruleLabel(rule)} cannot run in SQL: ${reason}`,
    hint,
  }));
  const others = diagnostics.length > 1 ? ` (and ${diagnostics.length - 1} more: see diagnostics)` : '';
  return new PonensError('not-sql', diagnostics[0].message + others, { ...diagnostics[0], diagnostics });
}

/** Calls `work` for each rule, and then refuses all those that it found unexpressible. */
export function checkEach<T>(items: readonly T[], ruleOf: (item: T) => Rule, work: (item: T) => unknown): void {
  const reasons: Array<[Rule, string]> = [];
  for (const item of items) {
    try {
      work(item);
    } catch (error) {
      if (!(error instanceof Unexpressible)) throw error;
      reasons.push([ruleOf(item), error.message]);
    }
  }
  if (reasons.length > 0) throw refusal(reasons);
}

const NOTHING: Omit<FlatRule, 'source'> = { patterns: [], calls: [], negations: [], heads: [], binders: new Map() };
/** No rule can mention a variable with a space in its name. */
const ANY = variable(' ');

/** The rules as SQL is to run them, which is as the mode `materialize` does, without those that serve validation. */
export function flatten(input: RuleInput, options: RuleOptions): FlatRule[] {
  const { builtins = standardBuiltins, onWarning = warnOnConsole } = options;
  const parsed = typeof input === 'string' ? parseRules(input, { builtins }) : undefined;
  const flat: FlatRule[] = [];
  const warned = new Set<string>();
  const warn = (diagnostic: Diagnostic): void => {
    const key = `${diagnostic.code} ${diagnostic.file} ${diagnostic.line} ${diagnostic.column}`;
    if (diagnostic.line === undefined || !warned.has(key)) onWarning(diagnostic);
    warned.add(key);
  };
  parsed?.warnings.forEach(warn);
  const visit = (rule: Rule, outer: FlatRule): void => {
    if (rule.body.some((clause) => servesValidation(clause, 'validation'))) return;
    if (rule.body.some((clause) => mentions(clause, 'violation')))
      throw new Unexpressible('it reads the reports of validation');
    const head = rule.head.filter((clause) => !servesValidation(clause, 'violation') && !isTabling(clause));
    const level = head.length > 0 ? withBody(outer, rule, builtins) : undefined;
    if (!level) return;
    const heads: Atom[] = [];
    for (const clause of head) {
      if (clause.kind === 'call')
        throw new Unexpressible(`${clause.name} in its head is an action, which a query cannot take`);
      if (clause.kind === 'rule') visit(clause, level);
      else heads.push(termsOf(nodesOf(clause)));
    }
    const unbound = heads.flat().find((node) => node.termType === 'Variable' && !level.binders.has(node.value));
    if (unbound) throw new Unexpressible(`only a goal could bind ?${unbound.value} in its head`);
    if (heads.length > 0) flat.push({ ...level, heads });
  };
  checkEach(
    [...(parsed ?? (input as Iterable<Rule>))],
    (rule) => rule,
    (rule) => {
      const obstacle = whyUnrunnable(rule, builtins, 'materialize');
      return obstacle ? warn(obstacle) : visit(rule, { ...NOTHING, source: rule });
    },
  );
  return flat;
}

function mentions(clause: HeadClause, name: string): boolean {
  return (
    clause.kind === 'pattern' && clause.predicate.termType === 'NamedNode' && clause.predicate.value === RB_NS + name
  );
}

/** The switch and the reports of validation are functor values, which the engine in memory does not show either. */
function servesValidation(clause: HeadClause, name: 'validation' | 'violation'): boolean {
  return mentions(clause, name) && nodesOf(clause as TriplePattern)[2].termType === 'Functor';
}

function isTabling(clause: HeadClause): boolean {
  return clause.kind === 'call' && (clause.name === 'table' || clause.name === 'tableAll');
}

function termsOf(nodes: readonly RuleNode[]): RDF.Term[] {
  return nodes.map((node) => {
    if (node.termType !== 'Functor' && !(node instanceof FunctorValue)) return node;
    throw new Unexpressible(`it has the functor ${node.name}(...), and a table holds no structured values`);
  });
}

/** The outer body and then the rule's own, or undefined if that can never match. */
function withBody(outer: FlatRule, rule: Rule, builtins: BuiltinRegistry): FlatRule | undefined {
  const [patterns, calls, negations] = [[...outer.patterns], [...outer.calls], [...outer.negations]];
  const binders = new Map(outer.binders);
  const isBound = (node: RDF.Term): boolean => node.termType !== 'Variable' || binders.has(node.value);
  const bind = (nodes: readonly RDF.Term[], clause: Atom | Call): void => {
    for (const node of nodes) if (!isBound(node)) binders.set(node.value, clause);
  };
  // A builtin sees the bindings of every pattern, wherever that stands, and of the builtins before it.
  for (const clause of rule.body.filter(({ kind }) => kind === 'pattern')) {
    const pattern = termsOf(nodesOf(clause));
    patterns.push(pattern);
    bind(pattern, pattern);
  }
  for (const { name, args } of rule.body.filter((clause): clause is BuiltinCall => clause.kind === 'call')) {
    const builtin = builtins.get(name)!;
    const standard = builtin === standardBuiltins.get(name) ? name : undefined;
    const terms = termsOf(args);
    if (standard === 'noValue') {
      negations.push([0, 1, 2].map((at) => (terms[at] && isBound(terms[at]) ? terms[at] : ANY)));
    } else if (standard === 'bound' || standard === 'unbound') {
      if (terms.some((term) => isBound(term) !== (standard === 'bound'))) return undefined;
    } else {
      if (!builtin.pure) throw new Unexpressible(`the result of ${name} depends on more than its arguments`);
      if (standard === 'makeHidden')
        throw new Unexpressible('makeHidden makes nodes that only its own rule set may see');
      const positions = builtin.outputs?.(terms.length) ?? [];
      const isOutput = terms.map((_, at) => positions.includes(at));
      const [inputs, outputs] = [false, true].map((wanted) => terms.filter((_, at) => isOutput[at] === wanted));
      const unbound = inputs.find((input) => !isBound(input));
      if (unbound) throw new Unexpressible(`nothing binds ?${unbound.value} before ${name} needs it`);
      calls.push({ builtin, standard, isOutput, inputs, outputs });
      bind(outputs, calls.at(-1)!);
    }
  }
  return { source: outer.source, patterns, calls, negations, heads: [], binders };
}
