import type { Limit, Range } from '../definition.js';
import type { ClassInfo, PropertyInfo, Schema } from './schema.js';

/** What the schema demands of the values of a property. */
export interface PropertyDemands {
  readonly property: PropertyInfo;
  /** By the IRI of the class that sets them. */
  readonly limits: Map<string, Limit[]>;
  /** A resource with no more values than this meets every limit, whatever its classes. -1 if no number ensures that. */
  safeCount: number;
}

/** What has to be looked at when a resource joins or leaves a class. */
export interface ClassDemands {
  readonly info: ClassInfo;
  readonly disjointWith: ClassInfo[];
  /** The properties on which the class sets limits. */
  readonly limited: Set<PropertyDemands>;
  /** The properties whose values must be in the class. */
  readonly ranging: Set<PropertyDemands>;
  /** The properties with a limit that asks whether a value is in the class. */
  readonly qualifying: Set<PropertyDemands>;
}

/** A schema's constraints, by the IRIs of the properties and classes that they concern. */
export class Demands {
  readonly properties = new Map<string, PropertyDemands>();
  readonly classes = new Map<string, ClassDemands>();

  constructor(private readonly schema: Schema) {
    for (const property of schema.properties.values()) {
      const demands = { property, limits: new Map(), safeCount: property.functional ? 1 : Infinity };
      this.properties.set(property.iri, demands);
      if (!property.looseRange) for (const each of this.#classesIn(property.range)) each.ranging.add(demands);
    }
    for (const info of schema.classes.values()) {
      for (const limit of info.limits ?? []) {
        const demands = this.properties.get(schema.properties.get(limit.property)!.iri)!;
        demands.limits.set(info.iri, [...(demands.limits.get(info.iri) ?? []), limit]);
        demands.safeCount = Math.min(demands.safeCount, limit.min ? -1 : limit.only ? 0 : (limit.max ?? Infinity));
        this.#of(info).limited.add(demands);
        for (const each of this.#classesIn(limit.of ?? limit.only)) each.qualifying.add(demands);
      }
      for (const other of this.#classesIn([info.disjointWith ?? []])) {
        other.disjointWith.push(info);
        this.#of(info).disjointWith.push(other.info);
      }
    }
  }

  #classesIn(range: Range = []): ClassDemands[] {
    return range
      .flat()
      .flatMap((name) => this.schema.classes.get(name) ?? [])
      .map((info) => this.#of(info));
  }

  #of(info: ClassInfo): ClassDemands {
    let demands = this.classes.get(info.iri);
    if (!demands) {
      demands = { info, disjointWith: [], limited: new Set(), ranging: new Set(), qualifying: new Set() };
      this.classes.set(info.iri, demands);
    }
    return demands;
  }
}
