import fc from 'fast-check';
import { Parser } from 'n3';
import { expect, it } from 'vitest';
import { formatTerm, formatTriple, functorValue, quote, termKey } from '../../src/terms/format.js';
import { blankNode, literal, namedNode, triple, variable } from '../../src/terms/term.js';
import { EX, ex, t, typed } from '../support/triples.js';

it.each([
  [ex('a'), 'ex:a'],
  [ex(''), 'ex:'],
  [ex('é-1.b'), 'ex:é-1.b'],
  [ex('a/b'), `<${EX}a/b>`],
  [ex('a.'), `<${EX}a.>`],
  [ex('deep/a'), 'deep:a'],
  [blankNode('b'), '_:b'],
  [variable('v'), '?v'],
  [literal('a"\\\n'), '"a\\"\\\\\\n"'],
  [literal('x', 'en'), '"x"@en'],
  [literal('x', { language: 'ar', direction: 'rtl' }), '"x"@ar--rtl'],
  [literal('1', ex('type')), '"1"^^ex:type'],
  [functorValue('max', [ex('p'), literal('1')]), 'max(ex:p "1")'],
  [t('a', 'p', '_:b'), '<<(ex:a ex:p _:b)>>'],
])('formats term %# as it is written', (term, text) => {
  expect(formatTerm(term, Object.entries({ ex: EX, deep: `${EX}deep/` }))).toBe(text);
});

it('formats a triple as in a rule', () => {
  expect(formatTriple(triple(namedNode('urn:s'), variable('p'), literal('o')))).toBe('(<urn:s> ?p "o")');
});

it('quotes any text so that a Turtle parser reads it back', () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...'"\'\\\n\r\tu'), fc.string({ unit: 'grapheme', maxLength: 1 })),
  });
  const property = fc.property(text, (value) => {
    expect(new Parser().parse(`<urn:s> <urn:p> ${quote(value)} .`)[0].object.value).toBe(value);
  });
  fc.assert(property, { seed: 10 });
});

it('gives two terms one key exactly when they are equal', () => {
  const texts = ['', 'a', 'a a', 'N1:a', 'a@en/', '1:a', '(', 'a N1:a'];
  const atoms = texts.flatMap((text) => [
    ...[namedNode, blankNode, variable, literal].map((make) => make(text)),
    ...['en', 'EN', { language: 'en', direction: 'ltr' }, namedNode('a')].map((tag) => literal(text, tag)),
    typed(text, 'string'),
  ]);
  const [a, inner] = [namedNode('a'), triple(namedNode('a'), namedNode('a'), namedNode('a'))];
  const terms = [...atoms, ...[...atoms, inner].flatMap((term) => [triple(a, a, term), triple(term, a, a)])];
  const wrong = terms.flatMap((x) =>
    terms.filter((y) => (termKey(x) === termKey(y)) !== x.equals(y)).map((y) => [x, y]),
  );
  expect(wrong).toEqual([]);
});
