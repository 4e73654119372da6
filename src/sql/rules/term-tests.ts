import type { Dialect } from '../store/dialect.js';
import { KIND } from '../store/encoding.js';
import type { Call } from './flatten.js';
import { hasKind, matches, type Operand } from './operand.js';

/** The condition for a standard builtin that looks only at what kind of term it is given. */
export function kindTest(dialect: Dialect, call: Call, [term]: readonly Operand[]): string | undefined {
  switch (call.standard) {
    case 'isLiteral':
      return hasKind(dialect, term, KIND.literal);
    case 'notLiteral':
      return `NOT ${hasKind(dialect, term, KIND.literal)}`;
    case 'isBNode':
      return hasKind(dialect, term, KIND.blank);
    case 'notBNode':
      return `NOT ${hasKind(dialect, term, KIND.blank)}`;
    case 'isFunctor':
      return '1 = 0';
    case 'notFunctor':
      return '1 = 1';
    default:
      return undefined;
  }
}

/** The condition for the standard `equal` or `notEqual`, given the one for two literals. */
export function equality(
  dialect: Dialect,
  call: Call,
  [a, b]: readonly Operand[],
  ofLiterals: () => string,
): string | undefined {
  if (call.standard !== 'equal' && call.standard !== 'notEqual') return undefined;
  const same = a.id && b.id ? matches(a, b) : `${a.key} = ${b.key}`;
  const ofOthers = call.standard === 'equal' ? same : `NOT (${same})`;
  if ([a, b].some(({ constant }) => constant && constant.termType !== 'Literal')) return ofOthers;
  const literals = [a, b].map((operand) => hasKind(dialect, operand, KIND.literal)).join(' AND ');
  return `CASE WHEN ${literals} THEN ${ofLiterals()} ELSE ${ofOthers} END`;
}
