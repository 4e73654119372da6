import type * as RDF from '@rdfjs/types';
import { isAtom, type Pattern } from '../program/encoded-rule.js';
import { describeCall, isWritten, termsOf } from '../reasoner/derivation-calls.js';
import type { Evidence } from '../reasoner/derivation-evidence.js';
import { nestingOf } from '../reasoner/derivation-levels.js';
import { nodesOf, type Rule, type RuleNode } from '../rules/rule.js';
import { functorValue } from '../terms/format.js';
import { ANY, type TermId } from '../terms/ids.js';
import { FunctorValue, Triple } from '../terms/term.js';
import type { ClauseResult } from './absence.js';
import type { PartialMatch, Unnested } from './closest.js';

/** A partial match in its author's terms. */
export interface Candidate {
  readonly head: Unnested;
  readonly partial: PartialMatch;
  /** The rule and those around it, innermost first. */
  readonly rules: readonly Rule[];
  readonly clauses: readonly ClauseResult[];
  /** The first clause that fails, its step in the body and, if it is a pattern, what is missing. */
  readonly failed?: { readonly result: ClauseResult; readonly at: number; readonly missing?: Pattern };
}

export function toCandidate(evidence: Evidence, head: Unnested, partial: PartialMatch): Candidate {
  const { rule, owners, nesting } = head;
  const level = (at: number): number => nesting.findIndex(({ placed }) => placed === owners[at].placed);
  const order = [...rule.body.entries()]
    .filter(([, step]) => isAtom(step) || isWritten(step))
    .sort(([a, first], [b, second]) => level(a) - level(b) || first.clause - second.clause)
    .map(([at]) => at);
  const clauses = order.map((at) => resultOf(evidence, head, partial, at));
  const first = clauses.findIndex(({ status }) => status === 'failed');
  const rules = [...new Set(nesting.flatMap(nestingOf))].reverse();
  if (first < 0) return { head, partial, rules, clauses };
  const [result, at] = [clauses[first], order[first]];
  const [subject, predicate, object] = partial.failures[at]!.terms;
  const functor =
    object === ANY && result.pattern && isGroundFunctor(result.pattern.object) ? result.pattern.object : undefined;
  const missing =
    result.pattern && ([subject, predicate, functor ? evidence.dictionary.intern(functor) : object] as const);
  return { head, partial, rules, clauses, failed: { result, at, missing } };
}

function isGroundFunctor(term: RDF.Term): boolean {
  return (
    term instanceof FunctorValue &&
    term.args.every((arg) => (arg instanceof FunctorValue ? isGroundFunctor(arg) : arg.termType !== 'Variable'))
  );
}

function resultOf(evidence: Evidence, { rule, owners }: Unnested, partial: PartialMatch, at: number): ClauseResult {
  const step = rule.body[at];
  const clause = owners[at].placed.body[step.clause];
  const [terms, failure] = [partial.terms[at], partial.failures[at]];
  const status = terms ? 'matched' : failure ? 'failed' : 'untried';
  const { values } = partial;
  const valueOf = (operand: number): TermId => (operand < 0 ? values[~operand] : operand);

  if (!isAtom(step)) {
    const args = step.args.map((arg, position) =>
      terms ? terms[position] : failure && !step.outputs.includes(position) ? failure.terms[position] : valueOf(arg),
    );
    return { clause, status, call: describeCall(evidence, rule, step, args, failure?.readings ?? []) };
  }
  if (terms) return { clause, status, pattern: evidence.dictionary.triple(...(terms as Pattern)) };

  const filled = (node: RuleNode): RDF.Term => {
    if (node.termType === 'Functor') return functorValue(node.name, node.args.map(filled));
    if (node.termType !== 'Variable') return node;
    const id = values.find((value, variable) => value !== ANY && rule.variables[variable] === node.value);
    return id === undefined ? node : evidence.dictionary.term(id);
  };
  const [subject, predicate, object] = termsOf(evidence, rule, step.terms, step.terms.map(valueOf)).map(
    (term, position) => (nodesOf(clause)[position].termType === 'Functor' ? filled(nodesOf(clause)[position]) : term),
  );
  return { clause, status, pattern: new Triple(subject, predicate, object) };
}
