import type { Term } from '@rdfjs/types';
import type { Graph } from '../../graph/graph.js';
import { OWL, RDF, RDFS } from '../../model/vocabulary.js';
import { distinct, isBuiltIn, isNamed, Language } from '../../ontology/language.js';
import { PROFILES } from '../../ontology/profile.js';
import { Taxonomy } from '../../ontology/taxonomy.js';
import { PonensError } from '../../terms/errors.js';
import { formatTerm, termKey } from '../../terms/format.js';
import { namedNode } from '../../terms/term.js';
import { datatypeName } from '../datatypes.js';
import { type Range, ROOT, type TypeName } from '../definition.js';
import { byText, Namer } from './names.js';

const SCHEMA_ORG = ['https://schema.org/', 'http://schema.org/'];

/** The classes that schema.org uses as datatypes. Their other subclasses go by the nearest of these. */
const SCHEMA_ORG_DATATYPES = new Map(
  Object.entries({
    Text: 'xsd:string',
    URL: 'xsd:anyURI',
    Number: 'xsd:decimal',
    Integer: 'xsd:integer',
    Float: 'xsd:double',
    Boolean: 'xsd:boolean',
    Date: 'xsd:date',
    DateTime: 'xsd:dateTime',
    Time: 'xsd:time',
  }).flatMap(([name, datatype]) => SCHEMA_ORG.map((namespace) => [namespace + name, datatype] as const)),
);

/** The expressions that lead to the one in hand. */
export type Path = readonly Term[];

const DEEPEST = 64;

/** Whether an expression lies within itself or absurdly deep, and so is not followed. */
export const isEndless = (term: Term, path: Path): boolean =>
  path.length > DEEPEST || path.some((each) => each.equals(term));

export const schemaOrg = (name: string): Term[] => SCHEMA_ORG.map((namespace) => namedNode(namespace + name));
export const sortedSet = (texts: Iterable<string>): string[] => [...new Set(texts)].sort(byText);

/** The classes and properties of a schema, their names, and what its class expressions come to as types. */
export class SchemaTerms {
  readonly language: Language;
  readonly classTaxonomy: Taxonomy;
  readonly propertyTaxonomy: Taxonomy;
  readonly namer: Namer;
  /** Generated names by IRI. */
  readonly classes: ReadonlyMap<string, string>;
  readonly properties: ReadonlyMap<string, string>;
  readonly #classIris: ReadonlyMap<string, string>;

  constructor(
    readonly graph: Graph,
    chosenNames: Readonly<Record<string, string>>,
  ) {
    this.language = new Language(PROFILES.owl, graph, graph);
    this.classTaxonomy = Taxonomy.ofClasses(this.language);
    this.propertyTaxonomy = Taxonomy.ofProperties(this.language);
    const hints = [...schemaOrg('domainIncludes'), ...schemaOrg('rangeIncludes')].flatMap((p) => [
      ...graph.find(null, p),
    ]);
    const inLists = [OWL.unionOf, OWL.intersectionOf].flatMap((operator) =>
      [...graph.find(null, operator)].flatMap(({ subject, object }) => [subject, ...this.items(object)]),
    );
    const fillers = [OWL.allValuesFrom, OWL.someValuesFrom, OWL.onClass].flatMap((p) => this.objects(null, p));
    const own = (terms: Term[]): Term[] => distinct(terms).filter((term) => isNamed(term) && !isBuiltIn(term));
    const classes = own([...this.language.classes(), ...hints.map(({ object }) => object), ...inLists, ...fillers])
      .filter((term) => this.#datatypesOf(term, []) === undefined)
      .map(({ value }) => value);
    const properties = own([
      ...this.language.properties(),
      ...[...hints, ...graph.find(null, OWL.propertyChainAxiom)].map(({ subject }) => subject),
    ]).map((p) => p.value);
    this.namer = new Namer([...classes, ...properties], graph.prefixes, chosenNames);
    this.classes = this.namer.classes(classes);
    this.properties = this.namer.properties(properties);
    this.#classIris = new Map(Array.from(this.classes, ([iri, name]) => [name, iri]));
  }

  className(term: Term): string | undefined {
    return isNamed(term) ? this.classes.get(term.value) : undefined;
  }

  propertyName(term: Term): string | undefined {
    return isNamed(term) ? this.properties.get(term.value) : undefined;
  }

  classNames(terms: readonly Term[]): string[] {
    return sortedSet(terms.flatMap((term) => this.className(term) ?? []));
  }

  objects(subject: Term | null, ...predicates: readonly Term[]): Term[] {
    return predicates.flatMap((predicate) => Array.from(this.graph.find(subject, predicate), ({ object }) => object));
  }

  /** The members of a list. Throws `malformed-list`, since a part of a union or an intersection means something else. */
  items(list: Term): Term[] {
    const items: Term[] = [];
    const seen = new Set<string>();
    for (let cell = list; !RDF.nil.equals(cell);) {
      const [first, rest] = [this.objects(cell, RDF.first), this.objects(cell, RDF.rest)];
      if (first.length !== 1 || rest.length !== 1 || seen.size === seen.add(termKey(cell)).size) {
        const [use] = this.graph.find(null, null, list);
        const [owner, predicate] = [use.subject, use.predicate].map((term) => formatTerm(term, this.graph.prefixes));
        throw new PonensError('malformed-list', `the ${predicate} of ${owner} is not a well-formed list`);
      }
      items.push(first[0]);
      cell = rest[0];
    }
    return items;
  }

  /** The members of the lists that are values of a predicate. */
  listed(subject: Term, predicate: Term): Term[][] {
    return this.objects(subject, predicate).map((list) => this.items(list));
  }

  /** The narrowest range that surely holds all members of a class expression or data range. */
  rangeOf(term: Term, path: Path = []): Range {
    const name = this.className(term);
    if (name) return [[name]];
    const datatypes = this.#datatypesOf(term, path);
    if (datatypes) return [datatypes];
    if (RDFS.Resource.equals(term) || isEndless(term, path)) return [];
    if (isNamed(term)) return [[ROOT]];
    const inner = (operand: Term): Range => this.rangeOf(operand, [...path, term]);
    return this.simplified([
      [ROOT],
      ...this.listed(term, OWL.unionOf).flatMap((operands) => unionOf(operands.map(inner))),
      ...this.listed(term, OWL.intersectionOf).flat().flatMap(inner),
    ]);
  }

  /** The same range without the lists that others imply. */
  simplified(range: Range): Range {
    const lists = sortedSet(range.map((list) => JSON.stringify(sortedSet(list)))).map((text): string[] =>
      JSON.parse(text),
    );
    const implies = (a: string[], b: string[]): boolean => a.every((x) => b.some((y) => this.#isWithin(x, y)));
    return lists.filter((b, j) => !lists.some((a, i) => i !== j && implies(a, b) && (i < j || !implies(b, a))));
  }

  #isWithin(a: TypeName, b: TypeName): boolean {
    const iri = this.#classIris.get(a);
    if (a === b || b === (iri === undefined && a !== ROOT ? 'rdfs:Literal' : ROOT)) return true;
    return iri !== undefined && this.classTaxonomy.from([namedNode(iri)]).some((above) => this.className(above) === b);
  }

  /** If the term is a datatype or data range, the datatypes of its values. */
  #datatypesOf(term: Term, path: Path): TypeName[] | undefined {
    if (isEndless(term, path)) return undefined;
    if (isBuiltIn(term)) {
      if (OWL.real.equals(term) || OWL.rational.equals(term)) return ['xsd:decimal'];
      if (RDF.PlainLiteral.equals(term)) return ['xsd:string'];
      const isDatatype =
        this.language.isDatatype(term) || [RDF.HTML, RDF.JSON, RDF.dirLangString].some((t) => t.equals(term));
      return isDatatype ? [datatypeName(term.value)] : undefined;
    }
    if (SCHEMA_ORG.some((namespace) => term.value.startsWith(namespace))) {
      const known = this.classTaxonomy.from([term]).find(({ value }) => SCHEMA_ORG_DATATYPES.has(value));
      if (known) return [SCHEMA_ORG_DATATYPES.get(known.value)!];
    }
    const values = this.listed(term, OWL.oneOf)
      .flat()
      .filter((value) => value.termType === 'Literal');
    if (values.length > 0) return sortedSet(values.map(({ datatype }) => datatypeName(datatype.value)));
    const [operands] = this.listed(term, OWL.unionOf);
    const united = operands?.length
      ? operands.map((operand) => this.#datatypesOf(operand, [...path, term]))
      : [undefined];
    if (united.every((datatypes) => datatypes !== undefined)) return sortedSet(united.flat());
    if (!this.language.isDatatype(term) && !this.graph.contains(term, OWL.onDatatype)) return undefined;
    const [base] = this.objects(term, OWL.onDatatype, OWL.equivalentClass);
    return (
      (base && this.#datatypesOf(base, [...path, term])) ?? [isNamed(term) ? datatypeName(term.value) : 'rdfs:Literal']
    );
  }
}

/** A range that holds each of these. */
export function unionOf(ranges: readonly Range[]): Range {
  if (ranges.length === 0 || ranges.some((range) => range.length === 0)) return [];
  return [sortedSet(ranges.flatMap((range) => range[0]))];
}
