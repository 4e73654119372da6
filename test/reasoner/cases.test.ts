import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { GenericRuleReasoner, MemoryGraph } from '../../src/index.js';
import { readGraph, readRules } from '../../src/io/index.js';
import { parsePattern } from '../../src/rules/pattern.js';
import { root } from '../support/environment.js';
import { lines, named, triples } from '../support/words.js';

const folder = join(root, 'test', 'cases');
const EX = 'http://example.org/';

async function load(name, options = {}) {
  const rules = await readRules(join(folder, name, 'rules.rules'));
  const data = await readGraph(join(folder, name, 'data.ttl'));
  return { rules, data, inf: new GenericRuleReasoner(rules, { onWarning() {}, ...options }).bind(data) };
}

function inferred(name, inf) {
  const file = join(folder, name, 'match.txt');
  const { subject, predicate, object } = parsePattern(
    existsSync(file) ? readFileSync(file, 'utf8').trim() : '(?s ?p ?o)',
    inf.prefixes,
  );
  return lines([...inf.find(subject, predicate, object)].filter((triple) => !inf.isAsserted(triple)));
}

describe.each(readdirSync(folder).filter((name) => !name.includes('.')))('the case %s', (name) => {
  const expected = async () => lines(await readGraph(join(folder, name, 'expected.nt')));

  it.each(['hybrid', 'materialize', 'backward'])('gives the expected triples in %s mode', async (mode) => {
    expect(inferred(name, (await load(name, { mode })).inf)).toEqual(await expected());
  });

  it('gives them with rules and data reversed', async () => {
    const { rules, data, inf } = await load(name);
    const reversed = new GenericRuleReasoner([...rules].reverse(), { onWarning() {} }).bind(
      new MemoryGraph([...data].reverse()),
    );
    for (const [prefix, namespace] of inf.prefixes) reversed.prefixes.set(prefix, namespace);
    expect(inferred(name, reversed)).toEqual(await expected());
  });
});

it('follows the updates of delete-with-cycle', async () => {
  const { inf } = await load('delete-with-cycle');
  const live = () =>
    [...inf.find(null, null, named('Live', EX))].map(({ subject }) => subject.value.slice(EX.length)).sort();
  const before = live();
  inf.deleteAll(triples('a pluggedInto mains', EX));
  expect(live()).toEqual(before);
  inf.addAll(triples('c rdf:type Live', EX));
  expect(live()).toEqual(before);
  inf.deleteAll(triples('b pluggedInto mains', EX));
  expect(live()).toEqual(['c', 'far']);
  inf.deleteAll(triples('c rdf:type Live', EX));
  expect(live()).toEqual(['far']);
});

it('answers tabled-early-close in full after a break, and to interleaved iterators', async () => {
  const { inf } = await load('tabled-early-close');
  const ask = () => inf.find(named('n1', EX), named('reaches', EX), null);
  const [first] = ask();
  expect(first).toBeDefined();
  const iterators = [ask(), ask()];
  const counts = [0, 0];
  for (let round = 0; round < 5; round++)
    iterators.forEach((iterator, index) => (counts[index] += Number(!iterator.next().done)));
  expect([...counts, [...ask()].length]).toEqual([3, 3, 3]);
});
