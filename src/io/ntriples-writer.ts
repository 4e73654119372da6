import type * as RDF from '@rdfjs/types';
import type { Dictionary } from '../terms/dictionary.js';
import { indexOf, resized, type TermId } from '../terms/ids.js';
import { checkWritable, termSyntax, tripleFault, unwritable } from './term-syntax.js';
import type { TripleList } from './triple-list.js';

const CHUNK_BYTES = 1 << 20;
const DOT_AND_NEWLINE = 0x0a2e;

/** N-Triples from ids: each term is encoded once, and copied from then on. */
export function* nTriplesBytes(list: TripleList): Generator<Uint8Array> {
  checkWritable(list, 'N-Triples');
  const terms = new EncodedTerms(list.dictionary);
  const { ids } = list;
  for (let at = 0; at < ids.length;) {
    let end = at;
    let size = 0;
    for (; end < ids.length && size < CHUNK_BYTES; end += 3) {
      size += terms.encode(ids[end]) + terms.encode(ids[end + 1]) + terms.encode(ids[end + 2]) + 2;
    }
    yield lines(terms, ids.subarray(at, end), size);
    at = end;
  }
}

/** N-Triples from terms, a line at a time, so that the triples need not fit in memory. */
export function* nTriplesText(triples: Iterable<RDF.Quad>): Generator<string> {
  for (const triple of triples) {
    const fault = tripleFault(triple);
    if (fault) throw unwritable(triple, 'N-Triples', fault);
    yield `${termSyntax(triple.subject)} ${termSyntax(triple.predicate)} ${termSyntax(triple.object)} .\n`;
  }
}

function lines(terms: EncodedTerms, ids: Int32Array, size: number): Uint8Array {
  const out = new DataView(new ArrayBuffer(size + 4));
  let used = 0;
  for (let at = 0; at < ids.length; at += 3) {
    used = terms.copy(ids[at + 2], out, terms.copy(ids[at + 1], out, terms.copy(ids[at], out, used)));
    out.setUint16(used, DOT_AND_NEWLINE, true);
    used += 2;
  }
  return new Uint8Array(out.buffer, 0, size);
}

/** The UTF-8 of terms, each with a space after it, aligned so that it can be copied four bytes at a time. */
class EncodedTerms {
  private words: Int32Array = new Int32Array(1024);
  private bytes = new Uint8Array(this.words.buffer);
  private view = new DataView(this.words.buffer);
  private usedWords = 0;
  /** For each term its first word and its length in bytes, which is 0 until it is encoded. */
  private readonly places: Int32Array;
  private readonly encoder = new TextEncoder();

  constructor(private readonly dictionary: Dictionary) {
    this.places = new Int32Array(dictionary.size * 2);
  }

  /** The term's length in bytes. */
  encode(id: TermId): number {
    return this.places[indexOf(id) * 2 + 1] || this.append(id);
  }

  /** Copies an encoded term, and perhaps up to three bytes more. Returns where the term ends. */
  copy(id: TermId, out: DataView, at: number): number {
    const { view, places } = this;
    const end = at + places[indexOf(id) * 2 + 1];
    for (let from = places[indexOf(id) * 2] * 4; at < end; at += 4, from += 4) {
      out.setInt32(at, view.getInt32(from, true), true);
    }
    return end;
  }

  private append(id: TermId): number {
    const text = `${termSyntax(this.dictionary.term(id))} `;
    // A UTF-16 unit takes at most three bytes.
    const needed = this.usedWords + text.length;
    if (needed > this.words.length) {
      this.words = resized(this.words, Math.min(needed * 2, needed + 2 ** 26));
      this.bytes = new Uint8Array(this.words.buffer);
      this.view = new DataView(this.words.buffer);
    }
    const { written } = this.encoder.encodeInto(text, this.bytes.subarray(this.usedWords * 4));
    this.places[indexOf(id) * 2] = this.usedWords;
    this.places[indexOf(id) * 2 + 1] = written;
    this.usedWords += (written + 3) >> 2;
    return written;
  }
}
