import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createReasoner, MemoryGraph, REASONER_NAMES } from '../../src/index.js';
import { line, turtle } from './support.js';

const pick = (...names) => fc.constantFrom(...names);
const individual = pick(':a', ':b', ':c', ':d');
const property = pick(':p', ':q', ':r');
const named = pick(':A', ':B', ':C', ':D');
const restriction = pick(':R', ':S');
const anyClass = fc.oneof(named, named, restriction);
const value = fc.oneof({ arbitrary: individual, weight: 5 }, pick('1', '"x"'));
const text = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw(strings, ...values));

/** Lists have named cells, so that updates can cut them and results can be compared as text. */
const list = (cell, member) =>
  fc
    .array(member, { minLength: 1, maxLength: 3 })
    .map((members) =>
      members
        .map(
          (item, i) =>
            `${cell}${i} rdf:first ${item} ; rdf:rest ${i + 1 < members.length ? cell + (i + 1) : 'rdf:nil'} .`,
        )
        .join(' '),
    );

const fact = fc.oneof(text`${individual} a ${anyClass} .`, text`${individual} ${property} ${value} .`);
const rdfsAxiom = fc.oneof(
  text`${anyClass} rdfs:subClassOf ${anyClass} .`,
  text`${property} rdfs:subPropertyOf ${property} .`,
  text`${property} ${pick('rdfs:domain', 'rdfs:range')} ${anyClass} .`,
);
const metaAxiom = fc.oneof(
  text`${property} rdfs:subPropertyOf ${pick('rdfs:subClassOf', 'rdfs:subPropertyOf', 'rdf:type', 'rdfs:domain')} .`,
  text`${named} a rdfs:Class .`,
  text`${individual} rdf:_1 ${value} .`,
  text`${property} rdfs:range xsd:integer .`,
);
const owlAxiom = fc.oneof(
  text`${anyClass} owl:${pick('equivalentClass', 'disjointWith', 'complementOf')} ${anyClass} .`,
  text`${property} owl:${pick('inverseOf', 'equivalentProperty')} ${property} .`,
  text`${property} a owl:${pick('Transitive', 'Symmetric', 'Functional', 'InverseFunctional')}Property .`,
  text`${individual} owl:${pick('sameAs', 'sameAs', 'differentFrom')} ${individual} .`,
  text`${restriction} owl:onProperty ${property} ; owl:${pick('some', 'all')}ValuesFrom ${named} .`,
  text`${restriction} owl:onProperty ${property} ; owl:hasValue ${value} .`,
  text`${restriction} owl:onProperty ${property} ; owl:${pick('minC', 'maxC', 'c')}ardinality ${pick('0', '1', '1')} .`,
  text`${named} owl:${pick('intersectionOf', 'unionOf')} :classes0 . ${list(':classes', anyClass)}`,
  text`${named} owl:${pick('oneOf', 'distinctMembers')} :things0 . ${list(':things', individual)}`,
  text`${pick(':p owl:propertyChainAxiom', ':A owl:hasKey')} :links0 . ${list(':links', property)}`,
);

/** Each step adds some statements, and deletes the triples at some positions. */
function histories(name) {
  const statement = fc.oneof(fact, fact, rdfsAxiom, ...(name.startsWith('owl') ? [owlAxiom, owlAxiom] : [metaAxiom]));
  const step = fc.record({ add: fc.array(statement, { maxLength: 2 }), remove: fc.array(fc.nat(), { maxLength: 2 }) });
  return fc.tuple(fc.array(statement, { minLength: 4, maxLength: 12 }), fc.array(step, { minLength: 1, maxLength: 5 }));
}

/** Which of two equal individuals lends its name to a blank node depends on history, so blank nodes are all alike here. */
const contents = (inf) => new Set([...inf].map((triple) => line(triple).replace(/_:\S+/g, '[]')));
const difference = (a, b) => [...a].filter((item) => !b.has(item)).sort();

describe('after random updates to a random ontology', () => {
  it.each(REASONER_NAMES)('%s equals a fresh run', (name) => {
    const reasoner = createReasoner(name, { timeout: 20_000 });
    const property = fc.property(histories(name), ([start, steps]) => {
      const data = new MemoryGraph(turtle(start.join('\n')));
      const inf = reasoner.bind(data);
      inf.prepare();
      for (const { add, remove } of steps) {
        const present = [...data];
        if (present.length > 0) inf.deleteAll(remove.map((index) => present[index % present.length]));
        inf.addAll(turtle(add.join('\n')));
        const [updated, fresh] = [inf, reasoner.bind(new MemoryGraph([...data].reverse()))];
        const [actual, expected] = [contents(updated), contents(fresh)];
        expect({ stale: difference(actual, expected), missing: difference(expected, actual) }).toEqual({
          stale: [],
          missing: [],
        });
        expect(updated.validate().isValid).toBe(fresh.validate().isValid);
      }
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 4), numRuns: Number(process.env.RUNS ?? 25) });
  });
});
