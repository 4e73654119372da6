import fc from 'fast-check';
import { copyFileSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { keyOf, parseTerm, termText } from '../../src/sql/store/encoding.js';
import { literal, namedNode } from '../../src/terms/term.js';
import { sameValue } from '../../src/terms/values.js';
import { DATATYPES } from '../../src/terms/xsd/datatypes.js';
import { EX, lines, listed, t, typed } from '../support/triples.js';
import { describeBoth, opened } from './databases.js';
import { ASSERTED, INFERRED, OBJECTS, SECOND } from './fixtures/format-1.js';

const fixture = (name) => new URL(`fixtures/${name}`, import.meta.url);

describeBoth('a store of format 1', (kind) => {
  it('is read, matched by value and written to', async () => {
    const location = await kind.fresh();
    if (kind.name === 'SQLite') copyFileSync(fixture('format-1.db'), location);
    else await kind.sql(location, readFileSync(fixture('format-1.postgres.sql'), 'utf8'));
    const database = await opened(location, { create: false });
    const graph = database.graph();
    expect([await listed(graph), await listed(graph.onlyInferences()), await listed(database.graph('second'))]).toEqual(
      [ASSERTED, INFERRED, SECOND].map(lines),
    );
    expect([...(kind.name === 'SQLite' ? graph.prefixes : await graph.prefixes())]).toEqual([['ex', EX]]);
    // Each is found only if today's key for it is the stored one.
    for (const object of OBJECTS) expect(await graph.hasExactly(t('a', 'p', object))).toBe(true);
    expect([await graph.load(ASSERTED), await graph.inferenceState()]).toEqual([0, 'current']);
    await graph.add(t('new', 'p', typed('42.0', 'decimal')));
    expect(await graph.count(null, null, typed('+42', 'long'))).toBe(3);
  });
});

it('gives two literals one key exactly when they match, whatever their type', () => {
  const lexicals = [
    ...[
      '0',
      '-0',
      '1',
      ' 01',
      '1.0',
      '1e0',
      '.10',
      '0.1',
      '0.100000001',
      '300',
      'NaN',
      'INF',
      '+INF',
      'true',
      'P1D',
      'PT24H',
    ],
    ...[
      '9007199254740993',
      '9007199254740992',
      '2020',
      '2020Z',
      '2020+00:00',
      '2020-01',
      '--01',
      '---01',
      '--01-01',
      '2020-01-01',
    ],
    ...['2020-01-01T00:00:00', '2020-01-01T00:00:00.0Z', '2019-12-31T24:00:00Z', '00:00:00', '24:00:00'],
  ];
  const literals = [...DATATYPES.keys()].flatMap((type) =>
    lexicals.map((lexical) => literal(lexical, namedNode(type))),
  );
  const byKey = new Map();
  for (const each of literals) byKey.set(keyOf(each), [...(byKey.get(keyOf(each)) ?? []), each]);
  expect([...byKey.values()].filter((alike) => alike.some((each) => !sameValue(alike[0], each)))).toEqual([]);
  const firsts = [...byKey.values()].map(([first]) => first);
  expect(firsts.filter((a, at) => firsts.slice(0, at).some((b) => sameValue(a, b)))).toEqual([]);
});

it('turns any term into text that a database can hold, and back', () => {
  const text = fc.string({ unit: fc.constantFrom('a', '0', ' ', '"', '\0', '\x01', '\ud83d', '\ude00', '\\') });
  const simple = fc.oneof(
    text.map(namedNode),
    text.map((value) => literal(value, 'en')),
    fc.tuple(text, text).map(([a, b]) => literal(a, namedNode(b))),
  );
  const property = fc.property(
    fc.oneof(
      simple,
      simple.map((object) => t('_:s', 'p', object)),
    ),
    (term) => {
      const stored = termText(term);
      expect([parseTerm(stored).equals(term), stored.isWellFormed(), stored.includes('\0')]).toEqual([
        true,
        true,
        false,
      ]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
