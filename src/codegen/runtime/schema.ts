import type * as RDF from '@rdfjs/types';
import { OWL, RDF as RDF_TERMS } from '../../model/vocabulary.js';
import { parseRules } from '../../reasoner/parse-rules.js';
import { pattern, type Rule, type TriplePattern } from '../../rules/rule.js';
import { namedNode, variable } from '../../terms/term.js';
import { isDatatypeName } from '../datatypes.js';
import { type ClassDefinition, type PropertyDefinition, ROOT, type SchemaDefinition } from '../definition.js';
import { Codec } from './codec.js';
import type { Entity, EntityClass } from './entity.js';
import { type Accessor, Values } from './values.js';

export interface ClassInfo extends ClassDefinition {
  readonly name: string;
  readonly term: RDF.NamedNode;
}

/** @internal */
export type PropertyInfo = PropertyDefinition & Accessor;

const [X, Y] = [variable('x'), variable('y')];

const rule = (name: string, from: TriplePattern, to: TriplePattern[]): Rule => ({
  kind: 'rule',
  name,
  direction: 'forward',
  body: [from],
  head: to,
});

/**
 * What a generated module knows of its schema. Only generated code makes one.
 *
 * Every property is an accessor on the root class, and the generated types say which apply to which class. So an object
 * needs no change when its resource gains or loses a type.
 */
export class Schema {
  /** @internal By name, the root too. */
  readonly classes: ReadonlyMap<string, ClassInfo>;
  /** @internal */
  readonly classesByIri: ReadonlyMap<string, ClassInfo>;
  /** @internal By name. */
  readonly properties: ReadonlyMap<string, PropertyInfo>;
  /** @internal */
  readonly root: EntityClass;
  /** @internal */
  readonly definition: SchemaDefinition;
  #axioms: readonly Rule[] | undefined;

  constructor(root: EntityClass, definition: SchemaDefinition) {
    this.root = root;
    this.definition = definition;
    const classes = Object.entries({ ...definition.classes, [ROOT]: { iri: OWL.Thing.value } });
    this.classes = new Map(classes.map(([name, each]) => [name, { ...each, name, term: namedNode(each.iri) }]));
    this.classesByIri = new Map(Array.from(this.classes.values(), (info) => [info.iri, info]));
    this.properties = new Map(
      Object.entries(definition.properties).map(([name, each]) => [
        name,
        { ...each, name, term: namedNode(each.iri), codec: new Codec(each.range ?? []) },
      ]),
    );
    for (const property of this.properties.values()) {
      Object.defineProperty(root.prototype, property.name, accessorFor(property));
    }
  }

  /** @internal Whether the class is from this schema's module. */
  has(type: EntityClass): boolean {
    return type === this.root || Object.prototype.isPrototypeOf.call(this.root, type);
  }

  /** @internal The IRIs of the class and of all above it. */
  ancestry(iri: string): Set<string> {
    const found = new Set([iri, this.root.iri]);
    for (const each of found) {
      for (const parent of this.classesByIri.get(each)?.parents ?? []) found.add(this.classes.get(parent)!.iri);
    }
    return found;
  }

  /** @internal The schema as rules, but for domains and ranges. */
  get axioms(): readonly Rule[] {
    const { axioms, prefixes } = this.definition;
    return (this.#axioms ??= [
      ...[...this.classes.values()]
        .filter(({ parents }) => parents?.length)
        .map(({ name, term, parents }) =>
          rule(`superclassesOf${name}`, pattern(X, RDF_TERMS.type, term), this.#typings(X, parents!)),
        ),
      ...parseRules(axioms.join('\n'), { prefixes, file: 'the schema' }),
    ]);
  }

  /** @internal Rules that conclude a type from a domain or a range, where that names one class. */
  typingRules(): Rule[] {
    const single = (list: readonly string[]): readonly string[] =>
      list.length === 1 && list[0] !== ROOT && !isDatatypeName(list[0]) ? list : [];
    return [...this.properties.values()].flatMap(({ name, term, domain = [], range = [], looseDomain, looseRange }) => {
      const types = [
        ...this.#typings(X, looseDomain ? [] : single(domain)),
        ...this.#typings(Y, looseRange ? [] : range.flatMap(single)),
      ];
      return types.length > 0 ? [rule(`domainAndRangeOf_${name}`, pattern(X, term, Y), types)] : [];
    });
  }

  #typings(node: RDF.Term, classes: readonly string[]): TriplePattern[] {
    return classes.map((name) => pattern(node, RDF_TERMS.type, this.classes.get(name)!.term));
  }
}

function accessorFor(property: PropertyInfo): PropertyDescriptor & ThisType<Entity> {
  if (!property.functional) {
    return {
      configurable: true,
      get() {
        return new Values(this, property);
      },
    };
  }
  return {
    configurable: true,
    get() {
      return new Values(this, property).first;
    },
    set(value) {
      const values = new Values(this, property);
      if (value == null) values.clear();
      else if (this.database.graph.rawGraph.contains(this.term, property.term)) values.replace([value]);
      else values.add(value);
    },
  };
}
