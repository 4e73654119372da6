import type * as RDF from '@rdfjs/types';
import { PRIVATE_NS } from '../../terms/namespaces.js';
import type { Dialect } from '../store/dialect.js';
import { BY_VALUE, KIND, storedTerm } from '../store/encoding.js';
import { textOfId } from '../store/terms.js';
import { PADDED } from '../store/value-key.js';

/** A term in a query, as SQL expressions. */
export interface Operand {
  /** Its key and its text, as in `ponens_terms`. */
  readonly key: string;
  readonly text: string;
  /** Its value id and form, if it is known to be in the dictionary. */
  readonly id?: string;
  readonly form?: string;
  readonly constant?: RDF.Term;
}

export function storedOperand(id: string, form: string): Operand {
  return { id, form, key: `(SELECT key FROM ponens_terms WHERE id = ${id})`, text: textOfId(`${id} + ${form}`) };
}

export function constantOperand(dialect: Dialect, constant: RDF.Term): Operand {
  const { key, spelling } = storedTerm(constant);
  return { key: dialect.text(key), text: dialect.text(spelling ?? key), constant };
}

/** A term whose text is its key, as that of an IRI or a string is. */
export function plainOperand(text: string): Operand {
  return { key: text, text };
}

/** The term with the key of the value that it has in builtins. */
export function valued(dialect: Dialect, { key, text, constant }: Operand): Operand {
  if (constant && storedTerm(constant).key[0] !== PADDED) return { key, text };
  const value = `'${BY_VALUE}' || substr(${key}, 2, ${dialect.position(key, "' '")} - 2)`;
  return { key: `CASE WHEN ${dialect.startsWith(key, PADDED)} THEN ${value} ELSE ${key} END`, text };
}

export function valueIdOfKey(key: string): string {
  return `(SELECT min(id + 0) FROM ponens_terms WHERE key = ${key})`;
}

/** The condition that two terms match by value. */
export function matches(a: Operand, b: Operand): string {
  if (a.id) return `${a.id} = ${b.id ?? valueIdOfKey(b.key)}`;
  return `${a.key} = ${b.key}`;
}

const STARTS = new Map<number, readonly string[]>([
  [KIND.private, [`<${PRIVATE_NS}`]],
  [KIND.blank, ['_']],
  [KIND.triple, ['(']],
  [KIND.literal, ['"', '@', '^', BY_VALUE, PADDED]],
]);

/** The condition that a term is of a kind other than `KIND.iri`. */
export function hasKind(dialect: Dialect, { id, key }: Operand, kind: number): string {
  return `(${id ? `(${id} & 7) = ${kind}` : dialect.startsWith(key, ...STARTS.get(kind)!)})`;
}

export function kindOfKey(dialect: Dialect, key: string): string {
  const cases = [...STARTS].map(([kind, starts]) => `WHEN ${dialect.startsWith(key, ...starts)} THEN ${kind}`);
  return `CASE ${cases.join(' ')} ELSE ${KIND.iri} END`;
}

/** The lexical form, the IRI or the label in the text of a term. */
export function lexicalOf(dialect: Dialect, text: string): string {
  return `substr(${text}, CASE WHEN ${dialect.startsWith(text, '@', '^')} THEN ${dialect.position(text, "' '")} + 1 ELSE 2 END)`;
}
