import type * as RDF from '@rdfjs/types';
import { TableCursor } from '../graph/table-cursor.js';
import { TripleSet } from '../graph/triple-set.js';
import { TripleTable } from '../graph/triple-table.js';
import { usesGoal } from '../lp/clause-index.js';
import { type EncodedRule, isAtom, isCall } from '../program/encoded-rule.js';
import { ForwardEngine } from '../rete/engine.js';
import type { RowWatcher } from '../rete/host.js';
import { ANY, type TermId } from '../terms/ids.js';
import type { Reasoning } from './reasoning.js';

/**
 * Finds out which of a reasoning's triples may have come or gone.
 *
 * The forward engine says so itself. Backward rules conclude nothing until asked, so here they run forward in a second
 * engine, whose data is the first one's table. Rules that cannot run so leave the changes unknown.
 */
export class ChangeLog implements RowWatcher {
  private touched = new TripleSet();
  private shadow: ForwardEngine | undefined = undefined;
  private readonly turned = new WeakMap<EncodedRule, EncodedRule>();
  private clauseChanges = -1;
  private linkChanges: number;
  /** Whether `shadow` holds all that the backward rules conclude. */
  private complete = true;

  constructor(readonly reasoning: Reasoning) {
    this.linkChanges = reasoning.equals?.changes ?? 0;
    reasoning.forward.watchers.push(this);
    this.take();
  }

  close(): void {
    const { watchers } = this.reasoning.forward;
    watchers.splice(watchers.indexOf(this), 1);
  }

  entered(subject: TermId, predicate: TermId, object: TermId): void {
    this.touched.add(subject, predicate, object);
  }

  left(subject: TermId, predicate: TermId, object: TermId): void {
    this.touched.add(subject, predicate, object);
  }

  /** Asserting one spelling of a value hides those that are only concluded. */
  asserted({ subject, predicate, object }: RDF.Quad): void {
    if (object.termType !== 'Literal') return;
    const { dictionary, table } = this.reasoning;
    const [first, second, third] = [subject, predicate, object].map((term) => dictionary.lookupValue(term));
    if (first === ANY || second === ANY || third === ANY || !dictionary.hasOtherSpelling(third)) return;
    const spellings = new TableCursor().open(this.shadow?.table ?? table, first, second, third);
    while (spellings.next()) this.touched.add(spellings.subject, spellings.predicate, spellings.object);
  }

  /** The triples since the last call, or undefined if any may have changed. The reasoning must be at rest. */
  take(): TripleSet | undefined {
    const { equals, hidden, clauseChanges } = this.reasoning;
    if (this.touched.size === 0 && clauseChanges === this.clauseChanges) return new TripleSet();
    const wasComplete = this.complete && (this.shadow !== undefined || this.reasoning.solver.clauses.isEmpty);
    this.updateShadow();
    const { touched, linkChanges } = this;
    this.touched = new TripleSet();
    this.linkChanges = equals?.changes ?? 0;
    if (!wasComplete || !this.complete || this.linkChanges !== linkChanges || touched.ids.includes(hidden))
      return undefined;
    if (!equals?.links.size) return touched;

    const variants = new TripleSet();
    const equalTo = (term: TermId): readonly TermId[] => equals.membersOf(equals.representative(term)) ?? [term];
    for (let at = 0; at < touched.end; at += 3) {
      const [subjects, predicates, objects] = Array.from(touched.cells.subarray(at, at + 3), equalTo);
      for (const subject of subjects) {
        for (const predicate of predicates) for (const object of objects) variants.add(subject, predicate, object);
      }
    }
    return variants;
  }

  private updateShadow(): void {
    const { reasoning } = this;
    const { table, solver, clauseChanges } = reasoning;
    const rules = clauseChanges === this.clauseChanges ? undefined : [...solver.clauses.rules()];
    this.clauseChanges = clauseChanges;
    if (rules)
      this.complete =
        rules.every(runsForward) && ![...solver.strata.values()].some(({ guarded }) => guarded.length > 0);
    if (!this.complete) this.shadow = undefined;
    if (!this.complete || (!this.shadow && solver.clauses.isEmpty)) return;

    const isNew = !this.shadow;
    const shadow = (this.shadow ??= new ForwardEngine(
      new TripleTable(table.dictionary),
      reasoning,
      reasoning.newBudget(),
      undefined,
    ));
    const { store } = shadow;
    store.budget = reasoning.newBudget();
    store.budget.resume();
    try {
      if (rules)
        shadow.setRules(
          rules.map((rule) => this.forwardOf(rule)),
          [],
          solver.strata,
          false,
        );
      const { ids } = this.touched;
      for (let at = 0; !isNew && at < ids.length; at += 3) {
        if (table.rowOf(ids[at], ids[at + 1], ids[at + 2])) store.assert(ids[at], ids[at + 1], ids[at + 2]);
        else store.retract(ids[at], ids[at + 1], ids[at + 2]);
      }
      for (const all = new TableCursor().open(table, ANY, ANY, ANY); isNew && all.next();)
        store.assert(all.subject, all.predicate, all.object);
      shadow.run();
    } catch (error) {
      this.shadow = undefined;
      this.clauseChanges = -1;
      throw error;
    }
    if (isNew) shadow.watchers.push(this);
  }

  private forwardOf(rule: EncodedRule): EncodedRule {
    if (!this.turned.has(rule)) this.turned.set(rule, { ...rule, direction: 'forward' });
    return this.turned.get(rule)!;
  }
}

/** Whether a backward rule concludes the same forward, and calls nothing that would notice. */
function runsForward(rule: EncodedRule): boolean {
  const lastAtom = rule.body.findLastIndex(isAtom);
  return (
    !usesGoal(rule) &&
    rule.body.every((step, at) => !isCall(step) || step.builtin.pure || (step.builtin.reads && at > lastAtom))
  );
}
