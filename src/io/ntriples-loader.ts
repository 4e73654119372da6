import type * as RDF from '@rdfjs/types';
import type { TripleTable } from '../graph/triple-table.js';
import { ANY, BLANK, isLiteralId, kindOf, resized, type TermId } from '../terms/ids.js';
import { NamedNode, literal } from '../terms/term.js';
import { ByteCache } from './byte-cache.js';

const [TAB, LF, CR, SPACE, QUOTE, HASH, DOT, LESS, GREATER, BACKSLASH, CARET] = Buffer.from('\t\n\r "#.<>\\^');

const MOST_PENDING_IDS = 3 * 2 ** 21;

/* eslint-disable no-control-regex */
const ABSOLUTE_IRI = /^[a-z][a-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\]*$/i;
/* eslint-enable no-control-regex */
const BLANK_NODE = /^_:\w(?:[\w-]*)$/;
/** `@version` is a keyword. */
const LANGUAGE = /^@(?!version$)[a-zA-Z]+(?:-[a-zA-Z0-9]+)*$/;
const ESCAPE = /\\(?:u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|(.?))/gs;
const ESCAPED = new Map(
  Object.entries({ t: '\t', b: '\b', n: '\n', r: '\r', f: '\f', '"': '"', "'": "'", '\\': '\\' }),
);

/**
 * Reads N-Triples from UTF-8 straight into a table. A term is decoded and checked only the first time that its bytes
 * are seen.
 *
 * It takes only whole lines that mean the same in N-Triples, N-Quads, Turtle and TriG, and reports no errors: at the
 * first other line it stops, and the general parser goes on from there.
 */
export class NTriplesLoader {
  /** How many lines it has taken. */
  lines = 0;

  private readonly cache = new ByteCache();
  private readonly datatypes = new Map<string, RDF.NamedNode>();
  private bytes: Buffer = Buffer.alloc(0);
  private view = new DataView(this.bytes.buffer);
  private at = 0;
  /** Triples wait here, so that the table can make room for all of them at once. */
  private pending: Int32Array = new Int32Array(3 * 32);
  private pendingIds = 0;

  /** @param withGraphs Whether a line may name a graph, which is ignored. */
  constructor(
    private readonly table: TripleTable,
    private readonly factory: RDF.DataFactory,
    private readonly withGraphs: boolean,
  ) {}

  /** Takes lines from the start of `bytes`, which must end in a line feed, and says how many bytes they had. */
  load(bytes: Buffer): number {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let taken = 0;
    for (this.at = 0; taken < bytes.length && this.line(); this.lines++) taken = this.at;
    return taken;
  }

  /** Puts the triples that it has taken into the table. */
  flush(): void {
    const { table, pending, pendingIds } = this;
    // Growing by a little, file after file, would copy the table again and again.
    if (pendingIds / 3 > table.size) table.reserve(pendingIds / 3);
    for (let at = 0; at < pendingIds; at += 3) table.insert(pending[at], pending[at + 1], pending[at + 2]);
    this.pendingIds = 0;
  }

  private line(): boolean {
    const first = this.skipSpace();
    if (first === LF || first === CR || first === HASH) return this.endOfLine();
    const subject = this.term();
    if (subject === ANY || isLiteralId(subject)) return false;
    const predicate = this.term();
    if (predicate === ANY || isLiteralId(predicate) || kindOf(predicate) === BLANK) return false;
    const object = this.term();
    if (object === ANY) return false;
    if (this.skipSpace() !== DOT) {
      const graph = this.withGraphs ? this.term() : ANY;
      if (graph === ANY || isLiteralId(graph) || this.skipSpace() !== DOT) return false;
    }
    this.at++;
    if (!this.endOfLine()) return false;
    if (this.pendingIds === this.pending.length) {
      if (this.pendingIds < MOST_PENDING_IDS) this.pending = resized(this.pending, this.pendingIds * 4);
      else this.flush();
    }
    this.pending[this.pendingIds++] = subject;
    this.pending[this.pendingIds++] = predicate;
    this.pending[this.pendingIds++] = object;
    return true;
  }

  private endOfLine(): boolean {
    const { bytes } = this;
    if (this.skipSpace() === HASH) while (bytes[this.at] !== LF && bytes[this.at] !== CR) this.at++;
    if (bytes[this.at] === CR) this.at++;
    return bytes[this.at++] === LF;
  }

  /** Returns the byte that it stops at. */
  private skipSpace(): number {
    const { bytes } = this;
    let { at } = this;
    while (bytes[at] === SPACE || bytes[at] === TAB) at++;
    return bytes[(this.at = at)];
  }

  /** The id of the next term, or `ANY`. */
  private term(): TermId {
    const first = this.skipSpace();
    const start = this.at;
    const end =
      first === LESS ? this.endOfIri(start) : first === QUOTE ? this.endOfLiteral(start) : this.endOfWord(start);
    if (end <= start) return ANY;
    this.at = end;
    return this.cache.get(this.view, start, end) || this.learn(start, end);
  }

  /** Just past the next `>`, or -1. */
  private endOfIri(at: number): number {
    const { view, bytes } = this;
    // Four bytes at a time: the test sets the top bit of the first byte that is zero after the XOR.
    for (const last = bytes.length - 4; at <= last; at += 4) {
      const word = view.getInt32(at, true) ^ 0x3e3e3e3e;
      const found = ((word - 0x01010101) | 0) & ~word & 0x80808080;
      if (found !== 0) return at + 4 - (Math.clz32(found & -found) >> 3);
    }
    while (at < bytes.length) if (bytes[at++] === GREATER) return at;
    return -1;
  }

  private endOfLiteral(at: number): number {
    const { bytes } = this;
    for (let byte; (byte = bytes[++at]) !== QUOTE;) {
      if (byte === BACKSLASH) byte = bytes[++at];
      if (byte === LF || byte === CR) return -1;
    }
    return bytes[at + 1] === CARET ? this.endOfIri(at) : this.endOfWord(at);
  }

  private endOfWord(at: number): number {
    const { bytes } = this;
    while (bytes[at] > SPACE && bytes[at] !== DOT) at++;
    return at;
  }

  private learn(start: number, end: number): TermId {
    const term = this.decode(start, end);
    return term ? this.cache.set(this.table.dictionary.adopt(term)) : ANY;
  }

  /** Each string is decoded from the bytes by itself, so that none is a slice of another. */
  private decode(start: number, end: number): RDF.Term | undefined {
    const { bytes } = this;
    if (bytes[start] === LESS) return iri(bytes.toString('utf8', start + 1, end - 1));
    if (bytes[start] !== QUOTE) {
      const text = bytes.toString('latin1', start, end);
      return BLANK_NODE.test(text) ? this.factory.blankNode(text.slice(2)) : undefined;
    }
    let close = start + 1;
    while (bytes[close] !== QUOTE) close += bytes[close] === BACKSLASH ? 2 : 1;
    const lexical = unescaped(bytes.toString('utf8', start + 1, close));
    if (lexical === undefined) return undefined;
    if (close + 1 === end) return literal(lexical);
    const suffix = bytes.toString('utf8', close + 1, end);
    if (LANGUAGE.test(suffix)) return literal(lexical, suffix.slice(1));
    const datatype = this.datatype(suffix);
    return datatype && literal(lexical, datatype);
  }

  private datatype(suffix: string): RDF.NamedNode | undefined {
    let datatype = this.datatypes.get(suffix);
    if (datatype || !suffix.startsWith('^^<') || /langString>$/i.test(suffix)) return datatype;
    if ((datatype = iri(suffix.slice(3, -1)))) this.datatypes.set(suffix, datatype);
    return datatype;
  }
}

function iri(text: string): RDF.NamedNode | undefined {
  if (ABSOLUTE_IRI.test(text)) return new NamedNode(text);
  const value = /\\[^uU]/.test(text) ? undefined : unescaped(text);
  return value !== undefined && ABSOLUTE_IRI.test(value) ? new NamedNode(value) : undefined;
}

function unescaped(text: string): string | undefined {
  if (!text.includes('\\')) return text;
  let isValid = true;
  const value = text.replace(ESCAPE, (_, short?: string, long?: string, letter?: string) => {
    const code = parseInt(short ?? long ?? '', 16);
    const isCharacter = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    const character = isCharacter ? String.fromCodePoint(code) : ESCAPED.get(letter ?? '');
    if (character === undefined) isValid = false;
    return character ?? '';
  });
  return isValid ? value : undefined;
}
