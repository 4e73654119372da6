import { beforeEach, describe, expect, it } from 'vitest';
import { variable } from '../../src/terms/term.js';
import { ex, lines, listed, numbered, one, record, rolledBack, t, three, thrownBy, two } from './triples.js';

/** The part of `graphContract` about writes, and about those who watch them. */
export function changeContract(makeGraph, { async }) {
  let graph;
  beforeEach(async () => {
    graph = await makeGraph();
  });
  const failureOf = (call) => expect((async () => call())()).rejects;

  /** Runs a generator that yields where an asynchronous graph needs `await`. */
  function run(work) {
    const steps = work();
    const resume = ({ done, value }) => {
      if (done) return value;
      return async ? Promise.resolve(value).then((result) => resume(steps.next(result))) : resume(steps.next(value));
    };
    return resume(steps.next());
  }
  const transact = (work) => graph.transaction(() => run(work));

  /** Does the work in a transaction that then fails. */
  function undone(work) {
    if (!async) return rolledBack(graph, () => run(work));
    const failing = async () => {
      await run(work);
      throw new Error('undo');
    };
    return failureOf(() => graph.transaction(failing)).toThrow('undo');
  }

  describe('bulk writes', () => {
    it('add and delete many, from any iterable', async () => {
      await graph.addAll(numbered(1500).values());
      await graph.addAll(numbered(1000, 1000));
      expect(await graph.count()).toBe(2000);
      await graph.deleteAll(numbered(1990).values());
      expect(await listed(graph)).toEqual(lines(numbered(10, 1990)));
    });

    it('write nothing if the source fails part way', async () => {
      function* failing(triples) {
        yield* triples;
        throw new Error('the source broke');
      }
      await graph.add(one);
      await failureOf(() => graph.addAll(failing([one, ...numbered(1200)]))).toThrow('the source broke');
      await failureOf(() => graph.deleteAll(failing([one]))).toThrow('the source broke');
      expect(await listed(graph)).toEqual(lines([one]));
    });

    it('refuse a variable, and add nothing that came with it', async () => {
      await failureOf(() => graph.addAll([one, t('a', 'p', variable('x'))])).toMatchObject({ code: 'not-a-triple' });
      expect(await graph.count()).toBe(0);
    });
  });

  describe('transactions', () => {
    it('show their writes inside, and return the result', async () => {
      const result = await transact(function* () {
        yield graph.addAll([one, two]);
        yield graph.delete(one);
        return yield graph.count(ex('a'));
      });
      expect([result, await listed(graph)]).toEqual([1, lines([two])]);
    });

    it('roll back whole, and only what they changed', async () => {
      await graph.addAll([one, two]);
      const changes = record(graph);
      await undone(function* () {
        yield graph.addAll([one, three, ...numbered(50)]);
        for (const each of [two, three, t('n', 'o', 'ne')]) yield graph.delete(each);
      });
      expect([await listed(graph), await graph.count(), changes]).toEqual([lines([one, two]), 2, []]);
      await graph.add(three);
      expect(await listed(graph, null, three.predicate)).toEqual(lines([three]));
    });

    it('nest: an inner failure spares the outer, an outer one undoes the inner', async () => {
      await transact(function* () {
        yield graph.add(one);
        yield undone(function* () {
          yield graph.delete(one);
          yield graph.add(two);
        });
      });
      await undone(function* () {
        yield graph.transaction(() => graph.add(three));
      });
      expect(await listed(graph)).toEqual(lines([one]));
    });

    if (async) return;
    it('refuse async work, and undo what it had done', () => {
      const error = thrownBy(() => graph.transaction(async () => graph.add(one)));
      expect([error.code, graph.size]).toEqual(['async-transaction', 0]);
    });
  });

  describe('listeners', () => {
    const inAndOut = [
      { added: lines([one]), deleted: [] },
      { added: [], deleted: lines([one]) },
    ];

    it('hear each write that changes something', async () => {
      const changes = record(graph);
      for (const each of [one, one]) await graph.add(each);
      for (const each of [two, one]) await graph.delete(each);
      expect(changes).toEqual(inAndOut);
    });

    it('hear the net change of a transaction, once, when it has ended', async () => {
      await graph.addAll([one, two]);
      const changes = record(graph);
      await transact(function* () {
        yield graph.delete(one);
        yield graph.add(one);
      });
      await transact(function* () {
        yield graph.addAll([three, t('x', 'p', 'y')]);
        yield graph.deleteAll([two, t('x', 'p', 'y')]);
        expect(changes).toEqual([]);
      });
      expect(changes).toEqual([{ added: lines([three]), deleted: lines([two]) }]);
    });

    it('stop when unsubscribed, one subscription at a time', async () => {
      let calls = 0;
      const listener = () => calls++;
      const [first, second] = [graph.subscribe(listener), graph.subscribe(listener)];
      first();
      first();
      await graph.add(one);
      second();
      await graph.add(two);
      expect(calls).toBe(1);
    });

    it('cannot undo a change or silence the others by throwing', async () => {
      graph.subscribe(() => {
        throw new Error('deaf');
      });
      const changes = record(graph);
      await failureOf(() => graph.add(one)).toThrow('deaf');
      await failureOf(() => graph.addAll([two, three])).toThrow('deaf');
      expect([await graph.count(), changes.length]).toEqual([3, 2]);
    });

    if (async) return;
    it('may write, and all hear the changes in order', () => {
      graph.subscribe(({ added }) => added.length > 0 && graph.delete(one));
      const changes = record(graph);
      graph.add(one);
      expect(changes).toEqual(inAndOut);
    });

    it('are behind the version and the feed, which follow every write and every undoing at once', () => {
      const feed = graph.feed();
      let { version } = graph;
      const expectTouched = () => {
        expect(graph.version).toBeGreaterThan(version);
        version = graph.version;
        // A feed may answer that anything has changed.
        expect(lines(feed.take() ?? [one])).toContain(lines([one])[0]);
      };
      graph.add(one);
      expectTouched();
      rolledBack(graph, () => {
        graph.delete(one);
        expectTouched();
      });
      expectTouched();
      expect([graph.has(one), graph.version]).toEqual([true, version]);
    });
  });

  describe('an open iterator', () => {
    it('gives every triple that stays, once, while others come and go', async () => {
      const [staying, leaving] = [numbered(700), numbered(1500, 700)];
      await graph.addAll([...leaving, ...staying]);
      const seen = [];
      for await (const found of graph.find(null, ex('p'))) {
        if (seen.push(found) === 5) {
          await graph.deleteAll(leaving);
          await graph.addAll(numbered(20, 5000));
        }
        if (seen.length % 100 !== 1) continue;
        await graph.delete(found);
        await graph.add(found);
      }
      const distinct = new Set(lines(seen));
      expect(distinct.size).toBe(seen.length);
      expect(lines(staying).filter((line) => !distinct.has(line))).toEqual([]);
    });

    it('lets each triple be deleted as it comes', async () => {
      await graph.addAll(numbered(300));
      for await (const found of graph.find()) await graph.delete(found);
      expect(await graph.count()).toBe(0);
    });

    it('survives a rollback, and does no harm when abandoned', async () => {
      await graph.addAll(numbered(30));
      const [kept, abandoned] = [graph.find(), graph.find()];
      const seen = [(await kept.next()).value];
      await abandoned.next();
      await undone(function* () {
        yield graph.deleteAll(numbered(30));
      });
      for await (const found of kept) seen.push(found);
      await graph.add(one);
      expect([lines(seen), await graph.count()]).toEqual([lines(numbered(30)), 31]);
    });
  });
}
