import { EXAMPLES } from '../examples/index.js';
import { type FileKind, type State, type TextFile, toState } from '../workspace.js';
import { enableSplitters, enableThemeButton, notify } from './chrome.js';
import { byId, debounced, fill, h } from './dom.js';
import { acceptDrops, openFile, type OpenedFile } from './files.js';
import { pack, unpack } from './link.js';
import { Workbench } from './workbench.js';

/** Where the state comes from and goes to: examples, the server's files, dropped files and the URL. */
class App {
  private readonly examples = byId<HTMLSelectElement>('example');
  private readonly saveSoon = debounced(400, () => this.isEdited && void this.save());
  private readonly workbench = new Workbench({ onEdit: () => this.edited(), onLook: this.saveSoon });
  private isEdited = false;
  /** Whether leaving would lose edits, as they don't fit in the URL. */
  private isUnsaved = false;
  private saves = 0;

  constructor() {
    const own = h('option', { value: '', hidden: true, disabled: true }, 'Your own');
    fill(this.examples, own, ...EXAMPLES.map(({ id, title }) => h('option', { value: id }, title)));
    this.examples.onchange = () => void this.chooseExample(this.examples.value);
    const picker = byId<HTMLInputElement>('picker');
    byId('open').onclick = () => picker.click();
    picker.onchange = () => this.open([...picker.files!]).then(() => (picker.value = ''));
    acceptDrops((files) => void this.open(files));
    byId('share').onclick = () => this.share();
    addEventListener('hashchange', () => void this.load());
    addEventListener('beforeunload', (event) => this.isUnsaved && event.preventDefault());
  }

  /** Shows what the URL says, or else what the server preloaded, or else the first example. */
  async load(): Promise<void> {
    const fragment = new URLSearchParams(location.hash.slice(1));
    const shared = fragment.has('state') ? await unpack(fragment.get('state')!) : undefined;
    const named = EXAMPLES.find(({ id }) => id === fragment.get('example'));
    if (fragment.size > 0 && !shared && !named) notify('This link is damaged or cut short, so it was not opened.');
    const preload = byId('preload').textContent;
    if (shared) this.show(shared, '', true);
    else if (preload && !named) this.show(toState(JSON.parse(preload)), '', false);
    else this.show((named ?? EXAMPLES[0]).state, (named ?? EXAMPLES[0]).id, false);
  }

  private show(state: State, example: string, isEdited: boolean): void {
    this.saves++;
    this.workbench.state = state;
    this.examples.value = example;
    this.isEdited = isEdited;
    this.isUnsaved = false;
  }

  private edited(): void {
    this.isEdited = true;
    this.examples.value = '';
    this.saveSoon();
  }

  /** The example gets a new entry in the history, so that Back returns to the user's work. */
  private async chooseExample(id: string): Promise<void> {
    if (this.isEdited && !(await this.save()) && !confirm('Your files are too large to come back to. Leave them?')) {
      this.examples.value = '';
      return;
    }
    history.pushState(null, '', `#example=${id}`);
    await this.load();
  }

  /** Puts the state in the URL, and says whether it fits. */
  private async save(): Promise<boolean> {
    const save = ++this.saves;
    const packed = await pack(this.workbench.state);
    if (save === this.saves) {
      history.replaceState(null, '', packed ? `#state=${packed}` : location.href.replace(/#.*/, ''));
      this.isUnsaved = this.isEdited && !packed;
    }
    return packed !== undefined;
  }

  private async share(): Promise<void> {
    if (!(await this.save())) return notify('This is too large for a link. Save the files, and send those.');
    try {
      await navigator.clipboard.writeText(location.href);
      notify('Link copied. It holds the rules and the data.');
    } catch {
      notify('The link is in the address bar. It holds the rules and the data.');
    }
  }

  /** Files take the place of an untouched example. Otherwise they join the open ones, and replace those of their names. */
  private async open(files: readonly File[]): Promise<void> {
    let opened: OpenedFile[];
    try {
      opened = await Promise.all(files.map(openFile));
    } catch (error) {
      return notify(`${(error as Error).message} Nothing was opened.`);
    }
    if (opened.length === 0) return;
    const before = this.examples.value ? toState({}) : this.workbench.state;
    const isKept = ({ name, text }: TextFile): boolean =>
      text !== '' && !opened.some((file) => file.name === name) && !isFromExample(name, text);
    const merged = (kind: FileKind): TextFile[] => [
      ...opened.filter((file) => file.kind === kind),
      ...before[kind].filter(opened.some((file) => file.kind === kind) ? isKept : () => true),
    ];
    if (this.isEdited) await this.save();
    history.pushState(null, '');
    this.show(toState({ ...before, rules: merged('rules'), data: merged('data') }), '', true);
    this.saveSoon();
    const guesses = opened
      .filter(({ isGuessed }) => isGuessed)
      .map(({ name }) => ` ${name} is not UTF-8, so it was read as Windows-1252.`);
    notify(`Opened ${opened.map(({ name, kind }) => `${name} as ${kind}`).join(', ')}.${guesses.join('')}`);
  }
}

function isFromExample(name: string, text: string): boolean {
  return EXAMPLES.some(({ state }) => [...state.rules, ...state.data].some((f) => f.name === name && f.text === text));
}

enableThemeButton();
enableSplitters();
void new App().load();
