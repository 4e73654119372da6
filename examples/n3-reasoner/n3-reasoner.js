// N3.js's Reasoner behind the Ponens API.
import { Parser, Reasoner, Store } from 'n3';
import { externalReasoner } from 'ponens';

/** A reasoner for rules in Notation3, such as `{ ?a :parent ?b } => { ?b :child ?a } .` */
export function n3Reasoner(rulesText, options) {
  const rules = new Store(new Parser({ format: 'text/n3' }).parse(rulesText));
  const run = (data) => {
    const store = new Store([...data]);
    new Reasoner(store).reason(rules);
    return store;
  };
  return externalReasoner({ name: 'N3.js', run }, options);
}
