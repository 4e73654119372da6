import { byId, fill, formatCount } from './dom.js';

/** Milliseconds of work after which the page says that it is busy. Less would flicker at each key. */
const PATIENCE = 200;

type Tone = 'good' | 'warning' | 'error' | 'busy';

/** The foot of the page: how the last run went or, during long work, how far it is and the Stop button. */
export class StatusBar {
  private readonly stop = byId<HTMLButtonElement>('stop');
  private settled: [Tone, string] = ['busy', 'Starting…'];
  private timer: number | undefined;

  constructor(onStop: () => void) {
    this.stop.onclick = onStop;
    addEventListener(
      'keydown',
      ({ key, ctrlKey, metaKey }) => key === '.' && (ctrlKey || metaKey) && this.stop.click(),
    );
  }

  say(tone: Tone, text: string): void {
    this.settled = [tone, text];
    this.render(false);
  }

  onBusy(isBusy: boolean): void {
    clearTimeout(this.timer);
    fill(byId('progress'));
    if (isBusy) this.timer = window.setTimeout(() => this.render(true), PATIENCE);
    else this.render(false);
  }

  onProgress(inferred: number): void {
    if (!this.stop.hidden && inferred > 0) fill(byId('progress'), `${formatCount(inferred)} inferred so far`);
  }

  private render(isBusy: boolean): void {
    const [className, textContent] = isBusy ? ['busy', 'Reasoning…'] : this.settled;
    if (byId('status').textContent !== textContent) Object.assign(byId('status'), { className, textContent });
    this.stop.hidden = this.stop.disabled = !isBusy;
  }
}
