import type { BlankNode, NamedNode, Term } from '@rdfjs/types';
import { formatTerm } from '../terms/format.js';
import { ModelError } from './errors.js';
import type { Model } from './model.js';
import { Resource } from './resource.js';
import { Statement } from './statement.js';

/** A resource that stands for one occurrence of a statement. */
export class ReifiedStatement extends Resource {
  /** What the resource reified when this view was taken. It stays, although the quad may go. */
  readonly statement: Statement;

  constructor(term: NamedNode | BlankNode, model: Model) {
    super(term, model);
    const triple = model.reifier.getTriple(term);
    if (!triple) throw ReifiedStatement.refusal(term, model);
    this.statement = new Statement(triple, model);
  }

  static override canWrap(term: Term, model: Model): boolean {
    return super.canWrap(term, model) && model.reifier.hasNode(term);
  }

  /** @internal */
  static refusal(term: Term, model: Model): Error {
    const { typed, subjects, predicates, objects } = model.reifier.getFragments(term);
    const faults = Object.entries({ subject: subjects, predicate: predicates, object: objects })
      .filter(([, values]) => values.length !== 1)
      .map(([part, values]) => `it has ${values.length === 0 ? 'no' : 'more than one'} rdf:${part}`);
    if (!typed) faults.unshift('it is not an rdf:Statement');
    const name = formatTerm(term, model.prefixes);
    return new ModelError(
      'does-not-reify',
      term,
      `${name} reifies no statement: ${faults.join(', ') || 'it is no resource'}`,
    );
  }

  /** Two reified statements must also reify the same statement. */
  override equals(other: Term | null | undefined): boolean {
    return super.equals(other) && (!(other instanceof ReifiedStatement) || this.statement.equals(other.statement));
  }
}
