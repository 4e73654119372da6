import type * as RDF from '@rdfjs/types';
import { type Attempt, type ClauseResult, type Hint, type Profile, whyNot } from '../../src/explain/index.js';
import { counted } from '../../src/explain/names.js';
import { type InfGraph, type Rule, solve } from '../../src/index.js';
import { RB_NS } from '../../src/terms/namespaces.js';
import { Triple } from '../../src/terms/term.js';
import type { AttemptView, ProfileView, ValidationView, WhyNotView } from '../protocol.js';
import { complaint, type Wording } from './wording.js';

/** The most reports, rules or attempts in one list. */
const MAX_LISTED = 200;

/** The likely cause heads the answer, so where it was found it is only pointed at. */
function messages(hints: readonly Hint[], cause: Hint | undefined): string[] {
  return hints.map((hint) => (hint === cause ? 'the likely cause is here' : hint.message));
}

export function whyNotView(graph: InfGraph, question: string, wording: Wording): WhyNotView {
  let terms: RDF.Term[];
  try {
    terms = wording.pattern(question);
  } catch (error) {
    return { kind: 'unreadable', problem: complaint(error) };
  }
  const pattern = toPattern(terms);
  const goal = wording.triple(pattern);
  const { holds, cause, hints, attempts, otherRules } = whyNot(graph, pattern);
  if (holds) {
    const [solution] = solve(graph, [pattern]);
    const filled = terms.map((term) => (term.termType === 'Variable' && solution?.get(term.value)) || term);
    const [example = toPattern(filled)] = graph.find(filled[0], filled[1], filled[2]);
    return { kind: 'holds', goal, example: wording.triple(example) };
  }
  let rest: string | undefined;
  if (attempts.length > MAX_LISTED) rest = `And ${counted(attempts.length - MAX_LISTED, 'more attempt')}.`;
  else if (otherRules > 0) rest = `${counted(otherRules, 'built-in rule')} could conclude it, without coming close.`;
  else if (attempts.length === 0 && cause?.code !== 'hidden')
    rest = 'It is not asserted, and no rule could conclude it.';
  return {
    kind: 'absent',
    goal,
    cause: cause?.message,
    hints: messages(
      hints.filter((hint) => hint !== cause),
      cause,
    ),
    attempts: attempts.slice(0, MAX_LISTED).map((attempt) => attemptView(attempt, cause, wording)),
    rest,
  };
}

function toPattern([subject, predicate, object]: readonly RDF.Term[]): RDF.BaseQuad {
  return new Triple(subject, predicate, object);
}

function attemptView(
  { rule, generatedBy, clauses, failed, hints, because }: Attempt,
  cause: Hint | undefined,
  wording: Wording,
): AttemptView {
  const verdictOn = (clause: ClauseResult): string => {
    if (clause.status !== 'failed') return clause.status === 'untried' ? 'not tried' : '';
    if (clause.call) return 'fails';
    const isData = clause === failed && because?.attempts.length === 0 && because.otherRules === 0;
    return isData ? 'is missing, and no rule concludes it' : 'is missing';
  };
  const below = because?.attempts.slice(0, MAX_LISTED).map((attempt) => attemptView(attempt, cause, wording)) ?? [];
  return {
    rule: wording.rule(rule, generatedBy),
    clauses: clauses.map((clause) => ({
      status: clause.status,
      text: clause.call ? wording.names.call(clause.call) : wording.triple(clause.pattern!),
      verdict: verdictOn(clause),
      hints: clause === failed ? messages(hints, cause) : [],
      attempts: clause === failed ? below : [],
    })),
    hints: failed ? [] : messages(hints, cause),
  };
}

/** `known` learns the triple behind each report's `violation`. */
export function validationView(graph: InfGraph, wording: Wording, known: Map<string, RDF.Quad>): ValidationView {
  const { reports, ignored } = graph.validate();
  const errors = reports.filter(({ severity }) => severity === 'error').length;
  return {
    errors,
    warnings: reports.length - errors,
    reports: reports.slice(0, MAX_LISTED).map(({ severity, kind, description, culprit, implicated, violation }) => {
      known.set(wording.triple(violation), violation);
      const nodes = [culprit, ...implicated].map((term) => wording.term(term));
      return { severity, kind, description, nodes, violation: wording.triple(violation) };
    }),
    notes: ignored.map(({ construct, uses, handledBy }) => {
      const advice = handledBy.length > 0 ? `Choose ${handledBy.join(' or ')}` : 'No built-in reasoner handles it';
      return `This reasoner ignores ${wording.term(construct)} (${counted(uses, 'use')}). ${advice}.`;
    }),
    hasChecks: [...graph.rules].some(reportsViolations),
  };
}

function reportsViolations({ head }: Rule): boolean {
  return head.some((clause) =>
    clause.kind === 'pattern'
      ? clause.predicate.termType === 'NamedNode' && clause.predicate.value === `${RB_NS}violation`
      : clause.kind === 'rule' && reportsViolations(clause),
  );
}

export function profileView({ rules }: Profile, wording: Wording): ProfileView {
  const all = rules.map(({ rule, generatedBy, direction, matches, added, duplicates, milliseconds, plans }) => ({
    rule: wording.rule(rule, generatedBy),
    isBackward: direction === 'backward',
    ...{ matches, added, duplicates, milliseconds, plans },
  }));
  const fired = all.filter(({ matches }) => matches > 0);
  const idle = all.filter(({ matches, rule }) => matches === 0 && rule.ruleSet === undefined);
  const rows = [...fired.slice(0, MAX_LISTED), ...idle.slice(0, MAX_LISTED)];
  const listable = fired.length + idle.length;
  return { rows, idleBuiltIn: all.length - listable, omitted: listable - rows.length };
}
