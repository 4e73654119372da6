import type * as RDF from '@rdfjs/types';
import type { BuiltinSignature } from '../rules/signature.js';

/** A call's arguments; an unbound variable is undefined. */
export type Arguments = Array<RDF.Term | undefined>;

/** What a builtin in a body can ask of the engine. */
export interface BodyContext {
  /**
   * The triples that match, hidden ones included. The engine notes the pattern and runs the call again when its
   * matches change. Only a builtin that declares `reads` may look.
   */
  find(subject?: RDF.Term, predicate?: RDF.Term, object?: RDF.Term): Iterable<RDF.Quad>;
  /** Whether any triple matches, on the same terms as `find`. */
  contains(subject?: RDF.Term, predicate?: RDF.Term, object?: RDF.Term): boolean;
  /** A blank node that belongs to this call in this match. Only a builtin that declares `fresh` may ask. */
  freshNode(): RDF.BlankNode;
  /** Sends a line to the reasoner's `onPrint`. */
  print(line: string): void;
  /** A term as text, shortened with the prefixes of the rules and the data. */
  format(term: RDF.Term): string;
}

/** What a builtin in a head can ask of the engine. */
export interface HeadContext extends BodyContext {
  /** Concludes a triple, for as long as the match holds. */
  add(subject: RDF.Term, predicate: RDF.Term, object: RDF.Term): void;
  /** Takes out the triple that matched the body's clause at this index, and what was concluded from it. */
  remove(clause: number): void;
  /** As `remove`, but what was concluded from the triple stays. */
  drop(clause: number): void;
  /** Keeps triples with this predicate from leaving the graph. */
  hide(predicate: RDF.Term): void;
  /** Makes this predicate mean equality: what holds of its subject holds of its object, and the reverse. */
  equality(predicate: RDF.Term): void;
  /** Calls `action` once, after the change that made this match is committed, and never if it is rolled back. */
  afterCommit(action: () => void): void;
}

export interface Builtin extends BuiltinSignature {
  /**
   * Says whether the match goes on. It binds its `outputs` by assigning to `args`; where the variable is bound
   * already, the engine compares by value. It must not keep `args`, which is reused.
   */
  readonly body?: (args: Arguments, context: BodyContext) => boolean;
  /** Runs once for each match. */
  readonly head?: (args: Arguments, context: HeadContext) => void;
}
