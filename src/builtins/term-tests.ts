import type * as RDF from '@rdfjs/types';
import { RDFS_NS } from '../terms/namespaces.js';
import { FunctorValue } from '../terms/term.js';
import { isWellFormed } from '../terms/values.js';
import { DATATYPES } from '../terms/xsd/datatypes.js';
import type { Builtin } from './builtin.js';
import { pureTest } from './shapes.js';

/**
 * Jena's test, which goes by spelling among types of one primitive: `1` is an `xsd:byte` and an `xsd:decimal`,
 * but the decimal `1.0` is no `xsd:int`.
 */
function hasDatatype(term: RDF.Term | undefined, datatype: RDF.Term | undefined): boolean {
  if (term?.termType !== 'Literal' || datatype?.termType !== 'NamedNode' || !isWellFormed(term)) return false;
  if (datatype.value === term.datatype.value || datatype.value === `${RDFS_NS}Literal`) return true;
  const own = DATATYPES.get(term.datatype.value);
  const wanted = DATATYPES.get(datatype.value);
  return wanted !== undefined && wanted.primitive === own?.primitive && wanted.accepts(wanted.normalize(term.value));
}

export const TERM_TESTS: readonly Builtin[] = [
  // As in Jena, a functor value passes neither of these two.
  pureTest('isLiteral', 1, (args) => args[0]?.termType === 'Literal' && !(args[0] instanceof FunctorValue)),
  pureTest('notLiteral', 1, (args) => args[0]?.termType !== 'Literal'),
  pureTest('isFunctor', 1, (args) => args[0] instanceof FunctorValue),
  pureTest('notFunctor', 1, (args) => !(args[0] instanceof FunctorValue)),
  pureTest('isBNode', 1, (args) => args[0]?.termType === 'BlankNode'),
  pureTest('notBNode', 1, (args) => args[0]?.termType !== 'BlankNode'),
  pureTest('isDType', 2, (args) => hasDatatype(args[0], args[1])),
  pureTest('notDType', 2, (args) => !hasDatatype(args[0], args[1])),
  // Not pure: what is bound depends on where the call stands.
  { name: 'bound', arity: [0, Infinity], takesUnbound: true, body: (args) => !args.includes(undefined) },
  { name: 'unbound', arity: [0, Infinity], takesUnbound: true, body: (args) => !args.some(Boolean) },
];
