import type * as RDF from '@rdfjs/types';
import { OWL, RDF as RDF_TERMS } from '../../model/vocabulary.js';
import type { InfGraph } from '../../reasoner/inf-graph.js';
import { type Report, ValidityReport } from '../../reasoner/validation.js';
import { formatTerm, functorValue } from '../../terms/format.js';
import { ANY, isLiteralId, type TermId } from '../../terms/ids.js';
import { RB_NS } from '../../terms/namespaces.js';
import { FunctorValue, literal, namedNode, triple, XSD_STRING } from '../../terms/term.js';
import { inValueSpace, isWellFormed, numberOf } from '../../terms/values.js';
import { datatypeIri, isDatatypeName } from '../datatypes.js';
import { type Limit, type Range, ROOT } from '../definition.js';
import { type ClassDemands, Demands, type PropertyDemands } from './demands.js';
import { IdView } from './id-view.js';
import type { ClassInfo, PropertyInfo, Schema } from './schema.js';

const VIOLATION = namedNode(`${RB_NS}violation`);

/** The rules' arithmetic picks its own datatypes, so these take any number. */
const ANY_NUMBER = ['xsd:decimal', 'xsd:float', 'xsd:double'];

/** A schema's ranges, cardinalities and disjoint classes, checked as if the graph held all that is true. */
export class Constraints {
  readonly #demands: Demands;
  readonly #ids: IdView;
  /** In the current check: the findings by description, and the resources whose values have been looked at. */
  readonly #reports = new Map<string, Report>();
  readonly #counted = new Map<PropertyDemands, Set<TermId>>();
  #checkedVersion = -1;

  constructor(
    private readonly schema: Schema,
    private readonly graph: InfGraph,
  ) {
    this.#demands = new Demands(schema);
    this.#ids = new IdView(graph);
  }

  /** Has `checkChanges` start from here. */
  mark(): void {
    if (this.graph.version !== this.#checkedVersion) this.#ids.takeChanges();
  }

  /** What is wrong around the changes since `mark`. The cost follows their number, and not the size of the graph. */
  checkChanges(): readonly Report[] {
    const changes = this.#ids.takeChanges();
    this.#checkedVersion = this.graph.version;
    if (!changes) return this.checkAll().reports;
    this.#start();
    let isRuleViolated = false;
    for (let at = 0; at < changes.length; at += 3) {
      this.#check(changes[at], changes[at + 1], changes[at + 2]);
      isRuleViolated ||= this.#isError(changes[at], changes[at + 1], changes[at + 2]);
    }
    return [...this.#reports.values(), ...(isRuleViolated ? this.graph.validate().reports : [])];
  }

  checkAll(): ValidityReport {
    const { graph } = this;
    const { reports, ignored } = graph.validate();
    // The schema's own individuals are often sketches, and are left alone until the data says something of them.
    const facts = this.schema.axioms.filter(({ body }) => body.length === 0).flatMap(({ head }) => head);
    const individuals = facts.flatMap((fact) => (fact.kind === 'pattern' ? (fact.subject as RDF.Term) : []));
    this.#ids.refresh();
    const sketches = new Set(
      individuals.filter((each) => !graph.rawGraph.contains(each)).map((each) => this.#ids.idOf(each)),
    );
    const all: TermId[] = [];
    for (const at = this.#ids.cursor(ANY, ANY, ANY); at.next();) {
      if (!sketches.has(at.subject)) all.push(at.subject, at.predicate, at.object);
    }
    this.#start();
    for (let at = 0; at < all.length; at += 3) this.#check(all[at], all[at + 1], all[at + 2]);
    return new ValidityReport([...this.#reports.values(), ...reports], ignored, graph.prefixes);
  }

  #start(): void {
    if (this.#reports.size > 0) this.#reports.clear();
    if (this.#counted.size > 0) this.#counted.clear();
  }

  /** Whether it is a validation rule's conclusion that holds and is no warning. */
  #isError(subject: TermId, predicate: TermId, object: TermId): boolean {
    if (this.#ids.term(predicate).value !== VIOLATION.value) return false;
    const finding = this.#ids.term(object);
    if (finding instanceof FunctorValue && finding.name.toLowerCase() !== 'error') return false;
    return this.#ids.hasHidden(subject, predicate, object);
  }

  /** Looks at all that the coming or going of one triple could break. */
  #check(subject: TermId, predicate: TermId, object: TermId): void {
    const ids = this.#ids;
    if (predicate === ids.idOf(RDF_TERMS.type)) {
      const demands = this.#demands.classes.get(ids.term(object).value);
      if (demands) this.#checkTyping(subject, demands);
      return;
    }
    const demands = this.#demands.properties.get(ids.term(predicate).value);
    if (!demands) return;
    this.#checkRange(subject, demands.property, object);
    if (demands.property.inverseFunctional) this.#checkUnique(demands.property, object);
    this.#checkValues(subject, demands);
  }

  #checkTyping(resource: TermId, { info, disjointWith, limited, ranging, qualifying }: ClassDemands): void {
    const ids = this.#ids;
    if (ids.hasType(resource, info.term)) {
      for (const other of disjointWith) if (ids.hasType(resource, other.term)) this.#reportBoth(resource, info, other);
      for (const demands of limited) this.#checkValues(resource, demands);
    } else {
      for (const { property } of ranging) {
        for (const subject of ids.subjects(property.term, resource)) this.#checkRange(subject, property, resource);
      }
    }
    for (const demands of qualifying) {
      for (const subject of ids.subjects(demands.property.term, resource)) this.#checkValues(subject, demands);
    }
  }

  #checkRange(subject: TermId, property: PropertyInfo, value: TermId): void {
    if (property.looseRange || this.#fits(value, property.range)) return;
    if (!this.#ids.cursor(subject, this.#ids.idOf(property.term)!, value).next()) return;
    const [who, what] = [this.#show(subject), this.#show(value)];
    const description = `the ${property.name} of ${who} must be ${describe(property.range!)}, and ${what} is not`;
    this.#report('range', description, subject, [property.term], [value]);
  }

  #checkUnique(property: PropertyInfo, value: TermId): void {
    const owners = this.#ids.different(this.#ids.subjects(property.term, value), OWL.sameAs);
    if (owners.length < 2) return;
    const description = `${this.#show(value)} can be the ${property.name} of only one, and is that of ${this.#list(owners)}`;
    this.#report('cardinality', description, owners[0], [property.term], [value, ...owners.slice(1)]);
  }

  #checkValues(subject: TermId, demands: PropertyDemands): void {
    const { property, limits, safeCount } = demands;
    if (safeCount === Infinity || this.#counted.get(demands)?.has(subject)) return;
    const values = this.#ids.objects(subject, property.term);
    if (values.length <= safeCount) return;
    this.#counted.set(demands, (this.#counted.get(demands) ?? new Set<TermId>()).add(subject));
    if (property.functional) this.#checkLimit(subject, property, values, { property: property.name, max: 1 });
    for (const type of limits.size > 0 ? this.#ids.objects(subject, RDF_TERMS.type) : []) {
      const { value: iri } = this.#ids.term(type);
      for (const limit of limits.get(iri) ?? []) {
        this.#checkLimit(subject, property, values, limit, this.schema.classesByIri.get(iri));
      }
    }
  }

  #checkLimit(subject: TermId, property: PropertyInfo, values: TermId[], limit: Limit, owner?: ClassInfo): void {
    const { min = 0, max = Infinity, of, only } = limit;
    const who = (): string => this.#show(subject) + (owner ? `, as a member of ${owner.name},` : '');
    for (const value of only ? values.filter((each) => !this.#fits(each, only)) : []) {
      const description = `the ${property.name} of ${who()} must be ${describe(only!)}, and ${this.#show(value)} is not`;
      this.#report('range', description, subject, [property.term], [value]);
    }
    if (min === 0 && values.length <= max) return;
    const counted = this.#ids.different(
      values.filter((value) => this.#fits(value, of)),
      OWL.sameAs,
    );
    if (counted.length >= min && counted.length <= max) return;
    const bound = min === max ? `exactly ${min}` : counted.length < min ? `at least ${min}` : `at most ${max}`;
    const has = counted.length === 0 ? 'none' : `${counted.length}: ${this.#list(counted)}`;
    const description = `${who()} must have ${bound} ${property.name}${of ? ` that is ${describe(of)}` : ''}, and has ${has}`;
    this.#report('cardinality', description, subject, [property.term], counted);
  }

  #fits(value: TermId, range: Range = []): boolean {
    return range.every((list) => list.some((name) => this.#isOf(value, name)));
  }

  #isOf(id: TermId, name: string): boolean {
    if (!isLiteralId(id)) {
      const info = this.schema.classes.get(name);
      return info !== undefined && (name === ROOT || this.#ids.hasType(id, info.term));
    }
    const value = this.#ids.term(id) as RDF.Literal;
    if (name === 'xsd:string' && (value.language || value.datatype === XSD_STRING)) return true;
    if (ANY_NUMBER.includes(name)) return numberOf(value) !== undefined;
    return isDatatypeName(name) && (inValueSpace(value, datatypeIri(name)) ?? isWellFormed(value));
  }

  #show(id: TermId): string {
    return formatTerm(this.#ids.term(id), this.graph.prefixes);
  }

  #list(ids: readonly TermId[]): string {
    const shown = ids.map((id) => this.#show(id)).sort();
    return shown.slice(0, 5).join(', ') + (shown.length > 5 ? ', …' : '');
  }

  #reportBoth(resource: TermId, one: ClassInfo, other: ClassInfo): void {
    const [a, b] = one.name < other.name ? [one, other] : [other, one];
    const description = `${this.#show(resource)} is in both ${a.name} and ${b.name}, which are disjoint`;
    this.#report('disjoint classes', description, resource, [a.term, b.term], []);
  }

  #report(kind: string, description: string, subject: TermId, terms: RDF.Term[], values: TermId[]): void {
    const culprit = this.#ids.term(subject);
    const implicated = [...terms, ...values.map((id) => this.#ids.term(id))];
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
