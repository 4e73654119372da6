import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MemoryGraph, MultiUnion } from '../../src/graph/index.js';
import { Alt, Model, RDF, Seq } from '../../src/model/index.js';
import { ex, lines, rolledBack, thrownBy, typed } from '../support/triples.js';

const values = (nodes) => Array.from(nodes, (node) => node.value);
const numbering = (container) =>
  [...container.listProperties()]
    .filter(({ predicate }) => !predicate.equals(RDF.type))
    .map(({ predicate, object }) => `${predicate.localName}=${object.value}`)
    .sort();

function seqOf(members) {
  const node = new Model().createResource(ex('seq'), RDF.Seq);
  for (const [name, value] of members) node.addProperty(RDF.NS + name, value);
  return node.as(Seq);
}

it('a sequence behaves as an array, through any of its views, and stays numbered from 1', () => {
  const step = fc.tuple(
    fc.constantFrom('add', 'add', 'undone', 'insert', 'set', 'remove', 'removeAt'),
    fc.nat(),
    fc.constantFrom(...'abc'),
    fc.nat(1),
  );
  const property = fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
    const views = [new Model().createSeq()];
    views.push(views[0].as(Seq));
    const array = [];
    for (const [action, n, value, view] of steps) {
      const [seq, at, gap] = [views[view], n % array.length, n % (array.length + 1)];
      if (action === 'add') array.push(seq.add(value) && value);
      else if (action === 'undone') rolledBack(seq.model, () => seq.add(value));
      else if (action === 'insert') array.splice(gap, 0, seq.insert(gap + 1, value) && value);
      else if (action === 'remove')
        expect(seq.remove(value)).toBe(array.includes(value) && !!array.splice(array.indexOf(value), 1));
      else if (array.length === 0) continue;
      else if (action === 'set') array[at] = seq.set(at + 1, value).get(at + 1).value;
      else expect(seq.removeAt(at + 1).value).toBe(array.splice(at, 1)[0]);
      expect([values(seq), seq.size, seq.indexOf('a'), seq.contains('b')]).toEqual([
        array,
        array.length,
        array.indexOf('a') + 1 || undefined,
        array.includes('b'),
      ]);
      expect(numbering(seq)).toEqual(array.map((each, i) => `_${i + 1}=${each}`).sort());
    }
  });
  fc.assert(property, { seed: 13, numRuns: 50 });
});

it('orders by number, passes over gaps, and ignores what only looks like a member', () => {
  const seq = seqOf([
    ['_10', 'c'],
    ['_2', 'b'],
    ['_1', 'a'],
    ['_0', 'no'],
    ['_03', 'no'],
    ['_x', 'no'],
  ]);
  expect(values(seq.add('d'))).toEqual(['a', 'b', 'c', 'd']);
  expect(seq.indexOf('d')).toBe(11);
});

it('keeps both members that share a number, and their order', () => {
  const seq = seqOf([
    ['_1', 'a'],
    ['_1', 'b'],
    ['_2', 'c'],
  ]);
  seq.remove('a');
  expect(numbering(seq)).toEqual(['_1=b', '_2=c']);
});

it('finds members by value, and keeps their spelling', () => {
  const bag = new Model().createBag([1, typed('02', 'int'), ex('a')]);
  expect([bag.remove(1), bag.contains(2), values(bag)]).toEqual([true, true, ['02', ex('a').value]]);
});

it('refuses a bad index or value, names the container, and changes nothing', () => {
  const seq = seqOf([['_1', 'a']]);
  const before = lines(seq.model);
  const calls = [
    () => seq.get(0),
    () => seq.set(2, 'x'),
    () => seq.removeAt(2),
    () => seq.insert(3, 'x'),
    () => seq.insert(1.5, 'x'),
  ];
  for (const call of calls) expect(thrownBy(call)).toMatchObject({ code: 'no-such-member', node: ex('seq') });
  expect(() => seq.addAll(['b', null])).toThrow('expected an RDF term');
  expect(() => seq.set(1, new Date(NaN))).toThrow('invalid Date');
  expect(() => seq.model.createBag(['b', undefined])).toThrow('expected an RDF term');
  expect(lines(seq.model)).toEqual(before);
});

it('refuses to renumber members that it cannot remove', () => {
  const imported = seqOf([
    ['_1', 'a'],
    ['_2', 'b'],
  ]).model.graph;
  const seq = new Model(new MultiUnion(new MemoryGraph(), [imported])).getResource(ex('seq')).as(Seq);
  for (const call of [() => seq.remove('a'), () => seq.insert(1, 'x'), () => seq.set(1, 'x')]) {
    expect(thrownBy(call)).toMatchObject({ code: 'not-removable', node: ex('seq') });
  }
  expect(numbering(seq.add('c'))).toEqual(['_1=a', '_2=b', '_3=c']);
});

it('an Alt has its first member as the default, and loses none when that changes', () => {
  const alt = new Model().createAlt([], ex('alt'));
  expect(thrownBy(() => alt.getDefault()).code).toBe('no-such-member');
  alt.setDefault('a').addAll(['b', 'c']).setDefault('c');
  expect([alt.as(Alt).getDefault().value, values(alt)]).toEqual(['c', ['c', 'a', 'b']]);
  expect(values(alt.setDefault('d'))).toEqual(['d', 'c', 'a', 'b']);
});

it('takes many members', () => {
  const seq = new Model().createSeq(Array.from({ length: 10_000 }, (_, i) => i));
  expect([seq.size, seq.get(10_000).getNumber()]).toEqual([10_000, 9999]);
});
