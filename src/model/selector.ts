import type { PropertyInput, ResourceInput, ValueInput } from './inputs.js';
import type { Statement } from './statement.js';

/** Which statements are wanted. A part that is left out matches anything. */
export interface Selector {
  readonly subject?: ResourceInput | null;
  readonly predicate?: PropertyInput | null;
  /** Literals match by value. */
  readonly object?: ValueInput | null;
  /** The object is a literal with this language tag, in either case; with `''`, a literal without one. */
  readonly language?: string;
  /** Decides among the statements that match the rest, which the graph's indexes find. */
  test?(statement: Statement): boolean;
}

export function isSelector(value: unknown): value is Selector {
  return typeof value === 'object' && value !== null && !('termType' in value);
}

/** The statements that pass the parts of a selector for which there is no index. */
export function select(statements: IterableIterator<Statement>, selector: Selector): IterableIterator<Statement> {
  return selector.language === undefined && !selector.test ? statements : filter(statements, selector);
}

function* filter(statements: Iterable<Statement>, selector: Selector): IterableIterator<Statement> {
  const language = selector.language?.toLowerCase();
  for (const statement of statements) {
    const { object } = statement.term;
    if (language !== undefined && !(object.termType === 'Literal' && object.language.toLowerCase() === language))
      continue;
    if (!selector.test || selector.test(statement)) yield statement;
  }
}
