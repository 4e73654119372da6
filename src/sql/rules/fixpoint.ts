import type * as RDF from '@rdfjs/types';
import { DEFAULT_MAX_TRIPLES } from '../../program/budget.js';
import { ruleLabel } from '../../rules/rule.js';
import { PonensError } from '../../terms/errors.js';
import { countMatches } from '../store/conjunction.js';
import { clearInferences, ensureGraph } from '../store/graphs.js';
import { estimate, type IdPattern, joinOrder } from '../store/join-order.js';
import { POSITIONS, type Store } from '../store/layout.js';
import { execute, executeAll, type Program, valueOf } from '../store/program.js';
import { Body, type Evaluator, exists } from './body.js';
import { type Strata, stratify } from './dependencies.js';
import { type Atom, checkEach, type FlatRule, flatten, refusal, type RuleInput, type RuleOptions } from './flatten.js';
import { IdSetting, rowsIn } from './id-setting.js';
import { plainOperand } from './operand.js';
import { ABSENT, type Conclusion, DELTA, WorkTables } from './work-tables.js';

export interface InferOptions extends RuleOptions {
  /** The most triples that the rules may conclude. 50 million by default. */
  readonly maxTriples?: number;
  /** The most rounds in which builtins may make new terms, which stops a rule that counts for ever. 10,000 by default. */
  readonly maxRounds?: number;
  /** The most milliseconds for the run. The clock is read between statements. */
  readonly timeout?: number;
  /** Called after each round. If it throws, the run is undone. */
  readonly onProgress?: (progress: InferResult) => void;
}

export interface InferResult {
  /** How many triples the rules have concluded that are not asserted. */
  readonly inferred: number;
  readonly rounds: number;
}

const DEFAULT_MAX_ROUNDS = 10_000;

/** Checks the rules, and gives the program that runs them, which is to have a transaction of its own. */
export function prepareRun(
  store: Store,
  graph: string,
  input: RuleInput,
  options: InferOptions,
  evaluator: Evaluator,
): Program<InferResult> {
  const rules = flatten(input, options);
  // A dry translation, before any constant has an id.
  const setting = new IdSetting(store, 0, evaluator);
  checkEach(
    rules,
    (rule) => rule.source,
    (rule) => new Body(setting, rule),
  );
  return run(store, graph, stratify(rules), options, evaluator);
}

function* run(
  store: Store,
  name: string,
  strata: Strata,
  options: InferOptions,
  evaluator: Evaluator,
): Program<InferResult> {
  yield* clearInferences(store, name);
  const graph = yield* ensureGraph(name);
  const setting = new IdSetting(store, graph, evaluator);
  for (const { patterns, negations, heads } of strata.strata.flat()) {
    for (const node of [...patterns, ...negations, ...heads].flat()) yield* setting.intern(node);
  }
  yield* executeAll(evaluator.definitions);
  const rounds = yield* new Fixpoint(setting, strata, options).run();
  yield* execute('UPDATE ponens_graphs SET inferred_at = version WHERE id = ?', graph);
  return { inferred: yield* countMatches({ store, name, layer: 'inferred' }, []), rounds };
}

/** A rule with one pattern matched against the delta, or with none. */
interface Variant {
  readonly rule: FlatRule;
  readonly delta?: number;
  readonly ids: readonly IdPattern[];
  statements?: { conclusions: Conclusion[]; absences: string[] };
}

/**
 * Semi-naive evaluation. A rule runs once over all triples, and from then on only where one of its patterns can match
 * a triple that the round before added. Only counts and the delta's predicates come back from the database.
 */
class Fixpoint {
  private readonly tables: WorkTables;
  /** By the id of the predicate of the pattern that matches the delta, or 0 for a variable. */
  private readonly listening = new Map<number, Variant[]>();
  /** The constant objects of those patterns. */
  private readonly objects = new Set([0]);
  private readonly negations: Array<{ rule: FlatRule; pattern: Atom }>;
  private readonly start = performance.now();
  private readonly totals = { inferred: 0, rounds: 0, inventive: 0 };
  /** The last rule that concluded anything, to be named if a limit is reached. */
  private atWork: FlatRule | undefined;

  constructor(
    private readonly setting: IdSetting,
    private readonly strata: Strata,
    private readonly options: InferOptions,
  ) {
    this.tables = new WorkTables(setting.store, setting.graph);
    this.negations = [...strata.unsure].flatMap((rule) => rule.negations.map((pattern) => ({ rule, pattern })));
  }

  *run(): Program<number> {
    const { setting, tables } = this;
    yield* tables.create();
    for (const stratum of this.strata.strata) {
      const isFact = (rule: FlatRule): boolean =>
        rule.patterns.length + rule.calls.length + rule.negations.length === 0;
      const facts = stratum
        .filter(isFact)
        .flatMap((rule) => rule.heads.map((head) => head.map((node) => setting.constant(node))));
      yield* tables.state(facts.map((terms) => [...terms.map(({ id }) => id!), ...terms.map(({ form }) => form!)]));
      let due: Variant[] = stratum
        .filter((rule) => !isFact(rule))
        .map((rule) => ({ rule, ids: rule.patterns.map((pattern) => setting.idsOf(pattern)) }));
      due.forEach((variant) => this.listen(variant));
      do due = yield* this.round(due);
      while (due.length > 0);
    }
    yield* this.checkAbsences();
    yield* tables.drop();
    return this.totals.rounds;
  }

  private listen({ rule, ids }: Variant): void {
    ids.forEach(([, predicate, object], delta) => {
      const key = typeof predicate === 'number' ? predicate : 0;
      (this.listening.get(key) ?? this.listening.set(key, []).get(key)!).push({ rule, ids, delta });
      if (typeof object === 'number') this.objects.add(object);
    });
  }

  /** Runs some variants, and gives those that the next round must. */
  private *round(due: readonly Variant[]): Program<Variant[]> {
    const { tables, totals } = this;
    const { maxTriples = DEFAULT_MAX_TRIPLES, maxRounds = DEFAULT_MAX_ROUNDS, timeout = Infinity } = this.options;
    let inventor: FlatRule | undefined;
    for (const variant of due) {
      const { conclusions, absences } = (variant.statements ??= yield* this.translate(variant));
      for (const conclusion of conclusions) {
        if ((yield* tables.conclude(conclusion)) === 0) continue;
        this.atWork = variant.rule;
        if (conclusion.computed) inventor = variant.rule;
      }
      yield* executeAll(absences);
      if (performance.now() - this.start > timeout) {
        throw limit('time-limit', `took more than ${timeout / 1000} s`, variant.rule, 'timeout (--timeout)');
      }
    }
    const { triples, terms } = yield* tables.advance();
    totals.rounds++;
    if ((totals.inferred += triples) > maxTriples) {
      throw limit(
        'triple-limit',
        `concluded more than ${maxTriples} triples`,
        inventor ?? this.atWork,
        'maxTriples (--max-triples)',
      );
    }
    if (terms > 0 && ++totals.inventive > maxRounds) {
      throw limit(
        'round-limit',
        `made new terms in more than ${maxRounds} rounds`,
        inventor,
        'maxRounds (--max-rounds)',
      );
    }
    this.options.onProgress?.({ inferred: totals.inferred, rounds: totals.rounds });
    if (triples === 0) return [];

    const contents = yield* tables.deltaContents([...this.objects].join(', '));
    contents.set(0, new Set([...contents.values()].flatMap((objects) => [...objects])));
    return [...contents].flatMap(([predicate, objects]) =>
      (this.listening.get(predicate) ?? []).filter(
        ({ ids, delta }) => typeof ids[delta!][2] === 'string' || objects.has(ids[delta!][2] as number),
      ),
    );
  }

  private *translate({ rule, ids, delta }: Variant): Program<Variant['statements'] & object> {
    const { setting } = this;
    const order = joinOrder(ids, yield* estimate(setting.store, setting.graph, ids), delta);
    const body = new Body(setting, rule, order, (index, alias) => (index === delta ? rowsIn(DELTA, alias) : undefined));
    const absences = this.negations.flatMap((negation, number) => {
      if (negation.rule !== rule) return [];
      const keys = negation.pattern.map((node) => (isKnown(rule, node) ? body.operand(node).key : 'NULL'));
      return [`INSERT INTO ${ABSENT} ${body.select([`${number}`, ...keys])}`];
    });
    return { conclusions: rule.heads.map((head) => this.tables.conclusion(body, head)), absences };
  }

  private *checkAbsences(): Program<void> {
    for (const [number, { rule, pattern }] of this.negations.entries()) {
      const known = pattern.map((node, at) => (isKnown(rule, node) ? plainOperand(`a.${POSITIONS[at]}`) : undefined));
      const undone = `SELECT 1 FROM ${ABSENT} a WHERE negation = ${number} AND ${exists(this.setting, pattern, known, 't')} LIMIT 1`;
      if ((yield* valueOf(undone)) === undefined) continue;
      throw refusal([
        [rule.source, 'on this data, a triple that its noValue did not find was concluded after it had fired'],
      ]);
    }
  }
}

function isKnown(rule: FlatRule, node: RDF.Term): boolean {
  return node.termType !== 'Variable' || rule.binders.has(node.value);
}

function limit(code: string, what: string, rule: FlatRule | undefined, option: string): PonensError {
  const hint = `if the rules feed themselves for ever, add a guard or a bound; otherwise raise ${option}`;
  const who = rule ? `; ${ruleLabel(rule.source)} was at work` : '';
  return new PonensError(code, `the run ${what}, and was undone${who}`, { ...rule?.source.span, hint });
}
