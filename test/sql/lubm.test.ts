import { expect, it } from 'vitest';
import { describeWithShared, shared } from '../support/environment.js';
import { describeWithPostgres, opened, sqlite, usePostgres } from './databases.js';

const RULES = `
  [(?p rdfs:domain ?c) (?x ?p ?y) -> (?x rdf:type ?c)]
  [(?p rdfs:range ?c) (?x ?p ?y) -> (?y rdf:type ?c)]
  [(?p rdfs:subPropertyOf ?q) (?x ?p ?y) -> (?x ?q ?y)]
  [(?c rdfs:subClassOf ?d) (?x rdf:type ?c) -> (?x rdf:type ?d)]
  [(?p owl:inverseOf ?q) (?x ?p ?y) -> (?y ?q ?x)]
  [(?p owl:inverseOf ?q) (?x ?q ?y) -> (?y ?p ?x)]`;

async function closure(location, options?) {
  const graph = (await opened(location, options)).graph();
  await graph.loadFiles(['univ-bench.owl', 'lubm1.nt.gz'].map((name) => shared('data', 'lubm', name)));
  await graph.infer(RULES);
  return graph.withInferences().count();
}

describeWithShared('LUBM(1) under six rules has 138,532 triples', () => {
  it('in SQLite', async () => expect(await closure(await sqlite.fresh())).toBe(138_532));

  describeWithPostgres('in PostgreSQL', () => {
    const [coordinator, ...shards] = [usePostgres(), usePostgres(), usePostgres()];
    it('on one server', async () => expect(await closure(await coordinator.fresh())).toBe(138_532));
    it('on a coordinator with two shards', async () => {
      expect(await closure(await coordinator.fresh(), { shards: shards.map(({ server }) => server.url) })).toBe(
        138_532,
      );
    });
  });
});
