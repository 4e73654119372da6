import { type EncodedRule, isDestructive, operandsOf, type Template } from '../program/encoded-rule.js';
import { Encoder, type Encoding, type Placement } from '../program/encoder.js';
import { stratify, type Stratum } from '../program/strata.js';
import { ruleKey } from '../rules/equality.js';
import type { Rule } from '../rules/rule.js';
import type { Dictionary } from '../terms/dictionary.js';
import type { TermId } from '../terms/ids.js';
import type { RuleBook } from './rule-book.js';

/** One engine's share of a program. */
interface Division {
  readonly rules: EncodedRule[];
  readonly templates: Template[];
}

/** A rule book in one dictionary's ids, divided between the engines. */
export class Program {
  readonly forward: readonly EncodedRule[];
  readonly backward: readonly EncodedRule[];
  readonly templates: readonly Template[];
  readonly forwardStrata: ReadonlyMap<number, Stratum>;
  readonly backwardStrata: ReadonlyMap<number, Stratum>;
  /** Whether some rule takes triples out, so that the graph depends on its history. */
  readonly historical: boolean;

  private readonly encoder: Encoder;
  /** In the order of the book's placements. */
  private readonly encodings: readonly Encoding[];
  private knownConstants: Set<TermId> | undefined;

  /** @param earlier A program whose encodings are kept for the rules that stay, so that the engines keep their work. */
  constructor(
    readonly book: RuleBook,
    dictionary: Dictionary,
    earlier?: Program,
  ) {
    this.encoder = earlier?.encoder ?? new Encoder(dictionary, book.builtins);
    const reuse = earlier?.spareEncodings();
    const forward: Division = { rules: [], templates: [] };
    const backward: Division = { rules: [], templates: [] };
    const templates: Template[] = [];
    this.encodings = book.placed.placements.map((placement) => {
      const encoding = reuse?.(placement) ?? this.encoder.encode(placement);
      encoding.rules.forEach((rule) => (rule.direction === 'forward' ? forward : backward).rules.push(rule));
      encoding.templates.forEach((template) => {
        templates.push(template);
        (template.rules[0]?.direction === 'forward' ? forward : backward).templates.push(template);
      });
      return encoding;
    });
    this.templates = templates;
    this.forward = forward.rules;
    this.backward = backward.rules;
    this.forwardStrata = stratify(forward.rules, forward.templates, dictionary);
    this.backwardStrata = stratify(backward.rules, backward.templates, dictionary);
    this.historical =
      forward.rules.some(isDestructive) || forward.templates.some(({ rules }) => rules.some(isDestructive));
  }

  /** The terms that the rules name. */
  get constants(): ReadonlySet<TermId> {
    const rules = (): EncodedRule[] => [
      ...this.forward,
      ...this.backward,
      ...this.templates.flatMap((template) => template.rules),
    ];
    return (this.knownConstants ??= new Set(
      rules().flatMap(({ body, head }) => [...body, ...head].flatMap(operandsOf)),
    ));
  }

  /** Hands out, once each, the encodings that suit a later program's placements. */
  private spareEncodings(): (placement: Placement) => Encoding | undefined {
    const { placements } = this.book.placed;
    const spare = new Map<Rule, number[]>();
    placements.forEach(({ source }, index) => spare.get(source)?.push(index) ?? spare.set(source, [index]));
    return (placement) => {
      const candidates = spare.get(placement.source) ?? [];
      const at = candidates.findIndex((index) => runsAlike(placements[index], placement));
      return at < 0 ? undefined : this.encodings[candidates.splice(at, 1)[0]];
    };
  }
}

function runsAlike(a: Placement, b: Placement): boolean {
  return a.publicOnly === b.publicOnly && (a.rule === b.rule || ruleKey(a.rule) === ruleKey(b.rule));
}
