import type * as RDF from '@rdfjs/types';
import type { Pattern } from '../program/encoded-rule.js';
import { type Evidence, triplesOf } from '../reasoner/derivation-evidence.js';
import { ANY, indexOf, IRI, isLiteralId, isPrivateId, KIND_BITS, kindOf, type TermId } from '../terms/ids.js';
import { RDF_NS } from '../terms/namespaces.js';
import { doubt, type Hint } from './absence.js';
import { type Difference, difference, splitIri } from './lookalikes.js';
import type { Names } from './names.js';

/** How many of a pattern's neighbours are compared with it, and the effort for having backward rules supply them. */
const MOST_NEIGHBOURS = 2000;
const ROUNDS = 4;
const MOST_LOOKALIKES = 4;
const MOST_HINTS = 3;

/** Finds the triples that nearly match a pattern which nothing matches. */
export class NearMisses {
  private readonly known = new Map<string, Hint[]>();
  private readonly lookalikes = new Map<TermId, TermId[]>();

  constructor(
    private readonly evidence: Evidence,
    private readonly names: Names,
  ) {}

  of(pattern: Pattern): Hint[] {
    const key = pattern.join();
    if (!this.known.has(key)) {
      const mistakes = [...this.inOneTerm(pattern), ...this.reversed(pattern)];
      if (mistakes.length === 0) mistakes.push(...this.inNames(pattern));
      const distinct = [...new Map(mistakes.map((hint) => [hint.message, hint])).values()];
      const hints = distinct.sort((a, b) => doubt(a) - doubt(b)).slice(0, MOST_HINTS);
      this.known.set(key, hints.length > 0 ? hints : this.context(pattern));
    }
    return this.known.get(key)!;
  }

  private *inOneTerm(pattern: Pattern): Generator<Hint> {
    for (const [position, wanted] of pattern.entries()) {
      if (wanted === ANY || isPrivateId(wanted)) continue;
      const seen = new Set<TermId>();
      for (const found of this.neighbours(pattern.map((id, at) => (at === position ? ANY : id)))) {
        if (seen.size === seen.add(found[position]).size) continue;
        const how = difference(this.term(wanted), this.term(found[position]), this.names);
        if (how && (how.code !== 'spelling' || this.mayBeSlip(wanted, found, position))) yield this.hint(found, [how]);
      }
    }
  }

  /** A wrong prefix puts several terms in the wrong namespace at once, and the right triple may be far from the pattern. */
  private *inNames(pattern: Pattern): Generator<Hint> {
    const [subjects, predicates, objects] = pattern.map((id) => [id, ...this.lookalikesOf(id)]);
    for (const other of subjects.flatMap((s) => predicates.flatMap((p) => objects.map((o) => [s, p, o])))) {
      const how = pattern.flatMap((id, at) =>
        id === other[at] ? [] : (difference(this.term(id), this.term(other[at]), this.names) ?? []),
      );
      const [found] = how.length > 0 ? this.neighbours(other, 1) : [];
      if (found) yield this.hint(found, how);
    }
  }

  private *reversed([subject, predicate, object]: Pattern): Generator<Hint> {
    if (subject === ANY || object === ANY || subject === object || isLiteralId(object)) return;
    // Among inferred triples, as in any hierarchy, the converse is everyday.
    const [found] = this.neighbours([object, predicate, subject], 1);
    if (found && this.evidence.graph.binding.isStated(this.evidence.dictionary.triple(...found)))
      yield this.hint(found, [{ code: 'reversed', text: 'it is the other way round' }]);
  }

  /** No mistake, but worth knowing: the values that there are, or a term that the graph has never heard of. */
  private context(pattern: Pattern): Hint[] {
    const { names, evidence } = this;
    const [subject, predicate, object] = pattern;
    const isValue = subject !== ANY && predicate !== ANY && isLiteralId(object);
    const values = isValue ? this.neighbours([subject, predicate, ANY], MOST_HINTS) : [];
    if (values.length > 0) {
      return values.map((found) => {
        const triple = evidence.dictionary.triple(...found);
        return { code: 'other-value', message: `there is ${names.triple(triple)}`, triple };
      });
    }
    const unknown = pattern.filter(
      (id) => id !== ANY && kindOf(id) === IRI && !this.isUsed(id) && !evidence.reasoning.program.constants.has(id),
    );
    return unknown.map((id) => ({
      code: 'unknown-term',
      message: `${names.term(this.term(id))} is in no triple and no rule`,
    }));
  }

  /** Two similar names are both meant if the data has the wanted one, unless the other is vocabulary that nothing declares. */
  private mayBeSlip(wanted: TermId, found: Pattern, position: number): boolean {
    if (this.evidence.reasoning.program.constants.has(found[position])) return !this.isKnown(wanted);
    const isVocabulary = position === 1 || (position === 2 && this.term(found[1]).value === `${RDF_NS}type`);
    const isDeclared = this.evidence.graph.statedGraphs().some((graph) => graph.contains(this.term(found[position])));
    return !this.isUsed(wanted) || (isVocabulary && !isDeclared);
  }

  private isKnown(id: TermId): boolean {
    return this.isUsed(id) || this.evidence.reasoning.program.constants.has(id);
  }

  private isUsed(id: TermId): boolean {
    const { evidence } = this;
    return [1, 0, 2].some((position) =>
      evidence.open('forward', [0, 1, 2].map((at) => (at === position ? id : ANY)) as unknown as Pattern).next(),
    );
  }

  /** Some triples that match and that a user could see: the forward ones, and what backward rules give with little effort. */
  private neighbours(ids: readonly TermId[], most = MOST_NEIGHBOURS): Pattern[] {
    const { evidence } = this;
    const pattern = ids as Pattern;
    const found = new Map<string, Pattern>();
    const gather = (direction: 'forward' | 'backward'): void => {
      for (const triple of triplesOf(evidence.open(direction, pattern))) {
        if (!triple.some(isPrivateId)) found.set(triple.join(), triple);
        if (found.size >= most) return;
      }
    };
    gather('forward');
    const isNarrow = pattern.filter((id) => id !== ANY).length > 1;
    if (isNarrow && found.size < most && !evidence.reasoning.solver.clauses.isEmpty)
      evidence.within(ROUNDS, () => gather('backward'));
    return [...found.values()];
  }

  /** For an IRI that no triple has, the others with the same local name, in any case. */
  private lookalikesOf(id: TermId): TermId[] {
    if (id === ANY || kindOf(id) !== IRI || this.isUsed(id)) return [];
    if (!this.lookalikes.has(id)) {
      const { dictionary } = this.evidence;
      const name = splitIri(this.term(id).value)[1].toLowerCase();
      const found: TermId[] = [];
      for (let index = 1; name && index < dictionary.size && found.length < MOST_LOOKALIKES; index++) {
        const { termType, value } = dictionary.term(index << KIND_BITS);
        if (termType !== 'NamedNode' || !'#/:'.includes(value[value.length - name.length - 1])) continue;
        if (index !== indexOf(id) && value.slice(-name.length).toLowerCase() === name)
          found.push(dictionary.lookup(dictionary.term(index << KIND_BITS)));
      }
      this.lookalikes.set(id, found);
    }
    return this.lookalikes.get(id)!;
  }

  private hint(found: Pattern, how: readonly Difference[]): Hint {
    const triple = this.evidence.dictionary.triple(...found);
    const texts = [...new Set(how.map(({ text }) => text))].join(', and ');
    return { code: how[0].code, message: `there is ${this.names.triple(triple)}, but ${texts}`, triple };
  }

  private term(id: TermId): RDF.Term {
    return this.evidence.dictionary.term(id);
  }
}
