import type * as RDF from '@rdfjs/types';
import { Dictionary } from '../terms/dictionary.js';
import { ANY, isLiteralId, type TermId } from '../terms/ids.js';
import type { Cursor, IdSource } from './cursor.js';
import type { Graph } from './graph.js';

/** Triples with the direct forms of `rdfs:subClassOf` and its like are computed by `find`, and have no ids. */
const DIRECT_NS = 'urn:x-hp-direct-predicate:';

/** What a join of these patterns reads. */
export function sourceFor(graph: Graph, patterns: readonly RDF.BaseQuad[]): IdSource {
  const isComputed = patterns.some(({ predicate }) => predicate.value.startsWith(DIRECT_NS));
  return (isComputed ? undefined : graph.ids()) ?? new FindSource(graph);
}

/**
 * Any graph as ids, through `find` and a dictionary of its own.
 * Since `find` is safe while the graph changes, so are these cursors, and `version` never moves.
 */
export class FindSource implements IdSource {
  readonly dictionary = new Dictionary();
  readonly version = 0;

  constructor(private readonly graph: Graph) {}

  patternId(term: RDF.Term): TermId {
    return isStorable(term) ? this.dictionary.valueId(this.dictionary.intern(term)) : ANY;
  }

  /** Nothing is known, as counting could cost as much as answering. */
  estimate(): number {
    return 0;
  }

  cursor(subject: TermId, predicate: TermId, object: TermId): Cursor {
    const { dictionary } = this;
    const term = (id: TermId): RDF.Term | null => (id === ANY ? null : dictionary.term(id));
    const matches = this.graph.find(term(subject), term(predicate), term(object));
    const cursor = {
      subject: ANY,
      predicate: ANY,
      object: ANY,
      next(): boolean {
        const { done, value } = matches.next();
        if (done) return false;
        cursor.subject = dictionary.intern(value.subject);
        // A direct predicate finds triples that carry the ordinary one.
        cursor.predicate = predicate === ANY || isLiteralId(predicate) ? dictionary.intern(value.predicate) : predicate;
        cursor.object = dictionary.intern(value.object);
        return true;
      },
    };
    return cursor;
  }
}

function isStorable(term: RDF.Term): boolean {
  if (term.termType === 'Quad') return [term.subject, term.predicate, term.object].every(isStorable);
  return term.termType !== 'Variable' && term.termType !== 'DefaultGraph';
}
