import type * as RDF from '@rdfjs/types';
import { type Call, type EncodedRule, isAtom, isVariable, type Pattern } from '../program/encoded-rule.js';
import { ANY, type TermId } from '../terms/ids.js';
import { Triple, Variable } from '../terms/term.js';
import type { Evidence, Reading } from './derivation-evidence.js';
import { Match } from './derivation-match.js';

/** A call of a builtin in a rule's body. */
export interface BuiltinResult {
  readonly name: string;
  /** Inputs and outputs. A variable stands where there was no value, or where the value has not been kept. */
  readonly args: readonly RDF.Term[];
  /** The patterns that it looked for in vain, as `noValue` does. */
  readonly absent: readonly RDF.BaseQuad[];
  /** The triples that it looked at. */
  readonly found: readonly RDF.Quad[];
  /** Set if it passed when the rule fired and would not now: a guard such as `noValue` that the rule itself defeats. */
  readonly outdated?: true;
}

/** Whether the rule's author wrote it. The encoder's own calls, for functors, have a space in their names. */
export function isWritten({ builtin }: Call): boolean {
  return !builtin.name.includes(' ');
}

/** A step's terms, with the rule's variables where they are open. */
export function termsOf(
  { dictionary }: Evidence,
  rule: EncodedRule,
  operands: readonly number[],
  ids: readonly TermId[],
): RDF.Term[] {
  return ids.map((id, at) => {
    const name = isVariable(operands[at]) ? rule.variables[~operands[at]] : ' ';
    return id === ANY ? new Variable(name.includes(' ') ? '_' : name) : dictionary.term(id);
  });
}

export function describeCall(
  evidence: Evidence,
  rule: EncodedRule,
  call: Call,
  args: readonly TermId[],
  readings: readonly Reading[],
): BuiltinResult {
  const { name } = call.builtin;
  const found = new Map(readings.flatMap(({ found }) => found).map((ids) => [ids.join(), ids]));
  const absent = readings
    .filter(({ found }) => found.length === 0)
    .map(({ pattern }) => termsOf(evidence, rule, name === 'noValue' ? call.args : [], pattern));
  return {
    name,
    args: termsOf(evidence, rule, call.args, args),
    absent: absent.map(([subject, predicate, object]) => new Triple(subject, predicate, object)),
    found: Array.from(found.values(), (ids) => evidence.dictionary.triple(...ids)),
  };
}

/**
 * Goes over a match that is known to have passed, to see what its builtins gave and what they looked for.
 * Only those that have no effect and give the same again are run. The others' outputs come from `known`, if at all.
 */
export function replay(
  evidence: Evidence,
  rule: EncodedRule,
  known: readonly TermId[],
  triples: readonly Pattern[],
): { values: TermId[]; calls: Map<number, BuiltinResult> } {
  const match = new Match(evidence, rule, known, evidence.index.templateOf(rule)?.arity ?? 0);
  const calls = new Map<number, BuiltinResult>();
  let premise = 0;
  rule.body.forEach((step, at) => {
    if (isAtom(step)) return void match.take(at, triples[premise++]);
    const { pure, reads, fresh } = step.builtin;
    const kept = match.inputs(at).map((id, position) => {
      return step.outputs.includes(position) ? match.valueOf(step.args[position]) : id;
    });
    const isKept = step.outputs.every((position) => kept[position] !== ANY);
    const runs = (pure || reads || (fresh && !isKept)) && match.isReady(at);
    const readings: Reading[] = [];
    const args = runs ? match.evaluate(at, readings) : undefined;
    const agrees = (position: number): boolean =>
      kept[position] === ANY ||
      evidence.dictionary.valueId(kept[position]) === evidence.dictionary.valueId(args![position]);
    const outdated = runs && !(args && step.outputs.every(agrees));
    match.take(at, args && !outdated ? args : kept);
    if (!isWritten(step)) return;
    const result = describeCall(evidence, rule, step, match.terms[at]!, outdated ? [] : readings);
    calls.set(step.clause, outdated ? { ...result, outdated } : result);
  });
  return { values: rule.variables.map((_, variable) => match.term(~variable) || match.values[variable]), calls };
}
