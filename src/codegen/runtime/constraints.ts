import type * as RDF from '@rdfjs/types';
import type { Graph } from '../../graph/graph.js';
import { OWL, RDF as RDF_TERMS } from '../../model/vocabulary.js';
import type { Report } from '../../reasoner/validation.js';
import { formatTerm, functorValue, termKey } from '../../terms/format.js';
import { RB_NS } from '../../terms/namespaces.js';
import { literal, namedNode, triple } from '../../terms/term.js';
import { inValueSpace, isWellFormed, numberOf } from '../../terms/values.js';
import { datatypeIri, isDatatypeName } from '../datatypes.js';
import { type Limit, type Range, ROOT } from '../definition.js';
import type { ClassInfo, PropertyInfo, Schema } from './schema.js';
import { distinctValues } from './values.js';

export const VIOLATION = namedNode(`${RB_NS}violation`);

/** The rules' arithmetic picks its own datatypes, so these take any number. */
const ANY_NUMBER = ['xsd:decimal', 'xsd:float', 'xsd:double'];

interface Watched {
  readonly property: PropertyInfo;
  /** By the IRI of the class that sets them. */
  readonly limits: Map<string, Limit[]>;
}

type Recount = (subject: RDF.Term, watched: Watched) => void;

function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

/** A schema's ranges, cardinalities and disjoint classes, checked as if the graph held all that is true. */
export class Constraints {
  /** By property IRI. */
  readonly #watched = new Map<string, Watched>();
  /** By class IRI, the properties whose values are judged by whether they are in it. */
  readonly #judgedBy = new Map<string, Watched[]>();
  readonly #disjoint = new Map<string, ClassInfo[]>();
  /** The findings of the current check, by description. */
  #reports = new Map<string, Report>();

  constructor(
    private readonly schema: Schema,
    private readonly graph: Graph,
  ) {
    const judge = (watched: Watched, range: Range = []): void => {
      for (const name of range.flat()) {
        const iri = schema.classes.get(name)?.iri;
        if (iri && !this.#judgedBy.get(iri)?.includes(watched)) append(this.#judgedBy, iri, watched);
      }
    };
    for (const property of schema.properties.values()) {
      const watched = { property, limits: new Map() };
      this.#watched.set(property.iri, watched);
      if (!property.looseRange) judge(watched, property.range);
    }
    for (const info of schema.classes.values()) {
      for (const limit of info.limits ?? []) {
        const watched = this.#watchedAs(limit.property);
        append(watched.limits, info.iri, limit);
        judge(watched, limit.of ?? limit.only);
      }
      for (const other of (info.disjointWith ?? []).map((name) => schema.classes.get(name)!)) {
        append(this.#disjoint, info.iri, other);
        append(this.#disjoint, other.iri, info);
      }
    }
  }

  /** The violations around triples that may have come or gone. The cost follows their number, not the graph's size. */
  check(touched: Iterable<RDF.Quad>): Report[] {
    const toCount = new Map<string, [RDF.Term, Watched]>();
    const recount: Recount = (subject, watched) =>
      toCount.set(`${watched.property.name} ${termKey(subject)}`, [subject, watched]);
    for (const each of touched) {
      const { subject, predicate, object } = each;
      const watched = this.#watched.get(predicate.value);
      if (watched) {
        const { property, limits } = watched;
        this.#checkRange(subject, property, object);
        if (property.inverseFunctional) this.#checkUnique(property, object);
        if (limits.size > 0 || (property.functional && this.graph.count(subject, predicate) > 1))
          recount(subject, watched);
      } else if (RDF_TERMS.type.equals(predicate)) {
        this.#checkTyping(each, recount);
      }
    }
    for (const [subject, watched] of toCount.values()) this.#checkValues(subject, watched);
    if (this.#reports.size === 0) return [];
    const reports = [...this.#reports.values()];
    this.#reports = new Map();
    return reports;
  }

  #checkTyping(typing: RDF.Quad, recount: Recount): void {
    const { subject: resource, object: type } = typing;
    const info = this.schema.classesByIri.get(type.value);
    const judged = this.#judgedBy.get(type.value) ?? [];
    if (!info || !(judged.length > 0 || info.limits || this.#disjoint.has(info.iri))) return;
    const isGained = this.graph.has(typing);
    if (isGained) {
      this.#checkDisjoint(resource, info);
      for (const { property } of info.limits ?? []) recount(resource, this.#watchedAs(property));
    }
    for (const watched of judged) {
      if (isGained && watched.limits.size === 0) continue;
      for (const { subject } of this.graph.find(null, watched.property.term, resource)) {
        if (!isGained) this.#checkRange(subject, watched.property, resource);
        if (watched.limits.size > 0) recount(subject, watched);
      }
    }
  }

  #watchedAs(name: string): Watched {
    return this.#watched.get(this.schema.properties.get(name)!.iri)!;
  }

  #checkRange(subject: RDF.Term, property: PropertyInfo, value: RDF.Term): void {
    if (property.looseRange || this.#fits(value, property.range)) return;
    if (!this.graph.contains(subject, property.term, value)) return;
    const [who, what] = [this.#show(subject), this.#show(value)];
    const description = `the ${property.name} of ${who} must be ${describe(property.range!)}, and ${what} is not`;
    this.#report('range', description, subject, [property.term, value]);
  }

  #checkUnique(property: PropertyInfo, value: RDF.Term): void {
    const owners = this.#different(Array.from(this.graph.find(null, property.term, value), ({ subject }) => subject));
    if (owners.length < 2) return;
    const description = `${this.#show(value)} can be the ${property.name} of only one, and is that of ${this.#list(owners)}`;
    this.#report('cardinality', description, owners.at(-1)!, [property.term, value, ...owners.slice(0, -1)]);
  }

  #checkDisjoint(subject: RDF.Term, info: ClassInfo): void {
    for (const other of this.#disjoint.get(info.iri) ?? []) {
      if (!this.graph.contains(subject, RDF_TERMS.type, other.term)) continue;
      const [a, b] = info.name < other.name ? [info, other] : [other, info];
      const description = `${this.#show(subject)} is in both ${a.name} and ${b.name}, which are disjoint`;
      this.#report('disjoint classes', description, subject, [a.term, b.term]);
    }
  }

  #checkValues(subject: RDF.Term, { property, limits }: Watched): void {
    const values = Array.from(this.graph.find(subject, property.term), ({ object }) => object);
    if (property.functional && values.length > 1)
      this.#checkLimit(subject, property, values, { property: property.name, max: 1 });
    if (limits.size === 0) return;
    for (const { object: type } of this.graph.find(subject, RDF_TERMS.type)) {
      for (const limit of limits.get(type.value) ?? []) {
        this.#checkLimit(subject, property, values, limit, this.schema.classesByIri.get(type.value));
      }
    }
  }

  #checkLimit(subject: RDF.Term, property: PropertyInfo, values: RDF.Term[], limit: Limit, owner?: ClassInfo): void {
    const { min = 0, max = Infinity, of, only } = limit;
    const who = (): string => this.#show(subject) + (owner ? `, as a member of ${owner.name},` : '');
    for (const value of only ? values.filter((each) => !this.#fits(each, only)) : []) {
      const description = `the ${property.name} of ${who()} must be ${describe(only!)}, and ${this.#show(value)} is not`;
      this.#report('range', description, subject, [property.term, value]);
    }
    if (min === 0 && values.length <= max) return;
    const counted = this.#different(values.filter((value) => this.#fits(value, of)));
    if (counted.length >= min && counted.length <= max) return;
    const bound = min === max ? `exactly ${min}` : counted.length < min ? `at least ${min}` : `at most ${max}`;
    const has = counted.length === 0 ? 'none' : `${counted.length}: ${this.#list(counted)}`;
    const description = `${who()} must have ${bound} ${property.name}${of ? ` that is ${describe(of)}` : ''}, and has ${has}`;
    this.#report('cardinality', description, subject, [property.term, ...counted]);
  }

  /** Names are taken to differ, unless the graph says that they are the same. */
  #different(terms: RDF.Term[]): RDF.Term[] {
    const skipped = new Set<string>();
    return distinctValues(terms).filter((term, _, all) => {
      if (all.length === 1 || term.termType === 'Literal') return true;
      if (skipped.has(termKey(term))) return false;
      for (const { object } of this.graph.find(term, OWL.sameAs)) skipped.add(termKey(object));
      for (const { subject } of this.graph.find(null, OWL.sameAs, term)) skipped.add(termKey(subject));
      return true;
    });
  }

  #fits(value: RDF.Term, range: Range = []): boolean {
    return range.every((list) => list.some((name) => this.#isOf(value, name)));
  }

  #isOf(value: RDF.Term, name: string): boolean {
    if (value.termType !== 'Literal') {
      const info = this.schema.classes.get(name);
      return info !== undefined && (name === ROOT || this.graph.contains(value, RDF_TERMS.type, info.term));
    }
    if (!isDatatypeName(name)) return false;
    if (value.language && name === 'xsd:string') return true;
    if (ANY_NUMBER.includes(name)) return numberOf(value) !== undefined;
    return inValueSpace(value, datatypeIri(name)) ?? isWellFormed(value);
  }

  #show(term: RDF.Term): string {
    return formatTerm(term, this.graph.prefixes);
  }

  #list(terms: readonly RDF.Term[]): string {
    const shown = terms.map((term) => this.#show(term)).sort();
    return shown.slice(0, 5).join(', ') + (shown.length > 5 ? ', …' : '');
  }

  #report(kind: string, description: string, culprit: RDF.Term, implicated: RDF.Term[]): void {
    const violation = triple(
      culprit,
      VIOLATION,
      functorValue('error', [literal(kind), literal(description), ...implicated]),
    );
    this.#reports.set(description, { severity: 'error', kind, description, culprit, implicated, violation });
  }
}

function describe(range: Range): string {
  const named = (name: string): string => (name === ROOT ? 'resource' : name);
  return `of the type ${range.map((list) => list.map(named).join(' or ')).join(' and of the type ')}`;
}
