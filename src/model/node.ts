import type { Term } from '@rdfjs/types';
import { formatTerm } from '../terms/format.js';
import { ModelError } from './errors.js';
import type { Literal } from './literal.js';
import type { Model } from './model.js';
import type { View } from './personality.js';
import type { Resource } from './resource.js';
import type { Statement } from './statement.js';

/** What can be the object of a statement. A `Statement` there is an RDF 1.2 triple term. */
export type RDFNode = Resource | Literal | Statement;

/** A term seen in a model. It keeps no state: what it says, it reads from the graph when asked. */
export abstract class EnhancedNode<T extends Term = Term> {
  /** The bare term. */
  abstract readonly term: T;
  abstract readonly model: Model;

  get termType(): T['termType'] {
    return this.term.termType;
  }

  get value(): T['value'] {
    return this.term.value;
  }

  /** Whether it is the same term, in whatever view and model. */
  equals(other: Term | null | undefined): boolean {
    return this.term.equals(other);
  }

  isResource(): this is Resource {
    return this.termType === 'NamedNode' || this.termType === 'BlankNode';
  }

  isLiteral(): this is Literal {
    return this.termType === 'Literal';
  }

  /** Whether `as` would succeed now. The answer may change with the graph. */
  canAs(view: View): boolean {
    return this.model.personality.get(view)?.canWrap(this.term, this.model) ?? false;
  }

  /** The same node in another view. Throws `wrong-view` unless the graph supports it. */
  as<V extends EnhancedNode>(view: View<V>): V {
    const { term, model } = this;
    const implementation = model.personality.get(view);
    if (!implementation) {
      throw new ModelError('unknown-view', term, `cannot see ${this} as ${view.name}: the model has no such view`, {
        hint: `create the model with { personality: standardPersonality.with(${view.name}) }`,
      });
    }
    if (implementation.canWrap(term, model)) return implementation.wrap(term, model);
    throw (
      implementation.refusal?.(term, model) ?? new ModelError('wrong-view', term, `cannot see ${this} as ${view.name}`)
    );
  }

  /** As in Turtle, with the model's prefixes. */
  toString(): string {
    return formatTerm(this.term, this.model.graph.prefixes);
  }
}

/**
 * `extends` without the call to `super`, for the four views that a listing makes for each triple. V8 constructs a derived
 * class so much more slowly that listing a model would take twice as long. An interface of the class's name gives it the
 * base's type, and its constructor assigns `term` and `model`.
 */
export function inherit(view: View, base: View): void {
  Object.setPrototypeOf(view.prototype, base.prototype);
}
