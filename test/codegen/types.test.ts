import { expect, it } from 'vitest';
import { generateClasses } from '../../src/codegen/index.js';
import { readWithImports } from '../../src/ontology/imports.js';
import { describeWithShared, shared } from '../support/environment.js';
import { AWKWARD, COMPANY, compilerErrors, evaluated, example, ids, sourceOf } from './support.js';

const USE_OF_COMPANY = `
import { Adult, Agent, Company, createDatabase, Human, Person, Place, Student, Team, Trainee, Worker } from './company.js';

const db = createDatabase({ actions: { hired: (who, name, firm) => [who.badge, name.toUpperCase(), firm.employs] } });
const [bob, firm, place] = [db.create(Person), db.create(Company), db.create(Place)];
const trainee = db.create(Trainee, 'ex:t', { name: 'T', nickname: ['a', 'b'], knows: bob, employer: firm });

export const views: [Student, Worker, Person, Agent, Human] = [trainee, trainee, trainee, trainee, bob];
export const person: Person = db.create(Human);
export const age: number | undefined = bob.age;
export const friends: Person[] = [...bob.knows];
bob.owns.add(firm).add(place);
firm.employs.add(trainee);
bob.note.add(1).add(firm);
if (bob instanceof Worker) bob.employer = firm;
if (bob instanceof Adult) trainee.guardian.add(bob);
trainee.guardian.add(bob.as(Adult));

class Polite extends Person {
  override get name(): string { return 'Dear ' + this.nickname.first; }
  greet(): string { return this.name; }
}
db.create(Polite).greet();

// @ts-expect-error wrong domain
firm.knows.add(bob);
// @ts-expect-error the domain is a subclass
bob.employer = firm;
// @ts-expect-error wrong range
bob.knows.add(firm);
// @ts-expect-error the range is a subclass
firm.employs.add(bob);
// @ts-expect-error classes without properties differ too
bob.guardian.add(place);
// @ts-expect-error outside a union
bob.owns.add(bob);
// @ts-expect-error a literal for a resource
bob.knows.add('carl');
// @ts-expect-error wrong datatype
bob.age = '42';
// @ts-expect-error single-valued
bob.age.add(42);
// @ts-expect-error many-valued
bob.nickname = 'b';
// @ts-expect-error a string is no list of strings
bob.nickname.replace('b');
// @ts-expect-error first values have domains
db.create(Team, 'ex:team', { age: 3 });
// @ts-expect-error and ranges
db.create(Team, 'ex:team', { member: [firm] });
// @ts-expect-error an action is missing
createDatabase({ actions: {} });
// @ts-expect-error an action takes the wrong type
createDatabase({ actions: { hired: (_who: Company) => {} } });
`;

it('lets right programs compile, and none with a wrong domain or range', async () => {
  const rules = '[(?who ex:employer ?new) (?who ex:name ?name) -> hired(?who, ?name, ?new)]';
  const examples = ['typed-family', 'airport-guide'].flatMap((folder) =>
    ['main.ts', 'model.ts'].map((file) => [`${folder}/${file}`, example(folder, file)]),
  );
  const files = {
    'company.ts': await sourceOf(COMPANY, { rules }),
    'awkward.ts': await sourceOf(AWKWARD),
    'use.ts': USE_OF_COMPANY,
    ...Object.fromEntries(examples),
  };
  const canary = { 'wrong.ts': 'export const n: number = "";' };
  expect(compilerErrors({ ...files, ...canary })).toEqual([expect.stringMatching(/^wrong.ts:1/)]);
});

const USE_OF_REAL_SCHEMAS = `
import * as brick from './brick.js';
import * as lubm from './lubm.js';
import * as sdo from './sdo.js';
import * as wine from './wine.js';

declare const restaurant: sdo.Restaurant, chef: sdo.Person, recipe: sdo.Recipe;
restaurant.founder.add(chef);
restaurant.latitude.add(48.1);
chef.birthDate.add(new Date(0));
recipe.author.add(restaurant);
// @ts-expect-error
chef.servesCuisine.add('Thai');
// @ts-expect-error
recipe.author.add(recipe);

declare const merlot: wine.Merlot, red: wine.WineColor, dry: wine.WineSugar;
merlot.hasColor = red;
// @ts-expect-error
merlot.hasColor = dry;

declare const student: lubm.GraduateStudent, professor: lubm.FullProfessor;
student.advisor.add(professor);
// @ts-expect-error
professor.advisor.add(student);

declare const ahu: brick.AHU, sensor: brick.Air_Temperature_Sensor;
ahu.hasPoint.add(sensor);
// @ts-expect-error
sensor.hasPoint.add(ahu);
`;

describeWithShared('code from real schemas', () => {
  const paths = {
    sdo: 'schemaorg.ttl.gz',
    wine: 'wine/wine.owl',
    brick: 'brick/brick.ttl.gz',
    lubm: 'lubm/univ-bench.owl',
  };
  const sources = {};
  const source = async (name) =>
    (sources[name] ??= generateClasses(await readWithImports(shared('data', paths[name]))));

  it('passes the strict compiler, and rejects wrong uses', async () => {
    const files = { 'use.ts': USE_OF_REAL_SCHEMAS };
    for (const name of Object.keys(paths)) files[`${name}.ts`] = await source(name);
    expect(compilerErrors(files)).toEqual([]);
  });

  it('runs: schema.org', async () => {
    const { createDatabase, DayOfWeek, Organization, Place, Restaurant } = evaluated(await source('sdo'));
    const db = createDatabase();
    const cafe = db.create(Restaurant, 'urn:cafe', { name: 'Café', foundingDate: new Date('1999-04-01') });
    expect([cafe instanceof Place, cafe instanceof Organization]).toEqual([true, true]);
    expect(cafe.foundingDate.terms()[0].value).toBe('1999-04-01');
    expect(ids(db.list(DayOfWeek))).toContain('Monday');
  });

  it('runs: wine', async () => {
    const { createDatabase, RedWine, Wine, WineColor } = evaluated(await source('wine'));
    const db = createDatabase({ constraints: false });
    const mine = db.create(Wine, 'urn:mine', { hasColor: db.get(WineColor, 'vin:Red') });
    expect(mine instanceof RedWine).toBe(true);
    expect(ids(db.list(RedWine))).toContain('ChateauMargaux');
    expect(() => createDatabase().create(Wine)).toThrow(/must have exactly 1 hasBody/);
  });

  it('runs: Brick', async () => {
    const { createDatabase, Air_Temperature_Sensor, AHU, Point } = evaluated(await source('brick'));
    const db = createDatabase();
    const sensor = db.create(Air_Temperature_Sensor, 'urn:sensor');
    db.create(AHU, 'urn:ahu', { hasPoint: sensor });
    expect(sensor instanceof Point).toBe(true);
    expect(sensor.isPointOf.first.iri).toBe('urn:ahu');
    expect(ids(sensor.hasTag)).toContain('Temperature');
  });

  it("runs: LUBM, with the benchmark's count of students", async () => {
    const { createDatabase, Student, Chair } = evaluated(await source('lubm'));
    const db = createDatabase();
    await db.load(shared('data', 'lubm', 'lubm1.nt.gz'));
    expect([db.list(Student).length, db.list(Chair).length]).toEqual([7790, 15]);
  });
});
