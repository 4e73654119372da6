import { ruleLabel } from '../rules/rule.js';
import { PonensError } from '../terms/errors.js';
import type { EncodedRule } from './encoded-rule.js';

export interface Limits {
  /** The most triples that rules may conclude. */
  readonly maxTriples?: number;
  /** The most milliseconds for one run of the forward rules, or one query. */
  readonly timeout?: number;
  /** Called now and then; what it throws stops the run. */
  readonly checkpoint?: () => void;
}

export const DEFAULT_MAX_TRIPLES = 50_000_000;
/** A term that a builtin makes costs the heap some ten times what a row costs outside it, so terms run out first. */
const DEFAULT_MAX_TERMS = 2_000_000;
/** A term of this many characters counts twice. */
const CHARACTERS_PER_TERM = 128;
const STEPS_PER_GLANCE = 2048;

/** What one run may spend. The clock runs only between `resume` and `pause`, so a slow reader costs a query nothing. */
export class Budget {
  readonly maxTriples: number;
  /** The rule that was last at work, to be named when a limit is reached. */
  rule: EncodedRule | undefined = undefined;

  private readonly maxTerms: number;
  private terms = 0;
  private steps = STEPS_PER_GLANCE;
  private spent = 0;
  private since = 0;

  /** @param dataSize How many triples the run starts from. */
  constructor(
    private readonly limits: Limits,
    dataSize: number,
  ) {
    this.maxTriples = limits.maxTriples ?? DEFAULT_MAX_TRIPLES;
    this.maxTerms = Math.max(DEFAULT_MAX_TERMS + dataSize, limits.maxTriples ?? 0);
  }

  resume(): void {
    if (this.limits.timeout !== undefined) this.since = performance.now();
  }

  pause(): void {
    if (this.limits.timeout !== undefined) this.spent += performance.now() - this.since;
  }

  /** Counts a small step, and now and then looks at the clock. */
  tick(): void {
    if (--this.steps < 0) this.checkTime();
  }

  checkTime(): void {
    this.steps = STEPS_PER_GLANCE;
    const { timeout, checkpoint } = this.limits;
    checkpoint?.();
    if (timeout === undefined || this.spent + performance.now() - this.since <= timeout) return;
    throw this.error('time-limit', `took more than ${timeout / 1000} s`, 'raise timeout (--timeout)');
  }

  spendTerm(length: number): void {
    if ((this.terms += 1 + length / CHARACTERS_PER_TERM) <= this.maxTerms) return;
    throw this.error('triple-limit', `made more new terms than the limit of ${this.maxTerms} allows`, RAISE_TRIPLES);
  }

  tooManyTriples(rule: EncodedRule | undefined = this.rule): PonensError {
    this.rule = rule;
    return this.error('triple-limit', `concluded more than ${this.maxTriples} triples`, RAISE_TRIPLES);
  }

  private error(code: string, what: string, remedy: string): PonensError {
    const source = this.rule?.source;
    const where = source ? `; ${ruleLabel(source)} was at work` : '';
    const hint = `if the rules feed themselves for ever, add a guard or a bound; otherwise ${remedy}`;
    return new PonensError(code, `reasoning ${what}${where}`, { ...source?.span, hint });
  }
}

const RAISE_TRIPLES = 'raise maxTriples (--max-triples)';
