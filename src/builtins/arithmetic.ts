import { compareValues, numberLiteral, numberOf } from '../terms/values.js';
import { add, divide, multiply, subtract } from '../terms/xsd/arithmetic.js';
import { Numeric } from '../terms/xsd/numeric.js';
import type { Builtin } from './builtin.js';
import { pureFunction } from './shapes.js';

const ONE = new Numeric('integer', 1, 0);

function operator(name: string, operate: (a: Numeric, b: Numeric) => Numeric | undefined): Builtin {
  return pureFunction(name, [3, 3], (args) => {
    const a = numberOf(args[0]);
    const b = numberOf(args[1]);
    const result = a && b && operate(a, b);
    return result && numberLiteral(result);
  });
}

/** Gives one of its operands as it was written. Ties and NaN fall as in Jena. */
function choice(name: string, ifFirstIsGreater: 0 | 1): Builtin {
  return pureFunction(name, [3, 3], (args) => {
    const a = numberOf(args[0]);
    const b = numberOf(args[1]);
    if (!a || !b) return undefined;
    const firstIsGreater = a.isExact || b.isExact ? compareValues(args[0]!, args[1]!) === 1 : a.units > b.units;
    return args[firstIsGreater ? ifFirstIsGreater : 1 - ifFirstIsGreater];
  });
}

export const ARITHMETIC: readonly Builtin[] = [
  operator('sum', add),
  operator('difference', subtract),
  operator('product', multiply),
  operator('quotient', divide),
  pureFunction('addOne', [2, 2], (args) => {
    const number = numberOf(args[0]);
    return number && numberLiteral(add(number, ONE));
  }),
  choice('min', 1),
  choice('max', 0),
];
