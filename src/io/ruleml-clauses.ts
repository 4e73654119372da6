import type * as RDF from '@rdfjs/types';
import type { Arguments, BodyContext } from '../builtins/builtin.js';
import { standardBuiltins } from '../builtins/standard.js';
import { MAX_NUMBER_LENGTH } from '../rules/node-reader.js';
import { type BodyClause, pattern, type Span, type TriplePattern } from '../rules/rule.js';
import { RDF_NS, XSD_NS } from '../terms/namespaces.js';
import { literal, namedNode, variable } from '../terms/term.js';
import { type XmlElement, elementsIn, malformed, refuse, textIn } from './ruleml-tree.js';

const RDF_TYPE = namedNode(`${RDF_NS}type`);
const RDF_VALUE = namedNode(`${RDF_NS}value`);
const TRUE = literal('true', namedNode(`${XSD_NS}boolean`));
const ABSOLUTE_IRI = /^(?:[a-z][a-z\d+.-]*:\/\/|urn:|mailto:)\S+$/i;

const BEYOND_DATALOG = new Map([
  ['cterm', 'a constructor term'],
  ['tup', 'a tuple'],
  ['plex', 'a list'],
  ['roli', 'a role list'],
  ['_slot', 'a named argument'],
  ['_r', 'a named argument'],
  ['eq', 'an equation'],
  ['nano', 'a function call'],
  ['neg', 'negation'],
  ['naf', 'negation'],
  ['not', 'negation'],
]);

/** Refuses an element that doesn't belong where it is, or not in datalog at all. */
export function unexpected(element: XmlElement, expected: string): never {
  const construct = BEYOND_DATALOG.get(element.name);
  if (!construct) malformed(element, `expected ${expected}, and found <${element.name}>`);
  refuse(element, {
    code: 'not-datalog',
    message: `<${element.name}>, ${construct}, lies outside datalog`,
    hint: "Jena's rule syntax has functors, arithmetic and noValue",
  });
}

export function onlyChild(element: XmlElement): XmlElement {
  const children = elementsIn(element);
  if (children.length !== 1)
    malformed(element, `<${element.name}> holds one element, and here it has ${children.length}`);
  return children[0];
}

/** The literal that a text stands for if it is a plain number. */
export function numberIn(text: string): RDF.Literal | undefined {
  if (text.length > MAX_NUMBER_LENGTH || !/^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text)) return undefined;
  return literal(text, namedNode(XSD_NS + (text.includes('.') ? 'decimal' : 'integer')));
}

/** A text with all but letters, digits and `_.-` percent-encoded. An accent gives the same name however it was typed. */
function encoded(text: string): string {
  const hex = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return text
    .normalize()
    .replace(/[^\p{L}\p{M}\p{N}_.-]/gu, (character) => Array.from(new TextEncoder().encode(character), hex).join(''));
}

/** The node that `makeSkolem`, which is pure and needs no engine, gives for these terms. */
function skolemNode(terms: readonly RDF.Term[]): RDF.Term {
  const args: Arguments = [undefined, ...terms];
  standardBuiltins.get('makeSkolem')!.body!(args, {} as BodyContext);
  return args[0]!;
}

/** Turns the atoms of one rule into triple patterns. */
export class ClauseWriter {
  readonly body: BodyClause[] = [];
  readonly head: BodyClause[] = [];
  private made = 0;

  constructor(private readonly base: string) {}

  /** A variable that the document can't name, since `encoded` leaves no `~`. */
  newVariable(role: string): RDF.Variable {
    return variable(`_${role}~${++this.made}`);
  }

  named(text: string): RDF.NamedNode {
    return namedNode(ABSOLUTE_IRI.test(text) ? text : this.base + encoded(text));
  }

  term(element: XmlElement): RDF.Term {
    if (element.name === 'var') return textIn(element) ? variable(encoded(textIn(element))) : this.newVariable('any');
    if (element.name !== 'ind' && element.name !== 'ur') unexpected(element, '<var>, <ind> or <ur>');
    return (element.attributes.href === undefined ? numberIn(textIn(element)) : undefined) ?? this.resource(element);
  }

  match(atom: XmlElement): void {
    const { relation, args } = this.readAtom(atom);
    const row = args.length > 2 ? this.newVariable('row') : undefined;
    for (const clause of patternsFor(relation, args, row, atom.span)) this.body.push(clause);
  }

  conclude(atom: XmlElement): void {
    const { relation, args } = this.readAtom(atom);
    const row = args.length > 2 ? this.rowFor(relation, args, atom.span) : undefined;
    for (const clause of patternsFor(relation, args, row, atom.span)) this.head.push(clause);
  }

  /** Concludes a node of this type for each answer of the body, with a property for each variable. */
  answer(type: RDF.NamedNode, variables: readonly string[], span: Span): void {
    const row = this.rowFor(type, variables.map(variable), span);
    this.head.push(pattern(row, RDF_TYPE, type, span));
    for (const name of variables)
      this.head.push(pattern(row, namedNode(`${type.value}.${name}`), variable(name), span));
  }

  /** The node for a tuple. It depends on the tuple alone, so a tuple that is concluded in several ways is there once. */
  private rowFor(relation: RDF.NamedNode, args: readonly RDF.Term[], span: Span): RDF.Term {
    if (args.every(({ termType }) => termType !== 'Variable')) return skolemNode([relation, ...args]);
    const row = this.newVariable('row');
    this.body.push({ kind: 'call', name: 'makeSkolem', args: [row, relation, ...args], span });
    return row;
  }

  private readAtom(atom: XmlElement): { relation: RDF.NamedNode; args: RDF.Term[] } {
    const children = elementsIn(atom);
    const operator = children.find(({ name }) => name === '_opr' || name === 'rel');
    if (!operator) malformed(atom, 'this <atom> names no relation', 'write <_opr><rel>name</rel></_opr> in it');
    const relation = operator.name === '_opr' ? onlyChild(operator) : operator;
    if (relation.name !== 'rel' && relation.name !== 'ur') unexpected(relation, '<rel>');
    return {
      relation: this.resource(relation),
      args: children.filter((child) => child !== operator).map((child) => this.term(child)),
    };
  }

  private resource(element: XmlElement): RDF.NamedNode {
    const text = textIn(element);
    const reference = element.attributes.href?.trim() ?? (element.name === 'ur' ? text : undefined);
    if (!(reference ?? text)) malformed(element, `this <${element.name}> has neither a name nor an href`);
    if (reference === undefined) return this.named(text);
    if (/^[a-z][a-z\d+.-]*:/i.test(reference)) return namedNode(reference);
    return namedNode(
      URL.canParse(reference, this.base) ? new URL(reference, this.base).href : this.base + reference.replace(/^#/, ''),
    );
  }
}

function patternsFor(
  relation: RDF.NamedNode,
  args: readonly RDF.Term[],
  row: RDF.Term | undefined,
  span: Span,
): TriplePattern[] {
  if (row)
    return args.map((arg, i) => pattern(row, namedNode(`${relation.value}.${i + 1}of${args.length}`), arg, span));
  if (args.length === 2) return [pattern(args[0], relation, args[1], span)];
  return [args.length === 1 ? pattern(args[0], RDF_TYPE, relation, span) : pattern(relation, RDF_VALUE, TRUE, span)];
}
