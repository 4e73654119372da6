import { Store } from 'n3';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { defineAction, defineTest, GenericRuleReasoner, MemoryGraph, standardBuiltins } from '../../src/index.js';
import { graphContract } from '../support/graph-contract.js';
import { add, ask, chain, failure, inferred, reason, remove, ruleText } from '../support/reason.js';
import { named, triples, words } from '../support/words.js';

const COPY = '[copy: (?a :p ?b) -> (?a :q ?b)]';

/** Makes each look at the clock take a millisecond, so that a test does not depend on the speed of the machine. */
function tickingClock() {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now++);
  onTestFinished(() => clock.mockRestore());
}

graphContract('an InfGraph', () => reason(`${COPY} [(?a :s ?b) <- (?a :q ?b)]`));

describe('its data', () => {
  it('tells what is asserted from what is inferred', () => {
    const inf = reason(COPY, 'a p b, c p d, c q d');
    const states = triples('a p b, a q b, c q d, a q d').map((triple) => [
      inf.isAsserted(triple),
      inf.isInferred(triple),
    ]);
    expect(states).toEqual([
      [true, false],
      [false, true],
      [true, false],
      [false, false],
    ]);
    expect(words(inf.deductionsGraph)).toEqual(['a q b']);
    expect(words(remove(inf, 'c q d').deductionsGraph)).toEqual(['a q b', 'c q d']);
    expect(() => add(inf.deductionsGraph, 'x y z')).toThrow(failure('read-only'));
  });

  it("writes through to another library's dataset, and reads it again on rebind", () => {
    const store = new Store(triples('a p b'));
    const inf = new GenericRuleReasoner(ruleText(COPY)).bind(store);
    remove(add(inf, 'c p d'), 'a p b');
    expect([words(store), inferred(inf)]).toEqual([['c p d'], ['c q d']]);
    store.addQuads(triples('e p f'));
    expect(inferred(inf.rebind())).toEqual(['c q d', 'e q f']);
    expect(inferred(inf.rebind(triples('g p h')))).toEqual(['g q h']);
  });

  it('says what it needs when it gets a promise', () => {
    expect(() => new GenericRuleReasoner([]).bind(Promise.resolve([]))).toThrow(
      expect.objectContaining({ hint: 'await it first' }),
    );
  });

  it('lets an open iterator go on through adds and deletes', () => {
    const inf = reason(COPY, chain(50, 'p'));
    const seen = [];
    for (const triple of inf.find(null, named('q'), null)) {
      if (seen.push(triple) === 10) remove(add(inf, 'x p y'), 'n0 p n1, n40 p n41');
    }
    expect(words(seen)).toEqual(words(triples(`${chain(50, 'q')}, x q y`)).filter((text) => text !== 'n40 q n41'));
  });

  it('adds schemas up, and shows posits to one query only', () => {
    const inf = new GenericRuleReasoner(ruleText(COPY))
      .bindSchema(triples('a p b'))
      .bindSchema(triples('c p d'))
      .bind([]);
    expect(words(inf.findWithPosits(null, named('q'), null, triples('e p f')))).toEqual(['a q b', 'c q d', 'e q f']);
    expect([inferred(inf), inf.rawGraph.size]).toEqual([['a q b', 'c q d'], 0]);
  });

  it.each(['forward', 'backward'])('leaves none of the nodes that %s rules make in it', (mode) => {
    const { reasoner, rawGraph } = reason('[(?a :p ?b) makeTemp(?t) -> (?a :q ?t)]', 'a p b', { mode });
    const { size } = rawGraph.table.dictionary;
    expect([reasoner.bind(rawGraph).size, rawGraph.table.dictionary.size]).toEqual([2, size]);
  });

  it('shows an asserted spelling that the schema had only concluded', () => {
    const bound = new GenericRuleReasoner(ruleText(COPY)).bindSchema(triples('a p 1L, a q 1'));
    expect([ask(bound.bind([]), 'a q *'), ask(bound.bind(triples('a q 1L')), 'a q *')]).toEqual([
      ['a q 1'],
      ['a q 1', 'a q 1L'],
    ]);
  });

  it('reasons over a schema once', () => {
    const printed = [];
    const bound = new GenericRuleReasoner(ruleText('[(?a :p ?b) -> print(?a)]'), {
      onPrint: (line) => printed.push(line),
    }).bindSchema(triples('s p o'));
    for (const data of ['a p b', 'c p d']) bound.bind(triples(data)).prepare();
    expect(printed).toEqual(['eg:s', 'eg:a', 'eg:c']);
  });

  it('runs a hook again when a change concerns it', () => {
    let runs = 0;
    const run = (data) => triples(`all p ${data.count(null, named('in'), null)}${++runs && ''}`);
    const inf = reason(COPY, 'a in x', {
      hooks: [{ name: 'count', run, affectedBy: ({ predicate }) => predicate.equals(named('in')) }],
    });
    expect(inferred(inf)).toEqual(['all p 1', 'all q 1']);
    add(inf, 'a other b').prepare();
    expect([inferred(add(inf, 'b in x')), runs]).toEqual([['all p 2', 'all q 2'], 2]);
  });
});

describe('limits', () => {
  const ENDLESS = ['[up: (?x :n ?n) addOne(?n ?m) -> (?x :n ?m)]', '[up: (?x :n ?n) makeTemp(?t) -> (?t :n ?n)]'];

  it.each(['forward', 'backward', 'hybrid', 'materialize'])('stop endless rules in %s mode, and name them', (mode) => {
    tickingClock();
    for (const rule of ENDLESS) {
      const inf = reason(rule, 'a n 1', { mode, maxTriples: 500 });
      expect(() => inf.size).toThrow(failure('triple-limit', /line 1.*rule "up"/));
      expect(() => inf.size).toThrow(failure('triple-limit'));
      expect(remove(inf, 'a n 1').size).toBe(0);
      expect(() => reason(rule, 'a n 1', { mode, timeout: 20 }).size).toThrow(failure('time-limit', /rule "up"/));
    }
  });

  it('stop a join that concludes nothing', () => {
    const inf = reason('[(?a :p ?b) (?c :p ?d) (?e :p ?f) (?g :p ?h) -> (:x :y :z)]', chain(1000, 'p'), {
      timeout: 20,
    });
    expect(() => inf.prepare()).toThrow(failure('time-limit'));
  });

  it('stop a string that keeps growing by default', () => {
    expect(() =>
      reason("[(?x :s ?s) strConcat(?s 'abcdefghijklmnopqrstuvwxyz0123456789' ?t) -> (?x :s ?t)]", "a s 'a'").prepare(),
    ).toThrow(failure('triple-limit', /new terms/));
  });
});

describe('prepareAsync', () => {
  const counting = () => reason('[(?x :n ?n) lessThan(?n 60000) addOne(?n ?m) -> (?x :n ?m)]', 'a n 1');

  it('lets timers run, and reports progress', async () => {
    tickingClock();
    const events = [];
    setTimeout(() => events.push('timer'));
    const inf = await counting().prepareAsync({ onProgress: ({ inferred }) => events.push(inferred) });
    expect(events.slice(1, -1)).toContain('timer');
    expect([events.at(-1), inf.size]).toEqual([59_999, 60_000]);
  });

  it('stops at a signal, after which a read finishes the work on the data as it is then', async () => {
    tickingClock();
    const inf = counting();
    const controller = new AbortController();
    await expect(inf.prepareAsync({ signal: controller.signal, onProgress: () => controller.abort() })).rejects.toEqual(
      failure('aborted'),
    );
    expect(remove(add(inf, 'b n 59999'), 'a n 1').size).toBe(2);
  });
});

describe('a builtin that throws', () => {
  const picky = defineTest('picky', ['term'], (term) => {
    if (term.equals(named('bad'))) throw new Error('not that one');
    return true;
  });
  const options = { builtins: standardBuiltins.with(picky) };
  const RULE = '\n[fussy: (?a :p ?b) picky(?b) -> (?a :q ?b)]';

  it('names its rule, and fails the write that caused it', () => {
    const inf = reason(RULE, 'a p b', options).prepare();
    expect(() => add(inf, 'c p d, a p bad')).toThrow(
      failure('builtin-failed', /line 2.*picky failed in rule "fussy": not that one/),
    );
    expect(words(inf)).toEqual(['a p b', 'a q b']);
  });

  it.each(['forward', 'backward'])('fails each read in %s mode until the cause is gone', (mode) => {
    const inf = reason(RULE, 'a p b, a p bad', { ...options, mode });
    for (let round = 0; round < 2; round++) expect(() => inferred(inf)).toThrow(failure('builtin-failed'));
    expect(inferred(remove(inf, 'a p bad'))).toEqual(['a q b']);
  });

  it('is told so if it reads the graph that it runs for', () => {
    const inf = reason('[(?a :p ?b) peek(?a) -> (?a :q ?b)]', 'a p b', {
      builtins: standardBuiltins.with(defineTest('peek', ['term'], () => inf.size > 0)),
    });
    expect(() => inf.prepare()).toThrow(/read the graph that it is being run for/);
  });
});

describe('reactions', () => {
  function reacting(data, react = () => {}) {
    const calls = [];
    const tell = defineAction('tell', ['iri'], (who) => calls.push(who.value.at(-1)) && react(inf, who));
    const inf = reason(`${COPY} [(?a :r ?b) -> (?a :q ?b)] [(?a :q ?b) -> tell(?a)]`, data, {
      builtins: standardBuiltins.with(tell),
    });
    return { inf, calls };
  }

  it('run once for each match, after commit, and never for a rollback or a posit', () => {
    const { inf, calls } = reacting('a p b');
    inf.prepare();
    inf.transaction(() => expect([add(inf, 'c p d').size, calls]).toEqual([4, ['a']]));
    expect(() => inf.transaction(() => remove(add(inf, 'e p f'), 'a p b').prepare().fail())).toThrow();
    inf.findWithPosits(null, null, null, triples('g p h'));
    remove(add(inf, 'a r b'), 'a p b').rebind().prepare();
    add(inf.rawGraph, 'i p j');
    expect(calls).toEqual(['a', 'c', 'i']);
    add(remove(inf, 'c p d'), 'c p d');
    expect(calls).toEqual(['a', 'c', 'i', 'c']);
  });

  it('may write, and may throw without harm', () => {
    const { inf, calls } = reacting('', (graph, who) => {
      if (who.equals(named('a'))) add(graph, 'c p d');
      else throw new Error('no');
    });
    expect(() => add(inf, 'a p b')).toThrow('no');
    expect([calls, ask(inf, '* q *')]).toEqual([
      ['a', 'c'],
      ['a q b', 'c q d'],
    ]);
  });

  it.each(['forward', 'backward'])(
    'watch gives the net change to a pattern in %s mode, until it is stopped',
    (mode) => {
      const inf = reason(`${COPY} [(?a :r ?b) makeTemp(?t) -> (?a :q ?b)]`, 'a p b', { mode });
      const heard = [];
      const stop = inf.watch({ predicate: named('q') }, ({ added, deleted }) =>
        heard.push([words(added), words(deleted)]),
      );
      inf.transaction(() => remove(add(inf, 'a r b, c p d, e p f'), 'a p b, e p f'));
      add(inf, 'x y z');
      inf.removeRules(ruleText(COPY));
      inf.rebind(new MemoryGraph(triples('g r h')));
      stop();
      add(inf, 'i r j');
      expect(heard).toEqual([
        [['c q d'], []],
        [[], ['c q d']],
        [['g q h'], ['a q b']],
      ]);
    },
  );
});

it('skips a rule that cannot run, with one warning, and runs the rest', () => {
  const warnings = [];
  const inf = reason(`[(?a :p ?b) sum(?b) -> (?a :r ?b)]\n[(?a :p ?b) -> (?a :s ?c)]\n${COPY}`, 'a p b', {
    onWarning: (warning) => warnings.push(warning),
  });
  expect(inferred(inf)).toEqual(['a q b']);
  expect(warnings.map(({ code, line }) => [code, line])).toEqual([
    ['wrong-argument-count', 1],
    ['unbound-head-variable', 2],
  ]);
});
