import type { Builtin } from '../builtins/builtin.js';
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
import { callsStandard } from '../program/shortcuts.js';
import type { Dictionary } from '../terms/dictionary.js';
import { equalityKey } from '../terms/values.js';

const EQUALITY_KEY: Builtin = {
  name: 'key for equal',
  arity: [2, 2],
  pure: true,
  body: (args) => Boolean((args[1] = equalityKey(args[0]!))),
};

/**
 * In `(?x code ?a) (?y ref ?b) equal(?a ?b)` only the test connects the patterns, so it would be tried on every pair.
 * Instead each side's values are stored under a key that equal values share, and the join goes through those.
 */
export function byEqualValues(rule: EncodedRule, dictionary: Dictionary): EncodedRule[] | undefined {
  const { body } = rule;
  for (const test of body) {
    if (!callsStandard(test, 'equal') || !test.args.every(isVariable) || !isPure(rule)) continue;
    const sources = test.args.flatMap((value) => body.find((step) => isAtom(step) && binds(step, value)) ?? []);
    if (sources.length < 2 || connectedWith(sources[0], body).has(sources[1])) continue;
    const key = ~rule.variables.length;
    const variables = [...rule.variables, ` ${rule.variables.length}`];
    const memories = test.args.map((value, side) =>
      atom(key, engineTerm(dictionary, `values/${[rule.id, test.clause, side, ...rule.captured].join()}`), value),
    );
    const stores = test.args.map((value, side): EncodedRule => {
      const keying: Call = {
        kind: 'call',
        builtin: EQUALITY_KEY,
        args: [value, key],
        outputs: [1],
        clause: test.clause,
        role: 'build',
      };
      return { ...rule, variables, body: [sources[side], keying], head: [memories[side]], isMemory: true };
    });
    const joined = { ...rule, variables, body: [...body, ...memories] };
    return [...stores, ...(byEqualValues(joined, dictionary) ?? [joined])];
  }
  return undefined;
}

/**
 * In `(?x age ?a) addOne(?a ?b) (?y age ?b)` no index leads from the last pattern back to the first, since a builtin does
 * not run backwards. So the first part is stored under what it computes.
 */
export function byComputedKey(rule: EncodedRule, dictionary: Dictionary): EncodedRule[] | undefined {
  const { body, head } = rule;
  const isMatched = (variable: Operand): boolean => body.some((step) => isAtom(step) && binds(step, variable));
  if (!body.some((step) => isCall(step) && boundBy(step).some(isMatched)) || !isPure(rule)) return undefined;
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
  return undefined;
}

/** The patterns that variables connect with `start`, the calls that need no others, and what those compute for another pattern. */
function sideOf(start: Step, body: readonly Step[]): { steps: Set<Step>; key?: Operand } {
  const steps = connectedWith(start, body);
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

/** The patterns that variables connect with `start`, itself included. */
function connectedWith(start: Step, body: readonly Step[]): Set<Step> {
  const steps = new Set([start]);
  for (const step of steps) {
    for (const other of body.filter(isAtom))
      if (boundBy(other).some((variable) => binds(step, variable))) steps.add(other);
  }
  return steps;
}

/** Whether it does no harm to meet a match twice, as a stored value that has two spellings makes a rule do. */
function isPure({ body, head }: EncodedRule): boolean {
  return head.every(isAtom) && body.every((step) => isAtom(step) || step.builtin.pure);
}
