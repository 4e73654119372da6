import type * as RDF from '@rdfjs/types';
import type { BuiltinResult } from '../reasoner/derivation-calls.js';
import type { RuleMatch } from '../reasoner/derivation-levels.js';
import type { ProofKind, ProofStep } from '../reasoner/derivation-proof.js';
import { DEFAULT_DEPTH } from '../reasoner/derivation.js';
import { VALIDATION_ON } from '../reasoner/validation.js';
import { type Branch, Dot, drawTree, leaf } from './drawing.js';
import {
  type CallJson,
  counted,
  isHousekeeping,
  isPrivate,
  type Names,
  type RuleJson,
  type TripleJson,
} from './names.js';

export interface PrintOptions {
  /** How many levels to show under the triple; 30 by default. */
  readonly depth?: number;
}

export interface ProofStepJson {
  /** Its position in `steps`. */
  id: number;
  triple: TripleJson;
  kind: ProofKind;
  /** Why it holds, in words: `asserted`, `by rule uncle (family.rules:7)`. */
  reason: string;
  premises: number[];
  rule?: RuleJson;
  /** The rules that made a nested rule, innermost first. */
  generatedBy?: RuleJson[];
  /** Like `premises` and `calls`, it covers the rules in `generatedBy` too. */
  bindings?: Record<string, string>;
  calls?: CallJson[];
  hook?: string;
}

/** A flat list, so that no reader has to recurse. The first step is the triple that was asked about. */
export interface ProofJson {
  holds: true;
  steps: ProofStepJson[];
}

const GROUNDS: Partial<Record<ProofKind, string>> = {
  asserted: 'asserted',
  schema: 'in the schema',
  posit: 'posited',
  removed: 'held when the rule fired, and has been removed',
  unrecorded: 'concluded from triples that have been removed; derivationLogging would tell how',
};

/** A triple's proof, down to what was given. It stays as it is when the graph changes. */
export class Proof implements ProofStep {
  readonly triple: RDF.Quad;
  readonly kind: ProofKind;
  readonly premises: readonly ProofStep[];
  readonly match?: RuleMatch;
  readonly hook?: string;
  readonly #names: Names;

  /** @internal */
  constructor({ triple, kind, premises, match, hook }: ProofStep, names: Names) {
    this.triple = triple;
    this.kind = kind;
    this.premises = premises;
    this.match = match;
    this.hook = hook;
    this.#names = names;
  }

  /** Every step once, this one first, level by level. */
  steps(): ProofStep[] {
    const steps = new Set<ProofStep>([this]);
    for (const step of steps) for (const premise of step.premises) steps.add(premise);
    return [...steps];
  }

  /** A tree. A triple that is used twice is proved the first time. */
  toString({ depth = DEFAULT_DEPTH }: PrintOptions = {}): string {
    const names = this.#names;
    const shown = new Set<ProofStep>();
    let isCut = false;
    const branch = (step: ProofStep, level: number): Branch => {
      const triple = names.triple(step.triple);
      const items = itemsUnder(step);
      if (items.length > 0 && shown.has(step)) return { text: `${triple}  as above`, children: [] };
      const text = `${triple}  ${reasonFor(step, names)}`;
      if (items.length > 0 && level >= depth) {
        isCut = true;
        return { text: `${text} …`, children: [] };
      }
      shown.add(step);
      const children = items.map((item) =>
        'triple' in item ? (): Branch => branch(item, level + 1) : leaf(callText(item, names)),
      );
      return { text, children };
    };
    const lines = drawTree(branch(this, 0));
    if (isCut)
      lines.push(`… is where the depth of ${depth} ends. The whole proof has ${counted(this.steps().length, 'step')}.`);
    return lines.join('\n');
  }

  /** The whole proof. */
  toJSON(): ProofJson {
    const names = this.#names;
    const steps = this.steps();
    const ids = new Map(steps.map((step, id) => [step, id]));
    const json = (step: ProofStep, id: number): ProofStepJson => {
      const { triple, kind, match, hook } = step;
      const premises = step.premises.map((premise) => ids.get(premise)!);
      const base = { id, triple: names.tripleJson(triple), kind, reason: reasonFor(step, names), premises };
      if (!match) return hook === undefined ? base : { ...base, hook };
      const outwards = nesting(match);
      const inwards = [...outwards].reverse();
      return {
        ...base,
        rule: names.ruleJson(match.rule),
        generatedBy: outwards.slice(1).map(({ rule }) => names.ruleJson(rule)),
        bindings: names.bindingsJson(new Map(inwards.flatMap(({ bindings }) => [...bindings]))),
        calls: inwards.flatMap(({ calls }) => calls.map((call) => names.callJson(call))),
      };
    };
    return { holds: true, steps: steps.map(json) };
  }

  /** For Graphviz. */
  toDot({ depth = DEFAULT_DEPTH }: PrintOptions = {}): string {
    const names = this.#names;
    const dot = new Dot();
    const nodes = new Map<ProofStep, { node: string; level: number }>();
    const nodeFor = (step: ProofStep, level: number): string => {
      if (!nodes.has(step)) {
        const triple = names.triple(step.triple);
        const node = isDerived(step) ? dot.node('derived', triple) : dot.node('given', triple, reasonFor(step, names));
        nodes.set(step, { node, level });
      }
      return nodes.get(step)!.node;
    };
    nodeFor(this, 0);
    for (const [step, { node, level }] of nodes) {
      if (!isDerived(step)) continue;
      const items = itemsUnder(step);
      const isCut = level >= depth && items.length > 0;
      const rule = dot.node('step', reasonFor(step, names).replace(/^by /, '') + (isCut ? ' …' : ''));
      dot.edge(rule, node);
      for (const item of isCut ? [] : items)
        dot.edge('triple' in item ? nodeFor(item, level + 1) : dot.node('call', callText(item, names)), rule);
    }
    return dot.toString();
  }
}

function isDerived({ kind }: ProofStep): boolean {
  return kind === 'rule' || kind === 'equality';
}

/** A match and those of the rules that made its rule, innermost first. */
function nesting(match: RuleMatch): RuleMatch[] {
  return [match, ...(match.generatedBy ? nesting(match.generatedBy) : [])];
}

export function reasonFor({ kind, match, hook, premises }: ProofStep, names: Names): string {
  if (match) return `by ${names.rules(nesting(match).map(({ rule }) => rule))}`;
  if (kind === 'equality') return premises.length > 1 ? 'by equality' : 'by symmetry of equality';
  return GROUNDS[kind] ?? `from the hook ${hook}`;
}

/** A step's premises and calls in the order written. */
function clausesOf({ match, premises }: ProofStep): (ProofStep | BuiltinResult)[] {
  if (!match) return [...premises];
  const levels = nesting(match).reverse();

  let premise = 0;
  return levels.flatMap(({ rule, calls }) => {
    let call = 0;
    return rule.body
      .map(({ kind }) => (kind === 'pattern' ? premises[premise++] : calls[call++]))
      .filter((item) => item && ('triple' in item || !isHousekeeping(item, levels[0].rule)));
  });
}

/** What people are shown under a step: each premise once, and in place of a rule set's scratch triple what that rests on. */
export function itemsUnder(step: ProofStep): (ProofStep | BuiltinResult)[] {
  const items: (ProofStep | BuiltinResult)[] = [];
  const seen = new Set<ProofStep | BuiltinResult>();
  for (const stack = clausesOf(step).reverse(); stack.length > 0;) {
    const item = stack.pop()!;
    if (seen.has(item) || ('triple' in item && item.triple.equals(VALIDATION_ON))) continue;
    seen.add(item);
    const isScratch = 'triple' in item && item.kind === 'rule' && isPrivate(item.triple.predicate);
    if (isScratch) stack.push(...clausesOf(item).reverse());
    else items.push(item);
  }
  return items;
}

const MOST_FOUND = 3;

function callText(call: BuiltinResult, names: Names): string {
  const { absent, found, outdated } = call;
  const text = names.call(call);
  if (outdated) return `${text}  held when the rule fired`;
  if (found.length === 0 && absent.length === 0) return text;
  if (found.length === 0) return `${text}  there is no ${absent.map((pattern) => names.triple(pattern)).join(', no ')}`;
  const more = found.length > MOST_FOUND ? ` and ${found.length - MOST_FOUND} more` : '';
  return `${text}  from ${found
    .slice(0, MOST_FOUND)
    .map((triple) => names.triple(triple))
    .join(' ')}${more}`;
}
