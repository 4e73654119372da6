import type { Dictionary } from '../terms/dictionary.js';
import { ANY, isLiteralId, type TermId } from '../terms/ids.js';
import type { Cursor, IdSource } from './cursor.js';
import type { Slots } from './join-plan.js';
import { TripleSet } from './triple-set.js';

/** What the levels of one join share. */
export interface JoinState {
  source: IdSource;
  /** The source's, as it was when the ids below were taken from it. */
  dictionary: Dictionary;
  /** The value id in each slot, or `ANY`. */
  readonly values: Int32Array;
  /** Each variable's term as it was written, in the triple that matches the first pattern to name it. */
  readonly spellings: Int32Array;
}

/** One depth of a join: walks the matches of a pattern under the bindings of the levels above, and binds the rest. */
export class JoinLevel {
  pattern = 0;
  slots: Slots = [0, 0, 0];
  /** Bit `1 << position` is set where this level binds the slot. */
  binds = 0;
  /** The levels above whose choices explain why every match so far led nowhere. */
  readonly culprits: number[] = [];

  /** The same bits, for the positions that give a variable its spelling. */
  private spells = 0;
  private cursor: Cursor | undefined = undefined;
  /** The matches so far, three ids each, with value ids where the spelling makes no difference to a solution. */
  private readonly read: TermId[] = [];
  private readLength = 0;
  /** Replaces `read` once a match can come twice: in another spelling, or from a new cursor. */
  private seen: TripleSet | undefined = undefined;

  constructor(private readonly state: JoinState) {}

  open(pattern: number, slots: Slots, spells: number): void {
    const { values } = this.state;
    this.pattern = pattern;
    this.slots = slots;
    this.spells = spells;
    this.binds =
      (values[slots[0]] === ANY ? 1 : 0) | (values[slots[1]] === ANY ? 2 : 0) | (values[slots[2]] === ANY ? 4 : 0);
    this.readLength = 0;
    this.seen = undefined;
    while (this.culprits.length > 0) this.culprits.pop();
    this.openCursor();
  }

  /** Binds the next match, if there is one. */
  next(): boolean {
    const { slots, spells } = this;
    const { values, spellings, dictionary } = this.state;
    const cursor = this.cursor!;
    while (cursor.next()) {
      const { subject, predicate, object } = cursor;
      const subjectValue = (values[slots[0]] = dictionary.valueId(subject));
      const predicateValue = (values[slots[1]] = dictionary.valueId(predicate));
      const objectValue = (values[slots[2]] = dictionary.valueId(object));
      // A variable that the pattern has twice was overwritten if its two terms differ.
      if (values[slots[0]] !== subjectValue || values[slots[1]] !== predicateValue) continue;
      const mayRepeat = isLiteralId(
        (spells & 1 ? 0 : subject) | (spells & 2 ? 0 : predicate) | (spells & 4 ? 0 : object),
      );
      const isNew = this.note(
        spells & 1 ? (spellings[slots[0]] = subject) : subjectValue,
        spells & 2 ? (spellings[slots[1]] = predicate) : predicateValue,
        spells & 4 ? (spellings[slots[2]] = object) : objectValue,
        mayRepeat,
      );
      if (isNew) return true;
    }
    return false;
  }

  close(): void {
    const { slots, binds } = this;
    for (let position = 0; position < 3; position++) {
      if (binds & (1 << position)) this.state.values[slots[position]] = ANY;
    }
  }

  /** Goes on over the state's new source, with the matches that it has not read under the old dictionary. */
  reopen(old: Dictionary): void {
    const { dictionary } = this.state;
    const moved = Array.from(this.seen?.ids ?? this.read.slice(0, this.readLength), (id, at) => {
      const spelling = dictionary.intern(old.term(id));
      return this.spells & (1 << (at % 3)) ? spelling : dictionary.valueId(spelling);
    });
    this.seen = setOf(moved, moved.length);
    this.openCursor();
  }

  private openCursor(): void {
    const { slots, binds } = this;
    const { values, source } = this.state;
    this.cursor = source.cursor(
      binds & 1 ? ANY : values[slots[0]],
      binds & 2 ? ANY : values[slots[1]],
      binds & 4 ? ANY : values[slots[2]],
    );
  }

  private note(subject: TermId, predicate: TermId, object: TermId, mayRepeat: boolean): boolean {
    const { read } = this;
    if (mayRepeat) this.seen ??= setOf(read, this.readLength);
    if (this.seen) return this.seen.add(subject, predicate, object);
    read[this.readLength++] = subject;
    read[this.readLength++] = predicate;
    read[this.readLength++] = object;
    return true;
  }
}

function setOf(ids: readonly TermId[], length: number): TripleSet {
  const set = new TripleSet();
  for (let at = 0; at < length; at += 3) set.add(ids[at], ids[at + 1], ids[at + 2]);
  return set;
}
