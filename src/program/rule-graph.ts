import { components } from '../rules/components.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, isPrivateId, type TermId } from '../terms/ids.js';
import { RDF_NS } from '../terms/namespaces.js';
import { NamedNode } from '../terms/term.js';
import { constantOf, type EncodedRule, isAtom, type Pattern, type Template } from './encoded-rule.js';

/** A rule, or a pattern that some rules conclude or look for. Edges point the way that triples flow. */
export interface Vertex {
  readonly next: Vertex[];
  readonly rule?: EncodedRule;
  /** Value ids, with `ANY` for variables. */
  readonly pattern?: Pattern;
  /** For a rule, the patterns that its body joins, and those that its builtins look for. */
  readonly joins: Vertex[];
  readonly reads: Vertex[];
  /** For a head, whether the data decides what it means, as with `(?x rdf:type ?c)` and `(?x ?p ?y)`. */
  generic?: boolean;
  /** Vertices that reach each other share it, and edges never lead to a lower one. */
  component: number;
}

/** Which rules can feed which, by pattern. Rules that share a pattern share its vertex, which keeps edges few. */
export class RuleGraph {
  readonly rules: Vertex[] = [];
  private readonly heads = new Map<string, Vertex>();
  private readonly bodies = new Map<string, Vertex>();

  constructor(
    rules: readonly EncodedRule[],
    templates: readonly Template[],
    private readonly dictionary: Dictionary,
  ) {
    for (const rule of rules) this.addRule(rule);
    for (const { predicate, rules } of templates) for (const rule of rules) this.addRule(rule, [ANY, predicate, ANY]);
    this.connect();
    // From the last, so that rules with nothing between them come out in the order written.
    components(this.rules.toReversed(), (vertex) => vertex.next)
      .reverse()
      .forEach((members, number) => members.forEach((vertex) => (vertex.component = number)));
  }

  private addRule(rule: EncodedRule, installer?: Pattern): void {
    const body = (pattern: Pattern): Vertex => this.vertex(this.bodies, pattern);
    const joined = rule.body.filter(isAtom).map(({ terms }) => terms);
    const heads = [...rule.head.filter(isAtom).map(({ terms }) => terms), ...rule.writes];
    const vertex: Vertex = {
      rule,
      next: heads.map((pattern) => this.vertex(this.heads, pattern)),
      joins: (installer ? [installer, ...joined] : joined).map(body),
      reads: rule.reads.map(body),
      component: -1,
    };
    for (const premise of [...vertex.joins, ...vertex.reads]) premise.next.push(vertex);
    this.rules.push(vertex);
  }

  private vertex(vertices: Map<string, Vertex>, terms: Pattern): Vertex {
    const pattern = terms.map((term) => constantOf(term, this.dictionary)) as unknown as Pattern;
    let vertex = vertices.get(pattern.join());
    if (!vertex) vertices.set(pattern.join(), (vertex = { pattern, next: [], joins: [], reads: [], component: -1 }));
    return vertex;
  }

  private connect(): void {
    const type = this.dictionary.lookup(new NamedNode(`${RDF_NS}type`));
    const index = new Map<TermId, Map<TermId, Vertex[]>>();
    for (const body of this.bodies.values()) {
      const [, predicate, object] = body.pattern!;
      const byObject = index.get(predicate) ?? new Map<TermId, Vertex[]>();
      index.set(predicate, byObject);
      if (!byObject.get(object)?.push(body)) byObject.set(object, [body]);
    }
    for (const head of this.heads.values()) {
      const [subject, predicate, object] = head.pattern!;
      head.generic = predicate === ANY || (predicate === type && object === ANY);
      for (const body of candidates(index, predicate).flatMap((byObject) => candidates(byObject, object).flat())) {
        const [wantedSubject, wantedPredicate] = body.pattern!;
        if (wantedPredicate !== predicate && isPrivateId(wantedPredicate || predicate)) continue;
        if (subject === ANY || wantedSubject === ANY || subject === wantedSubject) head.next.push(body);
      }
    }
  }
}

function candidates<T>(index: ReadonlyMap<TermId, T>, key: TermId): T[] {
  return key === ANY ? [...index.values()] : [index.get(key), index.get(ANY)].filter((found) => found !== undefined);
}
