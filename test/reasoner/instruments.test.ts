import { expect, it, vi } from 'vitest';
import { formatTraceEvent } from '../../src/explain/index.js';
import { GenericRuleReasoner } from '../../src/index.js';
import { plain } from '../explain/support.js';
import { add, ask, reason, remove } from '../support/reason.js';
import { triples } from '../support/words.js';

function traced(rules, data, options = {}) {
  const events = [];
  const inf = reason(rules, data, { traceOn: true, onTrace: (event) => events.push(event), ...options });
  const heard = () =>
    events.splice(0).map((event) => plain(formatTraceEvent(event, [['eg', 'urn:x-hp:eg/']])).replace(/ +/, ' '));
  return { inf, heard };
}

it('reports matches, conclusions and retractions', () => {
  const { inf, heard } = traced('[fact: -> (:c :q :d)] [r: (?x :p ?y) -> (?x :q ?y)]', 'a p b, c p d');
  inf.prepare();
  expect(heard()).toEqual([
    'match fact',
    'conclude fact: (c q d)',
    'match r: ?x=a ?y=b',
    'conclude r: (a q b)',
    'match r: ?x=c ?y=d',
    'conclude r: (c q d) (known)',
  ]);
  remove(inf, 'a p b');
  inf.prepare();
  expect(heard()).toEqual(['retract (a p b)', 'retract (a q b)']);
});

it('reports nested rules and goals', () => {
  const { inf, heard } = traced('[o: (?p :inv ?q) -> [i: (?y ?q ?x) <- (?x ?p ?y)]]', 'p inv q, a p b');
  ask(inf, '* q *');
  expect(heard()).toEqual([
    'match o: ?p=p ?q=q',
    'install i: ?p=p ?q=q',
    'goal (?s q ?o)',
    'match i: ?p=p ?q=q ?x=a ?y=b',
    'conclude i: (b q a)',
  ]);
  remove(inf, 'p inv q');
  inf.prepare();
  expect(heard()).toEqual(['retract (p inv q)', 'uninstall i: ?p=p ?q=q']);
});

it("shows none of the engine's own triples or rules", () => {
  const rules = '[-> equality(:same)] [t: (?p :is :T) (?a ?p ?b) (?b ?p ?c) -> (?a ?p ?c)]';
  const { inf, heard } = traced(rules, 'p is T, a p b, b p c, c same d, d q e');
  inf.prepare();
  const lines = heard();
  expect(lines).toContain('conclude t: (a p c)');
  expect(lines).toContain('conclude equality: (c q e)');
  expect(lines.join()).not.toMatch(/private|replace/);
});

it('traces what follows from a bound schema', () => {
  const events = [];
  const options = { traceOn: true, onTrace: ({ type }) => events.push(type) };
  new GenericRuleReasoner('[(?x eg:p ?y) -> (?x eg:q ?y)]', options).bindSchema(triples('a p b')).bind([]).prepare();
  expect(events).toEqual(['match', 'conclude']);
});

it('can be switched while the rules run, and between updates', () => {
  let count = 0;
  const onTrace = () => (inf.traceOn = ++count < 3);
  const inf = reason('[(?x :p ?y) -> (?x :q ?y)]', 'a p b, b p c, c p d', { onTrace });
  inf.traceOn = true;
  expect([inf.prepare().size, count, inf.traceOn]).toEqual([6, 3, false]);
  add(inf, 'd p e');
  expect([inf.size, count]).toEqual([8, 3]);
  inf.traceOn = true;
  add(inf, 'e p f');
  expect([inf.size, count]).toEqual([10, 4]);
});

it('prints to the console without onTrace', () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {});
  reason('[r: (?x :p ?y) -> (?x :q ?y)]', 'a p b', { traceOn: true }).prepare();
  expect(error.mock.calls.at(-1)).toEqual(['conclude  r: (eg:a eg:q eg:b)']);
  error.mockRestore();
});

it('leaves the engines without a monitor unless something needs one', () => {
  const monitorOf = (rules, options) => reason(rules, 'a p b', options).reasoning().forward.monitor;
  expect(monitorOf('[(?x :p ?y) -> remove(0)]', {})).toBeUndefined();
  expect(monitorOf('[(?x :p ?y) -> (?x :q ?y)]', { derivationLogging: true })).toBeUndefined();
  expect(monitorOf('[(?x :p ?y) -> remove(0)]', { derivationLogging: true })).toBeDefined();
});
