// Reaction rules: a booking makes a rule ask for the flight's gate, and the answer makes another suggest a map.
//
//   npx ponens generate --schema examples/airport-guide/schema.ttl --rules examples/airport-guide/rules.ruleml \
//     -o examples/airport-guide/model.ts
//   npx tsx examples/airport-guide/main.ts
import { ConstraintError } from 'ponens/codegen';
import { createDatabase, Flight, Traveller } from './model.js';

/** Stands for the airport's information service, which answers in RDF. */
async function askService(flightNumber: string): Promise<Uint8Array> {
  const gate = flightNumber.startsWith('PN') ? 'N4' : 'S9';
  return new TextEncoder().encode(
    `@prefix ex: <http://example.org/airport#> . ex:${flightNumber} ex:gate ex:${gate} .`,
  );
}

const requests: Promise<void>[] = [];
const db = createDatabase({
  actions: {
    lookUpGate(flightNumber) {
      console.log(`Asking for the gate of ${flightNumber}.`);
      requests.push(askService(flightNumber).then((answer) => db.load(answer)));
    },
    show(traveller, page) {
      console.log(`For ${traveller.name}: ${page.title}.`);
    },
  },
});
await db.load(new URL('airport.ttl', import.meta.url));

const mira = db.create(Traveller, 'ex:mira', { name: 'Mira' });
mira.booked.add(db.create(Flight, 'ex:PN204', { number: 'PN204' }));
await Promise.all(requests);

// The second flight has no number, so neither booking is made, and nothing is asked.
try {
  db.transaction(() => {
    mira.booked.add(db.create(Flight, 'ex:QX17', { number: 'QX17' }));
    mira.booked.add(db.create(Flight, 'ex:unknown'));
  });
} catch (error) {
  if (!(error instanceof ConstraintError)) throw error;
  console.log(`Refused: ${error.message}.`);
}
console.log(`Mira has ${mira.booked.size} booking.`);
