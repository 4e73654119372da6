import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { asJsValue, fromJsValue, toJsValue, tryJsValue } from '../../src/terms/js-values.js';
import { XSD_NS } from '../../src/terms/namespaces.js';
import { literal, namedNode } from '../../src/terms/term.js';
import { ex, typed } from '../support/triples.js';

const xsd = (name) => name && namedNode(XSD_NS + name);
const withCode = (code) => expect.objectContaining({ code });

describe('reading a literal', () => {
  it.each([
    ['042', 'int', 42],
    ['9007199254740993', 'integer', 9007199254740993n],
    ['0.10', 'decimal', 0.1],
    ['0.1', 'float', 0.1],
    ['-INF', 'double', -Infinity],
    ['1', 'boolean', true],
    [' a ', 'string', ' a '],
    ['2020-01-01T01:00:00.5+01:00', 'dateTime', new Date('2020-01-01T00:00:00.500Z')],
  ])('gives the natural value of %s as %s', (lexical, type, value) => {
    expect(toJsValue(typed(lexical, type))).toEqual(value);
  });

  it.each([
    literal('chat', 'fr'),
    typed('0.10000000000000000001', 'decimal'),
    typed('2020-01-01T00:00:00.0001Z', 'dateTime'),
    typed('2020-01-01T00:00:00', 'dateTime'),
    typed('P1D', 'duration'),
    typed('x', 'int'),
  ])('gives back $value, which no JavaScript value holds', (term) => {
    expect(toJsValue(term)).toBe(term);
  });

  it('converts to a type that is asked for', () => {
    expect(asJsValue(typed('5.0', 'decimal'), 'integer')).toBe(5);
    expect(asJsValue(typed('5e0', 'double'), 'bigint')).toBe(5n);
    expect(asJsValue(typed('2020-01-02', 'date'), 'date')).toEqual(new Date('2020-01-02'));
    expect(asJsValue(typed('05', 'int'), 'string')).toBe('05');
  });

  it.each([
    [typed('9007199254740993', 'integer'), 'number', 'precision-loss'],
    [typed('9007199254740993', 'integer'), 'integer', 'precision-loss'],
    [typed('1.5', 'decimal'), 'bigint', 'precision-loss'],
    [typed('99999999-01-01', 'date'), 'date', 'precision-loss'],
    [typed('x', 'int'), 'number', 'ill-formed-literal'],
    [literal('1'), 'number', 'wrong-datatype'],
    [typed('12:00:00', 'time'), 'date', 'wrong-datatype'],
    [ex('a'), 'string', 'wrong-datatype'],
  ])('refuses $0.value as $1', (term, type, code) => {
    expect(() => asJsValue(term, type)).toThrow(withCode(code));
    expect(tryJsValue(term, type)).toBeUndefined();
  });
});

describe('making a literal', () => {
  it.each([
    [3, undefined, '3', 'integer'],
    [2.5, undefined, '2.5', 'double'],
    [1e21, undefined, '1.0E21', 'double'],
    [new Date(0), undefined, '1970-01-01T00:00:00Z', 'dateTime'],
    [new Date('-000044-03-15'), 'date', '-0044-03-15', 'date'],
    [1e-7, 'decimal', '0.0000001', 'decimal'],
    [0.1, 'float', '0.1', 'float'],
    ['007', 'int', '007', 'int'],
  ])('writes %s (%s) as %s', (value, asked, lexical, type) => {
    expect(fromJsValue(value, xsd(asked))).toEqual(typed(lexical, type));
  });

  it.each([
    [1.5, 'integer', 'wrong-datatype'],
    [300, 'byte', 'wrong-datatype'],
    [NaN, 'decimal', 'wrong-datatype'],
    [true, 'int', 'wrong-datatype'],
    [new Date(NaN), undefined, 'wrong-datatype'],
    [null, undefined, 'wrong-datatype'],
    [{}, undefined, 'wrong-datatype'],
    [2 ** 60, 'long', 'precision-loss'],
    [16777217, 'float', 'precision-loss'],
    [9007199254740993n, 'double', 'precision-loss'],
    [new Date(1), 'date', 'precision-loss'],
  ])('refuses %s as %s', (value, type, code) => {
    expect(() => fromJsValue(value, xsd(type))).toThrow(withCode(code));
  });

  it('gives back every value that went in', () => {
    const values = fc.oneof(
      fc.double().filter((number) => !Object.is(number, -0)),
      fc.string(),
      fc.boolean(),
      fc.date({ noInvalidDate: true }),
      fc.bigInt({ min: 2n ** 53n }),
    );
    fc.assert(
      fc.property(values, (value) => {
        expect(toJsValue(fromJsValue(value))).toEqual(value);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
