import type * as RDF from '@rdfjs/types';
import { fitsRepeats } from '../graph/repeats.js';
import { isAtom, type Pattern } from '../program/encoded-rule.js';
import type { Evidence } from '../reasoner/derivation-evidence.js';
import { Prover } from '../reasoner/derivation-proof.js';
import type { InfGraph } from '../reasoner/inf-graph.js';
import { ANY } from '../terms/ids.js';
import { OWL_NS, RDF_NS, RDFS_NS, XSD_NS } from '../terms/namespaces.js';
import { FunctorValue } from '../terms/term.js';
import { type Absence, type Attempt, doubt, type Hint, likeliest, MISTAKES } from './absence.js';
import { checkedTriple, checkGraph } from './arguments.js';
import { type Candidate, toCandidate } from './attempts.js';
import { closestMatches, standIn, unnest } from './closest.js';
import { whereItHolds } from './explain.js';
import { RuleHints } from './hints.js';
import { hasPrivateTerm, Names } from './names.js';
import { NearMisses } from './near-misses.js';
import { WhyNot } from './why-not-report.js';

export interface WhyNotOptions {
  /** Through how many levels of rules a missing premise is followed; 3 by default. */
  readonly depth?: number;
}

/** The most matches shown for one rule of the user's, at the top and further down, and for all built-in rules together. */
const MATCHES_AT_TOP = 3;
const MATCHES_BELOW = 1;
const BUILT_IN_MATCHES = 4;
/** The most premises that are followed for one answer. */
const MOST_GOALS = 100;
/** Ranks after every hint's `doubt`. */
const NO_LEAD = MISTAKES.length;

/**
 * Why a triple doesn't hold: for each rule that could conclude it, the closest matches and the first clause that fails.
 * The triple may have variables, and then the question is why nothing matches it.
 *
 * ```ts
 * const answer = whyNot(inf, triple(bob, uncle, carol));
 * console.log(answer.cause?.message ?? String(answer));
 * ```
 */
export function whyNot(graph: InfGraph, triple: RDF.BaseQuad, { depth = 3 }: WhyNotOptions = {}): WhyNot {
  checkGraph(graph);
  const goal = checkedTriple(triple, true);
  return whereItHolds(graph, goal, () => new Inquiry(graph).answer(goal, depth));
}

class Inquiry {
  private readonly prover: Prover;
  private readonly evidence: Evidence;
  private readonly names: Names;
  private readonly nearMisses: NearMisses;
  private readonly ruleHints: RuleHints;
  /** The patterns that have been followed, and those that are being. */
  private readonly followed = new Set<string>();
  private readonly path = new Set<string>();

  constructor(private readonly graph: InfGraph) {
    this.prover = new Prover(graph);
    this.evidence = this.prover.evidence;
    this.names = new Names(graph.binding.prefixes());
    this.nearMisses = new NearMisses(this.evidence, this.names);
    this.ruleHints = new RuleHints(this.prover, this.names);
  }

  answer(goal: RDF.BaseQuad, depth: number): WhyNot {
    const { evidence, names, graph } = this;
    const { dictionary } = evidence;
    const terms = [goal.subject, goal.predicate, goal.object];
    const asked = terms.map((term) => (term.termType === 'Variable' ? ANY : dictionary.intern(term)));
    const ids = asked.map((id) => standIn(evidence, id)) as unknown as Pattern;
    const nothing = { goal, attempts: [], otherRules: 0 };

    const [subject, predicate, object] = terms.map((term) => (term.termType === 'Variable' ? null : term));
    const hasMatch = (triples: Iterable<RDF.Quad>): boolean => {
      for (const triple of triples) if (fitsRepeats(goal, triple)) return true;
      return false;
    };
    if (asked.includes(ANY) ? evidence.all(ids).next() : evidence.resolve(goal)) {
      if (hasMatch(graph.find(subject, predicate, object))) return new WhyNot(nothing, true, [], names);
      if (hasMatch(graph.findHidden(subject, predicate, object))) return new WhyNot(nothing, false, [HIDDEN], names);
    }

    const absence = this.absence(goal, ids, Math.max(depth, 1), true);
    const renamed = asked.flatMap((id, at): Hint[] => {
      if (id === ids[at]) return [];
      const message = `${names.term(terms[at])} is the same as ${names.term(dictionary.term(ids[at]))}`;
      return [{ code: 'equal-term', message }];
    });
    const isRemoved = !asked.includes(ANY) && graph.binding.isStated(goal as RDF.Quad);
    const removed: Hint[] = isRemoved
      ? [{ code: 'removed', message: 'it is asserted, but a rule has removed it' }]
      : [];
    const heads = [...this.ruleHints.aboutHeads(goal, absence.attempts.length > 0), ...this.ruleHints.ignored(goal)];
    return new WhyNot(absence, false, [...removed, ...heads, ...this.nearMisses.of(ids), ...renamed], names);
  }

  private absence(goal: RDF.BaseQuad, ids: Pattern, depth: number, isTop: boolean): Absence {
    const { evidence } = this;
    const key = evidence.values(ids).join();
    this.followed.add(key);
    this.path.add(key);
    const own: Candidate[] = [];
    const builtIn: Candidate[] = [];
    const builtInRules = new Set<unknown>();
    for (const head of evidence.index.headsFor(evidence.dictionary.valueId(ids[1]))) {
      const template = head.rule.root.ruleSet && evidence.index.templateOf(head.rule);
      if (template && evidence.reasoning.table.estimate(ANY, template.predicate, ANY) === 0) continue;
      const unnested = unnest(evidence, head);
      const candidates = closestMatches(evidence, unnested, ids)?.map((found) =>
        toCandidate(evidence, unnested, found),
      );
      if (!candidates) continue;
      if (head.rule.root.ruleSet) {
        builtInRules.add(candidates[0].rules[0]);
        builtIn.push(
          ...this.mostTelling(
            candidates.filter((candidate) => this.comesClose(candidate)),
            2,
          ),
        );
      } else {
        own.push(...this.mostTelling(candidates, isTop ? MATCHES_AT_TOP : MATCHES_BELOW));
      }
    }

    const share = ({ clauses }: Candidate): number =>
      clauses.filter(({ status }) => status === 'matched').length / (clauses.length || 1);
    const follow = (candidate: Candidate): Attempt => this.attempt(candidate, depth);
    const ownAttempts = byPromise(own.sort((a, b) => share(b) - share(a)).map(follow));
    // Built-in rules could conclude almost anything, so the general ones are shown only for want of anything else.
    builtIn.sort((a, b) => b.rules.length - a.rules.length);
    const builtInAttempts = byPromise(this.mostTelling(builtIn, 2 * BUILT_IN_MATCHES).map(follow))
      .filter(({ failed, because }) => !hasPrivateTerm(failed!.pattern!) || because?.attempts.length)
      .filter((attempt) => (isTop && own.length === 0) || leadOf(attempt) < Infinity || isParticular(attempt))
      .slice(0, isTop ? BUILT_IN_MATCHES : MATCHES_BELOW);
    for (const { rule } of builtInAttempts) builtInRules.delete(rule);
    this.path.delete(key);
    return { goal, attempts: [...ownAttempts, ...builtInAttempts], otherRules: builtInRules.size };
  }

  /** The first few that fail in different ways: those that come with a likely mistake, and last those that go in a circle. */
  private mostTelling(candidates: readonly Candidate[], count: number): Candidate[] {
    const distinct = new Map<string, Candidate>();
    for (const candidate of candidates) {
      const { failed, partial } = candidate;
      const key = `${failed?.result.call?.name} ${failed && partial.failures[failed.at]!.terms.join()}`;
      if (!distinct.has(key)) distinct.set(key, candidate);
    }
    const ranked = Array.from(distinct.values(), (candidate) => {
      const missing = candidate.failed?.missing;
      const isCircular = missing !== undefined && this.path.has(this.evidence.values(missing).join());
      return { candidate, rank: isCircular ? NO_LEAD + 1 : Math.min(...this.hints(candidate).map(doubt), NO_LEAD) };
    });
    return ranked
      .sort((a, b) => a.rank - b.rank)
      .filter(({ rank }, at) => at === 0 || rank <= NO_LEAD)
      .slice(0, count)
      .map(({ candidate }) => candidate);
  }

  /** Whether a built-in rule lacks just one triple, and that is about the user's own terms. */
  private comesClose(candidate: Candidate): boolean {
    const { clauses, failed, head } = candidate;
    const missing = candidate.failed?.missing;
    if (!failed || !missing || this.path.has(this.evidence.values(missing).join())) return false;
    const others = clauses.filter((clause) => clause !== failed.result && clause.pattern);

    return (
      others.length > 0 &&
      others.every(({ status }) => status === 'matched') &&
      clauses.every((clause) => clause === failed.result || clause.status !== 'failed') &&
      head.owners[failed.at] === head.nesting[head.nesting.length - 1] &&
      !clauses.some(({ pattern }) => pattern && isVocabulary(pattern.subject))
    );
  }

  private hints(candidate: Candidate): Hint[] {
    const { failed, head, partial } = candidate;
    if (!failed) return this.evidence.reasoning.program.historical ? [REMOVED] : [];
    const step = head.rule.body[failed.at];
    const failure = partial.failures[failed.at]!;
    if (!isAtom(step)) return this.ruleHints.aboutCall(step, failed.result.call!, failure);
    const missing = failed.missing!;
    const unseen = head.owners[failed.at].direction === 'forward' ? this.ruleHints.backwardOnly(missing) : [];
    if (unseen.length > 0) return unseen;
    // That a class is above another, and not below it, is no slip.
    const isSchema = isVocabulary(failed.result.pattern!.predicate);
    const near = this.nearMisses.of(missing).filter(({ code }) => !isSchema || code !== 'reversed');
    const wider = likeliest(near) || !failure.sought.includes(ANY) ? [] : this.nearMisses.of(failure.sought as Pattern);
    return likeliest(wider) ? wider : near;
  }

  private attempt(candidate: Candidate, depth: number): Attempt {
    const { evidence } = this;
    const { rules, clauses, failed } = candidate;
    const missing = candidate.failed?.missing;
    const hints = this.hints(candidate).filter(({ code }) => code !== 'unknown-term');
    let because: Absence | undefined;
    // A functor with an open part is no pattern of ids, and any object would seem to do.
    const isOpenFunctor = missing?.[2] === ANY && failed!.result.pattern!.object instanceof FunctorValue;
    if (missing && !isOpenFunctor && !evidence.all(missing).next()) {
      const goal = failed!.result.pattern!;
      const isNew = !this.followed.has(evidence.values(missing).join()) && this.followed.size < MOST_GOALS;
      // A rule set's scratch triple is no level to the reader.
      const left = hasPrivateTerm(goal) ? depth : depth - 1;
      if (left > 0 && isNew) because = this.absence(goal, missing, left, false);
      const mayBeTypo = because?.attempts.length === 0 && !likeliest(hints);
      hints.push(...this.ruleHints.aboutHeads(goal, !mayBeTypo), ...this.ruleHints.ignored(goal));
      // Beside a likely mistake, the other ways in which the premise fails to come about are noise.
      if (because && likeliest(hints) && !likeliest([], because.attempts)) because = undefined;
    }
    return { rule: rules[0], generatedBy: rules.slice(1), clauses, failed: failed?.result, hints, because };
  }
}

const HIDDEN: Hint = {
  code: 'hidden',
  message:
    'rules see it, but it never leaves the graph: its predicate is hidden or no IRI, its subject is a literal, or its ' +
    'object is a functor and functorFiltering is on',
};
const REMOVED: Hint = { code: 'removed', message: 'every clause matches: a rule has removed the conclusion since' };

function leadOf({ hints, because }: Attempt): number {
  const hint = likeliest(hints, because?.attempts);
  return hint ? doubt(hint) : Infinity;
}

function isVocabulary({ value }: RDF.Term): boolean {
  return [RDF_NS, RDFS_NS, OWL_NS, XSD_NS].some((namespace) => value.startsWith(namespace));
}

function isBuiltIn({ rule, generatedBy }: Attempt): boolean {
  return [rule, ...generatedBy].some(({ ruleSet }) => ruleSet !== undefined);
}

/** Whether it is, or leads to, a rule that the user's schema has made. */
function isParticular({ generatedBy, because }: Attempt): boolean {
  return generatedBy.length > 0 || (because?.attempts.some(isParticular) ?? false);
}

function byPromise(attempts: readonly Attempt[]): Attempt[] {
  const rank = (attempt: Attempt): number =>
    Math.min(leadOf(attempt), NO_LEAD + Number(isBuiltIn(attempt) && !isParticular(attempt)));
  const leads = new Map(attempts.map((attempt) => [attempt, rank(attempt)]));
  return [...attempts].sort((a, b) => leads.get(a)! - leads.get(b)!);
}
