import { DataFactory, Store, Writer } from 'n3';
import { describe, expect, it } from 'vitest';
import { MemoryGraph } from '../../src/graph/index.js';
import { Model, RDF, RDFS, Statement } from '../../src/model/index.js';
import { literal, variable } from '../../src/terms/term.js';
import { EX, ex, lines, one, rolledBack, t, three, thrownBy, two, typed } from '../support/triples.js';

const modelOf = (...triples) => new Model(new MemoryGraph(triples));
const names = (nodes) => Array.from(nodes, (node) => node.localName).sort();

describe('writing', () => {
  it('takes parts, a quad, an iterable or a model', () => {
    const model = new Model()
      .add(`${EX}a`, `${EX}p`, ex('b'))
      .add(two)
      .add([three].values())
      .add(modelOf(t('x', 'p', 'y')));
    expect(lines(model)).toEqual(lines([one, two, three, t('x', 'p', 'y')]));
    expect(
      lines(
        model
          .remove(ex('a'), ex('p'), ex('b'))
          .remove(two)
          .remove(model.listStatements(ex('x'))),
      ),
    ).toEqual(lines([three]));
    expect([model.isEmpty, model.remove(model).isEmpty]).toEqual([false, true]);
  });

  it('removes by term, or with removeAll by pattern and value', () => {
    const model = modelOf(one, three, t('a', 'p', typed('01', 'int')));
    expect(model.remove(ex('a'), ex('p'), 1).size).toBe(3);
    expect(lines(model.removeAll(null, null, 1).removeAll(ex('b')))).toEqual(lines([one]));
  });

  it.each([
    ['a literal subject', (model) => model.add([two, t(literal('x'), 'p', 'o')]), 'not-a-statement'],
    ['a variable', (model) => model.add(ex('a'), ex('p'), variable('x')), 'not-a-statement'],
    ['a missing object', (model) => model.add(ex('a'), ex('p')), 'not-a-term'],
    ['a plain object', (model) => model.getResource(ex('a')).setProperty(ex('p'), {}), 'not-a-term'],
    ['a misspelt vocabulary term', (model) => model.getResource(ex('a')).setProperty(RDFS.lable, 'x'), 'not-a-term'],
    ['a string for statements', (model) => model.add('text'), 'not-a-term'],
    ['a literal for a resource', (model) => model.createResource(literal('x'), ex('C')), 'wrong-view'],
    ['a bad new object', (model) => model.getNode(one).changeObject(null), 'not-a-term'],
  ])('refuses %s, and changes nothing', (_, write, code) => {
    const model = modelOf(one);
    expect([thrownBy(() => write(model)).code, lines(model)]).toEqual([code, lines([one])]);
  });

  it('rolls back, and tells listeners of what commits', () => {
    const model = modelOf(one);
    const heard = [];
    const stop = model.subscribe(({ added, deleted }) =>
      heard.push([added, deleted].map((each) => each.map((s) => s.getResource().localName))),
    );
    rolledBack(model, () => model.removeAll().createList([1, 2]));
    expect(model.getNode(one).changeObject(ex('c')).equals(two)).toBe(true);
    stop();
    model.add(three);
    expect(heard).toEqual([[['c'], ['b']]]);
  });
});

describe('reading', () => {
  const model = modelOf(one, two, three);

  it('tests for statements and resources', () => {
    expect([
      model.contains(one),
      model.contains(ex('a')),
      model.contains(ex('c')),
      model.contains(null, ex('q'), ex('c')),
    ]).toEqual([true, true, false, true]);
    const [some, none] = [[one, t('x', 'p', 'y')], [t('x', 'p', 'y')]];
    expect([
      model.containsAll(model),
      model.containsAll(some),
      model.containsAny(some),
      model.containsAny(none),
    ]).toEqual([true, false, true, false]);
    expect(['a', 'q', 'c', 'x'].map((name) => model.containsResource(ex(name)))).toEqual([true, true, true, false]);
  });

  it('lists each subject and object once', () => {
    expect(
      [model.listSubjects(), model.listSubjects(ex('q')), model.listObjects(), model.listObjects(ex('b'))].map(names),
    ).toEqual([['a', 'b'], ['b'], ['b', 'c'], ['c']]);
  });

  it('takes false, 0 and the empty string as values, not as wildcards', () => {
    const resource = new Model().createResource().addProperty(ex('p'), 'x');
    expect([false, 0, '', undefined].map((value) => resource.hasProperty(ex('p'), value))).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });

  it('follows paths, and names what is missing', () => {
    const a = modelOf(one, three).getResource(ex('a'));
    a.model.prefixes.set('ex', EX);
    expect(a.getProperty(ex('p')).getProperty(ex('q')).object.toString()).toBe('ex:c');
    expect([a.getProperty(ex('q')), a.hasType(ex('C'))]).toEqual([undefined, false]);
    expect(thrownBy(() => a.getRequiredProperty(ex('q')))).toMatchObject({
      code: 'missing-property',
      message: 'ex:a has no ex:q',
    });
    expect(() => a.getProperty(ex('p')).getString()).toThrow('the object of (ex:a ex:p ex:b) is not a literal');
  });

  it('selects by language', () => {
    const cat = new Model().createResource();
    for (const label of [literal('cat', 'en-GB'), literal('chat', 'fr'), 'felis', ex('a')])
      cat.addProperty(RDFS.label, label);
    expect(['EN-gb', 'fr', '', 'de'].map((language) => cat.getProperty(RDFS.label, language)?.getString())).toEqual([
      'cat',
      'chat',
      'felis',
      undefined,
    ]);
  });

  it('sees a triple term as a statement', () => {
    const [statement] = new Model().add(ex('r'), RDF.reifies, model.getNode(one));
    expect(statement.object.as(Statement).subject.localName).toBe('a');
  });

  it('gives RDF/JS terms and quads, which another library takes', () => {
    const statements = [...modelOf(t('_:x', 'p', literal('x', 'en')), t('a', 'p', typed('1', 'int')))];
    expect(new Writer().quadsToString(statements)).toBe(
      `_:x <${EX}p> "x"@en .\n<${EX}a> <${EX}p> "1"^^<http://www.w3.org/2001/XMLSchema#int> .\n`,
    );
    expect(new Store(statements).countQuads(DataFactory.blankNode('x'), null, statements[0].object)).toBe(1);
    expect(lines(new MemoryGraph(statements))).toEqual(lines(statements));
  });
});

it('makes new models by set operations, with the prefixes', () => {
  const [left, right] = [modelOf(one, two), modelOf(two, three)];
  left.prefixes.set('ex', EX);
  right.prefixes.setAll({ ex: 'urn:other:', rdf: RDF.NS });
  const results = [left.union(right), left.intersection(right), left.difference(right)];
  left.removeAll();
  expect(results.map(lines)).toEqual([[one, two, three], [two], [one]].map(lines));
  expect(Object.fromEntries(results[0].prefixes)).toEqual({ ex: EX, rdf: RDF.NS });
});

it('reads a document whole or not at all, and keeps the prefixes that it had', async () => {
  const model = new Model();
  model.prefixes.set('ex', 'urn:mine:');
  await expect(model.parse('@prefix a: <urn:a:> . a:s a:p a:o . a:s a:p', { format: 'turtle' })).rejects.toMatchObject({
    line: 1,
  });
  expect([model.size, model.prefixes.get('a')]).toEqual([0, undefined]);
  await model.parse(`@prefix ex: <${EX}> . ex:a ex:p ex:b .`);
  expect([lines(model), model.prefixes.get('ex')]).toEqual([lines([one]), 'urn:mine:']);
});
