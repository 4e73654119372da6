import { expect, it } from 'vitest';
import { createReasoner } from '../../src/reasoner/registry.js';
import { ex, lines, listed, t } from '../support/triples.js';
import { describeBoth, failureOf, opened } from './databases.js';
import { dataOf, inMemory, rulesOf } from './oracle.js';

describeBoth('a run', (kind) => {
  async function stored(turtle) {
    const location = await kind.fresh();
    const database = await opened(location);
    const [graph, data] = [database.graph(), await dataOf(turtle)];
    await graph.addAll(data);
    return { location, database, graph, data };
  }
  const inverse = rulesOf('[(?a :p ?b) -> (?b :q ?a)]');

  it('keeps what it infers apart, and says when that is out of date', async () => {
    const { database, graph, data } = await stored(':a :p :b, :c. :c :q :a.');
    await database.graph('other').add(t('x', 'p', 'y'));
    expect(await graph.inferenceState()).toBe('none');
    expect(await graph.infer(inverse)).toEqual({ inferred: 1, rounds: 1 });
    const layers = async () => [
      await listed(graph),
      await listed(graph.onlyInferences()),
      await graph.withInferences().count(),
      await graph.inferenceState(),
    ];
    expect(await layers()).toEqual([lines(data), lines([t('b', 'q', 'a')]), 4, 'current']);
    await graph.add(t('b', 'q', 'a'));
    expect(await layers()).toEqual([lines([...data, t('b', 'q', 'a')]), [], 4, 'stale']);
    await graph.deleteAll([t('b', 'q', 'a'), t('c', 'q', 'a'), t('a', 'p', 'b')]);
    await graph.infer(inverse);
    expect(await layers()).toEqual([lines([t('a', 'p', 'c')]), lines([t('c', 'q', 'a')]), 2, 'current']);
    await graph.clearInferences();
    expect(await layers()).toEqual([lines([t('a', 'p', 'c')]), [], 1, 'none']);
  });

  it('closes non-linear and mutual recursion', async () => {
    const { graph, data } = await stored(Array.from({ length: 30 }, (_, at) => `:n${at} :p :n${at + 1}.`).join(' '));
    const rules = rulesOf('[(?a :p ?b) (?b :p ?c) -> (?a :q ?c)] [(?a :q ?b) (?b :p ?c) -> (?a :p ?c)]');
    await graph.infer(rules);
    expect(await listed(graph.withInferences())).toEqual(inMemory(rules, data));
  });

  it('shows no hidden triple, and lets no variable match a private predicate', async () => {
    const { graph } = await stored(':a :p "text", <urn:ponens:private:node>.');
    await graph.infer(
      rulesOf(`[(?a :p ?b) -> (?b :q ?a) (?a ?b ?a) (?a <urn:ponens:private:p> :c)]
      [('text' :q ?a) -> (?a :saw :literal)] [(?a ?p :c) -> (?a :saw :private)]`),
    );
    expect(await listed(graph.withInferences())).toEqual(['(:a :p "text")', '(:a :saw :literal)']);
  });

  it('orders negation under RDFS by the rules that are not generic', async () => {
    const { graph, data } = await stored(':Pupil rdfs:subClassOf :Child. :a a :Person, :Pupil. :b a :Person.');
    const rules = createReasoner('rdfs').rules.concat(
      rulesOf(`
      [(?x rdf:type :Person) noValue(?x rdf:type :Adult) -> (?x :needs :escort)]
      [(?x rdf:type :Person) noValue(?x rdf:type :Child) -> (?x rdf:type :Adult)]`),
    );
    await graph.infer(rules);
    expect(await listed(graph.withInferences())).toEqual(inMemory(rules, data));
    expect(await listed(graph.withInferences(), null, ex('needs'))).toEqual(['(:a :needs :escort)']);

    await graph.add((await dataOf(':Adult rdfs:subClassOf :Child.'))[0]);
    expect((await failureOf(() => graph.infer(rules))).message).toMatch(
      /rule on line 3 cannot run in SQL: on this data/,
    );
    expect(await graph.inferenceState()).toBe('stale');
  });

  it('refuses by name all that SQL cannot express, and writes nothing', async () => {
    const { location, graph } = await stored(':a :p :b.');
    await graph.infer(inverse);
    const terms = await kind.sql(location, 'SELECT * FROM ponens_terms');
    const error = await failureOf(() =>
      graph.infer(
        rulesOf(
          `[fine: (?a :p ?b) -> (?a :new ?b)]
      [temp: (?a :p ?b) makeTemp(?t) -> (?a :r ?t)]
      [removing: (?a :p ?b) -> remove(0)]
      [structured: (?a :p ?b) -> (?a :r pair(?a, ?b))]
      [counting: (?a :p ?b) countLiteralValues(?a, :p, ?n) -> (?a :r ?n)]`,
          { file: 'my.rules' },
        ),
      ),
    );
    expect(
      error.diagnostics.map(({ code, file, line, message }) => [code, file, line, /"(\w+)".*SQL: .+/.exec(message)[1]]),
    ).toEqual(['temp', 'removing', 'structured', 'counting'].map((name, at) => ['not-sql', 'my.rules', at + 2, name]));
    const cycle = await failureOf(() => graph.infer(rulesOf('[guard: (?a :p ?b) noValue(?a :r) -> (?a :r ?b)]')));
    expect(cycle.message).toMatch(/rule "guard" cannot run in SQL: its noValue/);
    expect((await failureOf(() => graph.infer(createReasoner('owl-mini').rules))).code).toBe('not-sql');
    expect([await kind.sql(location, 'SELECT * FROM ponens_terms'), await graph.onlyInferences().count()]).toEqual([
      terms,
      1,
    ]);
  });

  it('skips with a warning what the engine in memory skips', async () => {
    const { graph } = await stored(':a :p :b.');
    const warnings = [];
    const rules = rulesOf('[-> tableAll()] [(?a :p ?b) -> (?a :q ?c)] [(?a :p ?b) -> (?a :r ?b) table(:r)]');
    expect((await graph.infer(rules, { onWarning: ({ code }) => warnings.push(code) })).inferred).toBe(1);
    expect(warnings).toEqual(['unbound-head-variable']);
  });

  it.each([
    [{ maxRounds: 5 }, 'round-limit'],
    [{ maxTriples: 5 }, 'triple-limit'],
    [{ timeout: 20 }, 'time-limit'],
  ])('stops at %j, names the rule, and is undone', async (limits, code) => {
    const { graph } = await stored(':a :p :b; :n 0.');
    await graph.infer(inverse);
    const error = await failureOf(() =>
      graph.infer(rulesOf('[count: (?a :n ?n) addOne(?n, ?m) -> (?a :n ?m)]'), limits),
    );
    expect(error).toMatchObject({ code, message: expect.stringContaining('rule "count"') });
    expect(await listed(graph.onlyInferences())).toEqual(['(:b :q :a)']);
    expect((await graph.infer(inverse)).inferred).toBe(1);
  });
});
