import { TableCursor } from '../graph/table-cursor.js';
import { ASSERTED, NO_ROW, type RowId, STATE } from '../graph/triple-table.js';
import { type EncodedRule, isAtom, isCall, isVariable, type Pattern } from '../program/encoded-rule.js';
import type { Token } from '../rete/tokens.js';
import { ANY, isLiteralId, isPrivateId, type TermId } from '../terms/ids.js';
import { type Evidence, type Firing, keyOf, triplesOf } from './derivation-evidence.js';
import { Match } from './derivation-match.js';
import { type Head, unify } from './derivation-rules.js';

/** A triple in a proof. */
export interface Fact {
  readonly ids: Pattern;
  /** Set if it needs no derivation. `removed` held when a rule used it, and `unrecorded` has outlived its premises. */
  ground: 'given' | 'removed' | 'unrecorded' | undefined;
  /** The best derivation so far, and the size of the proof that it gives. */
  best: Way | undefined;
  cost: number;
}

/** One step to a fact: a rule's match, or a use of an equality. */
export interface Way {
  /** For an instance of a nested rule the triple that installs it, and then one for each pattern. */
  readonly premises: readonly Fact[];
  readonly rule?: EncodedRule;
  /** The rule's variables, as far as known. */
  readonly values?: readonly TermId[];
  /** For equality, the position that has another term in the first premise. Without it, the equality is turned round. */
  readonly position?: number;
}

/** Finds the single steps that lead to a triple, by running rules' bodies with their heads bound. */
export class Steps {
  private readonly facts = new Map<string, Fact>();

  constructor(readonly evidence: Evidence) {}

  fact(ids: Pattern): Fact {
    const key = keyOf(ids);
    let fact = this.facts.get(key);
    if (fact) return fact;
    const { table } = this.evidence.reasoning;
    const row = table.rowOf(...ids);
    const given = row !== NO_ROW && (table.get(row, STATE) & ASSERTED) !== 0;
    fact = { ids, ground: given ? 'given' : undefined, best: undefined, cost: given ? 1 : Infinity };
    this.facts.set(key, fact);
    return fact;
  }

  /** Every step but those that have the fact itself for a premise. Rules with more patterns than `most` may be left out. */
  *all(fact: Fact, most = Infinity): Generator<Way> {
    const seen = new Set<string>();
    for (const ways of [
      this.byRules(fact, undefined, most),
      this.byTokens(fact),
      this.byEquality(fact),
      this.byHistory(fact),
    ]) {
      for (const way of ways) {
        const key = wayKey(way);
        if (!way.premises.includes(fact) && seen.size < seen.add(key).size) yield way;
      }
    }
  }

  /** A step that cannot rest on the fact, however its premises come about by this same method. */
  founded(fact: Fact): Way | undefined {
    const { evidence } = this;
    const row = evidence.reasoning.table.rowOf(...fact.ids);
    if (row === NO_ROW) {
      const answer = evidence.answer(fact.ids);
      return answer ? this.ofFiring(answer, answer.rank) : this.towardsStated(fact);
    }
    evidence.isOptional = true;
    const [cheap] = this.byRules(fact, row - 1);
    evidence.isOptional = false;
    if (cheap) return cheap;
    for (const ways of [this.byTokens(fact, row), this.byEquality(fact, row - 1), this.byRules(fact, row - 1)]) {
      for (const way of ways)
        if (way.premises.every(({ ids, ground }) => ground !== 'removed' && evidence.rank(ids) < row)) return way;
    }
    return [...this.byHistory(fact), ...this.byTokens(fact, row)][0];
  }

  private *byRules({ ids }: Fact, youngest?: RowId, most = Infinity): Generator<Way> {
    const { evidence } = this;
    const { dictionary, index } = evidence;
    const isRow = evidence.reasoning.table.rowOf(...ids) !== NO_ROW;
    for (const head of index.headsFor(dictionary.valueId(ids[1]))) {
      const { rule, atom } = head;
      if (rule.direction === 'forward' ? !isRow || keepsTokens(rule) : youngest !== undefined) continue;
      if (rule.body.length > most && rule.body.filter(isAtom).length > most) continue;
      evidence.budget.tick();
      for (const [values, installer] of this.instances(head, ids, youngest)) {
        const match = new Match(evidence, rule, values, index.templateOf(rule)?.arity ?? 0);
        for (const completions = match.completions(youngest); !completions.next().done;) {
          // Literals of equal value join, but a rule concludes the one that it was given.
          if (atom.terms.some((term, position) => match.term(term) !== ids[position])) continue;
          const triples = match.terms.filter((_, at) => isAtom(rule.body[at])) as Pattern[];
          const premises = [...installer, ...triples].map((triple) => this.fact(triple));
          yield { rule, premises, values: rule.variables.map((_, variable) => match.term(~variable)) };
        }
      }
    }
  }

  /** The bindings under which a head is the goal, for each instance that is installed, with what installs it. */
  private *instances(head: Head, goal: Pattern, youngest?: RowId): Generator<[TermId[], Pattern[]]> {
    const { evidence } = this;
    const { dictionary, index } = evidence;
    const template = index.templateOf(head.rule);
    if (template && evidence.reasoning.table.estimate(ANY, template.predicate, ANY) === 0) return;
    const values = unify(head, goal, dictionary);
    if (!values) return;
    if (!template) return yield [values, []];
    const [subject, predicate, object] = index.installer(template, [values[0], ...values.slice(1).fill(ANY, 1)]);
    for (const installer of triplesOf(evidence.open('forward', [subject, predicate, object], youngest))) {
      evidence.budget.tick();
      const captured = index.captured(template, installer[0], installer[2]);
      if (captured.every((id, at) => values[at] === ANY || dictionary.valueId(values[at]) === dictionary.valueId(id)))
        yield [[...captured, ...values.slice(captured.length)], [installer]];
    }
  }

  /** Rules with impure builtins are not run again: the engine has kept their matches. */
  private *byTokens(fact: Fact, before = Infinity): Generator<Way> {
    const { graph, reasoning } = this.evidence;
    for (const token of graph.instruments.tokensFor(reasoning, fact.ids)) yield this.ofToken(token, fact, before);
  }

  private *byHistory(fact: Fact): Generator<Way> {
    const { graph, reasoning } = this.evidence;
    const logged = reasoning.program.historical ? graph.instruments.logged(fact.ids) : undefined;
    const way = logged && this.ofFiring(logged, reasoning.table.rowOf(...fact.ids));
    if (way) yield way;
  }

  private ofToken({ active, premises }: Token, { ids }: Fact, before: number): Way {
    const { rule } = active;
    const { dictionary, graph } = this.evidence;
    const triples = active.atoms.map((_, at) => premises.slice(at * 3, at * 3 + 3) as unknown as Pattern);
    const facts = [...this.installerOf(rule), ...triples].map((triple) => this.earlier(triple, before));
    const logged = graph.instruments.logged(ids);
    if (logged?.rule === rule) {
      const way = this.ofFiring(logged, before);
      if (way?.premises.every((premise, at) => premise === facts[at])) return way;
    }
    const heads = rule.head.filter(isAtom).flatMap((atom) => [unify({ rule, atom }, ids, dictionary)].filter(Boolean));
    const open = rule.variables.map((_, at) => rule.captured[at] ?? ANY);
    return { rule, premises: facts, values: heads.length === 1 ? heads[0] : open };
  }

  private ofFiring({ rule: fired, bindings }: Firing, before: number): Way | undefined {
    const rule =
      fired.direction === 'forward' ? { ...this.evidence.index.whole(fired), captured: fired.captured } : fired;
    const values = rule.variables.map((_, at) => rule.captured[at] ?? bindings[at]);
    const triples = rule.body
      .filter(isAtom)
      .map(({ terms }) => terms.map((term) => (isVariable(term) ? values[~term] : term)) as unknown as Pattern);
    // The second part of a rule that runs in two has not heard of all its variables.
    if (triples.flat().includes(ANY)) return undefined;
    const premises = [...this.installerOf(rule), ...triples].map((triple) => this.earlier(triple, before));
    return { rule, values, premises };
  }

  private installerOf(rule: EncodedRule): Pattern[] {
    const template = this.evidence.index.templateOf(rule);
    return template ? [this.evidence.index.installer(template, rule.captured)] : [];
  }

  /** The fact of this value that ranks lower than `before`. If there is none, the one that a rule used has been removed. */
  private earlier(ids: Pattern, before: number): Fact {
    const { evidence } = this;
    if (evidence.rank(ids) < before) return this.fact(ids);
    const spellings = [...triplesOf(evidence.open('forward', ids)), ...evidence.answersLike(ids).map(({ ids }) => ids)];
    const found = spellings.find((other) => evidence.rank(other) < before);
    return found ? this.fact(found) : { ids, ground: 'removed', best: undefined, cost: 1 };
  }

  private *byEquality({ ids }: Fact, youngest?: RowId): Generator<Way> {
    const { evidence } = this;
    const { equals, table } = evidence.reasoning;
    // Nothing is copied under a private predicate.
    if (!equals?.links.size || isPrivateId(ids[1])) return;
    const holds = (triple: Pattern): boolean => youngest === undefined || evidence.rank(triple) <= youngest;
    const turned: Pattern = [ids[2], ids[1], ids[0]];
    if (equals.predicates.has(ids[1]) && !isLiteralId(ids[0] | ids[2]) && table.rowOf(...turned) !== NO_ROW)
      yield { premises: [this.fact(turned)] };
    for (const [position, term] of ids.entries()) {
      if (!equals.membersOf(equals.representative(term))) continue;
      for (const predicate of equals.predicates) {
        for (const side of [0, 2]) {
          const rows = new TableCursor().open(table, side ? ANY : term, predicate, side ? term : ANY, youngest);
          for (const equality of triplesOf(rows)) {
            const other = equality[2 - side];
            const source = replaced(ids, position, other);
            evidence.budget.tick();
            if (other !== term && !isLiteralId(other) && holds(source))
              yield { position, premises: [this.fact(source), this.fact(equality)] };
          }
        }
      }
    }
  }

  /** For a triple that holds only under other names: one link nearer to the names under which the engines have it. */
  private towardsStated({ ids }: Fact): Way | undefined {
    const { evidence } = this;
    const { equals } = evidence.reasoning;
    if (!equals) return undefined;
    const names = ids.map((term) => {
      const root = equals.representative(term);
      return equals.membersOf(root)?.filter((member) => member === root || equals.isNamedByRule(member)) ?? [root];
    });
    const target = names[0]
      .flatMap((s) => names[1].flatMap((p) => names[2].map((o): Pattern => [s, p, o])))
      .find((goal) => [...triplesOf(evidence.open('backward', goal))].some((found) => keyOf(found) === keyOf(goal)));
    const position = target?.findIndex((term, at) => term !== ids[at]) ?? -1;
    if (!target || position < 0) return target && evidence.answer(ids) && this.founded(this.fact(ids));

    const term = ids[position];
    let below: TermId | undefined = target[position];
    while (below !== undefined && equals.links.get(below)?.to !== term) below = equals.links.get(below)?.to;
    const link = equals.links.get(below ?? term)!;
    return { position, premises: [this.fact(replaced(ids, position, below ?? link.to)), this.fact(link.reason)] };
  }
}

/** The same for two ways exactly if they are the same step. */
export function wayKey({ rule, position, premises }: Way): string {
  return [rule?.id, position, ...premises.map(({ ids }) => keyOf(ids))].join();
}

function replaced(ids: Pattern, position: number, term: TermId): Pattern {
  return ids.map((id, at) => (at === position ? term : id)) as unknown as Pattern;
}

function keepsTokens({ body, head }: EncodedRule): boolean {
  return head.some(isCall) || body.some((step) => isCall(step) && !step.builtin.pure);
}
