import {
  atom,
  binds,
  boundBy,
  type Call,
  type EncodedRule,
  isAtom,
  isCall,
  isVariable,
  type Operand,
  operandsOf,
  type Step,
} from '../program/encoded-rule.js';
import { engineTerm } from '../program/encoder.js';
import { packCall, unpackCall } from '../program/functors.js';
import { transitiveShape } from '../program/transitive.js';
import type { Dictionary } from '../terms/dictionary.js';

/**
 * The rules that the network runs for a rule. Joins are mostly redone from the table's indexes. Two kinds of rule would
 * pay dearly for that, so they keep a beta memory: rows of a private relation, which one part concludes and another joins.
 */
export function partsOf(rule: EncodedRule, dictionary: Dictionary): EncodedRule[] {
  return byEdges(rule, dictionary) ?? byComputedKey(rule, dictionary);
}

/**
 * A transitive rule keeps as edges the triples that it did not make itself, and extends paths by one edge at a time.
 * That costs paths times edges, not the cube of the nodes.
 */
function byEdges(rule: EncodedRule, dictionary: Dictionary): EncodedRule[] | undefined {
  const shape = transitiveShape(rule);
  if (!shape || shape.guards.length > 0 || isVariable(shape.first.terms[1])) return undefined;
  const { first, second } = shape;
  const [from, predicate, via] = first.terms;
  const edge = atom(from, engineTerm(dictionary, `edge/${predicate}`), via, first.clause);
  return [
    { ...rule, body: [first], head: [edge], closure: 'edges' },
    { ...rule, body: [edge, second], closure: 'paths' },
  ];
}

/**
 * In `(?x age ?a) addOne(?a ?b) (?y age ?b)` no index leads from the last pattern back to the first, since a builtin does
 * not run backwards. So the first part is stored under what it computes.
 */
function byComputedKey(rule: EncodedRule, dictionary: Dictionary): EncodedRule[] {
  const { body, head } = rule;
  if (!body.some((step) => isCall(step) && step.outputs.length > 0)) return [rule];
  if (head.some(isCall) || body.some((step) => isCall(step) && !step.builtin.pure)) return [rule];
  for (const start of body.filter(isAtom)) {
    const { steps, key } = sideOf(start, body);
    if (key === undefined) continue;
    const rest = body.filter((step) => !steps.has(step));
    const needed = new Set([...rest, ...head].flatMap(operandsOf));
    const carried = [...new Set([...steps].flatMap(boundBy))].filter(
      (variable) => variable !== key && needed.has(variable),
    );
    const packed = carried.length > 1;
    const value = packed ? ~rule.variables.length : (carried[0] ?? key);
    const variables = packed ? [...rule.variables, ` ${rule.variables.length}`] : rule.variables;
    const memory = atom(
      key,
      engineTerm(dictionary, `memory/${[rule.id, body.length, rest.length, ...rule.captured].join()}`),
      value,
    );
    const stored = [
      ...body.filter((step) => steps.has(step)),
      ...(packed ? [packCall('match', value, carried, -1, 'build')] : []),
    ];
    // After the other patterns, so that those still say how the key is spelled.
    const recalled = [
      ...rest.filter(isAtom),
      memory,
      ...(packed ? [unpackCall('match', value, carried, -1)] : []),
      ...rest.filter(isCall),
    ];
    return [
      { ...rule, variables, body: stored, head: [memory], isMemory: true },
      { ...rule, variables, body: recalled },
    ];
  }
  return [rule];
}

/** The patterns that variables connect with `start`, the calls that need no others, and what those compute for another pattern. */
function sideOf(start: Step, body: readonly Step[]): { steps: Set<Step>; key?: Operand } {
  const steps = new Set([start]);
  for (const step of steps) {
    for (const other of body.filter(isAtom))
      if (boundBy(other).some((variable) => binds(step, variable))) steps.add(other);
  }
  const known = new Set([...steps].flatMap(boundBy));
  const outside = new Set(body.filter((step) => isAtom(step) && !steps.has(step)).flatMap(boundBy));
  const canRun = ({ args, outputs }: Call): boolean =>
    args.every((arg, position) => !isVariable(arg) || known.has(arg) || outputs.includes(position));
  /** What a call that stays behind binds, or must find unbound. */
  const reserved = new Set<Operand>();
  let key: Operand | undefined;
  for (const call of body.filter(isCall)) {
    const outputs = boundBy(call);
    if (call.role === 'build' || !canRun(call) || outputs.some((variable) => reserved.has(variable))) {
      for (const arg of call.args) if (!known.has(arg) && !outside.has(arg)) reserved.add(arg);
      continue;
    }
    steps.add(call);
    key ??= outputs.find((variable) => outside.has(variable));
    for (const variable of outputs) if (!outside.has(variable)) known.add(variable);
  }
  return { steps, key };
}
