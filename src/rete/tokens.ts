import type { RowId } from '../graph/rows.js';
import { ANY, hashIds, indexOf, shapeOf, type TermId } from '../terms/ids.js';
import type { ActiveRule } from './active-rule.js';

/** A match of the patterns of a rule that keeps its matches. */
export class Token {
  /** Whether it waits on the agenda. */
  queued = false;
  /** Whether a premise has gone. */
  dead = false;
  /** The terms of what its head concluded. Undefined while it has not fired. */
  conclusions: TermId[] | undefined = undefined;
  /** The registers that it fired with, if it reads the graph and so may be evaluated again. */
  registers: readonly TermId[] | undefined = undefined;
  /** The keys of the actions that it asked for. */
  actions: string[] | undefined = undefined;
  /** The keys of the patterns that its builtins looked for. */
  watches: number | number[] | undefined = undefined;
  /** The next token with the same hash. */
  next: Token | undefined = undefined;

  /**
   * @param premises The terms of the rows that matched, in the order of the rule's patterns.
   * @param newest The youngest of those rows, as they were numbered in `era`.
   */
  constructor(
    readonly active: ActiveRule,
    readonly premises: TermId[],
    readonly newest: RowId,
    readonly era: number,
  ) {}
}

/** The living tokens, found by their premises. */
export class TokenStore {
  private readonly byHash = new Map<number, Token>();

  add(token: Token): void {
    const hash = hashOf(token.active, token.premises);
    token.next = this.byHash.get(hash);
    this.byHash.set(hash, token);
  }

  /** Takes the token out, and returns it. */
  take(active: ActiveRule, premises: readonly TermId[]): Token | undefined {
    const hash = hashOf(active, premises);
    let previous: Token | undefined;
    for (let token = this.byHash.get(hash); token; previous = token, token = token.next) {
      if (token.active !== active || token.premises.some((term, index) => term !== premises[index])) continue;
      if (previous) previous.next = token.next;
      else if (token.next) this.byHash.set(hash, token.next);
      else this.byHash.delete(hash);
      return token;
    }
    return undefined;
  }

  *[Symbol.iterator](): Generator<Token> {
    for (const first of this.byHash.values()) {
      for (let token: Token | undefined = first; token; token = token.next) yield token;
    }
  }
}

function hashOf({ rule }: ActiveRule, premises: readonly TermId[]): number {
  let hash = rule.id;
  for (let at = 0; at < rule.captured.length; at++) hash = hashIds(hash, rule.captured[at], 0);
  for (let at = 0; at < premises.length; at += 3)
    hash = hashIds(hash ^ premises[at + 1], premises[at], premises[at + 2]);
  return hash;
}

function bitOf(predicate: TermId): number {
  return 1 << (indexOf(predicate) % 30);
}

/** Which tokens looked for which patterns. */
export class Watches {
  private readonly byKey = new Map<number, Token | Set<Token>>();
  /** Bit n is set if a pattern was seen whose constants are at the positions that are the bits of n. */
  private shapes = 0;
  /** The `bitOf` each pattern's predicate. */
  private predicates = 0;

  get isEmpty(): boolean {
    return this.shapes === 0;
  }

  add(token: Token, subject: TermId, predicate: TermId, object: TermId): void {
    this.shapes |= 1 << shapeOf(subject, predicate, object);
    this.predicates |= predicate === ANY ? -1 : bitOf(predicate);
    const key = hashIds(subject, predicate, object);
    const known = this.byKey.get(key);
    if (known instanceof Set) known.add(token);
    else this.byKey.set(key, known && known !== token ? new Set([known, token]) : token);
    if (typeof token.watches === 'object') token.watches.push(key);
    else token.watches = token.watches === undefined ? key : [token.watches, key];
  }

  remove(token: Token): void {
    const { watches } = token;
    if (watches === undefined) return;
    for (const key of typeof watches === 'number' ? [watches] : watches) {
      const known = this.byKey.get(key);
      if (known === token || (known instanceof Set && known.delete(token) && known.size === 0)) this.byKey.delete(key);
    }
    token.watches = undefined;
  }

  /** Visits the tokens that may have looked for this triple of value ids. Keys are hashes, so a few did not. */
  notify(subject: TermId, predicate: TermId, object: TermId, visit: (token: Token) => void): void {
    if (!(this.predicates & bitOf(predicate))) return;
    for (let shape = 0; shape < 8; shape++) {
      if (!(this.shapes & (1 << shape))) continue;
      const known = this.byKey.get(
        hashIds(shape & 1 ? subject : ANY, shape & 2 ? predicate : ANY, shape & 4 ? object : ANY),
      );
      if (known instanceof Set) for (const token of [...known]) visit(token);
      else if (known) visit(known);
    }
  }
}
