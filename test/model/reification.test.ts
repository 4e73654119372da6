import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/index.js';
import { Model, RDF, ReifiedStatement, Reifier, Resource } from '../../src/model/index.js';
import { ex, lines, one, rolledBack, t, thrownBy, two, typed } from '../support/triples.js';

const quad = (node, { subject, predicate, object }) => [
  t(node, RDF.type, RDF.Statement),
  t(node, RDF.subject, subject),
  t(node, RDF.predicate, predicate),
  t(node, RDF.object, object),
];
const names = (nodes) => Array.from(nodes, (node) => node.value.split('/').at(-1)).sort();

describe.each([false, true])('with hideReification %s', (hideReification) => {
  const fresh = () => new Model(undefined, { hideReification });

  it('creates a quad, on a blank node or an IRI, and does not assert the statement', () => {
    const model = fresh();
    const statement = model.getNode(one);
    const [blank, named] = [statement.createReifiedStatement(), model.createReifiedStatement(one, ex('r').value)];
    expect([blank.isAnon, named.iri, statement instanceof Resource]).toEqual([true, ex('r').value, false]);
    expect(lines(model.graph)).toEqual(lines([...quad(blank.term, one), ...quad('r', one)]));
    expect([statement.isReified(), model.isReified(two), model.contains(statement)]).toEqual([true, false, false]);
  });

  it('sees a quad that arrives piece by piece, and keeps a view working when it goes', () => {
    const model = fresh();
    const node = model.getResource(ex('r'));
    expect(quad('r', one).map((part) => model.add(part).isReified(one))).toEqual([false, false, false, true]);
    const reified = node.as(ReifiedStatement);
    node.removeAll(RDF.predicate);
    expect([reified.statement.equals(one), reified.canAs(ReifiedStatement)]).toEqual([true, false]);
    expect(thrownBy(() => node.as(ReifiedStatement))).toMatchObject({
      code: 'does-not-reify',
      message: '<http://example.org/r> reifies no statement: it has no rdf:predicate',
    });
  });

  it('calls reifications equal if both resource and statement are', () => {
    const [model, other] = [fresh(), fresh()];
    const reified = model.createReifiedStatement(one, ex('r'));
    const candidates = [
      model.createReifiedStatement(one, ex('r')),
      ex('r'),
      model.createReifiedStatement(one),
      other.createReifiedStatement(two, ex('r')),
    ];
    expect(candidates.map((each) => reified.equals(each))).toEqual([true, true, false, false]);
  });

  it('fetches a reification, and makes one only if there is none', () => {
    const statement = fresh().getNode(one);
    expect(statement.getAnyReifiedStatement().equals(statement.getAnyReifiedStatement())).toBe(true);
    expect(statement.model.graph.size).toBe(4);
  });

  it('lists and removes reifications, and leaves what else is said of them', () => {
    const model = fresh();
    const [first] = [
      [one, 'r1'],
      [one, 'r2'],
      [one, 'r3'],
      [two, 'r4'],
    ].map(([each, name]) => model.createReifiedStatement(each, ex(name)));
    model.removeReifiedStatement(first.addProperty(ex('source'), 'rumour'));
    expect(names(model.getNode(one).listReifiedStatements())).toEqual(['r2', 'r3']);
    expect(names(model.listReifiedStatements())).toEqual(['r2', 'r3', 'r4']);
    model.getNode(one).removeAllReifications();
    expect([names(model.listReifiedStatements()), model.graph.size, first.hasProperty(ex('source'))]).toEqual([
      ['r4'],
      5,
      true,
    ]);
  });

  it.each(['turtle', 'rdf-xml'])('round-trips quads through %s', async (format) => {
    const model = fresh();
    model.createReifiedStatement(one);
    expect((await fresh().parse(await model.write({ format }))).isReified(one)).toBe(true);
  });

  it('carries quads into other models, and rolls them back', () => {
    const model = fresh();
    model.createReifiedStatement(one);
    rolledBack(model, () => model.removeAllReifications(one).createReifiedStatement(two));
    for (const each of [model, fresh().add(model), fresh().union(model)]) {
      expect([each.isReified(one), each.isReified(two)]).toEqual([true, false]);
    }
  });
});

it('hides quads, whole or partial, only when asked to', () => {
  const hiding = new Model(undefined, { hideReification: true });
  const heard = [];
  hiding.subscribe(({ added }) => heard.push(lines(added)));
  hiding.createReifiedStatement(one, ex('r')).addProperty(RDF.type, ex('Claim'));
  hiding.add(ex('partial'), RDF.subject, ex('a'));
  const shown = lines([t('r', RDF.type, ex('Claim'))]);
  expect([hiding.size, lines(hiding), heard, hiding.contains(null, RDF.subject)]).toEqual([1, shown, [shown], false]);
  expect([new Model(hiding.graph).size, hiding.reifier.hiddenTriples.size]).toEqual([6, 5]);
});

describe('a reifier', () => {
  it('refuses a node that has any part of another triple, and changes nothing', () => {
    for (const present of [quad('r', one), [t('r', RDF.object, 'b')]]) {
      const reifier = new Reifier(new MemoryGraph(present));
      expect(thrownBy(() => reifier.reifyAs(two, ex('r')))).toMatchObject({ code: 'already-reified', node: ex('r') });
      expect(lines(reifier.parentGraph)).toEqual(lines(present));
      expect(reifier.getTriple(reifier.reifyAs(one, ex('r'))).equals(one)).toBe(true);
    }
  });

  it('shows its triples as a live graph that cannot be written', () => {
    const reifier = new Reifier(new MemoryGraph([one]));
    const { hiddenTriples } = reifier;
    reifier.reifyAs(one, ex('r'));
    expect(lines(hiddenTriples)).toEqual(lines(quad('r', one)));
    expect(thrownBy(() => hiddenTriples.deleteAll(hiddenTriples)).code).toBe('read-only');
  });

  it('removes a quad only for the triple that it reifies, by term', () => {
    const [plain, padded] = ['1', '01'].map((lexical) => t('a', 'p', typed(lexical, 'int')));
    const reifier = new Reifier(new MemoryGraph(quad('r', plain)));
    reifier.remove(padded, ex('r'));
    reifier.remove(padded);
    expect([reifier.hasTriple(padded), reifier.hasNode(ex('r'))]).toEqual([false, true]);
    reifier.remove(plain, ex('r'));
    expect(reifier.parentGraph.size).toBe(0);
  });

  it('has a triple for a node exactly while each fragment is single', () => {
    const pieces = [...quad('r', one), t('r', RDF.subject, 'x'), t('r', RDF.predicate, 'x'), t('r', RDF.object, 'x')];
    const property = fc.property(fc.array(fc.nat(6), { maxLength: 40, size: 'max' }), (toggles) => {
      const graph = new MemoryGraph(quad('r', one));
      const reifier = new Reifier(graph);
      for (const at of toggles) {
        graph[graph.has(pieces[at]) ? 'delete' : 'add'](pieces[at]);
        const has = pieces.map((piece) => graph.has(piece));
        const whole = has[0] && [1, 2, 3].every((part) => has[part] !== has[part + 3]);
        const expected = t(...[1, 2, 3].map((part) => pieces[has[part] ? part : part + 3].object));
        expect(reifier.getTriple(ex('r'))).toEqual(whole ? expected : undefined);
        expect([names(reifier.allNodes()), reifier.hasTriple(expected)]).toEqual([whole ? ['r'] : [], whole]);
        expect(reifier.getFragments(ex('r')).objects).toHaveLength(has[3] + has[6]);
      }
    });
    fc.assert(property, { seed: 12, numRuns: 40 });
  });
});
