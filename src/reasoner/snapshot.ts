import type * as RDF from '@rdfjs/types';
import type { GraphChange } from '../graph/changes.js';
import { isWildcard, type TermPattern } from '../graph/matches.js';
import { TableCursor } from '../graph/table-cursor.js';
import { TripleSet } from '../graph/triple-set.js';
import { TripleTable } from '../graph/triple-table.js';
import { ANY, type TermId } from '../terms/ids.js';
import type { Reasoning } from './reasoning.js';

/** The matches of a pattern as its listeners last heard them. Comparing with it turns "may have changed" into a net change. */
export class Snapshot {
  private heard: TripleTable;
  private candidates: TripleSet[] | undefined = [];

  constructor(
    private readonly pattern: readonly TermPattern[],
    reasoning: Reasoning,
  ) {
    const heard = (this.heard = new TripleTable(reasoning.dictionary));
    const [subject, predicate, object] = this.idsIn(reasoning);
    for (const all = reasoning.cursor(subject, predicate, object); all.next();)
      heard.insert(all.subject, all.predicate, all.object);
  }

  /** These triples, or without them any, may have come or gone. */
  note(candidates: TripleSet | undefined): void {
    if (candidates) this.candidates?.push(candidates);
    else this.candidates = undefined;
  }

  /** What has changed since the last call. */
  take(reasoning: Reasoning): GraphChange {
    const { dictionary } = reasoning;
    if (this.heard.dictionary !== dictionary) this.moveTo(reasoning);
    const { heard } = this;
    const wanted = this.idsIn(reasoning);
    const patterns = new TripleSet();
    if (!this.candidates) patterns.add(wanted[0], wanted[1], wanted[2]);
    const fits = (term: TermId, position: number): boolean => wanted[position] === ANY || wanted[position] === term;
    for (const { ids } of this.candidates ?? []) {
      for (let at = 0; at < ids.length; at += 3) {
        const values = [
          dictionary.valueId(ids[at]),
          dictionary.valueId(ids[at + 1]),
          dictionary.valueId(ids[at + 2]),
        ] as const;
        if (values.every(fits)) patterns.add(...values);
      }
    }

    // All questions first: if one fails, the snapshot is as it was.
    const now = new TripleSet();
    const { ids } = patterns;
    for (let at = 0; at < ids.length; at += 3) {
      for (const found = reasoning.cursor(ids[at], ids[at + 1], ids[at + 2]); found.next();)
        now.add(found.subject, found.predicate, found.object);
    }
    const added: RDF.Quad[] = [];
    const deleted: RDF.Quad[] = [];
    const gone: number[] = [];
    const was = new TableCursor();
    for (let at = 0; at < ids.length; at += 3) {
      for (was.open(heard, ids[at], ids[at + 1], ids[at + 2]); was.next();) {
        if (now.has(was.subject, was.predicate, was.object)) continue;
        gone.push(was.row);
        deleted.push(dictionary.triple(was.subject, was.predicate, was.object));
      }
    }
    for (const row of gone) heard.delete(row);
    for (let at = 0; at < now.end; at += 3) {
      const [subject, predicate, object] = [now.cells[at], now.cells[at + 1], now.cells[at + 2]];
      const { end } = heard;
      if (heard.insert(subject, predicate, object) === end) added.push(dictionary.triple(subject, predicate, object));
    }
    if (heard.isSparse) heard.compact();
    this.candidates = [];
    return { added, deleted };
  }

  private idsIn({ dictionary }: Reasoning): TermId[] {
    return this.pattern.map((term) => (isWildcard(term) ? ANY : dictionary.valueId(dictionary.intern(term))));
  }

  private moveTo({ dictionary }: Reasoning): void {
    const old = this.heard;
    const moved = (id: TermId): TermId => dictionary.intern(old.dictionary.term(id));
    this.heard = new TripleTable(dictionary);
    for (const all = new TableCursor().open(old, ANY, ANY, ANY); all.next();) {
      this.heard.insert(moved(all.subject), moved(all.predicate), moved(all.object));
    }
    this.candidates = undefined;
  }
}
