import type { RowId } from '../graph/triple-table.js';
import { type EncodedRule, instantiate, type Template } from '../program/encoded-rule.js';
import type { TermId } from '../terms/ids.js';
import { ActiveRule } from './active-rule.js';
import type { ForwardHost } from './host.js';
import type { Matcher } from './matcher.js';
import type { Network } from './network.js';
import { Parts } from './parts.js';
import type { Store } from './store.js';

/** What one rule or one instance put in the network. */
interface Installation {
  readonly rule: EncodedRule;
  readonly parts: readonly ActiveRule[];
}

/** Puts rules into a network, with their matches among the rows so far, and takes them out again. */
export class InstalledRules {
  parts: Parts;
  private templates: ReadonlyMap<TermId, Template>;
  private readonly topLevel = new Map<EncodedRule, Installation>();
  /** The instances of nested rules, by the row that installs them. */
  private instances = new Map<RowId, Installation[]>();

  /** @param parent A schema's rules, whose nested ones this layer's rows can install too. */
  constructor(
    private readonly host: ForwardHost,
    private readonly store: Store,
    private readonly network: Network,
    private readonly matcher: Matcher,
    parent?: InstalledRules,
  ) {
    this.templates = parent?.templates ?? new Map();
    this.parts = parent?.parts ?? new Parts([], [], host.dictionary);
  }

  /** The first half of a change of program: takes out the top-level rules that are not among these. */
  keepOnly(rules: readonly EncodedRule[], templates: readonly Template[]): void {
    const wanted = new Set(rules);
    for (const [rule, installation] of this.topLevel) {
      if (wanted.has(rule)) continue;
      this.uninstall(installation);
      this.topLevel.delete(rule);
    }
    this.templates = new Map(templates.map((template) => [template.predicate, template]));
    this.parts = new Parts(rules, templates, this.host.dictionary);
    for (const [rule, old] of this.topLevel) this.topLevel.set(rule, this.renewed(old));
    for (const [row, olds] of this.instances)
      this.instances.set(
        row,
        olds.map((old) => this.renewed(old, row)),
      );
  }

  /** The second half. */
  addMissing(rules: readonly EncodedRule[]): void {
    for (const rule of rules) if (!this.topLevel.has(rule)) this.topLevel.set(rule, this.install(rule));
  }

  /** Installs the nested rule that a row with a private predicate stands for, if any. */
  entered(row: RowId, subject: TermId, predicate: TermId, object: TermId): void {
    const template = this.templates.get(predicate);
    if (!template) return;
    const { rules, arity } = template;
    const captured =
      arity > 2 ? [subject, ...this.host.dictionary.argumentsOf(object)] : [subject, object].slice(0, arity);
    this.instances.set(
      row,
      rules.map((rule) => this.install(instantiate(rule, captured), row)),
    );
  }

  left(row: RowId): void {
    for (const installation of this.instances.get(row) ?? []) this.uninstall(installation);
    this.instances.delete(row);
  }

  renumber(moved: (row: RowId) => RowId): void {
    this.instances = new Map([...this.instances].map(([row, installations]) => [moved(row), installations]));
    for (const [row, installations] of this.instances) {
      for (const active of installations.flatMap(({ parts }) => parts)) active.origin = row;
    }
  }

  private install(rule: EncodedRule, origin?: RowId): Installation {
    const { host, store, network, matcher } = this;
    if (origin) store.monitor?.installed(rule, true);
    if (rule.direction === 'backward') {
      host.backwardRule(rule, true);
      return { rule, parts: [] };
    }
    const parts = this.parts.of(rule, host.dictionary).map((part) => new ActiveRule(part, origin));
    for (const active of parts) {
      matcher.reserve(active.registerCount);
      network.add(active);
      matcher.matchAll(network, active, store.matchedRows);
    }
    return { rule, parts };
  }

  private uninstall({ rule, parts }: Installation): void {
    const { host, store, network, matcher } = this;
    if (rule.source !== rule.root) store.monitor?.installed(rule, false);
    if (rule.direction === 'backward') host.backwardRule(rule, false);
    for (const active of parts) {
      matcher.undoing = true;
      matcher.matchAll(network, active, store.matchedRows);
      matcher.undoing = false;
      network.remove(active);
    }
  }

  /** A rule gives up its memories when a new one may take out its premises. */
  private renewed(old: Installation, origin?: RowId): Installation {
    if (old.parts.length < 2 || this.parts.mayStore(old.rule, this.host.dictionary)) return old;
    const whole = this.install(old.rule, origin);
    this.uninstall(old);
    return whole;
  }
}
