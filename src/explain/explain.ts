import type * as RDF from '@rdfjs/types';
import { Prover } from '../reasoner/derivation-proof.js';
import type { InfGraph } from '../reasoner/inf-graph.js';
import { type Report, VALIDATION_ON } from '../reasoner/validation.js';
import { RB_NS } from '../terms/namespaces.js';
import { checkedTriple, checkGraph } from './arguments.js';
import { Enumeration } from './enumeration.js';
import { Names } from './names.js';
import { Proof } from './proof.js';

/**
 * A short proof of a triple, or of what a validation report says; undefined if it doesn't hold. It needs no logging.
 *
 * ```ts
 * console.log(String(explain(inf, triple(bob, uncle, carol))));
 * ```
 */
export function explain(graph: InfGraph, subject: RDF.Quad | Report): Proof | undefined {
  const triple = tripleOf(graph, subject);
  return whereItHolds(graph, triple, () => {
    const prover = new Prover(graph);
    const fact = prover.find(triple);
    return fact && new Proof(prover.best(fact), new Names(graph.binding.prefixes()));
  });
}

/**
 * Every proof in which no triple rests on itself, one at a time, starting with `explain`'s. There can be exponentially
 * many. A given triple is taken as it is, though rules may conclude it too. It ends early if the graph changes.
 */
export function allProofs(graph: InfGraph, subject: RDF.Quad | Report): IterableIterator<Proof> {
  const triple = tripleOf(graph, subject);
  return isViolation(triple) ? inBatches(graph, triple) : proofsOf(graph, triple);
}

function* proofsOf(graph: InfGraph, triple: RDF.Quad): Generator<Proof> {
  const prover = new Prover(graph);
  const names = new Names(graph.binding.prefixes());
  const { version } = graph;
  const fact = prover.find(triple);
  if (!fact) return;
  for (const step of new Enumeration().proofs(prover, fact)) {
    yield new Proof(step, names);
    if (graph.version !== version) return;
  }
}

/** Validation can't stay switched on while the caller has control, so each batch starts over and is twice as long. */
function* inBatches(graph: InfGraph, violation: RDF.Quad): Generator<Proof> {
  const { version } = graph.rawGraph;
  for (let given = 0; ; given = 2 * given + 1) {
    const batch = whereItHolds(graph, violation, () => {
      const proofs: Proof[] = [];
      for (const proof of proofsOf(graph, violation)) if (proofs.push(proof) > 2 * given) break;
      return proofs.slice(given);
    });
    for (const proof of batch) {
      yield proof;
      if (graph.rawGraph.version !== version) return;
    }
    if (batch.length <= given) return;
  }
}

function tripleOf(graph: InfGraph, subject: RDF.Quad | Report): RDF.Quad {
  checkGraph(graph);
  return checkedTriple((subject as Partial<Report> | undefined)?.violation ?? subject, false) as RDF.Quad;
}

function isViolation({ predicate }: RDF.BaseQuad): boolean {
  return predicate.value === `${RB_NS}violation`;
}

/** Runs `work` with validation switched on, if the triple is a violation. */
export function whereItHolds<T>(graph: InfGraph, triple: RDF.BaseQuad, work: () => T): T {
  return isViolation(triple) ? graph.withPosits([VALIDATION_ON], work) : work();
}
