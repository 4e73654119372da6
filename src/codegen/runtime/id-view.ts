import type * as RDF from '@rdfjs/types';
import type { Cursor } from '../../graph/cursor.js';
import { RDF as RDF_TERMS } from '../../model/vocabulary.js';
import { ChangeLog } from '../../reasoner/change-log.js';
import type { InfGraph } from '../../reasoner/inf-graph.js';
import type { Reasoning } from '../../reasoner/reasoning.js';
import { ANY, type TermId } from '../../terms/ids.js';

/**
 * An inference graph as term ids, with its recent changes. Checks run at every commit, and in ids they hash no IRI.
 * Ids hold from one `refresh` to the next.
 */
export class IdView {
  #reasoning!: Reasoning;
  #log: ChangeLog | undefined;
  readonly #known = new Map<RDF.Term, TermId>();

  constructor(private readonly graph: InfGraph) {}

  /** Lets the rules catch up with the writes. */
  refresh(): void {
    const reasoning = this.graph.reasoning();
    if (reasoning !== this.#reasoning) this.#known.clear();
    this.#reasoning = reasoning;
  }

  /** Refreshes, and gives the triples that may have come or gone since the last call, or undefined if any may have. */
  takeChanges(): Int32Array | undefined {
    this.refresh();
    if (this.#log?.reasoning === this.#reasoning) return this.#log.take()?.ids;
    this.#log?.close();
    this.#log = undefined;
    this.#log = new ChangeLog(this.#reasoning);
    return undefined;
  }

  term(id: TermId): RDF.Term {
    return this.#reasoning.dictionary.term(id);
  }

  /** For a term of the schema, since it is remembered. Undefined if no triple can have it. */
  idOf(term: RDF.Term): TermId | undefined {
    const known = this.#known.get(term);
    if (known !== undefined) return known;
    const id = this.#reasoning.patternId(term);
    if (id === ANY) return undefined;
    this.#known.set(term, id);
    return id;
  }

  cursor(subject: TermId, predicate: TermId, object: TermId): Cursor {
    return this.#reasoning.cursor(
      subject,
      predicate,
      object === ANY ? ANY : this.#reasoning.dictionary.valueId(object),
    );
  }

  /** As `cursor`, for one triple that may be hidden. */
  hasHidden(subject: TermId, predicate: TermId, object: TermId): boolean {
    return this.#reasoning.cursor(subject, predicate, this.#reasoning.dictionary.valueId(object), 'all').next();
  }

  hasType(resource: TermId, type: RDF.Term): boolean {
    const predicate = this.idOf(RDF_TERMS.type);
    const object = this.idOf(type);
    return predicate !== undefined && object !== undefined && this.cursor(resource, predicate, object).next();
  }

  objects(subject: TermId, property: RDF.Term): TermId[] {
    const found: TermId[] = [];
    const predicate = this.idOf(property);
    if (predicate !== undefined)
      for (const at = this.cursor(subject, predicate, ANY); at.next();) found.push(at.object);
    return found;
  }

  subjects(property: RDF.Term, object: TermId): TermId[] {
    const found: TermId[] = [];
    const predicate = this.idOf(property);
    if (predicate !== undefined)
      for (const at = this.cursor(ANY, predicate, object); at.next();) found.push(at.subject);
    return found;
  }

  /** The terms without repeats: equal literals count once, and so do names that `sameAs` links. */
  different(ids: readonly TermId[], sameAs: RDF.Term): TermId[] {
    if (ids.length < 2) return [...ids];
    const seen = new Set<TermId>();
    return ids.filter((id) => {
      const value = this.#reasoning.dictionary.valueId(id);
      if (seen.has(value)) return false;
      for (const same of [value, ...this.objects(id, sameAs), ...this.subjects(sameAs, id)]) seen.add(same);
      return true;
    });
  }
}
