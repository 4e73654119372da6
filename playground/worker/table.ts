import type * as RDF from '@rdfjs/types';
import { type InfGraph, triple } from '../../src/index.js';
import { termKey } from '../../src/terms/format.js';
import { OWL_NS, RB_NS, RDF_NS, RDFS_NS, XSD_NS } from '../../src/terms/namespaces.js';
import { sameValue } from '../../src/terms/values.js';
import type { Listing, ListQuery } from '../protocol.js';
import { complaint, type Wording } from './wording.js';

const STANDARD = [RDF_NS, RDFS_NS, OWL_NS, XSD_NS, RB_NS];
const TYPE = `${RDF_NS}type`;
const ORDERS = [`${RDFS_NS}subClassOf`, `${RDFS_NS}subPropertyOf`];
const REFLEXIVE = new Set([...ORDERS, ...['sameAs', 'equivalentClass', 'equivalentProperty'].map((x) => OWL_NS + x)]);
const TOPS = new Set([`${RDFS_NS}Resource`, `${OWL_NS}Thing`]);
const PROGRESS_EVERY = 20_000;

interface Entry {
  readonly term: RDF.Term;
  readonly text: string;
  /** Its place among all terms, by text. */
  rank: number;
}

interface Line {
  readonly subject: Entry;
  readonly predicate: Entry;
  readonly object: Entry;
  readonly isAsserted: boolean;
  readonly isTrivial: boolean;
}

type Selection = Pick<Listing, 'total' | 'trivial' | 'problem'> & { readonly lines: readonly Line[] };

/** Every triple of a graph, sorted, to be filtered and read a window at a time. */
export class Table {
  readonly asserted: number;
  readonly inferred: number;
  private readonly entries: Entry[] = [];
  private readonly lines: Line[] = [];
  private last: { key: string; selection: Selection } | undefined;

  constructor(
    graph: InfGraph,
    private readonly wording: Wording,
    onProgress: (inferred: number) => void,
  ) {
    const [iris, others] = [new Map<string, Entry>(), new Map<string, Entry>()];
    const entry = (term: RDF.Term): Entry => {
      const [known, key] = term.termType === 'NamedNode' ? [iris, term.value] : [others, termKey(term)];
      let found = known.get(key);
      if (!found) {
        known.set(key, (found = { term, text: wording.term(term), rank: 0 }));
        this.entries.push(found);
      }
      return found;
    };
    let inferred = 0;
    for (const quad of graph) {
      const isAsserted = graph.isAsserted(quad);
      const [subject, predicate, object] = [entry(quad.subject), entry(quad.predicate), entry(quad.object)];
      this.lines.push({ subject, predicate, object, isAsserted, isTrivial: !isAsserted && isTrivial(quad) });
      if (!isAsserted && ++inferred % PROGRESS_EVERY === 0) onProgress(inferred);
    }
    this.inferred = inferred;
    this.asserted = this.lines.length - inferred;
    const { compare } = new Intl.Collator('en', { numeric: true });
    const weight = ({ term }: Entry): number => Number(term.termType !== 'NamedNode');
    this.entries.sort((a, b) => weight(a) - weight(b) || compare(a.text, b.text));
    this.entries.forEach((found, rank) => (found.rank = rank));
    this.lines.sort(
      (a, b) => a.subject.rank - b.subject.rank || a.predicate.rank - b.predicate.rank || a.object.rank - b.object.rank,
    );
  }

  /** Prefixed names that the graph uses. */
  names(limit: number): string[] {
    const names: string[] = [];
    for (const { term, text } of this.entries)
      if (term.termType === 'NamedNode' && text[0] !== '<' && names.push(text) >= limit) break;
    return names;
  }

  list(query: ListQuery, start: number, end: number): Listing {
    const { lines, ...counts } = this.select(query);
    const rows = lines.slice(start, end).map(({ subject, predicate, object, isAsserted }) => {
      const terms = [subject.text, predicate.text, object.text];
      return { triple: terms.join(' '), terms, isAsserted };
    });
    return { ...counts, count: lines.length, start, rows };
  }

  triples(query: ListQuery): RDF.Quad[] {
    return this.select(query).lines.map(toTriple);
  }

  /** The triple that a row writes like this. */
  find(text: string): RDF.Quad | undefined {
    const found = this.lines.find(
      ({ subject, predicate, object }) =>
        text.startsWith(subject.text) && text === `${subject.text} ${predicate.text} ${object.text}`,
    );
    return found && toTriple(found);
  }

  private select(query: ListQuery): Selection {
    const key = JSON.stringify(query);
    if (this.last?.key !== key) this.last = { key, selection: this.filter(query) };
    return this.last.selection;
  }

  private filter({ filter, scope, withTrivial }: ListQuery): Selection {
    const inScope = this.lines.filter(({ isAsserted }) => scope === 'all' || isAsserted === (scope === 'asserted'));
    const total = inScope.length;
    try {
      const passed = inScope.filter(/^\s*\(|(?:^|\s)\?/.test(filter) ? this.byPattern(filter) : this.byWords(filter));
      const telling = passed.filter((line) => !line.isTrivial);
      return { total, trivial: passed.length - telling.length, lines: withTrivial ? passed : telling };
    } catch (error) {
      return { total, trivial: 0, lines: [], problem: complaint(error) };
    }
  }

  private byWords(filter: string): (line: Line) => boolean {
    const holders = (filter.toLowerCase().match(/\S+/g) ?? []).map((word) => {
      const holds = new Uint8Array(this.entries.length);
      for (const { text, rank } of this.entries) holds[rank] = Number(text.toLowerCase().includes(word));
      return holds;
    });
    return ({ subject, predicate, object }) =>
      holders.every((holds) => holds[subject.rank] || holds[predicate.rank] || holds[object.rank]);
  }

  private byPattern(filter: string): (line: Line) => boolean {
    const pattern = this.wording.pattern(filter);
    const firstUse = pattern.map((term) => pattern.findIndex((other) => other.equals(term)));
    return ({ subject, predicate, object }) =>
      [subject, predicate, object].every(({ term }, at, entries) =>
        sameValue(term, pattern[at].termType === 'Variable' ? entries[firstUse[at]].term : pattern[at]),
      );
  }
}

function toTriple({ subject, predicate, object }: Line): RDF.Quad {
  return triple(subject.term as RDF.Quad_Subject, predicate.term as RDF.Quad_Predicate, object.term as RDF.Quad_Object);
}

/** Whether it would hold whatever the data said: it is about the standard vocabulary, or true of anything. */
function isTrivial({ subject, predicate, object }: RDF.Quad): boolean {
  if (STANDARD.some((namespace) => subject.value.startsWith(namespace))) return true;
  if (REFLEXIVE.has(predicate.value) && subject.equals(object)) return true;
  return TOPS.has(object.value) && (predicate.value === TYPE || ORDERS.includes(predicate.value));
}
