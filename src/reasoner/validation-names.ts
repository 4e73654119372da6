import type * as RDF from '@rdfjs/types';
import { formatTerm, termKey } from '../terms/format.js';
import { OWL_NS, PRIVATE_NS, RDF_NS, XSD_NS } from '../terms/namespaces.js';
import { FunctorValue, NamedNode } from '../terms/term.js';
import type { InfGraph } from './inf-graph.js';

export const owl = (name: string): NamedNode => new NamedNode(OWL_NS + name);
export const scratch = (name: string): NamedNode => new NamedNode(PRIVATE_NS + name);
export const RDF_FIRST = new NamedNode(`${RDF_NS}first`);
const RDF_REST = new NamedNode(`${RDF_NS}rest`);
const SAME_AS = owl('sameAs');

export const isHidden = (term: RDF.Term): boolean => term.termType === 'NamedNode' && term.value.startsWith(PRIVATE_NS);
export const isNamed = (term: RDF.Term): boolean => term.termType === 'NamedNode' && !isHidden(term);
export const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** The words of the Manchester syntax for restrictions and for classes made of lists. */
const RESTRICTIONS = Object.entries({
  someValuesFrom: 'some',
  allValuesFrom: 'only',
  hasValue: 'value',
  minCardinality: 'min',
  maxCardinality: 'max',
  cardinality: 'exactly',
});
const CONNECTIVES = Object.entries({ intersectionOf: ' and ', unionOf: ' or ', oneOf: ', ' });
const MAX_LISTED = 6;
const MAX_NESTING = 3;

function listed(texts: readonly string[], separator: string): string {
  return (texts.length > MAX_LISTED ? [...texts.slice(0, MAX_LISTED), '…'] : texts).join(separator);
}

/** The triples of the data and the schema that match, as they were written. */
export function* findStated(graph: InfGraph, ...pattern: Array<RDF.Term | null>): Generator<RDF.Quad> {
  for (const source of graph.statedGraphs()) yield* source.find(pattern[0], pattern[1], pattern[2]);
}

/** How a report refers to the nodes of a graph. */
export class Names {
  readonly #aliases = new Map<string, readonly RDF.Term[]>();
  readonly #merges: boolean;

  constructor(
    readonly graph: InfGraph,
    private readonly prefixes: ReadonlyMap<string, string>,
  ) {
    this.#merges = [...graph.reasoner.rules].some(({ head }) =>
      head.some(
        (clause) => clause.kind === 'call' && clause.name === 'equality' && SAME_AS.equals(clause.args[0] as RDF.Term),
      ),
    );
  }

  /** Every name of the individual, the best first. */
  aliases(term: RDF.Term): readonly RDF.Term[] {
    if (!this.#merges || term.termType === 'Literal') return [term];
    let aliases = this.#aliases.get(termKey(term));
    if (aliases) return aliases;
    const all = [
      term,
      ...this.#objects(term, SAME_AS).filter((other) => other.termType !== 'Literal' && !other.equals(term)),
    ];
    const rank = (name: RDF.Term): number => (isHidden(name) ? 2 : isNamed(name) ? 0 : 1);
    aliases = all.sort((a, b) => rank(a) - rank(b) || byText(a.value, b.value));
    for (const alias of aliases) this.#aliases.set(termKey(alias), aliases);
    return aliases;
  }

  /** The node itself or, for a value that is only known to exist, the resource in the data that must have it. */
  visible(term: RDF.Term): RDF.Term | undefined {
    for (const seen = new Set<string>(); isHidden(term) && !seen.has(term.value);) {
      seen.add(term.value);
      term = this.#owner(term) ?? term;
    }
    return isHidden(term) ? undefined : term;
  }

  /** A term in words. An anonymous class is spelled out, as in `(ex:hasPart max 1)`. */
  describe(term: RDF.Term, depth = 0): string {
    if (term instanceof FunctorValue && term.name === 'values') {
      return listed(
        term.args.map((value) => this.describe(value)),
        ', ',
      );
    }
    if (term.termType === 'Literal' && term.datatype.value === `${XSD_NS}integer` && /^-?\d+$/.test(term.value))
      return term.value;
    const anonymous = term.termType === 'BlankNode' || isHidden(term);
    if (!anonymous) return formatTerm(term, this.prefixes);
    const spelled =
      depth < MAX_NESTING ? (this.#expression(term, depth + 1) ?? this.#witness(term, depth + 1)) : undefined;
    return spelled ?? (isHidden(term) ? 'something' : formatTerm(term));
  }

  #expression(node: RDF.Term, depth: number): string | undefined {
    const [property] = this.#objects(node, owl('onProperty'));
    for (const [name, word] of property ? RESTRICTIONS : []) {
      const [operand] = this.#objects(node, owl(name));
      if (!operand) continue;
      const text = /cardinality/i.test(name) ? operand.value : this.describe(operand, depth);
      return `(${this.describe(property, depth)} ${word} ${text})`;
    }
    for (const [name, separator] of CONNECTIVES) {
      const [list] = this.#objects(node, owl(name));
      if (!list) continue;
      const text = listed(
        this.#members(list).map((member) => this.describe(member, depth)),
        separator,
      );
      return name === 'oneOf' ? `{${text}}` : `(${text})`;
    }
    const [opposite] = this.#objects(node, owl('complementOf'));
    return opposite && `(not ${this.describe(opposite, depth)})`;
  }

  #witness(node: RDF.Term, depth: number): string | undefined {
    const owner = this.#owner(node);
    if (!owner) return undefined;
    const links = Array.from(this.graph.findHidden(owner, null, node), ({ predicate }) => predicate).filter(isNamed);
    const [property] = links
      .filter((link) => [...findStated(this.graph, null, owl('onProperty'), link)].length > 0)
      .sort((a, b) => byText(a.value, b.value));
    return `(the ${property ? `${this.describe(property)} ` : ''}value that ${this.describe(owner, depth)} must have)`;
  }

  #owner(witness: RDF.Term): RDF.Term | undefined {
    const owners = this.#objects(witness, scratch('witnessFor')).map((owner) => this.aliases(owner)[0]);
    return owners.sort((a, b) => Number(isHidden(a)) - Number(isHidden(b)) || byText(a.value, b.value))[0];
  }

  /** One more than is ever listed, at most, so a list that runs in a circle does no harm. */
  #members(list: RDF.Term): RDF.Term[] {
    const members: RDF.Term[] = [];
    for (
      let cell: RDF.Term | undefined = list;
      cell && members.length <= MAX_LISTED;
      [cell] = this.#objects(cell, RDF_REST)
    ) {
      const [member] = this.#objects(cell, RDF_FIRST);
      if (!member) break;
      members.push(member);
    }
    return members;
  }

  #objects(subject: RDF.Term, predicate: RDF.Term): RDF.Term[] {
    return Array.from(this.graph.findHidden(subject, predicate, null), ({ object }) => object);
  }
}
