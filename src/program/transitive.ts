import {
  type Atom,
  type Call,
  type EncodedRule,
  isAtom,
  isVariable,
  type Operand,
  operandsOf,
  type Step,
} from './encoded-rule.js';
import { callsStandard } from './shortcuts.js';

/** The parts of `guards... (?a P ?b) (?b P ?c) -> (?a P ?c)`, where the guards say nothing of ?a, ?b and ?c. */
export interface TransitiveShape {
  readonly first: Atom;
  readonly second: Atom;
  readonly guards: readonly Step[];
  /** The calls of `notEqual` that keep two of ?a, ?b and ?c apart. */
  readonly distinctions: readonly Call[];
}

export function transitiveShape({ head, body }: EncodedRule): TransitiveShape | undefined {
  if (head.length !== 1 || !isAtom(head[0]) || body.length < 2) return undefined;
  const { terms } = head[0];
  let first: Atom | undefined;
  let second: Atom | undefined;
  for (let index = 0; index < body.length; index++) {
    const step = body[index];
    if (!isAtom(step) || step.terms[1] !== terms[1]) continue;
    if (step.terms[0] === terms[0]) first ??= step;
    if (step.terms[2] === terms[2]) second ??= step;
  }
  if (!first || !second || first.terms[2] !== second.terms[0]) return undefined;

  const nodes = [terms[0], first.terms[2], terms[2]];
  if (!nodes.every(isVariable) || new Set(nodes).add(terms[1]).size < 4) return undefined;
  const distinctions = body
    .filter((step) => callsStandard(step, 'notEqual'))
    .filter(({ args }) => args[0] !== args[1] && args.every((arg) => nodes.includes(arg)));
  const apart = new Set<Step>([first, second, ...distinctions]);
  const guards = body.filter((step) => !apart.has(step));
  const independent = guards.every(
    (step) => (isAtom(step) || step.builtin.pure) && !operandsOf(step).some((operand) => nodes.includes(operand)),
  );
  return independent ? { first, second, guards, distinctions } : undefined;
}

/**
 * In `(?c subClassOf ?d) (?x type ?c) -> (?x type ?d)`, the first pattern: the link along which the rule passes a triple on.
 * The rule follows any number of links by itself, so it concludes no more from the paths that a transitive rule makes of them.
 */
export function linkIn({ head, body, publicOnly }: EncodedRule): Atom | undefined {
  // A path may lead through a private node, where this rule cannot follow.
  if (body.length !== 2 || head.length !== 1 || !isAtom(head[0]) || publicOnly || !body.every(isAtom)) return undefined;
  const concluded = head[0].terms;
  return body.find(({ terms: [from, predicate, to] }, index) => {
    if (!isVariable(from) || !isVariable(to) || from === to || isVariable(predicate)) return false;
    const passed = body[1 - index].terms;
    const moved = passed.findIndex((term, position) => term !== concluded[position]);
    const isEnd = (term: Operand): boolean => term === from || term === to;
    return (
      (moved === 0 || moved === 2) &&
      predicate !== passed[1] &&
      !isVariable(passed[1]) &&
      passed.every((term, at) =>
        at === moved ? isEnd(term) && isEnd(concluded[at]) : !isEnd(term) && term === concluded[at],
      )
    );
  });
}
