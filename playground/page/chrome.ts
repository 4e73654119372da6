// The parts of the page that know nothing of rules: tabs, splitters, the theme and notices.
import { type Tab, TABS } from '../workspace.js';
import { byId } from './dom.js';

export class Tabs {
  current: Tab = 'proof';

  constructor(onChoose: () => void) {
    for (const [index, tab] of TABS.entries()) {
      const choose = (chosen: Tab): void => {
        this.show(chosen);
        byId(`tab-${chosen}`).focus();
        onChoose();
      };
      byId(`tab-${tab}`).onclick = () => choose(tab);
      byId(`tab-${tab}`).onkeydown = (event) => {
        const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        if (target === undefined) return;
        event.preventDefault();
        choose(TABS.at(target % TABS.length)!);
      };
    }
  }

  show(chosen: Tab): void {
    this.current = chosen;
    for (const tab of TABS) {
      Object.assign(byId(`tab-${tab}`), { ariaSelected: String(tab === chosen), tabIndex: tab === chosen ? 0 : -1 });
      byId(`panel-${tab}`).hidden = tab !== chosen;
    }
  }
}

/** Lets each separator be moved by pointer or arrow keys. Its place, in percent, is `--split` on its parent. */
export function enableSplitters(): void {
  for (const splitter of document.querySelectorAll<HTMLElement>('[role=separator]')) {
    const parent = splitter.parentElement!;
    const moveTo = (percent: number): void => {
      const bounded = Math.min(Math.max(percent, 15), 85);
      splitter.ariaValueNow = String(Math.round(bounded));
      parent.style.setProperty('--split', `${bounded}%`);
    };
    moveTo(Number(splitter.ariaValueNow));
    splitter.onpointerdown = (event) => {
      event.preventDefault();
      splitter.setPointerCapture(event.pointerId);
    };
    splitter.onpointermove = ({ pointerId, clientX, clientY }) => {
      if (!splitter.hasPointerCapture(pointerId)) return;
      const { left, top, width, height } = parent.getBoundingClientRect();
      moveTo(100 * (splitter.ariaOrientation === 'vertical' ? (clientX - left) / width : (clientY - top) / height));
    };
    splitter.onkeydown = (event) => {
      const step = { ArrowLeft: -4, ArrowUp: -4, ArrowRight: 4, ArrowDown: 4 }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      moveTo(Number(splitter.ariaValueNow) + step);
    };
  }
}

const THEME_KEY = 'ponens-theme';

/** The page follows the system until the button chooses the other scheme. */
export function enableThemeButton(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const systemTheme = (): string => (system.matches ? 'dark' : 'light');
  let chosen = ifStorage((storage) => storage.getItem(THEME_KEY));
  const apply = (): void => {
    document.documentElement.dataset.theme = chosen || systemTheme();
    byId('theme').ariaPressed = String(document.documentElement.dataset.theme === 'dark');
  };
  byId('theme').onclick = () => {
    const other = document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark';
    chosen = other === systemTheme() ? '' : other;
    ifStorage((storage) => storage.setItem(THEME_KEY, chosen!));
    apply();
  };
  system.onchange = apply;
  apply();
}

/** A browser that blocks storage throws at the mere mention of it. */
function ifStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Shows a message at the foot of the page for some seconds. */
export function notify(message: string): void {
  const notice = byId('notice');
  notice.textContent = message;
  setTimeout(() => notice.textContent === message && notice.replaceChildren(), 3000 + 40 * message.length);
}
