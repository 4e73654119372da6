// A family as objects, with RuleML rules firing underneath.
//
//   npx ponens generate --schema examples/typed-family/schema.ttl --rules examples/typed-family/rules.ruleml \
//     -o examples/typed-family/model.ts
//   npx tsx examples/typed-family/main.ts
import { ConstraintError } from 'ponens/codegen';
import { Animal, createDatabase, Person, Student, StudentWorker, Taxpayer, Worker } from './model.js';

class Relative extends Person {
  introduce(): string {
    return `I am ${this.name}, a child of ${names(this.childOf)}.`;
  }
}

function names(people: Iterable<Person>): string {
  const all = Array.from(people, (person) => person.name);
  return all.sort().join(' and ') || 'nobody';
}

const db = createDatabase({ classes: [Relative] });
const [ada, bob, carl, eve] = ['Ada', 'Bob', 'Carl', 'Eve'].map((name) => db.create(Person, `ex:${name}`, { name }));
const dora = db.create(StudentWorker, 'ex:Dora', { name: 'Dora', subject: 'geology' });

// Rules, a subproperty, an inverse and recursion.
bob.brotherOf.add(carl);
carl.fatherOf.add(dora);
ada.parentOf.add(carl);
eve.sisterOf.add(dora);
console.log(`Bob is an uncle of ${names(bob.uncleOf)}.`);
console.log(`Ada is an ancestor of ${names(ada.ancestorOf)}.`);
console.log(`Eve is related to ${names(eve.relatedTo)}.`);

// Two superclasses, and the application's own subclass.
console.log(`Students: ${names(db.list(Student))}. Workers: ${names(db.list(Worker))}.`);
console.log(`Animals: ${db.list(Animal).length}.`);
console.log(dora.as(Relative).introduce());

// A type that comes and goes with a rule.
for (const salary of [1800.5, undefined]) {
  dora.salary = salary;
  console.log(`With a salary of ${dora.salary ?? 'nothing'}, Dora pays tax: ${dora instanceof Taxpayer}.`);
}

// A constraint undoes the whole transaction, with what was inferred in it.
try {
  db.transaction(() => {
    bob.parentOf.add(dora);
    eve.parentOf.add(dora);
  });
} catch (error) {
  if (!(error instanceof ConstraintError)) throw error;
  console.log(`Refused: ${error.reports[0].description}.`);
}
console.log(`Eve is an ancestor of ${names(eve.ancestorOf)}.`);

bob.brotherOf.delete(carl);
console.log(`Bob is now an uncle of ${names(bob.uncleOf)}.`);
