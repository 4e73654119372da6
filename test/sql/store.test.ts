import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { solve } from '../../src/graph/join.js';
import { MemoryGraph } from '../../src/graph/memory-graph.js';
import { formatTerm } from '../../src/terms/format.js';
import { literal, namedNode, triple, variable } from '../../src/terms/term.js';
import { folderWith } from '../support/cli.js';
import { collect, EX, ex, lines, listed, numbered, one, smallTriple, t, two, typed } from '../support/triples.js';
import { describeBoth, failureOf, opened } from './databases.js';

describeBoth('a store', (kind) => {
  const prefixesOf = async (graph) =>
    Object.fromEntries(kind.name === 'SQLite' ? graph.prefixes : await graph.prefixes());

  it('keeps named graphs and their prefixes apart, across restarts', async () => {
    const location = await kind.fresh();
    const first = await opened(location);
    await first.graph().load([one], { prefixes: [['ex', EX]] });
    await first.graph('b\0').load([one, two], { prefixes: [['', 'urn:b:']] });
    await first.graph().load([], { prefixes: [['ex', 'urn:later:']] });
    await first.close();
    const database = await opened(location, { create: false });
    expect([await database.graphNames(), await prefixesOf(database.graph())]).toEqual([['', 'b\0'], { ex: EX }]);
    expect([
      await database.graph().count(),
      await database.graph('b\0').count(),
      await database.graph('c').count(),
    ]).toEqual([1, 2, 0]);
    expect([await database.dropGraph('b\0'), await database.dropGraph('c')]).toEqual([true, false]);
    expect([
      await database.graph('b\0').count(),
      await prefixesOf(database.graph('b\0')),
      await listed(database.graph()),
    ]).toEqual([0, {}, lines([one])]);
  });

  it('describes itself in RDF, and keeps a property table disjoint from the others', async () => {
    const location = await kind.fresh();
    const database = await opened(location, { propertyTables: [`${EX}p`] });
    await database.graph('g').addAll([one, t('a', 'q', 'b')]);
    const described = Array.from(await database.describe(), (each) =>
      [each.subject, each.predicate, each.object].map(({ value }) => value.replace('urn:ponens:db:', '')).join(' '),
    );
    expect(described).toEqual(
      expect.arrayContaining(['store formatVersion 1', `ponens_property_1 predicate ${EX}p`, 'store graph g']),
    );
    for (const table of ['ponens_triples', 'ponens_property_1'])
      expect(await kind.sql(location, `SELECT * FROM ${table}`)).toHaveLength(1);
    expect((await failureOf(() => opened(location, { propertyTables: [`${EX}q`] }))).code).toBe('layout-mismatch');
  });

  it('refuses a newer format, and writes only if it may', async () => {
    const location = await kind.fresh();
    expect((await failureOf(() => opened(location, { create: false }))).code).toBe('no-store');
    await (await opened(location)).graph().add(one);
    const graph = (await opened(location, { readOnly: true })).graph();
    expect([
      (await failureOf(() => graph.add(two))).code,
      (await failureOf(() => graph.load([two]))).code,
      await graph.count(),
    ]).toEqual(['read-only', 'read-only', 1]);
    await kind.sql(
      location,
      `UPDATE ponens_layout SET object = replace(object, ' 1', ' 2') WHERE predicate LIKE '%formatVersion'`,
    );
    expect(await failureOf(() => opened(location))).toMatchObject({
      code: 'newer-format',
      message: expect.stringContaining('format 2'),
    });
  });

  it('solves conjunctions as a graph in memory does', async () => {
    const database = await opened(await kind.fresh(), { propertyTables: [ex('q')] });
    const loosened = fc
      .tuple(
        smallTriple,
        ...[2, 1, 2].map((often) => fc.constantFrom(undefined, ...['x', 'y', 'z'].slice(-often - 1).map(variable))),
      )
      .map(([each, s, p, o]) => triple(s ?? each.subject, p ?? each.predicate, o ?? each.object));
    const text = (solutions) =>
      solutions.map((each) => [...each].map(([name, term]) => `${name}=${formatTerm(term)}`).join()).sort();
    let count = 0;
    const queries = fc.array(fc.array(loosened, { maxLength: 3 }), { minLength: 8, maxLength: 8 });
    const property = fc.asyncProperty(
      fc.array(smallTriple, { minLength: 10, maxLength: 19 }),
      queries,
      async (data, conjunctions) => {
        const graph = database.graph(`${count++}`);
        await graph.addAll(data);
        for (const patterns of conjunctions)
          expect(text(await collect(graph.solve(patterns)))).toEqual(text([...solve(new MemoryGraph(data), patterns)]));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 12 });
    const large = database.graph('large');
    await large.addAll(numbered(70));
    const pairs = await collect(large.solve(['x', 'y'].map((name) => triple(variable(name), variable('p'), ex('o')))));
    expect([pairs.length, new Set(text(pairs)).size]).toEqual([4900, 4900]);
  });

  it('merges loads with what it has, by term and by value', async () => {
    const graph = (await opened(await kind.fresh())).graph();
    const spellings = ['1', '01', '+1'].map((lexical) => t('a', 'n', typed(lexical, 'int')));
    const tagged = ['en-GB', 'EN-gb'].map((tag) => t('a', 'l', literal('x\t\\\n\0\ud800', tag)));
    expect(await graph.load([...numbered(10_000), one, one, spellings[1], spellings[0]])).toBe(10_003);
    expect(await graph.load(new MemoryGraph([one, two, ...spellings]))).toBe(2);
    expect([await graph.load(tagged), await graph.load(tagged)]).toEqual([1, 0]);
    expect(await listed(graph, null, null, typed('1.0', 'decimal'))).toEqual(lines(spellings));
    expect(await graph.hasExactly(tagged[0])).toBe(true);
    await graph.deleteAll([...numbered(30, 9990), spellings[1], t('a', 'n', typed('001', 'int'))]);
    expect([await graph.count(), await listed(graph, null, ex('n'))]).toEqual([
      9995,
      lines([spellings[0], spellings[2]]),
    ]);
  });

  it('loads a long file all or nothing, with its blank nodes whole and its lines counted', async () => {
    const graph = (await opened(await kind.fresh())).graph();
    const file = join(folderWith(), 'long.nt');
    const text = `_:b <urn:p> "first" .\n${`#${' '.repeat(1000)}\n`.repeat(9000)}_:b <urn:p> "last" .\n`;
    writeFileSync(file, `${text}<urn:s> <urn:p> .\n`);
    expect([await failureOf(() => graph.loadFiles(file)), await graph.count()]).toMatchObject([
      { file, line: 9003 },
      0,
    ]);
    writeFileSync(file, text);
    expect(await graph.loadFiles([file, file])).toBe(4);
    expect(
      new Set((await collect(graph.find(null, namedNode('urn:p')))).map(({ subject }) => subject.value)).size,
    ).toBe(2);
  });

  it('tells a writer that it is locked, and lets readers read', async () => {
    const location = await kind.fresh();
    const [holder, waiter] = [(await opened(location)).graph(), (await opened(location, { lockTimeout: 30 })).graph()];
    let attempts;
    await holder.transaction(() => {
      const added = holder.add(one);
      attempts = Promise.all([failureOf(() => waiter.add(two)), waiter.count(), added]);
      return kind.name === 'SQLite' ? undefined : attempts;
    });
    expect((await attempts).slice(0, 2)).toMatchObject([{ code: 'database-locked' }, 0]);
    expect(await listed(waiter)).toEqual(lines([one]));
  });
});
