import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { isomorphic, MemoryGraph } from '../../src/graph/index.js';
import { literal } from '../../src/terms/term.js';
import { folderWith } from '../support/cli.js';
import { t, thrownBy, typed } from '../support/triples.js';
import { ADULTS, bytes, COMPANY, graphOf, ids, moduleOf } from './support.js';

const { createDatabase, Adult, Agent, Company, Human, OwlThing, Person, Place, Student, Trainee, Worker } =
  await moduleOf(COMPANY, { rules: ADULTS });

describe('an object database', () => {
  it('creates, finds and lists objects, one for each resource', () => {
    const db = createDatabase();
    const tom = db.create(Trainee, 'ex:tom', { name: 'Tom', nickname: ['T', 'Tommy'] });
    const firm = db.create(Company, 'http://example.org/firm');
    expect(db.get(Student, tom.iri)).toBe(tom);
    expect([db.get(Company, 'ex:tom'), db.get(OwlThing, 'ex:nobody')]).toEqual([undefined, undefined]);
    expect([Agent, Human, Worker, OwlThing].map((type) => ids(db.list(type)).join())).toEqual([
      'firm,tom',
      'tom',
      'tom',
      'firm,tom',
    ]);
    expect([`${tom}`, tom.name, tom.nickname.size, firm.name]).toEqual(['ex:tom', 'Tom', 2, undefined]);
    expect(db.create(Person).iri).toBeUndefined();
  });

  it('refuses bad names, classes and properties, and changes nothing', async () => {
    const db = createDatabase();
    const foreign = (await moduleOf(COMPANY)).Person;
    const codes = [
      () => db.create(Person, 'bob'),
      () => db.create(Person, 'ex:bob smith'),
      () => db.create(foreign),
      () => db.list(undefined),
      () => db.create(Person, 'ex:bob', { name: 'Bob', shoe: 9 }),
    ].map((work) => thrownBy(work).code);
    expect(codes).toEqual(['bad-iri', 'bad-iri', 'unknown-class', 'unknown-class', 'unknown-property']);
    expect(db.graph.size).toBe(0);
  });

  it('shows inverse, symmetric and transitive values, and withdraws only what was asserted', () => {
    const db = createDatabase();
    const [ann, bob] = ['ex:ann', 'ex:bob'].map((name) => db.create(Worker, name));
    const [firm, branch] = ['ex:firm', 'ex:branch'].map((name) => db.create(Company, name));
    ann.knows.add(bob);
    ann.employer = firm;
    ann.owns.add(firm);
    firm.owns.add(branch);
    expect([bob.knows, firm.employs, ann.owns].map(ids)).toEqual([['ann'], ['ann'], ['branch', 'firm']]);
    expect([bob.knows.delete(ann), bob.knows.has(ann)]).toEqual([false, true]);
    expect([ann.knows.delete(bob), bob.knows.has(ann)]).toEqual([true, false]);
    ann.employer = branch;
    expect([firm.employs.size, branch.employs.first]).toEqual([0, ann]);
    db.delete(branch);
    expect([ann.employer, ids(ann.owns), ids(db.list(Company))]).toEqual([undefined, ['firm'], ['firm']]);
  });

  it('lets a resource gain and lose unrelated types', () => {
    const db = createDatabase();
    const bob = db.create(Person, 'ex:bob', { age: 17 });
    expect(thrownBy(() => bob.as(Adult)).message).toBe('ex:bob is not of the class Adult');
    bob.age++;
    expect(bob.as(Adult)).toBe(bob);
    db.addType(bob, Place);
    expect([Adult, Place, Company].map((type) => bob instanceof type)).toEqual([true, true, false]);
    bob.age = undefined;
    db.removeType(bob, Place);
    expect([Adult, Place, Person].map((type) => bob instanceof type)).toEqual([false, false, true]);
    expect([null, {}, 1].some((value) => value instanceof Person)).toBe(false);
  });

  it("makes objects of the application's most specific subclass", () => {
    class MyPerson extends Person {
      #greetings = 0;
      greet = () => `${this.name} ${++this.#greetings}`;
    }
    class MyWorker extends Worker {}
    class MyPlace extends Place {}
    const db = createDatabase({ classes: [MyPerson, MyPlace, MyWorker] });
    const bob = db.create(Person, 'ex:bob', { name: 'Bob' });
    const tom = db.create(Trainee, 'ex:tom', { knows: bob });
    expect([bob.greet(), tom.knows.first.greet()]).toEqual(['Bob 1', 'Bob 2']);
    expect([tom, tom.as(MyPerson), db.addType(tom, Place)].map(({ constructor }) => constructor)).toEqual([
      MyWorker,
      MyPerson,
      MyPlace,
    ]);
    expect([tom instanceof MyWorker, tom instanceof MyPerson, tom instanceof Person]).toEqual([true, false, true]);
    expect(tom.as(MyPerson).equals(tom)).toBe(true);
  });

  it('writes through to a graph that it is given, and sees writes to it', async () => {
    const data = await graphOf('ex:bob a ex:Person .');
    const bob = createDatabase({ data }).get(Person, 'ex:bob');
    bob.name = 'Bob';
    data.add(t('bob', 'age', typed('40', 'int')));
    expect([data.size, bob.age, bob instanceof Adult]).toEqual([3, 40, true]);
  });

  it.each(['out.ttl', 'out.rdf', 'out.nt.gz'])('saves to %s and loads it back', async (name) => {
    const [db, copy, folder] = [createDatabase(), createDatabase(), folderWith()];
    db.create(Trainee, 'ex:tom', { age: 30, knows: db.create(Person) });
    await db.save(join(folder, name));
    await copy.load(join(folder, name));
    expect(isomorphic(copy.graph.rawGraph, db.graph.rawGraph)).toBe(true);
    await expect(db.save(folder)).rejects.toMatchObject({ code: 'write-failed' });
    expect(readdirSync(folder)).toEqual([name]);
    expect(
      [await db.serialize(), await db.serialize({ inferred: true })].map((text) => text.includes('ex:Adult')),
    ).toEqual([false, true]);
  });

  it('classifies by definitions, and concludes the values that a class demands', async () => {
    const model = await moduleOf(`ex:Colour owl:oneOf (ex:red ex:blue) . ex:colour rdfs:range ex:Colour .
      ex:Cherry rdfs:subClassOf ex:Fruit, [ owl:onProperty ex:colour ; owl:hasValue ex:red ] .
      ex:RedFruit owl:equivalentClass [ owl:intersectionOf (ex:Fruit [ owl:onProperty ex:colour ; owl:hasValue ex:red ]) ] .
      ex:Mix owl:intersectionOf ([ owl:onProperty ex:holds ; owl:someValuesFrom ex:RedFruit ]
        [ owl:onProperty ex:holds ; owl:someValuesFrom [ owl:unionOf (ex:Nut ex:Seed) ] ]) .
      ex:shows owl:propertyChainAxiom (ex:holds ex:colour) .`);
    const db = model.createDatabase();
    const bowl = db.create(model.OwlThing, 'ex:bowl', { holds: db.create(model.Cherry) });
    expect([bowl instanceof model.Mix, ids(bowl.shows), ids(db.list(model.Colour))]).toEqual([
      false,
      ['red'],
      ['blue', 'red'],
    ]);
    bowl.holds.add(db.create(model.Seed));
    expect(bowl instanceof model.Mix).toBe(true);
  });
});

describe('native values', async () => {
  const types = 'string integer byte long decimal double boolean date dateTime duration'.split(' ');
  const model = await moduleOf(`${types.map((type) => `ex:${type} rdfs:range xsd:${type} .`).join('')}
    ex:tagged rdfs:range rdf:langString . ex:any a owl:DatatypeProperty .
    s:URL rdfs:subClassOf s:Text . ex:url s:rangeIncludes s:URL . ex:when s:rangeIncludes s:Date, s:DateTime .`);
  const fresh = (data = new MemoryGraph()) => model.createDatabase({ data }).create(model.OwlThing, 'ex:x');

  it.each([
    ['string', 'a\n"b"', 'a\n"b"', 'string'],
    ['integer', -7, '-7', 'integer'],
    ['long', 2n ** 62n, '4611686018427387904', 'long'],
    ['decimal', 0.1, '0.1', 'decimal'],
    ['double', Infinity, 'INF', 'double'],
    ['boolean', false, 'false', 'boolean'],
    ['date', new Date('2020-02-29'), '2020-02-29', 'date'],
    ['dateTime', new Date(1500), '1970-01-01T00:00:01.500Z', 'dateTime'],
    ['duration', 'P1D', 'P1D', 'duration'],
    ['any', 3, '3', 'integer'],
  ])('of %s go in and come out', (property, value, lexical, datatype) => {
    const values = fresh()[property].add(value);
    expect(values.terms()[0].equals(typed(lexical, datatype))).toBe(true);
    expect([values.toArray(), values.has(value), values.delete(value), values.size]).toEqual([[value], true, true, 0]);
  });

  it('are never rounded or bent to fit', () => {
    const x = fresh();
    const writes = [
      ['integer', 1.5],
      ['byte', 300],
      ['date', new Date(1)],
      ['duration', 'soon'],
      ['string', null],
    ];
    const codes = writes.map(([property, value]) => thrownBy(() => x[property].add(value)).code);
    expect(codes).toEqual(['wrong-datatype', 'wrong-datatype', 'precision-loss', 'wrong-datatype', 'wrong-datatype']);
    x.integer.addTerm(typed('9007199254740993', 'integer'));
    expect(thrownBy(() => x.integer.first).code).toBe('precision-loss');
  });

  it('count equal values once, and read tagged text as text', () => {
    const x = fresh();
    x.integer.add(7).addTerm(typed('07', 'int'));
    x.string.addTerm(literal('chat', 'fr'));
    x.tagged.add(literal('chat', 'fr'));
    expect([x.integer.toArray(), x.string.first, x.tagged.first.language]).toEqual([[7], 'chat', 'fr']);
    expect([x.integer.delete(7), x.integer.size, x.string.delete('chat')]).toEqual([true, 0, true]);
  });

  it("read schema.org's loosely written data", async () => {
    const x = fresh();
    await x.database.load(bytes('ex:x ex:url ex:home ; ex:when "2020-01-02" .'));
    expect([x.url.first, x.when.first]).toEqual(['http://example.org/home', new Date('2020-01-02')]);
  });
});
