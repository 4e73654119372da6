// Finds ancestors with N3.js's Reasoner, before and after a change to the data.
//
//   node examples/n3-reasoner/ancestors.js
import { namedNode, triple } from 'ponens';
import { n3Reasoner } from './n3-reasoner.js';

const ex = (name) => namedNode(`http://example.org/${name}`);
const parent = (child, elder) => triple(ex(child), ex('parent'), ex(elder));

const reasoner = n3Reasoner(`
  @prefix : <http://example.org/> .
  { ?a :parent ?b } => { ?a :ancestor ?b } .
  { ?a :parent ?b . ?b :ancestor ?c } => { ?a :ancestor ?c } .
`);
const family = reasoner.bind([parent('ada', 'ben'), parent('ben', 'cleo'), parent('cleo', 'dora')]);

function printAncestors() {
  const names = Array.from(family.find(ex('ada'), ex('ancestor')), ({ object }) => object.value.split('/').pop());
  console.log(`ada descends from ${names.sort().join(', ')}`);
}

printAncestors();
family.delete(parent('ben', 'cleo'));
printAncestors();
family.add(parent('ben', 'emil'));
printAncestors();
