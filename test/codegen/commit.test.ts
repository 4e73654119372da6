import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ConstraintError } from '../../src/codegen/index.js';
import { OWL } from '../../src/model/index.js';
import { triple } from '../../src/terms/term.js';
import { ex, lines, rolledBack, thrownBy } from '../support/triples.js';
import { ADULTS, bytes, COMPANY, graphOf, ids, moduleOf } from './support.js';

const { createDatabase, Adult, Board, Company, Person, Student, Team, Worker } = await moduleOf(COMPANY, {
  rules: ADULTS,
});

function office(options) {
  const db = createDatabase(options);
  const [ann, bob] = ['ann', 'bob'].map((name) => db.create(Worker, `ex:${name}`, { age: 30, badge: name }));
  const [kim, lee] = ['kim', 'lee'].map((name) => db.create(Student, `ex:${name}`, { age: 12, guardian: ann }));
  const [firm, rival] = ['firm', 'rival'].map((name) => db.create(Company, `ex:${name}`));
  const team = db.create(Team, 'ex:team', { member: [bob, kim] });
  return { db, ann, bob, kim, lee, firm, rival, team };
}

describe('constraints at commit', () => {
  it.each([
    ['range', 'the knows of ex:ann must be of the type Person, and ex:firm is not', (o) => o.ann.knows.add(o.firm)],
    [
      'range',
      'the age of ex:bob must be of the type xsd:nonNegativeInteger, and "old" is not',
      (o) => (o.bob.age = 'old'),
    ],
    ['range', 'the guardian of ex:kim must be of the type Adult, and ex:ann is not', (o) => (o.ann.age = 17)],
    [
      'range',
      'the member of ex:team, as a member of Board, must be of the type Adult',
      (o) => o.db.addType(o.team, Board),
    ],
    ['cardinality', 'must have at least 1 member, and has none', (o) => o.team.member.clear()],
    ['cardinality', 'must have at least 1 member, and has none', (o) => o.db.create(Board)],
    ['cardinality', 'at most 1 member that is of the type Student, and has 2', (o) => o.team.member.add(o.lee)],
    ['cardinality', 'at most 1 member that is of the type Student, and has 2', (o) => o.db.addType(o.bob, Student)],
    ['cardinality', '"ann" can be the badge of only one, and is that of ex:ann, ex:bob', (o) => o.bob.badge.add('ann')],
    [
      'cardinality',
      'ex:ann must have at most 1 employer, and has 2: ex:firm, ex:rival',
      (o) => o.db.transaction(() => [o.firm, o.rival].map((each) => each.employs.add(o.ann))),
    ],
    ['disjoint classes', 'ex:firm is in both Company and Person', (o) => o.db.addType(o.firm, Worker)],
  ])('%s: %s', (kind, description, write) => {
    const objects = office();
    const before = lines(objects.db.graph);
    const error = thrownBy(() => write(objects));
    expect(error).toBeInstanceOf(ConstraintError);
    expect(error.reports).toContainEqual(
      expect.objectContaining({ kind, description: expect.stringContaining(description) }),
    );
    expect(lines(objects.db.graph)).toEqual(before);
  });

  it('let a transaction pass through states that break them', () => {
    const { db, ann, team } = office();
    const result = db.transaction(() => {
      db.transaction(() => team.member.clear());
      return team.member.add(ann).size;
    });
    expect([result, ids(team.member)]).toEqual([1, ['ann']]);
  });

  it('count two names of one individual once', () => {
    const { db, ann, firm, rival } = office();
    db.transaction(() => db.graph.add(triple(firm.term, OWL.sameAs, rival.term)));
    for (const each of [firm, rival]) each.employs.add(ann);
    expect(db.validate().isValid).toBe(true);
  });

  it("include the user's validation rules, whose warnings don't stop a commit", () => {
    const { db, ann, kim, firm } = office({
      rules: `[(?v rb:validation on()) (?p ex:employer ?c) noValue(?p rdf:type ex:Adult)
                 -> (?p rb:violation error('child labour', 'too young to work', ?c))]
              [(?p ex:age ?a) greaterThan(?a, 110) -> (?p rb:violation warn('age', 'unlikely'))]`,
    });
    const { reports } = thrownBy(() => db.addType(kim, Worker, { employer: firm }));
    expect(reports).toMatchObject([{ kind: 'child labour', culprit: kim.term, implicated: [firm.term] }]);
    expect([kim instanceof Worker, firm.employs.size]).toEqual([false, 0]);
    ann.age = 120;
    expect(db.validate()).toMatchObject({ isValid: true, isClean: false });
  });

  it('hold for loaded and initial data, unless switched off or met by inferring types', async () => {
    const turtle = 'ex:kim a ex:Person ; ex:guardian ex:stranger .';
    const db = createDatabase();
    await expect(db.load(bytes(turtle))).rejects.toMatchObject({ code: 'constraint-violation' });
    expect(db.graph.size).toBe(0);
    const data = await graphOf(turtle);
    expect(() => createDatabase({ data })).toThrow(ConstraintError);
    expect(createDatabase({ data, constraints: false }).validate().reports).toMatchObject([{ culprit: ex('kim') }]);
    expect(ids(createDatabase({ data, inferTypes: true }).list(Adult))).toEqual(['stranger']);
  });

  it('refuse exactly the changes that a check of the whole graph would', () => {
    const WRITES = [
      (o, a, b) => o.team.member.add(a).delete(b),
      (o, a) => o.team.member.delete(a),
      (o, a, b) => a.guardian.replace([b]),
      (o, a) => (a.age = a.age < 18 ? 40 : 9),
      (o, a, b) => a.badge.add(b.iri),
      (o, a) => o.db.addType(a, Student),
      (o, a) => o.db.removeType(a, Student),
      (o, a) => o.db.removeType(a, Worker),
      (o) => o.db.addType(o.team, Board),
      (o, a) => o.firm.employs.add(a),
      (o, a) => (a.employer = o.rival),
      (o, a) => o.db.delete(a),
    ];
    const who = fc.constantFrom('ann', 'bob', 'kim', 'lee');
    const change = fc.array(fc.tuple(fc.constantFrom(...WRITES), who, who), { minLength: 1, maxLength: 3 });
    const property = fc.property(fc.array(change, { maxLength: 6 }), (changes) => {
      const o = office();
      for (const writes of changes) {
        let [isValid, isCommitted] = [undefined, true];
        try {
          o.db.transaction(() => {
            for (const [write, a, b] of writes) write(o, o[a], o[b]);
            isValid = o.db.validate().isValid;
          });
        } catch (error) {
          if (!(error instanceof ConstraintError)) throw error;
          isCommitted = false;
        }
        expect(isCommitted).toBe(isValid);
      }
    });
    fc.assert(property, { seed: 9, numRuns: 80 });
  });
});

describe('reaction rules', async () => {
  const model = await moduleOf(COMPANY, {
    rules: '[(?who ex:employer ?firm) (?who ex:age ?age) sum(?age, 1, ?next) -> hired(?who, ?firm, ?next)]',
  });
  function hiring(hired, options) {
    const db = model.createDatabase({ actions: { hired }, ...options });
    return { db, ann: db.create(model.Worker, 'ex:ann', { age: 30 }), firm: db.create(model.Company, 'ex:firm') };
  }

  it('call a function with typed objects, once for each match, after the commit', () => {
    const calls = [];
    const { db, ann, firm } = hiring((...args) => calls.push(args));
    db.transaction(() => {
      ann.employer = firm;
      expect([firm.employs.size, calls.length]).toEqual([1, 0]);
    });
    ann.employer = firm;
    ann.name = 'Ann';
    expect(calls).toEqual([[ann, firm, 31]]);
    expect(calls[0][0]).toBe(ann);
  });

  it('never call it for what was undone or refused', () => {
    const calls = [];
    const { db, ann, firm } = hiring((who) => calls.push(who));
    rolledBack(db, () => firm.employs.add(ann).size);
    expect(() => db.transaction(() => firm.employs.add(ann).add(firm))).toThrow(ConstraintError);
    db.transaction(() => firm.employs.add(ann).delete(ann));
    expect(calls).toEqual([]);
  });

  it('let it write, under the constraints, and keep the commit if it throws', () => {
    const { ann, firm } = hiring((who, where) => {
      who.badge.add('new');
      who.knows.add(where);
    });
    expect(() => (ann.employer = firm)).toThrow(ConstraintError);
    expect([ann.employer, ann.badge.toArray(), ann.knows.size]).toEqual([firm, ['new'], 0]);
  });

  it('fire for initial data only if it is accepted', async () => {
    const calls = [];
    const open = async (turtle) =>
      model.createDatabase({ data: await graphOf(turtle), actions: { hired: (who) => calls.push(who.iri) } });
    await expect(open('ex:a a ex:Worker ; ex:age 1 ; ex:employer ex:f .')).rejects.toThrow(ConstraintError);
    await open('ex:b a ex:Worker ; ex:age 1 ; ex:employer [ a ex:Company ] .');
    expect(calls).toEqual(['http://example.org/b']);
  });

  it('can call only what is registered', () => {
    expect(thrownBy(() => model.createDatabase()).code).toBe('missing-action');
    expect(() => createDatabase({ rules: '[(?a ex:name ?n) -> toString(?n)]' })).toThrow(/no builtin "toString"/);
    const names = [];
    const db = createDatabase({ rules: '[(?a ex:name ?n) -> log(?n)]', actions: { log: (name) => names.push(name) } });
    db.create(Person, 'ex:bob', { name: 'Bob' });
    expect(names).toEqual(['Bob']);
  });
});
