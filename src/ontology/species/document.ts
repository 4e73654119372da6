import type * as RDF from '@rdfjs/types';
import { formatTerm, type Prefixes, termKey, tripleKey } from '../../terms/format.js';
import { STANDARD_PREFIXES } from '../../terms/namespaces.js';
import {
  BUILT_IN,
  DECLARATIONS,
  EXTRA_TYPES,
  isReserved,
  type Kind,
  permittedKinds,
  standardName,
} from './vocabulary.js';

/** Why an ontology is not in a smaller species. */
export interface SpeciesReason {
  readonly message: string;
  /** A triple that shows it. */
  readonly triple: RDF.Quad;
}

export interface Node {
  readonly term: RDF.Term;
  /** See `standardName`. */
  readonly name: string;
  readonly out: Arc[];
  readonly in: Arc[];
  /** Undefined for a literal, and for a node that has no kind or several. */
  kind?: Kind;
  /** Its kinds clash, which has been reported: its uses need not be. */
  ambiguous?: boolean;
}

export interface Arc {
  readonly subject: Node;
  readonly predicate: Node;
  readonly object: Node;
  readonly triple: RDF.Quad;
}

export const isBlank = (node: Node): boolean => node.term.termType === 'BlankNode';

export const named = (arcs: readonly Arc[], ...names: readonly string[]): Arc[] =>
  arcs.filter((arc) => names.includes(arc.predicate.name));

const withArticle = (kind: string): string => `${/^[aeiou]/i.test(kind) ? 'an' : 'a'} ${kind}`;

const ANONYMOUS: readonly Kind[] = ['anonymous individual', 'restriction', 'class expression', 'data range'];

/** The triples under test, with the kind of each node, and the findings so far. */
export class Document {
  readonly arcs: Arc[] = [];
  /** By message, so that one fault is told once. */
  readonly findings = { DL: new Map<string, SpeciesReason>(), Full: new Map<string, SpeciesReason>() };
  readonly #nodes = new Map<string, Node>();
  readonly #prefixes: Prefixes;

  constructor(triples: Iterable<RDF.Quad>, prefixes: Prefixes) {
    this.#prefixes = [...STANDARD_PREFIXES, ...prefixes];
    const seen = new Set<string>();
    for (const triple of triples) {
      if (seen.size === seen.add(tripleKey(triple)).size) continue;
      const [subject, predicate, object] = [triple.subject, triple.predicate, triple.object].map((t) => this.#node(t));
      const arc = { subject, predicate, object, triple };
      this.arcs.push(arc);
      subject.out.push(arc);
      object.in.push(arc);
    }
    for (const node of this.nodes) this.#classify(node);
  }

  get nodes(): Iterable<Node> {
    return this.#nodes.values();
  }

  show(node: Node): string {
    return formatTerm(node.term, this.#prefixes);
  }

  /** Notes something that takes at least this species. */
  needs(species: 'DL' | 'Full', message: string, { triple }: Arc): void {
    if (!this.findings[species].has(message)) this.findings[species].set(message, { message, triple });
  }

  /** Whether the node is of one of these kinds. If not, notes that. */
  expect(node: Node, kinds: readonly Kind[], arc: Arc): boolean {
    if (node.kind && kinds.includes(node.kind)) return true;
    if (!node.ambiguous) this.needs('Full', this.#mismatch(node, kinds, arc), arc);
    return false;
  }

  #mismatch(node: Node, kinds: readonly Kind[], arc: Arc): string {
    const shown = this.show(node);
    const possible = kinds.filter((kind) => isBlank(node) || !ANONYMOUS.includes(kind));
    const listed = withArticle((possible.length > 0 ? possible : kinds).join(' or '));
    const wanted = kinds.length > 6 ? 'a class, property, individual or ontology' : listed;
    if (isReserved(node.name)) return `${shown} is not OWL 1 vocabulary that can stand for ${wanted}`;
    if (!node.kind && node.term.termType !== 'Literal') return `${shown} is not declared as ${wanted}`;
    const place = node === arc.predicate ? 'a predicate must be' : `${this.show(arc.predicate)} needs`;
    return `${shown} is ${withArticle(node.kind ?? 'literal')}, where ${place} ${wanted}`;
  }

  #node(term: RDF.Term): Node {
    const key = termKey(term);
    let node = this.#nodes.get(key);
    if (!node) this.#nodes.set(key, (node = { term, name: standardName(term), out: [], in: [] }));
    return node;
  }

  #classify(node: Node): void {
    if (isReserved(node.name)) return;
    const builtIn = BUILT_IN.get(node.name);
    const kinds = new Set<Kind>(builtIn && [builtIn]);
    const types = named(node.out, 'rdf:type');
    for (const { object } of types) {
      const declared = DECLARATIONS.get(object.name)?.[isBlank(node) ? 'blank' : 'named'];
      if (declared) kinds.add(declared);
      else if (!DECLARATIONS.has(object.name) && !EXTRA_TYPES.has(object.name)) {
        kinds.add(isBlank(node) ? 'anonymous individual' : 'individual');
      }
    }
    if (isBlank(node) && named(node.out, 'rdf:first', 'rdf:rest').length > 0) kinds.add('list');
    if (kinds.has('restriction')) kinds.delete('class expression');
    const [kind] = kinds;
    if (kinds.size > 1) {
      node.ambiguous = true;
      this.needs('Full', `${this.show(node)} is both ${[...kinds].map(withArticle).join(' and ')}`, types.at(-1)!);
    } else if (kind && permittedKinds(node.name)?.includes(kind) === false) {
      node.ambiguous = true;
      this.needs('Full', `${this.show(node)} cannot be declared as ${withArticle(kind)}`, types[0]);
    } else {
      node.kind = kind;
    }
  }
}
