import { compareValues, equalValues } from '../terms/values.js';
import type { Arguments, Builtin } from './builtin.js';
import { pureTest } from './shapes.js';

function equal(args: Arguments): boolean {
  return args[0] !== undefined && args[1] !== undefined && equalValues(args[0], args[1]);
}

/** NaN, which fails every comparison, if the two have no order. */
function order(args: Arguments): number {
  return (args[0] && args[1] && compareValues(args[0], args[1])) ?? NaN;
}

export const COMPARISONS: readonly Builtin[] = [
  pureTest('equal', 2, equal),
  pureTest('notEqual', 2, (args) => !equal(args)),
  pureTest('lessThan', 2, (args) => order(args) < 0),
  pureTest('le', 2, (args) => order(args) <= 0),
  pureTest('greaterThan', 2, (args) => order(args) > 0),
  pureTest('ge', 2, (args) => order(args) >= 0),
];
