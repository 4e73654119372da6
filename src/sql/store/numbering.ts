import type * as RDF from '@rdfjs/types';
import { MemoryGraph } from '../../graph/memory-graph.js';
import { ANY, indexOf, type TermId } from '../../terms/ids.js';
import { KINDS, storedTerm, termText } from './encoding.js';
import type { Value } from './program.js';

const BATCH_VALUES = 3 * 60_000;
const BATCH_CHARACTERS = 4_000_000;
/** The size of each of the two generations of remembered terms: their characters, and 60 for each entry. */
const GENERATION = 30_000_000;

/** Turns triples into batches of rows under provisional numbers. It forgets old terms, so that its memory is bounded. */
export class Numbering {
  private recent = new Map<string, number>();
  private older = new Map<string, number>();
  private remembered = 0;
  /** Whether a term may have been given two numbers. */
  repeats = false;
  /** Whether any term is spelled otherwise than its key. */
  spelled = false;
  termCount = 0;
  tripleCount = 0;
  private termValues: Value[] = [];
  private tripleValues: number[] = [];
  private characters = 0;
  private readonly previous: Array<RDF.Term | undefined> = [];
  private readonly previousNumbers = [0, 0, 0];

  /** Yields whenever the batch is full. */
  *add(triples: Iterable<RDF.Quad>): Generator<void> {
    if (triples instanceof MemoryGraph) return yield* this.addGraph(triples);
    for (const { subject, predicate, object } of triples) {
      if (this.push(this.numberAt(0, subject), this.numberAt(1, predicate), this.numberAt(2, object))) yield;
    }
  }

  takeBatch(): [terms: Value[], triples: Value[]] {
    const batch: [Value[], Value[]] = [this.termValues, this.tripleValues];
    [this.termValues, this.tripleValues, this.characters] = [[], [], 0];
    return batch;
  }

  /** Looks each term up once, and makes no quads. It does not yield while its cursor is open, as the graph may change. */
  private *addGraph(graph: MemoryGraph): Generator<void> {
    const source = graph.ids();
    const ids = new Int32Array(graph.size * 3);
    for (let at = 0, cursor = source.cursor(ANY, ANY, ANY); cursor.next(); at += 3) {
      ids[at] = cursor.subject;
      ids[at + 1] = cursor.predicate;
      ids[at + 2] = cursor.object;
    }
    const numbers = new Float64Array(source.dictionary.size).fill(-1);
    const number = (id: TermId): number =>
      numbers[indexOf(id)] >= 0
        ? numbers[indexOf(id)]
        : (numbers[indexOf(id)] = this.numberOf(source.dictionary.term(id)));
    for (let at = 0; at < ids.length; at += 3)
      if (this.push(number(ids[at]), number(ids[at + 1]), number(ids[at + 2]))) yield;
  }

  /** Whether the batch is full. */
  private push(subject: number, predicate: number, object: number): boolean {
    this.tripleValues.push(subject, predicate, object);
    this.tripleCount++;
    return this.tripleValues.length >= BATCH_VALUES || this.characters >= BATCH_CHARACTERS;
  }

  private numberAt(position: number, term: RDF.Term): number {
    const previous = this.previous[position];
    if (previous === term || (term.termType === 'NamedNode' && term.equals(previous)))
      return this.previousNumbers[position];
    const number = this.numberOf(term);
    this.previous[position] = term;
    return (this.previousNumbers[position] = number);
  }

  private numberOf(term: RDF.Term): number {
    const text = termText(term);
    let number = this.recent.get(text);
    if (number !== undefined) return number;
    number = this.older.get(text);
    if (number === undefined) {
      const { key, spelling, kind } = storedTerm(term, text);
      number = this.termCount++ * KINDS + kind;
      this.termValues.push(number, key, spelling);
      this.characters += text.length;
      this.spelled ||= spelling !== null;
      // Tags that differ only in case make one term.
      if (spelling !== null && text[0] !== '^') this.repeats = true;
    }
    if ((this.remembered += text.length + 60) > GENERATION) {
      this.repeats ||= this.older.size > 0;
      [this.older, this.recent, this.remembered] = [this.recent, new Map(), 0];
    }
    this.recent.set(text, number);
    return number;
  }
}
