import { type Atom, type EncodedRule, isAtom, isVariable, operandsOf, type Step } from './encoded-rule.js';

/** The parts of `guards... (?a P ?b) (?b P ?c) -> (?a P ?c)`, where the guards say nothing of ?a, ?b and ?c. */
export interface TransitiveShape {
  readonly first: Atom;
  readonly second: Atom;
  readonly guards: readonly Step[];
}

export function transitiveShape({ head, body }: EncodedRule): TransitiveShape | undefined {
  if (head.length !== 1 || !isAtom(head[0]) || body.length < 2) return undefined;
  const [from, predicate, to] = head[0].terms;
  const atoms = body.filter(isAtom).filter(({ terms }) => terms[1] === predicate);
  const first = atoms.find(({ terms }) => terms[0] === from);
  const second = atoms.find(({ terms }) => terms[2] === to);
  if (!first || !second || first.terms[2] !== second.terms[0]) return undefined;

  const nodes = [from, first.terms[2], to];
  if (!nodes.every(isVariable) || new Set([...nodes, predicate]).size < 4) return undefined;
  const guards = body.filter((step) => step !== first && step !== second);
  const independent = guards.every(
    (step) => (isAtom(step) || step.builtin.pure) && !operandsOf(step).some((operand) => nodes.includes(operand)),
  );
  return independent ? { first, second, guards } : undefined;
}
