import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseRdf } from '../../src/io/index.js';
import { readWithImports } from '../../src/ontology/imports.js';
import { checkSpecies } from '../../src/ontology/species/check.js';
import { folderWith, ponens } from '../support/cli.js';
import { describeWithShared, shared } from '../support/environment.js';
import { graphOf, PREFIXES } from './support.js';

const DECLARED = `:A a owl:Class . :B a owl:Class . :p a owl:ObjectProperty . :q a owl:ObjectProperty .
  :d a owl:DatatypeProperty . :x a :A . `;
const restriction = (text) => `[ a owl:Restriction ; ${text} ]`;

describe('checkSpecies', () => {
  it.each([
    [
      'Lite',
      undefined,
      `:x :p [ a :B ; :d 1 ] ; rdfs:label "x" . :A owl:intersectionOf (:B ${restriction('owl:onProperty :p ; owl:maxCardinality 1')}) .`,
    ],
    ['DL', 'OWL Lite has no owl:unionOf', ':A owl:unionOf (:B) .'],
    [
      'DL',
      'only the cardinalities 0 and 1, not 2',
      `:A rdfs:subClassOf ${restriction('owl:onProperty :p ; owl:cardinality 2')} .`,
    ],
    ['DL', 'must be a named class', `${restriction('owl:onProperty :p ; owl:cardinality 1')} rdfs:subClassOf :A .`],
    ['DL', 'OWL Lite has no owl:oneOf', ':d rdfs:range [ a owl:DataRange ; owl:oneOf (1 2) ] .'],
    ['Full', ':A is both a class and an individual', ':A a :B .'],
    ['Full', ':C is not declared as a class', ':A rdfs:subClassOf :C .'],
    ['Full', ':d is both a datatype property and an object property', ':d a owl:InverseFunctionalProperty .'],
    ['Full', '"1" is a literal, where :p needs an individual', ':x :p "1" .'],
    ['Full', 'owl:NamedIndividual is not OWL 1 vocabulary', ':x a owl:NamedIndividual .'],
    ['Full', 'needs exactly one owl:onProperty, and has 0', `:A rdfs:subClassOf ${restriction('owl:cardinality 1')} .`],
    [
      'Full',
      'is not a non-negative integer',
      `:A rdfs:subClassOf ${restriction('owl:onProperty :p ; owl:cardinality -1')} .`,
    ],
    ['Full', 'is used in 2 places', ':x :p _:y ; :q _:y . _:y a :B .'],
    ['Full', 'is on a cycle of blank nodes', '_:y a :B ; :p [ a :B ; :p _:y ] .'],
    ['Full', 'is used in 2 places', ':A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .'],
    ['Full', 'disjoint with itself', '_:c a owl:Class ; owl:complementOf :A ; owl:disjointWith _:c .'],
    [
      'Full',
      ':p is transitive and has a cardinality limit through :q',
      ':p a owl:TransitiveProperty ; owl:inverseOf :q . :q a owl:FunctionalProperty .',
    ],
  ])('says %s: %s', async (species, reason, turtle) => {
    const graph = await graphOf(DECLARED + turtle);
    const report = checkSpecies(graph);
    expect(report.species).toBe(species);
    expect(report.reasons.slice(0, 1).map(({ message }) => message)).toEqual(
      reason ? [expect.stringContaining(reason)] : [],
    );
    for (const { triple } of report.reasons) expect(graph.has(triple)).toBe(true);
  });

  it('takes a list of any length', async () => {
    expect(checkSpecies(await graphOf(`${DECLARED} :A owl:oneOf (${':x '.repeat(15_000)}) .`)).species).toBe('DL');
  });
});

describe('ponens species', () => {
  const files = {
    'a.ttl': `${PREFIXES} :a a owl:Ontology ; owl:imports :b . :A a owl:Class ; owl:disjointWith :B .`,
    'b.ttl': `${PREFIXES} :b a owl:Ontology . :B a owl:Class .`,
  };

  it('judges a file with its imports, and gives the reason', () => {
    expect(ponens(['species', 'a.ttl'], { cwd: folderWith(files) })).toMatchObject({
      status: 0,
      stdout:
        'OWL DL\nIt is beyond Lite because:\n  OWL Lite has no owl:disjointWith\n    at (:A owl:disjointWith :B)\n',
    });
  });

  it('can leave the imports out, print JSON and fail a requirement', () => {
    const args = ['species', 'a.ttl', '--no-imports', '--format', 'json', '--require', 'DL'];
    const { status, stdout } = ponens(args, { cwd: folderWith(files) });
    expect([status, JSON.parse(stdout).species]).toEqual([1, 'Full']);
  });
});

describeWithShared('checkSpecies on public ontologies', () => {
  it("gives the W3C's verdict on every one of its test documents", async () => {
    const cases = readFileSync(shared('conformance', 'owl-species.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const wrong = [];
    for (const { id, species, document } of cases) {
      if (checkSpecies(await parseRdf(document, { format: 'n-triples' })).species !== species) wrong.push(id);
    }
    expect([cases.length, wrong]).toEqual([360, []]);
  });

  it.each([
    ['wine/wine.owl', 'DL'],
    ['pizza.owl', 'DL'],
    ['lubm/univ-bench.owl', 'Lite'],
  ])('finds %s to be %s', async (file, species) => {
    expect(checkSpecies(await readWithImports(shared('data', file))).species).toBe(species);
  });
});
