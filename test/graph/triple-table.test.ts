import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TableCursor } from '../../src/graph/table-cursor.js';
import { NO_ROW, OBJECT, STATE, TripleTable } from '../../src/graph/triple-table.js';
import { Dictionary } from '../../src/terms/dictionary.js';
import { ANY } from '../../src/terms/ids.js';
import { ex, typed } from '../support/triples.js';

const dictionary = new Dictionary();
const terms = [ex('a'), ex('b'), ex('c'), typed('1', 'integer'), typed('01', 'integer')].map((term) =>
  dictionary.intern(term),
);
const [a, b, c] = terms;
const many = Array.from({ length: 3000 }, (_, i) => dictionary.intern(ex(i)));

const id = fc.constantFrom(...terms);
const ids = fc.tuple(id, id, id);
const open = fc.oneof(
  fc.constant(ANY),
  id.map((each) => dictionary.valueId(each)),
);
const pattern = fc.tuple(open, open, open);
const fits = (triple, wanted) => wanted.every((each, at) => each === ANY || each === dictionary.valueId(triple[at]));

function drain(cursor) {
  const found = [];
  while (cursor.next()) found.push([cursor.subject, cursor.predicate, cursor.object]);
  return found;
}
const find = (table, ...wanted) => drain(new TableCursor().open(table, ...wanted));

it('is a list of distinct triples, over any parent, whenever its indexes get built', () => {
  const action = fc.constantFrom('insert', 'insert', 'insert', 'insert', 'delete', 'delete', 'find', 'find', 'compact');
  const steps = fc.array(fc.tuple(action, ids, pattern, fc.nat()), { maxLength: 200, size: 'max' });
  const property = fc.property(fc.option(fc.uniqueArray(ids, { selector: String })), steps, (inherited, steps) => {
    const parent = inherited ? new TripleTable(dictionary) : undefined;
    for (const triple of inherited ?? []) parent.insert(...triple);
    const table = new TripleTable(dictionary, parent);
    const own = [];
    for (const [action, triple, wanted, n] of steps) {
      const all = [...own, ...(inherited ?? [])];
      const known = all.some((each) => String(each) === String(triple));
      expect([table.size, table.rowOf(...triple) !== NO_ROW]).toEqual([all.length, known]);
      if (action === 'insert') {
        const { end } = table;
        expect(table.insert(...triple) === end).toBe(!known);
        if (!known) own.push(triple);
      } else if (action === 'delete' && own.length > 0) {
        table.delete(table.rowOf(...own.splice(n % own.length, 1)[0]));
      } else if (action === 'compact') {
        const before = own.map((each) => table.rowOf(...each));
        const moved = table.compact();
        expect(before.map((row) => moved[row - table.offset])).toEqual(own.map((each) => table.rowOf(...each)));
      } else {
        const expected = all.filter((each) => fits(each, wanted));
        expect(find(table, ...wanted)).toEqual(expected);
        // A full pattern counts once, however many spellings it has.
        expect(table.estimate(...wanted)).toBeGreaterThanOrEqual(
          wanted.includes(ANY) ? expected.length : Math.sign(expected.length),
        );
      }
    }
  });
  fc.assert(property, { seed: 7, numRuns: 80 });
});

it('keeps cursors right that take turns while rows come and go', () => {
  const steps = fc.array(fc.tuple(fc.constantFrom('insert', 'delete', 0, 1, 2), fc.nat(200), fc.nat()), {
    maxLength: 80,
    size: 'max',
  });
  const property = fc.property(
    fc.constantFrom([a, b, ANY], [a, ANY, ANY], [ANY, b, ANY], [ANY, ANY, ANY]),
    steps,
    (wanted, steps) => {
      const table = new TripleTable(dictionary);
      const live = new Set(many.slice(0, 6).map((object) => table.insert(a, b, object)));
      const cursors = [];
      for (const [action, object, n] of steps) {
        if (action === 'insert') {
          live.add(table.insert(a, b, many[object]));
        } else if (action === 'delete') {
          const row = [...live][n % live.size];
          if (live.delete(row)) table.delete(row);
        } else {
          const turn = (cursors[action] ??= {
            cursor: new TableCursor().open(table, ...wanted, table.end - 1),
            limit: table.end - 1,
          });
          const expected = [...live].find((row) => row > turn.cursor.row && row <= turn.limit);
          expect(turn.cursor.next() ? turn.cursor.row : undefined).toBe(expected);
          if (expected === undefined) cursors[action] = undefined;
        }
      }
      expect(find(table, ...wanted)).toEqual([...live].map((row) => [a, b, table.get(row, OBJECT)]));
    },
  );
  fc.assert(property, { seed: 8, numRuns: 400 });
});

it('stops a cursor at its limit, in every kind of access, and opens it again', () => {
  const table = new TripleTable(dictionary);
  const [limit] = [table.insert(a, b, terms[3]), table.insert(a, b, terms[4])];
  const cursor = new TableCursor();
  for (const wanted of [
    [ANY, ANY, ANY],
    [a, ANY, ANY],
    [ANY, b, terms[3]],
    [a, b, terms[3]],
  ]) {
    expect([drain(cursor.open(table, ...wanted, limit)).length, drain(cursor.open(table, ...wanted)).length]).toEqual([
      1, 2,
    ]);
  }
});

it('keeps layers over one parent from seeing each other', () => {
  const parent = new TripleTable(dictionary);
  parent.insert(a, b, a);
  const [left, right] = [new TripleTable(dictionary, parent), new TripleTable(dictionary, parent)];
  left.insert(a, b, b);
  right.insert(a, b, c);
  expect([parent, left, right].map((table) => find(table, a, b, ANY).map((each) => each[2]))).toEqual([
    [a],
    [b, a],
    [c, a],
  ]);
});

it('makes a copy that goes its own way, with the state of every row', () => {
  const table = new TripleTable(dictionary, undefined, 2);
  const [gone, kept] = [table.insert(a, b, a), table.insert(a, b, b)];
  table.delete(gone);
  const copy = table.copy();
  const fresh = copy.insert(a, b, c);
  table.delete(kept);
  expect([find(table, a, ANY, ANY), find(copy, a, ANY, ANY)]).toEqual([
    [],
    [
      [a, b, b],
      [a, b, c],
    ],
  ]);
  expect([copy.isDeleted(gone), copy.get(kept, STATE), copy.get(fresh, STATE)]).toEqual([true, 2, 0]);
});

it('finds every row that is left after each deletion from a crowded hash', () => {
  const pairs = fc.uniqueArray(fc.tuple(fc.nat(40), fc.nat(40)), { selector: String, maxLength: 500, size: 'max' });
  const property = fc.property(pairs, (pairs) => {
    const table = new TripleTable(dictionary);
    const rowOf = ([subject, object]) => table.rowOf(many[subject], b, many[object]);
    const rows = pairs.map(([subject, object]) => table.insert(many[subject], b, many[object]));
    for (let at = 0; at < rows.length; at += 2) table.delete(rows[at]);
    expect(pairs.map(rowOf)).toEqual(rows.map((row, at) => (at % 2 ? row : NO_ROW)));
  });
  fc.assert(property, { seed: 9, numRuns: 200 });
});

it('grows, trims, turns sparse and compacts without losing a row', () => {
  const table = new TripleTable(dictionary);
  find(table, ANY, ANY, many[0]);
  for (const subject of many.slice(0, 25)) for (const object of many) table.insert(subject, b, object);
  table.trim();
  for (const object of many) table.insert(a, b, object);
  expect([table.size, find(table, ANY, ANY, many[0]).length, table.isSparse]).toEqual([78_000, 26, false]);
  for (let row = 1; row <= 75_000; row++) table.delete(row);
  expect(table.isSparse).toBe(true);
  table.compact();
  expect(many.every((object, at) => table.rowOf(a, b, object) === at + 1)).toBe(true);
  expect([table.isSparse, table.insert(c, b, a), table.get(3001, STATE)]).toEqual([false, 3001, 0]);
});
