import type * as RDF from '@rdfjs/types';
import { OrderedMap } from 'immutable';
import { standardBuiltins } from '../builtins/standard.js';
import type { Graph } from '../graph/graph.js';
import { MemoryGraph } from '../graph/memory-graph.js';
import { builtInRules } from '../rules/includes.js';
import { closest } from '../rules/spelling.js';
import { PonensError } from '../terms/errors.js';
import {
  BUILT_IN_PROFILES,
  describeReasoner,
  GENERIC_PROFILE,
  reasonerIri,
  type ReasonerProfile,
} from './capabilities.js';
import type { ReasonerOptions } from './options.js';
import { GenericRuleReasoner } from './rule-reasoner.js';

/** A kind of reasoner, and how to make one. */
export interface ReasonerDefinition extends ReasonerProfile {
  create(options: ReasonerOptions): GenericRuleReasoner;
}

/** `OWLMicro`, `owl-micro` and `owl_micro` are one name. */
const nameKey = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** Kinds of reasoner, by name and by IRI. A registry never changes: `with` makes a new one. */
export class ReasonerRegistry {
  readonly #byName: OrderedMap<string, ReasonerDefinition>;

  /** Of two definitions with one name, the later counts. */
  constructor(definitions: Iterable<ReasonerDefinition> = []) {
    this.#byName = OrderedMap(
      Array.from(definitions, (definition) => {
        if (typeof definition?.name === 'string' && typeof definition.create === 'function') {
          return [nameKey(definition.name), definition] as const;
        }
        throw new PonensError('bad-argument', 'the definition of a reasoner needs a name and a create function');
      }),
    );
  }

  names(): string[] {
    return Array.from(this.#byName.values(), ({ name }) => name);
  }

  /** By name, in any letter case, or by IRI. */
  get(name: string | RDF.NamedNode): ReasonerDefinition | undefined {
    const text = textOf(name);
    return this.#byName.get(nameKey(text)) ?? this.#byName.findLast((definition) => reasonerIri(definition) === text);
  }

  /** This registry with more kinds, which replace any of the same names. */
  with(...definitions: readonly ReasonerDefinition[]): ReasonerRegistry {
    return new ReasonerRegistry([...this.#byName.values(), ...definitions]);
  }

  /** A new reasoner. Throws `unknown-reasoner`. */
  create(name: string | RDF.NamedNode, options: ReasonerOptions = {}): GenericRuleReasoner {
    const definition = this.get(name);
    if (definition) return definition.create(options);
    const similar = closest(textOf(name), this.names());
    throw new PonensError('unknown-reasoner', `there is no reasoner "${textOf(name)}"`, {
      hint: `${similar ? `did you mean "${similar}"? The` : 'the'} reasoners are ${this.names().join(', ')}`,
    });
  }

  /** The descriptions of all, in Jena's vocabulary, to search for one that supports some property. */
  capabilities(): Graph {
    const all = [...this.#byName.values()];
    return new MemoryGraph(all.flatMap((definition) => [...describeReasoner(definition.create({}).rules, definition)]));
  }
}

function textOf(name: string | RDF.NamedNode): string {
  return String(typeof name === 'object' ? name?.value : name);
}

/** Its rules are parsed and placed on first use. They are immutable, so every reasoner of the kind can share them. */
function builtIn(profile: ReasonerProfile): ReasonerDefinition {
  let plain: GenericRuleReasoner | undefined;
  return {
    ...profile,
    create: (options) =>
      (plain ??= new GenericRuleReasoner(builtInRules(profile.name, standardBuiltins))).with(options),
  };
}

/** The names of the built-in rule sets. */
export const REASONER_NAMES: readonly string[] = Object.freeze(BUILT_IN_PROFILES.map(({ name }) => name));

/** A reasoner for each built-in rule set, and `generic`, which starts without rules. */
export const standardReasoners: ReasonerRegistry = new ReasonerRegistry([
  ...BUILT_IN_PROFILES.map(builtIn),
  { ...GENERIC_PROFILE, create: (options) => new GenericRuleReasoner([], options) },
]);

/**
 * A built-in reasoner, by one of `REASONER_NAMES` or by Jena's IRI for it.
 *
 * @example createReasoner('rdfs').bindSchema(schema).bind(data)
 */
export function createReasoner(name: string | RDF.NamedNode, options?: ReasonerOptions): GenericRuleReasoner {
  return standardReasoners.create(name, options);
}
