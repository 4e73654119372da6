import { expect, it } from 'vitest';
import { Model, OWL, RDF, RDFS, XSD } from '../../src/model/index.js';
import { thrownBy } from '../support/triples.js';

it.each([
  ['http://example.org/ns#', 'name'],
  ['http://example.org/', 'a-1.b_c'],
  ['http://example.org/', ''],
  ['http://example.org/42', ''],
  ['http://example.org/42', 'nd'],
  ['urn:isbn:', 'x1'],
  ['http://example.org/', 'größe\u{10400}'],
  ['http://example.org/a%C3%A9', 'b'],
])('splits into %s and "%s"', (namespace, localName) => {
  const resource = new Model().getResource(namespace + localName);
  expect([resource.namespace, resource.localName]).toEqual([namespace, localName]);
});

it('gives a blank node no name', () => {
  const { iri, namespace, localName } = new Model().createResource();
  expect([iri, namespace, localName]).toEqual([undefined, undefined, undefined]);
});

it("expands and shortens with the graph's prefixes", () => {
  const { prefixes, graph } = new Model();
  prefixes.setAll({ ex: 'http://ex/', deep: 'http://ex/a/', '': 'urn:', http: 'urn:trap:' });
  expect(['ex:a', ':a', 'no:a', 'ex', 'http://ex/a'].map((name) => prefixes.expand(name))).toEqual([
    'http://ex/a',
    'urn:a',
    'no:a',
    'ex',
    'http://ex/a',
  ]);
  const iris = ['http://ex/a/b', 'http://ex/1/b', 'tag:x'];
  expect(iris.map((iri) => prefixes.shortForm(iri))).toEqual(['deep:b', 'ex:1/b', 'tag:x']);
  expect(iris.map((iri) => prefixes.qnameFor(iri))).toEqual(['deep:b', undefined, undefined]);
  expect([prefixes.prefixOf('http://ex/'), prefixes.delete('ex'), graph.prefixes.has('ex')]).toEqual([
    'ex',
    true,
    false,
  ]);
});

it.each(['a b', '1a', 'a:', 'a.'])('refuses the prefix "%s", and sets none that came with it', (prefix) => {
  const { prefixes } = new Model();
  expect(
    thrownBy(() =>
      prefixes.setAll([
        ['fine', 'urn:a'],
        [prefix, 'urn:b'],
      ]),
    ).code,
  ).toBe('bad-prefix');
  expect([...prefixes]).toEqual([]);
});

it('has the standard vocabularies', () => {
  expect([RDF.type, RDFS.subClassOf, OWL.sameAs, XSD.dateTime].map((term) => term.value)).toEqual([
    'http://www.w3.org/1999/02/22-rdf-syntax-ns#type',
    'http://www.w3.org/2000/01/rdf-schema#subClassOf',
    'http://www.w3.org/2002/07/owl#sameAs',
    'http://www.w3.org/2001/XMLSchema#dateTime',
  ]);
});
