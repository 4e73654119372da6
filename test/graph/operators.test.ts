import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  Delta,
  Difference,
  Intersection,
  MemoryGraph,
  MultiUnion,
  ReadOnlyGraph,
  Union,
} from '../../src/graph/index.js';
import { graphContract } from '../support/graph-contract.js';
import {
  ex,
  lines,
  matches,
  one,
  two,
  three,
  patternsOf,
  record,
  rolledBack,
  smallTriple,
  t,
  thrownBy,
  typed,
} from '../support/triples.js';

const graphOf = (...triples) => new MemoryGraph(triples);

graphContract('Union', () => new Union(graphOf(), graphOf()));
graphContract('MultiUnion', () => new MultiUnion(graphOf(), [graphOf(), graphOf()]));
graphContract('Intersection', () => new Intersection(graphOf(), graphOf()));
graphContract('Difference', () => new Difference(graphOf(), graphOf(one)));
graphContract('Delta', () => new Delta(graphOf(one)).delete(one));

describe('any expression over three graphs', () => {
  const OPERATORS = {
    union: [(a, b) => new Union(a, b), (a, b) => a || b],
    multiUnion: [(a, b) => new MultiUnion(a, [b]), (a, b) => a || b],
    intersection: [(a, b) => new Intersection(a, b), (a, b) => a && b],
    difference: [(a, b) => new Difference(a, b), (a, b) => a && !b],
  };
  const leaf = fc.nat(2);
  const over = (operand) => fc.tuple(fc.constantFrom(...Object.keys(OPERATORS)), operand, operand);
  const expression = over(fc.oneof(leaf, over(fc.oneof(leaf, over(leaf)))));
  const evaluate = (tree, leaves, side) =>
    typeof tree === 'number'
      ? leaves[tree]
      : OPERATORS[tree[0]][side](evaluate(tree[1], leaves, side), evaluate(tree[2], leaves, side));

  // Graph 3 is the expression itself.
  const write = fc.record({ graph: fc.nat(3), triple: smallTriple, add: fc.boolean() });
  const step = fc.record({
    writes: fc.array(write, { minLength: 1, maxLength: 4 }),
    within: fc.option(fc.nat(3)),
    fail: fc.boolean(),
  });
  const contents = fc.array(fc.array(smallTriple, { maxLength: 25, size: 'max' }), { minLength: 3, maxLength: 3 });

  it('agrees with set arithmetic under updates, as do its listeners, version and feed', () => {
    const property = fc.property(expression, contents, fc.array(step), (tree, initial, steps) => {
      const leaves = initial.map((triples) => new MemoryGraph(triples));
      const result = evaluate(tree, leaves, 0);
      const graphs = [...leaves, result];
      const holds = (triple) =>
        evaluate(
          tree,
          leaves.map((each) => each.hasExactly(triple)),
          1,
        );
      const expected = () => [...new MemoryGraph(leaves.flatMap((each) => [...each]))].filter(holds);

      const heard = new MemoryGraph(result);
      result.subscribe(({ added, deleted }) => {
        expect(added.some((each) => heard.hasExactly(each)) || !deleted.every((each) => heard.hasExactly(each))).toBe(
          false,
        );
        heard.deleteAll(deleted).addAll(added);
      });
      const [followed, feed] = [new MemoryGraph(result), result.feed()];

      for (const { writes, within, fail } of steps) {
        const [before, version] = [lines(result), result.version];
        const run = () => writes.forEach(({ graph, triple, add }) => graphs[graph][add ? 'add' : 'delete'](triple));
        if (within === null) run();
        else if (fail) rolledBack(graphs[within], run);
        else graphs[within].transaction(run);

        const now = expected();
        if (within === 3 && fail) expect(lines(now)).toEqual(before);
        if (result.version === version) expect(lines(now)).toEqual(before);
        for (const touched of feed.take()) followed[result.hasExactly(touched) ? 'add' : 'delete'](touched);
        expect([lines(heard), lines(followed), result.size]).toEqual([lines(now), lines(now), now.length]);
        for (const pattern of patternsOf(writes[0].triple)) {
          const wanted = lines(now.filter((each) => matches(each, pattern)));
          expect([lines(result.find(...pattern)), result.contains(...pattern)]).toEqual([wanted, wanted.length > 0]);
        }
      }
    });
    fc.assert(property, { seed: 2, numRuns: 250 });
  });
});

describe('writes', () => {
  it.each([
    [Union, 'add', [[], []], [[one], []]],
    [Union, 'delete', [[one], [one]], [[], []]],
    [Intersection, 'add', [[], []], [[one], [one]]],
    [Intersection, 'delete', [[one], [one]], [[], [one]]],
    [Intersection, 'delete', [[one], []], [[one], []]],
    [Difference, 'add', [[], [one]], [[one], []]],
    [Difference, 'delete', [[one], []], [[], []]],
    [Difference, 'delete', [[one], [one]], [[one], [one]]],
  ])('reach the right operands (case %#)', (Operator, write, before, after) => {
    const [left, right] = before.map((triples) => new MemoryGraph(triples));
    new Operator(left, right)[write](one);
    expect([left, right].map(lines)).toEqual(after.map(lines));
  });

  it('that one operand refuses reach no other', () => {
    const [left, frozen] = [graphOf(one, two), new ReadOnlyGraph(graphOf(one, three))];
    expect(thrownBy(() => new Union(left, frozen).delete(one)).code).toBe('read-only');
    expect(thrownBy(() => new Difference(left, frozen).add(three)).code).toBe('read-only');
    expect(thrownBy(() => new Intersection(left, frozen).add(t('x', 'p', 'y'))).code).toBe('read-only');
    expect(lines(left)).toEqual(lines([one, two]));
    expect(new Union(left, frozen).delete(two).has(two)).toBe(false);
  });

  it("stay in every operand although one operand's listener throws", () => {
    const [left, right] = [graphOf(), graphOf()];
    right.subscribe(() => {
      throw new Error('deaf');
    });
    const both = new Intersection(left, new Union(right, graphOf()));
    expect(() => both.add(one)).toThrow('deaf');
    expect([left.size, right.size]).toEqual([1, 1]);
  });
});

it('compares operands by term, and matches patterns by value', () => {
  const [left, right] = [graphOf(t('a', 'p', typed('1', 'int'))), graphOf(t('a', 'p', typed('01', 'int')))];
  const counts = [Union, Intersection, Difference].map((Operator) =>
    new Operator(left, right).count(null, null, typed('1', 'integer')),
  );
  expect(counts).toEqual([2, 0, 1]);
});

it('neither repeats nor loses a triple that moves between operands under an open iterator', () => {
  const [left, right] = [graphOf(one), graphOf(two, three)];
  const open = new Union(left, right).find();
  const seen = [open.next().value, open.next().value];
  right.add(one).delete(three);
  left.delete(one).add(three);
  expect(lines([...seen, ...open])).toEqual(lines([one, two, three]));
});

it('announces nothing for a triple that moves between operands in one transaction', () => {
  const union = new Union(graphOf(one), graphOf());
  const changes = record(union);
  union.transaction(() => union.left.delete(one) && union.right.add(one));
  expect([changes, union.size]).toEqual([[], 1]);
});

it("announces nothing of an operand's open transaction, even to a listener that joined within it", () => {
  const union = new Union(graphOf(), graphOf());
  const changes = record(union);
  rolledBack(union.left, () => union.left.add(one) && union.right.add(one).delete(one).add(two));
  expect(changes).toEqual([{ added: lines([two]), deleted: [] }]);

  const other = new Union(graphOf(), graphOf());
  let late;
  rolledBack(other, () => (late = record(other.add(one))));
  other.add(one);
  expect(late.at(-1)).toEqual({ added: lines([one]), deleted: [] });
});

describe('MultiUnion', () => {
  it('writes to its base alone, and shares its prefixes', () => {
    const [base, imported] = [graphOf(one), graphOf(one, two)];
    const union = new MultiUnion(base, [imported, imported, base]).delete(one).delete(two).add(three);
    union.prefixes.set('ex', 'urn:ex:');
    expect([base, imported, union].map(lines)).toEqual([[three], [one, two], [one, two, three]].map(lines));
    expect([base.prefixes.get('ex'), union.subGraphs.length]).toEqual(['urn:ex:', 1]);
  });

  it('tells its followers when graphs come and go', () => {
    const extra = graphOf().add(one).add(two);
    const union = new MultiUnion(graphOf(one));
    const outer = new Union(union, graphOf());
    const [changes, feed, versions] = [record(outer), outer.feed(), [outer.version]];
    versions.push(union.addGraph(extra).addGraph(extra) && outer.version);
    expect(feed.take()).toBeUndefined();
    extra.add(three);
    expect(lines(feed.take())).toEqual(lines([three]));
    versions.push(outer.version, union.removeGraph(extra) && outer.version);
    extra.delete(two);
    expect(versions.every((version, at) => at === 0 || version > versions[at - 1])).toBe(true);
    expect(changes).toEqual([
      { added: lines([two]), deleted: [] },
      { added: lines([three]), deleted: [] },
      { added: [], deleted: lines([two, three]) },
    ]);
  });

  it('gets its graphs back when a transaction fails', () => {
    const kept = graphOf(one);
    const union = new MultiUnion(graphOf(), [kept]);
    const changes = record(union);
    rolledBack(union, () => union.addGraph(graphOf(two)).removeGraph(kept));
    expect([lines(union), changes]).toEqual([lines([one]), []]);
  });

  it('refuses to lose its base or to contain itself', () => {
    const union = new MultiUnion(graphOf());
    expect(thrownBy(() => union.removeGraph(union.base)).code).toBe('base-graph');
    expect(thrownBy(() => union.addGraph(new Delta(new Union(graphOf(), union)))).code).toBe('cyclic-graph');
  });
});

describe('Delta', () => {
  it('keeps the least changes aside, and applies or discards them', () => {
    const base = graphOf(one, two);
    const delta = new Delta(base)
      .delete(one)
      .add(three)
      .add(two)
      .delete(two)
      .add(two)
      .add(t('x', 'p', 'y'))
      .delete(t('x', 'p', 'y'));
    expect([base, delta, delta.additions, delta.deletions].map(lines)).toEqual(
      [[one, two], [two, three], [three], [one]].map(lines),
    );
    const changes = record(delta);
    delta.apply();
    expect([lines(base), delta.additions.size, delta.deletions.size, changes]).toEqual([lines([two, three]), 0, 0, []]);
    expect(lines(delta.add(one).delete(two).discard())).toEqual(lines(base));
  });

  it('is its base, less the deletions, plus the additions, while both change', () => {
    const write = fc.tuple(fc.boolean(), fc.constantFrom('add', 'delete'), smallTriple);
    const property = fc.property(fc.array(write, { maxLength: 40, size: 'max' }), (writes) => {
      const delta = new Delta(graphOf());
      for (const [toBase, method, triple] of writes) {
        (toBase ? delta.base : delta)[method](triple);
        if (!toBase) expect(delta.hasExactly(triple)).toBe(method === 'add');
        expect(lines(delta)).toEqual(
          lines(new MemoryGraph(delta.base).deleteAll(delta.deletions).addAll(delta.additions)),
        );
      }
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it('keeps its changes if the base refuses them', () => {
    const delta = new Delta(new ReadOnlyGraph(graphOf(one))).add(two);
    expect(thrownBy(() => delta.apply()).code).toBe('read-only');
    expect(lines(delta)).toEqual(lines([one, two]));
  });
});

describe('ReadOnlyGraph', () => {
  it('follows its graph through the filter, and refuses writes by name', () => {
    const graph = graphOf(one);
    graph.prefixes.set('ex', 'http://example.org/');
    const view = new ReadOnlyGraph(graph, ({ predicate }) => predicate.equals(ex('p')));
    const changes = record(view);
    graph.addAll([two, three]);
    expect([lines(view), changes]).toEqual([lines([one, two]), [{ added: lines([two]), deleted: [] }]]);
    expect(() => view.delete(one)).toThrow('cannot delete (ex:a ex:p ex:b)');
    expect(
      [view, new MultiUnion(view, [graph]), new Union(view, graph), graph].map((each) => each.capabilities),
    ).toEqual([
      { addAllowed: false, deleteAllowed: false },
      { addAllowed: false, deleteAllowed: false },
      { addAllowed: false, deleteAllowed: true },
      { addAllowed: true, deleteAllowed: true },
    ]);
  });
});
