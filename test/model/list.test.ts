import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MemoryGraph, MultiUnion } from '../../src/graph/index.js';
import { Model, RDF, RDFList } from '../../src/model/index.js';
import { EX, ex, lines, thrownBy } from '../support/triples.js';

const values = (nodes) => Array.from(nodes, (node) => node.value);
const turtle = (text) => new Model().parse(`@prefix : <${EX}> . @prefix rdf: <${RDF.NS}> . ${text}`);
const listOf = (model) => model.getResource(ex('owner')).getRequiredProperty(ex('list')).object.as(RDFList);

it('writes what Turtle calls a collection', async () => {
  const model = new Model();
  model.add(ex('owner'), ex('list'), model.createList([1, 'two', ex('three'), model.createList()]));
  expect(model.isIsomorphicWith(await turtle(':owner :list (1 "two" :three ()) .'))).toBe(true);
});

it('behaves as an array, and leaves no stray cell or reference', () => {
  const step = fc.tuple(
    fc.constantFrom('add', 'add', 'cons', 'set', 'remove', 'removeAt', 'clear'),
    fc.nat(),
    fc.constantFrom(...'abc'),
  );
  const property = fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
    const owner = new Model().createResource(ex('owner')).addProperty(ex('list'), RDF.nil);
    let array = [];
    for (const [action, n, value] of steps) {
      let list = listOf(owner.model);
      const at = n % array.length;
      if (action === 'add' || action === 'cons') {
        owner.setProperty(ex('list'), (list = list[action](value)));
        array = action === 'add' ? [...array, value] : [value, ...array];
      } else if (action === 'remove')
        [list, array] = [list.remove(value), array.filter((_, i) => i !== array.indexOf(value))];
      else if (action === 'clear') [list, array] = [list.clear(), []];
      else if (array.length === 0) continue;
      else if (action === 'set') [list, array] = [list.set(at, value), array.with(at, value)];
      else [list, array] = [list.removeAt(at), array.toSpliced(at, 1)];
      expect([values(list), list.size, list.isEmpty, list.contains('a')]).toEqual([
        array,
        array.length,
        array.length === 0,
        array.includes('a'),
      ]);
      expect([listOf(owner.model).equals(list), owner.model.size]).toEqual([true, 2 * array.length + 1]);
    }
  });
  fc.assert(property, { seed: 14, numRuns: 60 });
});

it('has a head and a tail, and copies on concat', () => {
  const list = new Model().createList(['a', 'b']);
  const longer = list.concat(list).set(0, 'x');
  expect([list.head.value, values(list.tail), values(longer), longer.indexOf('a')]).toEqual([
    'a',
    ['b'],
    ['x', 'b', 'a', 'b'],
    2,
  ]);
  expect([list.concat(), longer, list.tail].map((other) => list.sameListAs(other))).toEqual([true, false, false]);
  for (const call of [() => list.get(2), () => list.get(-1), () => list.tail.tail.head]) {
    expect(thrownBy(call).code).toBe('no-such-member');
  }
});

it.each([
  [':a rdf:first 1 .', ':a has no rdf:rest'],
  [':a rdf:first 1; rdf:rest :b . :b rdf:rest () .', ':b has no rdf:first'],
  [':a rdf:first 1, 2; rdf:rest () .', ':a has more than one rdf:first'],
  [':a rdf:first 1; rdf:rest (), (2) .', ':a has more than one rdf:rest'],
  [':a rdf:first 1; rdf:rest "x" .', '"x" is not a resource'],
  [':a rdf:first 1; rdf:rest :b . :b rdf:first 2; rdf:rest :b .', ':b comes round again'],
])('refuses %s', async (text, fault) => {
  const model = await turtle(text);
  const [list, before] = [model.getResource(ex('a')).as(RDFList), lines(model)];
  for (const call of [
    () => [...list],
    () => list.size,
    () => list.add(1),
    () => list.cons(1),
    () => list.remove(1),
    () => list.clear(),
  ]) {
    expect(thrownBy(call)).toMatchObject({
      code: 'malformed-list',
      node: ex('a'),
      message: `the list :a is malformed: its cell ${fault}`,
    });
  }
  expect([list.isValid(), lines(model)]).toEqual([false, before]);
});

it('refuses to change cells that it cannot remove', async () => {
  const base = new MemoryGraph();
  const list = listOf(new Model(new MultiUnion(base, [(await turtle(':owner :list (1 2) .')).graph])));
  for (const call of [() => list.add(3), () => list.set(0, 3), () => list.remove(2), () => list.clear()]) {
    expect(thrownBy(call).code).toBe('not-removable');
  }
  expect([values(list), base.size]).toEqual([['1', '2'], 0]);
});

it('takes many members', () => {
  const list = new Model().createList(Array.from({ length: 20_000 }, (_, i) => i));
  expect(list.get(19_999).getNumber()).toBe(19_999);
});
