import type * as RDF from '@rdfjs/types';
import { XSD_NS } from './namespaces.js';

/** A key that two literals share exactly when they match by value; undefined for one that matches only itself. */
export function valueKey(literal: RDF.Literal): string | number | undefined {
  const type = literal.datatype.value;
  if (type !== `${XSD_NS}integer` && type !== `${XSD_NS}int` && type !== `${XSD_NS}decimal`) return undefined;
  return Number(literal.value);
}
