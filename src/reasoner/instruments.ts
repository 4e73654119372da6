import type * as RDF from '@rdfjs/types';
import { type EncodedRule, isAtom, isCall, isDestructive, type Pattern } from '../program/encoded-rule.js';
import type { Monitor } from '../program/monitor.js';
import type { Token } from '../rete/tokens.js';
import { clausesIn, type Rule } from '../rules/rule.js';
import type { Dictionary } from '../terms/dictionary.js';
import { ANY, isPrivateId, type TermId } from '../terms/ids.js';
import { PRIVATE_NS } from '../terms/namespaces.js';
import { Triple, Variable } from '../terms/term.js';
import type { Binding } from './binding.js';
import { type Firing, keyOf } from './derivation-evidence.js';
import { nestingOf } from './derivation-levels.js';
import { HeadIndex, isOpaque } from './derivation-rules.js';
import { formatTraceEvent, type TraceEvent } from './instruments-trace.js';
import type { Program } from './program.js';
import type { Reasoning } from './reasoning.js';

/** What one rule has done, all its instances together. */
export interface Tally {
  matches: number;
  added: number;
  duplicates: number;
  instances: number;
  milliseconds: number;
  /** The latest instance that was at work, whose plans stand for all. */
  sample: EncodedRule;
}

/** What is kept for as long as one `Reasoning` lasts. */
class Records {
  /** By the key of the triple. Only matches that could not be found again are here. */
  readonly log = new Map<string, Firing | undefined>();
  /** Entries wait here, as most are never asked for. One without a firing cancels an earlier one. */
  readonly unfiled: { ids: Pattern; firing: Firing | undefined }[] = [];
  /** By the rule's id. */
  readonly tallies = new Map<number, Tally>();
  tokens: { version: number; byConclusion: Map<string, Token[]> } | undefined = undefined;

  file(): this {
    for (const { ids, firing } of this.unfiled.splice(0)) this.log.set(keyOf(ids), firing);
    return this;
  }
}

/** A graph's tracing, profile and log, and the indexes that its explanations share. With all three off, no monitor is set. */
export class Instruments implements Monitor {
  readonly spent: Monitor['spent'];
  private tracing: boolean;
  private logging = false;
  private latest: readonly TermId[] = [];
  private starting: Reasoning | undefined;
  private readonly records = new WeakMap<Reasoning, Records>();
  private readonly indexes = new WeakMap<Program, HeadIndex>();

  constructor(private readonly binding: Binding) {
    const { traceOn = false, profiling } = binding.book.options;
    this.tracing = traceOn;
    this.spent = profiling ? (rule, milliseconds) => void (this.tally(rule).milliseconds += milliseconds) : undefined;
    binding.onStart = (reasoning) => void (this.starting = binding.monitor && reasoning);
    this.attach();
  }

  get traceOn(): boolean {
    return this.tracing;
  }

  set traceOn(on: boolean) {
    this.tracing = on;
    this.attach();
  }

  /** Call when the rules have changed. */
  attach(): void {
    const { binding } = this;
    const { builtins, options, rules } = binding.book;
    const isLost = (name: string): boolean => {
      const builtin = builtins.get(name);
      return builtin !== undefined && (builtin.destructive === true || isOpaque(builtin));
    };
    this.logging =
      options.derivationLogging === true &&
      [...rules].flatMap(clausesIn).some((clause) => clause.kind === 'call' && isLost(clause.name));
    binding.monitor = this.tracing || this.logging || this.spent ? this : undefined;
    binding.reasoning?.setMonitor(binding.monitor);
  }

  headIndex({ program, dictionary }: Reasoning): HeadIndex {
    // Layers over one schema share its program, but not their dictionaries.
    if (this.indexes.get(program)?.dictionary !== dictionary)
      this.indexes.set(program, new HeadIndex(program, dictionary));
    return this.indexes.get(program)!;
  }

  /** The kept matches that conclude a triple. */
  tokensFor(reasoning: Reasoning, ids: Pattern): readonly Token[] {
    const records = this.recordsOf(reasoning);
    const { version } = this.binding;
    if (records.tokens?.version !== version) {
      const byConclusion = new Map<string, Token[]>();
      for (const token of [...(reasoning.parent?.forward.firing.tokens ?? []), ...reasoning.forward.firing.tokens]) {
        const { conclusions = [] } = token;
        for (let at = 0; at < conclusions.length; at += 3) {
          const key = keyOf(conclusions.slice(at, at + 3));
          if (!byConclusion.get(key)?.push(token)) byConclusion.set(key, [token]);
        }
      }
      records.tokens = { version, byConclusion };
    }
    return records.tokens.byConclusion.get(keyOf(ids)) ?? [];
  }

  logged(ids: Pattern): Firing | undefined {
    return this.current.file().log.get(keyOf(ids));
  }

  /** The binding's reasoning, or one that it lacks: one that is being built, or has failed. */
  get watched(): Reasoning | undefined {
    return this.binding.reasoning ?? this.starting;
  }

  get tallies(): ReadonlyMap<number, Tally> {
    return this.current.tallies;
  }

  matched(rule: EncodedRule, bindings: readonly TermId[]): void {
    this.latest = bindings;
    if (this.spent) Object.assign(this.tally(rule), { sample: rule }).matches++;
    if (this.tracing && !this.isInternal(rule) && !this.onlyInstallsItself(rule))
      this.emit({ type: 'match', rule: writtenRule(rule), bindings: this.named(rule, bindings) });
  }

  concluded(rule: EncodedRule, subject: TermId, predicate: TermId, object: TermId, isNew: boolean): void {
    if (this.logging && rule.direction === 'forward' && (isNew || (rule.writes.length > 0 && isDestructive(rule))))
      this.record(rule, [subject, predicate, object]);
    if (!this.spent && !this.tracing) return;
    if (this.isEngineTerm(predicate)) return;
    if (this.spent) this.tally(rule)[isNew ? 'added' : 'duplicates']++;
    if (!this.tracing) return;
    const triple = this.dictionary.triple(subject, predicate, object);
    this.emit({ type: 'conclude', ...(!this.isInternal(rule) && { rule: writtenRule(rule) }), triple, isNew });
  }

  retracted(subject: TermId, predicate: TermId, object: TermId): void {
    if (this.tracing && !this.isEngineTerm(predicate))
      this.emit({ type: 'retract', triple: this.dictionary.triple(subject, predicate, object) });
  }

  installed(rule: EncodedRule, present: boolean): void {
    if (this.spent && present) Object.assign(this.tally(rule), { sample: rule }).instances++;
    if (this.tracing && rule.source !== rule.root && !this.isInternal(rule))
      this.emit({ type: present ? 'install' : 'uninstall', rule: rule.source, bindings: this.named(rule, []) });
  }

  goal(...ids: [TermId, TermId, TermId]): void {
    if (!this.tracing) return;
    const [subject, predicate, object] = ids.map((id, at) =>
      id === ANY ? new Variable('spo'[at]) : this.dictionary.term(id),
    );
    this.emit({ type: 'goal', pattern: new Triple(subject, predicate, object) });
  }

  private get reasoning(): Reasoning {
    return this.watched!;
  }

  private get dictionary(): Dictionary {
    return this.reasoning.dictionary;
  }

  private get current(): Records {
    return this.recordsOf(this.reasoning);
  }

  private recordsOf(reasoning: Reasoning): Records {
    if (!this.records.has(reasoning)) this.records.set(reasoning, new Records());
    return this.records.get(reasoning)!;
  }

  /** Where triples are taken out, any match may lose its premises. Elsewhere only a builtin's result can be lost. */
  private record(rule: EncodedRule, ids: Pattern): void {
    const records = this.current;
    const isLost =
      this.reasoning.program.historical || rule.body.some((step) => isCall(step) && isOpaque(step.builtin));
    if (!isLost && records.log.size + records.unfiled.length === 0) return;
    const firing = isLost && !this.isInternal(rule) ? { rule, bindings: this.latest } : undefined;
    if (records.unfiled.push({ ids, firing }) > this.reasoning.table.size) records.file();
  }

  private tally(rule: EncodedRule): Tally {
    const { tallies } = this.current;
    if (!tallies.has(rule.id))
      tallies.set(rule.id, { matches: 0, added: 0, duplicates: 0, instances: 0, milliseconds: 0, sample: rule });
    return tallies.get(rule.id)!;
  }

  private isEngineTerm(id: TermId): boolean {
    return isPrivateId(id) && this.dictionary.term(id).value.startsWith(`${PRIVATE_NS}engine/`);
  }

  private isInternal(rule: EncodedRule): boolean {
    return this.headIndex(this.reasoning).isCopier(rule);
  }

  /** The guards of a transitive rule, which run apart from the rest. */
  private onlyInstallsItself({ head }: EncodedRule): boolean {
    return head.length === 1 && isAtom(head[0]) && head[0].clause < 0 && this.isEngineTerm(head[0].terms[1]);
  }

  private named({ variables, captured }: EncodedRule, bindings: readonly TermId[]): Map<string, RDF.Term> {
    const named = new Map<string, RDF.Term>();
    variables.forEach((name, at) => {
      const id = captured[at] ?? bindings[at] ?? ANY;
      if (id !== ANY && !name.includes(' ')) named.set(name, this.dictionary.term(id));
    });
    return named;
  }

  private emit(event: TraceEvent): void {
    const { onTrace } = this.binding.book.options;
    if (onTrace) onTrace(event);
    else console.error(formatTraceEvent(event, this.binding.prefixes()));
  }
}

/** The innermost of the rules that an encoded one stands for. */
export function writtenRule(rule: EncodedRule): Rule {
  return rule.placed === rule.source ? rule.source : nestingOf(rule).pop()!;
}
