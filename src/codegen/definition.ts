// What generated code tells the runtime about its schema. Generated files outlive releases: only ever add to this.

/** The generated name of a class, or the IRI of a datatype, which may start with `xsd:`, `rdf:` or `rdfs:`. */
export type TypeName = string;

/** A value must be of some type in each of the lists. With no lists, any value will do. */
export type Range = ReadonlyArray<readonly TypeName[]>;

/** What a class demands of the values of one property. */
export interface Limit {
  readonly property: string;
  readonly min?: number;
  readonly max?: number;
  /** Only such values count towards `min` and `max`. */
  readonly of?: Range;
  readonly only?: Range;
}

export interface ClassDefinition {
  readonly iri: string;
  /** Nearest superclasses, and equivalent classes. */
  readonly parents?: readonly TypeName[];
  readonly disjointWith?: readonly TypeName[];
  readonly limits?: readonly Limit[];
}

export interface PropertyDefinition {
  readonly iri: string;
  /** A subject is in one of these. */
  readonly domain?: readonly TypeName[];
  readonly range?: Range;
  /** The domain is only a hint, as schema.org's is, and so never yields a type. */
  readonly looseDomain?: boolean;
  /** The range is only a hint: it types the values, and is neither checked nor yields a type. */
  readonly looseRange?: boolean;
  readonly functional?: boolean;
  readonly inverseFunctional?: boolean;
}

export interface SchemaDefinition {
  readonly prefixes: Readonly<Record<string, string>>;
  readonly classes: Readonly<Record<TypeName, ClassDefinition>>;
  readonly properties: Readonly<Record<string, PropertyDefinition>>;
  /** For each function that the rules call, the types of its arguments. */
  readonly actions: Readonly<Record<string, readonly Range[]>>;
  /** The lines of a rule file, with the schema's other axioms and its individuals. */
  readonly axioms: readonly string[];
  /** The lines of a rule file, with the application's rules. */
  readonly rules: readonly string[];
}

/** The name of the class that all generated classes extend. As a type name, any resource. */
export const ROOT = 'OwlThing';
