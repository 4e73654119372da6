import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createReasoner, GenericRuleReasoner, parseRules, REASONER_NAMES } from '../../src/index.js';
import { readRules } from '../../src/io/index.js';
import { root } from '../support/environment.js';
import { bind, line, on } from './support.js';

const DATA = `
  :Parent owl:intersectionOf (:Person :Adult ${on(':child', 'someValuesFrom :Person')}) ; owl:disjointWith :Infant .
  :child rdfs:domain :Adult ; rdfs:range :Person ; rdfs:subPropertyOf :relative ; owl:inverseOf :parent .
  :Adult rdfs:subClassOf :Person . :Twin rdfs:subClassOf :Infant, :Parent . :Infant owl:hasKey (:age) .
  :mail a owl:InverseFunctionalProperty . :age rdfs:range xsd:int . :grandchild owl:propertyChainAxiom (:child :child) .
  :ann :child :bob ; :mail :box ; :age "old" . :anna :mail :box ; rdf:_1 :bob . :bob :child :cy . :dee a :Parent .
  :all owl:distinctMembers (:ann :bob :cy) .`;

function outcome(reasoner) {
  const inf = bind(reasoner, DATA);
  const triples = [...inf].map((triple) => line(triple).replace(/_:\S+/g, '[]')).sort();
  return { triples, reports: inf.validate().reports.map(({ description }) => description) };
}

describe("a rule set run as a user's own rules", () => {
  it.each(REASONER_NAMES)('gives the triples and reports of %s', async (name) => {
    const file = join(root, 'rulesets', `${name}.rules`);
    const expected = outcome(createReasoner(name));
    // The file alone, whose includes are then the built-in ones, and the file with the whole folder.
    for (const rules of [parseRules(readFileSync(file, 'utf8')), await readRules(file)]) {
      expect(outcome(new GenericRuleReasoner(rules))).toEqual(expected);
    }
  });
});
