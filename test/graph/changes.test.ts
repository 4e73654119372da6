import { describe, expect, it } from 'vitest';
import { callAll, Journal, netChange } from '../../src/graph/changes.js';
import { lines, numbered, t } from '../support/triples.js';

it('netChange drops writes that undo each other', () => {
  const writes = '+0 -1 +2 -0 -2 +2'
    .split(' ')
    .map((text) => ({ added: text[0] === '+', triple: t('a', 'p', text[1]) }));
  const { added, deleted } = netChange(writes);
  expect([lines(added), lines(deleted)]).toEqual([['(:a :p :2)'], ['(:a :p :1)']]);
});

it('callAll makes every call, and throws the first error', () => {
  const made = [];
  const failing = (name) => () => {
    made.push(name);
    throw new Error(name);
  };
  expect(() => callAll([failing('first'), failing('second')])).toThrow('first');
  expect(made).toEqual(['first', 'second']);
});

describe('a journal', () => {
  it.each([0, 1, 1023, 1024, 1025, 3000])('gives each feed the %i triples since it last asked', (count) => {
    const journal = new Journal();
    const triples = numbered(count);
    const early = journal.feed();
    for (const each of triples) journal.record(each);
    const late = journal.feed();
    expect(early.take()).toEqual(triples);
    journal.record(t('x', 'y', 'z'));
    expect([early.take(), late.take(), late.take()].map(lines)).toEqual([['(:x :y :z)'], ['(:x :y :z)'], []]);
  });

  it('says once that anything may have changed', () => {
    const journal = new Journal();
    const feed = journal.feed();
    journal.record(t('a', 'p', 'b'));
    journal.recordUnknown();
    journal.record(t('a', 'p', 'c'));
    expect(feed.take()).toBeUndefined();
    journal.record(t('a', 'p', 'd'));
    expect(lines(feed.take())).toEqual(['(:a :p :d)']);
  });
});
