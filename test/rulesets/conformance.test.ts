import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeWithShared, root } from '../support/environment.js';
import { casesOf, passes, SUITES } from './conformance-cases.js';

/** For each reason, the cases that fail for it and the reasoners under which they do. */
const FAILURES = JSON.parse(readFileSync(new URL('conformance-failures.json', import.meta.url), 'utf8'));
const listed = new Map(
  Object.values(FAILURES).flatMap((cases) => Object.entries(cases).map(([id, names]) => [id, names.split(' ')])),
);

const RUNS = Object.entries(SUITES).flatMap(([suite, names]) => names.map((name) => [suite, name]));
const isListed = (suite, test, name = test.reasoner) => listed.get(`${suite} ${test.id}`)?.includes(name) ?? false;
const failing = (suite, name) => casesOf(suite).filter((test) => isListed(suite, test, name));
const ids = (tests) => tests.map(({ id }) => id);

describeWithShared('the conformance suites', () => {
  it.each(RUNS)('%s under %s fails exactly the listed cases', (suite, name) => {
    expect(ids(casesOf(suite).filter((test) => !passes(test, name)))).toEqual(ids(failing(suite, name)));
  });

  it.each(RUNS)('%s under %s lists nothing that Jena passes, and no wrong conclusion', (suite, name) => {
    const forbidden = ({ kind, jenaPasses, reasoner }) =>
      jenaPasses.includes(name ?? reasoner) || kind === 'not-entails' || kind === 'consistent';
    expect(ids(failing(suite, name).filter(forbidden))).toEqual([]);
  });

  it('list only cases that exist', () => {
    const known = new Set(Object.keys(SUITES).flatMap((suite) => casesOf(suite).map(({ id }) => `${suite} ${id}`)));
    expect([...listed.keys()].filter((id) => !known.has(id))).toEqual([]);
  });

  it.each(RUNS)('%s under %s has its count in the manual', (suite, name) => {
    const cases = casesOf(suite);
    const byJena = cases.filter(({ jenaPasses, reasoner }) => jenaPasses.includes(name ?? reasoner)).length;
    const rows = readFileSync(`${root}/docs/reasoners.md`, 'utf8')
      .split('\n')
      .map((row) => row.split('|').map((cell) => cell.trim().replaceAll('`', '')));
    const row = rows.find((cells) => cells[1] === suite && (!name || cells[2] === name));
    expect(row?.slice(3, 6)).toEqual(
      [cases.length, cases.length - failing(suite, name).length, byJena || ''].map(String),
    );
  });
});
