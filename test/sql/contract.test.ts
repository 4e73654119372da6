import { graphContract } from '../support/graph-contract.js';
import { ex } from '../support/triples.js';
import { describeBoth, opened } from './databases.js';

describeBoth('stored graphs', (kind) => {
  // The suite's triples have the predicates p and, now and then, q.
  for (const predicate of kind.name === 'SQLite' ? ['unused', 'p'] : ['q']) {
    const [name, propertyTables] = [`a graph with a property table for ${predicate}`, [ex(predicate)]];
    let location;
    let database;
    const open = async () => (database = await opened(location, { propertyTables })).graph('tested');
    const make = async () => {
      location = await kind.fresh();
      const graph = await open();
      await database.graph('another').add({ subject: ex('a'), predicate: ex('p'), object: ex('b') });
      return graph;
    };
    const reopen = async () => {
      await database.close();
      return open();
    };
    graphContract(name, make, { async: kind.name === 'PostgreSQL', reopen });
  }
});
