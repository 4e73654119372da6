import type { BlankNode, NamedNode, Quad, Term } from '@rdfjs/types';
import { formatTerm, termKey, tripleKey } from '../terms/format.js';
import { blankNode, triple } from '../terms/term.js';
import { ModelError } from './errors.js';
import { type ValueInput, valueTerm } from './inputs.js';
import { preferAsserted, relink } from './links.js';
import type { Model } from './model.js';
import type { RDFNode } from './node.js';
import { Resource } from './resource.js';
import { RDF } from './vocabulary.js';

/** The terms that lists are made of. DAML+OIL has its own. */
export type ListVocabulary = Readonly<Record<'first' | 'rest' | 'nil' | 'List', NamedNode>>;

type Node = NamedNode | BlankNode;

interface Cell {
  readonly node: Node;
  readonly first: Term;
  readonly rest: Node;
}

/**
 * An RDF collection: `rdf:nil`, or a cell with one `rdf:first` and one `rdf:rest` that is a list. Indexes start at 0.
 *
 * Each call walks the whole list, and throws `malformed-list` if it is broken or cyclic. A change that may give the
 * list another first cell returns the list to go on with.
 */
export class RDFList extends Resource implements Iterable<RDFNode> {
  /** Looks at the first cell only, so that a broken list can be viewed and asked whether it `isValid`. */
  static override canWrap(term: Term, model: Model): boolean {
    const { first, rest, nil, List } = model.listVocabulary;
    if (!super.canWrap(term, model)) return false;
    return (
      nil.equals(term) ||
      model.contains(term, first) ||
      model.contains(term, rest) ||
      model.contains(term, RDF.type, List)
    );
  }

  get isEmpty(): boolean {
    return this.model.listVocabulary.nil.equals(this.term);
  }

  get size(): number {
    return this.#cells().length;
  }

  get head(): RDFNode {
    return this.get(0);
  }

  get tail(): RDFList {
    return new RDFList(this.#cellAt(0).rest, this.model);
  }

  [Symbol.iterator](): IterableIterator<RDFNode> {
    return this.toArray().values();
  }

  toArray(): RDFNode[] {
    return this.#cells().map(({ first }) => this.model.getNode(first));
  }

  isValid(): boolean {
    return !(this.#walk() instanceof ModelError);
  }

  get(index: number): RDFNode {
    return this.model.getNode(this.#cellAt(index).first);
  }

  /** Literals match by value. */
  indexOf(value: ValueInput): number | undefined {
    const { graph, listVocabulary } = this.model;
    const wanted = valueTerm(value);
    const index = this.#cells().findIndex(({ node }) => graph.contains(node, listVocabulary.first, wanted));
    return index < 0 ? undefined : index;
  }

  contains(value: ValueInput): boolean {
    return this.indexOf(value) !== undefined;
  }

  /** Whether both have the same terms in the same order. */
  sameListAs(other: RDFList): boolean {
    const [ours, theirs] = [this.#cells(), other.#cells()];
    return ours.length === theirs.length && ours.every(({ first }, at) => first.equals(theirs[at].first));
  }

  set(index: number, value: ValueInput): this {
    const { node, first } = this.#cellAt(index);
    this.#redirect(triple(node, this.model.listVocabulary.first, first), valueTerm(value));
    return this;
  }

  /** A new list of `value` followed by this list, whose cells it shares. */
  cons(value: ValueInput): RDFList {
    this.#cells();
    return buildList(this.model, [value], this.term);
  }

  /** A new list, with cells of its own, of this list's members and then the given ones. */
  concat(values: Iterable<ValueInput> = []): RDFList {
    return buildList(this.model, [...this, ...values]);
  }

  /** Appends in place. The empty list cannot change, so for it the result is a new list, which nothing refers to. */
  add(value: ValueInput): RDFList {
    return this.addAll([value]);
  }

  addAll(values: Iterable<ValueInput>): RDFList {
    const { model } = this;
    const last = this.#cells().at(-1);
    if (!last) return buildList(model, values);
    const end = triple(last.node, model.listVocabulary.rest, last.rest);
    model.transaction(() => this.#redirect(end, buildList(model, values).term));
    return this;
  }

  /** Removes the first member with this value, if there is one. See `removeAt`. */
  remove(value: ValueInput): RDFList {
    const index = this.indexOf(value);
    return index === undefined ? this : this.removeAt(index);
  }

  /** Removes a cell. Statements that led to it now lead to the next one. */
  removeAt(index: number): RDFList {
    const cell = this.#cellAt(index);
    this.#bypass([cell], cell.rest);
    return index === 0 ? new RDFList(cell.rest, this.model) : this;
  }

  /** Removes every cell. Statements that led to one now lead to the empty list, which is returned. */
  clear(): RDFList {
    const { nil } = this.model.listVocabulary;
    this.#bypass(this.#cells(), nil);
    return new RDFList(nil, this.model);
  }

  #redirect(link: Quad, target: Term): void {
    relink(this, [link], [triple(link.subject, link.predicate, target)]);
  }

  #bypass(cells: readonly Cell[], target: Node): void {
    const { model } = this;
    const { graph, listVocabulary: terms } = model;
    const own = cells.flatMap(({ node, first, rest }) => [
      triple(node, terms.first, first),
      triple(node, terms.rest, rest),
    ]);
    const ownKeys = new Set(own.map(tripleKey));
    const inbound = cells
      .flatMap(({ node }) => [...graph.find(null, null, node)])
      .filter((link) => !ownKeys.has(tripleKey(link)) && model.isAsserted(link));
    model.transaction(() => {
      graph.deleteAll(cells.map(({ node }) => triple(node, RDF.type, terms.List)));
      relink(
        this,
        [...own, ...inbound],
        inbound.map(({ subject, predicate }) => triple(subject, predicate, target)),
      );
    });
  }

  #cellAt(index: number): Cell {
    const cells = this.#cells();
    if (cells[index]) return cells[index];
    throw new ModelError(
      'no-such-member',
      this.term,
      `the list ${this} has ${cells.length} members, and none at ${index}`,
    );
  }

  #cells(): Cell[] {
    const cells = this.#walk();
    if (cells instanceof ModelError) throw cells;
    return cells;
  }

  #walk(): Cell[] | ModelError {
    const { model } = this;
    const { first, rest, nil } = model.listVocabulary;
    const cells: Cell[] = [];
    const seen = new Set<string>();
    const name = (term: Term): string => formatTerm(term, model.prefixes);
    const fault = (node: Term, what: string): ModelError =>
      new ModelError('malformed-list', this.term, `the list ${this} is malformed: its cell ${name(node)} ${what}`);

    for (let node: Term = this.term; !nil.equals(node); node = cells.at(-1)!.rest) {
      if (node.termType !== 'NamedNode' && node.termType !== 'BlankNode') return fault(node, 'is not a resource');
      if (seen.has(termKey(node))) return fault(node, 'comes round again');
      seen.add(termKey(node));
      const links: Term[] = [];
      for (const property of [first, rest]) {
        const found = preferAsserted(model, [...model.graph.find(node, property)]);
        if (found.length !== 1) return fault(node, `has ${found.length ? 'more than one' : 'no'} ${name(property)}`);
        links.push(found[0].object);
      }
      cells.push({ node, first: links[0], rest: links[1] as Node });
    }
    return cells;
  }
}

/** Writes new cells for the values, all or none, that end in `tail`. */
export function buildList(model: Model, values: Iterable<ValueInput>, tail: Node = model.listVocabulary.nil): RDFList {
  const { first, rest } = model.listVocabulary;
  const members = Array.from(values, (value) => valueTerm(value));
  const nodes = [...members.map(() => blankNode()), tail];
  model.graph.addAll(
    members.flatMap((member, at) => [triple(nodes[at], first, member), triple(nodes[at], rest, nodes[at + 1])]),
  );
  return new RDFList(nodes[0], model);
}
