import type { Diagnostic } from '../terms/errors.js';
import { type Finding, clipped, counted, diagnose, narrow, quoted } from './diagnostics.js';
import {
  type BodyClause,
  type BuiltinCall,
  type Rule,
  type RuleNode,
  nodesOf,
  ruleLabel,
  variablesIn,
} from './rule.js';
import { printNode } from './print.js';
import type { BuiltinSignature, Signatures } from './signature.js';
import { closest } from './spelling.js';
import { foreignKeyword } from './syntax-errors.js';

/** The reasoner's modes, as far as they change what can be said of a rule. */
export type CheckMode = 'forward' | 'forwardRETE' | 'backward' | 'hybrid' | 'materialize';

/** Whether a top-level rule answers goals, which can bind the variables of its head. */
export function runsBackward(rule: Rule, mode: CheckMode): boolean {
  return mode === 'backward' || (mode === 'hybrid' && rule.direction === 'backward');
}

/** The arguments that a call binds when it passes. */
export function outputsOf(call: BuiltinCall, builtins: Signatures): RuleNode[] {
  const positions = builtins.get(call.name)?.outputs?.(call.args.length) ?? [];
  return positions.filter((position) => position in call.args).map((position) => call.args[position]);
}

/** The variables that are bound once a clause has matched. */
export function boundBy(clause: BodyClause, builtins: Signatures): string[] {
  return variablesIn(clause.kind === 'pattern' ? nodesOf(clause) : outputsOf(clause, builtins));
}

/** The first reason why a rule can't run, if there is one. The reasoner skips such a rule and passes this on as a warning. */
export function whyUnrunnable(rule: Rule, builtins: Signatures, mode: CheckMode = 'hybrid'): Diagnostic | undefined {
  const [first] = obstaclesTo(rule, builtins, mode);
  return first && { ...first, severity: 'warning' };
}

/** Every reason why a rule can't run. Those for which Jena refuses the whole file are errors. */
export function obstaclesTo(rule: Rule, builtins: Signatures, mode: CheckMode): Diagnostic[] {
  const obstacles: Diagnostic[] = [];
  const skipped = (finding: Finding): Finding => ({
    ...finding,
    message: `${finding.message}, so ${ruleLabel(rule)} is skipped`,
  });

  function visit({ body, head }: Rule, outer: Iterable<string>, isBackward: boolean): void {
    const bound = new Set(outer);
    let bindsUnknown = false;
    for (const clause of body) {
      const problem = clause.kind === 'call' ? callProblem(clause, 'body', builtins) : undefined;
      if (problem) obstacles.push(diagnose('warning', clause.span, skipped(problem)));
      bindsUnknown ||= problem !== undefined;
      for (const name of boundBy(clause, builtins)) bound.add(name);
    }
    for (const clause of head) {
      if (clause.kind === 'rule') {
        visit(clause, bound, clause.direction === 'backward');
      } else if (clause.kind === 'call') {
        const problem = callProblem(clause, 'head', builtins) ?? removalProblem(clause, body);
        if (problem && !builtins.get(clause.name)) obstacles.push(diagnose('error', clause.span, problem));
        else if (problem) obstacles.push(diagnose('warning', clause.span, skipped(problem)));
      } else if (!isBackward && !bindsUnknown) {
        for (const name of variablesIn(nodesOf(clause))) {
          if (bound.has(name)) continue;
          obstacles.push(diagnose('warning', narrow(clause.span, `?${name}`), skipped(unboundInHead(name, bound))));
          bound.add(name);
        }
      }
    }
  }

  visit(rule, [], runsBackward(rule, mode));
  return obstacles;
}

function unboundInHead(name: string, bound: Iterable<string>): Finding {
  const similar = closest(name, bound);
  const text = `?${clipped(name)}`;
  return {
    code: 'unbound-head-variable',
    message: `nothing in the body binds ${text}`,
    hint: similar
      ? `did you mean ?${similar}?`
      : `match it in a pattern, or make a new node with makeSkolem(${text}, ...)`,
  };
}

function callProblem({ name, args }: BuiltinCall, side: 'body' | 'head', builtins: Signatures): Finding | undefined {
  const builtin = builtins.get(name);
  if (!builtin) return foreignKeyword(name) ?? unknownBuiltin(name, builtins);
  if (args.length < builtin.arity[0] || args.length > builtin.arity[1]) {
    const hint =
      args.length < builtin.arity[0] && builtin.outputs ? 'the variable for the result is an argument too' : undefined;
    return { code: 'wrong-argument-count', message: `${name} takes ${arityOf(builtin)}, not ${args.length}`, hint };
  }
  if (builtin[side] !== undefined) return undefined;
  const hint = `move it to the ${side === 'body' ? 'head' : 'body'}`;
  return { code: 'misplaced-builtin', message: `${name} can't stand in the ${side} of a rule`, hint };
}

function removalProblem({ name, args }: BuiltinCall, body: readonly BodyClause[]): Finding | undefined {
  if (name !== 'remove' && name !== 'drop') return undefined;
  const isPosition = (arg: RuleNode): boolean =>
    arg.termType === 'Literal' && body[Number(arg.value)]?.kind === 'pattern';
  const wrong = args.find((arg) => arg.termType !== 'Variable' && !isPosition(arg));
  if (!wrong) return undefined;
  return {
    code: 'bad-clause-number',
    message: `${name} takes the position of a pattern in the body, and ${clipped(printNode(wrong))} is not one`,
    hint: 'positions start at 0, and calls of builtins are counted too',
  };
}

function arityOf({ arity: [least, most] }: BuiltinSignature): string {
  if (least === most) return counted(least, 'argument');
  return most === Infinity
    ? `at least ${counted(least, 'argument')}`
    : `${least} ${most === least + 1 ? 'or' : 'to'} ${most} arguments`;
}

function unknownBuiltin(name: string, builtins: Signatures): Finding {
  const similar = closest(name, builtins.names());
  const afterColon = name.slice(name.lastIndexOf(':') + 1);
  let hint = 'if the host program used to register it, pass it with --builtins or the builtins option';
  if (similar) hint = `did you mean ${quoted(similar)}? Or, ${hint}.`;
  if (builtins.get(afterColon))
    hint = `if ${quoted(name.slice(0, -afterColon.length))} is the rule's name, put a space after it; builtins have no prefix`;
  return { code: 'unknown-builtin', message: `there is no builtin ${quoted(name)}`, hint };
}
