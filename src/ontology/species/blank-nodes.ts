import { type Arc, type Document, isBlank, named, type Node } from './document.js';
import { CONSTRAINTS, CONSTRUCTORS, type Kind } from './vocabulary.js';

/** For each kind of blank node, the groups of predicates of which it has exactly one each. */
const PARTS: Partial<Record<Kind, ReadonlyArray<readonly string[]>>> = {
  restriction: [['owl:onProperty'], CONSTRAINTS],
  'class expression': [CONSTRUCTORS],
  'data range': [['owl:oneOf']],
  list: [['rdf:first'], ['rdf:rest']],
  'AllDifferent node': [['owl:distinctMembers']],
};

/** One axiom may write several of these about the same blank node. */
const SYMMETRIC = ['owl:equivalentClass', 'owl:disjointWith'];

/** Checks that the blank nodes form the trees that the abstract syntax maps to: complete, unshared and acyclic. */
export function checkBlankNodes(document: Document): void {
  const blanks = [...document.nodes].filter((node) => isBlank(node) && node.kind);
  for (const node of blanks) {
    checkParts(document, node);
    checkUses(document, node);
    checkDisjointness(document, node);
  }
  checkCycles(document, blanks);
}

function checkParts(document: Document, node: Node): void {
  for (const predicates of PARTS[node.kind!] ?? []) {
    const { length } = named(node.out, ...predicates);
    if (length === 1) continue;
    const what = predicates.length > 1 ? `of ${predicates.join(', ')}` : predicates[0];
    const message = `the ${node.kind} ${document.show(node)} needs exactly one ${what}, and has ${length}`;
    document.needs('Full', message, node.out[0]);
  }
}

function nestings(node: Node): Arc[] {
  return node.in.filter((arc) => !SYMMETRIC.includes(arc.predicate.name));
}

function checkUses(document: Document, node: Node): void {
  const touching = [...node.in, ...node.out];
  const axioms = SYMMETRIC.flatMap((name) => named(touching, name).slice(0, 1));
  const uses = [...nestings(node), ...named(node.out, 'rdfs:subClassOf'), ...axioms];
  const described = `the ${node.kind} ${document.show(node)}`;
  if (uses.length > 1) {
    document.needs('Full', `${described} is used in ${uses.length} places, and each needs its own copy`, uses[1]);
  } else if (uses.length === 0 && (node.kind === 'list' || node.kind === 'data range')) {
    document.needs('Full', `${described} belongs to no axiom`, node.out[0]);
  } else if (node.kind === 'ontology' && uses.length > 0) {
    document.needs('Full', `${described} has no IRI, so nothing can refer to it`, uses[0]);
  } else if (node.kind === 'restriction' && node.in.length !== 1) {
    document.needs('DL', `in OWL Lite ${described} must be the object of exactly one triple`, node.out[0]);
  }
}

function disjointFrom(node: Node): Set<Node> {
  const arcs = [...named(node.out, 'owl:disjointWith'), ...named(node.in, 'owl:disjointWith')];
  return new Set(arcs.flatMap(({ subject, object }) => [subject, object]));
}

/** A blank node can be in only one DisjointClasses axiom, so all that it is disjoint with are pairwise disjoint. */
function checkDisjointness(document: Document, node: Node): void {
  const arcs = named([...node.out, ...node.in], 'owl:disjointWith');
  if (arcs.length === 0) return;
  const loop = arcs.find(({ subject, object }) => subject === object);
  if (loop) document.needs('Full', `${document.show(node)} is disjoint with itself, which takes two copies`, loop);
  const group = [...disjointFrom(node)];
  for (const member of group) {
    const others = disjointFrom(member);
    const missing = group.find((other) => !others.has(other));
    if (!missing) continue;
    const pair = `${document.show(member)} and ${document.show(missing)}`;
    const message = `${document.show(node)} is disjoint with both ${pair}, which are not stated to be disjoint`;
    return document.needs('Full', message, arcs[0]);
  }
}

/** A shared node has been reported already, so it is enough to follow each node's first parent. */
function checkCycles(document: Document, blanks: readonly Node[]): void {
  const walkOf = new Map<Node, Node>();
  for (const start of blanks) {
    let arc: Arc | undefined;
    let node: Node | undefined = start;
    while (node && isBlank(node) && !walkOf.has(node)) {
      walkOf.set(node, start);
      arc = nestings(node).at(0);
      node = arc?.subject;
    }
    if (node && arc && walkOf.get(node) === start) {
      document.needs('Full', `${document.show(node)} is on a cycle of blank nodes`, arc);
    }
  }
}
