import type * as RDF from '@rdfjs/types';
import type { Rule } from '../rules/rule.js';
import { formatTerm, formatTriple, type Prefixes } from '../terms/format.js';

/** What the engines do, as `onTrace` hears of it. `bindings` are by the variables' names, without the `?`. */
export type TraceEvent =
  /** A rule's body matched. Its conclusions follow. */
  | { readonly type: 'match'; readonly rule: Rule; readonly bindings: ReadonlyMap<string, RDF.Term> }
  /** Without a rule, the triple is a copy under the name of an equal term. */
  | { readonly type: 'conclude'; readonly rule?: Rule; readonly triple: RDF.Quad; readonly isNew: boolean }
  /** A triple left the forward engine: it was deleted or removed, or lost its support. It may come back by another way. */
  | { readonly type: 'retract'; readonly triple: RDF.Quad }
  /** An instance of a nested rule came, or went. */
  | { readonly type: 'install' | 'uninstall'; readonly rule: Rule; readonly bindings: ReadonlyMap<string, RDF.Term> }
  /** The backward engine took up a goal, which has variables where it is open. */
  | { readonly type: 'goal'; readonly pattern: RDF.BaseQuad };

/** A rule's name, or else where it stands. */
export function ruleName({ name, span }: Rule): string {
  return name ?? (span?.line === undefined ? '(unnamed)' : `(line ${span.line})`);
}

/** One line for an event. */
export function formatTraceEvent(event: TraceEvent, prefixes: Prefixes = []): string {
  const type = event.type.padEnd(10);
  switch (event.type) {
    case 'goal':
      return type + formatTriple(event.pattern, prefixes);
    case 'retract':
      return type + formatTriple(event.triple, prefixes);
    case 'conclude': {
      const by = event.rule ? ruleName(event.rule) : 'equality';
      return `${type}${by}: ${formatTriple(event.triple, prefixes)}${event.isNew ? '' : ' (known)'}`;
    }
    default: {
      const bindings = Array.from(event.bindings, ([name, term]) => ` ?${name}=${formatTerm(term, prefixes)}`);
      return `${type}${ruleName(event.rule)}${bindings.length > 0 ? ':' : ''}${bindings.join('')}`;
    }
  }
}
