import { termKey } from '../../terms/format.js';
import { RDF_NS } from '../../terms/namespaces.js';
import { valueKey } from '../../terms/values.js';
import { type BodyClause, type RuleNode, nodesOf } from '../rule.js';
import type { Footprint, Signatures } from '../signature.js';

// A channel names a kind of triple. A head can feed a body if it writes to a channel that the body reads, and a clause
// has at most eight, so finding who feeds whom takes no pairwise comparison of rules.

/** In a channel: the reader has a variable here. */
const ANY = '*';
/** In a channel: the writer has a variable here, and the reader a constant. */
const UNKNOWN = '?';

export function channelsRead(clause: BodyClause, builtins: Signatures): string[] {
  return footprints(clause, 'reads', builtins).flatMap((nodes) =>
    combinations(nodes.map(keyOf).map((key) => (key === undefined ? [ANY] : [key, UNKNOWN]))),
  );
}

/**
 * A head with a variable for its predicate or its class could feed nearly every rule, and seldom does:
 * it counts as feeding only bodies that have a variable there too.
 */
export function channelsWritten(clause: BodyClause, builtins: Signatures): string[] {
  return footprints(clause, 'writes', builtins).flatMap((nodes) => {
    const isTyping = nodes[1]?.termType === 'NamedNode' && nodes[1].value === `${RDF_NS}type`;
    const isGeneric = (position: number): boolean => position === 1 || (position === 2 && isTyping);
    return combinations(
      nodes
        .map(keyOf)
        .map((key, position) => (key === undefined && isGeneric(position) ? [ANY] : [key ?? UNKNOWN, ANY])),
    );
  });
}

function footprints(clause: BodyClause, access: 'reads' | 'writes', builtins: Signatures): readonly Footprint[] {
  return clause.kind === 'pattern'
    ? [nodesOf(clause) as Footprint]
    : (builtins.get(clause.name)?.[access]?.(clause.args) ?? []);
}

/** What two nodes share if they can match each other, or undefined for a node that matches anything. */
function keyOf(node: RuleNode | undefined): string | undefined {
  if (node === undefined || node.termType === 'Variable') return undefined;
  if (node.termType === 'Functor') return `${node.name}/${node.args.length}`;
  return `=${(node.termType === 'Literal' ? valueKey(node) : undefined) ?? termKey(node)}`;
}

function combinations([subjects, predicates, objects]: string[][]): string[] {
  return subjects.flatMap((s) => predicates.flatMap((p) => objects.map((o) => `${s} ${p} ${o}`)));
}
