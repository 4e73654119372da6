import type { Term } from '@rdfjs/types';
import { Map as ImmutableMap } from 'immutable';
import { PonensError } from '../terms/errors.js';
import type { Model } from './model.js';
import type { EnhancedNode } from './node.js';

/** A class, abstract or not, as which a node may be seen. */
export type View<T extends EnhancedNode = EnhancedNode> = abstract new (...args: never[]) => T;

/** How a personality makes a view. */
export interface Implementation<T extends EnhancedNode = EnhancedNode> {
  /** Whether the model, as it is now, allows this view of the term. */
  canWrap(term: Term, model: Model): boolean;
  /** Called only after `canWrap` said yes. */
  wrap(term: Term, model: Model): T;
  /** An error that says more than `wrong-view` would. */
  refusal?(term: Term, model: Model): Error;
}

/** A view that is its own implementation: a class with a static `canWrap`, and the constructor of `Resource`. */
export type ViewClass<T extends EnhancedNode = EnhancedNode> = (new (term: never, model: never) => T) &
  Omit<Implementation<T>, 'wrap'>;

/**
 * The views that a model's nodes can take. It is a value: `with` returns another.
 *
 * ```ts
 * class Person extends Resource {
 *   static override canWrap(term: Term, model: Model) {
 *     return model.contains(term, RDF.type, FOAF.Person);
 *   }
 * }
 * const model = new Model(graph, { personality: standardPersonality.with(Person) });
 * ```
 */
export class Personality {
  #implementations = ImmutableMap<View, Implementation>();

  /** This personality with one more view, or with another implementation of one that it has. */
  with<T extends EnhancedNode>(view: ViewClass<T>): Personality;
  with<T extends EnhancedNode>(view: View<T>, implementation: Implementation<T>): Personality;
  with(view: View, implementation: Implementation = implementationOf(view as ViewClass)): Personality {
    const extended = new Personality();
    extended.#implementations = this.#implementations.set(view, implementation);
    return extended;
  }

  get<T extends EnhancedNode>(view: View<T>): Implementation<T> | undefined {
    return this.#implementations.get(view) as Implementation<T> | undefined;
  }
}

function implementationOf(view: ViewClass): Implementation {
  if (typeof view.canWrap !== 'function') {
    throw new PonensError('bad-view', `the view ${view.name} needs a static canWrap, or an implementation`);
  }
  return {
    canWrap: (term, model) => view.canWrap(term, model),
    wrap: (term, model) => new view(term as never, model as never),
    refusal: view.refusal?.bind(view),
  };
}
