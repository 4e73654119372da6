import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Model, ModelError, XSD } from '../../src/model/index.js';
import { ex, thrownBy, typed } from '../support/triples.js';

const model = new Model();

it('gives back every JavaScript value that it was given', () => {
  const cases = fc.oneof(
    fc.tuple(
      fc.double().filter((value) => !Object.is(value, -0)),
      fc.constant('getNumber'),
    ),
    fc.tuple(fc.maxSafeInteger(), fc.constant('getNumber')),
    fc.tuple(fc.bigInt(), fc.constant('getBigInt')),
    fc.tuple(fc.boolean(), fc.constant('getBoolean')),
    fc.tuple(fc.date({ noInvalidDate: true }), fc.constant('getDate')),
    fc.tuple(fc.string(), fc.constant('getString')),
  );
  const property = fc.property(cases, ([value, getter]) => {
    const resource = new Model().createResource().addProperty(ex('p'), value);
    expect([resource.getProperty(ex('p'))[getter](), resource.hasProperty(ex('p'), value)]).toEqual([value, true]);
  });
  fc.assert(property, { seed: 15, numRuns: 500 });
});

it.each([
  [typed('9007199254740993', 'long'), 'getNumber', 'precision-loss'],
  [typed('0.12345678901234567890123', 'decimal'), 'getNumber', 'precision-loss'],
  [typed('1.5', 'decimal'), 'getBigInt', 'precision-loss'],
  [typed('2020-01-01T00:00:00.0001Z', 'dateTime'), 'getDate', 'precision-loss'],
  [typed('12', 'string'), 'getNumber', 'wrong-datatype'],
  [typed('1', 'integer'), 'getBoolean', 'wrong-datatype'],
  [typed('many', 'integer'), 'getNumber', 'ill-formed-literal'],
])('refuses conversion %#, and says whose value it was', (term, getter, code) => {
  expect(thrownBy(() => model.getNode(term)[getter]())).toMatchObject({ code, node: term });
  const error = thrownBy(() => model.createStatement(ex('ann'), ex('age'), term)[getter]());
  expect([error instanceof ModelError, error.code, error.node]).toEqual([true, code, ex('ann')]);
  expect(error.message).toMatch(/age> of <.*ann>: "/);
});

it('refuses a value that does not fit its datatype', () => {
  for (const [value, datatype] of [
    [300, XSD.byte],
    [1.5, XSD.integer],
    [2 ** 60, XSD.long],
    ['many', XSD.int.value],
  ]) {
    expect(() => model.createTypedLiteral(value, datatype)).toThrow(/xsd:/);
  }
  expect(model.createTypedLiteral(1.5, XSD.decimal).equals(typed('1.5', 'decimal'))).toBe(true);
  expect(model.createTypedLiteral('3 kg', ex('weight')).datatype).toEqual(ex('weight'));
});

it('chooses a JavaScript value by datatype, or stays a literal', () => {
  const terms = [typed('01', 'int'), typed('9007199254740993', 'long'), typed('1', 'boolean'), typed('x', 'string')];
  expect(terms.map((term) => model.getNode(term).getValue())).toEqual([1, 9007199254740993n, true, 'x']);
  const [tagged, broken] = [model.createLiteral('chat', 'fr'), model.getNode(typed('many', 'int'))];
  expect([tagged.getValue() === tagged, tagged.language, tagged.isWellFormed(), broken.isWellFormed()]).toEqual([
    true,
    'fr',
    true,
    false,
  ]);
});
