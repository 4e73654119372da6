import type * as RDF from '@rdfjs/types';
import { callAll, type ChangeFeed, type ChangeListener, Journal } from '../graph/changes.js';
import { isWildcard, type TermPattern } from '../graph/matches.js';
import { termKey } from '../terms/format.js';
import type { Binding } from './binding.js';
import { ChangeLog } from './change-log.js';
import { Snapshot } from './snapshot.js';

interface Audience {
  readonly snapshot: Snapshot;
  readonly listeners: Set<ChangeListener>;
}

/**
 * Tells the application what a commit changed, inferences included, and runs the actions that rules asked for.
 * It listens to the data only while someone listens to it or the rules react, so that an unused graph can be collected.
 */
export class Publisher {
  private readonly audiences = new Map<string, Audience>();
  private journal: Journal | undefined = undefined;
  private log: ChangeLog | undefined = undefined;
  private stopListening: (() => void) | undefined = undefined;
  private publishing = false;
  private isDue = false;
  private readonly onCommit = (): void => this.publish();

  constructor(private readonly binding: Binding) {
    binding.onAssertion = (triple: RDF.Quad): void => this.log?.asserted(triple);
    this.listen();
  }

  get isListening(): boolean {
    return this.stopListening !== undefined;
  }

  /** Starts or stops listening to the data, as the listeners, the rules and the data now call for. */
  listen(): void {
    const { binding } = this;
    this.stopListening?.();
    this.stopListening =
      this.audiences.size > 0 || binding.book.reacts ? binding.data.subscribe(this.onCommit) : undefined;
  }

  watch(pattern: readonly TermPattern[], listener: ChangeListener): () => void {
    const key = pattern.map((term) => (isWildcard(term) ? '' : termKey(term))).join(' ');
    let audience = this.audiences.get(key);
    if (!audience) {
      this.collect();
      audience = { snapshot: new Snapshot(pattern, this.binding.current()), listeners: new Set() };
      this.audiences.set(key, audience);
      if (!this.isListening) this.listen();
      this.binding.data.afterTransaction(this.onCommit);
    }
    const { listeners } = audience;
    const own: ChangeListener = (change) => listener(change);
    listeners.add(own);
    return () => {
      if (!listeners.delete(own) || listeners.size > 0) return;
      this.audiences.delete(key);
      if (this.audiences.size > 0) return;
      this.listen();
      if (this.journal) return;
      this.log?.close();
      this.log = undefined;
    };
  }

  feed(): ChangeFeed {
    this.collect();
    const feed = (this.journal ??= new Journal()).feed();
    return {
      take: () => {
        this.collect();
        return feed.take();
      },
    };
  }

  /** Delivers what is due, now or when the open transaction ends. What listeners write meanwhile is delivered next. */
  publish(): void {
    const { binding } = this;
    if (!this.isListening || binding.isPositing || binding.data.afterTransaction(this.onCommit)) return;
    this.isDue = true;
    if (this.publishing) return;
    this.publishing = true;
    try {
      callAll(this.deliveries());
    } finally {
      this.publishing = false;
    }
  }

  private *deliveries(): Generator<() => void> {
    const { binding } = this;
    while (this.isDue) {
      this.isDue = false;
      if (this.audiences.size > 0) this.collect();
      const reasoning = binding.current();
      const news = [...this.audiences.values()].map(({ snapshot, listeners }) => ({
        change: snapshot.take(reasoning),
        listeners,
      }));
      const actions = binding.actions.commit();
      for (const { change, listeners } of news) {
        if (change.added.length + change.deleted.length === 0) continue;
        for (const listener of [...listeners]) if (listeners.has(listener)) yield () => listener(change);
      }
      yield* actions;
    }
  }

  /** Brings the graph up to date, and passes on what may have changed. */
  private collect(): void {
    const reasoning = this.binding.current();
    const candidates = this.log?.reasoning === reasoning ? this.log.take() : undefined;
    if (this.log?.reasoning !== reasoning) {
      this.log?.close();
      this.log = undefined;
      this.log = new ChangeLog(reasoning);
    }
    if (candidates?.size === 0) return;
    for (const { snapshot } of this.audiences.values()) snapshot.note(candidates);
    if (!candidates) return this.journal?.recordUnknown();
    const { ids } = candidates;
    for (let at = 0; this.journal && at < ids.length; at += 3)
      this.journal.record(reasoning.dictionary.triple(ids[at], ids[at + 1], ids[at + 2]));
  }
}
