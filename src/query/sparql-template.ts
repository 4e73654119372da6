import type * as RDF from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import type { Row } from '../graph/join.js';
import { blankNode, Triple } from '../terms/term.js';

/** The triples that `CONSTRUCT`, `INSERT` or `DELETE` makes of each solution. */
export class Template {
  /** The columns that it wants of a row. */
  readonly names: readonly string[];
  private readonly columns: ReadonlyMap<string, number>;

  constructor(
    private readonly patterns: readonly RDF.BaseQuad[],
    names: readonly string[] = variablesIn(patterns),
  ) {
    this.names = names;
    this.columns = new Map(names.map((name, column) => [name, column]));
  }

  /** The template's blank nodes are new for each row. A triple that is unbound or not legal RDF is left out. */
  instantiate(row: Row): RDF.Quad[] {
    let fresh: Map<string, RDF.BlankNode> | undefined;
    const bound = (term: RDF.Term): RDF.Term | undefined => {
      if (term.termType === 'Variable') return row[this.columns.get(term.value)!];
      if (term.termType === 'Quad') return boundTriple(term);
      if (term.termType !== 'BlankNode') return term;
      if (!(fresh ??= new Map()).has(term.value)) fresh.set(term.value, blankNode());
      return fresh.get(term.value);
    };
    const boundTriple = (pattern: RDF.BaseQuad): RDF.Quad | undefined => {
      const [subject, predicate, object] = [bound(pattern.subject), bound(pattern.predicate), bound(pattern.object)];
      if (subject?.termType !== 'NamedNode' && subject?.termType !== 'BlankNode') return undefined;
      return predicate?.termType === 'NamedNode' && object ? new Triple(subject, predicate, object) : undefined;
    };
    return this.patterns.map(boundTriple).filter((triple) => triple !== undefined);
  }
}

/** The names of the variables, those inside triple terms included. */
export function variablesIn(patterns: readonly RDF.BaseQuad[]): string[] {
  const names = new Set<string>();
  const visit = (term: RDF.Term): void => {
    if (term.termType === 'Variable') names.add(term.value);
    if (term.termType === 'Quad') [term.subject, term.predicate, term.object].forEach(visit);
  };
  patterns.forEach(visit);
  return [...names];
}

/** Comunica's `BNODE()` gives the same labels in every query, so such nodes get new ones before they are stored. */
export function withUniqueBlankNodes(rows: readonly Row[], graph: Graph): Row[] {
  const nodes = new Map<string, RDF.Term>();
  const unique = (term: RDF.Term | undefined): RDF.Term | undefined => {
    if (term?.termType !== 'BlankNode') return term;
    if (!nodes.has(term.value)) {
      nodes.set(term.value, graph.contains(term) || graph.contains(null, null, term) ? term : blankNode());
    }
    return nodes.get(term.value);
  };
  return rows.map((row) => row.map(unique));
}
