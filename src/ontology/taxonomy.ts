import type { Term } from '@rdfjs/types';
import { Hierarchy, type Links } from '../reasoner/direct-hierarchy.js';
import { termKey } from '../terms/format.js';
import { distinct, isNamed, isResource, type Language } from './language.js';
import type { Construct } from './profile.js';

export interface HierarchyOptions {
  /** Only the nearest: those with no other strictly in between. */
  readonly direct?: boolean;
  /** As if there were no anonymous classes: they are neither listed nor count as being in between. */
  readonly named?: boolean;
}

/** A model's class or property hierarchy, which follows the model as it changes. */
export class Taxonomy {
  #read?: { readonly version: number; readonly hierarchy: Hierarchy };

  private constructor(
    private readonly language: Language,
    private readonly links: Links,
  ) {}

  /** Subclass and equivalence links, and those that unions and intersections spell out. Top and bottom are left out. */
  static ofClasses(language: Language): Taxonomy {
    const counts = (term: Term): boolean => isResource(term) && !language.isTop(term) && !language.isBottom(term);
    const linked = (term: Term, stated: Term[], ofTerm: Construct, holdingTerm: Construct): Term[] =>
      [
        ...stated,
        ...language.partners(term, 'equivalentClass'),
        ...along(language.objects(term, ofTerm), (cell) => language.objects(cell, 'rest')).flatMap((cell) =>
          language.objects(cell, 'first'),
        ),
        ...along(language.subjects('first', term), (cell) => language.subjects('rest', cell)).flatMap((cell) =>
          language.subjects(holdingTerm, cell),
        ),
      ].filter(counts);
    return new Taxonomy(language, {
      up: (term) => linked(term, language.objects(term, 'subClassOf'), 'intersectionOf', 'unionOf'),
      down: (term) => linked(term, language.subjects('subClassOf', term), 'unionOf', 'intersectionOf'),
    });
  }

  static ofProperties(language: Language): Taxonomy {
    const linked = (term: Term, stated: Term[]): Term[] =>
      [...stated, ...language.partners(term, 'equivalentProperty')].filter(isNamed);
    return new Taxonomy(language, {
      up: (term) => linked(term, language.objects(term, 'subPropertyOf')),
      down: (term) => linked(term, language.subjects('subPropertyOf', term)),
    });
  }

  get hierarchy(): Hierarchy {
    const { version } = this.language.graph;
    if (this.#read?.version !== version) this.#read = { version, hierarchy: new Hierarchy(this.links) };
    return this.#read.hierarchy;
  }

  equivalents(term: Term): Term[] {
    return this.hierarchy.equivalents(term).filter((other) => !other.equals(term));
  }

  /** What is strictly above the term. */
  above(term: Term, options: HierarchyOptions = {}): Term[] {
    return this.from(this.hierarchy.parents(term), options);
  }

  /** The terms and all above them; with `direct`, the lowest of those. */
  from(terms: readonly Term[], { direct, named }: HierarchyOptions = {}): Term[] {
    const { hierarchy } = this;
    const keep = (found: Term[]): Term[] => (named ? found.filter(isNamed) : found);
    if (!direct) return keep(hierarchy.closureUp(terms));
    if (!named) return hierarchy.lowest(terms);
    const levels = terms.flatMap((term) => hierarchy.equivalents(term));
    return keep(hierarchy.lowest(keep(this.#pastAnonymous(levels, 'parents'))));
  }

  /** What is strictly below the term. */
  below(term: Term, { direct, named }: HierarchyOptions = {}): Term[] {
    const { hierarchy } = this;
    if (!direct) {
      const level = new Set(hierarchy.equivalents(term).map(termKey));
      return hierarchy.closureDown([term]).filter((other) => !level.has(termKey(other)) && (!named || isNamed(other)));
    }
    if (!named) return hierarchy.children(term);
    const children = hierarchy.children(term);
    const reached = this.#pastAnonymous(children, 'children');
    const nearest = reached.filter(isNamed);
    if (reached.length === children.length) return nearest;
    const keys = new Set(nearest.map(termKey));
    return nearest.filter((other) => !this.above(other).some((between) => keys.has(termKey(between))));
  }

  /** The terms, and what lies next beyond those that have no name and no named equivalent. */
  #pastAnonymous(terms: readonly Term[], direction: 'parents' | 'children'): Term[] {
    const { hierarchy } = this;
    return along(terms, (term) => (hierarchy.equivalents(term).some(isNamed) ? [] : hierarchy[direction](term)));
  }
}

/** The terms, and all that `next` leads to from them. */
function along(start: readonly Term[], next: (term: Term) => Term[]): Term[] {
  const found = new Map(distinct(start).map((term) => [termKey(term), term]));
  for (const term of found.values()) for (const other of next(term)) found.set(termKey(other), other);
  return [...found.values()];
}
