import type * as RDF from '@rdfjs/types';
import type { Dictionary } from '../terms/dictionary.js';
import { indexOf, type TermId } from '../terms/ids.js';
import { checkWritable, termSyntax, tripleFault, unwritable } from './term-syntax.js';
import type { TripleList } from './triple-list.js';

const CHUNK_BYTES = 1 << 20;
const OVERRUN = 7;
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
  const out = new DataView(new ArrayBuffer(size + OVERRUN));
  let used = 0;
  for (let at = 0; at < ids.length; at += 3) {
    used = terms.copy(ids[at + 2], out, terms.copy(ids[at + 1], out, terms.copy(ids[at], out, used)));
    out.setUint16(used, DOT_AND_NEWLINE, true);
    used += 2;
  }
  return new Uint8Array(out.buffer, 0, size);
}

/** The UTF-8 of terms, each with a space after it. */
class EncodedTerms {
  private bytes = new Uint8Array(4096);
  private view = new DataView(this.bytes.buffer);
  private used = 0;
  /** For each term its start and its length in bytes, which is 0 until it is encoded. */
  private readonly places: Uint32Array;
  private readonly encoder = new TextEncoder();

  constructor(private readonly dictionary: Dictionary) {
    this.places = new Uint32Array(dictionary.size * 2);
  }

  /** The term's length in bytes. */
  encode(id: TermId): number {
    return this.places[indexOf(id) * 2 + 1] || this.append(id);
  }

  /** Copies an encoded term, and up to `OVERRUN` bytes more. Returns where the term ends. */
  copy(id: TermId, out: DataView, at: number): number {
    const { view, places } = this;
    const end = at + places[indexOf(id) * 2 + 1];
    // No eight bytes of UTF-8 are a NaN, which might not be copied bit for bit.
    for (let from = places[indexOf(id) * 2]; at < end; at += 8, from += 8) {
      out.setFloat64(at, view.getFloat64(from, true), true);
    }
    return end;
  }

  private append(id: TermId): number {
    const term = this.dictionary.term(id);
    const start = this.used;
    if (term.termType === 'NamedNode') {
      // In pieces, since joining them would copy the IRI once more.
      this.write('<');
      this.write(term.value);
      this.write('> ');
    } else {
      this.write(`${termSyntax(term)} `);
    }
    this.places[indexOf(id) * 2] = start;
    return (this.places[indexOf(id) * 2 + 1] = this.used - start);
  }

  private write(text: string): void {
    // A UTF-16 unit takes at most three bytes.
    const needed = this.used + 3 * text.length + OVERRUN;
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(Math.min(needed * 2, needed + 2 ** 28));
      larger.set(this.bytes.subarray(0, this.used));
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    const { bytes, used } = this;
    let at = 0;
    for (let code; at < text.length && (code = text.charCodeAt(at)) < 0x80; at++) bytes[used + at] = code;
    this.used += at === text.length ? at : this.encoder.encodeInto(text, bytes.subarray(used)).written;
  }
}
