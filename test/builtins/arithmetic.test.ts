import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { call } from './call.js';

const decimal = (digits) => `"${digits}"^^xsd:decimal`;
const integer = (digits) => `"${digits}"^^xsd:integer`;

describe('arithmetic', () => {
  it.each([
    [`sum(${integer(7)}, 2, ?r)`, '"9"^^xsd:int'],
    ['sum(2147483647, 1, ?r)', '"2147483648"^^xsd:long'],
    [`addOne(${integer('9223372036854775806')}, ?r)`, '"9223372036854775807"^^xsd:long'],
    [`addOne(${integer('9223372036854775807')}, ?r)`, integer('9223372036854775808')],
    [`difference(${integer('9223372036854775808')}, ${integer('9223372036854775807')}, ?r)`, '"1"^^xsd:int'],
    ['product(-1, 0, ?r)', '"0"^^xsd:int'],
    ['quotient(-7, 2, ?r)', '"-3"^^xsd:int'],
    [`sum(${decimal('1.5')}, ${decimal('1.5')}, ?r)`, decimal('3.0')],
    [`sum(${decimal('0.1')}, ${decimal('.2')}, ?r)`, decimal('0.3')],
    [`product(${decimal('-0.05')}, ${decimal('0.1')}, ?r)`, decimal('-0.005')],
    [`quotient(${decimal('7.0')}, 2, ?r)`, decimal('3.5')],
    [`quotient(${decimal(1)}, ${integer(2n ** 70n)}, ?r)`, decimal(`0.${`${5n ** 70n}`.padStart(70, '0')}`)],
    [`quotient(${decimal(2)}, -3, ?r)`, decimal(`-0.${'6'.repeat(33)}7`)],
    [`quotient(${decimal(100)}, 3, ?r)`, decimal(`33.${'3'.repeat(32)}`)],
    ['sum(1.5, 1.5, ?r)', '"3.0"^^xsd:double'],
    ['addOne(1.5, ?r)', '"2.5"^^xsd:double'],
    [`product(0.1, ${decimal(1)}, ?r)`, '"0.1"^^xsd:double'],
    ['product(100000.0, 100, ?r)', '"1.0E7"^^xsd:double'],
    ['quotient(-1.0, 0, ?r)', '"-INF"^^xsd:double'],
    ['quotient(1, 0, ?r)', false],
    [`quotient(${decimal(1)}, ${decimal('0.0')}, ?r)`, false],
    ['sum("1", 1, ?r)', false],
    ['sum("x"^^xsd:int, 1, ?r)', false],
    ['sum(1, ?unbound, 3)', false],
    [`min(${integer('01')}, 2.5, ?r)`, integer('01')],
    [`max(${integer('01')}, 2.5, ?r)`, '"2.5"^^xsd:float'],
    ['max("a", "b", ?r)', false],
  ])('%s gives %s', (text, result) => {
    expect(call(text)).toBe(result);
  });

  it('is exact on both sides of the safe integers', () => {
    const units = fc.oneof(...[2n ** 8n, 2n ** 27n, 2n ** 54n, 2n ** 80n].map((max) => fc.bigInt({ min: -max, max })));
    const operand = fc.tuple(units, fc.integer({ min: 0, max: 18 }));
    const spell = ([value, scale]) => {
      const digits = `${value < 0n ? -value : value}`.padStart(scale + 1, '0');
      return decimal(
        `${value < 0n ? '-' : ''}${digits.slice(0, digits.length - scale)}.${digits.slice(digits.length - scale)}`,
      );
    };
    const scaled = (text) => {
      const [whole, fraction = ''] = text.split('"')[1].split('.');
      return BigInt(whole + fraction.padEnd(40, '0'));
    };
    fc.assert(
      fc.property(operand, operand, (first, second) => {
        const [a, b] = [spell(first), spell(second)];
        const product = call(`product(${a}, ${b}, ?r)`);
        expect(scaled(call(`sum(${a}, ${b}, ?r)`))).toBe(scaled(a) + scaled(b));
        expect(scaled(call(`difference(${a}, ${b}, ?r)`))).toBe(scaled(a) - scaled(b));
        expect(scaled(product) * 10n ** 40n).toBe(scaled(a) * scaled(b));
        if (second[0] === 0n) return;
        expect(scaled(call(`quotient(${product}, ${b}, ?r)`))).toBe(scaled(a));
        const whole = call(`quotient(${integer(first[0])}, ${integer(second[0])}, ?r)`);
        expect(BigInt(whole.split('"')[1])).toBe(first[0] / second[0]);
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  it.each([integer('9'.repeat(6000)), decimal(`0.${'0'.repeat(6000)}1`)])(
    'stops a number that outgrows the limit',
    (big) => {
      expect(() => call(`product(${big}, ${big}, ?r)`)).toThrow(expect.objectContaining({ code: 'number-limit' }));
    },
  );
});

describe('comparisons', () => {
  const NAMES = ['lessThan', 'le', 'equal', 'notEqual', 'ge', 'greaterThan'];
  it.each([
    ['1, 2', 'lessThan le notEqual'],
    [`${decimal('0.1')}, 0.1`, 'le equal ge'],
    ['"2021-01-01"^^xsd:date, "2020-06-01T00:00:00Z"^^xsd:dateTime', 'notEqual ge greaterThan'],
    ['"a", "b"', 'notEqual'],
    ['eg:a, eg:a', 'equal'],
    ['1, ?unbound', 'notEqual'],
  ])('(%s) passes %s', (args, passing) => {
    expect(NAMES.filter((name) => call(`${name}(${args})`)).join(' ')).toBe(passing);
  });
});
