import fc from 'fast-check';
import { DataFactory } from 'n3';
import { expect, it } from 'vitest';
import { Dictionary } from '../../src/terms/dictionary.js';
import { functorValue, termKey } from '../../src/terms/format.js';
import { ANY, BLANK, FUNCTOR, indexOf, IRI, kindOf, LITERAL, PRIVATE, TRIPLE_TERM } from '../../src/terms/ids.js';
import { PRIVATE_NS } from '../../src/terms/namespaces.js';
import { blankNode, literal, namedNode, variable } from '../../src/terms/term.js';
import { ex, t, thrownBy, typed } from '../support/triples.js';

/** A term, with a name for its value. */
const number = fc
  .tuple(fc.nat(5), fc.constantFrom('', '0', '+'), fc.constantFrom('integer', 'int', 'decimal'))
  .map(([value, padding, type]) => ({ term: typed(padding + value, type), value }));
const other = fc
  .tuple(
    fc.constantFrom(
      namedNode,
      blankNode,
      literal,
      (text) => literal(text, 'en'),
      (text) => t('a', 'p', literal(text)),
    ),
    fc.nat(9),
  )
  .map(([make, value]) => make(String(value)))
  .map((term) => ({ term, value: termKey(term) }));
const functor = fc
  .tuple(fc.constantFrom('f', 'g'), fc.oneof(number, other))
  .map(([name, { term, value }]) => ({ term: functorValue(name, [term]), value: `${name}(${value})` }));
const entries = fc.array(fc.oneof(number, other, functor), { maxLength: 60, size: 'max' });

it('gives equal terms one id and equal values one value id, through its layers', () => {
  const property = fc.property(entries, entries, entries, (below, above, probes) => {
    const parent = new Dictionary();
    const known = below.map((entry) => ({ ...entry, id: parent.intern(entry.term) }));
    const { size } = parent;
    const dictionary = new Dictionary(parent);
    known.push(...above.map((entry) => ({ ...entry, id: dictionary.intern(entry.term) })));

    expect(parent.size).toBe(size);
    expect(known.filter(({ term, id }) => !dictionary.term(id).equals(term) || indexOf(id) >= dictionary.size)).toEqual(
      [],
    );
    for (const probe of [...known, ...probes]) {
      const [id, valueId] = [dictionary.lookup(probe.term), dictionary.lookupValue(probe.term)];
      const wrong = known.filter(
        (entry) =>
          (entry.id === id) !== entry.term.equals(probe.term) ||
          (dictionary.valueId(entry.id) === valueId) !== (entry.value === probe.value),
      );
      expect(wrong).toEqual([]);
    }
  });
  fc.assert(property, { seed: 11, numRuns: 60 });
});

it('marks each id with its kind', () => {
  const dictionary = new Dictionary();
  const terms = [
    ex('a'),
    blankNode('a'),
    namedNode(`${PRIVATE_NS}a`),
    t('a', 'p', 'b'),
    literal('a'),
    functorValue('f', []),
  ];
  expect(terms.map((term) => kindOf(dictionary.intern(term)))).toEqual([
    IRI,
    BLANK,
    PRIVATE,
    TRIPLE_TERM,
    LITERAL,
    FUNCTOR,
  ]);
});

it('takes functors apart, in a layer above theirs too', () => {
  const parent = new Dictionary();
  const args = [parent.intern(ex('p')), parent.intern(typed('1', 'int'))];
  const id = parent.functor('max', args);
  const layer = new Dictionary(parent);
  expect([layer.functor('max', args), layer.argumentsOf(id)]).toEqual([id, args]);
  expect(layer.argumentsOf(layer.functor('not', [id]))).toEqual([id]);
});

it('keeps sibling layers apart', () => {
  const parent = new Dictionary();
  const [left, right] = [new Dictionary(parent), new Dictionary(parent)];
  left.intern(typed('1', 'int'));
  expect([parent, right].map((each) => each.lookupValue(typed('01', 'int')))).toEqual([ANY, ANY]);
});

it("finds another library's terms, and keeps copies of its own", () => {
  const dictionary = new Dictionary();
  const foreign = [DataFactory.namedNode('urn:a'), DataFactory.literal('x', 'en'), DataFactory.literal(1)];
  const ids = foreign.map((term) => dictionary.intern(term));
  expect(
    [namedNode('urn:a'), literal('x', 'EN'), typed('1', 'integer')].map((term) => dictionary.lookup(term)),
  ).toEqual(ids);
  expect(ids.some((id, at) => dictionary.term(id) === foreign[at])).toBe(false);
});

it('keeps a lone surrogate in a long text', () => {
  const dictionary = new Dictionary();
  const text = 'a long enough text \ud800';
  expect(dictionary.term(dictionary.intern(literal(text))).value).toBe(text);
});

it('grows with dense positions', () => {
  const dictionary = new Dictionary();
  const ids = Array.from({ length: 20_000 }, (_, i) => dictionary.intern(ex(i)));
  expect(ids.every((id, i) => indexOf(id) === i + 1 && dictionary.lookup(ex(i)) === id)).toBe(true);
});

it('refuses what no triple can hold, at any depth, and stays as it was', () => {
  const dictionary = new Dictionary();
  for (const term of [variable('x'), DataFactory.defaultGraph(), t('a', 'p', variable('x'))]) {
    expect(thrownBy(() => dictionary.intern(term)).code).toBe('not-a-triple');
  }
  expect(dictionary.size).toBe(1);
});
