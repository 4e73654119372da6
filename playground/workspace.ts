import type { Mode } from '../src/index.js';

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

export type FileKind = 'rules' | 'data';

/** All that decides the results. No two files have the same name. */
export interface Workspace {
  readonly rules: readonly TextFile[];
  readonly data: readonly TextFile[];
  /** The built-in rule set that runs besides the rules, or `''`. */
  readonly reasoner: string;
  readonly mode: Mode;
}

export const TABS = ['proof', 'why-not', 'validation', 'profile', 'output'] as const;
export type Tab = (typeof TABS)[number];

/** A workspace and what is being looked at in it: what a link holds. */
export interface State extends Workspace {
  readonly filter: string;
  /** The text in the why-not box. */
  readonly question: string;
  /** The triple whose proof is shown, as the list writes it. */
  readonly selected: string;
  readonly tab: Tab;
}

/** `REASONER_NAMES`, which the page can't import without the engine. */
export const REASONERS = ['transitive', 'rdfs', 'rdfs-simple', 'rdfs-full', 'owl-micro', 'owl-mini', 'owl', 'owl2-rl'];
export const MODES: readonly Mode[] = ['hybrid', 'forward', 'backward', 'materialize'];

const BLANK_NAMES: Record<FileKind, string> = { rules: 'my.rules', data: 'data.ttl' };

export function blankFile(kind: FileKind): TextFile {
  return { name: BLANK_NAMES[kind], text: '' };
}

/** A state from whatever a link or the server gave. What is missing or of the wrong type gets its default. */
export function toState(given: unknown): State {
  const fields = Object(given) as Record<string, unknown>;
  const text = (value: unknown): string => (typeof value === 'string' ? value : '');
  const taken = new Set<string>();
  const files = (kind: FileKind): TextFile[] => {
    const list: Partial<TextFile>[] = Array.isArray(fields[kind]) ? fields[kind] : [];
    return (list.length > 0 ? list : [blankFile(kind)]).map((file) => {
      const name = freeName(text(file?.name) || BLANK_NAMES[kind], taken);
      taken.add(name);
      return { name, text: text(file?.text) };
    });
  };
  return {
    rules: files('rules'),
    data: files('data'),
    reasoner: text(fields.reasoner),
    mode: fields.mode === 'forwardRETE' ? 'forward' : (MODES.find((mode) => mode === fields.mode) ?? 'hybrid'),
    filter: text(fields.filter),
    question: text(fields.question),
    selected: text(fields.selected),
    tab: TABS.find((tab) => tab === fields.tab) ?? 'proof',
  };
}

/** `name`, or `name-2`, `name-3` and so on before its extension. */
function freeName(name: string, taken: ReadonlySet<string>): string {
  let free = name;
  for (let number = 2; taken.has(free); number++) free = name.replace(/(?:\.\w+)?$/, `-${number}$&`);
  return free;
}
