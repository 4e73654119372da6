// Prints the class tree of each ontology, with the classes of its imports.
//
//   node examples/class-tree/class-tree.js [--reasoner NAME] [FILE...]
//
// An import is read from a file beside the importing one: wine.owl finds food.owl, as orchestra.ttl finds materials.ttl.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { OntModel } from 'ponens/ontology';

const { values, positionals } = parseArgs({ options: { reasoner: { type: 'string' } }, allowPositionals: true });
const files = positionals.length > 0 ? positionals : [fileURLToPath(new URL('orchestra.ttl', import.meta.url))];

const byName = (a, b) => a.localName.localeCompare(b.localName, 'en') || a.iri.localeCompare(b.iri, 'en');

/** Equivalent classes share a line. A class with several parents is spelt out under the first only. */
function printTree(classes, indent, printed) {
  for (const ontClass of classes.toSorted(byName)) {
    const names = [ontClass, ...ontClass.listEquivalentClasses().filter((other) => !other.isAnon)].sort(byName);
    if (names[0] !== ontClass) continue;
    const children = ontClass.listSubClasses({ direct: true, named: true });
    const isRepeat = printed.has(ontClass.iri) && children.length > 0;
    printed.add(ontClass.iri);
    console.log(indent + names.map((each) => each.localName).join(' = ') + (isRepeat ? ' (see above)' : ''));
    if (!isRepeat) printTree(children, `${indent}  `, printed);
  }
}

for (const file of files) {
  const model = await new OntModel(undefined, { reasoner: values.reasoner }).read(file);
  console.log(`${model.listNamedClasses().length} classes`);
  for (const iri of model.listImportedOntologyIris()) console.log(`imports ${iri}`);
  printTree(model.listHierarchyRootClasses(), '  ', new Set());
}
