import { type EncodedRule, isDestructive, operandsOf, type Template } from '../program/encoded-rule.js';
import { Encoder, type Encoding, type Placement } from '../program/encoder.js';
import { stratify, type Stratum } from '../program/strata.js';
import { ruleKey } from '../rules/equality.js';
import type { Rule } from '../rules/rule.js';
import type { Dictionary } from '../terms/dictionary.js';
import type { TermId } from '../terms/ids.js';
import type { RuleBook } from './rule-book.js';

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
  private readonly encodings = new Map<Placement, Encoding>();
  private knownConstants: Set<TermId> | undefined;

  /** @param earlier A program whose encodings are kept for the rules that stay, so that the engines keep their work. */
  constructor(
    readonly book: RuleBook,
    dictionary: Dictionary,
    earlier?: Program,
  ) {
    this.encoder = earlier?.encoder ?? new Encoder(dictionary, book.builtins);
    const spare = new Map<Rule, Placement[]>();
    for (const placement of earlier?.encodings.keys() ?? []) {
      if (!spare.get(placement.source)?.push(placement)) spare.set(placement.source, [placement]);
    }
    for (const placement of book.placed.placements) {
      const candidates = spare.get(placement.source) ?? [];
      const at = candidates.findIndex((candidate) => runsAlike(candidate, placement));
      this.encodings.set(
        placement,
        at < 0 ? this.encoder.encode(placement) : earlier!.encodings.get(candidates.splice(at, 1)[0])!,
      );
    }

    const rules = [...this.encodings.values()].flatMap((encoding) => encoding.rules);
    this.templates = [...this.encodings.values()].flatMap((encoding) => encoding.templates);
    const going = (direction: string): [EncodedRule[], Template[]] => [
      rules.filter((rule) => rule.direction === direction),
      this.templates.filter((template) => template.rules[0]?.direction === direction),
    ];
    const [forward, backward] = [going('forward'), going('backward')];
    this.forward = forward[0];
    this.backward = backward[0];
    this.forwardStrata = stratify(...forward, dictionary);
    this.backwardStrata = stratify(...backward, dictionary);
    this.historical = [...this.forward, ...forward[1].flatMap((template) => template.rules)].some(isDestructive);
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
}

function runsAlike(a: Placement, b: Placement): boolean {
  return a.publicOnly === b.publicOnly && (a.rule === b.rule || ruleKey(a.rule) === ruleKey(b.rule));
}
