import type { Diagnostic, Mode } from '../../src/index.js';
import type { Outcome } from '../protocol.js';
import { MODES, REASONERS, type State, type Workspace } from '../workspace.js';
import { notify } from './chrome.js';
import { button, byId, type Child, counted, debounced, fill, formatCount, formatTime, h } from './dom.js';
import { FileEditor } from './editor.js';
import { Engine, Stopped } from './engine.js';
import { Inspector } from './inspector.js';
import { StatusBar } from './status.js';
import { TripleList } from './triple-list.js';

/** Milliseconds without a key after which the rules run. */
const TYPING_PAUSE = 200;

export interface WorkbenchListener {
  /** The files, the reasoner or the mode have changed. */
  onEdit(): void;
  /** What is being looked at has changed. */
  onLook(): void;
}

/** The editors and the results, and the runs that lead from the one to the other. */
export class Workbench {
  private readonly status = new StatusBar(() => this.stop());
  private readonly engine = new Engine({
    onBusy: (isBusy) => this.status.onBusy(isBusy),
    onNews: (news) => ('progress' in news ? this.status.onProgress(news.progress) : this.report(news.diagnostics)),
  });
  private readonly runSoon = debounced(TYPING_PAUSE, () => void this.run());
  private readonly rules = new FileEditor('rules', () => this.edited());
  private readonly data = new FileEditor('data', () => this.edited());
  private readonly reasoner = byId<HTMLSelectElement>('reasoner');
  private readonly mode = byId<HTMLSelectElement>('mode');
  private readonly triples: TripleList;
  private readonly inspector: Inspector;
  /** Counts runs, edits and stops: whichever comes makes the run in hand obsolete. */
  private turn = 0;

  constructor(private readonly listener: WorkbenchListener) {
    fill(this.reasoner, h('option', { value: '' }, 'rules only'), ...REASONERS.map((name) => h('option', {}, name)));
    fill(this.mode, ...MODES.map((mode) => h('option', {}, mode)));
    this.reasoner.onchange = this.mode.onchange = () => this.edited();
    this.inspector = new Inspector(this.engine, {
      goTo: (place) => this.rules.goTo(place),
      mark: (place) => this.rules.mark(place),
      onChange: () => {
        this.triples.select(this.inspector.view.selected);
        listener.onLook();
      },
    });
    this.triples = new TripleList(this.engine, {
      onSelect: (triple) => this.inspector.prove(triple),
      onFilter: () => listener.onLook(),
      onError: (error) => error instanceof Stopped || notify((error as Error).message),
    });
  }

  get state(): State {
    return { ...this.workspace, ...this.inspector.view, filter: this.triples.filter.value };
  }

  set state(state: State) {
    this.rules.files = state.rules;
    this.data.files = state.data;
    this.reasoner.value = REASONERS.includes(state.reasoner) ? state.reasoner : '';
    this.mode.value = state.mode;
    this.inspector.view = state;
    this.triples.reset(state.filter, state.selected);
    // The old results are about other files, so they must not stand in for the new ones.
    this.engine.stop();
    this.withoutResults('Reasoning…');
    void this.run();
  }

  private get workspace(): Workspace {
    const { rules, data, reasoner, mode } = this;
    return { rules: rules.files, data: data.files, reasoner: reasoner.value, mode: mode.value as Mode };
  }

  private edited(): void {
    this.turn++;
    this.runSoon();
    this.listener.onEdit();
  }

  private async run(): Promise<void> {
    const turn = ++this.turn;
    const wasStopped = await this.engine.clear();
    if (wasStopped) this.withoutResults('Reasoning…');
    if (turn !== this.turn) return;
    try {
      const outcome = await this.engine.call('run', this.workspace);
      if (turn === this.turn) await this.show(outcome);
    } catch (error) {
      if (error instanceof Stopped) return;
      this.status.say('error', `The reasoner failed: ${(error as Error).message}`);
      this.withoutResults('There are no results');
    }
  }

  private stop(): void {
    const hadFocus = document.activeElement === byId('stop');
    const again = button('link', () => void this.run(), 'Run them now');
    this.turn++;
    this.engine.stop();
    this.status.say('warning', 'Stopped');
    this.withoutResults('Stopped', 'The rules run again at your next edit. ', again);
    if (hadFocus) again.focus();
  }

  private async show({ diagnostics, output, summary, hasResults }: Outcome): Promise<void> {
    this.report(diagnostics);
    this.inspector.showOutput(output);
    byId('results').classList.toggle('stale', hasResults && !summary);
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    if (summary) {
      const { asserted, inferred, milliseconds, vocabulary } = summary;
      this.rules.vocabulary = this.data.vocabulary = vocabulary;
      const counts = `${formatCount(inferred)} inferred from ${formatCount(asserted)} asserted in ${formatTime(milliseconds)}`;
      if (diagnostics.length === 0) this.status.say('good', counts);
      else this.status.say('warning', `${counts} · ${this.tally(diagnostics, 'warning')}`);
    } else {
      const note = hasResults ? ' · the results are from the last run that worked' : '';
      this.status.say('error', this.tally(errors, 'error') + note);
    }
    if (hasResults) await Promise.all([this.triples.refresh(), this.inspector.refresh(true)]);
    else this.withoutResults('There are no results', errors[0].message);
  }

  private report(diagnostics: readonly Diagnostic[]): void {
    this.rules.report(diagnostics);
    this.data.report(diagnostics);
  }

  /** How many there are, and the first that no editor shows. */
  private tally(diagnostics: readonly Diagnostic[], noun: string): string {
    const homeless = diagnostics.find(({ file }) => !this.rules.has(file) && !this.data.has(file));
    return counted(diagnostics.length, noun) + (homeless ? `: ${homeless.message}` : '');
  }

  private withoutResults(title: string, ...advice: Child[]): void {
    byId('results').classList.remove('stale');
    this.triples.showNothing(title, ...advice);
    void this.inspector.refresh(false);
  }
}
