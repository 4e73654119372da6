import type { Diagnostic } from '../terms/errors.js';
import { isWellFormed } from '../terms/values.js';
import { type Finding, clipped, diagnose, narrow, quoted } from './diagnostics.js';
import { printNode } from './print.js';
import {
  type BodyClause,
  type BuiltinCall,
  type Functor,
  type Rule,
  type RuleNode,
  nodesOf,
  variablesIn,
} from './rule.js';
import { type CheckMode, boundBy, obstaclesTo, runsBackward } from './runnable.js';
import type { Signatures } from './signature.js';
import { closest } from './spelling.js';

/** Why a rule can't run or, if it can, where it likely doesn't do what its author meant. */
export function mistakesIn(rule: Rule, builtins: Signatures, mode: CheckMode = 'hybrid'): Diagnostic[] {
  const found = obstaclesTo(rule, builtins, mode);
  const canRun = found.length === 0;

  function visit({ body, head }: Rule, outer: Iterable<string>, isBackward: boolean): void {
    // A goal binds the head before the body runs. Forward, every pattern is matched before the first call.
    const early = (isBackward ? head : body).flatMap((clause) => (clause.kind === 'pattern' ? nodesOf(clause) : []));
    const bound = new Set([...outer, ...variablesIn(early)]);
    let eventually: Set<string> | undefined;
    const isBoundLater = (name: string): boolean =>
      (eventually ??= new Set(body.flatMap((clause) => boundBy(clause, builtins)))).has(name);
    [...body, ...head].forEach((clause, position) => {
      if (clause.kind === 'rule') return;
      for (const node of nodesOf(clause)) checkNode(node, clause, position < body.length);
      if (clause.kind === 'call' && canRun) checkInputs(clause, bound, isBoundLater);
      if (clause.kind === 'call' || isBackward) for (const name of boundBy(clause, builtins)) bound.add(name);
    });
    for (const clause of head) if (clause.kind === 'rule') visit(clause, bound, clause.direction === 'backward');
  }

  function checkInputs(call: BuiltinCall, bound: Set<string>, isBoundLater: (name: string) => boolean): void {
    if (builtins.get(call.name)?.takesUnbound) return;
    const outputs = new Set(boundBy(call, builtins));
    for (const name of variablesIn(call.args)) {
      if (bound.has(name) || outputs.has(name)) continue;
      const similar = closest(name, bound);
      warn(call, `?${name}`, {
        code: 'unbound-argument',
        message: `?${clipped(name)} has no value when ${call.name} is called`,
        hint: isBoundLater(name)
          ? 'move the call after the clause that binds it'
          : similar
            ? `did you mean ?${similar}?`
            : 'bind it in a pattern',
      });
      bound.add(name);
    }
  }

  function checkNode(node: RuleNode, clause: BodyClause, isInBody: boolean): void {
    if (node.termType === 'Functor') {
      if (isMeantAsCall(node, clause, isInBody, builtins)) warn(clause, node.name, callAsArgument(node));
      for (const arg of node.args) checkNode(arg, clause, isInBody);
    } else if (node.termType === 'Literal' && !isWellFormed(node)) {
      const message = `${quoted(node.value)} is not a valid ${printNode(node.datatype)}, so it has no value to compare`;
      warn(clause, printNode(node), { code: 'ill-formed-literal', message });
    } else if (node.termType === 'BlankNode' && isInBody && clause.kind === 'pattern') {
      const message = 'a blank node in a rule is a constant, and matches no blank node of the data';
      warn(clause, printNode(node), { code: 'blank-node-in-pattern', message, hint: 'use a variable' });
    }
  }

  function warn(clause: BodyClause, word: string, finding: Finding): void {
    found.push(diagnose('warning', narrow(clause.span, word), finding));
  }

  visit(rule, [], runsBackward(rule, mode));
  return found;
}

/**
 * Whether a functor has the name of a builtin that computes something, and stands where that result would be of use.
 * `max` and `min` are also the customary functors for cardinalities, so in a triple they are taken at their word.
 */
function isMeantAsCall({ name, args }: Functor, clause: BodyClause, isInBody: boolean, builtins: Signatures): boolean {
  if (!builtins.get(name)?.outputs) return false;
  if (args.length === 0 || (clause.kind === 'call' && !builtins.get(clause.name)?.reads)) return true;
  return !isInBody && name !== 'max' && name !== 'min';
}

function callAsArgument({ name, args }: Functor): Finding {
  return {
    code: 'builtin-as-argument',
    message: `${name}(...) is not called here: as a node it is a functor, a piece of data`,
    hint: `call it as a clause of the body, ${name}(${args.length > 0 ? '..., ' : ''}?result), and write ?result here`,
  };
}
