import { describe, expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { act, call, graphOf } from './call.js';

const list = (name, members, end = 'rdf:nil') =>
  members
    .map((member, i) => {
      const rest = i + 1 < members.length ? `eg:${name}${i + 1}` : end;
      return `(eg:${name}${i || ''} rdf:first ${member}) (eg:${name}${i || ''} rdf:rest ${rest})`;
    })
    .join(' ');

const graph = graphOf(`
  ${list('abc', ['1', 'eg:b', '"c"'])} ${list('cba', ['"c"', 'eg:b', '"1.0"^^xsd:decimal'])}
  ${list('aab', ['1', '1', '2'])} ${list('abb', ['1', '2', '2'])}
  ${list('ring', ['1', '2'], 'eg:ring')} ${list('broken', ['1'], 'eg:nowhere')}
  (eg:s eg:p 1) (eg:s eg:p "01"^^xsd:integer) (eg:s eg:p "1") (eg:s eg:p eg:o)`);

describe('looking into the graph', () => {
  it.each([
    ['noValue(eg:s, eg:p)', false],
    ['noValue(eg:s, eg:q)', true],
    ['noValue(eg:s, eg:p, "1.0"^^xsd:decimal)', false],
    ['noValue(?any, eg:p, 2)', true],
    ['countLiteralValues(eg:s, eg:p, ?n)', '"2"^^xsd:int'],
    ['countLiteralValues(eg:s, eg:q, ?n)', '"0"^^xsd:int'],
    ['listContains(eg:abc, "1"^^xsd:long)', true],
    ['listContains(eg:abc, ?unbound)', false],
    ['listNotContains(eg:ring, 3)', true],
    ['listNotContains(rdf:nil, 1)', true],
    ['listEntry(eg:abc, 1, ?r)', 'eg:b'],
    ['listEntry(eg:abc, 3, ?r)', false],
    ['listEntry(eg:abc, -1, ?r)', false],
    ['listEntry(eg:ring, 2, ?r)', false],
    ['listLength(eg:abc, ?n)', '"3"^^xsd:int'],
    ['listLength(rdf:nil, ?n)', '"0"^^xsd:int'],
    ['listLength(eg:ring, ?n)', false],
    ['listLength(eg:broken, ?n)', false],
    ['listEqual(eg:abc, eg:cba)', true],
    ['listEqual(eg:aab, eg:abb)', false],
    ['listEqual(eg:s, rdf:nil)', false],
    ['listNotEqual(eg:abc, eg:abc1)', true],
  ])('%s gives %s', (text, result) => {
    expect(call(text, { graph })).toBe(result);
  });

  it('reads a cell with two values alike in any order of the data', () => {
    const triples = [
      ...graphOf('(eg:l rdf:first eg:b) (eg:l rdf:first eg:a) (eg:l rdf:rest eg:end) (eg:l rdf:rest rdf:nil)'),
    ];
    for (const graph of [new MemoryGraph(triples), new MemoryGraph(triples.toReversed())]) {
      const results = ['listEntry(eg:l, 0, ?r)', 'listLength(eg:l, ?n)', 'listContains(eg:l, eg:b)'];
      expect(results.map((text) => call(text, { graph }))).toEqual(['eg:a', '"1"^^xsd:int', true]);
    }
  });
});

describe('actions', () => {
  it.each([
    ['listMapAsObject(eg:s, eg:p, eg:abc1)', ['add eg:s eg:p eg:b', 'add eg:s eg:p "c"']],
    ['listMapAsSubject(eg:abc1, eg:p, eg:o)', ['add eg:b eg:p eg:o', 'add "c" eg:p eg:o']],
    ['assertDisjointPairs(eg:abc1)', ['add eg:b owl:differentFrom "c"', 'add "c" owl:differentFrom eg:b']],
    ['remove(0, 2)', ['remove 0', 'remove 2']],
    ['drop(1)', ['drop 1']],
    ['hide(eg:p, eg:q)', ['hide eg:p', 'hide eg:q']],
    ['equality(eg:same)', ['equality eg:same']],
    ['print("is", eg:a, ?unbound)', ['print "is" eg:a ?']],
    ['table(eg:p)', []],
    ['tableAll()', []],
  ])('%s', (text, effects) => {
    expect(act(text, { graph })).toEqual(effects);
  });

  it.each(['remove("first")', 'drop(0, -1)', 'remove(0.5)'])('refuses %s', (text) => {
    expect(() => act(text)).toThrow(/takes positions of clauses/);
  });

  it('tells the time', () => {
    const before = Date.now();
    const [, lexical] = /^"(.*)"\^\^xsd:dateTime$/.exec(call('now(?t)'));
    expect(Date.parse(lexical)).toBeGreaterThanOrEqual(before);
    expect(Date.parse(lexical)).toBeLessThanOrEqual(Date.now());
  });
});
