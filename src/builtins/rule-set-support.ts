import type * as RDF from '@rdfjs/types';
import { functorValue } from '../terms/format.js';
import { OWL_NS, PRIVATE_NS, RDF_NS, RDFS_NS, XSD_NS } from '../terms/namespaces.js';
import { BlankNode, literal, NamedNode } from '../terms/term.js';
import { distinctValues, inValueSpace, isKnownDatatype, isWellFormed, numberOf } from '../terms/values.js';
import { toDouble } from '../terms/xsd/numeric.js';
import type { Arguments, Builtin } from './builtin.js';
import { digest } from './digest.js';
import { matchKey } from './lookups.js';
import { pureTest } from './shapes.js';

type Argument = Arguments[number];

const RESERVED = [RDF_NS, RDFS_NS, OWL_NS, XSD_NS];

const iriOf = (term: Argument): string => (term?.termType === 'NamedNode' ? term.value : '');
const keyOf = (terms: Arguments): string => digest(JSON.stringify(terms.map((term) => term && matchKey(term))));

/** A builtin that binds its first argument to what `make` makes of the others, and fails if that is nothing. */
function maker(name: string, arity: Builtin['arity'], make: (inputs: Arguments) => RDF.Term | undefined): Builtin {
  return { name, arity, pure: true, outputs: () => [0], body: (args) => (args[0] = make(args.slice(1))) !== undefined };
}

/** A blank node may stand for a literal, and a literal of an unknown datatype may have any value. */
function isOutside(term: Argument, datatype: string): boolean {
  if (term?.termType === 'Literal') return inValueSpace(term, datatype) === false;
  return term?.termType === 'NamedNode' && !term.value.startsWith(PRIVATE_NS);
}

/** The integers at and beside the bounds of every XML Schema integer type. Two such types differ at one of them. */
const INTEGER_BOUNDS = [0n, 7n, 8n, 15n, 16n, 31n, 32n, 63n, 64n]
  .flatMap((bits) => [2n ** bits, 2n ** bits - 1n, -(2n ** bits), -(2n ** bits) - 1n])
  .map((bound) => literal(String(bound), new NamedNode(`${XSD_NS}integer`)));

const isIntegerType = (iri: string): boolean =>
  /^http:\/\/www\.w3\.org\/2001\/XMLSchema#\w*(int|integer|long|short|byte)$/i.test(iri);

/** Whether two integer types have values in common, and the third type has all of those. */
function overlapWithin(args: Arguments): boolean {
  const types = args.map(iriOf);
  if (!types.every(isIntegerType)) return false;
  const common = INTEGER_BOUNDS.filter((n) => inValueSpace(n, types[0]) && inValueSpace(n, types[1]));
  return common.length > 0 && common.every((n) => inValueSpace(n, types[2]));
}

const tooManyLiterals: Builtin = {
  name: 'tooManyLiterals',
  arity: [4, 4],
  outputs: () => [3],
  reads: ([subject, predicate]) => [[subject, predicate, undefined]],
  body(args, context) {
    const maximum = numberOf(args[2]);
    if (!maximum) return false;
    const limit = toDouble(maximum);
    const literals = Array.from(context.find(args[0], args[1]), ({ object }) => object).filter(
      (object) => object.termType === 'Literal',
    );
    if (literals.length <= limit) return false;
    // A literal that is not surely different from some string has no known value, and could equal any other.
    const known = literals.filter((value) => distinctValues(value, literal(`${value.value}.`)));
    const distinct: RDF.Literal[] = [];
    for (const value of known.sort((a, b) => (matchKey(a) < matchKey(b) ? -1 : 1))) {
      if (distinct.every((other) => distinctValues(value, other))) distinct.push(value);
      if (distinct.length > limit) break;
    }
    args[3] = functorValue('values', distinct);
    return distinct.length > limit;
  },
};

/** How many steps from the data a witness may be. */
const WITNESS_DEPTH = 3;
const HIDDEN_WITNESS = `${PRIVATE_NS}witness`;
const SHOWN_WITNESS = /^witness(\d)_[0-9a-f]{32}$/;

/** A witness carries its depth in its name, hidden or shown. Any other term has depth 0. */
function depthOf(term: Argument): number {
  if (term?.termType === 'BlankNode') return Number(SHOWN_WITNESS.exec(term.value)?.[1] ?? 0);
  return iriOf(term).startsWith(HIDDEN_WITNESS) ? Number(term!.value[HIDDEN_WITNESS.length]) : 0;
}

function makeWitness(inputs: Arguments): RDF.Term | undefined {
  const depth = depthOf(inputs[0]) + 1;
  return depth > WITNESS_DEPTH ? undefined : new NamedNode(`${HIDDEN_WITNESS}${depth}_${keyOf(inputs)}`);
}

function showWitness([witness]: Arguments): RDF.Term | undefined {
  return iriOf(witness).startsWith(HIDDEN_WITNESS) ? new BlankNode(witness!.value.slice(PRIVATE_NS.length)) : undefined;
}

/** A key names the steps that it has been through, and takes none twice, so a list that runs in a circle ends. */
function extendKey([start, step, value]: Arguments): RDF.Term | undefined {
  const steps = start?.termType === 'Literal' ? start.value.split(' ').slice(1) : [];
  if (!step || steps.includes(step.value)) return undefined;
  return literal([keyOf([start, value]), ...steps, step.value].join(' '));
}

/** What rulesets/*.rules need beyond Jena's builtins. */
export const RULE_SET_BUILTINS: readonly Builtin[] = [
  pureTest('notHidden', 1, ([term]) => !iriOf(term).startsWith(PRIVATE_NS)),
  pureTest('notReserved', 1, ([term]) => !RESERVED.some((namespace) => iriOf(term).startsWith(namespace))),
  pureTest('isKnownDatatype', 1, ([type]) => isKnownDatatype(iriOf(type))),
  pureTest('isIllFormed', 1, ([term]) => term?.termType === 'Literal' && !isWellFormed(term)),
  pureTest('inDatatype', 2, ([term, type]) => term?.termType === 'Literal' && inValueSpace(term, iriOf(type)) === true),
  pureTest('outsideDatatype', 2, ([term, type]) => isOutside(term, iriOf(type))),
  pureTest('overlapWithin', 3, overlapWithin),
  pureTest('notWitness', 1, ([term]) => depthOf(term) === 0),
  tooManyLiterals,
  maker('makeWitness', [2, Infinity], makeWitness),
  maker('showWitness', [2, 2], showWitness),
  maker('extendKey', [4, 4], extendKey),
];
