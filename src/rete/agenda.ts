import type { EncodedRule, Pattern } from '../program/encoded-rule.js';
import { isGuarded, type Stratum, Turns } from '../program/strata.js';
import { Heap } from './heap.js';
import type { Token } from './tokens.js';

/** What the agenda asks of the engine. */
export interface Referee {
  /** Whether any triple matches now. */
  holds(pattern: Pattern): boolean;
  /** An order of one rule's tokens that does not depend on the order of the data. */
  compare(a: Token, b: Token): number;
  /** Whether a token that has fired would fire otherwise, or not at all, if it were evaluated now. */
  isOverturned(token: Token): boolean;
  /** Takes back what a token concluded, and queues it again. */
  rewind(token: Token): void;
}

interface Lane {
  readonly priority: number;
  waiting: boolean;
  push(token: Token): void;
  /** The next token; `AGAIN` if the engine must come to rest first. */
  pop(): Token | typeof AGAIN | undefined;
}

export const AGAIN = 'again';

/** Tokens whose order cannot matter. */
class Queue implements Lane {
  waiting = false;
  private tokens: Token[] = [];
  private read = 0;

  constructor(readonly priority: number) {}

  push(token: Token): void {
    this.tokens.push(token);
  }

  pop(): Token | undefined {
    if (this.read < this.tokens.length) return this.tokens[this.read++];
    this.tokens = [];
    this.read = 0;
    return undefined;
  }
}

/**
 * The tokens of the guarded rules on one cycle through negation. They fire one at a time, and one that has fired stays
 * so although its guard turns false.
 *
 * If that happens through another rule, and the rules as written show no cycle between the two, then the data ties them
 * together: by a subclass, say. The other rule should have gone first, so the cycle starts over in that order.
 */
class Cycle implements Lane {
  waiting = false;
  readonly tokens = new Set<Token>();
  private readonly heaps = new Map<number, Heap<Token>>();
  private turns: Turns | undefined;
  private lastRule = -1;
  private suspects: Token[] = [];

  constructor(
    readonly priority: number,
    private readonly stratum: Stratum,
    private readonly referee: Referee,
  ) {}

  push(token: Token): void {
    const { id } = token.active.rule;
    if (!this.heaps.has(id)) this.heaps.set(id, new Heap((a, b) => this.referee.compare(a, b)));
    this.heaps.get(id)!.push(token);
    this.tokens.add(token);
  }

  suspect(token: Token): void {
    if (this.turns?.canLearn(this.lastRule, token.active.rule.id)) this.suspects.push(token);
  }

  pop(): Token | typeof AGAIN | undefined {
    const turns = (this.turns ??= new Turns(this.stratum, (pattern) => this.referee.holds(pattern)));
    const overturned = this.suspects.splice(0).find((token) => !token.dead && this.referee.isOverturned(token));
    if (overturned) {
      turns.learn(this.lastRule, overturned.active.rule.id);
      this.rewind();
      return AGAIN;
    }
    for (const id of turns.order) {
      const token = this.heaps.get(id)?.pop();
      if (!token) continue;
      this.lastRule = id;
      return token;
    }
    return undefined;
  }

  restart(): void {
    this.turns = undefined;
    this.suspects = [];
    this.rewind();
  }

  private rewind(): void {
    for (const token of this.tokens) this.referee.rewind(token);
  }
}

/** The tokens that wait to be evaluated, lowest stratum first. */
export class Agenda {
  private readonly lanes = new Map<number, Lane>();
  private readonly waiting = new Heap<Lane>((a, b) => a.priority - b.priority);

  /** @param historical Whether some rule takes triples out, so that nothing can be done over. */
  constructor(
    private readonly strata: ReadonlyMap<number, Stratum>,
    readonly historical: boolean,
    private readonly referee: Referee,
  ) {}

  /** Whether any token is on a cycle. */
  get hasTurns(): boolean {
    return [...this.lanes.values()].some((lane) => lane instanceof Cycle);
  }

  takesTurns(rule: EncodedRule): boolean {
    return isGuarded(rule) && this.strata.get(rule.id)!.guarded.length > 0;
  }

  push(token: Token): void {
    if (token.queued) return;
    token.queued = true;
    const lane = this.laneOf(token.active.rule);
    lane.push(token);
    if (!lane.waiting) this.waiting.push(lane);
    lane.waiting = true;
  }

  /** A triple that the token looked for has come or gone. */
  disturb(token: Token): void {
    if (!token.conclusions || !this.takesTurns(token.active.rule)) return this.push(token);
    if (!this.historical) (this.laneOf(token.active.rule) as Cycle).suspect(token);
  }

  forget(token: Token): void {
    if (this.takesTurns(token.active.rule)) (this.laneOf(token.active.rule) as Cycle).tokens.delete(token);
  }

  pop(): Token | typeof AGAIN | undefined {
    for (let lane = this.waiting.peek(); lane; lane = this.waiting.peek()) {
      const token = lane.pop();
      if (token) return token;
      lane.waiting = false;
      this.waiting.pop();
    }
    return undefined;
  }

  /** What a cycle concludes depends on all that came before, so an update does it over. */
  restartCycles(): void {
    if (this.historical) return;
    for (const lane of this.lanes.values()) if (lane instanceof Cycle) lane.restart();
  }

  private laneOf(rule: EncodedRule): Lane {
    const stratum = this.strata.get(rule.id);
    const turns = this.takesTurns(rule);
    // A rule that merely acts sees a triple before any other rule takes it out.
    const priority = !stratum || (this.historical && !isGuarded(rule)) ? -1 : stratum.level * 2 + Number(turns);
    let lane = this.lanes.get(priority);
    if (!lane)
      this.lanes.set(priority, (lane = turns ? new Cycle(priority, stratum!, this.referee) : new Queue(priority)));
    return lane;
  }
}
