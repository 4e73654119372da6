import type { RowId } from '../graph/rows.js';
import { ANY, hashIds, indexOf, shapeOf, type TermId } from '../terms/ids.js';
import type { ActiveRule } from './active-rule.js';
import { HashChains } from './hash-chains.js';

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
  /** Its latest entry in `Watches`, or 0. */
  watch = 0;
  /** Whether a cycle of the agenda lists it. */
  onCycle = false;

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
  private readonly byHash = new HashChains<Token>();

  add(token: Token): void {
    this.byHash.add(hashOf(token.active, token.premises), token);
  }

  /** Takes the token out, and returns it. */
  take(active: ActiveRule, premises: readonly TermId[]): Token | undefined {
    const { byHash } = this;
    for (let entry = byHash.first(hashOf(active, premises)); entry > 0; entry = byHash.next(entry)) {
      const token = byHash.itemAt(entry);
      if (token.active !== active || token.premises.some((term, index) => term !== premises[index])) continue;
      byHash.remove(entry);
      return token;
    }
    return undefined;
  }

  [Symbol.iterator](): Iterator<Token> {
    return this.byHash[Symbol.iterator]();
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
  private readonly byHash = new HashChains<Token>();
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
    token.watch = this.byHash.add(hashIds(subject, predicate, object), token, token.watch);
  }

  remove(token: Token): void {
    this.byHash.remove(token.watch);
    token.watch = 0;
  }

  /**
   * Visits the tokens that may have looked for this triple of value ids. Keys are hashes, so a few did not.
   * `visit` must not add or remove watches.
   */
  notify(subject: TermId, predicate: TermId, object: TermId, visit: (token: Token) => void): void {
    if (!(this.predicates & bitOf(predicate))) return;
    const { byHash } = this;
    for (let shape = 0; shape < 8; shape++) {
      if (!(this.shapes & (1 << shape))) continue;
      const hash = hashIds(shape & 1 ? subject : ANY, shape & 2 ? predicate : ANY, shape & 4 ? object : ANY);
      for (let entry = byHash.first(hash); entry > 0; entry = byHash.next(entry)) visit(byHash.itemAt(entry));
    }
  }
}
