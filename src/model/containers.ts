import type { NamedNode, Term } from '@rdfjs/types';
import { groupBy } from '../graph/grouping.js';
import { RDF_NS } from '../terms/namespaces.js';
import { namedNode, triple } from '../terms/term.js';
import { ModelError } from './errors.js';
import { type ValueInput, valueTerm } from './inputs.js';
import { preferAsserted, relink } from './links.js';
import type { Model } from './model.js';
import type { RDFNode } from './node.js';
import { Resource } from './resource.js';
import { RDF, RDFS } from './vocabulary.js';

const MEMBER_PREFIX = `${RDF_NS}_`;

interface Member {
  readonly index: number;
  readonly value: Term;
}

/** `rdf:_1`, `rdf:_2` and so on. */
function memberProperty(index: number): NamedNode {
  return namedNode(MEMBER_PREFIX + index);
}

/** The number of a member property, or 0. */
function indexIn({ value }: Term): number {
  const digits = value.startsWith(MEMBER_PREFIX) ? value.slice(MEMBER_PREFIX.length) : '';
  return /^[1-9]\d{0,14}$/.test(digits) ? Number(digits) : 0;
}

/**
 * A resource with members numbered from 1, as `rdf:_1`, `rdf:_2`, …. Removing a member renumbers those after it.
 * Gaps in data from elsewhere are left as they are, and iteration passes over them.
 */
export class Container extends Resource implements Iterable<RDFNode> {
  /** The number that `add` used last: a hint that spares a scan, checked against the graph before use. */
  #last = 0;

  static override canWrap(term: Term, model: Model): boolean {
    const types = [RDF.Bag, RDF.Seq, RDF.Alt, RDFS.Container];
    return super.canWrap(term, model) && types.some((type) => model.contains(term, RDF.type, type));
  }

  get size(): number {
    return this.members().length;
  }

  [Symbol.iterator](): IterableIterator<RDFNode> {
    return this.members()
      .map(({ value }) => this.model.getNode(value))
      .values();
  }

  /** Appends a member. */
  add(value: ValueInput): this {
    const stillLast = this.#last > 0 && this.#has(this.#last) && !this.#has(this.#last + 1);
    const index = (stillLast ? this.#last : this.lastIndex()) + 1;
    this.addProperty(memberProperty(index), value);
    this.#last = index;
    return this;
  }

  /** Appends all or, if one fails, none. */
  addAll(values: Iterable<ValueInput>): this {
    this.model.transaction(() => {
      for (const value of values) this.add(value);
    });
    return this;
  }

  contains(value: ValueInput): boolean {
    return this.members(valueTerm(value)).length > 0;
  }

  /** Removes the first member that has this value, and says whether there was one. */
  remove(value: ValueInput): boolean {
    const [first] = this.members(valueTerm(value));
    if (first) this.splice(first);
    return first !== undefined;
  }

  /** @internal In order: all, or those with one value. */
  protected members(value?: Term): Member[] {
    const links = [...this.model.graph.find(this.term, null, value)].filter(({ predicate }) => indexIn(predicate) > 0);
    return groupBy(links, ({ predicate }) => predicate.value)
      .flatMap((rivals) => preferAsserted(this.model, rivals))
      .map(({ predicate, object }) => ({ index: indexIn(predicate), value: object }))
      .sort((a, b) => a.index - b.index);
  }

  /** @internal */
  protected lastIndex(): number {
    return this.members().at(-1)?.index ?? 0;
  }

  /** @internal */
  protected memberAt(index: number): Member {
    const [found] = preferAsserted(this.model, [...this.model.graph.find(this.term, memberProperty(index))]);
    if (!found) throw new ModelError('no-such-member', this.term, `${this} has no member number ${index}`);
    return { index, value: found.object };
  }

  /** @internal Takes a member out, and closes the gap unless another member has the same number. */
  protected splice(member: Member): void {
    const members = this.members();
    const shared = members.filter(({ index }) => index === member.index).length > 1;
    const later = shared ? [] : members.filter(({ index }) => index > member.index);
    this.replace([member, ...later], shifted(later, -1));
  }

  /** @internal */
  protected replace(old: readonly Member[], fresh: readonly Member[]): void {
    const [deleted, added] = [old, fresh].map((members) =>
      members.map(({ index, value }) => triple(this.term, memberProperty(index), value)),
    );
    relink(this, deleted, added);
  }

  #has(index: number): boolean {
    return this.hasProperty(memberProperty(index));
  }
}

function shifted(members: readonly Member[], by: number): Member[] {
  return members.map(({ index, value }) => ({ index: index + by, value }));
}

/** A container whose order means nothing. */
export class Bag extends Container {
  static override canWrap(term: Term, model: Model): boolean {
    return Resource.canWrap(term, model) && model.contains(term, RDF.type, RDF.Bag);
  }
}

/** A container whose order matters. Indexes are the members' numbers, and so start at 1. */
export class Seq extends Container {
  static override canWrap(term: Term, model: Model): boolean {
    return Resource.canWrap(term, model) && model.contains(term, RDF.type, RDF.Seq);
  }

  get(index: number): RDFNode {
    return this.model.getNode(this.memberAt(index).value);
  }

  indexOf(value: ValueInput): number | undefined {
    return this.members(valueTerm(value)).at(0)?.index;
  }

  set(index: number, value: ValueInput): this {
    this.replace([this.memberAt(index)], [{ index, value: valueTerm(value) }]);
    return this;
  }

  /** Puts a member at `index`, which may be one past the last, and renumbers those from there on. */
  insert(index: number, value: ValueInput): this {
    const end = this.lastIndex() + 1;
    if (!Number.isInteger(index) || index < 1 || index > end) {
      throw new ModelError('no-such-member', this.term, `${this} takes a new member at 1 to ${end}, not at ${index}`);
    }
    const later = this.members().filter((member) => member.index >= index);
    this.replace(later, [{ index, value: valueTerm(value) }, ...shifted(later, 1)]);
    return this;
  }

  /** Removes the member at `index`, and returns it. */
  removeAt(index: number): RDFNode {
    const member = this.memberAt(index);
    this.splice(member);
    return this.model.getNode(member.value);
  }
}

/** A container of alternatives, of which the first is the default. */
export class Alt extends Container {
  static override canWrap(term: Term, model: Model): boolean {
    return Resource.canWrap(term, model) && model.contains(term, RDF.type, RDF.Alt);
  }

  getDefault(): RDFNode {
    return this.model.getNode(this.memberAt(this.members().at(0)?.index ?? 1).value);
  }

  /** Puts the value first. The other alternatives stay, in their order. */
  setDefault(value: ValueInput): this {
    const members = this.members();
    const [same] = this.members(valueTerm(value));
    const others = members.filter((member) => !(member.index === same?.index && member.value.equals(same.value)));
    const values = [valueTerm(value), ...others.map((member) => member.value)];
    this.replace(
      members,
      values.map((each, at) => ({ index: at + 1, value: each })),
    );
    return this;
  }
}
