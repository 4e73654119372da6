import { expect, it } from 'vitest';
import {
  Bag,
  Container,
  Literal,
  Model,
  ModelError,
  Personality,
  Property,
  RDF,
  RDFList,
  Resource,
  Seq,
  standardPersonality,
  Statement,
} from '../../src/model/index.js';
import { ex, one, thrownBy } from '../support/triples.js';

class Person extends Resource {
  static canWrap(term, model) {
    return model.contains(term, RDF.type, ex('Person'));
  }
  get name() {
    return this.getRequiredProperty(ex('name')).getString();
  }
}

const people = () => new Model(undefined, { personality: standardPersonality.with(Person) });

it("gives a user's view for as long as the graph supports it", () => {
  const ann = people().createResource(ex('ann')).addProperty(ex('name'), 'Ann');
  expect(ann.canAs(Person)).toBe(false);
  const person = ann.addProperty(RDF.type, ex('Person')).as(Person);
  expect([person instanceof Person, person.name, person.equals(ann)]).toEqual([true, 'Ann', true]);
  ann.removeAll(RDF.type);
  expect(person.canAs(Person)).toBe(false);
  expect(thrownBy(() => person.as(Person)).code).toBe('wrong-view');
});

it('gives one node several views at once, each from any other', () => {
  const node = people().createResource(ex('x'), ex('Person')).addProperty(RDF.type, RDF.Bag);
  expect(node.as(Bag).as(Person).as(Property).as(Container).add(1).as(Bag).size).toBe(1);
});

it('knows which standard views suit which node', () => {
  const model = new Model();
  const views = [Resource, Property, Literal, Statement, Container, Bag, Seq, RDFList];
  const viewsOf = (node) => views.filter((view) => node.canAs(view) && node.as(view) instanceof view);
  expect(viewsOf(model.createResource(ex('a')))).toEqual([Resource, Property]);
  expect(viewsOf(model.createLiteral('a'))).toEqual([Literal]);
  expect(viewsOf(model.getNode(one))).toEqual([Statement]);
  expect(viewsOf(model.createSeq())).toEqual([Resource, Container, Seq]);
  expect(viewsOf(model.createList([1]))).toEqual([Resource, RDFList]);
});

it('names the resource and the view when it refuses', () => {
  const model = new Model();
  model.prefixes.set('ex', 'http://example.org/');
  const error = thrownBy(() => model.getResource(ex('a')).as(Bag));
  expect(error).toBeInstanceOf(ModelError);
  expect([error.message, error.node, model.size]).toEqual(['cannot see ex:a as Bag', ex('a'), 0]);
});

it('has only the views of its personality, which extending leaves alone', () => {
  const ann = people().createResource(ex('ann'), ex('Person'));
  const plain = ann.inModel(new Model(ann.model.graph));
  expect([ann.canAs(Person), plain.canAs(Person)]).toEqual([true, false]);
  expect(thrownBy(() => plain.as(Person))).toMatchObject({
    code: 'unknown-view',
    hint: expect.stringContaining('with(Person)'),
  });
  expect(new Model(undefined, { personality: new Personality() }).createBag().canAs(Bag)).toBe(false);
});

it('lets a personality implement a view in its own way', () => {
  class Anonymous extends Person {
    get name() {
      return 'someone';
    }
  }
  const implementation = { canWrap: () => true, wrap: (term, model) => new Anonymous(term, model) };
  const model = new Model(undefined, { personality: people().personality.with(Person, implementation) });
  expect(model.createResource().as(Person).name).toBe('someone');
});

it('refuses a view without a way to test it', () => {
  expect(thrownBy(() => standardPersonality.with(class Bare {})).message).toContain('Bare');
});

it('passes its personality on to the models made from it', () => {
  const model = people();
  model.createResource(ex('ann'), ex('Person'));
  expect(model.union(new Model()).getResource(ex('ann')).canAs(Person)).toBe(true);
});
