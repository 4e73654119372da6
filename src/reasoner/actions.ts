import type { ActionQueue } from '../rete/host.js';
import type { Rule } from '../rules/rule.js';

/**
 * The calls into the application that rules have asked for. A match gets its call once, when it is committed. One that
 * comes and goes before that gets none, and one that goes and comes back gets no second, even if the engine starts afresh.
 */
export class Actions implements ActionQueue {
  private readonly ruleNumbers = new Map<Rule, number>();
  /** The matches that have had their call. */
  private readonly called = new Set<string>();
  /** Those of them that have gone since the last commit. */
  private gone = new Set<string>();
  private readonly pending = new Map<string, () => void>();

  get isIdle(): boolean {
    return this.pending.size + this.gone.size === 0;
  }

  request(rule: Rule, match: string, action: () => void): string {
    if (!this.ruleNumbers.has(rule)) this.ruleNumbers.set(rule, this.ruleNumbers.size);
    const key = `${this.ruleNumbers.get(rule)} ${match}`;
    if (!this.gone.delete(key) && !this.called.has(key)) this.pending.set(key, action);
    return key;
  }

  withdraw(key: string): void {
    if (!this.pending.delete(key) && this.called.has(key)) this.gone.add(key);
  }

  /** The engine has been thrown away, and the next will ask again for every match that holds. */
  withdrawAll(): void {
    this.pending.clear();
    this.gone = new Set(this.called);
  }

  /** The calls that are due. */
  commit(): Array<() => void> {
    for (const key of this.gone) this.called.delete(key);
    for (const key of this.pending.keys()) this.called.add(key);
    const due = [...this.pending.values()];
    this.gone.clear();
    this.pending.clear();
    return due;
  }
}
