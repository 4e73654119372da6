import type { Cursor } from '../graph/cursor.js';
import { TripleSet } from '../graph/triple-set.js';
import { ANY, type TermId } from '../terms/ids.js';
import type { Equality } from './equality.js';

type Triple = readonly [TermId, TermId, TermId];

/** The matches of a pattern under equality: finds the triples between representatives, and spells out their variants. */
export class Variants implements Cursor {
  subject: TermId = ANY;
  predicate: TermId = ANY;
  object: TermId = ANY;

  private readonly goals: Triple[] = [];
  private source: Cursor | undefined = undefined;
  /** Backward rules may conclude one triple under several names, and under no representative's. */
  private readonly seen: TripleSet | undefined;
  private choices: (readonly TermId[])[] = [];
  private given = 0;
  private count = 0;

  constructor(
    private readonly equality: Equality,
    private readonly pattern: Triple,
    private readonly open: (subject: TermId, predicate: TermId, object: TermId) => Cursor,
    hasBackwardRules: boolean,
  ) {
    this.seen = hasBackwardRules ? new TripleSet() : undefined;
    const [subjects, predicates, objects] = pattern.map((term) => {
      const root = equality.representative(term);
      const members = hasBackwardRules ? equality.membersOf(root) : undefined;
      return members?.filter((member) => member === root || equality.isNamedByRule(member)) ?? [root];
    });
    for (const subject of subjects) {
      for (const predicate of predicates) for (const object of objects) this.goals.push([subject, predicate, object]);
    }
  }

  next(): boolean {
    while (this.given === this.count) {
      if (!this.source?.next()) {
        const goal = this.goals.pop();
        if (!goal) return false;
        this.source = this.open(...goal);
      } else if (this.take(this.source)) {
        return true;
      }
    }
    const [subjects, predicates, objects] = this.choices;
    const index = this.given++;
    this.object = objects[index % objects.length];
    this.predicate = predicates[Math.floor(index / objects.length) % predicates.length];
    this.subject = subjects[Math.floor(index / objects.length / predicates.length)];
    return true;
  }

  /** Says whether the triple is its only variant, and is now the current one. */
  private take(found: Cursor): boolean {
    const { equality, seen } = this;
    const subject = equality.representative(found.subject);
    const predicate = equality.representative(found.predicate);
    const object = equality.representative(found.object);
    const isCanonical = subject === found.subject && predicate === found.predicate && object === found.object;
    if (isCanonical && !equality.membersOf(subject) && !equality.membersOf(predicate) && !equality.membersOf(object)) {
      this.subject = subject;
      this.predicate = predicate;
      this.object = object;
      return true;
    }
    if (seen ? !seen.add(subject, predicate, object) : !isCanonical) return false;
    this.choices = [subject, predicate, object].map((root, position) => {
      const members = equality.membersOf(root);
      if (!members) return [root];
      return this.pattern[position] === ANY ? members : [this.pattern[position]];
    });
    this.given = 0;
    this.count = this.choices[0].length * this.choices[1].length * this.choices[2].length;
    return false;
  }
}
