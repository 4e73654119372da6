import type { RowId } from '../graph/triple-table.js';
import type { Host } from '../program/calls.js';
import type { EncodedRule } from '../program/encoded-rule.js';
import type { Rule } from '../rules/rule.js';
import type { TermId } from '../terms/ids.js';

/** Keeps the actions that rules ask for until their change is committed. */
export interface ActionQueue {
  /** @param match The same text for the same match of the rule. Returns a key for `withdraw`. */
  request(rule: Rule, match: string, action: () => void): string;
  withdraw(key: string): void;
}

/** What the forward engine needs from whoever runs it. */
export interface ForwardHost extends Host {
  readonly actions: ActionQueue;
  /** `hide(p)` concludes `(p hidden hidden)`. */
  readonly hidden: TermId;
  equality(predicate: TermId): void;
  /** An instance of a nested backward rule has come or gone. */
  backwardRule(rule: EncodedRule, present: boolean): void;
}

/** Hears of each row as the engine takes it in or out. It may assert and retract meanwhile. */
export interface RowWatcher {
  entered(subject: TermId, predicate: TermId, object: TermId): void;
  left(subject: TermId, predicate: TermId, object: TermId): void;
  /** After a round of deletions, when rows may be added again. */
  recovered?(matchedRows: RowId): void;
}

/** Thrown when a layer would have to change what its schema concluded. The graph then reasons over both as one. */
export class LayerConflict extends Error {}
