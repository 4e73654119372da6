import type * as RDF from '@rdfjs/types';
import type { BuiltinRegistry } from '../builtins/registry.js';
import type { Graph } from '../graph/graph.js';
import type { Diagnostic } from '../terms/errors.js';
import type { TraceEvent } from './instruments-trace.js';

/**
 * - `hybrid`: `->` rules run forward, and `<-` rules answer queries from what those concluded.
 * - `forward`, `forwardRETE`: every top-level rule runs forward, and nested backward rules are ignored.
 * - `backward`: every rule answers queries.
 * - `materialize`: every rule, nested ones included, runs forward to one fixpoint.
 */
export type Mode = 'forward' | 'forwardRETE' | 'backward' | 'hybrid' | 'materialize';

/** Code that adds triples for the rules to start from. */
export interface PreprocessingHook {
  readonly name: string;
  /** The triples to add, given the schema and the data. They replace those of the last run. */
  run(data: Graph): Iterable<RDF.Quad>;
  /** Whether adding or deleting this triple calls for another run. Without it, every change does. */
  affectedBy?(triple: RDF.Quad): boolean;
}

export interface ReasonerOptions {
  /** `hybrid` by default. */
  readonly mode?: Mode;
  /** The builtins that the rules may call; the standard ones by default. */
  readonly builtins?: BuiltinRegistry;
  /**
   * Keeps the matches that could not be found again: those of rules with `remove` or `drop`, and what builtins such as
   * `now` gave. All other derivations are found on demand, with or without this.
   */
  readonly derivationLogging?: boolean;
  /** The first value of each graph's `traceOn`. */
  readonly traceOn?: boolean;
  /** Hears what the engines do while `traceOn` is set, and must not read the graph. By default, lines go to `console.error`. */
  readonly onTrace?: (event: TraceEvent) => void;
  /** Counts and times each rule's work, for `profile`. Rules then share no work, so they run slower. */
  readonly profiling?: boolean;
  /** Closes `rdfs:subClassOf` and `rdfs:subPropertyOf` for the rules. */
  readonly transitiveClosureCaching?: boolean;
  /** Adds the rules that recognise members of an `owl:intersectionOf`. */
  readonly owlTranslation?: boolean;
  /** Whether triples with a functor value stay inside the graph. They do by default. */
  readonly functorFiltering?: boolean;
  /** Looks for `rdf:_1`, `rdf:_2` and so on, and makes them container membership properties. */
  readonly containerMembershipScan?: boolean;
  /** Has `validate` hold literals against the datatypes that are their properties' ranges. */
  readonly datatypeRangeCheck?: boolean;
  readonly hooks?: readonly PreprocessingHook[];
  /** The most triples that the rules may conclude; 50 million by default. Beyond it comes the error `triple-limit`. */
  readonly maxTriples?: number;
  /** The most milliseconds for one run of the forward rules, or one query. Beyond it comes the error `time-limit`. */
  readonly timeout?: number;
  /** Hears of rules that are skipped, in whole or in part. `console.warn` by default. */
  readonly onWarning?: (warning: Diagnostic) => void;
  /** Takes the output of the builtin `print`. `console.error` by default. */
  readonly onPrint?: (line: string) => void;
}
