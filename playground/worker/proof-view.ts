import type * as RDF from '@rdfjs/types';
import type { BuiltinResult, Proof, ProofStep, RuleMatch } from '../../src/explain/index.js';
import { itemsUnder, reasonFor } from '../../src/explain/proof.js';
import type { MatchView, ProofNode, ProofView } from '../protocol.js';
import type { Wording } from './wording.js';

/** Once a drawing has this many nodes, no more steps are opened. */
const MAX_NODES = 60;
const MAX_TEXT_LENGTH = 100_000;

/** The top of a proof, level by level. `known` learns the triple behind each node's text. */
export function proofView(proof: Proof, wording: Wording, known: Map<string, RDF.Quad>): ProofView {
  const nodes: ProofNode[] = [];
  const indexes = new Map<ProofStep | BuiltinResult, number>();
  const indexOf = (item: ProofStep | BuiltinResult): number => {
    if (!indexes.has(item)) {
      const node = 'triple' in item ? stepNode(item, wording) : callNode(item, wording);
      if ('triple' in item) known.set(node.text, item.triple);
      indexes.set(item, nodes.push(node) - 1);
    }
    return indexes.get(item)!;
  };
  indexOf(proof);
  for (const [item, index] of indexes) {
    const items = 'triple' in item ? itemsUnder(item) : [];
    if (items.length > 0 && index > 0 && nodes.length + items.length > MAX_NODES) nodes[index].isCut = true;
    else nodes[index].premises.push(...items.slice(0, MAX_NODES).map(indexOf));
    if (index > 0 || items.length <= MAX_NODES) continue;
    const text = `and ${items.length - MAX_NODES} more`;
    nodes[0].premises.push(nodes.push({ kind: 'omitted', text, reason: 'see Text', matches: [], premises: [] }) - 1);
  }
  const text = String(proof);
  return { nodes, text: text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}\n…` : text };
}

function stepNode(step: ProofStep, wording: Wording): ProofNode {
  const matches = matchViews(step.match, wording);
  return {
    kind: step.kind === 'rule' || step.kind === 'equality' ? 'inferred' : 'given',
    text: wording.triple(step.triple),
    reason: step.match ? `rule ${matches[0].rule.name}` : reasonFor(step, wording.names),
    matches,
    premises: [],
  };
}

function matchViews(match: RuleMatch | undefined, wording: Wording): MatchView[] {
  const levels: RuleMatch[] = [];
  for (let level = match; level; level = level.generatedBy) levels.push(level);
  const rules = levels.map(({ rule }) => rule);
  return levels.map(({ rule, bindings }, at) => ({
    rule: wording.rule(rule, rules.slice(at + 1)),
    bindings: Array.from(bindings, ([name, term]) => [name, wording.term(term)]),
  }));
}

function callNode(call: BuiltinResult, wording: Wording): ProofNode {
  const isAbsence = call.absent.length > 0 && call.found.length === 0;
  return {
    kind: isAbsence ? 'absent' : 'builtin',
    text: wording.names.call(call),
    reason: call.outdated ? 'held when the rule fired' : isAbsence ? 'no such triple' : 'builtin',
    matches: [],
    premises: [],
  };
}
