import { readFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { generateClasses } from '../../src/codegen/index.js';
import { MemoryGraph } from '../../src/graph/index.js';
import { OWL, RDF, RDFS } from '../../src/model/index.js';
import { literal, namedNode, triple } from '../../src/terms/term.js';
import { folderWith, ponens } from '../support/cli.js';
import { ex } from '../support/triples.js';
import { AWKWARD, COMPANY, evaluated, graphOf, moduleOf, PREFIXES, sourceOf } from './support.js';

const classNames = (module) => Object.keys(module).filter((name) => name !== 'createDatabase');
const propertyNames = (module) => Object.getOwnPropertyNames(module.OwlThing.prototype).slice(1);

describe('generated names', () => {
  it('are valid and distinct across namespaces, clashes and reserved words', async () => {
    const module = await moduleOf(AWKWARD);
    expect(module.Person.iri).toBe('http://example.org/Person');
    expect(module.ExPerson.iri).toBe('http://example.org/person');
    expect(module.OtherPerson.iri).toBe('http://other.example/terms#Person');
    expect(module.V1Person.iri).toBe('http://third.example/v1/Person');
    const expected = [
      'ExDate',
      'ExObject',
      'ExOwlThing',
      'ExRuleActions',
      'Map',
      'Class',
      '_3dModel',
      'Café',
      '人',
      'ABC',
    ];
    expect(classNames(module)).toEqual(expect.arrayContaining(expected));
    expect(classNames(module)).toHaveLength(18);
    expect(propertyNames(module).join(' ')).toBe(
      '_proto__ born delete exConstructor exHasPart exIri exThen get größe hasPart new readonly',
    );
  });

  it('stay with the main namespace when a foreign term arrives', async () => {
    const module = await moduleOf('ex:Zoo a owl:Class . ex:Zebra a owl:Class . <http://a.example/Zoo> a owl:Class .');
    expect(module.Zoo.iri).toBe('http://example.org/Zoo');
  });

  it('can be chosen, if valid and free', async () => {
    const named = (name, iri = 'http://example.org/Person') => moduleOf(COMPANY, { names: { [iri]: name } });
    const module = await named('Agent');
    expect([module.Agent.iri, module.ExAgent.iri]).toEqual(['http://example.org/Person', 'http://example.org/Agent']);
    await expect(named('a b')).rejects.toThrow(/not an identifier/);
    await expect(named('OwlThing')).rejects.toThrow(/taken/);
    await expect(named('X', 'http://example.org/Nobody')).rejects.toThrow(/no class or property/);
  });
});

describe('generated code', () => {
  it("keeps the schema's text as text", async () => {
    const source = await sourceOf(AWKWARD);
    const { createDatabase, Tagged } = evaluated(source);
    expect(globalThis.injected).toBeUndefined();
    expect(source).not.toMatch(/@internal|@ts-nocheck|# sourceMappingURL|[\u2028\u202E]/);
    expect(createDatabase().create(Tagged).delete.toArray()).toEqual([
      `'] "]; globalThis.injected = true; \\ \n\u2028`,
    ]);
  });

  it('loads whatever the names, comments and values', () => {
    const nasty = fc.constantFrom(
      '*/',
      '*',
      '/',
      '\\',
      '"',
      "'",
      '`',
      '${',
      '\n',
      '\u2028',
      '>',
      ' ',
      'a',
      '_',
      '1',
      '\u200d',
    );
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: nasty }));
    const property = fc.property(text, text, (name, value) => {
      const [type, predicate, restriction] = [ex(`C${name}`), namedNode(`urn:p:${name}`), ex('R')];
      const { createDatabase, ...classes } = evaluated(
        generateClasses([
          triple(type, RDFS.subClassOf, restriction),
          triple(type, RDFS.comment, literal(value)),
          triple(restriction, OWL.onProperty, predicate),
          triple(restriction, OWL.hasValue, literal(value)),
        ]),
      );
      const db = createDatabase();
      const { term } = db.create(Object.values(classes).find(({ iri }) => iri === type.value));
      expect(db.graph.has(triple(term, predicate, literal(value)))).toBe(true);
    });
    fc.assert(property, { seed: 9, numRuns: 60 });
  });

  it('is the same whatever the order of the triples and the labels of blank nodes', async () => {
    const schema = `${COMPANY} ${AWKWARD} ex:Boss owl:intersectionOf (ex:Person [ owl:onProperty ex:owns ; owl:someValuesFrom ex:Company ]) .`;
    const expected = await sourceOf(schema);
    const graph = await graphOf(schema);
    const property = fc.property(fc.shuffledSubarray([...graph], { minLength: graph.size }), (triples) => {
      const shuffled = new MemoryGraph(triples);
      for (const [name, namespace] of [...graph.prefixes].reverse()) shuffled.prefixes.set(name, namespace);
      expect(generateClasses(shuffled)).toBe(expected);
    });
    fc.assert(property, { seed: 9, numRuns: 10 });
  });

  it('has doc comments in the preferred language', async () => {
    const schema = `ex:Dog a owl:Class ; rdfs:label "dog"@en, "Hund"@de ; owl:deprecated true ;
      rdfs:comment "It barks."@en-GB, "Er bellt."@de .`;
    expect(await sourceOf(schema)).toContain('/**\n * It barks.\n *\n * @deprecated\n */\nexport class Dog');
    expect(await sourceOf(schema, { language: 'de' })).toContain(' * Hund\n *\n * Er bellt.\n');
  });

  it('keeps a built-in rule set as an include', async () => {
    const source = await sourceOf(COMPANY, { rules: '@include <RDFS>.' });
    expect(source).toContain('"@include <rdfs.rules>."');
    const { createDatabase, Person } = evaluated(source);
    const db = createDatabase();
    const { term } = db.create(Person);
    db.graph.add(triple(ex('Person'), RDFS.subClassOf, ex('Mortal')));
    expect(db.graph.has(triple(term, RDF.type, ex('Mortal')))).toBe(true);
  });

  it.each([
    ['ex:a ex:b ex:c .', 'empty-schema'],
    ['ex:A owl:unionOf [ rdf:first ex:B ] .', 'malformed-list'],
    ['ex:A owl:unionOf _:l . _:l rdf:first ex:B ; rdf:rest _:l .', 'malformed-list'],
    ['ex:A rdfs:subClassOf [ owl:onProperty ex:p ; owl:cardinality "many" ] .', 'bad-cardinality'],
  ])('is refused for %s', async (schema, code) => {
    await expect(sourceOf(schema)).rejects.toMatchObject({ code });
  });

  it('survives expressions that contain themselves', async () => {
    const schema = `ex:A owl:equivalentClass _:u . ex:p rdfs:range _:u . _:u owl:unionOf (_:u _:i ex:B) .
      _:i owl:intersectionOf (_:u _:u _:i) .`;
    expect(classNames(await moduleOf(schema)).sort()).toEqual(['A', 'B', 'OwlThing']);
  });
});

describe('ponens generate', () => {
  const files = {
    'schema.ttl': PREFIXES + COMPANY,
    'typo.rules': '@prefix ex: <http://example.org/>.\n[r: (?a ex:nmae ?n) isLoud(?n) -> greet(?a)]',
  };
  const args = ['generate', '--schema', 'schema.ttl', '--rules', 'typo.rules', '-o', 'model.ts'];

  it('writes the module, and warns of terms and builtins that nothing supplies', () => {
    const cwd = folderWith(files);
    const { status, stderr } = ponens([...args, '--name', 'Firm=http://example.org/Company'], { cwd });
    expect(status).toBe(0);
    expect(stderr).toMatch(/no builtin "isLoud"[^]*typo.rules:2[^]*ex:nmae, which is not in the schema/);
    expect(readFileSync(join(cwd, 'model.ts'), 'utf8')).toContain('export class Firm ');
  });

  it('writes nothing if --strict meets a warning', () => {
    const cwd = folderWith(files);
    expect(ponens([...args, '--strict'], { cwd }).status).toBe(2);
    expect(existsSync(join(cwd, 'model.ts'))).toBe(false);
  });
});
