import type { Quad, Term } from '@rdfjs/types';
import type { Graph } from '../graph/graph.js';
import { ReadOnlyGraph } from '../graph/operators.js';
import { formatTerm, formatTriple } from '../terms/format.js';
import { triple as makeTriple } from '../terms/term.js';
import { ModelError } from './errors.js';
import { RDF } from './vocabulary.js';

/** What a graph has of one node's reification quad, which may be too little or too much. */
export interface Fragments {
  /** Whether the node is an `rdf:Statement`. */
  readonly typed: boolean;
  readonly subjects: readonly Term[];
  readonly predicates: readonly Term[];
  readonly objects: readonly Term[];
}

const PARTS = [RDF.subject, RDF.predicate, RDF.object];

/**
 * The reifications in a graph. A node reifies a triple while it is an `rdf:Statement` with exactly one `rdf:subject`,
 * `rdf:predicate` and `rdf:object`. Those four triples, its quad, are all the state there is, so it doesn't matter how
 * they arrive, and they are stored, inferred, written and rolled back like any others.
 */
export class Reifier {
  /** The triples that are part of a quad, whole or not. Live and read-only. */
  readonly hiddenTriples: Graph;

  constructor(readonly parentGraph: Graph) {
    this.hiddenTriples = new ReadOnlyGraph(parentGraph, (triple) => this.handles(triple));
  }

  /** Whether the triple is of a kind that quads are made of. */
  handles({ predicate, object }: Quad): boolean {
    return RDF.type.equals(predicate) ? RDF.Statement.equals(object) : PARTS.some((part) => part.equals(predicate));
  }

  /** Adds what is missing of the quad. Throws `already-reified` if the node has a part of another triple. */
  reifyAs<Node extends Term>(triple: Quad, node: Node): Node {
    const graph = this.parentGraph;
    const quad = quadOf(node, triple);
    for (const { predicate, object } of quad.slice(1)) {
      const other = this.#values(node, predicate).find((value) => !value.equals(object));
      if (!other) continue;
      const [name, part, value] = [node, predicate, other].map((term) => formatTerm(term, graph.prefixes));
      const message = `${name} cannot reify ${formatTriple(triple, graph.prefixes)}: its ${part} is already ${value}`;
      throw new ModelError('already-reified', node, message);
    }
    graph.addAll(quad);
    return node;
  }

  getFragments(node: Term): Fragments {
    const [subjects, predicates, objects] = PARTS.map((part) => this.#values(node, part));
    return { typed: this.parentGraph.contains(node, RDF.type, RDF.Statement), subjects, predicates, objects };
  }

  /** The triple that the node reifies; none if its quad is partial or has a part twice. */
  getTriple(node: Term): Quad | undefined {
    const { typed, subjects, predicates, objects } = this.getFragments(node);
    if (!typed || subjects.length !== 1 || predicates.length !== 1 || objects.length !== 1) return undefined;
    return makeTriple(subjects[0], predicates[0], objects[0]);
  }

  hasNode(node: Term): boolean {
    return this.getTriple(node) !== undefined;
  }

  hasTriple(triple: Quad): boolean {
    const [first] = this.allNodes(triple);
    return first !== undefined;
  }

  /** The nodes that reify exactly this triple or, without one, any triple. */
  *allNodes(triple?: Quad): IterableIterator<Term> {
    const graph = this.parentGraph;
    if (!triple) {
      for (const { subject } of graph.find(null, RDF.type, RDF.Statement)) if (this.hasNode(subject)) yield subject;
      return;
    }
    for (const { subject: node } of graph.find(null, RDF.subject, triple.subject)) {
      if (graph.contains(node, RDF.object, triple.object) && this.getTriple(node)?.equals(triple)) yield node;
    }
  }

  /** Removes the node's quad if it reifies the triple or, without a node, every quad of the triple. */
  remove(triple: Quad, node?: Term): void {
    const nodes = node ? [node].filter(() => this.getTriple(node)?.equals(triple)) : [...this.allNodes(triple)];
    this.parentGraph.deleteAll(nodes.flatMap((each) => quadOf(each, triple)));
  }

  #values(node: Term, part: Term): Term[] {
    return Array.from(this.parentGraph.find(node, part), ({ object }) => object);
  }
}

function quadOf(node: Term, { subject, predicate, object }: Quad): Quad[] {
  const parts = [subject, predicate, object].map((value, at) => makeTriple(node, PARTS[at], value));
  return [makeTriple(node, RDF.type, RDF.Statement), ...parts];
}
