/** The examples of Jena's papers on the Model API and on its architecture, in this API. */
import { describe, expect, it } from 'vitest';
import { solve } from '../../src/graph/join.js';
import { Graph, MemoryGraph } from '../../src/graph/index.js';
import { Bag, Model, RDF, RDFS, ReifiedStatement, vocabulary, XSD } from '../../src/model/index.js';
import { literal, namedNode, triple, variable } from '../../src/terms/term.js';
import { ex, lines, t, thrownBy } from '../support/triples.js';

const FOO = vocabulary('http://foo/', ['date', 'occursIn']);
const DC = vocabulary('http://purl.org/dc/elements/1.1/', ['creator', 'title']);
const values = (nodes) => Array.from(nodes, (node) => node.value);

describe('the Model API', () => {
  it('builds the same graph statement by statement and by chaining', () => {
    const [first, second] = [new Model(), new Model()];
    const res = first.createResource();
    first.add(res, RDF.type, RDFS.Class).add(res, RDFS.label, 'example').add(res, RDFS.comment, '…');
    second
      .createResource()
      .addProperty(RDF.type, RDFS.Class)
      .addProperty(RDFS.label, 'example')
      .addProperty(RDFS.comment, '…');
    expect([first.size, first.isIsomorphicWith(second)]).toEqual([3, true]);
  });

  it('converts values on the way in and out', () => {
    const myDate = new Date('2001-05-01T09:30:00.250Z');
    const r = new Model().createResource().addProperty(RDF.value, 5.5).addProperty(FOO.date, myDate);
    expect([r.getProperty(RDF.value).getNumber(), r.getProperty(FOO.date).getDate()]).toEqual([5.5, myDate]);
  });

  it('renumbers when a bag loses a member and a sequence gains one', () => {
    const model = new Model();
    const [bag, seq] = [model.createBag(['value', 'other']), model.createSeq(['a', 'b'])];
    bag.remove('value');
    seq.insert(2, 'value');
    const member = (container, n) => container.getProperty(`${RDF.NS}_${n}`)?.getString();
    expect([member(bag, 1), member(bag, 2)]).toEqual(['other', undefined]);
    expect([1, 2, 3].map((n) => member(seq, n))).toEqual(['a', 'value', 'b']);
  });

  it('answers a selector with statements or with a subgraph', () => {
    const model = new Model()
      .add(ex('a'), RDFS.label, 'short')
      .add(ex('b'), RDFS.label, 'much longer')
      .add(ex('a'), RDF.value, 1);
    const selector = { predicate: RDFS.label, test: (statement) => statement.getString().length < 6 };
    expect(lines(model.listStatements(selector))).toEqual(lines([t('a', RDFS.label, literal('short'))]));
    expect(lines(model.query(selector))).toEqual(lines(model.listStatements(selector)));
  });

  it('keeps an anonymous resource anonymous, and itself, through RDF/XML', async () => {
    const model = new Model();
    model.createResource(null, ex('Spec')).addProperty(DC.title, 'M&S Spec').addProperty(DC.creator, 'Ora Lassila');
    const again = await new Model().parse(await model.write({ format: 'rdf-xml' }));
    const [spec] = again.listSubjects(DC.creator, 'Ora Lassila');
    expect([spec.isAnon, spec.iri, spec.getProperty(DC.title).getString()]).toEqual([true, undefined, 'M&S Spec']);
    expect(spec.equals(again.createResource())).toBe(false);
  });

  it("knows a property's namespace, or works it out", () => {
    const model = new Model();
    const [split, given] = [model.createProperty('http://foo/bar'), model.createProperty('http://foo/b', 'ar')];
    expect([split.namespace, split.localName, given.namespace, given.localName]).toEqual([
      'http://foo/',
      'bar',
      'http://foo/b',
      'ar',
    ]);
    expect(split.equals(given)).toBe(true);
  });

  it('is a set, in which a language, and being a literal, make a difference', () => {
    const model = new Model();
    const objects = ['http://foo', 'http://foo', namedNode('http://foo'), model.createLiteral('http://foo', 'en')];
    for (const object of objects) model.add(ex('s'), ex('p'), object);
    expect(model.size).toBe(3);
  });

  it('says where a statement occurs without stating it', () => {
    const model = new Model();
    const statement = model.createStatement(ex('res'), RDF.value, '…');
    statement.createReifiedStatement().addProperty(FOO.occursIn, 'http://foo');
    const [occurrence] = model.listSubjects(FOO.occursIn, 'http://foo');
    expect([occurrence.as(ReifiedStatement).statement.equals(statement), model.contains(statement)]).toEqual([
      true,
      false,
    ]);
  });

  it('reifies a graph as a bag of reified statements', () => {
    const [source, model] = [new Model().add(ex('a'), ex('p'), 1).add(ex('b'), ex('p'), 2), new Model()];
    const bag = model.createBag([...source].map((statement) => model.createReifiedStatement(statement)));
    expect(lines([...bag].map((member) => member.as(ReifiedStatement).statement))).toEqual(lines(source));
  });
});

describe('the architecture', () => {
  it('lets any source of triples back a model', () => {
    class Files extends Graph {
      #triples = new MemoryGraph(['a.txt', 'b.txt'].map((name) => t('folder', 'file', literal(name))));
      get capabilities() {
        return { addAllowed: false, deleteAllowed: false };
      }
      find(...pattern) {
        return this.#triples.find(...pattern);
      }
    }
    const folder = new Model(new Files()).getResource(ex('folder'));
    expect(values(folder.listPropertyValues(ex('file')))).toEqual(['a.txt', 'b.txt']);
    expect(thrownBy(() => folder.addProperty(ex('file'), 'c.txt')).code).toBe('read-only');
  });

  it("enforces RDF's positions in the model and not in the graph", () => {
    const model = new Model();
    for (const generalised of [t(literal('x'), 'p', 'o'), t('s', '_:p', 'o')]) {
      expect(thrownBy(() => model.add(generalised)).code).toBe('not-a-statement');
      model.graph.add(generalised);
    }
    expect(lines(model)).toEqual(['("x" :p :o)', '(:s _:p :o)']);
  });

  it('answers (?x P ?y) (?y Q ?z) from the graph under a model', () => {
    const model = new Model().add(ex('a'), ex('P'), ex('b')).add(ex('b'), ex('Q'), 'z').add(ex('c'), ex('Q'), 'no');
    const [x, y, z] = ['x', 'y', 'z'].map(variable);
    const rows = [...solve(model.graph, [triple(x, ex('P'), y), triple(y, ex('Q'), z)])];
    expect(rows.map((row) => row.get('z').value)).toEqual(['z']);
  });

  it('searches by value, and compares by term', () => {
    const model = new Model();
    const [int, short] = [model.createTypedLiteral(1, XSD.int), model.createTypedLiteral(1, XSD.short)];
    model.add(ex('a'), ex('p'), int);
    expect([int.equals(short), int.sameValueAs(short), model.contains(null, null, short)]).toEqual([false, true, true]);
  });

  it('keeps all state in the graph, so that views made apart agree', () => {
    const graph = new MemoryGraph([t('bag', RDF.type, RDF.Bag)]);
    const [writer, reader] = [new Model(graph), new Model(graph)].map((model) => model.getResource(ex('bag')).as(Bag));
    writer.add('x');
    graph.add(t('bag', namedNode(`${RDF.NS}_2`), literal('y')));
    writer.add('z');
    expect(values(reader)).toEqual(['x', 'y', 'z']);
  });

  it('keeps prefixes from input to output', async () => {
    const model = await new Model().parse('@prefix eg: <http://example.org/> . eg:a eg:p eg:b .');
    expect(await model.write({ format: 'rdf-xml' })).toContain('<eg:p ');
  });
});
