import { TableCursor } from '../graph/table-cursor.js';
import { engineTerm } from '../program/encoder.js';
import type { RowWatcher } from '../rete/host.js';
import type { Store } from '../rete/store.js';
import { ANY, isLiteralId, isPrivateId, type TermId } from '../terms/ids.js';
import type { Program } from './program.js';

/** Why a term gave way to another. */
export interface Link {
  readonly to: TermId;
  /** The triple that said so, when both were representatives. */
  readonly reason: readonly [TermId, TermId, TermId];
}

/**
 * Sets of equal terms, as a union-find forest that can be undone.
 *
 * A link is a private row, and the rules in `equality.rules` copy every triple along it. The copies are derived like
 * any triple, so when the link's reason goes, counting takes them out again. A triple that names representatives only
 * stands for all its variants, which are spelled out on the way out of the graph.
 *
 * Rules match their constants by id. So a term that a rule names represents its set or, if two meet, also gets copies
 * of the representative's triples.
 */
export class Equality implements RowWatcher {
  readonly predicates: Set<TermId>;
  readonly links: Map<TermId, Link>;
  /** Counts links made and undone. */
  changes = 0;

  private readonly children: Map<TermId, Set<TermId>>;
  private readonly members = new Map<TermId, readonly TermId[]>();
  private readonly copiesTo: TermId;
  private freed: TermId[] = [];

  constructor(
    private readonly store: Store,
    private readonly program: Program,
    parent?: Equality,
  ) {
    this.predicates = new Set(parent?.predicates);
    this.links = new Map(parent?.links);
    this.children = new Map([...(parent?.children ?? [])].map(([term, children]) => [term, new Set(children)]));
    this.copiesTo = engineTerm(store.table.dictionary, 'copiesTo');
  }

  /** Makes a predicate mean equality. All rows must have been matched. */
  declare(predicate: TermId): void {
    if (this.predicates.has(predicate)) return;
    this.predicates.add(predicate);
    this.examine(ANY, predicate, ANY);
  }

  representative(term: TermId): TermId {
    let root = term;
    for (let link = this.links.get(root); link; link = this.links.get(root)) root = link.to;
    return root;
  }

  /** The terms that a representative stands for, itself first; undefined if it is alone. */
  membersOf(root: TermId): readonly TermId[] | undefined {
    if (!this.children.has(root)) return undefined;
    if (!this.members.has(root)) {
      const members = [root];
      for (const member of members) for (const child of this.children.get(member) ?? []) members.push(child);
      this.members.set(root, members);
    }
    return this.members.get(root);
  }

  isNamedByRule(term: TermId): boolean {
    return this.program.constants.has(term);
  }

  entered(subject: TermId, predicate: TermId, object: TermId): void {
    if (subject === object || !this.predicates.has(predicate) || isLiteralId(subject | object)) return;
    // Where either has given way, a copy of this row between representatives is on its way.
    if (this.links.has(subject) || this.links.has(object)) return;
    const [winner, loser] = this.prevails(subject, object) ? [subject, object] : [object, subject];
    this.links.set(loser, { to: winner, reason: [subject, predicate, object] });
    if (!this.children.get(winner)?.add(loser)) this.children.set(winner, new Set([loser]));
    this.store.assert(loser, this.copiesTo, winner);
    if (this.needsCopies(loser)) this.store.assert(winner, this.copiesTo, loser);
    this.changed();
  }

  left(subject: TermId, predicate: TermId, object: TermId): void {
    if (!this.predicates.has(predicate)) return;
    for (const loser of [subject, object]) {
      const link = this.links.get(loser);
      if (link?.reason[0] !== subject || link.reason[1] !== predicate || link.reason[2] !== object) continue;
      this.links.delete(loser);
      const siblings = this.children.get(link.to)!;
      if (siblings.delete(loser) && siblings.size === 0) this.children.delete(link.to);
      this.store.retract(loser, this.copiesTo, link.to);
      this.store.retract(link.to, this.copiesTo, loser);
      this.freed.push(loser);
      this.changed();
    }
  }

  /** A term that is a representative again may be equal to another for a reason that was passed over. */
  recovered(matchedRows: number): void {
    for (const term of this.freed.splice(0)) {
      for (const predicate of this.predicates) {
        this.examine(term, predicate, ANY, matchedRows);
        this.examine(ANY, predicate, term, matchedRows);
      }
    }
  }

  private examine(subject: TermId, predicate: TermId, object: TermId, limit?: number): void {
    const cursor = new TableCursor().open(this.store.table, subject, predicate, object, limit);
    while (cursor.next()) this.entered(cursor.subject, cursor.predicate, cursor.object);
  }

  private needsCopies(term: TermId): boolean {
    return this.isNamedByRule(term) || (this.program.book.placed.tellsEqualsApart && !isPrivateId(term));
  }

  private prevails(a: TermId, b: TermId): boolean {
    const rank = (term: TermId): number =>
      Number(this.predicates.has(term)) * 4 + Number(this.isNamedByRule(term)) * 2 + Number(!isPrivateId(term));
    if (rank(a) !== rank(b)) return rank(a) > rank(b);
    const { dictionary } = this.store.table;
    if (isPrivateId(a)) return dictionary.term(a).value < dictionary.term(b).value;
    return (this.children.get(a)?.size ?? 0) >= (this.children.get(b)?.size ?? 0);
  }

  private changed(): void {
    this.changes++;
    if (this.members.size > 0) this.members.clear();
  }
}
