import type { BlankNode, NamedNode, Quad, Term } from '@rdfjs/types';
import type { TermPattern } from '../graph/matches.js';
import { PonensError } from '../terms/errors.js';
import { formatTerm } from '../terms/format.js';
import { fromJsValue, type JsValue } from '../terms/js-values.js';
import { namedNode, triple } from '../terms/term.js';
import { ModelError } from './errors.js';
import { EnhancedNode } from './node.js';

/** A term, or an IRI as a string. */
export type ResourceInput = Term | string;
export type PropertyInput = Term | string;
/** A term, or a JavaScript value to make a literal of. A string is never an IRI here. */
export type ValueInput = Term | JsValue;

/** The term without its view. A graph that kept a view would keep its model too. */
export function bare(term: Term): Term {
  if (term instanceof EnhancedNode) return term.term as Term;
  if (typeof term?.termType !== 'string')
    throw new PonensError('not-a-term', `expected an RDF term, not ${describe(term)}`);
  return term;
}

export function resourceTerm(input: ResourceInput): NamedNode | BlankNode {
  const term = termOrIri(input);
  if (term.termType === 'NamedNode' || term.termType === 'BlankNode') return term;
  throw new ModelError('wrong-view', term, `${formatTerm(term)} is not a resource`);
}

export function valueTerm(input: ValueInput): Term {
  const isJsValue = ['string', 'number', 'bigint', 'boolean'].includes(typeof input) || input instanceof Date;
  return isJsValue ? fromJsValue(input as JsValue) : bare(input as Term);
}

/** The triple, if RDF allows it. Graphs take any term anywhere; models don't. */
export function statementTerm(subject: ResourceInput, predicate: PropertyInput, object: ValueInput): Quad {
  const terms = [termOrIri(subject), termOrIri(predicate), valueTerm(object)] as const;
  ALLOWED.forEach(([position, kinds], at) => {
    if (kinds.includes(terms[at].termType)) return;
    throw new ModelError(
      'not-a-statement',
      terms[at],
      `${formatTerm(terms[at])} cannot be the ${position} of a statement`,
    );
  });
  return triple(...terms);
}

const ALLOWED: ReadonlyArray<[position: string, kinds: Term['termType'][]]> = [
  ['subject', ['NamedNode', 'BlankNode', 'Quad']],
  ['predicate', ['NamedNode']],
  ['object', ['NamedNode', 'BlankNode', 'Quad', 'Literal']],
];

/** The arguments of `add` or `remove`, checked. */
export function triplesOf(given: [ResourceInput, PropertyInput, ValueInput] | [Quad | Iterable<Quad>]): Quad[] {
  if (given.length !== 1) return [statementTerm(...given)];
  const [source] = given;
  if (typeof source !== 'object' || source === null) {
    throw new PonensError('not-a-term', `expected statements, not ${describe(source)}`);
  }
  // A model's graph, so that reification quads that it hides come along.
  const quads = 'reifier' in source ? (source as unknown as { graph: Iterable<Quad> }).graph : source;
  return Array.from(Symbol.iterator in quads ? quads : [quads], (quad) => {
    const { subject, predicate, object } = quad instanceof EnhancedNode ? (quad.term as Quad) : quad;
    return statementTerm(subject, predicate, object);
  });
}

export function patternOf(
  subject?: ResourceInput | null,
  predicate?: PropertyInput | null,
  object?: ValueInput | null,
): [TermPattern, TermPattern, TermPattern] {
  return [
    subject == null ? null : termOrIri(subject),
    predicate == null ? null : termOrIri(predicate),
    object == null ? null : valueTerm(object),
  ];
}

function termOrIri(input: Term | string): Term {
  return typeof input === 'string' ? namedNode(input) : bare(input);
}

function describe(value: unknown): string {
  return value == null ? String(value) : `a value of the type ${Array.isArray(value) ? 'array' : typeof value}`;
}
