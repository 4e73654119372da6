import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { pack, unpack } from '../../playground/page/link.js';
import { openFile } from '../../playground/page/files.js';
import { Session } from '../../playground/worker/session.js';
import { MODES, REASONERS, toState } from '../../playground/workspace.js';
import { REASONER_NAMES } from '../../src/index.js';
import { parseRdf } from '../../src/io/parse.js';
import { gzipSync } from 'node:zlib';
import { root } from '../support/environment.js';

const PREFIX = '@prefix : <http://example.org/>.\n';
const file = (name, text) => ({ name, text: PREFIX + text });
const example = (name) => ({ name, text: readFileSync(join(root, 'playground/examples', name), 'utf8') });
const workspace = (rules, data, more = {}) =>
  toState({ rules: [file('a.rules', rules)], data: [file('a.ttl', data)], ...more });
const query = (filter = '', more = {}) => ({ filter, scope: 'inferred', withTrivial: false, ...more });
const listed = (session, ...args) => session.list(query(...args), 0, 1000).rows.map(({ triple }) => triple);

async function started(state) {
  const session = new Session(() => {});
  return { session, outcome: await session.run(state) };
}

describe('the worker', () => {
  it('offers every built-in reasoner', () => {
    expect([...REASONERS].sort()).toEqual([...REASONER_NAMES].sort());
  });

  it.each([
    ['family', ''],
    ['orders', ''],
    ['library', ''],
    ['orchestra', 'rdfs'],
    ['zoo', 'owl2-rl'],
    ['runaway', ''],
  ])('runs the example %s without warnings, and proves all that it lists', async (name, reasoner) => {
    const state = toState({ rules: [example(`${name}.rules`)], data: [example(`${name}.ttl`)], reasoner });
    const { session, outcome } = await started(state);
    expect(outcome.diagnostics).toEqual([]);
    expect(listed(session).length).toBeGreaterThan(0);
    for (const triple of listed(session)) {
      expect(session.proof(triple).nodes[0]).toMatchObject({ text: triple, kind: 'inferred' });
      expect(session.whyNot(triple)).toEqual({ kind: 'holds', goal: triple, example: triple });
    }
    expect(session.profile().rows.some(({ added, rule }) => added > 0 && !rule.ruleSet)).toBe(name !== 'zoo');
  });

  it.each(MODES)('lists and profiles in %s mode', async (mode) => {
    const rules = '[r: (?a :p ?b) -> (?b :q ?a)] [idle: (?a :z ?b) -> (?b :y ?a)]';
    const { session } = await started(workspace(rules, ':a :p :b.', { mode }));
    expect(listed(session)).toEqual([':b :q :a']);
    expect(session.profile().rows.map(({ rule, matches }) => [rule.name, matches])).toEqual([
      ['r', 1],
      ['idle', 0],
    ]);
  });

  it('filters by words, by pattern and by scope, and saves what is listed', async () => {
    const { session } = await started(workspace('[(?a :p ?b) -> (?a :q ?b)]', ':n10 :p 2.5, true. :n9 :p :n9, "A b".'));
    expect(listed(session)).toEqual([':n9 :q :n9', ':n9 :q "A b"', ':n10 :q "true"^^xsd:boolean', ':n10 :q 2.5']);
    expect(listed(session, 'N9 "a')).toEqual([':n9 :q "A b"']);
    expect(listed(session, '?x ?p ?x', { scope: 'all' })).toEqual([':n9 :p :n9', ':n9 :q :n9']);
    expect(listed(session, '(?s ?p 2.50)', { scope: 'asserted' })).toEqual([':n10 :p 2.5']);
    expect(listed(session, '?s ?p true .')).toHaveLength(1);
    expect(session.list(query('?s nope:x ?o'), 0, 9)).toMatchObject({
      count: 0,
      problem: expect.stringMatching(/nope/),
    });
    expect(await parseRdf(await (await session.turtle(query('n10'))).text())).toHaveLength(2);
  });

  it('counts trivial triples, and lists them when asked', async () => {
    const { session } = await started(workspace('', ':a a :C.', { reasoner: 'rdfs-full' }));
    const { count, trivial, total } = session.list(query(), 0, 0);
    expect(count + trivial).toBe(total);
    expect(listed(session)).not.toContain(':a rdf:type rdfs:Resource');
    expect(listed(session, '', { withTrivial: true })).toContain(':a rdf:type rdfs:Resource');
  });

  it('reports the errors of all files, and keeps the last results', async () => {
    const { session } = await started(workspace('[(?a :p ?b) -> (?b :q ?a)]', ':a :p :b.'));
    const outcome = await session.run(workspace('[(?a x:p ?b) -> (?b :q ?a)]', '\n:a :p.'));
    expect(outcome).toMatchObject({ summary: undefined, hasResults: true });
    expect(outcome.diagnostics.map(({ file, line }) => `${file}:${line}`)).toEqual(['a.rules:2', 'a.ttl:3']);
    expect(listed(session)).toEqual([':b :q :a']);
  });

  it('starts each run from the data as written, whatever a rule removed', async () => {
    const { session } = await started(workspace('[(?a :p ?b) -> remove(0) (?b :q ?a)]', ':a :p :b.'));
    expect(listed(session, '', { scope: 'all' })).toEqual([':b :q :a']);
    expect(session.proof(':b :q :a').nodes[1].reason).toMatch(/removed/);
    await session.run(workspace('', ':a :p :b.'));
    expect(listed(session, '', { scope: 'all' })).toEqual([':a :p :b']);
  });

  it('takes includes from the open files, and runs each file once', async () => {
    const rules = [
      file('x/a.rules', '@include <../y/b.rules>.'),
      file('y/b.rules', "[(?a :p ?b) -> print('hi', ?a, ?b)]"),
    ];
    const { session, outcome } = await started(workspace('', ':a :p :b.', { rules }));
    expect(outcome).toMatchObject({ diagnostics: [], output: { lines: [expect.stringContaining('hi')] } });
    const { diagnostics } = await session.run(workspace('@include <c.rules>.', ''));
    expect(diagnostics).toMatchObject([{ code: 'include-not-found', file: 'a.rules', line: 2 }]);
  });

  it('cuts a deep proof short, and goes on from where it was cut', async () => {
    const rule = '[(:c :n ?n) lessThan(?n, 100) addOne(?n, ?m) -> (:c :n ?m)]';
    const { session } = await started(workspace(rule, ':c :n 0.'));
    const { nodes } = session.proof(':c :n 100');
    const [cut] = nodes.filter(({ isCut }) => isCut);
    expect(nodes.length).toBeLessThanOrEqual(60);
    expect(session.proof(cut.text).nodes[0].premises).toHaveLength(3);
    expect(session.proof(':c :n 101')).toBeUndefined();
  });

  it('draws only so many premises of one step', async () => {
    const triples = Array.from({ length: 70 }, (_, n) => `:a :p :n${n}`);
    const { session } = await started(workspace(`[(${triples.join(') (')}) -> (:a :q :b)]`, `${triples.join('. ')}.`));
    const { nodes, text } = session.proof(':a :q :b');
    expect(nodes.at(-1)).toMatchObject({ kind: 'omitted', text: 'and 10 more' });
    expect(text).toContain(':n69');
  });

  it('answers why not for patterns, blank nodes and unreadable questions', async () => {
    const { session } = await started(workspace('[(?a :p ?b) (?b rdf:type :C) -> (?a :q ?b)]', '_:x :p :b.'));
    expect(session.whyNot('?s :p ?o')).toMatchObject({ kind: 'holds', example: '_:d1_x :p :b' });
    expect(session.whyNot('_:d1_x :q :b').attempts[0].clauses).toMatchObject([
      { status: 'matched' },
      { status: 'failed', text: ':b rdf:type :C' },
    ]);
    expect(session.whyNot(':b a :C')).toMatchObject({ kind: 'absent', goal: ':b rdf:type :C', attempts: [] });
    expect(session.whyNot(':a :b').kind).toBe('unreadable');
  });
});

describe('a link', () => {
  it('gives back the state', async () => {
    const state = workspace('# ü 🙂 &=#', '', { mode: 'backward', tab: 'profile', filter: '?s ?p ?o' });
    expect(await pack(state)).toMatch(/^[\w-]+$/);
    expect(await unpack(await pack(state))).toEqual(state);
  });

  it('is refused when cut short or too large', async () => {
    expect(await unpack((await pack(workspace('', ''))).slice(0, -8))).toBeUndefined();
    expect(await unpack('not base 64!')).toBeUndefined();
    const noise = Array.from({ length: 40_000 }, (_, n) => Math.sin(n)).join();
    expect(await pack(workspace('', noise))).toBeUndefined();
  });

  it('may hold anything', () => {
    expect(toState({ rules: 7, data: [null, { text: 1 }], mode: {}, tab: 'x' })).toEqual({
      ...toState(null),
      data: [
        { name: 'data.ttl', text: '' },
        { name: 'data-2.ttl', text: '' },
      ],
    });
  });
});

describe('a dropped file', () => {
  const text = '<a> <b> "é".';

  it.each([
    ['a.ttl', Buffer.from(`\ufeff${text}`)],
    ['a.ttl', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['a.ttl', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['a.ttl', Buffer.from(text, 'latin1'), true],
    ['a.ttl.gz', gzipSync(text)],
  ])('is read however it was saved (%#)', async (name, bytes, isGuessed = false) => {
    expect(await openFile(new File([bytes], name))).toEqual({ name: 'a.ttl', text, kind: 'data', isGuessed });
  });

  it('is known for rules by its content, and refused if it is no text', async () => {
    expect((await openFile(new File(['[(?a ?b ?c) -> (?c ?b ?a)]'], 'r.txt'))).kind).toBe('rules');
    await expect(openFile(new File([Buffer.alloc(9)], 'a.png'))).rejects.toThrow('a.png is not text');
    await expect(openFile(new File([gzipSync(text).subarray(0, 15)], 'a.gz'))).rejects.toThrow('damaged');
  });
});
