import type * as RDF from '@rdfjs/types';
import { Evidence } from './derivation-evidence.js';
import { describeMatch, type RuleMatch } from './derivation-levels.js';
import { prove, proveSomehow } from './derivation-search.js';
import { type Fact, Steps, type Way } from './derivation-steps.js';
import type { InfGraph } from './inf-graph.js';

/**
 * Why a triple holds.
 *
 * - `asserted`, `schema`, `posit`: it was given, in the data, in the bound schema, or for the time being.
 * - `hook`: a preprocessing hook gave it.
 * - `rule`: a rule concluded it.
 * - `equality`: it is its first premise with a term replaced by one that the second says is equal. With one premise, it
 *   is an equality turned round.
 * - `removed`: it held when a rule matched it, and `remove` or `drop` has taken it out since.
 * - `unrecorded`: it has outlived the match that concluded it, and `derivationLogging` was off.
 */
export type ProofKind = 'asserted' | 'schema' | 'posit' | 'hook' | 'rule' | 'equality' | 'removed' | 'unrecorded';

/** A triple, why it holds, and the same for each triple that this rests on. A premise that is used twice is one object. */
export interface ProofStep {
  readonly triple: RDF.Quad;
  readonly kind: ProofKind;
  /** For a rule, one for each of its `matches`, after those of the rules that generated it. */
  readonly premises: readonly ProofStep[];
  /** If `kind` is `rule`. */
  readonly match?: RuleMatch;
  /** The hook's name, if `kind` is `hook`. */
  readonly hook?: string;
}

/** Finds proofs in one state of one graph, and in the inference graphs under it. */
export class Prover {
  readonly evidence: Evidence;
  readonly steps: Steps;
  private readonly shown = new Map<Fact, ProofStep>();
  private below: Prover | undefined;

  constructor(readonly graph: InfGraph) {
    this.evidence = new Evidence(graph);
    this.steps = new Steps(this.evidence);
  }

  /** The fact for a triple, if it holds. */
  find(triple: RDF.BaseQuad): Fact | undefined {
    const ids = this.evidence.resolve(triple);
    return ids && this.steps.fact(ids);
  }

  /** A short proof. */
  best(root: Fact): ProofStep {
    if (!this.shown.has(root)) prove(this.steps, root);
    const described = new Map<Fact, ReturnType<Prover['describe']>>();
    for (const stack = [root]; stack.length > 0;) {
      const fact = stack[stack.length - 1];
      if (this.shown.has(fact)) {
        stack.pop();
      } else if (!fact.best) {
        this.shown.set(fact, this.grounded(fact));
      } else if (!described.has(fact)) {
        described.set(fact, this.describe(fact, fact.best));
        stack.push(...described.get(fact)!.facts);
      } else {
        const { step, facts } = described.get(fact)!;
        this.shown.set(fact, { ...step, premises: facts.map((premise) => this.shown.get(premise)!) });
      }
    }
    return this.shown.get(root)!;
  }

  /** A step without its premises' proofs, and the facts that they are to be for. */
  describe(fact: Fact, way: Way): { step: Omit<ProofStep, 'premises'>; facts: readonly Fact[] } {
    const triple = this.evidence.dictionary.triple(...fact.ids);
    if (!way.rule) return { step: { triple, kind: 'equality' }, facts: way.premises };
    const { match, facts } = describeMatch(this.evidence, way);
    return { step: { triple, kind: 'rule', match }, facts };
  }

  /** The steps that lead to a fact. One by a nested rule comes once for each match that makes that rule. */
  *ways(fact: Fact): Generator<Way> {
    const { steps, evidence } = this;
    for (const way of steps.all(fact)) {
      const [installer, ...others] = way.premises;
      if (!way.rule || !evidence.index.templateOf(way.rule) || installer.ground) yield way;
      else for (const best of this.ways(installer)) yield { ...way, premises: [{ ...installer, best }, ...others] };
    }
  }

  /** Some proof, whatever its length. */
  settle(fact: Fact): void {
    proveSomehow(this.steps, fact);
  }

  /** The prover of the inference graph that is this one's data, if it is that graph which concludes the triple. */
  under(triple: RDF.Quad): Prover | undefined {
    const data = this.graph.rawGraph;
    if (!isInfGraph(data, this.graph) || !data.hasExactly(triple)) return undefined;
    return (this.below ??= new Prover(data));
  }

  /** The proof of a fact that has no derivation here. */
  grounded({ ids, ground }: Fact): ProofStep {
    const { data, schema, hooks } = this.graph.binding;
    const triple = this.evidence.dictionary.triple(...ids);
    if (ground !== 'given') return { triple, kind: ground ?? 'unrecorded', premises: [] };
    const below = this.under(triple);
    const fact = below?.find(triple);
    if (fact) return below!.best(fact);
    if (data.hasExactly(triple)) return { triple, kind: 'asserted', premises: [] };
    if (schema?.graph.hasExactly(triple)) return { triple, kind: 'schema', premises: [] };
    const hook = hooks.sourceOf(triple)?.name;
    return hook === undefined ? { triple, kind: 'posit', premises: [] } : { triple, kind: 'hook', hook, premises: [] };
  }
}

/** The class imports this file, so it is known here by an instance. */
function isInfGraph(graph: object, like: InfGraph): graph is InfGraph {
  return graph instanceof like.constructor;
}
