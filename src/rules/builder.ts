import type * as RDF from '@rdfjs/types';
import { PonensError } from '../terms/errors.js';
import { variable } from '../terms/term.js';
import { quoted } from './diagnostics.js';
import { tokenize } from './lexer.js';
import { asRuleName } from './print.js';
import type { BodyClause, BuiltinCall, Functor, HeadClause, Rule, RuleNode, TriplePattern } from './rule.js';

/** A node, or a variable written as `'?name'`. Text is never taken for an IRI or a literal: pass an RDF/JS term. */
export type NodeInput = RuleNode | `?${string}`;

export interface RuleParts {
  readonly name?: string;
  /** `forward` by default. */
  readonly direction?: Rule['direction'];
  readonly body?: readonly BodyClause[];
  readonly head?: readonly HeadClause[];
}

const TERM_TYPES: ReadonlyArray<RDF.Term['termType'] | 'Functor'> = [
  'NamedNode',
  'BlankNode',
  'Literal',
  'Variable',
  'Functor',
];

function refuse(message: string, hint?: string): never {
  throw new PonensError('bad-rule', message, { hint });
}

function toNode(input: NodeInput): RuleNode {
  const node = typeof input === 'string' && input.startsWith('?') ? variable(input.slice(1)) : input;
  if (typeof node !== 'object' || !TERM_TYPES.includes(node?.termType)) {
    const given = typeof node === 'object' ? (node?.termType ?? 'this object') : quoted(String(node));
    refuse(
      `${given} can't be a node of a rule`,
      "pass '?name' for a variable, or a term from namedNode() or literal()",
    );
  }
  if ((node.termType === 'Variable' || node.termType === 'BlankNode') && !/^[^\s,()[\]]+$/.test(node.value)) {
    refuse(`${quoted(node.value)} can't name a variable or a blank node`);
  }
  return node;
}

/** A name that the parser would read, in this text, as the name of a call or a functor. */
function checkedName(name: string, before: string): string {
  const token = typeof name === 'string' ? tokenize(`${before}${name}(`).at(-2) : undefined;
  return token?.type === 'name' && token.text === name
    ? name
    : refuse(`${quoted(String(name))} can't name a builtin or a functor`);
}

function checkedClauses<Clause extends HeadClause>(
  clauses: readonly Clause[],
  kinds: readonly string[],
  side: string,
): Clause[] {
  if (Array.isArray(clauses) && clauses.every((clause) => kinds.includes(clause?.kind))) return [...clauses];
  return refuse(
    `a rule's ${side} must be an array of what these make: ${kinds.map((kind) => `build.${kind}`).join(', ')}`,
  );
}

/**
 * Makes rules in code. What it makes prints to text that parses to the same rule.
 *
 *     const { rule, pattern, call } = build;
 *     rule({
 *       name: 'adult',
 *       body: [pattern('?person', age, '?years'), call('ge', '?years', literal('18', xsdInteger))],
 *       head: [pattern('?person', type, Adult)],
 *     });
 */
export const build = Object.freeze({
  rule({ name, direction = 'forward', body = [], head = [] }: RuleParts): Rule {
    if (name && name !== asRuleName(name))
      refuse(`${quoted(name)} can't name a rule`, `try ${quoted(asRuleName(name))}`);
    if (direction !== 'forward' && direction !== 'backward')
      refuse('the direction of a rule is "forward" or "backward"');
    return {
      kind: 'rule',
      ...(name ? { name } : {}),
      direction,
      body: checkedClauses(body, ['pattern', 'call'], 'body'),
      head: checkedClauses(head, direction === 'forward' ? ['pattern', 'call', 'rule'] : ['pattern', 'call'], 'head'),
    };
  },

  pattern(subject: NodeInput, predicate: NodeInput, object: NodeInput): TriplePattern {
    const [s, p, o] = [subject, predicate, object].map(toNode);
    if (s.termType === 'Functor' || p.termType === 'Functor') refuse('only the object of a pattern can be a functor');
    return { kind: 'pattern', subject: s, predicate: p, object: o };
  },

  call(name: string, ...args: NodeInput[]): BuiltinCall {
    return { kind: 'call', name: checkedName(name, ''), args: args.map(toNode) };
  },

  functor(name: string, ...args: NodeInput[]): Functor {
    return { termType: 'Functor', name: checkedName(name, '('), args: args.map(toNode) };
  },
});
