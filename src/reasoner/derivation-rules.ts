import {
  type Atom,
  type EncodedRule,
  isAtom,
  isCall,
  isVariable,
  type Operand,
  type Pattern,
  type Template,
} from '../program/encoded-rule.js';
import { engineTerm } from '../program/encoder.js';
import type { BuiltinSignature } from '../rules/signature.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, isFunctorId, type TermId } from '../terms/ids.js';
import type { FunctorValue } from '../terms/term.js';
import type { Program } from './program.js';

/** One triple in the head of a rule. A nested rule stands here once, for all its instances. */
export interface Head {
  readonly rule: EncodedRule;
  readonly atom: Atom;
}

/** A program's rules, found by what they conclude. */
export class HeadIndex {
  private readonly byPredicate = new Map<TermId, Head[]>();
  private readonly templates = new Map<number, Template>();
  private readonly installers = new Set<TermId>();
  private readonly forward = new Map<number, EncodedRule>();
  /** The rules that copy triples between equal terms. Proofs have equality steps in their place. */
  private readonly copiers = new Set<number>();
  readonly rules: readonly EncodedRule[];

  constructor(
    program: Program,
    readonly dictionary: Dictionary,
  ) {
    for (const template of program.templates) {
      this.installers.add(template.predicate);
      for (const rule of template.rules) this.templates.set(rule.id, template);
    }
    const copiesTo = engineTerm(dictionary, 'copiesTo');
    const all = [...program.forward, ...program.backward, ...program.templates.flatMap(({ rules }) => rules)];
    for (const rule of all) {
      if (rule.direction === 'forward') this.forward.set(rule.id, rule);
      if (rule.body.some((step) => isAtom(step) && step.terms[1] === copiesTo)) this.copiers.add(rule.id);
    }
    this.rules = all.filter((rule) => !this.isCopier(rule)).sort((a, b) => a.id - b.id);
    for (const rule of this.rules) {
      for (const atom of rule.head.filter(isAtom)) {
        const key = isVariable(atom.terms[1]) ? ANY : dictionary.valueId(atom.terms[1]);
        if (!this.byPredicate.get(key)?.push({ rule, atom })) this.byPredicate.set(key, [{ rule, atom }]);
      }
    }
  }

  /** At least the heads that can have this predicate: those that name it, and then those with a variable. */
  headsFor(predicate: TermId): readonly Head[] {
    if (predicate === ANY) return [...this.byPredicate].flatMap(([key, heads]) => (this.installs(key) ? [] : heads));
    const named = this.byPredicate.get(predicate) ?? [];
    return this.installs(predicate) ? named : named.concat(this.byPredicate.get(ANY) ?? []);
  }

  templateOf(rule: EncodedRule): Template | undefined {
    return this.templates.get(rule.id);
  }

  /** Whether triples with this predicate install the instances of a nested rule. */
  installs(predicate: TermId): boolean {
    return this.installers.has(predicate);
  }

  isCopier(rule: EncodedRule): boolean {
    return this.copiers.has(rule.id);
  }

  /** The forward rule that the engine runs a part or an instance of. */
  whole(part: EncodedRule): EncodedRule {
    return this.forward.get(part.id)!;
  }

  /** The triple that installs a template with these bindings, or a pattern for it where some are `ANY`. */
  installer({ predicate, arity }: Template, values: readonly TermId[]): Pattern {
    const [first = predicate, ...rest] = values.slice(0, arity);
    if (rest.length < 2) return [first, predicate, rest[0] ?? predicate];
    return [first, predicate, rest.includes(ANY) ? ANY : this.dictionary.functor('bindings', rest)];
  }

  /** Undoes `installer`. */
  captured({ arity }: Template, subject: TermId, object: TermId): TermId[] {
    return arity > 2 ? [subject, ...this.dictionary.argumentsOf(object)] : [subject, object].slice(0, arity);
  }
}

/** Whether a builtin gives values that running it again would not, as `now` does. */
export function isOpaque({ pure, fresh, reads, outputs }: BuiltinSignature): boolean {
  return !pure && !fresh && !reads && outputs !== undefined;
}

/** What a rule's variables must be for its head to match a goal, `ANY` where that leaves them open. */
export function unify({ rule, atom }: Head, goal: Pattern, dictionary: Dictionary): TermId[] | undefined {
  const differs = (term: Operand, position: number): boolean =>
    !isVariable(term) && goal[position] !== ANY && dictionary.valueId(term) !== dictionary.valueId(goal[position]);
  if (atom.terms.some(differs)) return undefined;

  const values = rule.variables.map((_, index) => rule.captured[index] ?? ANY);
  const bind = (operand: Operand, term: TermId): boolean => {
    if (term === ANY) return true;
    const known = isVariable(operand) ? values[~operand] : operand;
    if (known !== ANY) return dictionary.valueId(known) === dictionary.valueId(term);
    values[~operand] = term;
    const build = rule.body.filter(isCall).find(({ role, args }) => role === 'build' && args[0] === operand);
    if (!build) return true;
    if (!isFunctorId(term) || build.builtin.name !== `build ${(dictionary.term(term) as FunctorValue).name}`)
      return false;
    const parts = dictionary.argumentsOf(term);
    return parts.length === build.args.length - 1 && parts.every((part, index) => bind(build.args[index + 1], part));
  };
  return atom.terms.every((term, position) => bind(term, goal[position])) ? values : undefined;
}
