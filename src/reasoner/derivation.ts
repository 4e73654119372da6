import type * as RDF from '@rdfjs/types';
import type { Rule } from '../rules/rule.js';
import { formatTriple } from '../terms/format.js';
import type { BuiltinResult } from './derivation-calls.js';
import type { RuleMatch } from './derivation-levels.js';
import { type ProofStep, Prover } from './derivation-proof.js';
import type { InfGraph } from './inf-graph.js';

/** How many levels of a proof are printed, unless the caller says otherwise. */
export const DEFAULT_DEPTH = 30;

type Step = Omit<ProofStep, 'premises'>;

/** One way in which a triple follows from others, in a single step. `InfGraph.getDerivation` gives them. */
export class Derivation {
  readonly kind: 'rule' | 'equality' | 'hook';
  readonly conclusion: RDF.Quad;
  /** Undefined for a step by equality, and for a triple from a hook. */
  readonly rule: Rule | undefined;
  readonly bindings: ReadonlyMap<string, RDF.Term>;
  readonly calls: readonly BuiltinResult[];
  /** For a nested rule, the match of the rule that made it. */
  readonly generatedBy: RuleMatch | undefined;
  /** The name of the hook that gave the triple. */
  readonly hook: string | undefined;
  /** The triples that the rule's patterns matched, in the order written. */
  readonly matches: readonly RDF.Quad[];
  readonly #graph: InfGraph;
  readonly #step: Step;
  readonly #premises: readonly RDF.Quad[];

  /** @internal */
  constructor(graph: InfGraph, step: Step, premises: readonly RDF.Quad[]) {
    const { match } = step;
    this.kind = step.kind as Derivation['kind'];
    this.conclusion = step.triple;
    this.rule = match?.rule;
    this.bindings = match?.bindings ?? new Map();
    this.calls = match?.calls ?? [];
    this.generatedBy = match?.generatedBy;
    this.hook = step.hook;
    this.matches = match?.matches ?? premises;
    this.#graph = graph;
    this.#step = step;
    this.#premises = premises;
  }

  /** This step, and under it a proof of each premise as the graph is now, laid out as Jena does. */
  printTrace({ depth = DEFAULT_DEPTH }: { readonly depth?: number } = {}): string {
    const prover = new Prover(this.#graph);
    const prefixes = this.#graph.binding.prefixes();
    const premises = this.#premises.map((triple): ProofStep => {
      const fact = prover.find(triple);
      return fact ? prover.best(fact) : { triple, kind: 'removed', premises: [] };
    });
    const lines: string[] = [];
    const seen = new Set<ProofStep>();
    for (const stack: [ProofStep, number][] = [[{ ...this.#step, premises }, 0]]; stack.length > 0;) {
      const [step, level] = stack.pop()!;
      const triple = formatTriple(step.triple, prefixes);
      const isKnown = step.premises.length > 0 && seen.has(step);
      const isCut = step.premises.length > 0 && level >= depth;
      const line = isKnown ? `Known ${triple} - already shown` : `${heading(step, triple)}${isCut ? ' ...' : ''}`;
      lines.push(`${'    '.repeat(level)}${line}\n`);
      if (isKnown || isCut) continue;
      seen.add(step);
      for (const premise of [...step.premises].reverse()) stack.push([premise, level + 1]);
    }
    return lines.join('');
  }

  toString(): string {
    const prefixes = this.#graph.binding.prefixes();
    const premises = this.#premises.map((triple) => formatTriple(triple, prefixes));
    return [heading(this.#step, formatTriple(this.conclusion, prefixes)), ...premises].join(' ');
  }
}

function heading({ kind, match, hook }: Step, triple: string): string {
  const name = ({ name, span }: Rule): string => name ?? (span?.line ? `on line ${span.line}` : 'without a name');
  if (match) {
    const maker = match.generatedBy ? ` (made by rule ${name(match.generatedBy.rule)})` : '';
    return `Rule ${name(match.rule)}${maker} concluded ${triple} <-`;
  }
  if (kind === 'equality') return `Equality concluded ${triple} <-`;
  if (kind === 'hook') return `Hook ${hook} added ${triple}`;
  return `${kind === 'removed' ? 'Removed' : kind === 'unrecorded' ? 'Unrecorded' : 'Fact'} ${triple}`;
}

/** Every single step to a triple, in this graph and the inference graphs under it. */
export function derivationsOf(prover: Prover, triple: RDF.Quad): Derivation[] {
  const { graph, evidence } = prover;
  const fact = prover.find(triple);
  if (!fact) return [];
  const own = Array.from(prover.ways(fact), (way) => {
    const { step, facts } = prover.describe(fact, way);
    const premises = facts.map(({ ids }) => evidence.dictionary.triple(...ids));
    return new Derivation(graph, step, premises);
  });
  const spelled = evidence.dictionary.triple(...fact.ids);
  const hook = graph.binding.hooks.sourceOf(spelled)?.name;
  if (hook !== undefined) own.push(new Derivation(graph, { triple: spelled, kind: 'hook', hook }, []));
  const below = prover.under(spelled);
  return below ? own.concat(derivationsOf(below, spelled)) : own;
}
