import type { EncodedRule, Pattern } from '../program/encoded-rule.js';
import { isGuarded, type Stratum, Turns } from '../program/strata.js';
import { Heap } from './heap.js';
import { SortedQueue } from './sorted-queue.js';
import type { Token } from './tokens.js';

/** What the agenda asks of the engine. */
export interface Referee {
  /** Whether any triple matches now. */
  holds(pattern: Pattern): boolean;
  /** An order of one rule's tokens that does not depend on the order of the data. */
  compare(a: Token, b: Token): number;
  /** A text that gives that order wherever it differs. */
  sortKey(token: Token): string;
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
  /** Each that has ever waited here, until the dead are many. */
  private tokens: Token[] = [];
  private deaths = 0;
  private readonly queues = new Map<number, SortedQueue<Token>>();
  private turns: Turns | undefined = undefined;
  private lastRule = -1;
  private suspects: Token[] = [];

  constructor(
    readonly priority: number,
    private readonly stratum: Stratum,
    private readonly referee: Referee,
  ) {}

  push(token: Token): void {
    const { referee } = this;
    const { id } = token.active.rule;
    let queue = this.queues.get(id);
    if (!queue)
      this.queues.set(id, (queue = new SortedQueue(referee.compare.bind(referee), referee.sortKey.bind(referee))));
    queue.push(token);
    if (!token.onCycle) this.tokens.push(token);
    token.onCycle = true;
  }

  noteDeath(): void {
    if (++this.deaths * 2 < this.tokens.length) return;
    this.tokens = this.tokens.filter(({ dead }) => !dead);
    this.deaths = 0;
  }

  suspect(token: Token): void {
    if (this.turns?.canLearn(this.lastRule, token.active.rule.id)) this.suspects.push(token);
  }

  pop(): Token | typeof AGAIN | undefined {
    const turns = (this.turns ??= new Turns(this.stratum, (pattern) => this.referee.holds(pattern)));
    const overturned = this.suspects.length > 0 ? this.firstOverturned() : undefined;
    if (overturned) {
      turns.learn(this.lastRule, overturned.active.rule.id);
      this.rewind();
      return AGAIN;
    }
    for (const id of turns.order) {
      const token = this.queues.get(id)?.pop();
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

  /** By the order of the rules, as the order in which suspects turn up depends on history. */
  private firstOverturned(): Token | undefined {
    const suspects = this.suspects.splice(0).sort((a, b) => a.active.rule.id - b.active.rule.id);
    return suspects.find((token) => !token.dead && this.referee.isOverturned(token));
  }

  private rewind(): void {
    for (const token of this.tokens) if (!token.dead) this.referee.rewind(token);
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
    if (token.onCycle) (this.laneOf(token.active.rule) as Cycle).noteDeath();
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
