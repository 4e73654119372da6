import { constantOf, type EncodedRule, isAtom, isDestructive, type Template } from '../program/encoded-rule.js';
import type { Dictionary } from '../terms/dictionary.js';
import { IdMap } from '../terms/id-map.js';
import { ANY, type TermId } from '../terms/ids.js';
import { alongEdges, byEdges, closureShape, edgePredicate } from './closure-parts.js';
import { byComputedKey, byEqualValues } from './key-parts.js';

/**
 * Gives the rules that the network runs for a rule of one program. Joins are mostly redone from the table's indexes.
 * Some kinds of rule would pay dearly for that, so they keep a beta memory: rows of a private relation, which one part
 * concludes and another joins.
 */
export class Parts {
  /** For each predicate that a rule closes without any condition, the private predicate of its edges. */
  readonly edges = new IdMap<TermId>();
  /** The predicates that a rule makes transitive. */
  private readonly closed = new Set<TermId>();
  /** The predicates, or `ANY`, of the triples that `remove` and `drop` may take out. */
  private readonly removable = new Set<TermId>();

  constructor(rules: readonly EncodedRule[], templates: readonly Template[], dictionary: Dictionary) {
    const noteRemovals = (rule: EncodedRule): void => {
      if (isDestructive(rule))
        for (const [, predicate] of rule.writes) this.removable.add(constantOf(predicate, dictionary));
    };
    for (const rule of rules) {
      noteRemovals(rule);
      const shape = closureShape(rule);
      if (!shape) continue;
      const predicate = shape.first.terms[1];
      this.closed.add(predicate);
      if (shape.distinctions.length === 0 && !rule.publicOnly && !this.edges.get(predicate))
        this.edges.add(predicate, edgePredicate(predicate, dictionary));
    }
    for (const template of templates) template.rules.forEach(noteRemovals);
  }

  of(rule: EncodedRule, dictionary: Dictionary): EncodedRule[] {
    if (rule.body.length < 2 || !this.mayStore(rule, dictionary)) return [rule];
    return (
      byEdges(rule, dictionary) ??
      alongEdges(rule, this.closed, dictionary) ??
      byComputedKey(rule, dictionary) ??
      byEqualValues(rule, dictionary) ?? [rule]
    );
  }

  /** A memory would outlive a triple that is dropped, and a path would go with the one step that it was made from. */
  mayStore({ body }: EncodedRule, dictionary: Dictionary): boolean {
    const { removable } = this;
    if (removable.size === 0) return true;
    const predicates = body.filter(isAtom).map(({ terms }) => constantOf(terms[1], dictionary));
    return !removable.has(ANY) && predicates.every((predicate) => predicate !== ANY && !removable.has(predicate));
  }
}
