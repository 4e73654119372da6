import type { Outcome, Place } from '../protocol.js';
import type { State, Tab } from '../workspace.js';
import { Tabs } from './chrome.js';
import { byId, fill, formatCount, placeholder } from './dom.js';
import { type Engine, Stopped } from './engine.js';
import { ProofPanel } from './proof-panel.js';
import { outputReport, profileReport, validationReport, whyNotReport } from './reports.js';
import type { Navigation } from './rules.js';

export interface InspectorListener extends Pick<Navigation, 'goTo' | 'mark'> {
  onChange(): void;
}

type View = Pick<State, 'tab' | 'question' | 'selected'>;

/** The tabs under the triples. Only the one in front is worked out, and again after each run. */
export class Inspector implements Navigation {
  private readonly tabs = new Tabs(() => this.changed());
  private readonly proofPanel = new ProofPanel(this);
  private readonly box = byId<HTMLInputElement>('question');
  private question = '';
  private selected = '';
  private isLive = false;
  private requests = 0;

  constructor(
    private readonly engine: Engine,
    private readonly listener: InspectorListener,
  ) {
    byId('ask').onsubmit = (event) => {
      event.preventDefault();
      this.question = this.box.value.trim();
      this.changed();
    };
  }

  get view(): View {
    return { tab: this.tabs.current, question: this.question, selected: this.selected };
  }

  set view({ tab, question, selected }: View) {
    this.tabs.show(tab);
    this.box.value = this.question = question;
    this.selected = selected;
  }

  goTo(place: Place): void {
    this.listener.goTo(place);
  }

  mark(place: Place | undefined): void {
    this.listener.mark(place);
  }

  prove(selected: string): void {
    this.turnTo({ tab: 'proof', selected });
  }

  ask(question: string): void {
    this.turnTo({ tab: 'why-not', question });
  }

  showOutput(output: Outcome['output']): void {
    const count = output.lines.length + output.omitted;
    fill(byId('output-count'), count > 0 && formatCount(count));
    fill(byId('panel-output'), ...outputReport(output));
  }

  /** Call when the worker has new results, or has none any more. */
  async refresh(isLive = this.isLive): Promise<void> {
    this.isLive = isLive;
    const request = ++this.requests;
    const tab = this.tabs.current;
    this.mark(undefined);
    if (tab === 'output') return;
    const sheet = byId(tab === 'why-not' ? 'answer' : `panel-${tab}`);
    if (!isLive) return fill(sheet, placeholder('There are no results'));
    sheet.ariaBusy = 'true';
    try {
      const draw = await this.prepare(tab, sheet);
      if (request === this.requests) draw();
    } catch (error) {
      if (request === this.requests && !(error instanceof Stopped))
        fill(sheet, placeholder('This could not be worked out', (error as Error).message));
    } finally {
      sheet.ariaBusy = 'false';
    }
  }

  /** Asks the worker, and gives the function that shows its answer. */
  private async prepare(tab: Exclude<Tab, 'output'>, sheet: HTMLElement): Promise<() => void> {
    const { engine, selected, question } = this;
    switch (tab) {
      case 'proof': {
        const proof = selected ? await engine.call('proof', selected) : undefined;
        return () => this.proofPanel.show(selected, proof);
      }
      case 'why-not': {
        const answer = question ? await engine.call('whyNot', question) : undefined;
        return () => fill(sheet, ...whyNotReport(answer, this));
      }
      case 'validation': {
        const validation = await engine.call('validate');
        return () => fill(sheet, ...validationReport(validation, this));
      }
      case 'profile': {
        const profile = await engine.call('profile');
        return () => fill(sheet, ...profileReport(profile, this));
      }
    }
  }

  private turnTo(view: Partial<View> & { tab: Tab }): void {
    const losesFocus = view.tab !== this.tabs.current && byId('inspector').contains(document.activeElement);
    this.view = { ...this.view, ...view };
    if (losesFocus) byId(`tab-${view.tab}`).focus();
    this.changed();
  }

  private changed(): void {
    void this.refresh();
    this.listener.onChange();
  }
}
